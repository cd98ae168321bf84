//! Binary floating-point elements, real and complex, as numbers and as text.

use crate::buffer::Buffer;
use crate::error::Result;
use crate::number::{Binary, Number, Plain, Real, Unpacked, scan_plain, write_decimal, write_f64};

fn nearest_double(format: Binary, bits: u128) -> f64 {
    f64::from_bits(Binary::DOUBLE.convert(format, bits) as u64)
}

fn is_nan(format: Binary, bits: u128) -> bool {
    matches!(format.unpack(bits).1, Unpacked::Nan)
}

fn fits_double(format: Binary, bits: u128) -> bool {
    format != Binary::QUADRUPLE
        || same_value(
            format,
            bits,
            format.convert(Binary::DOUBLE, Binary::DOUBLE.convert(format, bits)),
        )
}

/// A double where that loses nothing, and otherwise an exact number.
pub(super) fn to_real(format: Binary, bits: u128) -> Result<Real> {
    let exact = if fits_double(format, bits) { None } else { format.exact(bits)? };
    Ok(exact.unwrap_or_else(|| Real::Float(nearest_double(format, bits))))
}

/// Both parts are exact if either needs to be, and both can be.
pub(super) fn to_complex(format: Binary, real: u128, imaginary: u128) -> Result<Number> {
    if !(fits_double(format, real) && fits_double(format, imaginary)) {
        if let (Some(real), Some(imaginary)) = (format.exact(real)?, format.exact(imaginary)?) {
            return Number::complex(real, imaginary);
        }
    }
    let part = |bits| Real::Float(nearest_double(format, bits));
    Ok(Number::Complex(part(real), part(imaginary)))
}

pub(super) fn same_value(format: Binary, one: u128, other: u128) -> bool {
    one == other || (is_nan(format, one) && is_nan(format, other))
}

/// Writes the shortest text that reads back as the same value of `format`.
#[inline]
pub(super) fn write(format: Binary, bits: u128, out: &mut Buffer) -> Result<()> {
    let double = if format == Binary::DOUBLE {
        f64::from_bits(bits as u64)
    } else if let Some(Some((Plain::Float(double), _))) = (format == Binary::SINGLE)
        .then(|| scan_plain(zmij::Buffer::new().format(f32::from_bits(bits as u32)).as_bytes()))
    {
        // A double keeps these few digits as they are, and lays them out as Scheme does.
        double
    } else if let (negative, Unpacked::Finite { significand: significand @ 1.., exponent }) =
        format.unpack(bits)
    {
        let (digits, scale) = format.shortest(significand, exponent)?;
        return write_decimal(negative, digits, scale, out);
    } else {
        nearest_double(format, bits)
    };
    write_f64(double, out)
}
