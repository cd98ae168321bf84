//! Decimal elements: IEEE 754 decimals in the binary integer encoding (BID). They are exact, so
//! nothing here rounds.

use std::ops::RangeInclusive;

use crate::error::Result;
use crate::number::{Natural, Real, Significand};

#[derive(Clone, Copy)]
pub(super) struct Decimal {
    pub width: u32,
    /// The digits in a coefficient.
    pub digits: u32,
    exponent_bits: u32,
    /// The exponent that a field of zero stands for.
    least_scale: i64,
}

/// What the bits of an element mean.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Value {
    /// `coefficient * 10^scale`. The coefficient does not end in a zero, and zero is [`ZERO`].
    Finite {
        negative: bool,
        coefficient: u128,
        scale: i64,
    },
    /// Only code that writes the packed data directly can store this and `Nan`.
    Infinity {
        negative: bool,
    },
    Nan,
}

const ZERO: Value = Value::Finite { negative: false, coefficient: 0, scale: 0 };

impl Decimal {
    pub const SINGLE: Self = Self { width: 32, digits: 7, exponent_bits: 8, least_scale: -101 };
    pub const DOUBLE: Self = Self { width: 64, digits: 16, exponent_bits: 10, least_scale: -398 };
    pub const QUADRUPLE: Self =
        Self { width: 128, digits: 34, exponent_bits: 14, least_scale: -6176 };

    fn coefficient_bits(self) -> u32 {
        self.width - 1 - self.exponent_bits
    }

    /// The two high bits of the exponent field are never both set.
    fn greatest_scale(self) -> i64 {
        self.least_scale + (3 << (self.exponent_bits - 2)) - 1
    }

    /// The powers of ten at which a digit can stand.
    pub fn places(self) -> RangeInclusive<i64> {
        self.least_scale..=self.greatest_scale() + i64::from(self.digits) - 1
    }

    /// The bits of `coefficient * 10^scale`, if the format holds it exactly.
    fn pack(self, negative: bool, coefficient: u128, scale: i64) -> Option<u128> {
        if coefficient == 0 {
            return Some(0);
        }
        let (coefficient, scale) = without_zeros(coefficient, scale);
        let padding = u32::try_from((scale - self.greatest_scale()).max(0)).ok()?;
        let coefficient = coefficient.checked_mul(10u128.checked_pow(padding)?)?;
        if coefficient >= 10u128.pow(self.digits) {
            return None;
        }
        let field = u128::try_from(scale - i64::from(padding) - self.least_scale).ok()?;
        let bits = self.coefficient_bits();
        let magnitude = if coefficient >> bits == 0 {
            field << bits | coefficient
        } else {
            // The marker stands for a coefficient that starts with the bits 100.
            0b11 << (self.width - 3) | field << (bits - 2) | (coefficient - (1 << bits))
        };
        Some(u128::from(negative) << (self.width - 1) | magnitude)
    }

    /// The digits are in radix 10.
    pub fn pack_digits(self, negative: bool, digits: &Significand) -> Option<u128> {
        if digits.len() > self.digits as usize {
            return None;
        }
        let coefficient = digits.digits().fold(0, |sum, digit| sum * 10 + u128::from(digit));
        self.pack(negative, coefficient, digits.scale)
    }

    pub fn pack_real(self, value: &Real) -> Result<Option<u128>> {
        let decimal = value.to_decimal(self.places())?;
        Ok(decimal
            .and_then(|(negative, coefficient, scale)| self.pack(negative, coefficient, scale)))
    }

    pub fn unpack(self, bits: u128) -> Value {
        let field = |low: u32, count: u32| bits >> low & ((1 << count) - 1);
        let negative = field(self.width - 1, 1) == 1;
        let size = self.coefficient_bits();
        let (exponent, coefficient) = match field(self.width - 6, 5) {
            0b11111 => return Value::Nan,
            0b11110 => return Value::Infinity { negative },
            0b11000.. => (field(size - 2, self.exponent_bits), 1 << size | field(0, size - 2)),
            _ => (field(size, self.exponent_bits), field(0, size)),
        };
        // The standard takes a coefficient with too many digits as zero.
        if coefficient == 0 || coefficient >= 10u128.pow(self.digits) {
            return ZERO;
        }
        let (coefficient, scale) = without_zeros(coefficient, exponent as i64 + self.least_scale);
        Value::Finite { negative, coefficient, scale }
    }
}

fn without_zeros(mut coefficient: u128, mut scale: i64) -> (u128, i64) {
    while coefficient % 10 == 0 {
        (coefficient, scale) = (coefficient / 10, scale + 1);
    }
    (coefficient, scale)
}

impl Value {
    pub fn to_real(self) -> Result<Real> {
        match self {
            Self::Finite { negative, coefficient, scale } => {
                Real::scaled(negative, Natural::from_u128(coefficient)?, 10, scale)
            }
            Self::Infinity { negative: true } => Ok(Real::Float(f64::NEG_INFINITY)),
            Self::Infinity { negative: false } => Ok(Real::Float(f64::INFINITY)),
            Self::Nan => Ok(Real::Float(f64::NAN)),
        }
    }
}
