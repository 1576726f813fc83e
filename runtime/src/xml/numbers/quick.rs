//! The usual spellings of a number in a list, read without a loop over its digits.
//!
//! Each function takes the bytes from the number on, and gives its cell and its length with the space after it.
//! `None` only means that it takes the general scanner to tell.

use bytemuck::cast;
use wide::{CmpGt, i8x16, i16x8, i32x4, u8x16, u16x8};

use crate::scan::decimal::nearest;
use crate::scan::words::leading_digits;
use crate::store::Cell;

/// How many digits always fit into 64 bits. A sign counts as one.
const DIGITS: usize = 19;

/// A stretch of it is a mask for so many first bytes.
static FIRST: [u8; 64] = {
    let mut mask = [0; 64];
    let mut index = 0;
    while index < 32 {
        (mask[index], index) = (0xFF, index + 1);
    }
    mask
};

/// Up to seven digits.
#[inline(always)]
pub(super) fn integer(bytes: &[u8]) -> Option<(Cell, usize)> {
    let word: &[u8; 8] = bytes.first_chunk()?;
    let (value, count) = leading_digits(u64::from_le_bytes(*word));
    (count > 0 && word.get(count) == Some(&b' ')).then_some((Cell::small_integer(value as u32 as i64)?, count + 1))
}

/// With a point, and perhaps a small exponent.
#[inline(always)]
pub(super) fn real(bytes: &[u8]) -> Option<(Cell, usize)> {
    let window: &[u8; 32] = bytes.first_chunk().filter(|_| cfg!(target_endian = "little"))?;
    let minus = u32::from(window[0] == b'-');
    let others = (non_digits(vector(window, 0)) | non_digits(vector(window, 16)) << 16) ^ minus;
    let (point, end) = (others.trailing_zeros() as usize, (others & others.wrapping_sub(1)).trailing_zeros() as usize);
    if end > DIGITS + 1 || point > 15 || point == minus as usize || window[point] != b'.' {
        return None;
    }
    let (exponent, length) = if window[end] == b' ' { (0, 0) } else { exponent(window[end..].first_chunk()?)? };
    let value = nearest(minus != 0, mantissa(window, point, end), exponent + point as i64 - DIGITS as i64)?;
    Some((Cell::finite(value), end + length + 1))
}

/// With its length.
#[inline(always)]
fn exponent(bytes: &[u8; 5]) -> Option<(i64, usize)> {
    let digit = |byte: u8| i64::from(byte - b'0');
    match *bytes {
        [b'e' | b'E', b'-', tens @ b'0'..=b'9', ones @ b'0'..=b'9', b' '] => Some((-10 * digit(tens) - digit(ones), 4)),
        [b'e' | b'E', b'-', ones @ b'0'..=b'9', b' ', _] => Some((-digit(ones), 3)),
        _ => None,
    }
}

/// The digits before `end` without the point, filled up with zeros to [`DIGITS`]. A minus becomes a zero.
#[inline(always)]
fn mantissa(window: &[u8; 32], point: usize, end: usize) -> u64 {
    const LAST_THREE: u8x16 = u8x16::new([0, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    let head = vector(&FIRST, 32 - point).blend(vector(window, 0), vector(window, 1)) & vector(&FIRST, 33 - end);
    let tail = vector(window, 16) & vector(&FIRST, 48 - end) & LAST_THREE;
    let fours = i16x8::from_i32x8_saturate(cast([by_fours(head), by_fours(tail)]));
    let [first, second, last, _] =
        fours.dot(i16x8::new([10_000, 1, 10_000, 1, 1, 0, 0, 0])).to_array().map(|it| it as u32);
    u64::from(first) * 100_000_000_000 + u64::from(second) * 1000 + u64::from(last)
}

/// The values of four groups of four digits.
#[inline(always)]
fn by_fours(digits: u8x16) -> i32x4 {
    let pairs: u16x8 = cast(digits.saturating_sub(u8x16::splat(b'0')));
    // The upper byte becomes ten times the lower one, plus itself.
    let pairs: i16x8 = cast((pairs * u16x8::splat(10 << 8 | 1)) >> 8_u32);
    pairs.dot(i16x8::new([100, 1, 100, 1, 100, 1, 100, 1]))
}

/// A bit for each.
#[inline(always)]
fn non_digits(bytes: u8x16) -> u32 {
    let from_lowest: i8x16 = cast(bytes + u8x16::splat(0x80 - b'0'));
    from_lowest.cmp_gt(i8x16::splat(i8::MIN + 9)).move_mask() as u32
}

#[inline(always)]
fn vector(bytes: &[u8], at: usize) -> u8x16 {
    u8x16::new(bytes[at..].first_chunk().copied().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn bits(read: Option<(Cell, usize)>) -> Option<String> {
        read.map(|read| format!("{read:?}"))
    }

    /// The first word, as the standard library reads it.
    fn standard<T: std::str::FromStr>(text: &str, cell: fn(T) -> Option<Cell>) -> Option<(Cell, usize)> {
        let (word, _) = text.split_once(' ')?;
        Some((cell(word.parse().ok()?)?, word.len() + 1))
    }

    #[test]
    #[cfg(target_endian = "little")]
    fn the_usual_spellings_need_no_other_scanner() {
        let words =
            "0.0 -0.0 7. 174.99999999999486 -1.0422282157055816e-14 0.012345678901234567 2.5E-7 123456789012345.5";
        for text in words.split(' ').map(|word| format!("{word:40}")) {
            assert_eq!(bits(real(text.as_bytes())), bits(standard(&text, Cell::real)), "{text}");
        }
        assert_eq!(bits(integer(b"1234567 ")), bits(Cell::small_integer(1_234_567).zip(Some(8))));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(20_000) })]

        #[test]
        fn what_is_read_is_what_the_standard_library_reads(
            start in "[-+]?([0-9]{0,3}|[0-9]{0,20})[.,]?[0-9]{0,19}([eE][-+]?[0-9]{0,3}|[-./:é\n])? ?",
            rest in "[0-9 .e-]{32}",
        ) {
            let text = start + &rest;
            let (real, integer) = (real(text.as_bytes()), integer(text.as_bytes()));
            prop_assert!(real.is_none() || bits(real) == bits(standard(&text, Cell::real)));
            prop_assert!(integer.is_none() || bits(integer) == bits(standard(&text, Cell::small_integer)));
        }
    }
}
