//! One packed element of a numeric type: from and to text, and from and to a [`Number`].
//!
//! Each method takes a slice that starts with the element, and leaves any further bytes alone.

use std::fmt;

use super::ElementType;
use super::decimal::Value;
use super::element_type::Layout;
use super::float;
use crate::buffer::Buffer;
use crate::error::{Error, ErrorKind, Result, Shown, error};
use crate::limit::{Expansion, Limits};
use crate::number::{
    self, Binary, Grammar, Literal, Magnitude, Number, Plain, Real, SecondPart, neighbours,
    scan_plain, write_decimal, write_imaginary,
};

/// Why a number cannot be an element.
#[derive(Clone, Copy)]
enum Misfit {
    Kind,
    Range,
}

/// The bits of an element, and of the imaginary part if it has one.
type Packed = std::result::Result<[u128; 2], Misfit>;

fn in_range(bits: Option<u128>) -> Packed {
    bits.map(|bits| [bits, 0]).ok_or(Misfit::Range)
}

impl ElementType {
    /// Converts the text of a number straight to this type.
    #[inline]
    pub(crate) fn parse(
        self,
        token: &[u8],
        grammar: Grammar,
        limits: &Limits,
        expansion: &mut Expansion,
        out: &mut [u8],
    ) -> Result<()> {
        if scan_plain(token)
            .is_some_and(|(plain, len)| len == token.len() && self.encode_plain(plain, out))
        {
            return Ok(());
        }
        let packed = match Literal::scan(token, 10, grammar) {
            Some(literal) => self.pack_literal(&literal, limits, expansion)?,
            None => Err(Misfit::Kind),
        };
        self.store(packed.map_err(|misfit| self.refusal(misfit, &Shown(token)))?, out);
        Ok(())
    }

    /// Stores what [`scan_plain`] found, if that gives just what its text would. Otherwise the
    /// text must go to [`Self::parse`].
    #[inline(always)]
    pub(crate) fn encode_plain(self, plain: Plain, out: &mut [u8]) -> bool {
        match (self.layout(), plain) {
            (Layout::Real(Binary::DOUBLE), Plain::Float(value)) => {
                store(value.to_bits().into(), 64, out)
            }
            (Layout::Real(Binary::DOUBLE), Plain::Integer(value)) => {
                store((value as f64).to_bits().into(), 64, out)
            }
            (Layout::Real(Binary::SINGLE), Plain::Float(value)) if is_far_from_a_tie(value) => {
                store((value as f32).to_bits().into(), 32, out);
            }
            (Layout::Integer(integer), Plain::Integer(value))
                if integer.range().contains(&value.into()) =>
            {
                store(value as u128, integer.width, out);
            }
            _ => return false,
        }
        true
    }

    fn pack_literal(
        self,
        literal: &Literal,
        limits: &Limits,
        expansion: &mut Expansion,
    ) -> Result<Packed> {
        let first = &literal.first;
        let rounded = |part, format| literal.rounded(part, format, limits);
        Ok(match (self.layout(), &literal.second) {
            (Layout::Real(format) | Layout::Complex(format), SecondPart::None) => {
                Ok([rounded(first, format)?, 0])
            }
            (Layout::Complex(format), SecondPart::Rectangular(second)) => {
                Ok([rounded(first, format)?, rounded(second, format)?])
            }
            // A decimal is exact whatever its form, unless a prefix says otherwise.
            (Layout::Decimal(format), SecondPart::None) if literal.exact != Some(false) => {
                match first.magnitude {
                    Magnitude::Positional(number) if first.radix == 10 => {
                        in_range(format.pack_digits(first.negative, &number.significand()))
                    }
                    Magnitude::Infinity | Magnitude::Nan(_) => Err(Misfit::Kind),
                    _ => {
                        in_range(format.pack_real(&literal.exact_value(first, limits, expansion)?)?)
                    }
                }
            }
            (Layout::Decimal(_), _) if !first.is_exact_zero() => Err(Misfit::Kind),
            _ => self.pack(&literal.value(limits, expansion)?)?,
        })
    }

    /// Rounds `number` to a binary float type. The other types take only what they hold exactly:
    /// the integer types no double, and the decimal types a double such as 0.5 but not 0.1.
    pub(crate) fn encode(self, number: &Number, out: &mut [u8]) -> Result<()> {
        match self.pack(number)? {
            Ok(parts) => self.store(parts, out),
            Err(misfit) => {
                let mut text = Buffer::default();
                number::write(number, 10, &mut text)?;
                return Err(self.refusal(misfit, &Shown(&text)));
            }
        }
        Ok(())
    }

    fn pack(self, number: &Number) -> Result<Packed> {
        Ok(match (self.layout(), number) {
            (
                Layout::Integer(integer),
                Number::Real(real @ (Real::Small(_) | Real::Big { .. })),
            ) => in_range(integer.pack(real)),
            (Layout::Real(format) | Layout::Complex(format), Number::Real(real)) => {
                Ok([format.round_real(real)?, 0])
            }
            (Layout::Complex(format), Number::Complex(real, imaginary)) => {
                Ok([format.round_real(real)?, format.round_real(imaginary)?])
            }
            (Layout::Decimal(_), Number::Real(Real::Float(value))) if !value.is_finite() => {
                Err(Misfit::Kind)
            }
            (Layout::Decimal(format), Number::Real(real)) => in_range(format.pack_real(real)?),
            _ => Err(Misfit::Kind),
        })
    }

    /// A decimal is an exact number. So is a 128-bit float that no double equals.
    pub(crate) fn decode(self, element: &[u8]) -> Result<Number> {
        let [bits, imaginary] = self.load(element);
        Ok(Number::Real(match self.layout() {
            Layout::Integer(integer) => {
                let value = integer.unpack(bits);
                Real::from_i128(value)?
            }
            Layout::Real(format) => float::to_real(format, bits)?,
            Layout::Complex(format) => return float::to_complex(format, bits, imaginary),
            Layout::Decimal(format) => format.unpack(bits).to_real()?,
            Layout::Other(_) => return Err(self.not_numeric()),
        }))
    }

    /// Writes the shortest text that [`Self::parse`] takes back to the same value.
    pub(crate) fn write(self, element: &[u8], out: &mut Buffer) -> Result<()> {
        let [bits, imaginary] = self.load(element);
        match self.layout() {
            Layout::Integer(integer) => match i64::try_from(integer.unpack(bits)) {
                Ok(value) => number::write_i64(value, out),
                Err(_) => out.extend(itoa::Buffer::new().format(bits as u64).as_bytes()),
            },
            Layout::Real(format) => float::write(format, bits, out),
            Layout::Complex(format) => {
                float::write(format, bits, out)?;
                write_imaginary(out, |out| float::write(format, imaginary, out))
            }
            Layout::Decimal(format) => match format.unpack(bits) {
                Value::Finite { negative, coefficient, scale } => {
                    write_decimal(negative, coefficient, scale, out)
                }
                Value::Infinity { .. } | Value::Nan => Err(error!(
                    Unwritable,
                    "a {} element holds an infinity or a NaN, which no exact decimal spells",
                    self.name()
                )),
            },
            Layout::Other(_) => Err(self.not_numeric()),
        }
    }

    /// As `eqv?`: all NaNs are alike, and 0.0 is not -0.0.
    pub(crate) fn same_value(self, one: &[u8], other: &[u8]) -> bool {
        let (one, other) = (self.load(one), self.load(other));
        match self.layout() {
            Layout::Real(format) | Layout::Complex(format) => {
                one.into_iter().zip(other).all(|(one, other)| float::same_value(format, one, other))
            }
            Layout::Decimal(format) => format.unpack(one[0]) == format.unpack(other[0]),
            Layout::Integer(_) | Layout::Other(_) => one == other,
        }
    }

    #[inline]
    fn load(self, element: &[u8]) -> [u128; 2] {
        match self.layout() {
            Layout::Complex(format) => {
                [load(format.width, element), load(format.width, &element[self.size() / 2..])]
            }
            _ => [load(8 * self.size() as u32, element), 0],
        }
    }

    fn store(self, [bits, imaginary]: [u128; 2], out: &mut [u8]) {
        if let Layout::Complex(format) = self.layout() {
            store(bits, format.width, out);
            store(imaginary, format.width, &mut out[self.size() / 2..]);
        } else {
            store(bits, 8 * self.size() as u32, out);
        }
    }

    #[cold]
    fn refusal(self, misfit: Misfit, text: &dyn fmt::Display) -> Error {
        let kind = match misfit {
            Misfit::Kind => ErrorKind::WrongKind,
            Misfit::Range => ErrorKind::Range,
        };
        let name = self.name();
        let refuse = |holds: fmt::Arguments| {
            Error::new(
                kind,
                format_args!("{text} does not fit the type {name}, which holds {holds}"),
            )
        };
        match self.layout() {
            Layout::Integer(integer) => {
                let (least, greatest) = integer.range().into_inner();
                refuse(format_args!("exact integers from {least} to {greatest}"))
            }
            Layout::Real(_) => refuse(format_args!("real numbers")),
            Layout::Complex(_) => refuse(format_args!("numbers")),
            Layout::Decimal(format) => {
                let (digits, (least, greatest)) = (format.digits, format.places().into_inner());
                refuse(format_args!(
                    "exact decimals of up to {digits} digits, in the places from 1e{least} to 1e{greatest}"
                ))
            }
            Layout::Other(_) => self.not_numeric(),
        }
    }

    fn not_numeric(self) -> Error {
        error!(WrongKind, "{} is not a type of packed numbers", self.name())
    }
}

#[inline(always)]
fn load(width: u32, element: &[u8]) -> u128 {
    use bytemuck::pod_read_unaligned as read;
    match width {
        8 => element[0].into(),
        16 => read::<u16>(&element[..2]).into(),
        32 => read::<u32>(&element[..4]).into(),
        64 => read::<u64>(&element[..8]).into(),
        128 => read(&element[..16]),
        _ => 0,
    }
}

#[inline(always)]
fn store(bits: u128, width: u32, out: &mut [u8]) {
    match width {
        8 => out[0] = bits as u8,
        16 => out[..2].copy_from_slice(&(bits as u16).to_ne_bytes()),
        32 => out[..4].copy_from_slice(&(bits as u32).to_ne_bytes()),
        64 => out[..8].copy_from_slice(&(bits as u64).to_ne_bytes()),
        _ => out[..16].copy_from_slice(&bits.to_ne_bytes()),
    }
}

/// Whether any text that gives this double also gives the single that it does. The text lies between
/// the double's neighbours, so it rounds as they both do.
fn is_far_from_a_tie(value: f64) -> bool {
    let [inner, outer] = neighbours(value);
    inner as f32 == outer as f32
}
