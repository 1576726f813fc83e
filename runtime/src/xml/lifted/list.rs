//! One lifted list, as text or as numbers.

use std::ops::Range;

use super::{Lifted, Run};
use crate::store::Cell;
use crate::xml::numbers::read_while_plain;

/// The value of one attribute.
#[derive(Clone, Copy)]
pub struct LongList<'a> {
    pub(super) lifted: &'a Lifted,
    pub(super) run: &'a Run,
}

impl<'a> LongList<'a> {
    /// Where it was, in what is left of the tag's name and attributes.
    pub fn offset(self) -> usize {
        self.run.offset
    }

    pub fn bytes(self) -> &'a [u8] {
        &self.lifted.bytes[self.run.bytes.clone()]
    }

    pub fn text(self) -> &'a str {
        str::from_utf8(self.bytes()).unwrap_or_default()
    }

    /// Adds its members to `cells`. Unless all are plain numbers, it adds none and gives `None`.
    pub fn read(self, are_reals: bool, cells: &mut Vec<Cell>) -> Option<()> {
        match &self.run.ahead {
            Some(ahead) if ahead.are_reals == are_reals => {
                cells.extend_from_slice(&self.lifted.cells[ahead.cells.clone()])
            }
            _ => _ = read_whole(self.bytes(), are_reals, cells)?,
        }
        Some(())
    }
}

/// A list that was read before its type was known.
pub(super) struct Ahead {
    /// The guess that it was read on.
    are_reals: bool,
    cells: Range<usize>,
}

impl Ahead {
    pub fn read(bytes: &[u8], cells: &mut Vec<Cell>) -> Option<Self> {
        let are_reals = memchr::memchr(b'.', bytes).is_some();
        Some(Self { are_reals, cells: read_whole(bytes, are_reals, cells)? })
    }
}

/// Gives the cells that it added.
fn read_whole(bytes: &[u8], are_reals: bool, cells: &mut Vec<Cell>) -> Option<Range<usize>> {
    let first = cells.len();
    if read_while_plain(bytes, are_reals, cells) < bytes.len() {
        cells.truncate(first);
        return None;
    }
    Some(first..cells.len())
}
