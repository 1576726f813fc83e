//! Integers and reals.

use std::str::FromStr;

use super::lexical::ascii;
use super::words;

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

/// The powers of ten that a double holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// Appends the digits from `at` on to `value`, wrapping, and returns it and their end.
#[inline(always)]
fn digits(bytes: &[u8], mut at: usize, mut value: u64) -> (u64, usize) {
    const SCALES: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
    loop {
        let (more, count) = words::leading_digits(words::word(bytes, at));
        value = value.wrapping_mul(SCALES[count]).wrapping_add(more);
        at += count;
        if count < 8 {
            return (value, at);
        }
    }
}

/// Five to this power still fits into 64 bits.
const MOST_DECIMALS: i64 = 27;

const FIVES: [u64; MOST_DECIMALS as usize + 1] = {
    let (mut fives, mut power) = ([1; MOST_DECIMALS as usize + 1], 1);
    while power < fives.len() {
        fives[power] = 5 * fives[power - 1];
        power += 1;
    }
    fives
};

/// `mantissa / 10^decimals`, for the 17 digits that many exporters write. The quotient has at least
/// 63 bits, and its last one tells whether there is a rest, so converting it rounds correctly.
fn divided(mantissa: u64, decimals: u32) -> f64 {
    let fives = FIVES[decimals as usize];
    let (up, down) = (mantissa.leading_zeros(), fives.leading_zeros());
    let (dividend, divisor) = (u128::from(mantissa << up) << 63, u128::from(fives << down));
    let quotient = dividend / divisor;
    let sticky = quotient as u64 | u64::from(quotient * divisor != dividend);
    let scale = f64::from_bits(u64::from(1023 + down - up - 63 - decimals) << 52);
    sticky as f64 * scale
}

/// For the numbers that are too long for the fast paths.
#[cold]
fn parse<T: FromStr>(text: &[u8]) -> Option<T> {
    ascii(text).parse().ok()
}

/// The digits at `start` as a number, and their end.
#[inline(always)]
pub(super) fn unsigned(bytes: &[u8], start: usize) -> Option<(u64, usize)> {
    let (value, end) = digits(bytes, start, 0);
    match end - start {
        1..=SAFE_DIGITS => Some((value, end)),
        _ => Some((parse(&bytes[start..end])?, end)),
    }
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
    let (mut mantissa, mut end) = digits(bytes, first, 0);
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
        (magnitude, end) = unsigned(bytes, first)?;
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
    // With both operands exact, one operation rounds correctly (Clinger's fast path).
    let is_exact = whole_digits + decimals <= SAFE_DIGITS && mantissa <= 1 << f64::MANTISSA_DIGITS;
    let is_whole = || {
        let zeros = bytes[first..end].iter().take_while(|byte| matches!(byte, b'0' | b'.')).filter(|&&it| it == b'0');
        whole_digits + decimals <= SAFE_DIGITS || whole_digits + decimals - zeros.count() <= SAFE_DIGITS
    };
    let value = match POWERS.get(exponent.unsigned_abs() as usize) {
        Some(power) if is_exact => {
            let mantissa = mantissa as i64 as f64;
            let magnitude = if exponent < 0 { mantissa / power } else { mantissa * power };
            if is_negative { -magnitude } else { magnitude }
        }
        _ if is_whole() && mantissa != 0 && (-MOST_DECIMALS..0).contains(&exponent) => {
            let magnitude = divided(mantissa, exponent.unsigned_abs() as u32);
            if is_negative { -magnitude } else { magnitude }
        }
        _ => parse(&bytes[start..end])?,
    };
    Some((Number::Real { value, is_strict }, end))
}
