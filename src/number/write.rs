//! The text of any number, in any radix.

use super::binary::{Binary, Unpacked};
use super::format::format_i64;
use super::grammar::QUIET;
use super::habit::Habit;
use super::natural::Natural;
use super::radix::{check_radix, has_digit_i, write_double};
use super::value::{Number, Real};
use crate::buffer::Buffer;
use crate::error::Result;

/// How a system spells numbers. Any reader takes each of these for the same number, but for what
/// the last two fields ask for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Style {
    pub habit: Habit,
    /// `0+2i`, and not `+2i`.
    pub shows_real_zero: bool,
    /// `1+1i`, and not `1+i`.
    pub shows_imaginary_one: bool,
    /// `5e-324|1`: a subnormal double says how many bits it has.
    pub shows_width: bool,
    /// `-nan.123`
    pub shows_payload: bool,
}

/// Writes `number` with no prefix, in the style that every system shares.
pub(crate) fn write(number: &Number, radix: u32, out: &mut Buffer) -> Result<()> {
    Style::default().write(number, radix, out)
}

impl Style {
    pub fn write(mut self, number: &Number, radix: u32, out: &mut Buffer) -> Result<()> {
        check_radix(radix)?;
        if has_digit_i(radix) {
            // `+2i` would be read as a real number, so it is written `0+2i`.
            (self.shows_real_zero, self.shows_imaginary_one) = (true, true);
        }
        let (real, imaginary) = match number {
            Number::Real(real) => return write_real(real, radix, self, out),
            Number::Complex(real, imaginary) => (real, imaginary),
        };
        if *real != Real::Small(0) || self.shows_real_zero {
            write_real(real, radix, self, out)?;
        }
        match imaginary {
            Real::Small(1) if !self.shows_imaginary_one => out.extend(b"+i"),
            Real::Small(-1) if !self.shows_imaginary_one => out.extend(b"-i"),
            _ => write_imaginary(out, |out| write_real(imaginary, radix, self, out)),
        }
    }

    pub fn write_f64(self, value: f64, out: &mut Buffer) -> Result<()> {
        let fraction = value.to_bits() & (2 * QUIET - 1);
        if value.is_nan() && self.shows_payload {
            let sign = if value.is_sign_negative() { '-' } else { '+' };
            let name = if fraction < QUIET { "snan" } else { "nan" };
            return write!(out, "{sign}{name}.{}", fraction % QUIET);
        }
        write_in_place(out, |room| self.habit.format(value, room))?;
        if value.is_subnormal() && self.shows_width {
            write!(out, "|{}", fraction.ilog2() + 1)?;
        }
        Ok(())
    }
}

/// Puts a sign before what `coefficient` writes, unless it has one, and an `i` after it.
pub(crate) fn write_imaginary(
    out: &mut Buffer,
    coefficient: impl FnOnce(&mut Buffer) -> Result<()>,
) -> Result<()> {
    let start = out.len();
    out.push(b'+')?;
    coefficient(out)?;
    if matches!(out.get(start + 1), Some(b'+' | b'-')) {
        out.copy_within(start + 1.., start);
        out.truncate(out.len() - 1);
    }
    out.push(b'i')
}

fn write_real(real: &Real, radix: u32, style: Style, out: &mut Buffer) -> Result<()> {
    let integer = |negative, magnitude: &Natural, out: &mut Buffer| {
        out.extend(if negative { b"-" } else { b"" })?;
        magnitude.write(radix, out)
    };
    match real {
        Real::Small(value) if radix == 10 => write_i64(*value, out),
        Real::Small(value) => {
            integer(*value < 0, &Natural::from_limbs(&[value.unsigned_abs()])?, out)
        }
        Real::Big { negative, magnitude } => integer(*negative, magnitude, out),
        Real::Ratio { negative, above, below } => {
            integer(*negative, above, out)?;
            out.push(b'/')?;
            integer(false, below, out)
        }
        Real::Float(value) => match Binary::DOUBLE.unpack(value.to_bits().into()) {
            (negative, Unpacked::Finite { significand, exponent }) if radix != 10 => {
                out.extend(if negative { b"-" } else { b"" })?;
                write_double(significand, exponent, radix, out)
            }
            _ => style.write_f64(*value, out),
        },
    }
}

#[inline]
pub(crate) fn write_i64(value: i64, out: &mut Buffer) -> Result<()> {
    write_in_place(out, |room| format_i64(value, room))
}

#[inline]
pub(crate) fn write_f64(value: f64, out: &mut Buffer) -> Result<()> {
    write_in_place(out, |room| Habit::Common.format(value, room))
}

#[inline(always)]
fn write_in_place(out: &mut Buffer, format: impl FnOnce(&mut [u8; 40]) -> usize) -> Result<()> {
    let len = out.room(40)?.first_chunk_mut().map_or(0, format);
    out.advance(len);
    Ok(())
}

/// Writes `digits * 10^scale` as doubles are written: with a point from 1e-5 up to below 1e16, and
/// otherwise with an exponent.
pub(crate) fn write_decimal(
    negative: bool,
    digits: u128,
    scale: i64,
    out: &mut Buffer,
) -> Result<()> {
    const ZEROS: &[u8] = b"0000000000000000";
    if negative {
        out.push(b'-')?;
    }
    if digits == 0 {
        return out.extend(b"0.0");
    }
    let mut text = itoa::Buffer::new();
    let text = text.format(digits);
    let order = scale + text.len() as i64 - 1;
    let digits = text.trim_end_matches('0').as_bytes();
    let mut exponent = itoa::Buffer::new();
    let pieces: &[&[u8]] = match order {
        -5..0 => &[b"0.", &ZEROS[..(-1 - order) as usize], digits],
        0..16 => match digits.split_at_checked(order as usize + 1) {
            Some((whole, fraction @ [_, ..])) => &[whole, b".", fraction],
            _ => &[digits, &ZEROS[..order as usize + 1 - digits.len()], b".0"],
        },
        _ if digits.len() == 1 => &[digits, b"e", exponent.format(order).as_bytes()],
        _ => &[&digits[..1], b".", &digits[1..], b"e", exponent.format(order).as_bytes()],
    };
    pieces.iter().try_for_each(|piece| out.extend(piece))
}
