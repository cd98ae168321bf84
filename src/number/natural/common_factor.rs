//! The greatest common factor, by Lehmer's method: many of Euclid's steps are worked out on the leading
//! bits, and then applied to the whole numbers at once.

use super::Natural;
use super::limbs::is_less;
use crate::error::Result;
use crate::fallible::TryGrow;

/// A sum of a multiple of the larger number and a multiple of the smaller. The two have opposite signs.
type Blend = [i64; 2];

impl Natural {
    pub fn common_factor(&self, other: &Self) -> Result<Self> {
        if let (Some(one), Some(other)) = (self.to_u128(), other.to_u128()) {
            return Self::from_u128(by_euclid(one, other));
        }
        let (mut larger, mut smaller) = (Self::from_limbs(&self.0)?, Self::from_limbs(&other.0)?);
        if is_less(&larger.0, &smaller.0) {
            std::mem::swap(&mut larger, &mut smaller);
        }
        while !smaller.is_zero() {
            let start = (larger.bits() - 127).max(0) as u64;
            let Some(blends) = sure_steps(larger.bits_from(start), smaller.bits_from(start)) else {
                larger.divide_out(&smaller)?;
                std::mem::swap(&mut larger, &mut smaller);
                continue;
            };
            smaller.0.try_resize(larger.0.len(), 0)?;
            let mut sums = [0i128; 2];
            for (one, other) in larger.0.iter_mut().zip(&mut smaller.0) {
                for (sum, [first, second]) in sums.iter_mut().zip(blends) {
                    let terms = i128::from(first) * i128::from(*one)
                        + i128::from(second) * i128::from(*other);
                    *sum = (*sum >> 64) + terms;
                }
                (*one, *other) = (sums[0] as u64, sums[1] as u64);
            }
            (larger, smaller) = (Self::trimmed(larger.0), Self::trimmed(smaller.0));
        }
        Ok(larger)
    }
}

fn by_euclid(mut one: u128, mut other: u128) -> u128 {
    while other != 0 {
        (one, other) = (other, one % other);
    }
    one
}

/// The two numbers after those steps that are the same whatever follows these leading bits, if any is.
/// The test is Jebelean's.
fn sure_steps(mut larger: u128, mut smaller: u128) -> Option<[Blend; 2]> {
    const NONE: [Blend; 2] = [[1, 0], [0, 1]];
    let mut blends = NONE;
    while let Some(Ok(quotient)) = larger.checked_div(smaller).map(i64::try_from) {
        let [before, last] = blends;
        let rest = larger - quotient as u128 * smaller;
        let step = |index: usize| before[index].checked_sub(quotient.checked_mul(last[index])?);
        let (Some(first), Some(second)) = (step(0), step(1)) else { break };
        let [size, last_size] = [second, last[1]].map(|each| u128::from(each.unsigned_abs()));
        if second == i64::MIN || rest < size || smaller - rest < size + last_size {
            break;
        }
        (larger, smaller, blends) = (smaller, rest, [last, [first, second]]);
    }
    (blends != NONE).then_some(blends)
}
