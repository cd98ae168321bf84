//! Numbers into the store and out again.

use dashu_int::IBig;

use super::{Object, Store, View, Word};
use crate::error::{Result, error};
use crate::number::{Number, Real, sign_and_limbs};

impl Store {
    #[inline]
    pub(crate) fn add_integer(&mut self, value: i64) -> Result<Word> {
        match Word::fixnum(value) {
            Some(word) => Ok(word),
            None => self.add_wide_integer(value),
        }
    }

    #[cold]
    #[inline(never)]
    fn add_wide_integer(&mut self, value: i64) -> Result<Word> {
        self.add_limbs(value < 0, &[value.unsigned_abs()])
    }

    /// An integer from its magnitude, least significant limb first.
    pub(crate) fn add_limbs(&mut self, negative: bool, limbs: &[u64]) -> Result<Word> {
        let limbs = &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1)];
        if let Some(word) = small(negative, limbs).and_then(Word::fixnum) {
            return Ok(word);
        }
        let limbs = self.add_bytes(bytemuck::cast_slice(limbs), size_of::<u64>())?;
        self.add_object(Object::Integer { negative, limbs })
    }

    fn add_big(&mut self, value: &IBig) -> Result<Word> {
        let (negative, limbs) = sign_and_limbs(value);
        self.add_limbs(negative, limbs)
    }

    pub(crate) fn add_real(&mut self, real: &Real) -> Result<Word> {
        match real {
            Real::Small(value) => self.add_integer(*value),
            Real::Float(value) => self.add_flonum(*value),
            Real::Big(value) => self.add_big(value),
            Real::Ratio(numerator, denominator) => {
                let numerator = self.add_big(numerator)?;
                let denominator = self.add_limbs(false, denominator.as_words())?;
                self.add_object(Object::Ratio([numerator, denominator]))
            }
        }
    }

    pub(crate) fn add_number(&mut self, number: &Number) -> Result<Word> {
        match number {
            Number::Real(real) => self.add_real(real),
            Number::Complex(real, imaginary) => {
                let parts = [self.add_real(real)?, self.add_real(imaginary)?];
                self.add_object(Object::Complex(parts))
            }
        }
    }

    pub(crate) fn real(&self, word: Word) -> Result<Real> {
        match self.view(word) {
            View::Fixnum(value) => Ok(Real::Small(value)),
            View::Flonum(value) => Ok(Real::Float(value)),
            View::Bignum { negative, limbs } => Real::from_limbs(negative, limbs),
            View::Ratio([numerator, denominator]) => {
                // The parts are in lowest terms already, and reducing huge ones again is slow.
                let whole = |word| match self.real(word)? {
                    Real::Big(value) => Ok::<_, crate::Error>(value),
                    _ => Ok(self.integer_value(self.node(word))?.into()),
                };
                Ok(Real::Ratio(whole(numerator)?, whole(denominator)?.into_parts().1))
            }
            other => Err(error!(WrongKind, "expected a real number, not {}", other.kind())),
        }
    }

    pub(crate) fn number(&self, word: Word) -> Result<Number> {
        match self.view(word) {
            View::Complex([real, imaginary]) => {
                Ok(Number::Complex(self.real(real)?, self.real(imaginary)?))
            }
            other if other.kind().is_number() => self.real(word).map(Number::Real),
            other => Err(error!(WrongKind, "expected a number, not {}", other.kind())),
        }
    }
}

/// The value of limbs without leading zeros, if it fits.
pub(crate) fn small(negative: bool, limbs: &[u64]) -> Option<i64> {
    match *limbs {
        [] => Some(0),
        [limb] if negative => 0i64.checked_sub_unsigned(limb),
        [limb] => i64::try_from(limb).ok(),
        _ => None,
    }
}
