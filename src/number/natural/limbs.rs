//! Arithmetic in place, on limbs that have the least significant first and may have zeros on top.

use super::zeros;
use crate::error::Result;

pub(super) fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// How many limbs at the bottom are zero. A power of ten has many, which need no work.
pub(super) fn low_zeros(limbs: &[u64]) -> usize {
    limbs.iter().take_while(|&&limb| limb == 0).count()
}

/// The 128 bits from bit `start` up.
pub(super) fn window(limbs: &[u64], start: u64) -> u128 {
    let (first, shift) = ((start / 64) as usize, start % 64);
    let limb = |index| u128::from(limbs.get(first + index).copied().unwrap_or(0));
    (limb(0) | limb(1) << 64) >> shift | limb(2) << 64 << (64 - shift)
}

/// Neither has zeros on top, or both are as long.
pub(super) fn is_less(left: &[u64], right: &[u64]) -> bool {
    left.len().cmp(&right.len()).then_with(|| left.iter().rev().cmp(right.iter().rev())).is_lt()
}

/// The low and the high limb of `left * right + addend`.
#[inline(always)]
pub(super) fn multiply_add(left: u64, right: u64, addend: u64) -> (u64, u64) {
    let whole = u128::from(left) * u128::from(right) + u128::from(addend);
    (whole as u64, (whole >> 64) as u64)
}

/// Applies `step` to each limb of `target` and of `other`, which is no longer, and gives the last carry.
#[inline(always)]
fn ripple(target: &mut [u64], other: &[u64], step: impl Fn(u64, u64) -> (u64, bool)) -> bool {
    let (low, high) = target.split_at_mut(other.len());
    let mut carry = false;
    for (place, &limb) in low.iter_mut().zip(other) {
        let (partial, first) = step(*place, limb);
        let (whole, second) = step(partial, carry.into());
        (*place, carry) = (whole, first | second);
    }
    for place in high {
        if !carry {
            break;
        }
        (*place, carry) = step(*place, 1);
    }
    carry
}

/// Says whether the sum overflowed. `addend` is no longer than `target`.
pub(super) fn add(target: &mut [u64], addend: &[u64]) -> bool {
    ripple(target, addend, u64::overflowing_add)
}

/// Says whether the difference is negative, and so has wrapped. `other` is no longer than `target`.
pub(super) fn subtract(target: &mut [u64], other: &[u64]) -> bool {
    ripple(target, other, u64::overflowing_sub)
}

/// The same for `other * factor`. `other` is shorter than `target`.
pub(super) fn subtract_multiple(target: &mut [u64], other: &[u64], factor: u64) -> bool {
    let mut carry = 0;
    for (place, &limb) in target.iter_mut().zip(other) {
        let (low, high) = multiply_add(limb, factor, carry);
        let borrow;
        (*place, borrow) = place.overflowing_sub(low);
        carry = high + u64::from(borrow);
    }
    subtract(&mut target[other.len()..], &[carry])
}

/// Divides `target`, and gives the remainder.
pub(super) fn divide_by_limb(target: &mut [u64], divisor: u64) -> u64 {
    target.iter_mut().rfold(0, |rest, place| {
        let low = *place;
        *place = ((u128::from(rest) << 64 | u128::from(low)) / u128::from(divisor)) as u64;
        low.wrapping_sub(place.wrapping_mul(divisor))
    })
}

/// `limbs * 2^bits` in `len` limbs, which must hold it.
pub(super) fn shifted(limbs: &[u64], bits: usize, len: usize) -> Result<Vec<u64>> {
    let (mut result, mut carry) = (zeros(len)?, 0);
    for (place, &limb) in result.iter_mut().skip(bits / 64).zip(limbs.iter().chain(&[0])) {
        (*place, carry) = multiply_add(limb, 1 << (bits % 64), carry);
    }
    Ok(result)
}

/// Divides by `2^bits`, which is less than a limb.
pub(super) fn shift_down(target: &mut [u64], bits: u32) {
    let mut above = 0;
    for place in target.iter_mut().rev() {
        let both = u128::from(std::mem::replace(&mut above, *place)) << 64 | u128::from(*place);
        *place = (both >> bits) as u64;
    }
}
