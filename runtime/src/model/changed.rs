//! The users of an instance after edits.
//!
//! Readers need one sorted slice, and a change in the middle of it moves the rest. So a long run of
//! changes that nobody reads, as when the users of an owner history are removed, is merged at once.

use std::collections::{BTreeMap, VecDeque};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::Usage;

/// How many changes since the last read are made in place, which together cost about one merge.
const IN_PLACE: u32 = 64;

pub(super) struct ChangedUsers {
    /// Always contiguous.
    sorted: VecDeque<Usage>,
    unread: AtomicU32,
    /// Whether each of these is there now.
    pending: BTreeMap<Usage, bool>,
    /// `sorted` with `pending`, once read.
    merged: OnceLock<Vec<Usage>>,
}

impl ChangedUsers {
    pub fn new(sorted: Vec<Usage>) -> Self {
        Self { sorted: sorted.into(), unread: AtomicU32::new(0), pending: BTreeMap::new(), merged: OnceLock::new() }
    }

    pub fn read(&self) -> &[Usage] {
        if self.unread.load(Relaxed) != 0 {
            self.unread.store(0, Relaxed);
        }
        if self.pending.is_empty() { self.sorted.as_slices().0 } else { self.merged.get_or_init(|| self.merge()) }
    }

    pub fn change(&mut self, usage: Usage, is_added: bool) {
        if let Some(merged) = self.merged.take() {
            *self = Self::new(merged);
        }
        if *self.unread.get_mut() == IN_PLACE {
            self.pending.insert(usage, is_added);
            if self.pending.len() > self.sorted.len() {
                *self = Self::new(self.merge());
            }
            return;
        }
        *self.unread.get_mut() += 1;
        match self.sorted.binary_search(&usage) {
            Err(position) if is_added => self.sorted.insert(position, usage),
            Ok(position) if !is_added => _ = self.sorted.remove(position),
            _ => {}
        }
        self.sorted.make_contiguous();
    }

    fn merge(&self) -> Vec<Usage> {
        let mut merged = Vec::with_capacity(self.sorted.len() + self.pending.len());
        let mut rest = self.sorted.as_slices().0;
        for (&usage, &is_there) in &self.pending {
            let (before, after) = rest.split_at(rest.partition_point(|&other| other < usage));
            merged.extend_from_slice(before);
            merged.extend(is_there.then_some(usage));
            rest = after.strip_prefix(&[usage]).unwrap_or(after);
        }
        merged.extend_from_slice(rest);
        merged
    }
}
