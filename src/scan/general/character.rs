//! Characters: `#\a`, `#\space`, `#\x41` and their kin.

use super::fault::{Decoded, Measured, utf8};
use super::string::{code, scalar};
use super::{Attempt, Found, Token};
use crate::error::{Shown, error};
use crate::syntax::Switch::{self, *};
use crate::syntax::character::{is_delimiter, named};

impl Attempt<'_> {
    pub(super) fn character(&mut self) -> Measured<Found> {
        let Some(byte) = self.peek(2)? else { return Err(self.cut_short("character")) };
        // Every kind of line end is a newline, as in a string.
        let (first, after) = match self.character_at(2)? {
            Some('\r') => ('\n', 3 + usize::from(self.peek(3)? == Some(b'\n'))),
            Some(c) => (c, 2 + c.len_utf8()),
            None if self.rules.host.has_byte_strings => (char::from(byte), 3),
            None => (char::from(byte), 2),
        };
        let alone = after > 2
            && self.switches.has(UndelimitedCharacters)
            && is_delimiter(first, self.switches);
        let end = if alone { after } else { self.word(after, false)? };
        let c = if end == after { Ok(first) } else { self.spelled_character(first, end) };
        Ok(Found::Token(Token::Character(c.map_err(|fault| fault.in_token(end))?), end))
    }

    /// A character that is spelled with several, of which `first` is the first.
    fn spelled_character(&self, first: char, end: usize) -> Decoded<char> {
        let token = &self.input[..end];
        let name = utf8(&token[2..], 2)?.as_bytes();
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
            return Ok(row.character);
        }
        let (code, needs) = match name {
            [b'x' | b'X', digits @ ..] => (code(digits, 16), HexCharacters),
            [b'u', digits @ ..] if digits.len() == 4 => (code(digits, 16), UnicodeCharacters),
            [b'U', digits @ ..] if digits.len() == 8 => (code(digits, 16), UnicodeCharacters),
            _ => (code(name, 8), OctalCharacters),
        };
        if let Some(code) = code {
            require("the character", &[needs])?;
            if first == 'X' {
                require("upper case in the character", &[AnyCasePrefixes, FoldCase])?;
            }
            return Ok(scalar(code, token)?);
        }
        if is_delimiter(first, self.switches) {
            require("the character with no delimiter after it in", &[UndelimitedCharacters])?;
        }
        Err(error!(Syntax, "unknown character name {}", Shown(token)).into())
    }
}
