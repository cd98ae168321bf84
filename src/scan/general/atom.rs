//! Symbols and keywords, in all the ways that they can be quoted, and telling them from numbers.

use std::ops::Range;

use memchr::{memchr, memchr2};

use super::escape::escape_text;
use super::fault::{Decoded, Fault, Measured, bare_text, failed, utf8};
use super::string::line_end;
use super::{Attempt, Found, Token};
use crate::error::{Result, Shown, error};
use crate::number::{Grammar, is_number};
use crate::syntax::Switch::*;
use crate::syntax::identifier::{Objection, judge};
use crate::syntax::symbol_traits;
use crate::unicode;

/// A run of a name that is quoted in one way.
enum Piece {
    Bare,
    /// Two bars and what is between them.
    Bars,
    /// An escape, with its code point.
    Escape(u32),
}

impl Attempt<'_> {
    /// A token that does not start with `#`.
    #[inline]
    pub(super) fn atom(&mut self) -> Measured<Found> {
        let numeric = matches!(self.input[0], b'0'..=b'9' | b'+' | b'-' | b'.');
        if self.switches.has(BareWords) {
            return self.bare_word();
        } else if self.input[0] == b':'
            && self.switches.has(PrefixKeywords)
            && self.name_follows(1)?
        {
            return self.prefixed_name(1, Token::Keyword);
        }
        let end = self.atom_end(0, numeric)?;
        let text = &self.input[..end];
        let number =
            if numeric { self.number(end).map_err(|error| failed(error, end))? } else { None };
        let token = match number {
            Some(token) => token,
            None if text == b"." => Token::Dot,
            None if numeric && !self.is_bare_name(text) && is_number(text, Grammar::ALL) => {
                return Err(self.refuse(&[self.switch_for_number(end)], "the number", end));
            }
            None => self.symbol(end).map_err(|fault| fault.in_token(end))?,
        };
        Ok(Found::Token(token, end))
    }

    fn bare_word(&mut self) -> Measured<Found> {
        let end = self.word(1, false)?;
        self.add_for_judging(&self.input[..end], 0).map_err(|fault| fault.in_token(end))?;
        self.text.copy_from_slice(&self.input[..end]);
        Ok(Found::Token(Token::Symbol, end))
    }

    /// A symbol that starts with `##` or `#%`.
    pub(super) fn hash_symbol(&mut self) -> Measured<Found> {
        self.progress.at = self.progress.at.max(2);
        let end = self.atom_end(0, false)?;
        // The switch that led here allows the start.
        self.switches = self.switches.with(LooseSymbols, true);
        let token = self.symbol(end).map_err(|fault| fault.in_token(end))?;
        Ok(Found::Token(token, end))
    }

    /// Whether a name starts at `at`.
    pub(super) fn name_follows(&self, at: usize) -> Measured<bool> {
        Ok(self.peek(at)? == Some(b'|') || self.delimiter(at)?.is_none())
    }

    /// A keyword or an uninterned symbol, whose name starts at `from`.
    pub(super) fn prefixed_name(&mut self, from: usize, token: Token) -> Measured<Found> {
        let end = self.atom_end(from, false)?;
        self.name(from..end).map_err(|fault| fault.in_token(end))?;
        Ok(Found::Token(token, end))
    }

    /// Guile's `#{a b}#`, whose contents start at `from`.
    pub(super) fn braced(&mut self, from: usize, token: Token) -> Measured<Found> {
        let close = loop {
            let close = self.closing(from, b'}', true, "symbol in braces")?;
            if self.peek(close + 1)? == Some(b'#') {
                break close;
            }
            self.progress.at = close + 1;
        };
        self.unbrace(from..close).map_err(|fault| fault.in_token(close + 2))?;
        Ok(Found::Token(token, close + 2))
    }

    fn unbrace(&mut self, body: Range<usize>) -> Decoded<()> {
        let input = &self.input[..body.end];
        let mut at = body.start;
        self.check_contents(&input[at..], at)?;
        while let Some(run) = memchr(b'\\', &input[at..]) {
            self.copy_lines(&input[at..at + run])?;
            at += run;
            let hex = input[at + 1] == b'x';
            let escape = if hex {
                self.hex_escape(&input[at..])
            } else {
                self.quoted_character(&input[at..])
            };
            let (c, len) = escape.map_err(|error| Fault { error, at })?;
            self.push_escaped(c)?;
            at += len;
        }
        Ok(self.copy_lines(&input[at..])?)
    }

    /// Whether the grammar of symbols allows `text`, which may be a number elsewhere.
    fn is_bare_name(&self, text: &[u8]) -> bool {
        std::str::from_utf8(text).is_ok_and(|name| judge(name, self.switches).is_ok())
    }

    /// A symbol of `end` bytes, or a keyword that ends in a colon.
    #[inline]
    fn symbol(&mut self, end: usize) -> Decoded<Token> {
        if matches!(self.input[..end], [_, .., b':']) && self.switches.has(SuffixKeywords) {
            // A backslash that is not itself quoted quotes the colon.
            let backslashes = self.input[..end - 1].iter().rev().take_while(|&&byte| byte == b'\\');
            if !self.switches.has(SymbolBackslashes) || backslashes.count() % 2 == 0 {
                return self.name(0..end - 1).map(|()| Token::Keyword);
            }
        }
        self.name(0..end).map(|()| Token::Symbol)
    }

    /// Checks and decodes the name in `range`.
    #[inline]
    pub(super) fn name(&mut self, range: Range<usize>) -> Decoded<()> {
        let text = &self.input[range.clone()];
        if symbol_traits(text) & self.switches.bare_mask() == 0 {
            return Ok(self.text.extend(text)?);
        }
        self.unusual_name(range)
    }

    fn unusual_name(&mut self, range: Range<usize>) -> Decoded<()> {
        let input = &self.input[..range.end];
        let written = Shown(&input[range.start..]);
        // First, the name is judged with a letter in the place of each quoted byte.
        let mut at = range.start;
        while at < range.end {
            let (piece, len) = self.piece(input, at, at == range.start)?;
            match piece {
                Piece::Bare => self.add_for_judging(&input[at..at + len], at)?,
                _ => {
                    self.check_contents(&input[at..at + len], at)?;
                    self.text.room(len)?[..len].fill(b'a');
                    self.text.advance(len);
                }
            }
            at += len;
        }
        if let Err(objection) = judge(utf8(self.text, 0)?, self.switches) {
            return Err(self.explain(&objection, written, range.start));
        }
        self.text.clear();
        let mut at = range.start;
        while at < range.end {
            let (piece, len) = self.piece(input, at, at == range.start)?;
            match piece {
                Piece::Bare => self.copy_folded(&input[at..at + len])?,
                Piece::Escape(c) => self.push_escaped(c)?,
                Piece::Bars if self.switches.has(LiteralBars) => {
                    self.copy_lines(&input[at + 1..at + len - 1])?;
                }
                Piece::Bars => self.unescape(at + 1..at + len - 1)?,
            }
            at += len;
        }
        Ok(())
    }

    /// The piece of a name that starts at `at`, and its length.
    fn piece(&self, input: &[u8], at: usize, is_first: bool) -> Decoded<(Piece, usize)> {
        let rest = &input[at..];
        let has = |switch| self.switches.has(switch);
        let escape = match rest {
            _ if !self.progress.quoted => return Ok((Piece::Bare, rest.len())),
            [b'|', ..] if has(BarSymbols) && (is_first || !has(LeadingBars)) => {
                let escape = if has(LiteralBars) { b'|' } else { b'\\' };
                let mut len = 1;
                // A bar that was measured as that of a mantissa width has no partner.
                while let Some(run) = rest.get(len..).and_then(|rest| memchr2(b'|', escape, rest)) {
                    if rest[len + run] == b'|' {
                        return Ok((Piece::Bars, len + run + 1));
                    }
                    len += run + 2;
                }
                Err(error!(Syntax, "a bar in the symbol {} has no partner", Shown(input)))
            }
            [b'\\', b'x', ..] if has(SymbolHexEscapes) => self.hex_escape(rest),
            [b'\\', b'X', ..] if has(SymbolHexEscapes) && has(AnyCasePrefixes) => {
                self.hex_escape(rest)
            }
            [b'\\', _, ..] if has(SymbolBackslashes) => {
                self.check_contents(escape_text(rest).0, at)?;
                self.quoted_character(rest)
            }
            [b'\\', ..] if !has(RawSymbols) || has(SymbolHexEscapes) => {
                let needs = [match rest.get(1) {
                    Some(b'X') if has(SymbolHexEscapes) => AnyCasePrefixes,
                    Some(b'x' | b'X') => SymbolHexEscapes,
                    _ => SymbolBackslashes,
                }];
                let (escape, symbol) = (escape_text(rest), Shown(input));
                Err(self
                    .refusal(format_args!("the escape {escape} in the symbol {symbol}"), &needs))
            }
            _ => {
                let run = memchr2(b'|', b'\\', &rest[1..]);
                return Ok((Piece::Bare, run.map_or(rest.len(), |run| run + 1)));
            }
        };
        escape.map(|(c, len)| (Piece::Escape(c), len)).map_err(|error| Fault { error, at })
    }

    /// Adds a bare piece, which stands at `at`. Where names are bytes, each beyond ASCII is a letter, and
    /// where they are loose, so is each that is not valid UTF-8.
    fn add_for_judging(&mut self, piece: &[u8], at: usize) -> Decoded<()> {
        let (start, text) = (self.text.len(), self.rules.host.text);
        if text.is_bytes {
            let mut lettered = piece.iter().map(|&byte| if byte.is_ascii() { byte } else { b'a' });
            lettered.try_for_each(|byte| self.text.push(byte))?;
        } else if text.is_loose {
            for chunk in piece.utf8_chunks() {
                self.text.extend(chunk.valid().as_bytes())?;
                chunk.invalid().iter().try_for_each(|_| self.text.push(b'a'))?;
            }
        } else {
            self.text.extend(piece)?;
        }
        bare_text(&self.text[start..], at).map(drop)
    }

    /// Adds a bare piece that has been judged. Where names are bytes, only ASCII has a case.
    fn copy_folded(&mut self, piece: &[u8]) -> Result<()> {
        if !self.switches.has(FoldCase) {
            return self.text.extend(piece);
        } else if self.rules.host.text.is_bytes || piece.is_ascii() {
            return piece.iter().try_for_each(|byte| self.text.push(byte.to_ascii_lowercase()));
        }
        for chunk in piece.utf8_chunks() {
            chunk
                .valid()
                .chars()
                .flat_map(unicode::fold)
                .try_for_each(|c| self.text.push_char(c))?;
            self.text.extend(chunk.invalid())?;
        }
        Ok(())
    }

    /// The code point after the backslash that starts `text`, and the length of the two.
    fn quoted_character(&self, text: &[u8]) -> Result<(u32, usize)> {
        let len = if self.switches.has(KeptReturns) { 0 } else { line_end(&text[1..]) };
        let chunk = escape_text(text).0[1..].utf8_chunks().next();
        match chunk.and_then(|chunk| chunk.valid().chars().next()) {
            _ if len != 0 => Ok(('\n'.into(), 1 + len)),
            _ if self.rules.host.text.is_bytes && text.len() > 1 => Ok((text[1].into(), 2)),
            Some(c) => Ok((c.into(), 1 + c.len_utf8())),
            None => Err(error!(Syntax, "a backslash needs a character after it")),
        }
    }

    /// The error for a name, which starts at `start`, that cannot be read bare.
    #[cold]
    fn explain(&self, objection: &Objection, name: Shown, start: usize) -> Fault {
        let refuse = |form: std::fmt::Arguments| self.refusal(form, objection.needs);
        match objection.character {
            None => refuse(format_args!("the symbol {name}")).into(),
            Some((0, '|')) => {
                self.refusal(format_args!("the symbol in bars {name}"), &[BarSymbols]).into()
            }
            Some((index, c)) => {
                let error = if unicode::is_visible(c) {
                    refuse(format_args!("the character {c} in the symbol {name}"))
                } else {
                    refuse(format_args!(
                        "the character #\\x{:x} in the symbol {name}",
                        u32::from(c)
                    ))
                };
                Fault { error, at: start + index }
            }
        }
    }
}
