//! Lanes in the registers of AVX2.

use std::arch::x86_64::*;

use super::{ByteSet, Lanes, WIDTH};

#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    #[inline]
    pub fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        found.then_some(Self(()))
    }
}

impl Lanes for Avx2 {
    type Vector = __m256i;

    #[inline(always)]
    fn apart<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        #[inline(never)]
        unsafe fn call<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: only `detect` makes an `Avx2`, and it found these features.
        unsafe { call(work) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; WIDTH]) -> __m256i {
        bytemuck::cast(*bytes)
    }

    #[inline(always)]
    fn store(self, bytes: __m256i) -> [u8; WIDTH] {
        bytemuck::cast(bytes)
    }

    #[inline(always)]
    fn equal(self, bytes: __m256i, value: u8) -> __m256i {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(value as i8)) }
    }

    #[inline(always)]
    fn below(self, bytes: __m256i, bound: u8) -> __m256i {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe {
            _mm256_cmpeq_epi8(_mm256_min_epu8(bytes, _mm256_set1_epi8(bound as i8 - 1)), bytes)
        }
    }

    #[inline(always)]
    fn or(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_or_si256(left, right) }
    }

    #[inline(always)]
    fn and(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_and_si256(left, right) }
    }

    #[inline(always)]
    fn among<const N: usize>(self, bytes: __m256i, values: [u8; N]) -> __m256i {
        // A byte is among the values if it is what its low four bits look up.
        let mut table = [0xff; WIDTH];
        for value in values {
            table[usize::from(value % 16)] = value;
            table[usize::from(value % 16) + 16] = value;
        }
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_cmpeq_epi8(_mm256_shuffle_epi8(self.load(&table), bytes), bytes) }
    }

    #[inline(always)]
    fn bits_in_set(self, bytes: __m256i, set: &ByteSet) -> u32 {
        // A byte beyond ASCII looks up zero for its entry, and any bit that is not zero will do.
        const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 1, 1, 1, 1, 1, 1, 1];
        // SAFETY: `self` proves that the processor has AVX2.
        self.bits(unsafe {
            let entries = _mm256_broadcastsi128_si256(bytemuck::cast(set.table));
            let high = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(15));
            let bit = _mm256_shuffle_epi8(bytemuck::cast([BITS; 2]), high);
            _mm256_cmpeq_epi8(_mm256_and_si256(_mm256_shuffle_epi8(entries, bytes), bit), bit)
        })
    }

    #[inline(always)]
    fn is_same(self, left: __m256i, right: __m256i, mask: __m256i) -> bool {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_testz_si256(_mm256_xor_si256(left, right), mask) != 0 }
    }

    #[inline(always)]
    fn sum_of_products(self, left: __m256i, right: __m256i) -> u64 {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe {
            let sums = _mm256_add_epi32(left, right);
            let four = _mm256_mul_epu32(sums, _mm256_srli_epi64(sums, 32));
            let two =
                _mm_add_epi64(_mm256_castsi256_si128(four), _mm256_extracti128_si256(four, 1));
            _mm_cvtsi128_si64(_mm_add_epi64(two, _mm_unpackhi_epi64(two, two))) as u64
        }
    }

    #[inline(always)]
    fn decimal(self, bytes: &[u8; 16], count: usize) -> u64 {
        // Sixteen of these move the digits to the end, and put zeros before them.
        static PLACES: [[u8; 16]; 2] =
            [[0x80; 16], [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]];
        let places = bytemuck::pod_read_unaligned(&PLACES.as_flattened()[count..count + 16]);
        // SAFETY: `self` proves that the processor has AVX2.
        let halves = unsafe {
            let digits = _mm_and_si128(bytemuck::cast(*bytes), _mm_set1_epi8(0x0f));
            let twos =
                _mm_maddubs_epi16(_mm_shuffle_epi8(digits, places), _mm_set1_epi16(1 << 8 | 10));
            let fours = _mm_madd_epi16(twos, _mm_set1_epi32(1 << 16 | 100));
            let eights =
                _mm_madd_epi16(_mm_packus_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10_000));
            _mm_cvtsi128_si64(eights) as u64
        };
        u64::from(halves as u32) * 100_000_000 + (halves >> 32)
    }

    #[inline(always)]
    fn bits(self, vector: __m256i) -> u32 {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe { _mm256_movemask_epi8(vector) as u32 }
    }
}
