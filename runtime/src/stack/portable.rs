//! Segments of stack on the targets that `segments` does not cover.

#[inline]
pub fn has_left(bytes: usize) -> bool {
    stacker::remaining_stack().is_some_and(|left| left >= bytes)
}

pub struct Segment(());

impl Segment {
    pub fn new() -> Option<Self> {
        Some(Self(()))
    }

    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        stacker::grow(super::SEGMENT, work)
    }
}
