//! Characters: `#\a`, `#\space`, `#\x41` and their kin.

use std::ops::Range;

use super::escape::{code, digits_end, no_character};
use super::fault::{Decoded, Measured, utf8};
use super::{Attempt, Found, Token};
use crate::error::{Shown, error};
use crate::scan::Children;
use crate::syntax::Extension;
use crate::syntax::Switch::{self, *};
use crate::syntax::character::{MODIFIERS, is_delimiter, named};

impl Attempt<'_> {
    pub(super) fn character(&mut self) -> Measured<Found> {
        if self.switches.has(ModifiedCharacters) && self.modifier(2)?.is_some() {
            return self.modified_character();
        }
        let (first, after) = self.first_character(2)?;
        let end = if after > 2 && self.switches.has(RacketCharacters) {
            self.racket_character_end(first, after)?
        } else if after > 2
            && self.switches.has(UndelimitedCharacters)
            && is_delimiter(first, self.switches)
        {
            after
        } else {
            self.word(after, false)?
        };
        if end == after {
            return Ok(Found::Token(Token::Character(first), end));
        }
        let code = self.spelled_character(first, 2..end).map_err(|fault| fault.in_token(end))?;
        let token = char::from_u32(code).map_or(Token::Surrogate(code as u16), Token::Character);
        Ok(Found::Token(token, end))
    }

    /// The character at `at`, and its end. That is `at` itself if the bytes there are no character.
    fn first_character(&self, at: usize) -> Measured<(char, usize)> {
        let Some(byte) = self.peek(at)? else { return Err(self.cut_short("character")) };
        Ok(match self.character_at(at)? {
            // Every kind of line end is a newline, as in a string.
            Some('\r') if !self.switches.has(KeptReturns) => {
                ('\n', at + 1 + usize::from(self.peek(at + 1)? == Some(b'\n')))
            }
            Some(c) => (c, at + c.len_utf8()),
            None => (char::from(byte), at + usize::from(self.is_bytes)),
        })
    }

    /// In Racket a character ends with its digits or its letters, whatever follows.
    fn racket_character_end(&mut self, first: char, after: usize) -> Measured<usize> {
        let (most, radix) = match first {
            'u' => (4, 16),
            'U' => (8, 16),
            '0'..='7' => (2, 8),
            _ => (0, 10),
        };
        let end = digits_end(self.input, after, most, radix);
        if end < after + most {
            self.peek(end)?;
        }
        if end > after || !first.is_ascii_alphabetic() {
            return Ok(end);
        }
        self.progress.at = self.progress.at.max(after);
        while self.peek(self.progress.at)?.is_some_and(|byte| byte.is_ascii_alphabetic()) {
            self.progress.at += 1;
        }
        Ok(self.progress.at)
    }

    /// The bit of the modifier at `at`, such as `c-`, and its end.
    fn modifier(&self, at: usize) -> Measured<Option<(u8, usize)>> {
        for (bit, prefixes) in MODIFIERS {
            for prefix in prefixes {
                if self.has_text(at, prefix)? {
                    return Ok(Some((bit, at + prefix.len())));
                }
            }
        }
        Ok(None)
    }

    /// MIT Scheme's `#\c-x`, in which a backslash may quote the character.
    fn modified_character(&mut self) -> Measured<Found> {
        let (mut bits, mut from) = (0, 2);
        // More than one of each would make the cost of a token that is cut short quadratic.
        for _ in MODIFIERS {
            let Some((bit, end)) = self.modifier(from)? else { break };
            (bits, from) = (bits | bit, end);
        }
        let is_quoted = self.peek(from)? == Some(b'\\');
        from += usize::from(is_quoted);
        let (first, after) = self.first_character(from)?;
        let end = self.word(if is_quoted { after } else { from }, false)?;
        let c = if end == after && after > from {
            Ok(first)
        } else {
            self.spelled_character(first, from..end).and_then(|code| {
                char::from_u32(code).ok_or_else(|| no_character(code, &self.input[..end]).into())
            })
        };
        let children = Children::Character(c.map_err(|fault| fault.in_token(end))?, bits);
        Ok(Found::Token(Token::Extension(Extension::ModifiedCharacter, children), end))
    }

    /// The code point of a character that is spelled with several, of which `first` is the first.
    fn spelled_character(&self, first: char, name: Range<usize>) -> Decoded<u32> {
        let token = &self.input[..name.end];
        let name = utf8(&token[name.start..], name.start)?.as_bytes();
        let require = |what: &str, needs: &[Switch]| {
            if self.switches.has_any(needs) {
                return Ok(());
            }
            Err(self.refusal(format_args!("{what} {}", Shown(token)), needs))
        };
        if let Some(row) = named(name) {
            if !row.needs.is_empty() {
                require("the character name", row.needs)?;
            }
            if name != row.text.as_bytes() {
                require("upper case in the character name", &[AnyCaseCharacterNames, FoldCase])?;
            }
            return Ok(row.character.into());
        }
        let (code, needs): (_, &[Switch]) = match name {
            [b'x' | b'X', digits @ ..] => (code(digits, 16), &[HexCharacters]),
            [b'u' | b'U', b'+', digits @ ..] => (code(digits, 16), &[MitCharacterNames]),
            [b'u' | b'U', digits @ ..] if matches!(digits.len(), 4..=8) => {
                (code(digits, 16), &[UnicodeCharacters, RacketCharacters])
            }
            [b'u' | b'U', digits @ ..] => (code(digits, 16), &[RacketCharacters]),
            [_, _, _] => (code(name, 8), &[OctalCharacters, RacketCharacters]),
            _ => (code(name, 8), &[OctalCharacters]),
        };
        if let Some(code) = code {
            require("the character", needs)?;
            if first == 'X' {
                require("upper case in the character", &[AnyCasePrefixes, FoldCase])?;
            }
            return Ok(self.code_point(code, token)?);
        }
        if matches!(name, [b'c' | b'C' | b'm' | b'M', b'-', _, ..]) {
            require("the character with modifier bits", &[ModifiedCharacters])?;
        } else if is_delimiter(first, self.switches) {
            require("the character with no delimiter after it in", &[UndelimitedCharacters])?;
        }
        Err(error!(Syntax, "unknown character name {}", Shown(token)).into())
    }
}
