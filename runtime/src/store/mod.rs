//! Instances and their values in flat arrays. The store knows no schema, so it holds anything
//! that a file says.

#[cfg(feature = "xml")]
mod adopt;
mod batch;
mod broken;
mod cell;
mod edit;
mod heap;
mod ids;
mod log;
mod loose;
mod members;
mod names;
mod parameter;
#[cfg(test)]
mod tests;
mod twins;

pub use batch::Batch;
pub use cell::{Cell, Raw};
#[cfg(feature = "serde")]
pub use heap::is_binary;
pub use log::{Change, Step};
pub use names::{Kind, KindId, Symbol};
pub use parameter::Parameter;
#[cfg(feature = "xml")]
pub use {heap::Heap, names::Names};

use ids::IdIndex;
use twins::Twins;

/// How deep lists and typed values may nest within one parameter.
pub const MAX_NESTING: usize = 64;

/// The most instances, the most values and the most bytes of text that one model holds.
pub const MAX_VALUES: usize = u32::MAX as usize - 1;

/// The error for a change that the store cannot hold. The store is left unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Full;

/// The instances of a model, addressed by a dense index in file order. An index stays valid through every edit.
#[derive(Clone, Debug)]
pub struct Store {
    records: Batch,
    by_id: IdIndex,
    twins: Twins,
    pub log: log::Log,
    /// Whether a reference may lead to no instance.
    has_dangling: bool,
    /// The largest id that was ever defined or mentioned.
    highest_id: u64,
    /// The size of the heap when it last held no garbage.
    compact_size: usize,
    /// The limit on instances, values and bytes of text. It is [`MAX_VALUES`], except in the test of that limit.
    capacity: usize,
}

impl Default for Store {
    fn default() -> Self {
        Self {
            records: Batch::default(),
            by_id: IdIndex::default(),
            twins: Twins::default(),
            log: log::Log::default(),
            has_dangling: false,
            highest_id: 0,
            compact_size: 0,
            capacity: MAX_VALUES,
        }
    }
}

impl Store {
    /// The number of instances, removed ones included.
    #[inline]
    pub fn len(&self) -> u32 {
        self.records.len()
    }

    /// The id of an instance: 0 for a broken record that has none.
    #[inline]
    pub fn id(&self, index: u32) -> u64 {
        self.records.ids[index as usize]
    }

    /// The line on which the record starts, if it was read from a file.
    #[inline]
    pub fn line(&self, index: u32) -> Option<u32> {
        Some(self.records.lines[index as usize]).filter(|&line| line != 0)
    }

    #[inline]
    pub fn kind(&self, index: u32) -> KindId {
        self.records.kinds[index as usize]
    }

    /// The parameters of an instance. A broken record has none.
    #[inline]
    pub fn cells(&self, index: u32) -> &[Cell] {
        let range = self.records.spans[index as usize].range();
        debug_assert!(range.is_empty() || range.end <= self.records.heap.cells.len());
        self.records.heap.cells.get(range).unwrap_or_default()
    }

    /// The text of a [`Kind::Broken`] record.
    pub fn broken_text(&self, index: u32) -> Option<&[u8]> {
        (self.kind(index) == KindId::BROKEN)
            .then(|| self.records.broken.get(self.records.spans[index as usize].start))?
    }

    /// The instance with this [own id](Self::own_id), unless it was removed.
    #[inline]
    pub fn index_of(&self, id: u64) -> Option<u32> {
        self.by_id.get(id).or_else(|| self.twins.with_spare(id)).filter(|&index| self.kind(index) != KindId::REMOVED)
    }

    pub fn is_removed(&self, index: u32) -> bool {
        self.kind(index) == KindId::REMOVED
    }

    /// Whether a reference may dangle. It is false if every reference is known to lead to an instance.
    pub fn may_dangle(&self) -> bool {
        self.has_dangling
    }

    /// The number of cells held, nested ones and those that await compaction included.
    pub fn cell_count(&self) -> usize {
        self.records.heap.cell_count()
    }

    #[inline(always)]
    pub fn decode(&self, cell: Cell) -> Raw<'_> {
        self.records.heap.decode(cell)
    }

    /// Every name, by [`Symbol::index`]. Edits only add to the end.
    #[inline]
    pub fn symbols(&self) -> &[Box<str>] {
        &self.records.names.symbols
    }

    #[inline]
    pub fn symbol(&self, symbol: Symbol) -> &str {
        &self.symbols()[symbol.index()]
    }

    /// Every kind, by [`KindId::index`]. Edits only add to the end.
    #[inline]
    pub fn kinds(&self) -> &[Kind] {
        &self.records.names.kinds
    }

    /// Visits the index of each instance that `cell` refers to, through lists and typed values.
    #[inline]
    pub fn for_each_reference(&self, cell: Cell, mut visit: impl FnMut(u32)) {
        self.visit_references(&[cell], &mut visit);
    }

    fn visit_references(&self, cells: &[Cell], visit: &mut impl FnMut(u32)) {
        for &cell in cells {
            if let Some(index) = cell.reference() {
                visit(index);
            } else if !cell.is_real() {
                match self.decode(cell) {
                    Raw::List(members) => self.visit_references(members, visit),
                    Raw::Typed(_, value) => self.visit_references(&[value], visit),
                    _ => {}
                }
            }
        }
    }
}
