//! The syntax of numbers. A token is taken apart into runs of digits, and nothing is computed.

use super::radix::has_digit_i;

/// The forms that not every dialect has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Grammar {
    /// `s`, `f`, `d` and `l` in place of `e`.
    pub exponent_letters: bool,
    /// `47#.#`
    pub hash_digits: bool,
    /// `1.5|53`. The width is ignored, as R6RS allows: a double is always used.
    pub mantissa_width: bool,
    /// `+inf.0` and `+nan.0`
    pub infinities: bool,
    /// A point or an exponent outside radix 10, as in `#x1.8`. The exponent is written in the
    /// radix, and is a power of it.
    pub radix_points: bool,
    /// `#36rZ`
    pub any_radix: bool,
    /// `1/2e2`
    pub ratio_exponents: bool,
    /// `#x1.8p1`. The exponent is written in decimal, and is a power of two.
    pub binary_exponents: bool,
    /// `#b1e8` and `1@8`. The exponent is written in decimal, and is a power of the radix.
    pub s7_exponents: bool,
    /// `+nan.123` and `+snan.1`. A NaN then keeps its sign too.
    pub nan_payloads: bool,
    /// `+inf.f` and `+nan.f`
    pub single_infinities: bool,
    /// `1/0` is a NaN, and no error.
    pub zero_ratio_nans: bool,
    /// `+i` and `-2i`, with no real part.
    pub lone_imaginaries: bool,
    /// In a radix where `i` is a digit, the last letter of `1+2i` is still the imaginary unit.
    pub final_i_is_unit: bool,
    /// `1t0` and `+inf.t`. These are no numbers of ours, so this is only for [`is_extflonum`].
    pub extflonums: bool,
}

impl Grammar {
    /// All the forms but those that change what another means.
    pub const ALL: Self = Self {
        exponent_letters: true,
        hash_digits: true,
        mantissa_width: true,
        infinities: true,
        radix_points: true,
        any_radix: true,
        ratio_exponents: true,
        binary_exponents: true,
        s7_exponents: false,
        nan_payloads: true,
        single_infinities: true,
        zero_ratio_nans: false,
        lone_imaginaries: true,
        final_i_is_unit: false,
        extflonums: false,
    };
}

/// Exponents stop growing here: far beyond any text's length, and far from overflow.
const EXPONENT_CEILING: i64 = 1 << 56;

/// An unsigned number in positional notation.
#[derive(Clone, Copy, Default)]
pub(crate) struct Positional<'a> {
    whole: &'a [u8],
    /// The count of `#` between `whole` and the point.
    hashes: usize,
    fraction: &'a [u8],
    /// As written, or zero.
    pub exponent: i64,
}

/// The digits of `head` and then `tail`, with no zero at either end, times the radix to the power
/// `scale`. Zero has no digits.
#[derive(Clone, Copy)]
pub(crate) struct Significand<'a> {
    pub head: &'a [u8],
    pub tail: &'a [u8],
    pub scale: i64,
}

#[derive(Clone, Copy)]
pub(crate) enum Magnitude<'a> {
    Positional(Positional<'a>),
    Ratio(Quotient<'a>),
    Infinity,
    /// With [`Grammar::nan_payloads`], it holds the fraction of the double.
    Nan(Option<u64>),
}

/// `above / below * base^exponent`. Neither part has an exponent of its own.
#[derive(Clone, Copy)]
pub(crate) struct Quotient<'a> {
    pub above: Positional<'a>,
    pub below: Positional<'a>,
    pub base: u32,
    pub exponent: i64,
}

/// The bit in the fraction of a double that makes a NaN quiet. The payload is below it.
pub(super) const QUIET: u64 = 1 << 51;

/// A real number, or one part of a complex one.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    pub negative: bool,
    /// By the prefix if there is one, else by the form.
    pub exact: bool,
    pub radix: u32,
    pub magnitude: Magnitude<'a>,
}

/// What makes a number complex.
#[derive(Clone, Copy)]
pub(crate) enum SecondPart<'a> {
    /// The number is real. That includes one whose imaginary part or angle is an exact zero.
    None,
    /// Holds the imaginary part.
    Rectangular(Part<'a>),
    /// Holds the angle.
    Polar(Part<'a>),
}

/// A token that has the syntax of a number.
pub(crate) struct Literal<'a> {
    pub token: &'a [u8],
    /// What an `#e` or `#i` prefix asks for.
    pub exact: Option<bool>,
    /// The real part, or the magnitude of a polar number.
    pub first: Part<'a>,
    pub second: SecondPart<'a>,
}

/// Whether `token` has the syntax of a number, in radix 10 unless it has a prefix.
pub(crate) fn is_number(token: &[u8], grammar: Grammar) -> bool {
    matches!(token.first(), Some(b'0'..=b'9' | b'+' | b'-' | b'.' | b'#'))
        && Literal::scan(token, 10, grammar).is_some()
}

/// Whether `token` is one of Racket's real numbers of extended precision.
pub(crate) fn is_extflonum(token: &[u8]) -> bool {
    token.iter().any(|byte| matches!(byte, b't' | b'T'))
        && Literal::scan(token, 10, Grammar { extflonums: true, ..Grammar::ALL })
            .is_some_and(|it| it.exact.is_none() && matches!(it.second, SecondPart::None))
        && !is_number(token, Grammar::ALL)
}

impl<'a> Literal<'a> {
    /// `radix` applies unless the token has a prefix for one.
    pub fn scan(token: &'a [u8], radix: u32, grammar: Grammar) -> Option<Self> {
        let mut scanner = Scanner { rest: token, radix, exact: None, grammar };
        scanner.prefixes()?;
        let (first, mut second) = scanner.complex()?;
        if matches!(second, SecondPart::Rectangular(part) | SecondPart::Polar(part) if part.is_exact_zero())
        {
            second = SecondPart::None;
        }
        scanner.rest.is_empty().then_some(Self { token, exact: scanner.exact, first, second })
    }
}

impl Part<'_> {
    pub fn is_exact_zero(&self) -> bool {
        self.exact
            && match self.magnitude {
                Magnitude::Positional(number) => number.is_zero(),
                Magnitude::Ratio(ratio) => ratio.above.is_zero() && !ratio.below.is_zero(),
                Magnitude::Infinity | Magnitude::Nan(_) => false,
            }
    }
}

fn trim_start(digits: &[u8]) -> &[u8] {
    &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]
}

fn trim_end(digits: &[u8]) -> &[u8] {
    &digits[..digits.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1)]
}

impl<'a> Positional<'a> {
    pub const ONE: Self = Self { whole: b"1", hashes: 0, fraction: b"", exponent: 0 };

    pub fn without_exponent(self) -> Self {
        Self { exponent: 0, ..self }
    }

    pub fn is_zero(&self) -> bool {
        self.whole.iter().chain(self.fraction).all(|&digit| digit == b'0')
    }

    /// How many digits are written, without the zeros that change nothing.
    pub fn digit_count(&self) -> u64 {
        (trim_start(self.whole).len() + self.hashes + trim_end(self.fraction).len()) as u64
    }

    pub fn significand(&self) -> Significand<'a> {
        let (head, tail) = (trim_start(self.whole), trim_end(self.fraction));
        if tail.is_empty() {
            let zeros = head.len() - trim_end(head).len();
            let scale = self.exponent + (zeros + self.hashes) as i64;
            return Significand { head: &head[..head.len() - zeros], tail, scale };
        }
        let scale = self.exponent - tail.len() as i64;
        Significand { head, tail: if head.is_empty() { trim_start(tail) } else { tail }, scale }
    }
}

impl Significand<'_> {
    pub fn len(&self) -> usize {
        self.head.len() + self.tail.len()
    }

    /// The value of each digit, from the most significant.
    pub fn digits(&self) -> impl Iterator<Item = u64> {
        self.head.iter().chain(self.tail).map(|&digit| digit_value(digit))
    }
}

/// `digit` is a decimal digit, or a letter in either case.
pub(super) fn digit_value(digit: u8) -> u64 {
    u64::from(if digit <= b'9' { digit & 0xf } else { (digit & 0x1f) + 9 })
}

/// The value of digits, or `ceiling` if that is less.
fn value_up_to(digits: &[u8], radix: u32, ceiling: i64) -> i64 {
    let add = |sum: i64, &digit: &u8| sum * i64::from(radix) + digit_value(digit) as i64;
    digits.iter().fold(0, |sum, digit| add(sum, digit).min(ceiling))
}

struct Scanner<'a> {
    rest: &'a [u8],
    radix: u32,
    exact: Option<bool>,
    grammar: Grammar,
}

impl<'a> Scanner<'a> {
    /// Takes `word`, in any case, if it comes next.
    fn take(&mut self, word: &[u8]) -> bool {
        match self.rest.split_at_checked(word.len()) {
            Some((next, rest)) if next.eq_ignore_ascii_case(word) => {
                self.rest = rest;
                true
            }
            _ => false,
        }
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let run;
        (run, self.rest) = self.rest.split_at(self.rest.iter().take_while(|&&b| wanted(b)).count());
        run
    }

    fn digits(&mut self, radix: u32) -> &'a [u8] {
        self.take_while(|byte| char::from(byte).is_digit(radix))
    }

    fn hashes(&mut self) -> usize {
        if self.grammar.hash_digits { self.take_while(|byte| byte == b'#').len() } else { 0 }
    }

    /// Takes a sign if there is one, and says whether it is a minus.
    fn sign(&mut self) -> Option<bool> {
        if self.take(b"-") { Some(true) } else { self.take(b"+").then_some(false) }
    }

    fn prefixes(&mut self) -> Option<()> {
        let mut radix = None;
        while self.take(b"#") {
            let digits = self.digits(10);
            let (letter, rest) = self.rest.split_first()?;
            let repeated = match (letter.to_ascii_lowercase(), digits) {
                (b'e', []) => self.exact.replace(true).is_some(),
                (b'i', []) => self.exact.replace(false).is_some(),
                (b'b', []) => radix.replace(2).is_some(),
                (b'o', []) => radix.replace(8).is_some(),
                (b'd', []) => radix.replace(10).is_some(),
                (b'x', []) => radix.replace(16).is_some(),
                (b'r', _) if self.grammar.any_radix => match value_up_to(digits, 10, 37) {
                    given @ 2..=36 => radix.replace(given as u32).is_some(),
                    _ => return None,
                },
                _ => return None,
            };
            if repeated {
                return None;
            }
            self.rest = rest;
        }
        self.radix = radix.unwrap_or(self.radix);
        Some(())
    }

    fn complex(&mut self) -> Option<(Part<'a>, SecondPart<'a>)> {
        let sign = self.sign();
        let first = self.coefficient(sign)?;
        if self.rest.is_empty() {
            return Some((first, SecondPart::None));
        }
        if sign.is_some() && self.grammar.lone_imaginaries && self.take(b"i") {
            return Some((self.implied(false, b"0"), SecondPart::Rectangular(first)));
        }
        if !self.grammar.s7_exponents && self.take(b"@") {
            let sign = self.sign();
            return Some((first, SecondPart::Polar(self.real(sign)?)));
        }
        let sign = self.sign()?;
        if self.grammar.final_i_is_unit && has_digit_i(self.radix) {
            let (b'i' | b'I', digits) = self.rest.split_last()? else { return None };
            self.rest = digits;
            let second =
                if digits.is_empty() { self.implied(sign, b"1") } else { self.real(Some(sign))? };
            return Some((first, SecondPart::Rectangular(second)));
        }
        let second = self.coefficient(Some(sign))?;
        self.take(b"i").then_some((first, SecondPart::Rectangular(second)))
    }

    /// A real number, or the 1 that is implied between a sign and a final `i` that is no digit.
    fn coefficient(&mut self, sign: Option<bool>) -> Option<Part<'a>> {
        match (sign, self.rest) {
            (Some(negative), b"i" | b"I") if !has_digit_i(self.radix) => {
                Some(self.implied(negative, b"1"))
            }
            _ => self.real(sign),
        }
    }

    fn implied(&self, negative: bool, whole: &'a [u8]) -> Part<'a> {
        let magnitude = Magnitude::Positional(Positional { whole, ..Positional::default() });
        Part { negative, exact: self.exact.unwrap_or(true), radix: self.radix, magnitude }
    }

    fn real(&mut self, sign: Option<bool>) -> Option<Part<'a>> {
        let (magnitude, exact) = match sign.and_then(|_| self.infinite()) {
            Some(magnitude) => (magnitude, false),
            None => self.finite()?,
        };
        let exact = self.exact.unwrap_or(exact);
        Some(Part { negative: sign == Some(true), exact, radix: self.radix, magnitude })
    }

    /// An infinity or a NaN, if one comes next.
    fn infinite(&mut self) -> Option<Magnitude<'a>> {
        let (Grammar { infinities, nan_payloads, single_infinities, extflonums, .. }, start) =
            (self.grammar, self.rest);
        let take_precision = |this: &mut Self| {
            this.take(b"0") || single_infinities && this.take(b"f") || extflonums && this.take(b"t")
        };
        let found = if !infinities {
            None
        } else if self.take(b"inf.") {
            take_precision(self).then_some(Magnitude::Infinity)
        } else if self.take(b"nan.") {
            match self.payload() {
                Some(payload) => Some(Magnitude::Nan(Some(QUIET | payload))),
                None => take_precision(self).then_some(Magnitude::Nan(None)),
            }
        } else if nan_payloads && self.take(b"snan.") {
            // With no bit in its fraction, it would be an infinity.
            self.payload().filter(|&bits| bits != 0).map(|bits| Magnitude::Nan(Some(bits)))
        } else {
            None
        };
        if found.is_none() {
            self.rest = start;
        }
        found
    }

    /// Takes the payload of a NaN, if one comes next and fits.
    fn payload(&mut self) -> Option<u64> {
        let (start, digits) = (self.rest, self.digits(10));
        let payload = value_up_to(digits, 10, QUIET as i64) as u64;
        let is_payload = self.grammar.nan_payloads && !digits.is_empty() && payload < QUIET;
        if !is_payload {
            self.rest = start;
        }
        is_payload.then_some(payload)
    }

    fn integer(&mut self) -> Positional<'a> {
        let whole = self.digits(self.radix);
        let hashes = if whole.is_empty() { 0 } else { self.hashes() };
        Positional { whole, hashes, ..Positional::default() }
    }

    /// An unsigned number, and whether its form is an exact one.
    fn finite(&mut self) -> Option<(Magnitude<'a>, bool)> {
        let mut number = self.integer();
        if !number.whole.is_empty() && self.take(b"/") {
            let below = self.integer();
            let after_below = self.rest.len();
            let exponent = if self.grammar.ratio_exponents { self.exponent()? } else { 0 };
            let exact = number.hashes + below.hashes == 0 && self.rest.len() == after_below;
            let ratio = Quotient { above: number, below, base: self.radix, exponent };
            let is_nan = self.grammar.zero_ratio_nans && below.is_zero();
            let found = if is_nan {
                (Magnitude::Nan(None), false)
            } else {
                (Magnitude::Ratio(ratio), exact)
            };
            return (!below.whole.is_empty()).then_some(found);
        }
        let after_integer = self.rest.len();
        let has_points = self.radix == 10 || self.grammar.radix_points;
        if has_points && self.take(b".") {
            if number.hashes == 0 {
                number.fraction = self.digits(self.radix);
            }
            self.hashes();
        }
        if number.whole.is_empty() && number.fraction.is_empty() {
            return None;
        } else if self.grammar.binary_exponents && self.take(b"p") {
            let exponent = self.signed_exponent(10)?;
            let ratio = Quotient { above: number, below: Positional::ONE, base: 2, exponent };
            return Some((Magnitude::Ratio(ratio), false));
        } else if has_points {
            number.exponent = self.exponent()?;
        }
        if self.radix == 10 && self.grammar.mantissa_width && self.take(b"|") {
            self.digits(10).first()?;
        }
        let exact = number.hashes == 0 && self.rest.len() == after_integer;
        Some((Magnitude::Positional(number), exact))
    }

    /// Zero if there is no exponent, and `None` if there is a malformed one.
    fn exponent(&mut self) -> Option<i64> {
        match self.rest.first().map(u8::to_ascii_lowercase) {
            Some(b'e') => {}
            Some(b's' | b'f' | b'd' | b'l') if self.grammar.exponent_letters => {}
            Some(b'@') if self.grammar.s7_exponents => {}
            Some(b't') if self.grammar.extflonums => {}
            _ => return Some(0),
        }
        self.rest = &self.rest[1..];
        self.signed_exponent(if self.grammar.s7_exponents { 10 } else { self.radix })
    }

    fn signed_exponent(&mut self, radix: u32) -> Option<i64> {
        let negative = self.sign() == Some(true);
        let digits = self.digits(radix);
        let size = value_up_to(digits, radix, EXPONENT_CEILING);
        (!digits.is_empty()).then_some(if negative { -size } else { size })
    }
}
