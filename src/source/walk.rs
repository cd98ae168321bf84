//! Goes through the tokens of a window, good and bad, with both scanners.

use std::convert::Infallible;

use crate::buffer::Buffer;
use crate::options::Options;
use crate::port::Window;
use crate::read::TokenKind;
use crate::scan::everyday::{self, Flow, Sink};
use crate::scan::{ChangedLexicon, Directives, HostRules, Lexeme, Role, Rules, Scanner, Token};
use crate::simd::{self, Kernel, Lanes};

/// A token, between two indices of the window. One that is incomplete is [`TokenKind::Bad`] too.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub kind: TokenKind,
    pub role: Role,
    pub start: usize,
    pub end: usize,
}

/// Gives every token but white space that is ASCII, until the window has no more.
pub(super) struct Walk<'a> {
    window: Window<'a>,
    options: &'a Options,
    /// As they are after the last piece that was given.
    pub directives: Directives,
    changed: ChangedLexicon,
    scanner: Scanner,
    /// The index past the batch.
    at: usize,
    batch: Batch,
    /// How many pieces of the batch have been given.
    given: usize,
}

/// Everyday tokens that have been scanned ahead. None is a directive.
struct Batch {
    pieces: [Piece; 128],
    len: usize,
    /// That of the window.
    base: u64,
}

impl<'a> Walk<'a> {
    pub fn new(
        window: Window<'a>,
        at: usize,
        directives: Directives,
        options: &'a Options,
    ) -> Self {
        let blank = Piece { kind: TokenKind::Space, role: Role::Blank, start: 0, end: 0 };
        let batch = Batch { pieces: [blank; 128], len: 0, base: window.base };
        let (changed, scanner) = Default::default();
        Self { window, options, directives, changed, scanner, at, batch, given: 0 }
    }

    /// Another walk of the same text, from index `at`.
    pub fn from(&self, at: usize) -> Self {
        Self::new(self.window, at, self.directives, self.options)
    }

    pub fn text(&self) -> &'a [u8] {
        self.window.text
    }

    /// What is wrong with a piece that is bad, and the offset to point at.
    pub fn explain(&mut self, piece: Piece) -> Option<(crate::Error, u64)> {
        let rules = Rules::new(self.options, self.directives, &HostRules::NONE, &mut self.changed);
        let bad = self.scanner.next(&self.window, piece.start, &rules).err()?;
        Some((bad.error, bad.at))
    }

    #[inline(never)]
    fn scan_more(&mut self) -> Option<Piece> {
        let Self { window, options, directives, changed, scanner, at, batch, given } = self;
        let rules = Rules::new(options, *directives, &HostRules::NONE, changed);
        (batch.len, *given) = (0, 0);
        loop {
            if scanner.is_idle() {
                simd::dispatch(Scan {
                    window,
                    at,
                    rules: &rules,
                    scratch: scanner.scratch(),
                    batch,
                });
            }
            if batch.len > 0 {
                *given = 1;
                return Some(batch.pieces[0]);
            }
            let (token, end) = scanner.next_good_or_bad(window, *at, &rules);
            let start = std::mem::replace(at, end);
            match token {
                Some(Token::End | Token::NeedInput) => return None,
                Some(Token::Space) if window.text[start].is_ascii_whitespace() => continue,
                Some(Token::Directive(directive)) => directives.note(directive),
                _ => {}
            }
            let kind = token.map_or(TokenKind::Bad, TokenKind::of);
            return Some(Piece { kind, role: Role::of(token, window, start, end), start, end });
        }
    }
}

impl Iterator for Walk<'_> {
    type Item = Piece;

    #[inline(always)]
    fn next(&mut self) -> Option<Piece> {
        let Some(&piece) = self.batch.pieces[..self.batch.len].get(self.given) else {
            return self.scan_more();
        };
        self.given += 1;
        Some(piece)
    }
}

struct Scan<'r> {
    window: &'r Window<'r>,
    at: &'r mut usize,
    rules: &'r Rules<'r>,
    scratch: &'r mut Buffer,
    batch: &'r mut Batch,
}

impl Kernel for Scan<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, lanes: impl Lanes) {
        everyday::scan(lanes, self.window, self.at, self.rules, self.scratch, self.batch);
    }
}

impl Sink for Batch {
    type Unsettled = Infallible;
    type Stop = Infallible;

    #[inline(always)]
    fn take<const KIND: u8>(&mut self, _: impl Lanes, lexeme: Lexeme) -> Flow<Infallible> {
        let Lexeme { token, extent, .. } = lexeme;
        let (Some(piece), Some(role)) = (self.pieces.get_mut(self.len), Role::known(token)) else {
            return Flow::Refuse;
        };
        let [start, end] = [extent.start, extent.end].map(|offset| (offset - self.base) as usize);
        *piece = Piece { kind: TokenKind::of(token), role, start, end };
        self.len += 1;
        Flow::Continue
    }
}
