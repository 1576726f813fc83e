//! Lists of plain numbers. They need nothing of the model, so either thread can read them.

use super::attributes::Attributes;
use crate::part21::{Number, scan_number};
use crate::store::Cell;

/// A shorter list is not worth reading ahead.
// Lower in unit tests, so that a small document has some.
pub(super) const LONG_BYTES: usize = if cfg!(test) { 8 } else { 256 };

/// The value of an XML attribute, read before its type is known.
pub(super) struct NumberList {
    /// The place of the attribute in its tag.
    pub attribute: usize,
    /// The guess that it was read on.
    pub are_reals: bool,
    pub cells: Vec<Cell>,
}

/// Those of a tag's attributes that are long lists of plain numbers.
pub(super) fn read_ahead(attributes: &str) -> Box<[NumberList]> {
    let values = Attributes(attributes).map_while(Result::ok).map(|(_, value)| value).enumerate();
    let read = |(attribute, text): (usize, &str)| {
        let (are_reals, mut cells) = (text.contains('.'), Vec::with_capacity(text.len() / 8));
        read_while_plain(text, are_reals, &mut cells).is_empty().then_some(NumberList { attribute, are_reals, cells })
    };
    values.filter(|(_, text)| text.len() >= LONG_BYTES).filter_map(read).collect()
}

/// Returns the rest, from the first word on that is no number or needs more than a cell.
pub(super) fn read_while_plain<'a>(text: &'a str, are_reals: bool, cells: &mut Vec<Cell>) -> &'a str {
    let (bytes, mut at) = (text.as_bytes(), 0);
    loop {
        while bytes.get(at).is_some_and(u8::is_ascii_whitespace) {
            at += 1;
        }
        let Some((number, end)) = scan_number(bytes, at) else { break };
        let is_word = bytes.get(end).is_none_or(u8::is_ascii_whitespace);
        let Some(cell) = cell(number, bytes[at] == b'-', are_reals).filter(|_| is_word) else { break };
        cells.push(cell);
        at = bytes.len().min(end + 1);
    }
    &text[at..]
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

#[cfg(test)]
mod tests {
    #[test]
    fn only_long_lists_of_plain_numbers_are_read_ahead() {
        let lists = super::read_ahead(" a='1 2' b='1 2.5 3 4' c='1 2 3 4 x' d=' 1 2\n3 4 5 ' e=1 f='1 2 3 4 5'");
        let found: Vec<_> = lists.iter().map(|list| (list.attribute, list.are_reals, list.cells.len())).collect();
        assert_eq!(found, [(1, true, 4), (3, false, 5)]);
    }
}
