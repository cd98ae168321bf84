//! The sine and cosine of a double, for polar numbers. They are worked out to about 120 bits in integers
//! and rounded once, since each C library has last digits of its own.

use super::binary::{Binary, Unpacked};
use super::natural::{Floor, Natural};
use crate::error::Result;

/// The limbs of `2 / pi * 2^1280`. After the largest double, 256 bits of fraction are left.
#[rustfmt::skip]
const TWO_OVER_PI: [u64; 20] = [
    0xf0cfbc209af4361d, 0x56033046fc7b6bab, 0x6bfb5fb11f8d5d08, 0x3d0739f78a5292ea,
    0x7527bac7ebe5f17b, 0x4f463f669e5fea2d, 0x6d367ecf27cb09b7, 0xef2f118b5a0a6d1f,
    0x1ff897ffde05980f, 0x9c845f8bbdf9283b, 0x3991d639835339f4, 0xe99c7026b45f7e41,
    0xe88235f52ebb4484, 0xfe1deb1cb129a73e, 0x06492eea09d1921c, 0xb7246e3a424dd2e0,
    0xfe5163abdebbc561, 0xdb6295993c439041, 0xfc2757d1f534ddc0, 0xa2f9836e4e441529,
];

/// A fraction is a `u128` with this for its unit.
const ONE: u128 = 1 << 127;

const HALF_PI: u128 = 0xc90fdaa22168c234c4c6628b80dc1cd1;

/// An angle below 1, as a fraction from 1 to 2 and a power of two.
type SmallAngle = (u128, i64);

pub(super) fn sine_and_cosine(angle: f64) -> Result<(f64, f64)> {
    let (negative, Unpacked::Finite { significand, exponent }) =
        Binary::DOUBLE.unpack(angle.to_bits().into())
    else {
        return Ok((f64::NAN, f64::NAN));
    };
    if significand == 0 {
        return Ok((angle, 1.0));
    }
    let (quarters, is_short, (fraction, twos)) = if angle.abs() < 0.75 {
        (0, false, normalised(significand, exponent + 127))
    } else {
        nearest_quarter_turn(significand, exponent)?
    };
    let square = high_half(fraction, fraction).checked_shr((-2 * twos - 1) as u32).unwrap_or(0);
    // Taylor's series of the cosine if `first` is 1, and of the sine over the angle if it is 2.
    let series = |first: u128| {
        (0..16).rfold(ONE, |rest, term| {
            let factor = first + 2 * term;
            ONE - 2 * high_half(square, rest) / (factor * (factor + 1))
        })
    };
    let rounded = |value, exponent| {
        f64::from_bits(Binary::DOUBLE.round(Floor { value, inexact: true }, exponent) as u64)
    };
    let (sine, cosine) =
        (rounded(high_half(fraction, series(2)), twos - 126), rounded(series(1), -127));
    let sine = if is_short { -sine } else { sine };
    let (sine, cosine) = (0..quarters).fold((sine, cosine), |(sine, cosine), _| (cosine, -sine));
    Ok((if negative { -sine } else { sine }, cosine))
}

/// How many quarter turns, modulo 4, are nearest to `significand * 2^exponent`; whether the angle is short
/// of them; and how far off it is. No double is within `2^-62` of one.
fn nearest_quarter_turn(significand: u128, exponent: i64) -> Result<(u32, bool, SmallAngle)> {
    let quarters = Natural::from_limbs(&TWO_OVER_PI)?.times(&Natural::from_u128(significand)?)?;
    let point = (1280 - exponent) as u64;
    let is_short = quarters.bits_from(point - 1) & 1 == 1;
    let distance_from = |bit| quarters.bits_from(bit) ^ if is_short { u128::MAX } else { 0 };
    let zeros = distance_from(point - 128).leading_zeros();
    let distance = high_half(distance_from(point - 128 - u64::from(zeros)), HALF_PI);
    let whole = (quarters.bits_from(point) as u32).wrapping_add(is_short.into());
    Ok((whole % 4, is_short, normalised(distance, -i64::from(zeros))))
}

fn normalised(fraction: u128, twos: i64) -> SmallAngle {
    let zeros = fraction.leading_zeros();
    (fraction << zeros, twos - i64::from(zeros))
}

/// The product over `2^128`, which is half the product of two fractions. It may be 2 too small.
fn high_half(left: u128, right: u128) -> u128 {
    let [(left_high, left_low), (right_high, right_low)] =
        [left, right].map(|both| (both >> 64, u128::from(both as u64)));
    left_high * right_high + ((left_high * right_low) >> 64) + ((left_low * right_high) >> 64)
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;
    use dashu_int::ops::UnsignedAbs;

    use super::*;

    /// The reference works with so many bits after the point.
    const POINT: usize = 1400;

    /// By Machin's formula.
    fn pi() -> IBig {
        let arc_cotangent = |of: u32| {
            let powers = std::iter::successors(Some((IBig::ONE << POINT) / of), |power| {
                Some(-power / (of * of))
            });
            powers.zip((1..1000).step_by(2)).map(|(power, odd)| power / odd).sum::<IBig>()
        };
        16 * arc_cotangent(5) - 4 * arc_cotangent(239)
    }

    fn reference(angle: f64, turn: &IBig) -> (f64, f64) {
        let (negative, Unpacked::Finite { significand, exponent }) =
            Binary::DOUBLE.unpack(angle.to_bits().into())
        else {
            panic!("{angle} is not finite");
        };
        let angle = (IBig::from(significand) << (POINT as i64 + exponent) as usize) % turn;
        let angle = if negative { -angle } else { angle };
        let (mut sums, mut term) = ([IBig::ZERO, IBig::ZERO], IBig::ONE << POINT);
        for order in 0..110 {
            sums[order % 2] += if order % 4 < 2 { term.clone() } else { -&term };
            term = ((term * &angle) >> POINT) / (order + 1);
        }
        let [cosine, sine] = sums.map(|sum| {
            let sign = if sum < IBig::ZERO { "-" } else { "" };
            let digits = (sum.unsigned_abs() * dashu_int::UBig::from(10u8).pow(400)) >> POINT;
            format!("{sign}{digits}e-400").parse().unwrap()
        });
        (sine, cosine)
    }

    #[test]
    fn they_are_the_nearest_doubles() {
        let (mut rng, turn) = (fastrand::Rng::with_seed(3), 2 * pi());
        let nearest_to_a_quarter_turn = 6381956970095103.0 * 2f64.powi(797);
        let mut angles = vec![5e-324, 0.75, 1.0, 1e22, f64::MAX, nearest_to_a_quarter_turn];
        for quarters in 1..1000 {
            angles.push(f64::from(quarters) * std::f64::consts::FRAC_PI_2);
            angles.extend([rng.f64() * 16.0 - 8.0, f64::from_bits(rng.u64(1..f64::MAX.to_bits()))]);
        }
        for angle in angles {
            assert_eq!(sine_and_cosine(angle).unwrap(), reference(angle, &turn), "{angle:e}");
        }
    }
}
