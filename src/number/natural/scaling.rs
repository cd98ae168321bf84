//! What exact rounding needs: quotients of at most 128 bits, scaled by powers of two and five.

use super::Natural;
use super::limbs::shifted;
use super::quotient::divide;
use crate::error::Result;
use crate::number::powers::log10_of_two_to;

/// The integer part of a number, and whether a fraction was dropped.
#[derive(Clone, Copy)]
pub(crate) struct Floor {
    pub value: u128,
    pub inexact: bool,
}

/// The greatest power of five in a limb.
const FIVES_IN_LIMB: u64 = 27;

/// The limbs that an estimate of a power of five keeps.
const ESTIMATE_LIMBS: usize = 6;

impl Natural {
    /// `self * 2^twos / divisor`, which must be below 2^128. The divisor is not zero.
    pub fn divide(&self, twos: i64, divisor: &Self) -> Result<Floor> {
        // Long division guesses well when the divisor fills its top limb.
        let len = ((divisor.bits() + (-twos).max(0)) as usize).div_ceil(64);
        let shift = 64 * len as i64 - divisor.bits();
        let divisor = shifted(&divisor.0, shift as usize, len)?;
        let (mut rest, mut quotient) =
            (shifted(&self.0, (shift + twos) as usize, len + 2)?, [0; 2]);
        divide(&mut rest, &divisor, &mut quotient)?;
        let value = u128::from(quotient[1]) << 64 | u128::from(quotient[0]);
        Ok(Floor { value, inexact: rest.iter().any(|&limb| limb != 0) })
    }

    /// `self * 2^twos * 5^fives`, which must be below 2^128. `self` is not zero.
    pub fn scale(&self, twos: i64, fives: i64) -> Result<Floor> {
        let apply = |power: &Self, dropped_bits: i64| {
            if fives < 0 {
                self.divide(twos - dropped_bits, power)
            } else {
                self.times(power)?.divide(twos + dropped_bits, &Self::from_limbs(&[1])?)
            }
        };
        // The whole of a large power costs too much for a text as short as `1e-4900`. Its leading
        // limbs decide all but the cases that it takes a long text to spell.
        let (mut power, dropped_bits) = Self::power_of_five(fives.unsigned_abs(), ESTIMATE_LIMBS)?;
        let one_side = apply(&power, dropped_bits)?;
        if dropped_bits == 0 {
            return Ok(one_side);
        }
        // Each cut lost under one part in 2^(64 * (ESTIMATE_LIMBS - 1)), so all of them together
        // lost less than a unit of the third limb.
        power.0[..2].fill(u64::MAX);
        if let Some(third) = power.0[2].checked_add(1) {
            power.0[2] = third;
            if apply(&power, dropped_bits)?.value == one_side.value {
                return Ok(Floor { value: one_side.value, inexact: true });
            }
        }
        apply(&Self::power_of_five(fives.unsigned_abs(), usize::MAX)?.0, 0)
    }

    /// `self / divisor` as a coefficient of 35 to 37 digits and a power of ten, if that is exact.
    pub fn decimal_quotient(&self, divisor: &Self) -> Result<Option<(u128, i64)>> {
        let scale = log10_of_two_to(self.bits() - divisor.bits()) - 35;
        let (power, _) = Self::power_of_five(scale.unsigned_abs(), usize::MAX)?;
        let floor = if scale < 0 {
            self.times(&power)?.divide(-scale, divisor)?
        } else {
            self.divide(-scale, &divisor.times(&power)?)?
        };
        Ok((!floor.inexact).then_some((floor.value, scale)))
    }

    /// `5^exponent` cut down to `most` limbs, and how many bits were cut.
    fn power_of_five(exponent: u64, most: usize) -> Result<(Self, i64)> {
        let mut power = Self::from_limbs(&[5u64.pow((exponent % FIVES_IN_LIMB) as u32)])?;
        let mut dropped_bits = 0;
        for _ in 0..exponent / FIVES_IN_LIMB {
            power.multiply_add(5u64.pow(FIVES_IN_LIMB as u32), 0)?;
            if power.0.len() > most {
                power.0.remove(0);
                dropped_bits += 64;
            }
        }
        Ok((power, dropped_bits))
    }
}
