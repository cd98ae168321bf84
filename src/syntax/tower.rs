//! The parts of the numeric tower that some dialects lack.

use super::Switch::{self, *};
use super::Switches;
use crate::error::Result;
use crate::number::{Number, Real};

fn is_negative_zero(value: f64) -> bool {
    value == 0.0 && value.is_sign_negative()
}

impl Switches {
    /// The switch that `number` needs, if it is off.
    pub(super) fn lacking(self, number: &Number) -> Option<Switch> {
        let infinite = |part: &Real| matches!(part, Real::Float(value) if !value.is_finite());
        let lacks = |switch, needed: bool| (needed && !self.has(switch)).then_some(switch);
        match number {
            Number::Real(real) => lacks(Infinities, infinite(real)),
            Number::Complex(real @ Real::Float(x), imaginary @ Real::Float(y)) => {
                lacks(Infinities, infinite(real) || infinite(imaginary))
                    .or(lacks(ComplexZeros, is_negative_zero(*x) || *y == 0.0))
            }
            Number::Complex(real, imaginary) => lacks(ExactComplex, true)
                .or(lacks(MixedComplex, real.is_exact() != imaginary.is_exact()))
                .or(lacks(Infinities, infinite(real) || infinite(imaginary))),
        }
    }

    /// What a number that was read comes to, where complex numbers have fewer forms.
    #[inline]
    pub fn narrow(self, number: Number) -> Result<Number> {
        let Number::Complex(real, imaginary) = &number else { return Ok(number) };
        let exact_parts = usize::from(real.is_exact()) + usize::from(imaginary.is_exact());
        if self.has(ExactComplex)
            && (exact_parts == 2 || exact_parts == 1 && self.has(MixedComplex))
        {
            return Ok(number);
        }
        let (x, y) = (real.to_f64()?, imaginary.to_f64()?);
        Ok(match () {
            () if self.has(ComplexZeros) => Number::Complex(Real::Float(x), Real::Float(y)),
            () if y == 0.0 => Number::Real(Real::Float(x)),
            () => Number::Complex(Real::Float(x + 0.0), Real::Float(y)),
        })
    }
}
