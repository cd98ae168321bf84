//! The numbers themselves. Each value has one representation, which the constructors give.

use std::ops::RangeInclusive;

use super::binary::Binary;
use super::natural::Natural;
use crate::error::{Result, error};

#[derive(Debug, PartialEq)]
pub(crate) enum Real {
    Small(i64),
    /// An integer that does not fit `Small`.
    Big {
        negative: bool,
        magnitude: Natural,
    },
    /// In lowest terms, with a denominator above 1.
    Ratio {
        negative: bool,
        above: Natural,
        below: Natural,
    },
    Float(f64),
}

#[derive(Debug, PartialEq)]
pub(crate) enum Number {
    Real(Real),
    /// The imaginary part is not an exact zero. The parts differ in exactness only where a dialect
    /// allows that.
    Complex(Real, Real),
}

/// The value of limbs without leading zeros, if it fits.
pub(crate) fn small(negative: bool, limbs: &[u64]) -> Option<i64> {
    match *limbs {
        [] => Some(0),
        [limb] if negative => 0i64.checked_sub_unsigned(limb),
        [limb] => i64::try_from(limb).ok(),
        _ => None,
    }
}

impl Real {
    fn integer(negative: bool, magnitude: Natural) -> Self {
        small(negative, magnitude.limbs()).map_or(Self::Big { negative, magnitude }, Self::Small)
    }

    /// The least significant limb comes first.
    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Result<Self> {
        match small(negative, limbs) {
            Some(value) => Ok(Self::Small(value)),
            None => Ok(Self::integer(negative, Natural::from_limbs(limbs)?)),
        }
    }

    pub fn from_i128(value: i128) -> Result<Self> {
        match value.try_into() {
            Ok(small) => Ok(Self::Small(small)),
            Err(_) => Ok(Self::integer(value < 0, Natural::from_u128(value.unsigned_abs())?)),
        }
    }

    /// The quotient of two exact integers.
    pub fn ratio(numerator: Self, denominator: Self) -> Result<Self> {
        let (negative, numerator) = numerator.into_integer()?;
        let (flipped, denominator) = denominator.into_integer()?;
        if denominator.is_zero() {
            return Err(error!(Range, "the denominator of a ratio is zero"));
        }
        Self::quotient(negative != flipped, numerator, denominator)
    }

    /// Whether an exact integer is negative, and its magnitude.
    pub fn into_integer(self) -> Result<(bool, Natural)> {
        match self {
            Self::Small(value) => Ok((value < 0, Natural::from_limbs(&[value.unsigned_abs()])?)),
            Self::Big { negative, magnitude } => Ok((negative, magnitude)),
            _ => Err(error!(WrongKind, "the parts of a ratio must be exact integers")),
        }
    }

    /// The denominator is not zero.
    pub(super) fn quotient(negative: bool, above: Natural, below: Natural) -> Result<Self> {
        let factor = above.common_factor(&below)?;
        let reduced =
            |part: Natural| if factor.limbs() == [1] { Ok(part) } else { part.over(&factor) };
        let (above, below) = (reduced(above)?, reduced(below)?);
        Ok(if below.limbs() == [1] {
            Self::integer(negative, above)
        } else {
            Self::Ratio { negative, above, below }
        })
    }

    /// Exactly `magnitude * radix^exponent`.
    pub fn scaled(negative: bool, magnitude: Natural, radix: u32, exponent: i64) -> Result<Self> {
        if exponent >= 0 || magnitude.is_zero() {
            Ok(Self::integer(negative, magnitude.times_power(radix, exponent.unsigned_abs())?))
        } else {
            Self::quotient(negative, magnitude, Natural::power(radix, exponent.unsigned_abs())?)
        }
    }

    /// The nearest double.
    pub fn to_f64(&self) -> Result<f64> {
        match *self {
            Self::Small(value) => Ok(value as f64),
            Self::Float(value) => Ok(value),
            _ => Ok(f64::from_bits(Binary::DOUBLE.round_real(self)? as u64)),
        }
    }

    /// The exact value as a sign, a coefficient and a power of ten. This finds every decimal of up
    /// to 34 digits that all stand within `places`, and some others.
    pub fn to_decimal(&self, places: RangeInclusive<i64>) -> Result<Option<(bool, u128, i64)>> {
        let (negative, [above, below]) = match self {
            Self::Small(0) => return Ok(Some((false, 0, 0))),
            Self::Float(value) => {
                let exact = Binary::DOUBLE.exact(value.to_bits().into())?;
                return exact.map_or(Ok(None), |exact| exact.to_decimal(places));
            }
            _ => self.fraction()?,
        };
        // A decimal place is worth less than four bits.
        let most_bits = 4 * (places.end() - places.start());
        if above.bits().max(below.bits()) > most_bits {
            return Ok(None);
        }
        Ok(above.decimal_quotient(&below)?.map(|(digits, scale)| (negative, digits, scale)))
    }

    /// Whether an exact number is negative, and the numerator and denominator of its magnitude.
    pub(super) fn fraction(&self) -> Result<(bool, [Natural; 2])> {
        let small;
        let (negative, above, below) = match self {
            Self::Small(value) => {
                small = [value.unsigned_abs()];
                (*value < 0, &small[..], &[1][..])
            }
            Self::Big { negative, magnitude } => (*negative, magnitude.limbs(), &[1][..]),
            Self::Ratio { negative, above, below } => (*negative, above.limbs(), below.limbs()),
            Self::Float(_) => return Err(error!(Internal, "a flonum is taken for exact")),
        };
        Ok((negative, [Natural::from_limbs(above)?, Natural::from_limbs(below)?]))
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self, Self::Float(_))
    }
}

impl Number {
    /// Each part keeps its own exactness.
    pub fn of_parts(real: Real, imaginary: Real) -> Self {
        if imaginary == Real::Small(0) { Self::Real(real) } else { Self::Complex(real, imaginary) }
    }

    /// If one part is inexact, both become so.
    pub fn complex(real: Real, imaginary: Real) -> Result<Self> {
        match Self::of_parts(real, imaginary) {
            Self::Complex(real, imaginary) if real.is_exact() != imaginary.is_exact() => {
                Ok(Self::Complex(Real::Float(real.to_f64()?), Real::Float(imaginary.to_f64()?)))
            }
            number => Ok(number),
        }
    }
}
