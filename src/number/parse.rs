//! From the text of a number to its value, within the limits.

use super::angle::sine_and_cosine;
use super::binary::Binary;
use super::grammar::{Grammar, Literal, Magnitude, Part, Positional, SecondPart, Significand};
use super::natural::Natural;
use super::value::{Number, Real};
use crate::error::{Error, Result, Shown, error};
use crate::limit::{Expansion, Limit, Limits};

/// The number that `token` spells, or `None` if it does not have the syntax of one. `radix` applies
/// unless the token has a prefix for one.
pub(crate) fn parse(
    token: &[u8],
    radix: u32,
    grammar: Grammar,
    limits: &Limits,
    expansion: &mut Expansion,
) -> Result<Option<Number>> {
    super::check_radix(radix)?;
    Literal::scan(token, radix, grammar).map(|literal| literal.value(limits, expansion)).transpose()
}

impl Literal<'_> {
    pub fn value(&self, limits: &Limits, expansion: &mut Expansion) -> Result<Number> {
        let first = self.real(&self.first, limits, expansion)?;
        let number = match &self.second {
            SecondPart::None => Number::Real(first),
            SecondPart::Rectangular(part) => {
                Number::complex(first, self.real(part, limits, expansion)?)?
            }
            SecondPart::Polar(part) => self.polar(first, self.real(part, limits, expansion)?)?,
        };
        let (Number::Real(real) | Number::Complex(real, _)) = &number;
        self.check_as_written(real, limits)?;
        if let Number::Complex(_, imaginary) = &number {
            self.check_as_written(imaginary, limits)?;
        }
        Ok(number)
    }

    /// A value may be written with more digits than it was read from, as `#xff` and `#e1e-9` are. The
    /// limits bound those too, so that what has been read can be written and read again.
    fn check_as_written(&self, real: &Real, limits: &Limits) -> Result<()> {
        let check = |limbs: &[u64], limit| match Natural::has_more_digits(limbs, limits.get(limit))?
        {
            true => Err(self.passed(limit, limits)),
            false => Ok(()),
        };
        match real {
            Real::Float(_) => Ok(()),
            Real::Small(value) => check(&[value.unsigned_abs()], Limit::IntegerDigits),
            Real::Big { magnitude, .. } => check(magnitude.limbs(), Limit::IntegerDigits),
            Real::Ratio { above, below, .. } => check(above.limbs(), Limit::RatioDigits)
                .and_then(|()| check(below.limbs(), Limit::RatioDigits)),
        }
    }

    fn polar(&self, magnitude: Real, angle: Real) -> Result<Number> {
        if magnitude == Real::Small(0) {
            return Ok(Number::Real(magnitude));
        }
        let (magnitude, angle) = (magnitude.to_f64()?, angle.to_f64()?);
        let part = |factor: f64| {
            // An infinite magnitude along an axis has no part across it.
            let value = if factor == 0.0 && magnitude.is_infinite() {
                factor * magnitude.signum()
            } else {
                factor * magnitude
            };
            if self.exact != Some(true) {
                return Ok(Real::Float(value));
            }
            Binary::DOUBLE.exact(value.to_bits().into())?.ok_or_else(|| self.not_exact())
        };
        let (sine, cosine) = sine_and_cosine(angle)?;
        Number::complex(part(cosine)?, part(sine)?)
    }

    fn real(&self, part: &Part, limits: &Limits, expansion: &mut Expansion) -> Result<Real> {
        if part.exact {
            self.exact_value(part, limits, expansion)
        } else {
            Ok(Real::Float(f64::from_bits(self.rounded(part, Binary::DOUBLE, limits)? as u64)))
        }
    }

    /// The value that the digits of `part` spell, whether or not it is marked as exact.
    pub fn exact_value(
        &self,
        part: &Part,
        limits: &Limits,
        expansion: &mut Expansion,
    ) -> Result<Real> {
        match &part.magnitude {
            Magnitude::Positional(number) => {
                let digits = number.significand();
                let exponent = number.exponent.unsigned_abs();
                let limit =
                    if digits.scale < 0 { Limit::RatioDigits } else { Limit::IntegerDigits };
                self.check(number.digit_count(), limit, limits)?;
                self.check(exponent, Limit::ExactExponent, limits)?;
                if exponent != 0 {
                    expansion.charge(exponent, limits, "an exact exponent")?;
                }
                Real::scaled(part.negative, integer(&digits, part.radix)?, part.radix, digits.scale)
            }
            Magnitude::Ratio(above, below) => {
                let [above, below] = self.ratio_parts(above, below, part.radix, limits)?;
                Real::quotient(part.negative, above, below)
            }
            Magnitude::Infinity | Magnitude::Nan => Err(self.not_exact()),
        }
    }

    /// The bits of the value of `format` that is nearest to `part`.
    pub fn rounded(&self, part: &Part, format: Binary, limits: &Limits) -> Result<u128> {
        let magnitude = match &part.magnitude {
            Magnitude::Positional(number) => {
                format.round_digits(&number.significand(), part.radix)?
            }
            Magnitude::Ratio(above, below) => {
                format.round_quotient(self.ratio_parts(above, below, part.radix, limits)?)?
            }
            Magnitude::Infinity | Magnitude::Nan if part.exact => return Err(self.not_exact()),
            Magnitude::Infinity => format.infinity(),
            Magnitude::Nan => return Ok(format.nan()),
        };
        Ok(format.signed(part.negative && !part.is_exact_zero(), magnitude))
    }

    fn ratio_parts(
        &self,
        above: &Positional,
        below: &Positional,
        radix: u32,
        limits: &Limits,
    ) -> Result<[Natural; 2]> {
        if below.is_zero() {
            return Err(error!(Syntax, "division by zero in the number {}", Shown(self.token)));
        }
        self.check(above.digit_count().max(below.digit_count()), Limit::RatioDigits, limits)?;
        let value = |number: &Positional| {
            let digits = number.significand();
            integer(&digits, radix)?.times_power(radix, digits.scale as u64)
        };
        Ok([value(above)?, value(below)?])
    }

    fn check(&self, size: u64, limit: Limit, limits: &Limits) -> Result<()> {
        if size > limits.get(limit) { Err(self.passed(limit, limits)) } else { Ok(()) }
    }

    fn passed(&self, limit: Limit, limits: &Limits) -> Error {
        limits.passed(limit, format_args!("the number {}", Shown(self.token)))
    }

    fn not_exact(&self) -> Error {
        error!(Syntax, "the number {} has no exact value", Shown(self.token))
    }
}

/// The digits alone, without their scale.
fn integer(digits: &Significand, radix: u32) -> Result<Natural> {
    let head = Natural::from_digits(digits.head, radix)?;
    if digits.tail.is_empty() {
        return Ok(head);
    }
    head.times_power(radix, digits.tail.len() as u64)?
        .plus(&Natural::from_digits(digits.tail, radix)?)
}
