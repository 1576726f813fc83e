//! The double that is nearest to a decimal, by one multiplication.

/// The exponents that the table covers. Round-off in an exporter leaves many values near `1.E-32`.
const LOWEST: i64 = -80;
const COUNT: usize = 128;

/// A power of ten as `fraction * 2^exponent`, too low by less than two units of the fraction.
#[derive(Clone, Copy)]
struct Power {
    /// Its top bit is set.
    fraction: u64,
    exponent: i64,
}

static POWERS: [Power; COUNT] = {
    let mut powers = [Power { fraction: 0, exponent: 0 }; COUNT];
    let mut index = 0;
    while index < COUNT {
        powers[index] = power_of_ten(LOWEST + index as i64);
        index += 1;
    }
    powers
};

/// Works with 124 bits and always rounds down, so that the errors stay far below the 64 that are kept.
const fn power_of_ten(mut steps: i64) -> Power {
    let (mut fraction, mut exponent) = (1_u128 << 123, -123);
    while steps != 0 {
        fraction = if steps > 0 { fraction * 10 } else { (fraction << 4) / 10 };
        let excess = 4 - fraction.leading_zeros();
        fraction >>= excess;
        exponent += excess as i64 - if steps > 0 { 0 } else { 4 };
        steps -= steps.signum();
    }
    Power { fraction: (fraction >> 60) as u64, exponent: exponent + 60 }
}

/// `mantissa * 10^exponent`, which is finite. `None` beyond the table, or too near the middle of two doubles to tell.
#[inline(always)]
pub fn nearest(is_negative: bool, mantissa: u64, exponent: i64) -> Option<f64> {
    let power = POWERS.get(usize::try_from(exponent - LOWEST).ok()?)?;
    let shift = (mantissa | 1).leading_zeros();
    let product = u128::from(mantissa << shift) * u128::from(power.fraction);
    // The exact product lies between these, and rounding keeps the order. They are signed, which converts faster.
    let low = (product >> 66) as i64;
    let high = low + 2 * i64::from(mantissa != 0);
    let sign_and_exponent = (i64::from(is_negative) << 11) + 1023 + 66 + power.exponent - i64::from(shift);
    let scale = f64::from_bits((sign_and_exponent as u64) << 52);
    (low as f64 >= high as f64).then_some(low as f64 * scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_power_gives_what_the_standard_library_does() {
        let (mut state, mut told, mut asked) = (1_u64, 0, 0);
        for exponent in LOWEST..LOWEST + COUNT as i64 {
            let random = (0..2000).map(|round| {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
                state >> (round % 64)
            });
            for mantissa in random.chain([0, 1, (1 << 53) + 1, (1 << 53) + 3, u64::MAX]) {
                let (ours, text) = (nearest(false, mantissa, exponent), format!("{mantissa}e{exponent}"));
                assert!(ours.is_none_or(|ours| Ok(ours) == text.parse()), "{text}");
                assert_eq!(nearest(true, mantissa, exponent).map(f64::to_bits), ours.map(|it| (-it).to_bits()));
                (told, asked) = (told + usize::from(ours.is_some()), asked + 1);
            }
        }
        assert!(told > asked / 100 * 98, "{told} of {asked}");
    }

    #[test]
    fn the_middle_of_two_doubles_is_left_to_others() {
        assert_eq!(nearest(false, (1 << 53) + 1, 0), None);
        assert_eq!(nearest(false, 45_035_996_273_704_965, -1), None);
        assert_eq!(nearest(false, 1, LOWEST - 1), None);
    }
}
