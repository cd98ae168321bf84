//! To and from digits. A long run of them is halved again and again, at a power of the radix.

use super::limbs::{divide_by_limb, is_less, trimmed};
use super::{Natural, zeros};
use crate::buffer::Buffer;
use crate::error::{Error, Result};
use crate::fallible::TryGrow;
use crate::number::grammar::digit_value;
use crate::number::radix::DIGITS;

/// A run of so many digits is not halved.
const SHORT: usize = 500;

/// Where to halve: a count of low digits, and the radix to that power.
type Cut = (usize, Natural);

/// The cuts for `len` digits. Each is at twice the digits of the one before.
fn cuts(len: usize, radix: u32) -> Result<Vec<Cut>> {
    let mut cuts: Vec<Cut> = Vec::new();
    let count = len.div_ceil(SHORT).next_power_of_two().ilog2();
    for level in 0..count {
        let digits = len.div_ceil(1 << count) << level;
        let power = match cuts.last() {
            Some((_, power)) => power.times(power)?,
            None => Natural::power(radix, digits as u64)?,
        };
        cuts.try_push((digits, power))?;
    }
    Ok(cuts)
}

/// How many digits always fit a limb.
fn digits_in_limb(radix: u32) -> usize {
    if radix == 10 { 19 } else { (63 / radix.next_power_of_two().ilog2()) as usize }
}

#[inline(always)]
fn spell_limb(mut limb: u64, base: u64, room: &mut [u8]) {
    for digit in room.iter_mut().rev() {
        (*digit, limb) = (DIGITS[(limb % base) as usize], limb / base);
    }
}

impl Natural {
    /// `digits` are ASCII digits of `radix`. None at all make zero.
    pub fn from_digits(digits: &[u8], radix: u32) -> Result<Self> {
        if digits.len() <= SHORT {
            return Self::join(digits, radix, &[]);
        } else if !radix.is_power_of_two() {
            return Self::join(digits, radix, &cuts(digits.len(), radix)?);
        }
        let width = u64::from(radix.ilog2());
        let mut limbs = zeros((digits.len() as u64 * width / 64) as usize + 2)?;
        for (place, &digit) in (0..).zip(digits.iter().rev()) {
            let (index, shift) = ((place * width / 64) as usize, place * width % 64);
            let bits = u128::from(digit_value(digit)) << shift;
            limbs[index] |= bits as u64;
            limbs[index + 1] |= (bits >> 64) as u64;
        }
        Ok(Self::trimmed(limbs))
    }

    fn join(digits: &[u8], radix: u32, cuts: &[Cut]) -> Result<Self> {
        if let Some(((count, power), cuts)) = cuts.split_last() {
            let (high, low) = digits.split_at(digits.len().saturating_sub(*count));
            return Self::join(high, radix, cuts)?
                .times(power)?
                .plus(&Self::join(low, radix, cuts)?);
        }
        let (mut value, base) = (Self::default(), u64::from(radix));
        for group in digits.chunks(digits_in_limb(radix)) {
            let limb = group.iter().fold(0, |limb, &digit| limb * base + digit_value(digit));
            value.multiply_add(base.pow(group.len() as u32), limb)?;
        }
        Ok(value)
    }

    pub fn write(&self, radix: u32, out: &mut Buffer) -> Result<()> {
        let (bits, width) = (self.bits() as u64, u64::from(radix.ilog2()));
        // A bit is worth a little less than 1234 / 4096 decimal digits.
        let most = 1 + if radix == 10 { bits * 1234 / 4096 } else { bits / width };
        let most = usize::try_from(most).map_err(|_| Error::no_memory())?;
        let room = &mut out.room(most)?[..most];
        if !radix.is_power_of_two() {
            Self::from_limbs(&self.0)?.spell(room, radix, &cuts(most, radix)?)?;
        } else {
            for (place, digit) in (0..).zip(room.iter_mut().rev()) {
                *digit = DIGITS[self.bits_from(place * width) as usize & (radix as usize - 1)];
            }
        }
        let extra = room[..most - 1].iter().take_while(|&&digit| digit == b'0').count();
        room.copy_within(extra.., 0);
        out.advance(most - extra);
        Ok(())
    }

    /// Fills `room` with digits, and zeros before them.
    fn spell(mut self, room: &mut [u8], radix: u32, cuts: &[Cut]) -> Result<()> {
        if let Some(((count, power), cuts)) = cuts.split_last() {
            let (high, low) = room.split_at_mut(room.len().saturating_sub(*count));
            self.divide_out(power)?.spell(high, radix, cuts)?;
            return self.spell(low, radix, cuts);
        }
        let (count, base) = (digits_in_limb(radix), u64::from(radix));
        for group in room.rchunks_mut(count) {
            let len = trimmed(&self.0).len();
            let limb = divide_by_limb(&mut self.0[..len], base.pow(count as u32));
            // Division by a constant is much quicker, so the usual radix has a copy of its own.
            if base == 10 { spell_limb(limb, 10, group) } else { spell_limb(limb, base, group) }
        }
        Ok(())
    }

    /// Whether the number with these limbs takes more than `most` decimal digits.
    pub fn has_more_digits(limbs: &[u64], most: u64) -> Result<bool> {
        // A digit is worth between this many bits and one more, in a billion.
        const BITS: u128 = 3_321_928_094;
        let Some(top) = limbs.last() else { return Ok(false) };
        let bits = 64 * limbs.len() as u128 - u128::from(top.leading_zeros());
        let [low, high] = [BITS, BITS + 1].map(|each| u128::from(most) * each / 1_000_000_000);
        if bits <= low || bits > high + 1 {
            return Ok(bits > low);
        }
        Ok(!is_less(limbs, &Self::power(10, most)?.0))
    }
}
