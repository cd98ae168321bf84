//! Strings and here strings, and the line ends in them and in quoted names.

use std::ops::Range;

use memchr::{memchr, memchr2, memchr3};

use super::fault::{Decoded, Fault, Measured, NoToken, utf8};
use super::{Attempt, Found, Token};
use crate::error::{Result, error};
use crate::scan::Children;
use crate::syntax::Extension;
use crate::syntax::Switch::*;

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

impl Attempt<'_> {
    pub(super) fn string(&mut self) -> Measured<Found> {
        let may_be_bytes = self.switches.has(S7Escapes) && !self.is_bytes;
        self.is_bytes |= may_be_bytes;
        let end = self.quoted(1)?;
        let is_incomplete =
            may_be_bytes && !self.rules.host.text.is_loose && utf8(self.text, 0).is_err();
        let incomplete = Token::Extension(Extension::IncompleteString, Children::Bytes);
        Ok(Found::Token(if is_incomplete { incomplete } else { Token::String }, end))
    }

    /// Decodes the string whose contents start at `from`, and gives its end.
    pub(super) fn quoted(&mut self, from: usize) -> Measured<usize> {
        let close = self.closing(from, b'"', true, "string")?;
        let checked = self.check_contents(&self.input[from..close], from);
        checked
            .and_then(|()| self.unescape(from..close))
            .map_err(|fault| fault.in_token(close + 1))?;
        Ok(close + 1)
    }

    /// `#<<TAG`, and the lines up to one that is `TAG`. The last line end is not part of it.
    pub(super) fn here_string(&mut self) -> Measured<Found> {
        let input = self.input;
        let other_end = if self.switches.has(KeptReturns) { b'\n' } else { b'\r' };
        let find_end = |from| {
            memchr2(b'\n', other_end, &input[from..]).map_or(input.len(), |index| from + index)
        };
        let tag_end = find_end(self.progress.head.max(3));
        self.progress.head = tag_end;
        // Where the line after the one that ends at `end` starts.
        let next_line = |attempt: &Self, end| match attempt.peek(end)? {
            Some(b'\r') if attempt.peek(end + 1)? == Some(b'\n') => Ok(end + 2),
            Some(_) => Ok(end + 1),
            None => Err::<_, NoToken>(attempt.left_open("here string")),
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
        while let Some(at) = memchr(b'\r', text).filter(|_| !self.switches.has(KeptReturns)) {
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
        if !self.switches.has_any(&[ByteEscapes, S7Escapes])
            || self.check_contents(&self.text[first..], 0).is_ok()
        {
            return Ok(());
        }
        let error = error!(Encoding, "the escapes here stand for bytes that are not UTF-8");
        let advice = format_args!("if they are Latin-1, turn off the switch byte-escapes");
        Err(if self.switches.has(S7Escapes) { error } else { error.advise(advice) }.into())
    }
}
