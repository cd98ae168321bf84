//! The reader's short cuts for everyday integers and decimals, which take many digits at a time.

use super::powers::{log2_of_ten_to, power_of_ten};
use crate::simd::{Lanes, eight_digits};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Plain {
    Integer(i64),
    Float(f64),
}

const TENS: [u64; 17] = {
    let mut powers = [1; 17];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};
const EACH_BYTE: u64 = u64::MAX / 0xff;

/// Takes `-?digits(.digits)?([eE][+-]?digits)?` from the start of `text`, and gives its value and
/// length. The caller checks that a delimiter follows. `None` leaves the token to
/// [`parse`](super::parse()), and says nothing of whether it is a number.
#[inline(always)]
pub(crate) fn scan_plain(text: &[u8]) -> Option<(Plain, usize)> {
    let negative = *text.first()? == b'-';
    let start = usize::from(negative);
    let (whole, point, mut next) = digits(text, start, 0);
    let mut count = point - start;
    if next != b'.' && next | 0x20 != b'e' {
        let value = if negative { (whole as i64).wrapping_neg() } else { whole as i64 };
        return (1..=18).contains(&count).then_some((Plain::Integer(value), point));
    }
    if count == 0 {
        return None;
    }
    let (mut significand, mut end, mut scale) = (whole, point, 0);
    if next == b'.' {
        (significand, end, next) = digits(text, point + 1, whole);
        let places = end - (point + 1);
        count += places;
        scale = -(places as i64);
    }
    if count > 19 && !fits_without_leading_zeros(&text[start..end], count) {
        return None;
    }
    if next | 0x20 == b'e' {
        let exponent;
        (exponent, end) = scan_exponent(text, end + 1)?;
        scale += exponent;
    }
    let bits = u64::from(negative) << 63 | nearest_double(significand, scale)?;
    Some((Plain::Float(f64::from_bits(bits)), end))
}

/// [`scan_plain`] for the usual numbers, which have no exponent and at most sixteen digits on each
/// side of the point. It finds their parts all at once, so their lengths cost no branches.
#[inline(always)]
pub(crate) fn scan_usual(lanes: impl Lanes, bytes: &[u8; 40]) -> Option<(Plain, usize)> {
    let negative = bytes[0] == b'-';
    let start = usize::from(negative);
    let digits = lanes.digits(lanes.load(bytes.first_chunk()?));
    let others = !(digits | u32::from(negative));
    let point = others.trailing_zeros() as usize;
    let count = point.wrapping_sub(start);
    if !(1..=16).contains(&count) {
        return None;
    }
    let whole = lanes.decimal(bytes[start..].first_chunk()?, count);
    if bytes[point] != b'.' {
        let value = if negative { -(whole as i64) } else { whole as i64 };
        return Some((Plain::Integer(value), point));
    }
    let end = (others & others.wrapping_sub(1)).trailing_zeros() as usize;
    let places = end.wrapping_sub(point + 1);
    if places > 16 || count + places > 19 {
        return None;
    }
    let fraction = lanes.decimal(bytes.get(point + 1..)?.first_chunk()?, places);
    let bits = nearest_double(whole * TENS[places] + fraction, -(places as i64))?;
    Some((Plain::Float(f64::from_bits(u64::from(negative) << 63 | bits)), end))
}

/// The value and the count of the digits that start `bytes`, if there are some and not eight.
#[inline(always)]
pub(crate) fn scan_digits(bytes: &[u8; 8]) -> Option<(u32, usize)> {
    let (values, others) = classify(u64::from_le_bytes(*bytes));
    let count = others.trailing_zeros() as usize / 8;
    (1..8).contains(&count).then(|| (eight_digits(values << (64 - 8 * count)) as u32, count))
}

#[cold]
fn fits_without_leading_zeros(decimal: &[u8], count: usize) -> bool {
    count - decimal.iter().filter(|&&byte| byte != b'.').take_while(|&&byte| byte == b'0').count()
        <= 19
}

#[inline]
fn scan_exponent(text: &[u8], at: usize) -> Option<(i64, usize)> {
    let sign = *text.get(at)?;
    let start = at + usize::from(sign == b'-' || sign == b'+');
    let (size, end, _) = digits(text, start, 0);
    (1..=4)
        .contains(&(end - start))
        .then(|| (if sign == b'-' { -(size as i64) } else { size as i64 }, end))
}

/// Appends the digits from `at` to `value`, which may wrap. Also gives their end, and the byte
/// there or zero.
#[inline(always)]
fn digits(text: &[u8], mut at: usize, mut value: u64) -> (u64, usize, u8) {
    loop {
        let word = load(text, at);
        let (values, others) = classify(word);
        if others != 0 {
            let count = others.trailing_zeros() as usize / 8;
            let last = eight_digits(values << 8 << (56 - 8 * count));
            value = value.wrapping_mul(TENS[count]).wrapping_add(last);
            return (value, at + count, (word >> (8 * count)) as u8);
        }
        value = value.wrapping_mul(100_000_000).wrapping_add(eight_digits(values));
        at += 8;
    }
}

/// The value of each byte as a digit, and the top bit of each that is not one. After a byte that is
/// not ASCII, a digit may be marked too.
#[inline(always)]
fn classify(word: u64) -> (u64, u64) {
    let values = word ^ (EACH_BYTE * u64::from(b'0'));
    (values, (values.wrapping_add(EACH_BYTE * (0x80 - 10)) | values) & (EACH_BYTE * 0x80))
}

/// The eight bytes from `at`, with zeros past the end of `text`.
#[inline(always)]
fn load(text: &[u8], at: usize) -> u64 {
    match text.get(at..at + 8).and_then(<[u8]>::first_chunk) {
        Some(bytes) => u64::from_le_bytes(*bytes),
        None => load_last(text, at),
    }
}

#[cold]
fn load_last(text: &[u8], at: usize) -> u64 {
    match text.last_chunk() {
        Some(bytes) => {
            u64::from_le_bytes(*bytes).checked_shr(8 * (at + 8 - text.len()) as u32).unwrap_or(0)
        }
        None => text.iter().skip(at).rfold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

/// The bits of `significand * 10^scale` by one multiplication, after Eisel and Lemire. Gives up
/// beside a halfway point, and where the result might not be a normal double.
#[inline(always)]
fn nearest_double(significand: u64, scale: i64) -> Option<u64> {
    if significand == 0 {
        return Some(0);
    }
    if !(-307..=288).contains(&scale) {
        return None;
    }
    let zeros = significand.leading_zeros();
    // The true product is at least this, and less than this plus two.
    let product = ((u128::from(significand << zeros) * (power_of_ten(scale)? >> 64)) >> 64) as u64;
    let top = product >> 63;
    let half = 0x200 << top;
    if (product & (2 * half - 1)).wrapping_sub(half - 1) < 2 {
        return None;
    }
    let rounded = ((product >> (9 + top)) + 1) >> 1;
    let exponent = log2_of_ten_to(scale) + 63 - i64::from(zeros) + top as i64;
    // The implied bit of `rounded` completes the bias of 1023.
    Some((((exponent + 1022) as u64) << 52) + rounded)
}
