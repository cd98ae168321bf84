//! Whole numbers of any size, with the arithmetic that reading and writing need.
//!
//! The crates for this abort or panic when memory runs out, and `dashu-int` adds 140 KB to a program.
//! Some of the functions here recurse, but only on halves of a number, so never deeply.

mod common_factor;
mod digits;
mod limbs;
mod product;
mod quotient;
mod scaling;
#[cfg(test)]
mod tests;
mod transform;

pub(super) use scaling::Floor;

use crate::error::{Error, Result};
use crate::fallible::{TryGrow, try_copy};

/// Limbs from the least significant, with no zero at the top.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Natural(Vec<u64>);

fn zeros(len: usize) -> Result<Vec<u64>> {
    let mut limbs = Vec::new();
    limbs.try_resize(len, 0).map(|()| limbs)
}

impl Natural {
    /// The least significant limb comes first.
    pub fn from_limbs(limbs: &[u64]) -> Result<Self> {
        try_copy(limbs::trimmed(limbs)).map(Self)
    }

    pub fn from_u128(value: u128) -> Result<Self> {
        Self::from_limbs(&[value as u64, (value >> 64) as u64])
    }

    fn trimmed(mut limbs: Vec<u64>) -> Self {
        limbs.truncate(limbs::trimmed(&limbs).len());
        Self(limbs)
    }

    pub fn limbs(&self) -> &[u64] {
        &self.0
    }

    pub fn to_u128(&self) -> Option<u128> {
        (self.0.len() <= 2).then(|| self.bits_from(0))
    }

    /// The 128 bits from bit `start` up.
    pub fn bits_from(&self, start: u64) -> u128 {
        limbs::window(&self.0, start)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bits(&self) -> i64 {
        self.0.last().map_or(0, |top| 64 * self.0.len() as i64 - i64::from(top.leading_zeros()))
    }

    /// `factor` is not zero.
    pub fn multiply_add(&mut self, factor: u64, addend: u64) -> Result<()> {
        let mut carry = addend;
        for limb in &mut self.0 {
            (*limb, carry) = limbs::multiply_add(*limb, factor, carry);
        }
        if carry == 0 { Ok(()) } else { self.0.try_push(carry) }
    }

    pub fn plus(mut self, other: &Self) -> Result<Self> {
        self.0.try_resize(self.0.len().max(other.0.len()), 0)?;
        if limbs::add(&mut self.0, &other.0) {
            self.0.try_push(1)?;
        }
        Ok(self)
    }

    /// `self * radix^exponent`.
    pub fn times_power(mut self, radix: u32, exponent: u64) -> Result<Self> {
        if self.is_zero() {
            return Ok(self);
        }
        match exponent.try_into().ok().and_then(|small| u64::from(radix).checked_pow(small)) {
            Some(power) => self.multiply_add(power, 0).map(|()| self),
            None => self.times(&Self::power(radix, exponent)?),
        }
    }

    /// `radix^exponent`.
    pub fn power(radix: u32, exponent: u64) -> Result<Self> {
        // Most of the memory is asked for first, so that a hopeless power fails at once.
        let least_len = (exponent / 64).saturating_mul(radix.ilog2().into());
        let mut power = Self::default();
        power.0.try_reserve(least_len.try_into().map_err(|_| Error::no_memory())?)?;
        power.0.try_push(1)?;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            let square = power.times(&power)?;
            power.0.clear();
            power.0.try_extend(&square.0)?;
            if exponent >> bit & 1 == 1 {
                power.multiply_add(radix.into(), 0)?;
            }
        }
        Ok(power)
    }
}
