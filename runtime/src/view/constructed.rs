//! The ids of instances that are in no model.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::eval::Built;
use crate::model::AnyModel;

/// They count down from the largest number, far above the ids of real files.
const RANGE: u64 = 1 << 48;

pub(crate) fn is_constructed_number(number: u64) -> bool {
    u64::MAX - number < RANGE
}

/// A number that no other constructed instance has, nor any instance of `model`.
pub(super) fn number_of(built: &Built, model: &AnyModel) -> u64 {
    static GIVEN: AtomicU64 = AtomicU64::new(0);
    *built.number.get_or_init(|| {
        let mut numbers = std::iter::repeat_with(|| u64::MAX - GIVEN.fetch_add(1, Ordering::Relaxed) % RANGE);
        numbers.find(|&number| model.store().first_written_as(number).is_none()).unwrap_or(u64::MAX)
    })
}
