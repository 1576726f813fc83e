//! Handles twins, which are records whose id an earlier record already has. Each twin gets a spare id, by which
//! an edit can name it.

use std::sync::OnceLock;

use super::{Change, KindId, Store};

#[derive(Clone, Debug, Default)]
pub(super) struct Twins {
    /// The indices of the twins, sorted. Their spare ids run in the same order.
    pub indices: Vec<u32>,
    first_spare: u64,
    /// The indices of the twins that are still written with their id from the file, sorted by that id. The list
    /// is made on first use.
    by_id: OnceLock<Vec<u32>>,
}

impl Twins {
    #[cold]
    pub fn with_spare(&self, id: u64) -> Option<u32> {
        self.indices.get(usize::try_from(id.checked_sub(self.first_spare)?).ok()?).copied()
    }
}

impl Store {
    /// Hands out the spare ids, once all ids of the file are known.
    pub(super) fn number_twins(&mut self) {
        let count = self.twins.indices.len() as u64;
        self.twins.first_spare = match self.highest_id.checked_add(count) {
            _ if count == 0 => return,
            Some(last) => std::mem::replace(&mut self.highest_id, last) + 1,
            None => {
                let is_free = |first: &u64| (*first..first + count).all(|id| self.by_id.get(id).is_none());
                (0..).map(|step| (1 << 63) + step * count).find(is_free).unwrap_or(0)
            }
        };
    }

    fn twins_by_id(&self) -> &[u32] {
        self.twins.by_id.get_or_init(|| {
            let mut by_id = self.twins.indices.clone();
            by_id.sort_unstable_by_key(|&index| (self.id(index), index));
            by_id
        })
    }

    /// An id that names this instance and no other: the spare id of a twin, or the ordinary id of any other record.
    #[inline]
    pub fn own_id(&self, index: u32) -> u64 {
        self.twins.indices.binary_search(&index).map_or(self.id(index), |at| self.twins.first_spare + at as u64)
    }

    /// The first of the records that are written with this id.
    pub fn first_written_as(&self, id: u64) -> Option<u32> {
        self.index_of(id).or_else(|| {
            let twins = self.twins_by_id();
            let later = twins[twins.partition_point(|&index| self.id(index) < id)..].iter().copied();
            later.take_while(|&index| self.id(index) == id).find(|&index| self.kind(index) != KindId::REMOVED)
        })
    }

    /// Whether an earlier record is written with the same id.
    pub fn is_shadowed(&self, index: u32) -> bool {
        self.first_written_as(self.id(index)) != Some(index)
    }

    /// Makes a twin be written with its spare id, so that a reference to it still leads to it in a saved file.
    pub(super) fn separate(&mut self, index: u32) {
        let (id, own) = (self.id(index), self.own_id(index));
        if id != own {
            self.renumber(index, own);
        }
    }

    /// Sets the id that a twin is written with, which is its spare id or the one from the file.
    pub(super) fn renumber(&mut self, index: u32, id: u64) {
        let old = self.id(index);
        self.note(index, |_| Change::Id(old));
        if id == self.own_id(index) {
            let at = self.twins_by_id().partition_point(|&other| (self.id(other), other) < (old, index));
            self.twins.by_id.get_mut().map(|by_id| by_id.remove(at));
        } else {
            self.twins.by_id.take();
        }
        self.records.ids[index as usize] = id;
    }

    /// Calls [`Store::separate`] for each instance that `cell` refers to.
    pub(super) fn separate_targets(&mut self, cell: super::Cell) {
        if !self.twins.indices.is_empty() {
            let mut targets = Vec::new();
            self.for_each_reference(cell, |target| targets.push(target));
            targets.into_iter().for_each(|target| self.separate(target));
        }
    }
}
