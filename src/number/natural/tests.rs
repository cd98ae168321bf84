//! Against `dashu_int`, at sizes on both sides of each split, and on limbs that make carries and bad guesses.

use dashu_int::UBig;
use dashu_int::ops::{DivRem, Gcd};
use fastrand::Rng;

use super::Natural;
use crate::buffer::Buffer;

fn oracle(value: &Natural) -> UBig {
    assert_ne!(value.limbs().last(), Some(&0));
    UBig::from_le_bytes(&Vec::from_iter(value.limbs().iter().flat_map(|limb| limb.to_le_bytes())))
}

fn copy(value: &Natural) -> Natural {
    Natural::from_limbs(value.limbs()).unwrap()
}

/// It is not zero.
fn awkward(rng: &mut Rng, most: usize) -> Natural {
    let kinds = [0, u64::MAX, rng.u64(..), 1, 1 << 63, u64::MAX - 1];
    let (len, mut limbs) = (rng.usize(1..=most), Vec::new());
    while limbs.len() < len {
        let (run, kind) = (rng.usize(1..=1 + len / 2), rng.usize(..9));
        limbs.extend((0..run).map(|_| kinds.get(kind).copied().unwrap_or_else(|| rng.u64(..))));
    }
    limbs[len - 1] = limbs[len - 1].max(1);
    Natural::from_limbs(&limbs[..len]).unwrap()
}

fn for_pairs(seed: u64, mut check: impl FnMut(&mut Rng, Natural, Natural)) {
    let mut rng = Rng::with_seed(seed);
    for (most, rounds) in [(2, 2000), (6, 5000), (130, 500), (700, 40)] {
        for _ in 0..rounds {
            let (one, other) = (awkward(&mut rng, most), awkward(&mut rng, most));
            check(&mut rng, one, other);
        }
    }
}

#[test]
fn sums_and_products() {
    for_pairs(1, |_, one, other| {
        assert_eq!(oracle(&one.times(&other).unwrap()), oracle(&one) * oracle(&other));
        assert_eq!(oracle(&copy(&one).plus(&other).unwrap()), oracle(&one) + oracle(&other));
        assert!(one.times(&Natural::default()).unwrap().is_zero());
    });
}

#[test]
fn transformed_products() {
    let mut rng = Rng::with_seed(6);
    for most in [1, 3, 9, 40, 200, 4000].repeat(8) {
        // All ones give the greatest sums.
        let ones = Natural::from_limbs(&vec![u64::MAX; rng.usize(1..=most)]).unwrap();
        for (one, other) in [(&awkward(&mut rng, most), &awkward(&mut rng, most)), (&ones, &ones)] {
            let mut out = vec![1; one.0.len() + other.0.len()];
            super::transform::multiply(&mut out, &one.0, &other.0).unwrap();
            assert_eq!(oracle(&Natural::trimmed(out)), oracle(one) * oracle(other));
        }
    }
}

#[test]
fn quotients_and_remainders() {
    for_pairs(2, |rng, one, divisor| {
        // A multiple, or one less than that, gives the quotient and the remainder awkward limbs too.
        let mut dividend = if rng.bool() { one } else { one.times(&divisor).unwrap() };
        if rng.bool() {
            super::limbs::subtract(&mut dividend.0, &[1]);
            dividend = Natural::trimmed(dividend.0);
        }
        let wanted = oracle(&dividend).div_rem(oracle(&divisor));
        assert_eq!(oracle(&copy(&dividend).over(&divisor).unwrap()), wanted.0);
        let quotient = dividend.divide_out(&divisor).unwrap();
        assert_eq!((oracle(&quotient), oracle(&dividend)), wanted);
    });
}

#[test]
fn short_quotients() {
    for_pairs(3, |rng, above, below| {
        let twos = rng.i64(60..=127) - (above.bits() - below.bits());
        let floor = above.divide(twos, &below).unwrap();
        let (quotient, rest) = (oracle(&above) << twos.max(0) as usize)
            .div_rem(oracle(&below) << (-twos).max(0) as usize);
        assert_eq!((UBig::from(floor.value), floor.inexact), (quotient, !rest.is_zero()));
    });
}

#[test]
fn common_factors() {
    for_pairs(4, |rng, one, other| {
        let factor = awkward(rng, one.limbs().len());
        let [one, other] = [one, other]
            .map(|each| if rng.u8(..4) > 0 { each.times(&factor).unwrap() } else { each });
        assert_eq!(oracle(&one.common_factor(&other).unwrap()), oracle(&one).gcd(oracle(&other)));
        assert_eq!(Natural::default().common_factor(&one).unwrap(), one);
    });
}

#[test]
fn digits_both_ways() {
    for_pairs(5, |rng, value, _| {
        let radix = if rng.bool() { 10 } else { rng.u32(2..=36) };
        let (wanted, mut out) =
            (oracle(&value).in_radix(radix as u8).to_string(), Buffer::default());
        value.write(radix, &mut out).unwrap();
        assert_eq!(std::str::from_utf8(&out), Ok(&*wanted));
        let padded = "0".repeat(rng.usize(..30)) + &wanted.to_uppercase();
        assert_eq!(Natural::from_digits(padded.as_bytes(), radix).unwrap(), value);
    });
}

#[test]
fn powers_and_counts_of_digits() {
    for exponent in (1..70).chain([499, 500, 501, 1000, 1001, 100_000]) {
        let power = Natural::from_u128(1).unwrap().times_power(10, exponent).unwrap();
        assert_eq!(oracle(&power), UBig::from(10u8).pow(exponent as usize));
        let nines = Natural::from_digits(&vec![b'9'; exponent as usize], 10).unwrap();
        let is_long = |value: &Natural| Natural::has_more_digits(value.limbs(), exponent).unwrap();
        assert!(is_long(&power) && !is_long(&nines), "{exponent}");
    }
    assert!(Natural::power(10, u64::MAX).is_err());
}
