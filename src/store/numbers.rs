//! Numbers into the store and out again.

use super::{Object, Store, View, Word};
use crate::error::{Result, error};
use crate::number::{Number, Real, small};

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

    pub(crate) fn add_real(&mut self, real: &Real) -> Result<Word> {
        match real {
            Real::Small(value) => self.add_integer(*value),
            Real::Float(value) => self.add_flonum(*value),
            Real::Big { negative, magnitude } => self.add_limbs(*negative, magnitude.limbs()),
            Real::Ratio { negative, above, below } => {
                let numerator = self.add_limbs(*negative, above.limbs())?;
                let denominator = self.add_limbs(false, below.limbs())?;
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
                let (negative, above) = self.real(numerator)?.into_integer()?;
                Ok(Real::Ratio {
                    negative,
                    above,
                    below: self.real(denominator)?.into_integer()?.1,
                })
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
