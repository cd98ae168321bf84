//! The general scanner: one token at a time, in every dialect, from input that may come in pieces.
//!
//! A token is first measured and then decoded. Measuring can stop at the end of the window and go
//! on later from the same byte, so the cost is linear however the input is cut. Decoding sees the
//! whole token, so its result and its errors cannot depend on the cuts.

mod array;
mod atom;
mod character;
mod comment;
mod escape;
mod extension;
mod fault;
mod hash;
mod hint;
mod language;
mod measure;
mod number;
mod opener;
mod string;

use std::cell::Cell;

use comment::Comment;
use fault::{Fault, Measured, NoToken};
use hint::Needs;
use measure::Progress;

use super::{Extent, Lexeme, Rules, Text, Token};
use crate::buffer::Buffer;
use crate::error::Error;
use crate::port::{Window, last_line_start};
use crate::syntax::{Abbreviation, Switch, Switches};

/// Text that is no token.
#[derive(Debug)]
pub(crate) struct BadToken {
    pub error: Error,
    /// The offset in the stream to point at.
    pub at: u64,
    /// The index in the window just past the text.
    pub resume: usize,
}

#[derive(Default)]
pub(crate) struct Scanner {
    text: Buffer,
    dimensions: Vec<u64>,
    unfinished: Option<Unfinished>,
    /// The comment that the window cut short.
    comment: Option<Comment>,
    met_end: bool,
    /// The offset of the first character: past a byte-order mark, if this has met one.
    first_character: u64,
}

/// A token that the window cut short. The window must not have lost any of what was measured.
#[derive(Clone, Copy)]
struct Unfinished {
    /// Its stream offset.
    start: u64,
    progress: Progress,
    /// What it was measured under. Under anything else it is measured afresh.
    rules: (Switches, bool),
}

/// The state of scanning one token. Every index counts from the token's first byte.
struct Attempt<'a> {
    /// The window from the token on.
    input: &'a [u8],
    ended: bool,
    /// See [`Scanner::met_end`].
    met_end: Cell<bool>,
    /// The stream offset of the token.
    offset: u64,
    /// Whether the token starts at the first character of the input.
    is_first: bool,
    switches: Switches,
    /// The text may be any bytes, and an escape below 256 stands for one.
    is_bytes: bool,
    rules: &'a Rules<'a>,
    progress: Progress,
    /// What would allow the token, if it has been refused.
    needs: Cell<Option<Needs>>,
    text: &'a mut Buffer,
    dimensions: &'a mut Vec<u64>,
}

/// What stands at a place in the input, with its length.
enum Found {
    Token(Token, usize),
    /// The start of a comment.
    Comment(Comment, usize),
}

impl Scanner {
    /// The token at index `at` of the window.
    pub fn next<'a>(
        &'a mut self,
        window: &Window<'a>,
        at: usize,
        rules: &Rules,
    ) -> Result<Lexeme<'a>, BadToken> {
        self.met_end = false;
        self.text.clear();
        let (token, end) = self.find(window, at, rules)?;
        let extent = Extent { start: window.base + at as u64, end: window.base + end as u64 };
        // A number has a text of its own only if it must be respelled.
        let is_as_written = token == Token::Number && self.text.is_empty();
        let text = Text::of(if is_as_written { &window.text[at..end] } else { &self.text });
        Ok(Lexeme { token, extent, text, dimensions: &self.dimensions })
    }

    /// The token at index `at`, or `None` if the text there is bad; and the index of its end.
    pub fn next_good_or_bad(
        &mut self,
        window: &Window,
        at: usize,
        rules: &Rules,
    ) -> (Option<Token>, usize) {
        match self.next(window, at, rules) {
            Ok(lexeme) => (Some(lexeme.token), window.index_of(lexeme.extent.end)),
            Err(bad) => (None, bad.resume),
        }
    }

    /// The token at `at`, and the index of its end.
    fn find(
        &mut self,
        window: &Window,
        at: usize,
        rules: &Rules,
    ) -> Result<(Token, usize), BadToken> {
        if let Some(comment) = self.comment.take() {
            let end = self.skip(comment, window, at, rules)?;
            let is_starved = end == at && self.comment.is_some();
            return Ok((if is_starved { Token::NeedInput } else { Token::Comment }, end));
        }
        let input = &window.text[at..];
        let blanks = input.iter().take_while(|&&byte| byte != b'\n' && byte.is_ascii_whitespace());
        let blanks = blanks.count();
        match blanks + usize::from(input.get(blanks) == Some(&b'\n')) {
            0 if input.is_empty() && window.ended => return Ok((Token::End, at)),
            0 if input.is_empty() => return Ok((Token::NeedInput, at)),
            0 => {}
            len => return Ok((Token::Space, at + len)),
        }
        let offset = window.base + at as u64;
        if offset == 0 {
            const MARK: &[u8] = "\u{feff}".as_bytes();
            // A mark that is cut short is measured as a name, and comes back here when it is whole.
            let has_mark = rules.host.is_from_bridge && input.starts_with(MARK);
            self.first_character = if has_mark { MARK.len() as u64 } else { 0 };
            if has_mark {
                self.unfinished = None;
                return Ok((Token::Space, at + MARK.len()));
            }
        }
        let key = (rules.lexicon.switches, rules.options.host_syntax);
        let earlier = self.unfinished.take().filter(|it| it.start == offset && it.rules == key);
        let mut attempt = Attempt {
            input,
            ended: window.ended,
            met_end: Cell::new(false),
            offset,
            is_first: offset == self.first_character,
            switches: rules.lexicon.switches,
            is_bytes: rules.host.text.is_bytes,
            rules,
            progress: earlier.map(|earlier| earlier.progress).unwrap_or_default(),
            needs: Cell::new(None),
            text: &mut self.text,
            dimensions: &mut self.dimensions,
        };
        let found = attempt.scan();
        self.met_end = attempt.met_end.get();
        match found {
            Ok(Found::Token(token, len)) => Ok((token, at + len)),
            Ok(Found::Comment(comment, len)) => {
                Ok((Token::Comment, self.skip(comment, window, at + len, rules)?))
            }
            Err(NoToken::Starved) => {
                self.unfinished =
                    Some(Unfinished { start: offset, progress: attempt.progress, rules: key });
                Ok((Token::NeedInput, at))
            }
            Err(NoToken::Failed { fault: Fault { error, at: place }, len }) => {
                let error = attempt.advise(error, len);
                Err(BadToken { error, at: offset + place as u64, resume: at + len })
            }
        }
    }

    /// The index where the comment ends, or where it is to go on in a longer window.
    fn skip(
        &mut self,
        mut comment: Comment,
        window: &Window,
        mut at: usize,
        rules: &Rules,
    ) -> Result<usize, BadToken> {
        if !comment.skip(window, &mut at, rules)? {
            self.comment = Some(comment);
        }
        Ok(at)
    }

    /// Scratch memory, which the everyday scanner may use between tokens.
    #[inline(always)]
    pub fn scratch(&mut self) -> &mut Buffer {
        &mut self.text
    }

    /// The stream offset of the block comment that is open.
    pub fn block_comment_start(&self) -> Option<u64> {
        self.comment.as_ref()?.start()
    }

    /// Whether a token has begun and not ended, and nothing in it has been quoted.
    pub fn is_in_bare_token(&self) -> bool {
        self.unfinished.is_some_and(|token| !token.progress.quoted)
    }

    /// Whether a `;` comment has begun and not ended.
    pub fn is_in_line_comment(&self) -> bool {
        matches!(self.comment, Some(Comment::Line { .. }))
    }

    /// Whether more input could have made another token of the last one, good or bad. A quote or a
    /// comment that is left open does not count: its own error says best what is missing.
    pub fn met_end(&self) -> bool {
        self.met_end
    }

    /// Whether the scanner is between tokens and comments.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.unfinished.is_none() && self.comment.is_none()
    }

    /// The stream offset of the token or block comment that is open.
    pub fn pending_start(&self) -> Option<u64> {
        self.unfinished.map(|token| token.start).or_else(|| self.block_comment_start())
    }

    /// Someone else has taken `text`, which came next. That ends the token that is open. It ends no
    /// block comment, and a `;` comment only if it holds a line end.
    pub fn pass_over(&mut self, text: &[u8]) {
        self.unfinished = None;
        self.comment.take_if(|comment| match comment {
            Comment::Line { keeps_returns: true } => text.contains(&b'\n'),
            Comment::Line { .. } => last_line_start(text).is_some(),
            _ => false,
        });
    }

    /// Forgets the token or comment that is open, and any byte-order mark.
    #[inline]
    pub fn reset(&mut self) {
        self.first_character = 0;
        self.unfinished = None;
        self.comment = None;
    }
}

impl Attempt<'_> {
    #[inline]
    fn scan(&mut self) -> Measured<Found> {
        let token = match self.input[0] {
            byte if self.rules.host.claims(byte) || self.rules.host.is_closer(byte) => {
                Token::HostSyntax(byte)
            }
            b'(' => Token::Open(b')'),
            b')' => Token::Close(b')'),
            b';' => return Ok(self.line_comment(1)),
            b'"' => return self.string(),
            byte @ (b'[' | b']' | b'{' | b'}') if self.delimiter(0)?.is_some() => {
                self.bracket(byte)?
            }
            // Only white space and a byte-order mark are delimiters here.
            b'\x0b' | 0x80.. => {
                let Some(len) = self.delimiter(0)? else { return self.atom() };
                return Ok(Found::Token(Token::Space, len));
            }
            _ if self.switches.has(Switch::BareWords) => return self.atom(),
            b'\'' => Token::Abbreviation(Abbreviation::Quote),
            b'`' => Token::Abbreviation(Abbreviation::Quasiquote),
            b',' if self.peek(1)? == Some(b'@') => {
                return Ok(Found::Token(Token::Abbreviation(Abbreviation::UnquoteSplicing), 2));
            }
            b',' => Token::Abbreviation(Abbreviation::Unquote),
            b'#' => return self.hash(),
            _ => return self.atom(),
        };
        Ok(Found::Token(token, 1))
    }

    /// The comment that the first `len` bytes start.
    fn line_comment(&self, len: usize) -> Found {
        Found::Comment(Comment::Line { keeps_returns: self.switches.has(Switch::KeptReturns) }, len)
    }

    fn bracket(&self, byte: u8) -> Measured<Token> {
        match byte {
            b'[' | b']' => self.require(&[Switch::SquareBrackets], "the square bracket", 1)?,
            _ => self.require(&[Switch::CurlyBraces], "the curly brace", 1)?,
        }
        Ok(match byte {
            b'[' => Token::Open(b']'),
            b'{' => Token::Open(b'}'),
            _ => Token::Close(byte),
        })
    }
}
