//! The IEEE 754 binary formats, with values held as their bits: rounding to them, once and to
//! nearest-even, and the shortest decimal that comes back to the same bits.

use super::grammar::Significand;
use super::natural::{Floor, Natural};
use super::powers::{log2_of_ten_to, log10_of_two_to, power_of_ten};
use super::value::Real;
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Binary {
    /// Bits in a value.
    pub width: u32,
    /// Bits in the significand, not counting the implied one.
    fraction_bits: u32,
}

/// A value without its sign.
#[derive(Clone, Copy)]
pub(crate) enum Unpacked {
    /// `significand * 2^exponent`
    Finite {
        significand: u128,
        exponent: i64,
    },
    Infinity,
    Nan,
}

/// The doubles on each side of `value`, the one nearer to zero first. Zero has only one of its sign, and
/// stands for the other.
pub(crate) fn neighbours(value: f64) -> [f64; 2] {
    let magnitude = value.abs().to_bits();
    [magnitude.saturating_sub(1), magnitude + 1].map(|bits| f64::from_bits(bits).copysign(value))
}

/// The decimal digits that always fit a limb.
const LIMB_DIGITS: usize = 19;

/// Quotients are scaled to about this many bits: more than any format keeps, and safely under 128.
const QUOTIENT_BITS: i64 = 124;

impl Binary {
    pub const HALF: Self = Self { width: 16, fraction_bits: 10 };
    pub const SINGLE: Self = Self { width: 32, fraction_bits: 23 };
    pub const DOUBLE: Self = Self { width: 64, fraction_bits: 52 };
    pub const QUADRUPLE: Self = Self { width: 128, fraction_bits: 112 };

    /// Every finite value is below two to this power.
    fn ceiling(self) -> i64 {
        1 << (self.width - self.fraction_bits - 2)
    }

    /// The least positive value is two to this power.
    pub(super) fn least_exponent(self) -> i64 {
        2 - self.ceiling() - i64::from(self.fraction_bits)
    }

    pub fn infinity(self) -> u128 {
        (1 << (self.width - 1)) - (1 << self.fraction_bits)
    }

    pub fn nan(self) -> u128 {
        self.infinity() | 1 << (self.fraction_bits - 1)
    }

    pub fn signed(self, negative: bool, magnitude: u128) -> u128 {
        u128::from(negative) << (self.width - 1) | magnitude
    }

    /// Whether the sign bit is set, and the rest.
    pub fn unpack(self, bits: u128) -> (bool, Unpacked) {
        let magnitude = bits & !self.signed(true, 0);
        let unpacked = if magnitude < self.infinity() {
            let steps = (magnitude >> self.fraction_bits).saturating_sub(1);
            let significand = magnitude - (steps << self.fraction_bits);
            Unpacked::Finite { significand, exponent: self.least_exponent() + steps as i64 }
        } else if magnitude == self.infinity() {
            Unpacked::Infinity
        } else {
            Unpacked::Nan
        };
        (magnitude != bits, unpacked)
    }

    /// The exact value, if it is finite.
    pub fn exact(self, bits: u128) -> Result<Option<Real>> {
        let (negative, Unpacked::Finite { significand, exponent }) = self.unpack(bits) else {
            return Ok(None);
        };
        let zeros = significand.trailing_zeros() % u128::BITS;
        Real::scaled(
            negative,
            Natural::from_u128(significand >> zeros)?,
            2,
            exponent + i64::from(zeros),
        )
        .map(Some)
    }

    /// Rounds `floor * 2^exponent`. An inexact `floor` has more bits than the format keeps.
    pub(super) fn round(self, floor: Floor, exponent: i64) -> u128 {
        if floor.value == 0 {
            return 0;
        }
        let zeros = floor.value.leading_zeros();
        let (value, exponent) = (floor.value << zeros, exponent - i64::from(zeros));
        if exponent + 128 > self.ceiling() {
            return self.infinity();
        }
        let unit = (exponent + 127 - i64::from(self.fraction_bits)).max(self.least_exponent());
        let Ok(dropped @ ..=128) = u32::try_from(unit - exponent) else { return 0 };
        let kept = value.checked_shr(dropped).unwrap_or(0);
        let rest = value << (128 - dropped);
        let up = rest > 1 << 127 || (rest == 1 << 127 && (floor.inexact || kept & 1 == 1));
        // The implied bit and any carry add themselves to the exponent field.
        (((unit - self.least_exponent()) as u128) << self.fraction_bits) + kept + u128::from(up)
    }

    pub(super) fn round_exact(self, value: u128, exponent: i64) -> u128 {
        self.round(Floor { value, inexact: false }, exponent)
    }

    /// Rounds a value of the format `from`.
    pub fn convert(self, from: Self, bits: u128) -> u128 {
        match from.unpack(bits) {
            (negative, Unpacked::Finite { significand, exponent }) => {
                self.signed(negative, self.round_exact(significand, exponent))
            }
            (negative, Unpacked::Infinity) => self.signed(negative, self.infinity()),
            (_, Unpacked::Nan) => self.nan(),
        }
    }

    pub fn round_real(self, real: &Real) -> Result<u128> {
        match real {
            Real::Small(value) => {
                Ok(self.signed(*value < 0, self.round_exact(value.unsigned_abs().into(), 0)))
            }
            Real::Float(value) => Ok(self.convert(Self::DOUBLE, value.to_bits().into())),
            _ => {
                let (negative, parts) = real.fraction()?;
                Ok(self.signed(negative, self.round_quotient(parts)?))
            }
        }
    }

    /// The denominator is not zero.
    pub(super) fn round_quotient(self, [above, below]: [Natural; 2]) -> Result<u128> {
        let twos = QUOTIENT_BITS - (above.bits() - below.bits());
        Ok(self.round(above.divide(twos, &below)?, -twos))
    }

    /// The radix is 10, or a power of two.
    pub(super) fn round_digits(self, digits: &Significand, radix: u32) -> Result<u128> {
        if digits.len() == 0 {
            return Ok(0);
        }
        if radix == 10 {
            return self.estimate_decimal(digits).map_or_else(|| self.round_decimal(digits), Ok);
        }
        let bits = radix.ilog2();
        let kept = digits.len().min((u128::BITS / bits) as usize);
        let value =
            digits.digits().take(kept).fold(0, |sum, digit| sum << bits | u128::from(digit));
        let exponent = (digits.scale + (digits.len() - kept) as i64) * i64::from(bits);
        Ok(self.round(Floor { value, inexact: kept < digits.len() }, exponent))
    }

    /// Rounds a bound on each side of the number, which settles it if they agree.
    fn estimate_decimal(self, digits: &Significand) -> Option<u128> {
        let kept = digits.len().min(LIMB_DIGITS);
        let scale = digits.scale + (digits.len() - kept) as i64;
        let power = power_of_ten(scale)?;
        let leading = digits.digits().take(kept).fold(0, |sum, digit| sum * 10 + digit);
        let bound = |factor: u64, slack: u128| {
            let zeros = factor.leading_zeros();
            let factor = u128::from(factor << zeros);
            let product = factor * (power >> 64) + ((factor * u128::from(power as u64)) >> 64);
            self.round_exact(product + slack, log2_of_ten_to(scale) - 63 - i64::from(zeros))
        };
        let low = bound(leading, 0);
        (low == bound(leading + u64::from(kept < digits.len()), 2)).then_some(low)
    }

    fn round_decimal(self, digits: &Significand) -> Result<u128> {
        // The number is below ten to this power, and at least a tenth of that.
        let order = digits.scale + digits.len() as i64;
        if order - 1 > log10_of_two_to(self.ceiling()) {
            return Ok(self.infinity());
        }
        if order <= log10_of_two_to(self.least_exponent() - 1) {
            return Ok(0);
        }
        // A point halfway between two values is a multiple of this power of two, and so of this
        // power of ten. Digits beyond it only tell that the number is above such a point.
        let finest = (log2_of_ten_to(order - 1) - i64::from(self.fraction_bits) - 1).min(0);
        let scale = digits.scale.max(finest);
        let kept = (order - scale) as usize;

        let mut natural = Natural::from_limbs(&[])?;
        let mut values = digits.digits();
        for start in (0..kept).step_by(LIMB_DIGITS) {
            let count = LIMB_DIGITS.min(kept - start);
            let group = values.by_ref().take(count).fold(0, |sum, digit| sum * 10 + digit);
            natural.multiply_add(10u64.pow(count as u32), group)?;
        }
        let twos = QUOTIENT_BITS - natural.bits() - log2_of_ten_to(scale);
        let mut floor = natural.scale(twos + scale, scale)?;
        floor.inexact |= kept < digits.len();
        Ok(self.round(floor, -twos))
    }

    /// The fewest digits that round to a finite value other than zero, the nearest such, and their
    /// power of ten.
    pub fn shortest(self, significand: u128, exponent: i64) -> Result<(u128, i64)> {
        // In units of this power, the halfway points are at least thirty apart.
        let mut scale = log10_of_two_to(exponent - 2) - 1;
        let scaled = |quarters| Natural::from_u128(quarters)?.scale(exponent - 2 - scale, -scale);
        let narrow_below =
            significand == 1 << self.fraction_bits && exponent > self.least_exponent();
        let below = scaled(4 * significand - if narrow_below { 1 } else { 2 })?;
        let (middle, above) = (scaled(4 * significand)?, scaled(4 * significand + 2)?);

        let wins_ties = significand & 1 == 0;
        let mut low = below.value + u128::from(below.inexact || !wins_ties);
        let mut high = above.value - u128::from(!above.inexact && !wins_ties);
        let mut unit = 1;
        while low.div_ceil(10) <= high / 10 {
            (low, high, unit, scale) = (low.div_ceil(10), high / 10, unit * 10, scale + 1);
        }
        let (digits, rest) = (middle.value / unit, middle.value % unit);
        let up = 2 * rest + u128::from(middle.inexact || digits & 1 == 1) > unit;
        Ok(((digits + u128::from(up)).clamp(low, high), scale))
    }
}
