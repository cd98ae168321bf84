//! Tests on 32 bytes at once. The reader's and the writer's inner loops are generic over
//! [`Lanes`], and [`dispatch`] picks the best kind that the processor has.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", not(ssexp_portable)))]
mod avx2;
mod portable;

pub(crate) use portable::Portable;

/// How many bytes are tested at once.
pub(crate) const WIDTH: usize = 32;

/// The bytes in a block: one for each bit of a 64-bit mask.
pub(crate) const BLOCK: usize = 2 * WIDTH;

/// A set of ASCII bytes. A byte's low four bits pick an entry, and its high four a bit of that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ByteSet([u8; 16]);

impl ByteSet {
    pub const EMPTY: Self = Self([0; 16]);

    #[must_use]
    pub const fn with(mut self, byte: u8, is_in: bool) -> Self {
        let (entry, bit) = (byte as usize % 16, byte / 16);
        self.0[entry] = self.0[entry] & !(1 << bit) | (is_in as u8) << bit;
        self
    }

    #[inline(always)]
    fn has(&self, byte: u8) -> bool {
        u32::from(self.0[usize::from(byte % 16)]) >> (byte / 16) & 1 != 0
    }
}

/// A way to test bytes in parallel. A value of the type is proof that the processor has it.
pub(crate) trait Lanes: Copy {
    /// Bytes, or a truth for each byte in its top bit.
    type Vector: Copy;

    /// Whether the library also has better lanes, which nearly every processor can run. Code for these
    /// should then be small rather than fast.
    #[inline(always)]
    fn is_fallback(self) -> bool {
        false
    }

    fn load(self, bytes: &[u8; WIDTH]) -> Self::Vector;
    fn store(self, bytes: Self::Vector) -> [u8; WIDTH];
    fn equal(self, bytes: Self::Vector, value: u8) -> Self::Vector;
    /// Which bytes are below `bound`, which is ASCII and not zero.
    fn below(self, bytes: Self::Vector, bound: u8) -> Self::Vector;
    fn or(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn and(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    /// Which bytes are among `values`, which are ASCII, not NUL, and differ in their low four bits.
    fn among<const N: usize>(self, bytes: Self::Vector, values: [u8; N]) -> Self::Vector;
    /// A bit for each byte that is in `set`, as [`Self::bits`] has them.
    fn bits_in_set(self, bytes: Self::Vector, set: &ByteSet) -> u32;
    fn is_same(self, left: Self::Vector, right: Self::Vector) -> bool;
    /// Adds the two as eight 32-bit numbers, multiplies those in pairs, and adds the products.
    fn sum_of_products(self, left: Self::Vector, right: Self::Vector) -> u64;
    /// The value of the first `count` bytes, which are decimal digits.
    fn decimal(self, bytes: &[u8; 16], count: usize) -> u64;
    /// The top bit of each byte, the first byte's lowest.
    fn bits(self, vector: Self::Vector) -> u32;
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
    #[cfg(all(target_arch = "x86_64", not(ssexp_portable)))]
    avx2: Option<avx2::Avx2>,
}

impl Processor {
    #[inline]
    pub fn detect() -> Self {
        Self {
            #[cfg(all(target_arch = "x86_64", not(ssexp_portable)))]
            avx2: avx2::Avx2::detect(),
        }
    }

    #[inline(always)]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[cfg(all(target_arch = "x86_64", not(ssexp_portable)))]
        if let Some(lanes) = self.avx2 {
            return lanes.run(kernel);
        }
        run_portable(kernel)
    }
}

#[inline]
pub(crate) fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    Processor::detect().run(kernel)
}

#[inline(never)]
fn run_portable<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Portable)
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
mod tests {
    use super::*;

    const SET: [u8; 3] = [b' ', b'(', 0x7f];

    #[derive(Clone, Copy)]
    struct Probe {
        bytes: [u8; WIDTH],
        other: [u8; WIDTH],
        value: u8,
        bound: u8,
        set: ByteSet,
    }

    impl Kernel for Probe {
        type Output = ([u32; 6], u32, bool, u64);

        fn run(self, lanes: impl Lanes) -> Self::Output {
            let (bytes, other) = (lanes.load(&self.bytes), lanes.load(&self.other));
            let (equal, below) = (lanes.equal(bytes, self.value), lanes.below(bytes, self.bound));
            let vectors = [
                bytes,
                equal,
                below,
                lanes.or(equal, below),
                lanes.and(equal, below),
                lanes.among(bytes, SET),
            ];
            (
                vectors.map(|vector| lanes.bits(vector)),
                lanes.bits_in_set(bytes, &self.set),
                lanes.is_same(bytes, other),
                lanes.sum_of_products(bytes, other),
            )
        }
    }

    struct Decimal([u8; 16], usize);

    impl Kernel for Decimal {
        type Output = u64;

        fn run(self, lanes: impl Lanes) -> u64 {
            lanes.decimal(&self.0, self.1)
        }
    }

    #[test]
    fn every_kind_of_lanes_reads_any_count_of_digits() {
        let mut random = fastrand::Rng::with_seed(58);
        for count in (0..=16).cycle().take(5_000) {
            let bytes = std::array::from_fn(|at| {
                if at < count { random.u8(b'0'..=b'9') } else { random.u8(..) }
            });
            let expected =
                format!("0{}", str::from_utf8(&bytes[..count]).unwrap()).parse().unwrap();
            assert_eq!(run_portable(Decimal(bytes, count)), expected);
            assert_eq!(dispatch(Decimal(bytes, count)), expected);
        }
    }

    #[test]
    fn every_kind_of_lanes_agrees_with_a_byte_at_a_time() {
        let mut random = fastrand::Rng::with_seed(38);
        for _ in 0..20_000 {
            let bytes: [u8; WIDTH] = std::array::from_fn(|_| random.u8(..));
            let other = bytes.map(|byte| if random.u8(..40) == 0 { random.u8(..) } else { byte });
            let (value, bound) = (bytes[random.usize(..WIDTH)], random.u8(1..128));
            let each = |test: &dyn Fn(u8) -> bool| {
                bytes.iter().rev().fold(0, |bits, &byte| bits << 1 | u32::from(test(byte)))
            };
            let expected = [
                each(&|byte| byte >= 0x80),
                each(&|byte| byte == value),
                each(&|byte| byte < bound),
                each(&|byte| byte == value || byte < bound),
                each(&|byte| byte == value && byte < bound),
                each(&|byte| SET.contains(&byte)),
            ];
            let members = random.u128(..);
            let is_member = |byte: u8| byte < 128 && members >> byte & 1 != 0;
            let set = (0..128).fold(ByteSet::EMPTY, |set, byte| set.with(byte, is_member(byte)));
            let probe = Probe { bytes, other, value, bound, set };
            let (bits, in_set, is_same, sum) = run_portable(probe);
            assert_eq!((bits, in_set, is_same), (expected, each(&is_member), bytes == other));
            assert_eq!(dispatch(probe), (bits, in_set, is_same, sum));
        }
    }
}
