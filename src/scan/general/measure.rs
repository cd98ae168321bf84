//! Finding where a token ends, in a way that can stop at the end of the window and go on later.

use memchr::{memchr, memchr2};

use super::Attempt;
use super::fault::{Measured, NoToken};
use crate::syntax::Switch::*;
use crate::syntax::character::is_delimiter;
use crate::syntax::identifier::is_subsequent;
use crate::unicode::MARK;

/// How far an unfinished token has been measured. A token that is measured in two parts, such as
/// digits and then a word, goes through both again at each call, and each keeps its own place.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    /// The first byte of the main part that has yet to be looked at.
    pub at: usize,
    /// The same for a part before that: the digits after `#`, the tag of a here string, or the first
    /// name of a gensym.
    pub head: usize,
    /// Where the current line of a here string starts, or the second name of a gensym.
    pub line: usize,
    /// How many brackets are open in a character set, or comments in a comment.
    pub depth: usize,
    pub within: Within,
    /// Whether a name has had bars or escapes.
    pub quoted: bool,
}

/// What a name is in the middle of.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Within {
    #[default]
    Plain,
    Bars,
    HexEscape,
}

/// The bytes that neither end a token nor quote, in any dialect.
const ORDINARY: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte as usize] = is_subsequent(byte);
        byte += 1;
    }
    table
};

impl Attempt<'_> {
    /// The byte at `at`, or `None` at the end of all input.
    #[inline]
    pub(super) fn peek(&self, at: usize) -> Measured<Option<u8>> {
        match self.input.get(at) {
            None => self.at_end(),
            byte => Ok(byte.copied()),
        }
    }

    /// Whether `text` stands at `at`, in any letter case.
    #[inline(never)]
    pub(super) fn has_text(&self, at: usize, text: &str) -> Measured<bool> {
        for (at, wanted) in (at..).zip(text.bytes()) {
            if !self.peek(at)?.is_some_and(|byte| byte.eq_ignore_ascii_case(&wanted)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The window has ended: either more will come, or there is nothing.
    #[inline]
    fn at_end<T>(&self) -> Measured<Option<T>> {
        self.met_end.set(self.ended);
        if self.ended { Ok(None) } else { Err(NoToken::Starved) }
    }

    /// The character that starts at `at`, or `None` if the bytes there are not one.
    pub(super) fn character_at(&self, at: usize) -> Measured<Option<char>> {
        let rest = &self.input[at..];
        let len = (rest[0].leading_ones() as usize).clamp(1, 4);
        match std::str::from_utf8(&rest[..len.min(rest.len())]) {
            Ok(text) => Ok(text.chars().next()),
            Err(invalid) if invalid.error_len().is_none() => self.at_end(),
            Err(_) => Ok(None),
        }
    }

    /// The length of the delimiter at `at`, if there is one. The end of all input has length 0.
    #[inline]
    pub(super) fn delimiter(&self, at: usize) -> Measured<Option<usize>> {
        let c = match self.peek(at)? {
            None => return Ok(Some(0)),
            Some(byte) if self.rules.host.is_closer(byte) => return Ok(Some(1)),
            Some(byte) if self.rules.host.claims(byte) && !is_subsequent(byte) => {
                return Ok(Some(1));
            }
            Some(byte @ ..0x80) => Some(char::from(byte)),
            // Unicode's white space starts with one of these.
            Some(0xc2 | 0xe1..=0xe3) if self.switches.has(UnicodeWhitespace) => {
                self.character_at(at)?
            }
            // A mark stands between two files that have been joined.
            Some(0xef) if !self.rules.host.text.is_bytes => {
                return Ok((self.character_at(at)? == Some(MARK)).then_some(MARK.len_utf8()));
            }
            Some(_) => None,
        };
        Ok(c.filter(|&c| is_delimiter(c, self.switches)).map(char::len_utf8))
    }

    /// Goes past ordinary bytes, from `from` or from where the last call stopped.
    #[inline]
    pub(super) fn skip_ordinary(&mut self, from: usize) -> usize {
        let at = self.progress.at.max(from);
        let closer = self.rules.host.closer;
        let is_ordinary = |&&byte: &&u8| ORDINARY[usize::from(byte)] && byte != closer;
        let run = self.input[at..].iter().take_while(is_ordinary).count();
        self.progress.at = at + run;
        self.progress.at
    }

    /// The end of a run in which nothing quotes: the first delimiter from `from` on, or with
    /// `until_hash` the first `#`.
    pub(super) fn word(&mut self, from: usize, until_hash: bool) -> Measured<usize> {
        loop {
            let at = self.skip_ordinary(from);
            if self.delimiter(at)?.is_some() || until_hash && self.input[at] == b'#' {
                return Ok(at);
            }
            self.progress.at += 1;
        }
    }

    /// The index of the first `close` from `from` on; with `escapes`, the first that no backslash
    /// quotes. The token is `what`.
    pub(super) fn closing(
        &mut self,
        from: usize,
        close: u8,
        escapes: bool,
        what: &str,
    ) -> Measured<usize> {
        let mut at = self.progress.at.max(from);
        loop {
            let rest = &self.input[at..];
            let found = if escapes { memchr2(close, b'\\', rest) } else { memchr(close, rest) };
            at += found.unwrap_or(rest.len());
            self.progress.at = at;
            match self.input[at..] {
                [byte, ..] if byte == close => return Ok(at),
                [_, _, ..] => at += 2,
                _ => return Err(self.left_open(what)),
            }
        }
    }

    /// The end of the number or name that starts at `from`. `numeric` says that it starts as a
    /// number does, so that `#` and `|` may be part of one.
    #[inline]
    pub(super) fn atom_end(&mut self, from: usize, numeric: bool) -> Measured<usize> {
        loop {
            if self.progress.within != Within::Plain {
                self.leave_quoting()?;
                if !self.switches.has(InnerBars) && self.ends_in_bar(from) {
                    return self.after_bars(from);
                }
            }
            let at = self.skip_ordinary(from);
            let step = match self.peek(at)? {
                Some(b' ' | b'\n' | b'(' | b')') | None => return Ok(at),
                Some(byte) if self.rules.host.claims(byte) || self.rules.host.is_closer(byte) => {
                    return Ok(at);
                }
                Some(b'#') if numeric && self.may_be_digit(at) => 1,
                Some(b'|') if numeric && self.starts_width(at)? => 1,
                Some(b'|') if at != from && self.switches.has(LeadingBars) => 1,
                Some(b'|') if self.switches.has(BarSymbols) => {
                    if at != from && !self.switches.has(InnerBars) {
                        return Ok(at);
                    }
                    (self.progress.within, self.progress.quoted) = (Within::Bars, true);
                    1
                }
                Some(b'\\') => self.enter_escape(at)?,
                Some(0xef) if self.is_mark_in_name(at, numeric)? => MARK.len_utf8(),
                Some(_) if self.delimiter(at)?.is_some() => return Ok(at),
                Some(_) => 1,
            };
            self.progress.at += step;
        }
    }

    /// Whether a byte-order mark stands at `at`, and is part of the name and not after it.
    fn is_mark_in_name(&self, at: usize, numeric: bool) -> Measured<bool> {
        let after = at + MARK.len_utf8();
        Ok(self.character_at(at)? == Some(MARK)
            && (self.switches.lack_quoting()
                || !numeric
                    && self.delimiter(after)?.is_none()
                    && !b"#'`,|".contains(&self.input[after])))
    }

    /// Whether the `#` at `at` may be a digit of the number that the token starts as.
    fn may_be_digit(&self, at: usize) -> bool {
        self.switches.has(HashDigits) && (at > 1 || self.input[0].is_ascii_digit())
    }

    /// Whether the bar at `at` is that of a mantissa width, as in `1.5|53`.
    fn starts_width(&self, at: usize) -> Measured<bool> {
        Ok(self.switches.has(MantissaWidths)
            && !self.progress.quoted
            && matches!(self.input[at - 1], b'0'..=b'9' | b'.' | b'#')
            && self.peek(at + 1)?.is_some_and(|byte| byte.is_ascii_digit()))
    }

    /// Whether the name at `from` is one pair of bars, and those have closed.
    fn ends_in_bar(&self, from: usize) -> bool {
        self.input[from] == b'|' && self.switches.has(BarSymbols)
    }

    /// The end of a name that its closing bar ends, but for the colon of a keyword.
    fn after_bars(&mut self, from: usize) -> Measured<usize> {
        let end = self.progress.at;
        if from != 0 || !self.switches.has(SuffixKeywords) {
            return Ok(end);
        }
        // If the next byte has yet to come, the closing bar is found again.
        (self.progress.at, self.progress.within) = (end - 1, Within::Bars);
        Ok(end + usize::from(self.peek(end)? == Some(b':')))
    }

    /// Looks at the backslash at `at`, and gives the count of bytes to go past.
    fn enter_escape(&mut self, at: usize) -> Measured<usize> {
        let backslashes = self.switches.has(SymbolBackslashes);
        let hex = self.switches.has(SymbolHexEscapes);
        if !backslashes && !hex && self.switches.has(RawSymbols) {
            return Ok(1);
        }
        let next = self.peek(at + 1)?;
        self.progress.quoted = true;
        match next {
            Some(b'X') if backslashes && !self.switches.has(AnyCasePrefixes) => {}
            // An escape that will be refused is measured too, so that the error covers all of it.
            Some(b'x' | b'X') if hex || !backslashes => self.progress.within = Within::HexEscape,
            Some(b'\r') if backslashes && self.peek(at + 2)? == Some(b'\n') => return Ok(3),
            Some(_) if backslashes => {}
            None if backslashes => return Err(self.cut_short("symbol")),
            _ => return Ok(1),
        }
        Ok(2)
    }

    /// Goes to the end of the bars or the hex escape that the name is in.
    fn leave_quoting(&mut self) -> Measured<()> {
        if self.progress.within == Within::Bars {
            let escapes = !self.switches.has(LiteralBars);
            self.progress.at = self.closing(0, b'|', escapes, "symbol in bars")? + 1;
        } else {
            while self.peek(self.progress.at)?.is_some_and(|byte| byte.is_ascii_hexdigit()) {
                self.progress.at += 1;
            }
            self.progress.at += usize::from(self.input.get(self.progress.at) == Some(&b';'));
        }
        self.progress.within = Within::Plain;
        Ok(())
    }
}
