//! Strings and here strings, and the escapes that strings share with names in bars.

use std::ops::Range;

use memchr::{memchr, memchr2, memchr3};

use super::fault::{Decoded, Fault, Measured, Stop};
use super::{Attempt, Found, Token};
use crate::error::{Result, Shown, error};
use crate::syntax::Switch::{self, *};
use crate::syntax::character;
use crate::unicode::first_character;

/// The value of one or more digits. A value too large for a character stays so.
pub(super) fn code(digits: &[u8], radix: u32) -> Option<u32> {
    let add = |value: u32, &digit: &u8| {
        Some(value.saturating_mul(radix).saturating_add(char::from(digit).to_digit(radix)?))
    };
    if digits.is_empty() { None } else { digits.iter().try_fold(0, add) }
}

/// The character with this code, which was written as `text`.
pub(super) fn scalar(code: u32, text: &[u8]) -> Result<char> {
    char::from_u32(code).ok_or_else(|| match code {
        0xd800..=0xdfff => error!(Syntax, "{} is a surrogate, not a character", Shown(text)),
        _ => error!(Syntax, "{} is past the last character, #\\x10ffff", Shown(text)),
    })
}

/// Decodes the `\x41;` that starts `text`, and gives its length too.
pub(super) fn hex_escape(text: &[u8]) -> Result<(char, usize)> {
    let end = 2 + text[2..].iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    match code(&text[2..end], 16) {
        Some(code) if text.get(end) == Some(&b';') => Ok((scalar(code, &text[..=end])?, end + 1)),
        _ => {
            let shown = Shown(&text[..end]);
            Err(error!(Syntax, "the escape {shown} needs hex digits and then a semicolon"))
        }
    }
}

/// The length of the line end that starts `text`, or 0.
pub(super) fn line_end(text: &[u8]) -> usize {
    match text {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// The same with R6RS's line ends: also NEL, CR NEL and LS.
pub(super) fn unicode_line_end(text: &[u8]) -> usize {
    match text {
        [b'\r', 0xc2, 0x85, ..] | [0xe2, 0x80, 0xa8, ..] => 3,
        [0xc2, 0x85, ..] => 2,
        _ => line_end(text),
    }
}

/// The backslash that starts `text`, and the character after it.
pub(super) fn escape_text(text: &[u8]) -> Shown<'_> {
    let continuation = text.iter().skip(2).take_while(|&&byte| byte & 0xc0 == 0x80).count();
    Shown(&text[..text.len().min(2 + continuation)])
}

impl Attempt<'_> {
    pub(super) fn string(&mut self) -> Measured<Found> {
        let close = self.closing(1, b'"', true, "string")?;
        let decoded =
            self.check_contents(&self.input[1..close], 1).and_then(|_| self.unescape(1..close));
        decoded.map_err(|fault| fault.in_token(close + 1))?;
        Ok(Found::Token(Token::String, close + 1))
    }

    /// `#<<TAG`, and the lines up to one that is `TAG`. The last line end is not part of it.
    pub(super) fn here_string(&mut self) -> Measured<Found> {
        let input = self.input;
        let find_end =
            |from| memchr2(b'\n', b'\r', &input[from..]).map_or(input.len(), |index| from + index);
        let tag_end = find_end(self.progress.head.max(3));
        self.progress.head = tag_end;
        // Where the line after the one that ends at `end` starts.
        let next_line = |attempt: &Self, end| match attempt.peek(end)? {
            Some(b'\r') if attempt.peek(end + 1)? == Some(b'\n') => Ok(end + 2),
            Some(_) => Ok(end + 1),
            None => Err::<_, Stop>(attempt.left_open("here string")),
        };
        let first = next_line(self, tag_end)?;
        let end = loop {
            let line = self.progress.line.max(first);
            let end = find_end(self.progress.at.max(line));
            (self.progress.line, self.progress.at) = (line, end);
            self.peek(end)?;
            if input[line..end] == input[3..tag_end] {
                break end;
            }
            self.progress.line = next_line(self, end)?;
        };
        let body = first..self.progress.line;
        let decoded =
            self.check_contents(&input[..end], 0).and_then(|_| Ok(self.copy_lines(&input[body])?));
        decoded.map_err(|fault| fault.in_token(end))?;
        self.text.truncate(self.text.len().saturating_sub(1));
        Ok(Found::Token(Token::String, end))
    }

    /// Adds `text`, with each line end as a newline.
    pub(super) fn copy_lines(&mut self, mut text: &[u8]) -> Result<()> {
        while let Some(at) = memchr(b'\r', text) {
            self.text.extend(&text[..at])?;
            self.text.push(b'\n')?;
            text = &text[at + line_end(&text[at..])..];
        }
        self.text.extend(text)
    }

    /// Adds a run of a string that has no escapes, with each line end as a newline.
    fn copy_run(&mut self, mut text: &[u8]) -> Result<()> {
        if !self.switches.has(UnicodeLineEnds) {
            return self.copy_lines(text);
        }
        while let Some(at) = memchr3(b'\r', 0xc2, 0xe2, text) {
            let len = unicode_line_end(&text[at..]);
            self.text.extend(&text[..at])?;
            self.text.push(if len == 0 { text[at] } else { b'\n' })?;
            text = &text[at + len.max(1)..];
        }
        self.text.extend(text)
    }

    /// Adds what stands between two quotes or bars. It has been checked, and ends in no lone
    /// backslash.
    pub(super) fn unescape(&mut self, body: Range<usize>) -> Decoded<()> {
        let input = &self.input[..body.end];
        let (mut at, first) = (body.start, self.text.len());
        while let Some(run) = memchr(b'\\', &input[at..]) {
            self.copy_run(&input[at..at + run])?;
            at += run;
            at += self
                .escape(&input[at..], self.input[body.end])
                .map_err(|error| Fault { error, at })?;
        }
        self.copy_run(&input[at..])?;
        if self.switches.has(ByteEscapes) && self.check_contents(&self.text[first..], 0).is_err() {
            let error = error!(Encoding, "the escapes here stand for bytes that are not UTF-8");
            let name = ByteEscapes.name();
            return Err(error
                .advise(format_args!("if they are Latin-1, turn off the switch {name}"))
                .into());
        }
        Ok(())
    }

    /// Adds the escape that starts `text`, and gives its length. `close` ends the token.
    fn escape(&mut self, text: &[u8], close: u8) -> Result<usize> {
        let switches = self.switches;
        let refuse = |needs: &[Switch]| {
            Err(self.refusal(format_args!("the escape {}", escape_text(text)), needs))
        };
        let (c, len) = match text[1] {
            byte if byte == close => (char::from(close), 2),
            b'X' if switches.has(HexEscapes) && !switches.has(AnyCasePrefixes) => {
                return refuse(&[AnyCasePrefixes]);
            }
            b'x' | b'X' if switches.has(HexEscapes) => {
                let (c, len) = hex_escape(text)?;
                return self.push_escaped(c).map(|()| len);
            }
            b'x' if switches.has(ShortHexEscapes) => return self.small_escape(text, 2..4, 16),
            b'x' => return refuse(&[HexEscapes, ShortHexEscapes]),
            b'u' | b'U' if !switches.has(UnicodeEscapes) => return refuse(&[UnicodeEscapes]),
            letter @ (b'u' | b'U') => {
                let long = if switches.has(GuileEscapes) { 8 } else { 10 };
                let len = if letter == b'u' { 6 } else { long };
                (scalar(fixed_code(text, 2..len, 16)?, &text[..len])?, len)
            }
            b'0'..=b'7' if switches.has(OctalEscapes) => {
                let digits =
                    text[1..].iter().take(3).take_while(|byte| matches!(byte, b'0'..=b'7'));
                return self.small_escape(text, 1..1 + digits.count(), 8);
            }
            b'1'..=b'7' => return refuse(&[OctalEscapes]),
            b' ' if switches.has(SpaceEscapes) => (' ', 2),
            letter => {
                if let Some(len) = self.continuation(text) {
                    const JOINING: &[Switch] = &[R7rsEscapes, R6rsEscapes];
                    if !switches.has_any(JOINING) {
                        return Err(
                            self.refusal(format_args!("an escape that joins lines"), JOINING)
                        );
                    }
                    return Ok(len);
                }
                match character::escaped(letter) {
                    Some(row) if row.allowed(switches) => (row.character, 2),
                    // The character after the backslash is copied with what follows it.
                    _ if switches.has(UnknownEscapes) => return Ok(1),
                    Some(row) => return refuse(row.needs),
                    None => return Err(error!(Syntax, "unknown escape {}", escape_text(text))),
                }
            }
        };
        self.text.push_char(c).map(|()| len)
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
    pub(super) fn push_escaped(&mut self, c: char) -> Result<()> {
        match u8::try_from(c) {
            Ok(byte) if self.rules.host.has_byte_strings => self.text.push(byte),
            _ => self.text.push_char(c),
        }
    }

    /// The length of the backslash, line end and blanks that start `text`, if they do.
    fn continuation(&self, text: &[u8]) -> Option<usize> {
        let keeps_blanks = self.switches.has(GuileEscapes);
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
    let count = digits.len();
    text.get(digits)
        .and_then(|digits| code(digits, radix))
        .ok_or_else(|| error!(Syntax, "the escape {} needs {count} hex digits", escape_text(text)))
}
