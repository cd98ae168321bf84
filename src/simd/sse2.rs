//! Lanes in pairs of the registers of SSE2, which every x86-64 processor has.

use std::arch::x86_64::*;

use super::{ByteSet, Lanes, WIDTH, both};

#[derive(Clone, Copy)]
pub(crate) struct Sse2;

type Halves = [__m128i; 2];

/// A register full of each of the first eight bytes of `bytes`.
#[inline(always)]
fn spread(bytes: __m128i) -> [__m128i; 8] {
    // SAFETY: the target has SSE2.
    unsafe {
        let twos = _mm_unpacklo_epi8(bytes, bytes);
        let (low, high) = (_mm_unpacklo_epi16(twos, twos), _mm_unpackhi_epi16(twos, twos));
        [
            _mm_shuffle_epi32(low, 0x00),
            _mm_shuffle_epi32(low, 0x55),
            _mm_shuffle_epi32(low, 0xaa),
            _mm_shuffle_epi32(low, 0xff),
            _mm_shuffle_epi32(high, 0x00),
            _mm_shuffle_epi32(high, 0x55),
            _mm_shuffle_epi32(high, 0xaa),
            _mm_shuffle_epi32(high, 0xff),
        ]
    }
}

impl Lanes for Sse2 {
    type Vector = Halves;

    #[inline(always)]
    fn load(self, bytes: &[u8; WIDTH]) -> Halves {
        bytemuck::cast(*bytes)
    }

    #[inline(always)]
    fn store(self, bytes: Halves) -> [u8; WIDTH] {
        bytemuck::cast(bytes)
    }

    #[inline(always)]
    fn equal(self, bytes: Halves, value: u8) -> Halves {
        // SAFETY: the target has SSE2.
        both(bytes, self.load(&[value; WIDTH]), |a, b| unsafe { _mm_cmpeq_epi8(a, b) })
    }

    #[inline(always)]
    fn below(self, bytes: Halves, bound: u8) -> Halves {
        let most = self.load(&[bound - 1; WIDTH]);
        // SAFETY: the target has SSE2.
        both(bytes, most, |a, b| unsafe { _mm_cmpeq_epi8(_mm_min_epu8(a, b), a) })
    }

    #[inline(always)]
    fn or(self, left: Halves, right: Halves) -> Halves {
        // SAFETY: the target has SSE2.
        both(left, right, |a, b| unsafe { _mm_or_si128(a, b) })
    }

    #[inline(always)]
    fn and(self, left: Halves, right: Halves) -> Halves {
        // SAFETY: the target has SSE2.
        both(left, right, |a, b| unsafe { _mm_and_si128(a, b) })
    }

    #[inline(always)]
    fn bits_in_set(self, bytes: Halves, set: &ByteSet) -> u32 {
        let Some(ranges) = set.ranges else { return set.look_up(self.store(bytes)) };
        // SAFETY: the target has SSE2.
        self.bits(unsafe {
            // Comparisons are signed, so each range is moved to start at the least signed byte.
            let ranges = _mm_xor_si128(bytemuck::cast(ranges), _mm_set1_epi8(i8::MIN));
            let (starts, ends) = (spread(ranges), spread(_mm_unpackhi_epi64(ranges, ranges)));
            let mut found = [_mm_setzero_si128(); 2];
            for (start, end) in starts.into_iter().zip(ends) {
                found = both(found, bytes, |found, bytes| {
                    _mm_or_si128(found, _mm_cmpgt_epi8(end, _mm_sub_epi8(bytes, start)))
                });
            }
            found
        })
    }

    #[inline(always)]
    fn is_same(self, left: Halves, right: Halves, mask: Halves) -> bool {
        // SAFETY: the target has SSE2.
        unsafe {
            let [low, high] = self.and(both(left, right, |a, b| _mm_xor_si128(a, b)), mask);
            _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_or_si128(low, high), _mm_setzero_si128()))
                == 0xffff
        }
    }

    #[inline(always)]
    fn sum_of_products(self, left: Halves, right: Halves) -> u64 {
        // SAFETY: the target has SSE2.
        unsafe {
            let [low, high] = both(left, right, |a, b| {
                let sums = _mm_add_epi32(a, b);
                _mm_mul_epu32(sums, _mm_srli_epi64(sums, 32))
            });
            let two = _mm_add_epi64(low, high);
            _mm_cvtsi128_si64(_mm_add_epi64(two, _mm_unpackhi_epi64(two, two))) as u64
        }
    }

    #[inline(always)]
    fn bits(self, [low, high]: Halves) -> u32 {
        // SAFETY: the target has SSE2.
        unsafe { (_mm_movemask_epi8(low) | _mm_movemask_epi8(high) << 16) as u32 }
    }
}
