//! The flat arrays that cells point into.

use std::ops::Range;

use super::cell::{PAYLOAD_BITS, tag};
use super::loose::{LooseList, Place};
use super::{Cell, Raw, Symbol};

/// The storage for lists, text and other values that do not fit into a cell.
///
/// Offsets are cut to 32 bits without a check, so the store checks [`Heap::extent`] before it keeps a value.
#[derive(Clone, Debug, Default)]
pub struct Heap {
    pub(super) cells: Vec<Cell>,
    text: String,
    /// The tag and payload of each value that is too large for a cell.
    pub(super) wide: Vec<(u16, u64)>,
    /// The lists whose members have been edited. Reading a file makes none.
    loose: Vec<LooseList>,
    /// How many members the loose lists have had, including those that were taken out.
    loose_cells: usize,
}

/// How full a heap is.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub(super) cells: usize,
    pub(super) text: usize,
    wide: usize,
}

/// A run of cells or text.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    pub start: u32,
    pub len: u32,
}

impl Span {
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }

    #[inline]
    pub fn pack(self) -> u64 {
        u64::from(self.len) << 32 | u64::from(self.start)
    }

    #[inline]
    fn unpack(payload: u64) -> Self {
        Self { start: payload as u32, len: (payload >> 32) as u32 }
    }
}

impl Heap {
    #[inline(always)]
    pub(super) fn decode(&self, cell: Cell) -> Raw<'_> {
        if cell.is_real() {
            return Raw::Real(f64::from_bits(cell.bits()));
        }
        // Lists are tested apart from the `match`, so that a caller which wants only a list needs no jump table.
        if cell.is_list() {
            return Raw::List(&self.cells[Span::unpack(cell.payload()).range()]);
        }
        let (tag, payload) = match cell.tag() {
            tag::WIDE => self.wide[cell.payload() as usize],
            tag::INTEGER => return Raw::Integer(cell.signed_payload()),
            tag => (tag, cell.payload()),
        };
        let range = Span::unpack(payload).range();
        match tag {
            tag::REFERENCE => Raw::Reference(payload as u32),
            tag::STAR => Raw::Star,
            tag::INTEGER => Raw::Integer(payload as i64),
            tag::DANGLING => Raw::Dangling(payload),
            tag::ITEM => Raw::Item(Symbol(payload as u32)),
            tag::TYPED => Raw::Typed(Symbol(self.cells[range.start].payload() as u32), self.cells[range.start + 1]),
            tag::LIST => Raw::List(&self.cells[range]),
            tag::STRING => Raw::String(&self.text[range]),
            tag::BINARY => Raw::Binary(&self.text[range]),
            tag::MALFORMED => Raw::Malformed(&self.text[range]),
            tag::LOOSE => Raw::List(self.loose[payload as usize].read()),
            _ => Raw::Null,
        }
    }

    /// The text of a string, or of the string that a list starts with.
    pub fn first_string(&self, cell: Cell) -> Option<&str> {
        match self.decode(cell) {
            Raw::String(text) => Some(text),
            Raw::List([first, ..]) => self.first_string(*first),
            _ => None,
        }
    }

    pub(super) fn as_loose(&self, cell: Cell) -> Option<&LooseList> {
        (cell.tag() == tag::LOOSE).then(|| &self.loose[cell.payload() as usize])
    }

    /// Returns the list in the cell at offset `at` for editing, and first makes it a loose list if it is not one.
    pub(super) fn loosen(&mut self, at: usize) -> Option<&mut LooseList> {
        if self.cells[at].tag() != tag::LOOSE {
            let Raw::List(members) = self.decode(self.cells[at]) else { return None };
            self.cells[at] = self.keep_loose(LooseList::new(members.iter().copied()));
        }
        self.loose.get_mut(self.cells[at].payload() as usize)
    }

    /// Puts a member into the list in the cell at offset `at`, by default at its end. Returns `None` if that cell is
    /// not a list.
    pub(super) fn put_member(&mut self, at: usize, place: Option<Place>, member: Cell) -> Option<Place> {
        let list = self.loosen(at)?;
        let place = match place {
            Some(place) => list.insert(place, member),
            None => list.push(member),
        };
        self.loose_cells += 1;
        Some(place)
    }

    fn keep_loose(&mut self, list: LooseList) -> Cell {
        self.loose_cells += list.len();
        self.loose.push(list);
        Cell::tagged(tag::LOOSE, self.loose.len() as u64 - 1)
    }

    pub(super) fn cell_count(&self) -> usize {
        self.cells.len() + self.loose_cells
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Cell {
        Cell::small_integer(value).unwrap_or_else(|| self.widen(tag::INTEGER, value as u64))
    }

    /// A reference by id, which dangles until the store resolves it.
    #[inline]
    pub fn unresolved(&mut self, id: u64) -> Cell {
        self.cell(tag::DANGLING, id)
    }

    #[inline]
    pub fn string(&mut self, text: &str) -> Cell {
        self.text(tag::STRING, text)
    }

    /// The cell for a binary, or `None` unless its digits are [well formed](is_binary).
    pub fn binary(&mut self, digits: &str) -> Option<Cell> {
        is_binary(digits).then(|| self.text(tag::BINARY, &digits.to_ascii_uppercase()))
    }

    pub fn malformed(&mut self, token: &str) -> Cell {
        self.text(tag::MALFORMED, token)
    }

    #[inline]
    pub fn list(&mut self, members: &[Cell]) -> Cell {
        let span = self.run(members);
        self.list_at(span)
    }

    #[inline]
    pub(super) fn list_at(&mut self, span: Span) -> Cell {
        self.cell(tag::LIST, span.pack())
    }

    #[inline]
    pub fn typed(&mut self, name: Symbol, value: Cell) -> Cell {
        Cell::tagged(tag::TYPED, self.run(&[Cell::item(name), value]).start.into())
    }

    #[inline]
    pub(super) fn run(&mut self, cells: &[Cell]) -> Span {
        let start = self.cells.len() as u32;
        self.cells.extend_from_slice(cells);
        Span { start, len: cells.len() as u32 }
    }

    #[inline]
    fn text(&mut self, tag: u16, text: &str) -> Cell {
        let span = Span { start: self.text.len() as u32, len: text.len() as u32 };
        self.text.push_str(text);
        self.cell(tag, span.pack())
    }

    #[inline]
    fn cell(&mut self, tag: u16, payload: u64) -> Cell {
        if payload >> PAYLOAD_BITS == 0 { Cell::tagged(tag, payload) } else { self.widen(tag, payload) }
    }

    #[cold]
    fn widen(&mut self, tag: u16, payload: u64) -> Cell {
        self.wide.push((tag, payload));
        Cell::tagged(tag::WIDE, self.wide.len() as u64 - 1)
    }

    #[inline]
    pub fn extent(&self) -> Extent {
        Extent { cells: self.cells.len(), text: self.text.len(), wide: self.wide.len() }
    }

    /// Forgets everything that was added since `extent` was taken.
    pub fn rewind(&mut self, extent: Extent) {
        self.cells.truncate(extent.cells);
        self.text.truncate(extent.text);
        self.wide.truncate(extent.wide);
    }

    pub(super) fn clear(&mut self) {
        self.rewind(Extent { cells: 0, text: 0, wide: 0 });
    }

    /// Adds all of `other`. Its symbol `n` becomes `symbols[n]` in this heap.
    pub(super) fn append(&mut self, other: &Self, symbols: &[Symbol]) {
        // This table says how far the offset in a cell of each tag moves. A branch on the tag would be mispredicted.
        let mut distances = [0; 16];
        let slot = |tag: u16| usize::from(tag.saturating_sub(tag::REFERENCE));
        for (tags, length) in [
            (&[tag::LIST, tag::TYPED][..], self.cells.len()),
            (&[tag::STRING, tag::BINARY, tag::MALFORMED], self.text.len()),
            (&[tag::WIDE], self.wide.len()),
        ] {
            for &tag in tags {
                distances[slot(tag)] = length as u64;
            }
        }
        self.cells.extend(other.cells.iter().map(|&cell| match cell.tag() {
            tag::ITEM => Cell::item(symbols[cell.payload() as usize]),
            tag => cell.shifted(distances[slot(tag)]),
        }));
        let wide = other.wide.iter();
        self.wide.extend(wide.map(|&(tag, payload)| (tag, payload + distances[slot(tag)])));
        self.text.push_str(&other.text);
    }

    /// Copies `cells` of `other`, and all that they point to.
    pub(super) fn copy_run(&mut self, other: &Self, cells: &[Cell]) -> Span {
        let span = self.run(cells);
        for (at, &cell) in span.range().zip(cells) {
            self.cells[at] = self.copy(other, cell);
        }
        span
    }

    pub(super) fn copy(&mut self, other: &Self, cell: Cell) -> Cell {
        // A loose list stays loose. Otherwise a list that fills the heap would cause a compaction at each edit.
        if let Some(list) = other.as_loose(cell) {
            let list = LooseList::new(list.iter().map(|member| self.copy(other, member)));
            return self.keep_loose(list);
        }
        match other.decode(cell) {
            Raw::Integer(value) => self.integer(value),
            Raw::Dangling(id) => self.unresolved(id),
            Raw::String(text) => self.string(text),
            Raw::Binary(digits) => self.text(tag::BINARY, digits),
            Raw::Malformed(token) => self.malformed(token),
            Raw::List(members) => {
                let span = self.copy_run(other, members);
                self.cell(tag::LIST, span.pack())
            }
            Raw::Typed(name, value) => {
                let value = self.copy(other, value);
                self.typed(name, value)
            }
            Raw::Null | Raw::Star | Raw::Real(_) | Raw::Item(_) | Raw::Reference(_) => cell,
        }
    }

    /// The bytes that the heap holds.
    pub(super) fn size(&self) -> usize {
        size_of::<Cell>() * self.cell_count() + self.text.len() + size_of_val(&self.wide[..])
    }
}

/// Whether `digits` are a count of unused bits from 0 to 3 and then hex digits.
pub fn is_binary(digits: &str) -> bool {
    matches!(digits.as_bytes(), [b'0'] | [b'0'..=b'3', _, ..]) && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}
