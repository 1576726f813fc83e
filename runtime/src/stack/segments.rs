//! Segments of stack that we switch to ourselves. The size of the thread's own is unknown, so it counts as full.

use std::cell::Cell;

use corosensei::stack::{DefaultStack, Stack};

use super::SEGMENT;
use crate::on_exit::OnExit;

thread_local! {
    /// The lowest address that the segment in use has room at.
    static FLOOR: Cell<usize> = const { Cell::new(0) };
    /// The one that was used last, since each derived attribute of a view needs one.
    static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
}

#[inline]
pub fn has_left(bytes: usize) -> bool {
    let local = 0_u8;
    // An address above the segment is on another stack, to which a function bound to Rust has switched.
    (bytes..=SEGMENT).contains(&(&raw const local).addr().wrapping_sub(FLOOR.get()))
}

pub struct Segment(DefaultStack);

impl Segment {
    pub fn new() -> Option<Self> {
        SPARE.try_with(Cell::take).ok().flatten().or_else(|| DefaultStack::new(SEGMENT).ok()).map(Self)
    }

    pub fn run<T>(mut self, work: impl FnOnce() -> T) -> T {
        let outer_floor = FLOOR.replace(self.0.base().get() - SEGMENT);
        let _restore = OnExit(|| FLOOR.set(outer_floor));
        let result = corosensei::on_stack(&mut self.0, work);
        self.keep();
        result
    }

    fn keep(self) {
        _ = SPARE.try_with(|spare| spare.set(Some(self.0)));
    }
}
