//! Division: a limb at a time for short numbers, and by halves, as Burnikel and Ziegler do it, for long
//! ones.

use super::limbs::{
    add, divide_by_limb, is_less, low_zeros, shift_down, shifted, subtract, subtract_multiple,
};
use super::product::product;
use super::{Natural, zeros};
use crate::error::Result;
use crate::fallible::TryGrow;

/// A quotient or a divisor with fewer limbs is not split.
const SHORT: usize = 32;

impl Natural {
    /// Gives the quotient, and leaves the remainder. The divisor is not zero.
    pub fn divide_out(&mut self, divisor: &Self) -> Result<Self> {
        if is_less(&self.0, &divisor.0) {
            return Ok(Self::default());
        }
        let skipped = low_zeros(&divisor.0);
        let (dividend, divisor) = (&self.0[skipped..], &divisor.0[skipped..]);
        let shift = divisor[divisor.len() - 1].leading_zeros();
        let divisor = shifted(divisor, shift as usize, divisor.len())?;
        let mut rest = shifted(dividend, shift as usize, dividend.len() + 1)?;
        let mut quotient = zeros(rest.len() - divisor.len())?;
        divide(&mut rest, &divisor, &mut quotient)?;
        shift_down(&mut rest[..divisor.len()], shift);
        self.0.truncate(skipped);
        self.0.try_extend(&rest[..divisor.len()])?;
        *self = Self::trimmed(std::mem::take(&mut self.0));
        Ok(Self::trimmed(quotient))
    }

    /// Drops the remainder. The divisor is not zero.
    pub fn over(mut self, divisor: &Self) -> Result<Self> {
        let [limb] = divisor.0[..] else { return self.divide_out(divisor) };
        divide_by_limb(&mut self.0, limb);
        Ok(Self::trimmed(self.0))
    }
}

/// Fills `quotient`, and leaves the remainder in `rest`. That is as long as the other two together, and
/// the quotient fits. The divisor's top bit is set, which makes a guess from its top at most 2 too great.
pub(super) fn divide(rest: &mut [u64], divisor: &[u64], quotient: &mut [u64]) -> Result<()> {
    let (len, wanted) = (divisor.len(), quotient.len());
    if len.min(wanted) < SHORT {
        for (index, limb) in quotient.iter_mut().enumerate().rev() {
            *limb = next_limb(&mut rest[index..=index + len], divisor);
        }
        return Ok(());
    }
    if wanted >= len {
        let (low, high) = quotient.split_at_mut(wanted / 2);
        divide(&mut rest[low.len()..], divisor, high)?;
        return divide(&mut rest[..len + low.len()], divisor, low);
    }
    // The top of the divisor gives the guess, and its bottom is then subtracted too.
    let (bottom, top) = divisor.split_at(len - wanted);
    if is_less(&rest[len..], top) {
        divide(&mut rest[bottom.len()..], top, quotient)?;
    } else {
        // The guess would not fit, so it is the most that does.
        quotient.fill(u64::MAX);
        rest[len..].fill(0);
        add(&mut rest[bottom.len()..], top);
    }
    let mut is_negative = subtract(rest, &product(quotient, bottom)?);
    while is_negative {
        subtract(quotient, &[1]);
        is_negative = !add(rest, divisor);
    }
    Ok(())
}

/// [`divide`] for a quotient of one limb.
fn next_limb(rest: &mut [u64], divisor: &[u64]) -> u64 {
    let len = divisor.len();
    let top = u128::from(rest[len]) << 64 | u128::from(rest[len - 1]);
    let mut guess = u64::try_from(top / u128::from(divisor[len - 1])).unwrap_or(u64::MAX);
    if len > 1 {
        // With one more limb of each, a wrong guess becomes very rare.
        let spare = |guess| top - u128::from(guess) * u128::from(divisor[len - 1]);
        while spare(guess) >> 64 == 0
            && u128::from(guess) * u128::from(divisor[len - 2])
                > spare(guess) << 64 | u128::from(rest[len - 2])
        {
            guess -= 1;
        }
    }
    let mut is_negative = subtract_multiple(rest, divisor, guess);
    while is_negative {
        guess -= 1;
        is_negative = !add(rest, divisor);
    }
    guess
}
