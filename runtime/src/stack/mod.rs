//! More stack for deep recursion, on whichever thread it runs.
//!
//! `stacker` works nearly everywhere, but its build needs a C compiler and takes longer than that of all
//! other required dependencies together. So Linux and macOS switch stacks with `corosensei` instead.

// The same condition chooses the dependency in Cargo.toml.
#[cfg_attr(
    not(all(
        any(target_os = "linux", target_os = "macos"),
        any(target_arch = "aarch64", target_arch = "x86_64"),
        target_pointer_width = "64"
    )),
    path = "portable.rs"
)]
mod segments;

pub use segments::has_left;

/// The size of each piece of stack that is added.
pub const SEGMENT: usize = 8 << 20;

/// Runs `work` on a new segment, or gives it back if there is no memory for one.
pub fn on_segment<T, F: FnOnce() -> T>(work: F) -> Result<T, F> {
    match segments::Segment::new() {
        Some(segment) => Ok(segment.run(work)),
        None => Err(work),
    }
}

/// Runs `work` with at least so many `bytes` of stack, as far as memory allows.
#[inline]
pub fn with_room<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    if has_left(bytes) { work() } else { on_segment(work).unwrap_or_else(|work| work()) }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;
    use std::{panic, thread};

    use super::{SEGMENT, has_left, with_room};

    fn depth(levels: u32) -> u32 {
        let frame = black_box([1_u8; 1 << 10]);
        if levels == 0 { 0 } else { with_room(1 << 16, || depth(levels - 1)) + u32::from(black_box(&frame)[0]) }
    }

    #[test]
    fn a_small_thread_recurses_through_many_segments() {
        let twice = thread::Builder::new().stack_size(1 << 16).spawn(|| [depth(50_000), depth(50_000)]);
        assert_eq!(twice.unwrap().join().unwrap(), [50_000; 2]);
    }

    #[test]
    fn a_panic_leaves_its_segment_and_is_not_lost() {
        with_room(SEGMENT / 2, || {
            let caught = panic::catch_unwind(|| with_room(SEGMENT, || panic::resume_unwind(Box::new(7))));
            assert_eq!(caught.unwrap_err().downcast_ref(), Some(&7));
            assert!(has_left(SEGMENT / 4) && !has_left(SEGMENT + (1 << 16)));
        });
    }
}
