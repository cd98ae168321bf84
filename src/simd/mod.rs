//! Tests on 32 bytes at once. The reader's and the writer's inner loops are generic over
//! [`Lanes`], and [`dispatch`] picks the best kind that the processor has.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", not(any(ssexp_portable, ssexp_sse2))))]
mod avx2;
mod byte_set;
#[cfg(all(target_arch = "aarch64", target_endian = "little", not(ssexp_portable)))]
mod neon;
mod portable;
#[cfg(all(target_arch = "x86_64", not(ssexp_portable)))]
mod sse2;

pub(crate) use byte_set::ByteSet;
pub(crate) use portable::{Portable, eight_digits};

// `Baseline` is the best kind of lanes that every processor of the target has.
#[cfg(all(target_arch = "aarch64", target_endian = "little", not(ssexp_portable)))]
pub(crate) use neon::Neon as Baseline;
#[cfg(any(
    ssexp_portable,
    not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))
))]
pub(crate) use portable::Portable as Baseline;
#[cfg(all(target_arch = "x86_64", not(ssexp_portable)))]
pub(crate) use sse2::Sse2 as Baseline;

/// How many bytes are tested at once.
pub(crate) const WIDTH: usize = 32;

/// The bytes in a block: one for each bit of a 64-bit mask.
pub(crate) const BLOCK: usize = 2 * WIDTH;

/// A way to test bytes in parallel. A value of the type is proof that the processor has it.
pub(crate) trait Lanes: Copy {
    /// Bytes, or a truth for each byte in its top bit.
    type Vector: Copy;

    /// Calls `work` out of line, so that it takes no registers from a loop that seldom needs it. It must
    /// be inlined, as for [`Kernel::run`].
    #[inline(never)]
    fn apart<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    /// Runs `kernel` in the one copy of it that there is for these lanes.
    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> K::Output {
        self.apart(
            #[inline(always)]
            move || kernel.run(self),
        )
    }

    fn load(self, bytes: &[u8; WIDTH]) -> Self::Vector;
    fn store(self, bytes: Self::Vector) -> [u8; WIDTH];
    fn equal(self, bytes: Self::Vector, value: u8) -> Self::Vector;
    /// Which bytes are below `bound`, which is ASCII and not zero.
    fn below(self, bytes: Self::Vector, bound: u8) -> Self::Vector;
    fn or(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn and(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    /// Which bytes are among `values`, which are ASCII, not NUL, and differ in their low four bits.
    #[inline(always)]
    fn among<const N: usize>(self, bytes: Self::Vector, values: [u8; N]) -> Self::Vector {
        let mut found = self.load(&[0; WIDTH]);
        for value in values {
            found = self.or(found, self.equal(bytes, value));
        }
        found
    }
    /// A bit for each byte that is in `set`, as [`Self::bits`] has them.
    fn bits_in_set(self, bytes: Self::Vector, set: &ByteSet) -> u32;
    /// Whether the two agree in the bits that `mask` has.
    fn is_same(self, left: Self::Vector, right: Self::Vector, mask: Self::Vector) -> bool;
    /// Adds the two as eight 32-bit numbers, multiplies those in pairs, and adds the products.
    fn sum_of_products(self, left: Self::Vector, right: Self::Vector) -> u64;
    /// The value of the first `count` bytes, which are decimal digits.
    #[inline(always)]
    fn decimal(self, bytes: &[u8; 16], count: usize) -> u64 {
        let values = u128::from_le_bytes(bytes.map(|digit| digit % 16));
        let values = values.checked_shl(8 * (16 - count as u32)).unwrap_or(0);
        eight_digits(values as u64) * 100_000_000 + eight_digits((values >> 64) as u64)
    }
    /// The top bit of each byte, the first byte's lowest.
    fn bits(self, vector: Self::Vector) -> u32;

    /// A bit for each decimal digit.
    #[inline(always)]
    fn digits(self, bytes: Self::Vector) -> u32 {
        self.bits(self.below(bytes, b'9' + 1)) ^ self.bits(self.below(bytes, b'0'))
    }

    /// The mask of the bytes in `block` that are `value`.
    #[inline(always)]
    fn find(self, block: &[u8; BLOCK], value: u8) -> u64 {
        self.in_block(
            block,
            #[inline(always)]
            |bytes| self.bits(self.equal(bytes, value)),
        )
    }

    /// What `test` gives for the halves of a block, as one mask. It must be inlined.
    #[inline(always)]
    fn in_block(self, block: &[u8; BLOCK], test: impl Fn(Self::Vector) -> u32) -> u64 {
        let halves: &[[u8; WIDTH]; 2] = bytemuck::cast_ref(block);
        u64::from(test(self.load(&halves[0]))) | u64::from(test(self.load(&halves[1]))) << WIDTH
    }
}

/// Joins two vectors register by register, for lanes whose vector takes several.
#[inline(always)]
fn both<R: Copy, const N: usize>(left: [R; N], right: [R; N], join: impl Fn(R, R) -> R) -> [R; N] {
    std::array::from_fn(|index| join(left[index], right[index]))
}

/// Work that is compiled once for each kind of [`Lanes`].
pub(crate) trait Kernel {
    type Output;

    /// Must be inlined, with all that it calls on `lanes`, to get the instructions.
    fn run(self, lanes: impl Lanes) -> Self::Output;
}

/// The best kind of [`Lanes`] that the processor has, for a caller that cannot afford to ask each time.
#[derive(Clone, Copy)]
pub(crate) struct Processor {
    #[cfg(all(target_arch = "x86_64", not(any(ssexp_portable, ssexp_sse2))))]
    avx2: Option<avx2::Avx2>,
}

impl Processor {
    #[inline]
    pub fn detect() -> Self {
        Self {
            #[cfg(all(target_arch = "x86_64", not(any(ssexp_portable, ssexp_sse2))))]
            avx2: avx2::Avx2::detect(),
        }
    }

    #[inline(always)]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[cfg(all(target_arch = "x86_64", not(any(ssexp_portable, ssexp_sse2))))]
        if let Some(lanes) = self.avx2 {
            return lanes.run(kernel);
        }
        Baseline.run(kernel)
    }
}

#[inline]
pub(crate) fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    Processor::detect().run(kernel)
}

/// What `kernel` gives with each kind of lanes that the processor has, the portable kind first.
#[cfg(test)]
pub(crate) fn with_each_kind<K: Kernel + Clone>(kernel: K) -> [K::Output; 3] {
    [kernel.clone().run(Portable), kernel.clone().run(Baseline), dispatch(kernel)]
}

/// Asks for the memory where `items[index]` is or would be, because it will soon be read.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    let _place = items.as_ptr().wrapping_add(index);
    #[cfg(all(target_arch = "x86_64", not(ssexp_portable)))]
    // SAFETY: every such processor has SSE, and a prefetch reads nothing and cannot fault.
    unsafe {
        std::arch::x86_64::_mm_prefetch(_place.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(all(target_arch = "aarch64", not(ssexp_portable)))]
    // SAFETY: a prefetch reads nothing and cannot fault.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) _place, options(nostack, readonly, preserves_flags));
    }
}

/// Tells the compiler that the path which this is on is rare, so that the others get the registers.
#[cold]
#[inline(always)]
pub(crate) fn rarely() {}

/// Loads `value` on its own, where the compiler would merge the load with its neighbours'. A wide
/// load of what narrow stores have just written stalls the processor.
#[inline(always)]
pub(crate) fn load_alone<T: Copy>(value: &T) -> T {
    // SAFETY: a reference can be read.
    unsafe { std::ptr::read_volatile(value) }
}

#[cfg(test)]
mod tests;
