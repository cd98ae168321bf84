//! The writer's short cut for fixnums and doubles in radix 10.

/// Writes `value` at the start of `out`, which holds at least 24 bytes, and gives its length. The
/// rest of `out` is scratch.
#[inline(always)]
pub(crate) fn format_i64<const ROOM: usize>(value: i64, out: &mut [u8; ROOM]) -> usize {
    const EIGHT: u64 = 100_000_000;
    let (magnitude, sign) = (value.unsigned_abs(), usize::from(value < 0));
    out[0] = b'-';
    if magnitude < EIGHT {
        return sign + put_digits(magnitude, &mut out[sign..]);
    }
    if magnitude >= EIGHT * EIGHT {
        return format_long(value, out);
    }
    let len = sign + put_digits(magnitude / EIGHT, &mut out[sign..]);
    out[len..][..8].copy_from_slice(&(split_into_digits(magnitude % EIGHT) | ZEROS).to_le_bytes());
    len + 8
}

const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The value of each of the eight digits of `number`, the most significant in the lowest byte. Each
/// step splits every group at once, by a multiplication that stands for a division.
#[inline(always)]
fn split_into_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | (number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (twos - tens * 10) << 8
}

/// Writes a number of up to eight digits, with no branch on how many.
#[inline(always)]
fn put_digits(number: u64, out: &mut [u8]) -> usize {
    let digits = split_into_digits(number);
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    out[..8].copy_from_slice(&((digits | ZEROS) >> (8 * zeros)).to_le_bytes());
    8 - zeros
}

#[cold]
fn format_long(value: i64, out: &mut [u8]) -> usize {
    put(itoa::Buffer::new().format(value), out)
}

/// Writes the shortest text that reads back as `value`, and gives its length. The rest of `out` is
/// scratch.
#[inline(always)]
pub(super) fn format_f64(value: f64, out: &mut [u8; 40]) -> usize {
    if let Some(millionths) = millionths(value.abs()) {
        out[0] = b'-';
        let sign = usize::from(value < 0.0);
        sign + put_millionths(millionths, out[sign..].first_chunk_mut().expect("there is room"))
    } else if value.abs() < 1e16 {
        put(zmij::Buffer::new().format_finite(value), out)
    } else {
        format_large(value, out)
    }
}

/// The count of millionths that reads back as `magnitude`, if there is one and it needs no exponent. Most
/// doubles that people type are so. No two decimals of fifteen digits read as the same double, so this
/// one is the shortest.
#[inline(always)]
fn millionths(magnitude: f64) -> Option<i64> {
    if !(1e-5..1e9).contains(&magnitude) {
        return None;
    }
    // Adding this rounds to a whole number, and leaves that in the low bits.
    const WHOLE: f64 = (1u64 << 52) as f64;
    let sum = magnitude * 1e6 + WHOLE;
    // Both operands are exact, so the division rounds as reading does.
    ((sum - WHOLE) / 1e6 == magnitude).then_some((sum.to_bits() - WHOLE.to_bits()) as i64)
}

#[inline(always)]
fn put_millionths(count: i64, out: &mut [u8; 32]) -> usize {
    let point = format_i64(count / 1_000_000, out);
    let places = split_into_digits((count % 1_000_000) as u64 * 100);
    out[point] = b'.';
    out[point + 1..][..8].copy_from_slice(&(places | ZEROS).to_le_bytes());
    point + 9 - (places | 1).leading_zeros() as usize / 8
}

/// The doubles that `zmij` spells in another way than Scheme.
#[inline(never)]
fn format_large(value: f64, out: &mut [u8; 40]) -> usize {
    if value.is_nan() {
        return put("+nan.0", out);
    }
    if value.is_infinite() {
        return put(if value < 0.0 { "-inf.0" } else { "+inf.0" }, out);
    }
    let len = put(zmij::Buffer::new().format_finite(value), out);
    // The exponent has a plus, and then two digits or three.
    let plus = if out[len - 3] == b'+' { len - 3 } else { len - 4 };
    out.copy_within(plus + 1..plus + 4, plus);
    len - 1
}

#[inline(always)]
fn put(text: &str, out: &mut [u8]) -> usize {
    let (text, out) = (text.as_bytes(), &mut out[..text.len()]);
    // Most doubles that come here have sixteen digits or more, and two blocks cover those without a call.
    if let (Some(first), Some(last), ..=32) =
        (text.first_chunk::<16>(), text.last_chunk::<16>(), text.len())
    {
        out[..16].copy_from_slice(first);
        out[text.len() - 16..].copy_from_slice(last);
    } else {
        out.copy_from_slice(text);
    }
    text.len()
}
