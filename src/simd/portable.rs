//! Lanes for any processor, in four machine words.

use super::{ByteSet, Lanes, WIDTH};

#[derive(Clone, Copy)]
pub(crate) struct Portable;

const ONES: u64 = u64::MAX / 0xff;
const LOW_BITS: u64 = ONES * 0x7f;

impl Portable {
    /// In each top bit, whether the low seven bits are at least `bound`. No carry leaves a byte.
    #[inline(always)]
    fn at_least(word: u64, bound: u8) -> u64 {
        (word & LOW_BITS) + ONES * u64::from(0x80 - bound)
    }
}

impl Lanes for Portable {
    type Vector = [u64; 4];

    #[inline(always)]
    fn is_fallback(self) -> bool {
        cfg!(all(target_arch = "x86_64", not(ssexp_portable)))
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; WIDTH]) -> [u64; 4] {
        bytemuck::cast::<_, [u64; 4]>(*bytes).map(u64::from_le)
    }

    #[inline(always)]
    fn store(self, bytes: [u64; 4]) -> [u8; WIDTH] {
        bytemuck::cast(bytes.map(u64::to_le))
    }

    #[inline(always)]
    fn equal(self, bytes: [u64; 4], value: u8) -> [u64; 4] {
        self.below(bytes.map(|word| word ^ (ONES * u64::from(value))), 1)
    }

    #[inline(always)]
    fn below(self, bytes: [u64; 4], bound: u8) -> [u64; 4] {
        bytes.map(|word| !(Self::at_least(word, bound) | word))
    }

    #[inline(always)]
    fn or(self, left: [u64; 4], right: [u64; 4]) -> [u64; 4] {
        std::array::from_fn(|index| left[index] | right[index])
    }

    #[inline(always)]
    fn and(self, left: [u64; 4], right: [u64; 4]) -> [u64; 4] {
        std::array::from_fn(|index| left[index] & right[index])
    }

    #[inline(always)]
    fn among<const N: usize>(self, bytes: [u64; 4], values: [u8; N]) -> [u64; 4] {
        values.iter().fold([0; 4], |found, &value| self.or(found, self.equal(bytes, value)))
    }

    #[inline(always)]
    fn bits_in_set(self, bytes: [u64; 4], set: &ByteSet) -> u32 {
        self.store(bytes).iter().rev().fold(0, |bits, &byte| bits << 1 | u32::from(set.has(byte)))
    }

    #[inline(always)]
    fn is_same(self, left: [u64; 4], right: [u64; 4]) -> bool {
        left == right
    }

    #[inline(always)]
    fn sum_of_products(self, left: [u64; 4], right: [u64; 4]) -> u64 {
        left.iter().zip(right).fold(0, |sum: u64, (left, right)| {
            let half =
                |shift| u64::from(((left >> shift) as u32).wrapping_add((right >> shift) as u32));
            sum.wrapping_add(half(0u32) * half(32))
        })
    }

    #[inline(always)]
    fn decimal(self, bytes: &[u8; 16], count: usize) -> u64 {
        bytes[..count].iter().fold(0, |value, digit| value * 10 + u64::from(digit % 16))
    }

    #[inline(always)]
    fn bits(self, vector: [u64; 4]) -> u32 {
        let gather =
            |word: u64| ((word & !LOW_BITS).wrapping_mul(0x0002_0408_1020_4081) >> 56) as u8;
        u32::from_le_bytes(vector.map(gather))
    }
}
