//! Lanes in pairs of the registers of NEON, which every 64-bit ARM processor has.

use std::arch::aarch64::*;

use super::{ByteSet, Lanes, WIDTH, both};

#[derive(Clone, Copy)]
pub(crate) struct Neon;

type Halves = [uint8x16_t; 2];

const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

#[inline(always)]
fn register(bytes: &[u8; 16]) -> uint8x16_t {
    // SAFETY: the target has NEON, and there are sixteen bytes to read.
    unsafe { vld1q_u8(bytes.as_ptr()) }
}

impl Lanes for Neon {
    type Vector = Halves;

    #[inline(always)]
    fn load(self, bytes: &[u8; WIDTH]) -> Halves {
        let halves: &[[u8; WIDTH / 2]; 2] = bytemuck::cast_ref(bytes);
        [register(&halves[0]), register(&halves[1])]
    }

    #[inline(always)]
    fn store(self, [low, high]: Halves) -> [u8; WIDTH] {
        let mut bytes = [0; WIDTH];
        // SAFETY: the target has NEON, and there are 32 bytes to write.
        unsafe { vst1q_u8_x2(bytes.as_mut_ptr(), uint8x16x2_t(low, high)) };
        bytes
    }

    #[inline(always)]
    fn equal(self, bytes: Halves, value: u8) -> Halves {
        // SAFETY: the target has NEON.
        both(bytes, self.load(&[value; WIDTH]), |a, b| unsafe { vceqq_u8(a, b) })
    }

    #[inline(always)]
    fn below(self, bytes: Halves, bound: u8) -> Halves {
        // SAFETY: the target has NEON.
        both(bytes, self.load(&[bound; WIDTH]), |a, b| unsafe { vcltq_u8(a, b) })
    }

    #[inline(always)]
    fn or(self, left: Halves, right: Halves) -> Halves {
        // SAFETY: the target has NEON.
        both(left, right, |a, b| unsafe { vorrq_u8(a, b) })
    }

    #[inline(always)]
    fn and(self, left: Halves, right: Halves) -> Halves {
        // SAFETY: the target has NEON.
        both(left, right, |a, b| unsafe { vandq_u8(a, b) })
    }

    #[inline(always)]
    fn bits_in_set(self, bytes: Halves, set: &ByteSet) -> u32 {
        // SAFETY: the target has NEON.
        self.bits(both(bytes, [register(&set.table); 2], |bytes, table| unsafe {
            let entries = vqtbl1q_u8(table, vandq_u8(bytes, vdupq_n_u8(15)));
            // A byte beyond ASCII shifts its bit out.
            vtstq_u8(entries, vshlq_u8(vdupq_n_u8(1), vreinterpretq_s8_u8(vshrq_n_u8(bytes, 4))))
        }))
    }

    #[inline(always)]
    fn is_same(self, left: Halves, right: Halves, mask: Halves) -> bool {
        // SAFETY: the target has NEON.
        unsafe {
            let [low, high] = self.and(both(left, right, |a, b| veorq_u8(a, b)), mask);
            vmaxvq_u32(vreinterpretq_u32_u8(vorrq_u8(low, high))) == 0
        }
    }

    #[inline(always)]
    fn sum_of_products(self, left: Halves, right: Halves) -> u64 {
        // SAFETY: the target has NEON.
        unsafe {
            let sum = |a, b| vaddq_u32(vreinterpretq_u32_u8(a), vreinterpretq_u32_u8(b));
            let (low, high) = (sum(left[0], right[0]), sum(left[1], right[1]));
            let (even, odd) = (vuzp1q_u32(low, high), vuzp2q_u32(low, high));
            vaddvq_u64(vmlal_high_u32(vmull_u32(vget_low_u32(even), vget_low_u32(odd)), even, odd))
        }
    }

    #[inline(always)]
    fn bits(self, vector: Halves) -> u32 {
        // Each byte becomes its own bit or zero, and neighbours are added until eight are one.
        // SAFETY: the target has NEON.
        unsafe {
            let [low, high] = both(vector, [register(&BITS); 2], |bytes, bits| {
                vandq_u8(vcltzq_s8(vreinterpretq_s8_u8(bytes)), bits)
            });
            let twos = vpaddq_u8(low, high);
            let fours = vpaddq_u8(twos, twos);
            vgetq_lane_u32(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)), 0)
        }
    }
}
