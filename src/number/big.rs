//! Every call that makes `dashu_int` allocate.
//!
//! That crate cannot report a failed allocation. So before an operation that leaves the 128 bits
//! it holds inline, [`probe`] asks for more memory than the operation will need, gives it back,
//! and reports `NoMemory` if it was refused. What remains is the chance that another thread takes
//! that memory in between. Results that fit 128 bits allocate nothing.

use dashu_int::ops::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use crate::buffer::Buffer;
use crate::error::{Error, Result, error};

const INLINE_BITS: u64 = u128::BITS as u64;

/// A bound on the memory of an operation with its scratch space, as a multiple of the size of its
/// largest number. The most measured is 13, in writing integers of up to four million digits.
const WORKING_FACTOR: u64 = 32;

/// Checks that there is memory for an operation whose largest number has `bits` bits.
fn probe(bits: u64) -> Result<()> {
    if bits > INLINE_BITS {
        let bytes = (bits / 8).saturating_mul(WORKING_FACTOR).saturating_add(1024);
        let mut block = Vec::<u8>::new();
        block.try_reserve_exact(usize::try_from(bytes).map_err(|_| Error::no_memory())?)?;
        // The optimiser removes an allocation that nothing looks at.
        std::hint::black_box(&mut block);
    }
    Ok(())
}

fn bits(value: &UBig) -> u64 {
    value.bit_len() as u64
}

/// A bound on the bits in `count` digits.
fn bits_in_digits(count: u64, radix: u32) -> u64 {
    count.saturating_mul(u64::from(radix.next_power_of_two().ilog2()))
}

/// The least significant limb comes first.
pub(super) fn from_limbs(limbs: &[u64]) -> Result<UBig> {
    let limbs = &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)];
    if limbs.len() <= 2 {
        // `from_words` would allocate even for these.
        return Ok(limbs.iter().rfold(0u128, |high, &low| high << 64 | u128::from(low)).into());
    }
    probe((limbs.len() as u64).saturating_mul(64))?;
    Ok(UBig::from_words(limbs))
}

/// `digits` are ASCII digits of `radix`. None at all make zero.
pub(super) fn from_digits(digits: &[u8], radix: u32) -> Result<UBig> {
    let inline = digits.iter().try_fold(0u128, |value, &digit| {
        value.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
    });
    if let Some(value) = inline {
        return Ok(value.into());
    }
    probe(bits_in_digits(digits.len() as u64, radix))?;
    let value =
        std::str::from_utf8(digits).ok().and_then(|text| UBig::from_str_radix(text, radix).ok());
    value.ok_or_else(|| error!(Internal, "an integer has a digit outside its radix"))
}

/// `value * radix^exponent + addend`, where `addend` is less than the power.
pub(super) fn shift_digits(value: UBig, radix: u32, exponent: u64, addend: UBig) -> Result<UBig> {
    if exponent == 0 {
        return Ok(value);
    }
    if value.is_zero() {
        return Ok(addend);
    }
    let inline = || {
        let power = u128::from(radix).checked_pow(exponent.try_into().ok()?)?;
        let product = u128::try_from(&value).ok()?.checked_mul(power)?;
        product.checked_add(u128::try_from(&addend).ok()?)
    };
    if let Some(value) = inline() {
        return Ok(value.into());
    }
    probe(bits(&value).saturating_add(bits_in_digits(exponent, radix)))?;
    let exponent = usize::try_from(exponent).map_err(|_| Error::no_memory())?;
    Ok(value * UBig::from(radix).pow(exponent) + addend)
}

/// Whether the magnitude with these limbs takes more than `most` decimal digits.
pub(super) fn has_more_digits(limbs: &[u64], most: u64) -> Result<bool> {
    // A digit is worth between this many bits and one more, in a billion.
    const BITS: u128 = 3_321_928_094;
    let Some(top) = limbs.last() else { return Ok(false) };
    let bits = 64 * limbs.len() as u128 - u128::from(top.leading_zeros());
    let [low, high] = [BITS, BITS + 1].map(|each| u128::from(most) * each / 1_000_000_000);
    if bits <= low || bits > high + 1 {
        return Ok(bits > low);
    }
    Ok(from_limbs(limbs)? >= shift_digits(UBig::ONE, 10, most, UBig::ZERO)?)
}

/// Divides out the common factor. The denominator is not zero.
pub(super) fn reduce(numerator: UBig, denominator: UBig) -> Result<(UBig, UBig)> {
    probe(bits(&numerator).max(bits(&denominator)))?;
    let factor = (&numerator).gcd(&denominator);
    if factor.is_one() {
        return Ok((numerator, denominator));
    }
    Ok((numerator / &factor, denominator / factor))
}

pub(super) fn write(value: &IBig, radix: u32, out: &mut Buffer) -> Result<()> {
    let bits = 64 * value.as_sign_words().1.len();
    // The output grows first, so that it cannot take the memory that the probe found.
    out.room(bits / radix.ilog2() as usize + 2)?;
    probe(bits as u64)?;
    write!(out, "{}", value.in_radix(radix as u8))
}
