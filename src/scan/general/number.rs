//! Numbers, and the tokens that only some dialects take for numbers.

use super::fault::{Measured, bare_text, failed};
use super::{Attempt, Found, Token};
use crate::error::{Result, Shown, error};
use crate::number::{Grammar, Literal, Magnitude, SecondPart, is_extflonum, is_number};
use crate::scan::Children;
use crate::syntax::Switch::{self, *};
use crate::syntax::{Extension, Switches};

/// The switches that add to the grammar of numbers, each before those that it builds on.
#[rustfmt::skip]
const NUMBER_SWITCHES: [Switch; 10] = [
    AnyRadix, BinaryExponents, RatioExponents, NanPayloads, SingleInfinities,
    Infinities, RadixPoints, MantissaWidths, HashDigits, ExponentLetters,
];

impl Attempt<'_> {
    /// The token of the first `len` bytes, if they are a number or an extflonum.
    #[inline]
    pub(super) fn number(&mut self, len: usize) -> Result<Option<Token>> {
        let (text, switches) = (&self.input[..len], self.switches);
        let token = match () {
            () if is_number(text, switches.grammar()) && !self.is_zero_ratio(text) => Token::Number,
            () if switches.has(Extflonums) && is_extflonum(text) => {
                self.text.extend(text)?;
                Token::Extension(Extension::Extflonum, Children::String)
            }
            () if switches.has(DigitSeparators) && self.drop_separators(text)? => Token::Number,
            () => return Ok(None),
        };
        Ok(Some(token))
    }

    /// Whether a number is to be a symbol, for dividing by zero.
    fn is_zero_ratio(&self, text: &[u8]) -> bool {
        let undefined = |part| matches!(part, Magnitude::Ratio(ratio) if ratio.below.is_zero());
        self.switches.has(ZeroRatioSymbols)
            && self.switches.has(LooseSymbols)
            && text[0] != b'#'
            && text.contains(&b'/')
            && Literal::scan(text, 10, self.switches.grammar()).is_some_and(|literal| match literal
                .second
            {
                SecondPart::None => undefined(literal.first.magnitude),
                SecondPart::Rectangular(second) | SecondPart::Polar(second) => {
                    undefined(literal.first.magnitude) || undefined(second.magnitude)
                }
            })
    }

    /// Makes the token's text `number` without its underscores, if that is a number. Unless it has a
    /// prefix, each must stand between two digits.
    fn drop_separators(&mut self, number: &[u8]) -> Result<bool> {
        for (at, &byte) in number.iter().enumerate() {
            let is_digit = |at| number.get(at).is_some_and(u8::is_ascii_digit);
            if byte != b'_'
                || !(number[0] == b'#' || is_digit(at.wrapping_sub(1)) && is_digit(at + 1))
            {
                self.text.push(byte)?;
            }
        }
        let is_whole =
            is_number(self.text, self.switches.grammar()) && !self.is_zero_ratio(self.text);
        if !is_whole {
            self.text.clear();
        }
        Ok(is_whole)
    }

    /// A number whose first prefix, of radix or exactness, ends at `from`.
    pub(super) fn prefixed_number(&mut self, from: usize) -> Measured<Found> {
        let from = if self.peek(from)? == Some(b'#') { from + 1 } else { from };
        self.progress.at = self.progress.at.max(from);
        // Nothing quotes in a number.
        self.switches = self.switches.with(InnerBars, false).with(SymbolBackslashes, false);
        let end = self.atom_end(0, true)?;
        let text = &self.input[..end];
        if let Some(token) = self.number(end).map_err(|error| failed(error, end))? {
            return Ok(Found::Token(token, end));
        } else if is_number(text, Grammar::ALL) {
            // The first five are newer than the promise that a host gets any other such text.
            return match self.switch_for_number(end) {
                needs if NUMBER_SWITCHES[..5].contains(&needs) => {
                    self.foreign(&[needs], "the number", end)
                }
                needs => Err(self.refuse(&[needs], "the number", end)),
            };
        } else if let Some(found) = self.for_host() {
            return Ok(found);
        }
        bare_text(text, 0).map_err(|fault| fault.in_token(end))?;
        Err(failed(error!(Syntax, "{} is not a number", Shown(text)), end))
    }

    /// A switch that is off, and that the first `len` bytes need in order to be a number.
    #[cold]
    pub(super) fn switch_for_number(&self, len: usize) -> Switch {
        let needed = |&switch: &Switch| {
            let others = Switches::from_list(&NUMBER_SWITCHES).with(switch, false);
            !self.switches.has(switch) && !is_number(&self.input[..len], others.grammar())
        };
        NUMBER_SWITCHES.into_iter().find(needed).unwrap_or(ExponentLetters)
    }
}
