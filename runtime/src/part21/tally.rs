//! Keeps the list of problems short, whatever the file, by counting those past a limit.

use std::collections::BTreeMap;

use super::{Cause, MAX_PROBLEMS};

/// By cause, and by whether they are errors.
#[derive(Clone, Default)]
pub(super) struct Tally(BTreeMap<(Cause, bool), u64>);

impl Tally {
    /// Counts problems, and tells whether the first of them is to be listed.
    pub fn add(&mut self, cause: Cause, is_error: bool, count: u64) -> bool {
        let total = self.0.entry((cause, is_error)).or_default();
        *total += count;
        *total - count < most(cause)
    }

    pub fn take_back(&mut self, cause: Cause, is_error: bool) {
        self.0.entry((cause, is_error)).and_modify(|total| *total -= 1);
    }

    /// How many of each sort are not listed.
    pub fn unlisted(&self) -> impl Iterator<Item = (Cause, bool, u64)> {
        let unlisted =
            self.0.iter().map(|(&(cause, is_error), total)| (cause, is_error, total.saturating_sub(most(cause))));
        unlisted.filter(|&(cause, _, count)| count > 0 && !cause.is_said_once())
    }
}

fn most(cause: Cause) -> u64 {
    if cause.is_said_once() { 1 } else { MAX_PROBLEMS as u64 }
}
