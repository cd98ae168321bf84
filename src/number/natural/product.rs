//! Multiplication: as taught in school for short numbers, by Karatsuba's method for long ones, and by
//! `transform` for the longest.

use super::limbs::{add, low_zeros, subtract, trimmed};
use super::{Natural, transform, zeros};
use crate::error::Result;

/// A factor with fewer limbs is not split.
const SHORT: usize = 48;

/// Factors that both have so many limbs are transformed.
const LONG: usize = 1500;

impl Natural {
    pub fn times(&self, other: &Self) -> Result<Self> {
        product(&self.0, &other.0).map(Self::trimmed)
    }
}

/// It has as many limbs as the two together.
pub(super) fn product(left: &[u64], right: &[u64]) -> Result<Vec<u64>> {
    let mut result = zeros(left.len() + right.len())?;
    let [left, right] = [left, right].map(|factor| &factor[low_zeros(factor)..]);
    let start = result.len() - left.len() - right.len();
    if left.len().min(right.len()) >= LONG && result.len() <= transform::LONGEST {
        return transform::multiply(&mut result[start..], left, right).map(|()| result);
    }
    // A split of `n` limbs takes `2 * n + 6` of scratch, and leaves at most `n / 2 + 2` to split. With
    // fewer than 64 splits in a row, this is enough.
    let is_split = left.len().min(right.len()) >= SHORT;
    let mut scratch = zeros(if is_split { 4 * left.len().max(right.len()) + 14 * 64 } else { 0 })?;
    multiply(&mut result[start..], left, right, &mut scratch);
    Ok(result)
}

/// Overwrites `out`, which is as long as the two factors together.
fn multiply(out: &mut [u64], left: &[u64], right: &[u64], scratch: &mut [u64]) {
    let (long, short) = if left.len() < right.len() { (right, left) } else { (left, right) };
    if short.len() < SHORT {
        return by_columns(out, long, short);
    }
    let half = long.len().div_ceil(2);
    let (long_low, long_high) = long.split_at(half);
    if short.len() <= half {
        let (low, above) = out.split_at_mut(half + short.len());
        let (high, scratch) = scratch.split_at_mut(long_high.len() + short.len());
        multiply(low, long_low, short, scratch);
        multiply(high, long_high, short, scratch);
        above.fill(0);
        add(&mut out[half..], high);
        return;
    }
    let (short_low, short_high) = short.split_at(half);
    let (low, high) = out.split_at_mut(2 * half);
    multiply(low, long_low, short_low, scratch);
    multiply(high, long_high, short_high, scratch);

    // The product of the sums of the halves has those two, and the two that are still missing.
    let (long_sum, scratch) = scratch.split_at_mut(half + 1);
    let (short_sum, scratch) = scratch.split_at_mut(half + 1);
    let (middle, scratch) = scratch.split_at_mut(2 * half + 2);
    let (long_sum, short_sum) =
        (sum(long_sum, long_low, long_high), sum(short_sum, short_low, short_high));
    multiply(middle, long_sum, short_sum, scratch);
    subtract(middle, low);
    subtract(middle, high);
    add(&mut out[half..], trimmed(middle));
}

/// `out` has one limb more than `long`.
fn sum<'a>(out: &'a mut [u64], long: &[u64], short: &[u64]) -> &'a [u64] {
    out[..long.len()].copy_from_slice(long);
    out[long.len()] = 0;
    add(out, short);
    out
}

/// Finishes each limb of the product in turn, so that the running sum stays in registers.
fn by_columns(out: &mut [u64], long: &[u64], short: &[u64]) {
    let mut sum = 0u128;
    for (column, place) in out.iter_mut().enumerate() {
        let rising = &long[(column + 1).saturating_sub(short.len())..];
        let falling = short[..short.len().min(column + 1)].iter().rev();
        let mut overflows = 0u64;
        for (&left, &right) in rising.iter().zip(falling) {
            let overflowed;
            (sum, overflowed) = sum.overflowing_add(u128::from(left) * u128::from(right));
            overflows += u64::from(overflowed);
        }
        *place = sum as u64;
        sum = sum >> 64 | u128::from(overflows) << 64;
    }
}
