//! Lists of plain numbers. They need nothing of the model, so either thread can read them.

mod quick;

use crate::scan::number::{self, Number};
use crate::store::Cell;

/// Returns where the first word starts that is no number or needs more than a cell, or else the end.
pub(super) fn read_while_plain(bytes: &[u8], are_reals: bool, cells: &mut Vec<Cell>) -> usize {
    let mut at = 0;
    loop {
        at += match are_reals {
            true => read_quickly(&bytes[at..], cells, quick::real),
            false => read_quickly(&bytes[at..], cells, quick::integer),
        };
        while bytes.get(at).is_some_and(u8::is_ascii_whitespace) {
            at += 1;
        }
        let Some((number, end)) = number::scan(bytes, at) else { break };
        let is_word = bytes.get(end).is_none_or(u8::is_ascii_whitespace);
        let Some(cell) = cell(number, bytes[at] == b'-', are_reals).filter(|_| is_word) else { break };
        cells.push(cell);
        at = bytes.len().min(end + 1);
    }
    at
}

/// Returns how far `read` came.
#[inline(never)]
fn read_quickly(bytes: &[u8], cells: &mut Vec<Cell>, read: impl Fn(&[u8]) -> Option<(Cell, usize)>) -> usize {
    let mut rest = bytes;
    while let Some((cell, length)) = read(rest) {
        cells.push(cell);
        rest = &rest[length..];
    }
    bytes.len() - rest.len()
}

/// `None` if it is too large for a cell.
#[inline(always)]
pub(super) fn cell(number: Number, has_minus: bool, is_real: bool) -> Option<Cell> {
    match number {
        Number::Integer(0) if is_real && has_minus => Cell::real(-0.0),
        Number::Integer(value) if is_real => Cell::real(value as f64),
        Number::Integer(value) => Cell::small_integer(value),
        Number::Real { value, .. } => Cell::real(value),
    }
}
