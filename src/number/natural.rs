//! The little long arithmetic that exact rounding needs: a quotient of at most 128 bits. Unlike
//! `dashu_int`, it reports a failed allocation, so floats of any width never depend on a probe.

use super::powers::log10_of_two_to;
use crate::error::Result;
use crate::fallible::TryGrow;

/// The integer part of a number, and whether a fraction was dropped.
#[derive(Clone, Copy)]
pub(super) struct Floor {
    pub value: u128,
    pub inexact: bool,
}

/// Limbs from the least significant, with no zero at the top.
pub(super) struct Natural(Vec<u64>);

/// The greatest power of five in a limb.
const FIVES_IN_LIMB: u64 = 27;

/// The limbs that an estimate of a power of five keeps.
const ESTIMATE_LIMBS: usize = 6;

impl Natural {
    pub fn from_limbs(limbs: &[u64]) -> Result<Self> {
        let mut natural = Self(Vec::new());
        natural.0.try_reserve(limbs.len() + ESTIMATE_LIMBS)?;
        natural.0.try_extend(limbs)?;
        natural.trim();
        Ok(natural)
    }

    pub fn from_u128(value: u128) -> Result<Self> {
        Self::from_limbs(&[value as u64, (value >> 64) as u64])
    }

    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }

    pub fn bits(&self) -> i64 {
        self.0.last().map_or(0, |top| 64 * self.0.len() as i64 - i64::from(top.leading_zeros()))
    }

    /// `factor` is not zero.
    pub fn multiply_add(&mut self, factor: u64, addend: u64) -> Result<()> {
        let mut carry = addend;
        for limb in &mut self.0 {
            (*limb, carry) = multiply(*limb, factor, [carry, 0]);
        }
        if carry == 0 { Ok(()) } else { self.0.try_push(carry) }
    }

    fn times(&self, other: &Self) -> Result<Self> {
        let mut product = Self(Vec::new());
        product.0.try_resize(self.0.len() + other.0.len(), 0)?;
        for (offset, &factor) in self.0.iter().enumerate() {
            let mut carry = 0;
            for (sum, limb) in product.0[offset..].iter_mut().zip(&other.0) {
                (*sum, carry) = multiply(*limb, factor, [*sum, carry]);
            }
            product.0[offset + other.0.len()] = carry;
        }
        product.trim();
        Ok(product)
    }

    /// The limbs of `self * 2^bits`, with zeros on top up to `len`.
    fn shifted(&self, bits: usize, len: usize) -> Result<Vec<u64>> {
        let mut limbs = Vec::new();
        limbs.try_resize(len, 0)?;
        let mut carry = 0;
        for (place, limb) in limbs.iter_mut().skip(bits / 64).zip(self.0.iter().chain(&[0])) {
            (*place, carry) = multiply(*limb, 1 << (bits % 64), [carry, 0]);
        }
        Ok(limbs)
    }

    /// `self * 2^twos / divisor`, which must be below 2^128. The divisor is not zero.
    pub fn divide(&self, twos: i64, divisor: &Self) -> Result<Floor> {
        // Long division guesses well when the divisor fills its top limb.
        let len = ((divisor.bits() + (-twos).max(0)) as usize).div_ceil(64);
        let shift = 64 * len as i64 - divisor.bits();
        let divisor = divisor.shifted(shift as usize, len)?;
        let mut rest = self.shifted((shift + twos) as usize, len + 2)?;
        let high = divide_step(&mut rest[1..], &divisor);
        let low = divide_step(&mut rest[..=len], &divisor);
        let value = u128::from(high) << 64 | u128::from(low);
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

/// The low and the high limb of a product and two addends, which always fit.
fn multiply(left: u64, right: u64, [one, other]: [u64; 2]) -> (u64, u64) {
    let whole = u128::from(left) * u128::from(right) + u128::from(one) + u128::from(other);
    (whole as u64, (whole >> 64) as u64)
}

/// Leaves the remainder in `rest`, which has one limb more than `divisor`, and gives the quotient,
/// which must fit a limb.
fn divide_step(rest: &mut [u64], divisor: &[u64]) -> u64 {
    let len = divisor.len();
    let top = u128::from(rest[len]) << 64 | u128::from(rest[len - 1]);
    // Never too great, and at most a few too small.
    let mut step = (top / (u128::from(divisor[len - 1]) + 1)) as u64;
    let mut quotient = 0;
    loop {
        let mut carry = 0;
        for (place, limb) in rest.iter_mut().zip(divisor) {
            let (low, high) = multiply(*limb, step, [carry, 0]);
            let borrow;
            (*place, borrow) = place.overflowing_sub(low);
            carry = high + u64::from(borrow);
        }
        rest[len] -= carry;
        quotient += step;
        if rest[len] == 0 && rest[..len].iter().rev().lt(divisor.iter().rev()) {
            return quotient;
        }
        step = 1;
    }
}
