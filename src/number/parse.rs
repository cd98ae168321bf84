//! From the text of a number to its value, within the limits.

use super::angle::sine_and_cosine;
use super::binary::Binary;
use super::grammar::{
    Grammar, Literal, Magnitude, Part, Positional, Quotient, SecondPart, Significand,
};
use super::natural::Natural;
use super::radix::{check_radix, has_digit_i, scale};
use super::value::{Number, Real};
use crate::error::{Error, Result, Shown, error};
use crate::limit::{Expansion, Limit, Limits};

/// The number that `token` spells, or `None` if it does not have the syntax of one. `radix` applies
/// unless the token has a prefix for one. Each part of a complex number has its own exactness.
pub(crate) fn parse(
    token: &[u8],
    radix: u32,
    grammar: Grammar,
    limits: &Limits,
    expansion: &mut Expansion,
) -> Result<Option<Number>> {
    Literal::scan(token, radix, grammar).map(|literal| literal.value(limits, expansion)).transpose()
}

/// Scheme's `string->number`, except that text that is not a number is an error. It takes all that
/// [`super::write`] gives in the same radix, whether or not `grammar` has such a form after a prefix.
pub(crate) fn parse_alone(
    text: &[u8],
    radix: u32,
    mut grammar: Grammar,
    limits: &Limits,
) -> Result<Number> {
    check_radix(radix)?;
    grammar.radix_points |= radix != 10;
    grammar.final_i_is_unit = has_digit_i(radix);
    let mut expansion = Expansion::default();
    expansion.text = text.len() as u64;
    parse(text, radix, grammar, limits, &mut expansion)?
        .ok_or_else(|| error!(Syntax, "\"{}\" is not a number in radix {radix}", Shown(text)))
}

impl Literal<'_> {
    pub fn value(&self, limits: &Limits, expansion: &mut Expansion) -> Result<Number> {
        let first = self.real(&self.first, limits, expansion)?;
        let number = match &self.second {
            SecondPart::None => Number::Real(first),
            SecondPart::Rectangular(part) => {
                Number::of_parts(first, self.real(part, limits, expansion)?)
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
                let limit =
                    if digits.scale < 0 { Limit::RatioDigits } else { Limit::IntegerDigits };
                self.check(number.digit_count(), limit, limits)?;
                self.charge_exponent(number.exponent, limits, expansion)?;
                Real::scaled(part.negative, integer(&digits, part.radix)?, part.radix, digits.scale)
            }
            Magnitude::Ratio(ratio) => {
                self.charge_exponent(ratio.exponent, limits, expansion)?;
                let parts = self.ratio_parts(ratio, part.radix, limits)?;
                let [above, below] = scale(parts, ratio.base, ratio.exponent)?;
                Real::quotient(part.negative, above, below)
            }
            Magnitude::Infinity | Magnitude::Nan(_) => Err(self.not_exact()),
        }
    }

    fn charge_exponent(
        &self,
        exponent: i64,
        limits: &Limits,
        expansion: &mut Expansion,
    ) -> Result<()> {
        let size = exponent.unsigned_abs();
        self.check(size, Limit::ExactExponent, limits)?;
        if size == 0 { Ok(()) } else { expansion.charge(size, limits, "an exact exponent") }
    }

    /// The bits of the value of `format` that is nearest to `part`.
    pub fn rounded(&self, part: &Part, format: Binary, limits: &Limits) -> Result<u128> {
        let magnitude = match &part.magnitude {
            Magnitude::Positional(number) if part.radix == 10 || part.radix.is_power_of_two() => {
                format.round_digits(&number.significand(), part.radix)?
            }
            Magnitude::Positional(number) => {
                let (above, exponent) = (number.without_exponent(), number.exponent);
                let ratio = Quotient { above, below: Positional::ONE, base: part.radix, exponent };
                self.rounded_ratio(&ratio, part.radix, format, limits)?
            }
            Magnitude::Ratio(ratio) => self.rounded_ratio(ratio, part.radix, format, limits)?,
            Magnitude::Infinity | Magnitude::Nan(_) if part.exact => return Err(self.not_exact()),
            Magnitude::Infinity => format.infinity(),
            Magnitude::Nan(Some(fraction)) if format == Binary::DOUBLE => {
                format.infinity() | u128::from(*fraction)
            }
            Magnitude::Nan(_) => return Ok(format.nan()),
        };
        Ok(format.signed(part.negative && !part.is_exact_zero(), magnitude))
    }

    fn rounded_ratio(
        &self,
        ratio: &Quotient,
        radix: u32,
        format: Binary,
        limits: &Limits,
    ) -> Result<u128> {
        let parts = self.ratio_parts(ratio, radix, limits)?;
        // An exponent of this size takes the value out of range, so a larger one changes nothing.
        let bits = parts[0].bits() + parts[1].bits() - format.least_exponent();
        let most = bits / i64::from(ratio.base.ilog2()) + 2;
        format.round_quotient(scale(parts, ratio.base, ratio.exponent.clamp(-most, most))?)
    }

    /// The numerator and the denominator, without the exponent.
    fn ratio_parts(&self, ratio: &Quotient, radix: u32, limits: &Limits) -> Result<[Natural; 2]> {
        let Quotient { above, below, .. } = ratio;
        if below.is_zero() {
            return Err(error!(Syntax, "division by zero in the number {}", Shown(self.token)));
        }
        self.check(above.digit_count().max(below.digit_count()), Limit::RatioDigits, limits)?;
        let [above, below] = [above, below].map(Positional::significand);
        scale([integer(&above, radix)?, integer(&below, radix)?], radix, above.scale - below.scale)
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
