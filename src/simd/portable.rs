//! Lanes for any processor, in four machine words.

use super::{ByteSet, Lanes, WIDTH, both};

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
        both(left, right, |a, b| a | b)
    }

    #[inline(always)]
    fn and(self, left: [u64; 4], right: [u64; 4]) -> [u64; 4] {
        both(left, right, |a, b| a & b)
    }

    #[inline(always)]
    fn bits_in_set(self, bytes: [u64; 4], set: &ByteSet) -> u32 {
        let Some([starts, lengths]) = set.ranges else { return set.look_up(self.store(bytes)) };
        let mut found = [0; 4];
        for (start, len) in starts.into_iter().zip(lengths) {
            let is_in = |word| Self::at_least(word, start) ^ Self::at_least(word, start + len);
            found = self.or(found, bytes.map(is_in));
        }
        self.bits(found) & !self.bits(bytes)
    }

    #[inline(always)]
    fn is_same(self, left: [u64; 4], right: [u64; 4], mask: [u64; 4]) -> bool {
        (0..4).fold(0, |bits, index| bits | (left[index] ^ right[index]) & mask[index]) == 0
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
    fn bits(self, vector: [u64; 4]) -> u32 {
        let gather =
            |word: u64| ((word & !LOW_BITS).wrapping_mul(0x0002_0408_1020_4081) >> 56) as u8;
        u32::from_le_bytes(vector.map(gather))
    }
}

/// The number that eight digits make. Each byte holds the value of a digit, and the lowest is the most significant.
#[inline(always)]
pub(crate) fn eight_digits(values: u64) -> u64 {
    let pairs = (values.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}
