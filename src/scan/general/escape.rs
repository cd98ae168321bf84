//! The escapes of strings, which names in bars share.

use std::ops::Range;

use super::Attempt;
use super::string::{line_end, unicode_line_end};
use crate::error::{Error, Result, Shown, error};
use crate::syntax::Switch::{self, *};
use crate::syntax::{character, surrogate_bytes};
use crate::unicode::first_character;

/// The value of one or more digits. A value too large for a character stays so.
pub(super) fn code(digits: &[u8], radix: u32) -> Option<u32> {
    let add = |value: u32, &digit: &u8| {
        Some(value.saturating_mul(radix).saturating_add(char::from(digit).to_digit(radix)?))
    };
    if digits.is_empty() { None } else { digits.iter().try_fold(0, add) }
}

/// The error for a code that is no character, which was written as `text`.
pub(super) fn no_character(code: u32, text: &[u8]) -> Error {
    match code {
        0xd800..=0xdfff => error!(Syntax, "{} is a surrogate, not a character", Shown(text)),
        _ => error!(Syntax, "{} is past the last character, #\\x10ffff", Shown(text)),
    }
}

/// The backslash that starts `text`, and the character after it.
pub(super) fn escape_text(text: &[u8]) -> Shown<'_> {
    let continuation = text.iter().skip(2).take_while(|&&byte| byte & 0xc0 == 0x80).count();
    Shown(&text[..text.len().min(2 + continuation)])
}

/// Where the digits that start at `from` end, if no more than `most` are taken.
pub(super) fn digits_end(text: &[u8], from: usize, most: usize, radix: u32) -> usize {
    let digits = text[from..].iter().take(most);
    from + digits.take_while(|&&byte| char::from(byte).is_digit(radix)).count()
}

impl Attempt<'_> {
    /// `code`, which was written as `text`, if it is a character's. For some hosts a surrogate is one.
    pub(super) fn code_point(&self, code: u32, text: &[u8]) -> Result<u32> {
        let is_valid =
            char::from_u32(code).is_some() || self.rules.host.text.surrogate(code).is_some();
        if is_valid { Ok(code) } else { Err(no_character(code, text)) }
    }

    /// The code point of the `\x41;` that starts `text`, and its length.
    pub(super) fn hex_escape(&self, text: &[u8]) -> Result<(u32, usize)> {
        let end = digits_end(text, 2, usize::MAX, 16);
        match code(&text[2..end], 16) {
            Some(code) if text.get(end) == Some(&b';') => {
                Ok((self.code_point(code, &text[..=end])?, end + 1))
            }
            _ => {
                let shown = Shown(&text[..end]);
                Err(error!(Syntax, "the escape {shown} needs hex digits and then a semicolon"))
            }
        }
    }

    /// Adds the escape that starts `text`, and gives its length. `close` ends the token.
    pub(super) fn escape(&mut self, text: &[u8], close: u8) -> Result<usize> {
        let has = |switch| self.switches.has(switch);
        let needs: &[Switch] = match text[1] {
            byte if byte == close => return self.text.push(close).map(|()| 2),
            b'X' if has(HexEscapes) && !has(AnyCasePrefixes) => &[AnyCasePrefixes],
            b'x' | b'X' if has(HexEscapes) => return self.long_hex_escape(text),
            b'x' if has(RacketEscapes) => {
                return self.small_escape(text, 2..digits_end(text, 2, 2, 16).max(3), 16);
            }
            b'x' if has(ShortHexEscapes) => return self.small_escape(text, 2..4, 16),
            b'x' if has(S7Escapes) => return self.hex_bytes(text),
            b'x' => &[HexEscapes, ShortHexEscapes],
            b'u' | b'U' if self.switches.has_any(&[UnicodeEscapes, RacketEscapes]) => {
                let (c, len) = self.unicode_escape(text)?;
                return self.push_code_point(c).map(|()| len);
            }
            b'u' | b'U' => &[UnicodeEscapes],
            b'0'..=b'3' if has(MitEscapes) => return self.small_escape(text, 1..4, 8),
            b'0'..=b'7' if has(OctalEscapes) && !has(MitEscapes) => {
                return self.small_escape(text, 1..digits_end(text, 1, 3, 8), 8);
            }
            b'1'..=b'7' => &[OctalEscapes],
            b' ' if has(SpaceEscapes) => return self.text.push(b' ').map(|()| 2),
            letter => match (self.continuation(text), character::escaped(letter)) {
                (Some(len), _) => return self.join_lines().map(|()| len),
                (_, Some(row)) if row.allowed(self.switches) => {
                    return self.text.push_char(row.character).map(|()| 2);
                }
                (_, row) => row.map_or(&[], |row| row.needs),
            },
        };
        match needs {
            // The character after the backslash is copied with what follows it.
            _ if has(UnknownEscapes) => Ok(1),
            [] => Err(error!(Syntax, "unknown escape {}", escape_text(text))),
            _ => Err(self.refusal(format_args!("the escape {}", escape_text(text)), needs)),
        }
    }

    fn join_lines(&self) -> Result<()> {
        const JOINING: &[Switch] = &[R7rsEscapes, R6rsEscapes, S7Escapes];
        if self.switches.has_any(JOINING) {
            return Ok(());
        }
        Err(self.refusal(format_args!("an escape that joins lines"), JOINING))
    }

    /// Adds `\x41;`, or what some systems take for it without the semicolon, and gives its length.
    fn long_hex_escape(&mut self, text: &[u8]) -> Result<usize> {
        let end = digits_end(text, 2, usize::MAX, 16);
        let (c, len) = match code(&text[2..end], 16).filter(|_| text.get(end) != Some(&b';')) {
            Some(_) if self.switches.has(GaucheEscapes) => {
                return self.small_escape(text, 2..4, 16);
            }
            Some(code) if self.switches.has(ChibiEscapes) => {
                (self.code_point(code, &text[..end])?, end)
            }
            _ => self.hex_escape(text)?,
        };
        self.push_escaped(c).map(|()| len)
    }

    /// Adds s7's `\x4142;`, which has two digits for each byte, and gives its length.
    fn hex_bytes(&mut self, text: &[u8]) -> Result<usize> {
        let end = digits_end(text, 2, usize::MAX, 16).max(3);
        for at in (2..end).step_by(2) {
            self.text.push(fixed_code(text, at..end.min(at + 2), 16)? as u8)?;
        }
        Ok(end + usize::from(text.get(end) == Some(&b';')))
    }

    /// Decodes the `\u` or `\U` that starts `text`, and gives its length too.
    fn unicode_escape(&self, text: &[u8]) -> Result<(u32, usize)> {
        let is_racket = self.switches.has(RacketEscapes);
        let long = if self.switches.has(GuileEscapes) { 6 } else { 8 };
        let count = if text[1] == b'u' { 4 } else { long };
        let len = if is_racket { digits_end(text, 2, count, 16).max(3) } else { 2 + count };
        let first = fixed_code(text, 2..len, 16)?;
        // Racket takes two halves of a surrogate pair for one character.
        let second = text[len..].strip_prefix(br"\u").and_then(|rest| code(rest.get(..4)?, 16));
        match (first, second) {
            (0xd800..0xdc00, Some(second @ 0xdc00..0xe000)) if is_racket => {
                Ok((0x10000 + (first - 0xd800) * 0x400 + second - 0xdc00, len + 6))
            }
            _ => Ok((self.code_point(first, &text[..len])?, len)),
        }
    }

    /// Adds a short hex or an octal escape, and gives its length.
    fn small_escape(&mut self, text: &[u8], digits: Range<usize>, radix: u32) -> Result<usize> {
        let len = digits.end;
        let Ok(byte) = u8::try_from(fixed_code(text, digits, radix)?) else {
            return Err(error!(Syntax, "the escape {} is past \\377", Shown(&text[..len])));
        };
        let as_byte = self.switches.has(ByteEscapes);
        if as_byte { self.text.push(byte) } else { self.push_escaped(byte.into()) }.map(|()| len)
    }

    /// Adds a character that was given by its number. Where strings are bytes, one below 256 is a byte.
    pub(super) fn push_escaped(&mut self, code: u32) -> Result<()> {
        match u8::try_from(code) {
            Ok(byte) if self.is_bytes => self.text.push(byte),
            _ => self.push_code_point(code),
        }
    }

    /// Adds what [`Self::code_point`] has given, in UTF-8.
    fn push_code_point(&mut self, code: u32) -> Result<()> {
        match char::from_u32(code) {
            Some(c) => self.text.push_char(c),
            None => self.text.extend(&surrogate_bytes(code as u16)),
        }
    }

    /// The length of the backslash, line end and blanks that start `text`, if they do.
    fn continuation(&self, text: &[u8]) -> Option<usize> {
        let keeps_blanks = self.switches.has_any(&[GuileEscapes, RacketEscapes, S7Escapes]);
        let is_dropped =
            |&c: &char| !keeps_blanks && character::is_intraline_space(c, self.switches);
        let blanks = |mut at: usize| {
            while let Some(c) = first_character(&text[at..]).filter(is_dropped) {
                at += c.len_utf8();
            }
            at
        };
        let end = blanks(1);
        let measure = if self.switches.has(UnicodeLineEnds) { unicode_line_end } else { line_end };
        let len = measure(&text[end..]);
        (len != 0).then(|| blanks(end + len))
    }
}

/// The value of an escape with a fixed count of digits.
fn fixed_code(text: &[u8], digits: Range<usize>, radix: u32) -> Result<u32> {
    let (count, kind) = (digits.len(), if radix == 8 { "octal" } else { "hex" });
    text.get(digits).and_then(|digits| code(digits, radix)).ok_or_else(|| {
        error!(Syntax, "the escape {} needs {count} {kind} digits", escape_text(text))
    })
}
