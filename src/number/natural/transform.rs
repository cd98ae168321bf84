//! Multiplication of the longest numbers. Each is cut into small pieces, and the pieces are convolved by
//! a Fourier transform in the integers modulo a prime, which is exact.

use super::limbs::{multiply_add, window};
use super::zeros;
use crate::error::Result;

/// It has roots of unity for each power of two up to `2^57`, and is above `2^61`.
const PRIME: u64 = 29 << 57 | 1;

/// The prime times this is 1, modulo `2^64`.
const INVERSE: u64 = 2u64.wrapping_sub(PRIME);

/// Its powers are all the residues but zero.
const GENERATOR: u64 = 3;

/// The most limbs in a product. With more, even pieces of 16 bits would give sums above the prime.
pub(super) const LONGEST: usize = 1 << 27;

// These take and give residues that are below the prime. They have no branch, which would be a coin toss.

#[inline(always)]
fn minus(left: u64, right: u64) -> u64 {
    let difference = left.wrapping_sub(right);
    difference.wrapping_add((difference as i64 >> 63) as u64 & PRIME)
}

#[inline(always)]
fn plus(left: u64, right: u64) -> u64 {
    minus(left + right, PRIME)
}

/// The product over `2^64`, by Montgomery's method. So it is the true product if one factor is [`raised`].
#[inline(always)]
fn times(left: u64, right: u64) -> u64 {
    let (low, high) = multiply_add(left, right, 0);
    minus(high, multiply_add(low.wrapping_mul(INVERSE), PRIME, 0).1)
}

/// `value * 2^64`.
fn raised(value: u64) -> u64 {
    ((u128::from(value) << 64) % u128::from(PRIME)) as u64
}

/// The result is raised.
fn power(base: u64, exponent: u64) -> u64 {
    let factors = [raised(1), raised(base)];
    (0..64).rfold(factors[0], |power, bit| {
        times(times(power, power), factors[(exponent >> bit & 1) as usize])
    })
}

/// Applies `butterfly` to the items that are `distance` apart, with a root of unity of twice that order.
#[inline(always)]
fn pass(
    items: &mut [u64],
    roots: &[u64],
    distance: usize,
    butterfly: impl Fn([u64; 3]) -> [u64; 2],
) {
    for block in items.chunks_exact_mut(2 * distance) {
        let (low, high) = block.split_at_mut(distance);
        for ((low, high), &root) in low.iter_mut().zip(high).zip(&roots[distance..]) {
            [*low, *high] = butterfly([*low, *high, root]);
        }
    }
}

/// Overwrites `out`, which is as long as the two factors together. Neither is empty.
pub(super) fn multiply(out: &mut [u64], left: &[u64], right: &[u64]) -> Result<()> {
    // A piece is as wide as keeps a sum of products of pieces below the prime.
    let pieces = |limbs: usize, width: u64| (64 * limbs as u64).div_ceil(width);
    let fits = |&width: &u64| pieces(left.len().min(right.len()), width) <= 1 << (61 - 2 * width);
    let width = (16..=28).rfind(fits).unwrap_or(16);
    let len = (pieces(out.len(), width) as usize + 1).next_power_of_two();

    // From each power of two `n` on, these are the first `n` powers of a root of order `2 * n`, raised.
    let mut roots = zeros(len)?;
    let (root, mut next) = (power(GENERATOR, (PRIME - 1) / len as u64), raised(1));
    for place in &mut roots[len / 2..] {
        (*place, next) = (next, times(next, root));
    }
    for index in (1..len / 2).rev() {
        roots[index] = roots[2 * index];
    }

    // The transform leaves its items in the order of their reversed bits, and the second one undoes that.
    let distances = || (0..len.ilog2()).map(|level| 1 << level);
    let transformed = |limbs: &[u64]| {
        let mut items = zeros(len)?;
        for (index, item) in (0..pieces(limbs.len(), width)).zip(&mut items) {
            *item = window(limbs, index * width) as u64 & ((1 << width) - 1);
        }
        for distance in distances().rev() {
            pass(&mut items, &roots, distance, |[low, high, root]| {
                [plus(low, high), times(minus(low, high), root)]
            });
        }
        Result::<_>::Ok(items)
    };
    let (mut items, one_over_len) = (transformed(left)?, raised(power(len as u64, PRIME - 2)));
    for (item, other) in items.iter_mut().zip(transformed(right)?) {
        *item = times(times(*item, other), one_over_len);
    }
    for distance in distances() {
        pass(&mut items, &roots, distance, |[low, high, root]| {
            let turned = times(high, root);
            [plus(low, turned), minus(low, turned)]
        });
    }
    // With the same roots as the first, it is the inverse but for this.
    items[1..].reverse();

    let (mut items, mut sum, mut shift) = (items.iter(), 0u128, 0);
    for limb in out {
        while shift < 64 {
            sum += u128::from(items.next().copied().unwrap_or(0)) << shift;
            shift += width;
        }
        (*limb, sum, shift) = (sum as u64, sum >> 64, shift - 64);
    }
    Ok(())
}
