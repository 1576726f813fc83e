//! Loading a whole model from one batch, whose records are filled in any order and numbered at the end.

use super::cell::tag;
use super::heap::{Heap, Span};
use super::{Batch, Cell, Full, MAX_VALUES, Store};

impl Cell {
    pub fn is_empty_list(self) -> bool {
        self.is_list() && self.payload() >> 32 == 0
    }
}

impl Heap {
    /// Replaces `members` by lists of `size` of them each, with what remains in the last.
    pub fn cut_into_rows(&mut self, members: &mut Vec<Cell>, size: usize) {
        let all = self.run(members).range();
        members.clear();
        let rows =
            all.clone().step_by(size).map(|start| Span { start: start as u32, len: size.min(all.end - start) as u32 });
        members.extend(rows.map(|row| self.list_at(row)));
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
    /// Also returns the duplicates, as [`Store::append`] does.
    pub fn adopt(mut batch: Batch, renumber: impl Fn(u64) -> u64) -> Result<(Self, Vec<(u32, u32)>), Full> {
        if batch.is_overfull() {
            return Err(Full);
        }
        let keys = std::mem::take(&mut batch.ids);
        (0..keys.len()).for_each(|index| batch.ids.push(renumber(keys.get(index))));
        drop(keys);
        for cell in batch.heap.cells.iter_mut().filter(|cell| cell.tag() == tag::DANGLING) {
            *cell = Cell::tagged(tag::DANGLING, renumber(cell.payload()));
        }
        let mut store = Self { records: batch, ..Self::default() };
        let duplicates =
            (0..store.len()).filter_map(|index| Some((index, store.claim(store.id(index), index)?))).collect();
        Ok((store, duplicates))
    }
}
