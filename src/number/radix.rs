//! Radixes other than ten: which there are, and how a double is written in one.
//!
//! A double has a point and no exponent there, since the exponent's letter may be a digit.

use super::binary::Binary;
use super::natural::Natural;
use crate::buffer::Buffer;
use crate::error::{Result, error};

pub(super) const DIGITS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";

pub(crate) fn check_radix(radix: u32) -> Result<()> {
    match radix {
        2..=36 => Ok(()),
        _ => Err(error!(Argument, "the radix is {radix}, but must be from 2 to 36")),
    }
}

/// Whether `i` is a digit, so that `+i` and `+2i` are real numbers. That is so from radix 19 up.
pub(super) fn has_digit_i(radix: u32) -> bool {
    'i'.is_digit(radix)
}

/// Writes the double `significand * 2^exponent`, which is not negative.
///
/// In a radix that is a power of two the digits are exact. In any other they may never end, so they are
/// the fewest that read back as the same double.
pub(super) fn write_double(
    significand: u128,
    exponent: i64,
    radix: u32,
    out: &mut Buffer,
) -> Result<()> {
    if significand == 0 {
        return out.extend(b"0.0");
    }
    let value = Double { significand, exponent, radix };
    let mut places = value.enough_places()?;
    while !radix.is_power_of_two() && value.reads_back(places - 1)? {
        places -= 1;
    }
    let mut digits = Buffer::default();
    value.rounded(places)?.write(radix, &mut digits)?;
    write_with_point(&digits, places, out)
}

struct Double {
    significand: u128,
    exponent: i64,
    radix: u32,
}

impl Double {
    /// A count of places after the point whose last is worth less than half of the double's last bit.
    /// It is negative if the last place that matters lies before the point.
    fn enough_places(&self) -> Result<i64> {
        // 64 places are worth at least so many bits, and less than one more.
        let least = Natural::power(self.radix, 64)?.bits() - 1;
        let bits = 2 - self.exponent;
        let is_exact = self.radix.is_power_of_two();
        Ok((64 * bits).div_euclid(if bits < 0 && !is_exact { least + 1 } else { least }) + 1)
    }

    /// The whole number nearest to the double times `radix^places`.
    fn rounded(&self, places: i64) -> Result<Natural> {
        let parts = [Natural::from_u128(self.significand)?, Natural::from_u128(1)?];
        let [mut above, mut below] = scale(scale(parts, 2, self.exponent)?, self.radix, places)?;
        // Adding a half, as (2 * above + below) / (2 * below), makes the division round.
        above.multiply_add(2, 0)?;
        above = above.plus(&below)?;
        below.multiply_add(2, 0)?;
        above.over(&below)
    }

    /// Whether the double is read from its digits up to so many `places`.
    fn reads_back(&self, places: i64) -> Result<bool> {
        let digits = self.rounded(places)?;
        if digits.is_zero() {
            return Ok(false);
        }
        let parts = scale([digits, Natural::from_u128(1)?], self.radix, -places)?;
        let bits = Binary::DOUBLE.round_exact(self.significand, self.exponent);
        Ok(Binary::DOUBLE.round_quotient(parts)? == bits)
    }
}

/// A numerator and a denominator, times `base^exponent`.
pub(super) fn scale(
    [above, below]: [Natural; 2],
    base: u32,
    exponent: i64,
) -> Result<[Natural; 2]> {
    Ok(match exponent {
        0.. => [above.times_power(base, exponent.unsigned_abs())?, below],
        _ => [above, below.times_power(base, exponent.unsigned_abs())?],
    })
}

/// Writes `digits` with a point so many `places` from their end, and at least one digit on each side of it.
fn write_with_point(digits: &[u8], places: i64, out: &mut Buffer) -> Result<()> {
    let zeros = |count: i64, out: &mut Buffer| (0..count).try_for_each(|_| out.push(b'0'));
    let len = digits.len() as i64;
    let (whole, fraction) = digits.split_at((len - places).clamp(0, len) as usize);
    // After a sign, digits that spell one of these words would be taken for an infinity or a NaN.
    if matches!(whole, b"" | b"inf" | b"nan" | b"snan") {
        out.push(b'0')?;
    }
    out.extend(whole)?;
    zeros(-places, out)?;
    out.push(b'.')?;
    match fraction.iter().rposition(|&digit| digit != b'0') {
        Some(last) => zeros(places - len, out).and_then(|()| out.extend(&fraction[..=last])),
        None => out.push(b'0'),
    }
}
