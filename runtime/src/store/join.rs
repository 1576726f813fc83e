//! Makes one record of a run of broken ones, since a record takes many times the memory of a short text.

use std::collections::HashSet;
use std::mem::take;

use super::{Batch, KindId, Store};

/// The records that have become part of the one before them.
#[derive(Default)]
pub struct Joined {
    indices: Vec<u32>,
    /// How many of them had an id that was taken.
    pub twins: u64,
}

impl Joined {
    /// How many are left of the first `count` records.
    pub fn left_of(&self, count: u32) -> u32 {
        count - self.indices.partition_point(|&index| index < count) as u32
    }
}

impl Batch {
    /// Joins each run of broken records that no reference can mean. Such a record has no id, or is the twin of an
    /// earlier one, here or in `store`. `may_join` gets its index and whether it is a twin.
    pub fn join_broken(&mut self, may_join: impl Fn(u32, bool) -> bool, store: &Store) -> Joined {
        let mut all = take(self);
        (self.heap, self.names) = (take(&mut all.heap), take(&mut all.names));
        let (mut joined, mut ids, mut nameless) = (Joined::default(), HashSet::new(), all.nameless.iter().peekable());
        // Where the text of the last record is, if it is such a one.
        let mut run = None;
        for (index, (&kind, &span)) in (0..).zip(all.kinds.iter().zip(&all.spans)) {
            let id = nameless.next_if_eq(&&index).is_none().then(|| all.ids.get(index as usize));
            let is_twin = id.is_some_and(|id| store.by_id.get(id).is_some() || !ids.insert(id));
            let text = (kind == KindId::BROKEN).then(|| all.broken.get(span.start)).flatten();
            let (line, is_stray) = (all.lines[index as usize], text.is_some() && (id.is_none() || is_twin));
            match (text, run) {
                (Some(text), Some(offset)) if is_stray && may_join(index, is_twin) => {
                    self.broken.extend_last(offset, &[b"\n", text]);
                    joined.indices.push(index);
                    joined.twins += u64::from(is_twin);
                    continue;
                }
                (Some(text), _) => self.push_broken(id, line, &[text]),
                (None, _) => self.push_span(id.unwrap_or(0), line, kind, span),
            }
            run = self.spans.last().filter(|_| is_stray).map(|span| span.start);
        }
        joined
    }
}
