//! The prefixes of bytevectors, filled vectors and arrays, in the notations of the reports, SRFI 4,
//! SRFI 58, SRFI 160, SRFI 163, Guile, Chez Scheme, Racket and s7.

use super::fault::{Measured, failed};
use super::{Attempt, Found, Token};
use crate::array::ElementType;
use crate::error::{Result, Shown, error};
use crate::fallible::TryGrow;
use crate::limit::Limit;
use crate::syntax::Switch::{self, *};
use crate::syntax::extension::closing_bracket;
use crate::syntax::{RACKET_TAGS, S7_TAGS, SRFI_160_TAGS, from_guile_tag, srfi_163_tag};

/// Stands for a dimension that the prefix does not give.
const NOT_GIVEN: u64 = u64::MAX;

/// A prefix, taken apart.
#[derive(Clone, Copy)]
struct Prefix<'a> {
    /// All of it, from the `#` on.
    text: &'a [u8],
    /// The digits after the `#`.
    digits: &'a [u8],
    /// What follows the digits.
    rest: &'a [u8],
    /// Whether a parenthesis comes next, or after a length, any bracket that will do there.
    opens: bool,
}

/// What a prefix means in one notation.
#[derive(Clone, Copy)]
enum Meaning<'a> {
    Bytevector,
    FilledVector,
    FilledBytevector,
    /// An array of rank 1. If it has a `length`, it is filled.
    Uniform {
        element: ElementType,
        length: &'a [u8],
    },
    /// An array of s7's, which has no dimensions.
    Ranked {
        element: ElementType,
        rank: &'a [u8],
    },
    /// `shape` is a run such as `@0:2:3`.
    Guile {
        element: ElementType,
        shape: &'a [u8],
    },
    /// `dimensions` is a run such as `2*3`. `specifier` follows it, with its colon.
    Srfi58 {
        rank: &'a [u8],
        dimensions: &'a [u8],
        specifier: &'a [u8],
    },
}

/// The notations, in the order in which they claim a prefix.
const NOTATIONS: [Switch; 11] = [
    R7rsBytevectors,
    R6rsBytevectors,
    Srfi4Vectors,
    Fxvectors,
    FilledVectors,
    GuileArrays,
    Srfi58Arrays,
    Srfi160Vectors,
    Srfi163Arrays,
    RacketVectors,
    S7Vectors,
];

/// Splits off the longest start of `text` whose bytes pass `test`.
fn split_while(text: &[u8], test: impl Fn(u8) -> bool) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|&&byte| test(byte)).count())
}

fn is_digits(text: &[u8]) -> bool {
    text.iter().all(u8::is_ascii_digit)
}

impl<'a> Prefix<'a> {
    fn meaning(self, notation: Switch) -> Option<Meaning<'a>> {
        let is = |tag: &str| self.rest.eq_ignore_ascii_case(tag.as_bytes());
        let counted = !self.digits.is_empty();
        let uniform = |element| Meaning::Uniform { element, length: self.digits };
        match notation {
            Srfi58Arrays => self.srfi_58(),
            _ if !self.opens => None,
            R7rsBytevectors | Srfi4Vectors if !counted && is("u8") => Some(Meaning::Bytevector),
            R6rsBytevectors if !counted && is("vu8") => Some(Meaning::Bytevector),
            // The complex tags differ in meaning between Guile and SRFI 160.
            Srfi4Vectors if !counted && !is("c32") && !is("c64") => {
                ElementType::from_srfi4_tag(self.rest).map(uniform)
            }
            Fxvectors if is("vfx") => Some(uniform(ElementType::Fixz64b)),
            Srfi160Vectors if !counted => SRFI_160_TAGS.element(self.rest).map(uniform),
            RacketVectors if !counted => {
                let (tag, length) = split_while(self.rest, |byte| !byte.is_ascii_digit());
                let element = RACKET_TAGS.element(tag).filter(|_| is_digits(length))?;
                Some(Meaning::Uniform { element, length })
            }
            S7Vectors => self.s7(),
            FilledVectors if counted && is("") => Some(Meaning::FilledVector),
            FilledVectors if counted && is("vu8") => Some(Meaning::FilledBytevector),
            GuileArrays | Srfi163Arrays => {
                let (tag, shape) = split_while(self.rest, |byte| !matches!(byte, b'@' | b':'));
                let has_tag = |&it: &ElementType| {
                    srfi_163_tag(it).is_some_and(|own| own.as_bytes().eq_ignore_ascii_case(tag))
                };
                let element = match notation {
                    GuileArrays => from_guile_tag(tag)?,
                    _ => ElementType::all()
                        .find(has_tag)
                        .filter(|_| counted && self.digits != b"0")?,
                };
                let fits = shape.iter().all(|byte| b"0123456789@:-".contains(byte))
                    && (counted || !matches!(self.rest, [b'a' | b':', ..]));
                fits.then_some(Meaning::Guile { element, shape })
            }
            _ => None,
        }
    }

    /// The tag stands after the rank, as in `#2r(`, or before it, as in `#r2d(`.
    fn s7(self) -> Option<Meaning<'a>> {
        let (tag, rank) = match (self.digits, self.rest) {
            ([], b"u") => return Some(Meaning::Bytevector),
            ([], tag @ [_]) => (tag, &b"1"[..]),
            ([], [_, rank @ .., b'd']) if !rank.is_empty() => (&self.rest[..1], rank),
            ([_, ..], b"d") => (&[][..], self.digits),
            ([_, ..], tag @ [_]) => (tag, self.digits),
            _ => return None,
        };
        let element = S7_TAGS.element(tag).filter(|_| is_digits(rank) && rank[0] != b'0')?;
        Some(Meaning::Ranked { element, rank })
    }

    fn srfi_58(self) -> Option<Meaning<'a>> {
        let (rank, after) = match self.rest {
            [b'a' | b'A', after @ ..] => (self.digits, after),
            [] | [b'*' | b':', ..] => (&[][..], &self.text[1..]),
            _ => return None,
        };
        let (dimensions, specifier) = split_while(after, |byte| matches!(byte, b'0'..=b'9' | b'*'));
        let fits = match dimensions {
            [] => !rank.is_empty(),
            _ => !dimensions.split(|&byte| byte == b'*').any(<[u8]>::is_empty),
        };
        fits.then_some(Meaning::Srfi58 { rank, dimensions, specifier })
    }

    /// The value of a rank, a length or a dimension in the prefix.
    fn count(self, digits: &[u8]) -> Result<u64> {
        let value = std::str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok());
        value.filter(|&value| value != NOT_GIVEN).ok_or_else(|| {
            let (digits, text) = (Shown(digits), Shown(self.text));
            error!(Syntax, "the size {digits} in the prefix {text} is out of range")
        })
    }
}

impl Attempt<'_> {
    /// The prefix that ends at `end`, and whose digits end at `digits_end`.
    pub(super) fn array_prefix(&mut self, digits_end: usize, end: usize) -> Measured<Found> {
        let takes_brackets = digits_end == end
            && self.switches.has(BracketVectors)
            && self.switches.has(FilledVectors);
        let close = self.input.get(end).and_then(|&open| closing_bracket(open));
        let prefix = Prefix {
            text: &self.input[..end],
            digits: &self.input[1..digits_end],
            rest: &self.input[digits_end..end],
            opens: close == Some(b')') || takes_brackets && close.is_some(),
        };
        let mut allowed = NOTATIONS.into_iter().filter(|&notation| self.switches.has(notation));
        let Some(meaning) = allowed.find_map(|notation| prefix.meaning(notation)) else {
            return self.stray_prefix(prefix);
        };
        if prefix.rest.eq_ignore_ascii_case(b"vu8")
            && prefix.rest != b"vu8"
            && !self.switches.has(AnyCasePrefixes)
        {
            return self.foreign_prefix(&[AnyCasePrefixes], "upper case in the prefix", prefix);
        }
        self.dimensions.clear();
        let token = self.prefix_token(prefix, meaning, close.unwrap_or(b')'));
        let token = token.map_err(|error| failed(error, end))?;
        Ok(Found::Token(token, if matches!(token, Token::Array { .. }) { end } else { end + 1 }))
    }

    /// A prefix that means nothing under the switches.
    #[cold]
    fn stray_prefix(&self, prefix: Prefix) -> Measured<Found> {
        let len = prefix.text.len();
        let opened = Prefix { opens: true, ..prefix };
        let (mut needs, mut count, mut what) = (NOTATIONS, 0, "");
        for notation in NOTATIONS {
            let Some(meaning) = opened.meaning(notation) else { continue };
            if self.switches.has(notation) && len == self.input.len() {
                return Err(self.cut_short("prefix"));
            }
            if self.switches.has(notation) {
                let shown = Shown(prefix.text);
                let error = || error!(Syntax, "{shown} needs a parenthesis right after it");
                return self.for_host().ok_or_else(|| failed(error(), len));
            }
            if prefix.meaning(notation).is_none() {
                continue;
            }
            if count == 0 {
                what = match meaning {
                    Meaning::Bytevector => "the bytevector prefix",
                    Meaning::FilledVector | Meaning::FilledBytevector => "the length or rank",
                    _ => "the array prefix",
                };
            }
            needs[count] = notation;
            count += 1;
        }
        if count == 0 {
            self.unknown(len)
        } else {
            self.foreign_prefix(&needs[..count], what, prefix)
        }
    }

    fn foreign_prefix(&self, needs: &[Switch], what: &str, prefix: Prefix) -> Measured<Found> {
        let found = self.foreign(needs, what, prefix.text.len());
        if prefix.opens {
            self.note_parenthesis();
        }
        found
    }

    fn prefix_token(&mut self, prefix: Prefix, meaning: Meaning, close: u8) -> Result<Token> {
        let shown = Shown(prefix.text);
        let (element, rank) = match meaning {
            Meaning::Bytevector => return Ok(Token::Bytevector),
            Meaning::FilledVector => {
                return Ok(Token::FilledVector(prefix.count(prefix.digits)?, close));
            }
            Meaning::FilledBytevector => {
                return prefix.count(prefix.digits).map(Token::FilledBytevector);
            }
            Meaning::Uniform { element, length: [] } => (element, 1),
            Meaning::Uniform { element, length } => {
                return Ok(Token::FilledArray(element, prefix.count(length)?));
            }
            Meaning::Ranked { element, rank } => (element, prefix.count(rank)?),
            Meaning::Guile { element, shape } => {
                self.guile_shape(prefix, shape)?;
                (element, if prefix.digits.is_empty() { 1 } else { prefix.count(prefix.digits)? })
            }
            Meaning::Srfi58 { rank, dimensions, specifier } => {
                for digits in dimensions.split(|&byte| byte == b'*').filter(|run| !run.is_empty()) {
                    self.dimensions.try_push(prefix.count(digits)?)?;
                }
                let element = match specifier {
                    [] => Some(ElementType::Any),
                    [b':', name @ ..] => ElementType::from_specifier(name),
                    _ => ElementType::from_legacy_suffix(specifier),
                };
                let element = element
                    .ok_or_else(|| error!(Syntax, "unknown element type in the prefix {shown}"))?;
                let given = self.dimensions.len() as u64;
                (element, if rank.is_empty() { given } else { prefix.count(rank)? })
            }
        };
        let given = self.dimensions.len() as u64;
        if given != 0 && given != rank {
            let plural = if given == 1 { "" } else { "s" };
            return Err(error!(Syntax, "{shown} has rank {rank} but {given} dimension{plural}"));
        }
        if rank > self.rules.options.limits.get(Limit::Depth) {
            return Err(self
                .rules
                .options
                .limits
                .passed(Limit::Depth, format_args!("the rank of {shown}")));
        }
        let parenthesised = rank == 0 && matches!(meaning, Meaning::Guile { .. });
        Ok(Token::Array { element, rank, parenthesised })
    }

    /// Takes a dimension from each `@LOWER`, `:LENGTH` or `@LOWER:LENGTH`.
    fn guile_shape(&mut self, prefix: Prefix, mut shape: &[u8]) -> Result<()> {
        let in_number = |byte| !matches!(byte, b'@' | b':');
        while !shape.is_empty() {
            if let [b'@', after @ ..] = shape {
                let lower;
                (lower, shape) = split_while(after, in_number);
                if lower.iter().any(|&digit| digit != b'0') {
                    let shown = Shown(prefix.text);
                    return Err(error!(Syntax, "{shown} has a lower bound, but arrays start at 0"));
                }
            }
            let mut length = NOT_GIVEN;
            if let [b':', after @ ..] = shape {
                let digits;
                (digits, shape) = split_while(after, in_number);
                length = prefix.count(digits)?;
            }
            self.dimensions.try_push(length)?;
        }
        Ok(())
    }
}
