//! Loading a whole model from one batch, whose records are filled in any order and numbered at the end.

use super::heap::{Heap, Span};
use super::{Batch, Cell, Full, MAX_VALUES, Store};

impl Cell {
    pub fn is_empty_list(self) -> bool {
        self.is_list() && self.payload() >> 32 == 0
    }
}

impl Heap {
    /// A list of `depth` levels. From the innermost on, `row_size` is given a level and how many members it has.
    pub fn nested(&mut self, members: &[Cell], depth: usize, mut row_size: impl FnMut(usize, usize) -> usize) -> Cell {
        let mut span = self.run(members);
        for level in (1..depth).rev() {
            let (members, start) = (span.range(), self.cells.len());
            let size = row_size(level, members.len()).max(1);
            for first in members.clone().step_by(size) {
                let row = self.list_at(Span { start: first as u32, len: size.min(members.end - first) as u32 });
                self.cells.push(row);
            }
            span = Span { start: start as u32, len: (self.cells.len() - start) as u32 };
        }
        self.list_at(span)
    }
}

impl Batch {
    pub fn cell_mut(&mut self, index: u32, position: usize) -> &mut Cell {
        &mut self.heap.cells[self.spans[index as usize].range()][position]
    }

    #[inline]
    pub fn is_overfull(&self) -> bool {
        let extent = self.heap.extent();
        self.ids.len().max(extent.cells).max(extent.text) > MAX_VALUES
    }
}

impl Store {
    /// Takes the batch without a copy, and passes each id through `renumber`, which keeps it within 48 bits.
    /// Resolves the references, and returns the duplicates, as [`Store::append`] does.
    pub fn adopt(
        mut batch: Batch,
        threads: usize,
        renumber: impl Fn(u64) -> u64 + Sync,
    ) -> Result<(Self, Vec<(u32, u32)>), Full> {
        if batch.is_overfull() {
            return Err(Full);
        }
        let keys = std::mem::take(&mut batch.ids);
        (0..keys.len()).for_each(|index| batch.ids.push(renumber(keys.get(index))));
        drop(keys);
        let mut store = Self { records: batch, ..Self::default() };
        let duplicates =
            (0..store.len()).filter_map(|index| Some((index, store.claim(store.id(index), index)?))).collect();
        store.resolve_renumbered(threads, renumber);
        Ok((store, duplicates))
    }
}
