//! Each kind of lanes gives what a loop over the bytes does.

use super::*;

const SET: [u8; 3] = [b' ', b'(', 0x7f];

#[derive(Clone, Copy)]
struct Probe {
    bytes: [u8; WIDTH],
    other: [u8; WIDTH],
    mask: [u8; WIDTH],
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
            lanes.is_same(bytes, other, lanes.load(&self.mask)),
            lanes.sum_of_products(bytes, other),
        )
    }
}

#[derive(Clone)]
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
        let bytes =
            std::array::from_fn(
                |at| {
                    if at < count { random.u8(b'0'..=b'9') } else { random.u8(..) }
                },
            );
        let expected: u64 =
            format!("0{}", std::str::from_utf8(&bytes[..count]).unwrap()).parse().unwrap();
        assert_eq!(with_each_kind(Decimal(bytes, count)), [expected; 3]);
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
        // Few edges make a set of few ranges, and many one that must be looked up by the byte.
        let edges = 0..random.usize(..40);
        let members = edges.fold(0u128, |members, _| members ^ u128::MAX << random.u8(..128));
        let is_member = |byte: u8| byte < 128 && members >> byte & 1 != 0;
        let mask = bytes.map(|_| if random.bool() { 0xff } else { random.u8(..) });
        let is_same = (0..WIDTH).all(|at| (bytes[at] ^ other[at]) & mask[at] == 0);
        let probe = Probe { bytes, other, mask, value, bound, set: ByteSet::of(members) };
        let results = with_each_kind(probe);
        assert_eq!(results, [(expected, each(&is_member), is_same, results[0].3); 3]);
    }
}
