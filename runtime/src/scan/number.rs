//! Integers and reals.

use std::str::FromStr;

use super::{decimal, words};

#[derive(Clone, Copy)]
pub enum Number {
    Integer(i64),
    /// `is_strict` if it is spelt as Part 21 demands. The value may have overflowed to infinity.
    Real {
        value: f64,
        is_strict: bool,
    },
}

/// This many decimal digits always fit into 64 bits.
const SAFE_DIGITS: usize = 19;

/// Appends the digits from `at` on to `value`, wrapping, and returns it and their end.
#[inline(always)]
fn digits(bytes: &[u8], mut at: usize, mut value: u64) -> (u64, usize) {
    const SCALES: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
    loop {
        let (more, count) = words::leading_digits(words::word(bytes, at));
        value = value.wrapping_mul(SCALES[count]).wrapping_add(more);
        if count < 8 {
            return (value, at + count);
        }
        at += 8;
    }
}

/// The same from zero, a byte at a time. That is faster for the few digits before a point or in an exponent.
#[inline(always)]
fn few_digits(bytes: &[u8], mut at: usize) -> (u64, usize) {
    let mut value = 0_u64;
    while let Some(digit) = bytes.get(at).filter(|byte| byte.is_ascii_digit()) {
        value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        at += 1;
    }
    (value, at)
}

/// For the numbers that are too long for the fast paths.
#[cold]
fn parse<T: FromStr>(text: &[u8]) -> Option<T> {
    str::from_utf8(text).ok()?.parse().ok()
}

/// The digits at `start` as a number, and their end.
#[inline(always)]
pub fn unsigned(bytes: &[u8], start: usize) -> Option<(u64, usize)> {
    unwrapped(bytes, start, digits(bytes, start, 0))
}

/// `None` if there are no digits, or if their value needs more than 64 bits.
#[inline(always)]
fn unwrapped(bytes: &[u8], start: usize, (value, end): (u64, usize)) -> Option<(u64, usize)> {
    match end - start {
        1..=SAFE_DIGITS => Some((value, end)),
        _ => Some((parse(&bytes[start..end])?, end)),
    }
}

fn leading_zeros(digits: &[u8]) -> usize {
    digits.iter().take_while(|byte| matches!(byte, b'0' | b'.')).filter(|&&byte| byte == b'0').count()
}

/// Whether the sign at `at` is a minus, and where the digits start.
#[inline]
fn sign(bytes: &[u8], at: usize) -> (bool, usize) {
    let byte = bytes.get(at).copied();
    (byte == Some(b'-'), at + usize::from(matches!(byte, Some(b'-' | b'+'))))
}

/// The number at `start`, and its end.
#[inline(always)]
pub fn scan(bytes: &[u8], start: usize) -> Option<(Number, usize)> {
    let (is_negative, first) = sign(bytes, start);
    let (mut mantissa, mut end) = few_digits(bytes, first);
    let whole_digits = end - first;
    let has_point = bytes.get(end) == Some(&b'.');
    let mut decimals = 0;
    if has_point {
        let fraction = end + 1;
        (mantissa, end) = digits(bytes, fraction, mantissa);
        decimals = end - fraction;
    }
    if whole_digits + decimals == 0 {
        return None;
    }
    let mut is_strict = has_point && whole_digits > 0;
    let mut exponent = 0;
    if let Some(&letter @ (b'E' | b'e')) = bytes.get(end) {
        is_strict &= letter == b'E';
        let (is_small, first) = sign(bytes, end + 1);
        let magnitude;
        (magnitude, end) = unwrapped(bytes, first, few_digits(bytes, first))?;
        let magnitude = magnitude.min(u32::MAX.into()) as i64;
        exponent = if is_small { -magnitude } else { magnitude };
    } else if !has_point {
        let value = match whole_digits {
            ..SAFE_DIGITS if is_negative => -(mantissa as i64),
            ..SAFE_DIGITS => mantissa as i64,
            _ => parse(&bytes[start..end])?,
        };
        return Some((Number::Integer(value), end));
    }
    exponent -= decimals as i64;
    let count = whole_digits + decimals;
    let is_whole = count <= SAFE_DIGITS || count - leading_zeros(&bytes[first..end]) <= SAFE_DIGITS;
    let value = match decimal::nearest(is_negative, mantissa, exponent).filter(|_| is_whole) {
        Some(value) => value,
        None => parse(&bytes[start..end])?,
    };
    Some((Number::Real { value, is_strict }, end))
}
