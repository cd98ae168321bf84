//! The general lexer: one token at a time, in every dialect, from input that may come in pieces.
//!
//! A token is first measured and then decoded. Measuring can stop at the end of the window and go
//! on later from the same byte, so the cost is linear however the input is cut. Decoding sees the
//! whole token, so its result and its errors cannot depend on the cuts.

mod array;
mod atom;
mod character;
mod comment;
mod fault;
mod hash;
mod measure;
mod string;
#[cfg(test)]
mod tests;

use std::cell::Cell;

use comment::Comment;
use fault::{Fault, Step, Stop};
use measure::Progress;

use crate::array::ElementType;
use crate::buffer::Buffer;
use crate::error::Error;
use crate::limit::Limits;
use crate::syntax::{Abbreviation, Constant, Switch, Switches};

/// The input that is at hand: UTF-8 that has not been validated.
pub(crate) struct Window<'a> {
    pub text: &'a [u8],
    /// The stream offset of `text[0]`.
    pub base: u64,
    /// Where to lex.
    pub at: usize,
    /// Whether no more input will come.
    pub ended: bool,
}

pub(crate) struct Rules<'a> {
    /// `FoldCase` reflects the port's latest directive.
    pub switches: Switches,
    pub limits: &'a Limits,
    /// Whether a `#` form that is unknown or switched off gives [`Token::HostSyntax`].
    pub host_syntax: bool,
    /// The ASCII characters after `#` that always give [`Token::HostSyntax`], as a bit set.
    pub host_first: u128,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// Call again at `end` with a longer window. Bytes before `end` may be dropped.
    NeedInput,
    End,
    /// It holds the closing byte that it wants.
    Open(u8),
    Close(u8),
    Dot,
    Vector,
    /// The opening parenthesis is consumed, here and in the two filled forms.
    Bytevector,
    FilledVector(u64),
    FilledBytevector(u64),
    /// The prefix alone; see [`Lexer::dimensions`]. `parenthesised` is Guile's rank 0, `#0(x)`.
    Array {
        element: ElementType,
        rank: u64,
        parenthesised: bool,
    },
    /// The text has a byte, 0 or 1, for each element.
    Bits,
    /// The text is the bytes.
    Blob,
    Abbreviation(Abbreviation),
    /// `#%`, or `#2%` with its optimisation level.
    Primitive(Option<u8>),
    Box,
    DatumComment,
    /// The text of either label token is the digits, without leading zeros.
    LabelDefinition,
    LabelReference,
    Boolean(bool),
    Character(char),
    Constant(Constant),
    /// The token's bytes in the window are a number in the grammar of the switches.
    Number,
    String,
    Symbol,
    Keyword,
    FoldCase(bool),
    /// `#!r6rs`; see [`Switches::after_r6rs_directive`].
    R6rs,
    /// `end` is just past the `#`.
    HostSyntax,
}

/// A token, and its place in the window.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub token: Token,
    pub start: usize,
    pub end: usize,
}

#[derive(Debug)]
pub(crate) struct LexError {
    pub error: Error,
    /// The stream offset to point at.
    pub at: u64,
    /// The index in the window just past the offending token.
    pub resume: usize,
}

#[derive(Default)]
pub(crate) struct Lexer {
    text: Buffer,
    dimensions: Vec<u64>,
    /// The token that the window cut short: its stream offset, and how far it was measured.
    unfinished: Option<(u64, Progress)>,
    /// The comment that the window cut short.
    comment: Option<Comment>,
    met_end: bool,
}

/// The state of lexing one token. Every index counts from the token's first byte.
struct Scanner<'a> {
    /// The window from the token on.
    input: &'a [u8],
    ended: bool,
    /// See [`Lexer::met_end`].
    met_end: Cell<bool>,
    /// The stream offset of the token.
    offset: u64,
    switches: Switches,
    rules: &'a Rules<'a>,
    progress: Progress,
    text: &'a mut Buffer,
    dimensions: &'a mut Vec<u64>,
}

/// What stands at a place in the input, with its length.
enum Found {
    Token(Token, usize),
    /// White space, or a directive that changes nothing.
    Nothing(usize),
    /// The start of a comment.
    Comment(Comment, usize),
}

impl Lexer {
    /// The next token at or after `window.at`.
    pub fn next(&mut self, window: &Window, rules: &Rules) -> Result<Lexeme, LexError> {
        let need_input = |at| Ok(Lexeme { token: Token::NeedInput, start: at, end: at });
        let mut at = window.at;
        loop {
            self.met_end = false;
            if let Some(mut comment) = self.comment.take()
                && !comment.skip(window, &mut at, rules)?
            {
                self.comment = Some(comment);
                return need_input(at);
            }
            while window.text.get(at).is_some_and(u8::is_ascii_whitespace) {
                at += 1;
            }
            if at == window.text.len() {
                let token = if window.ended { Token::End } else { Token::NeedInput };
                return Ok(Lexeme { token, start: at, end: at });
            }
            let offset = window.base + at as u64;
            let earlier = self.unfinished.take().filter(|&(start, _)| start == offset);
            self.text.clear();
            let mut scanner = Scanner {
                input: &window.text[at..],
                ended: window.ended,
                met_end: Cell::new(false),
                offset,
                switches: rules.switches,
                rules,
                progress: earlier.map(|(_, progress)| progress).unwrap_or_default(),
                text: &mut self.text,
                dimensions: &mut self.dimensions,
            };
            let found = scanner.scan();
            self.met_end = scanner.met_end.get();
            match found {
                Ok(Found::Token(token, len)) => {
                    return Ok(Lexeme { token, start: at, end: at + len });
                }
                Ok(Found::Nothing(len)) => at += len,
                Ok(Found::Comment(comment, len)) => (self.comment, at) = (Some(comment), at + len),
                Err(Stop::Starved) => {
                    self.unfinished = Some((offset, scanner.progress));
                    return need_input(at);
                }
                Err(Stop::Failed { fault: Fault { error, at: place }, len }) => {
                    return Err(LexError { error, at: offset + place as u64, resume: at + len });
                }
            }
        }
    }

    /// The decoded contents of the last token. For a string or a name it is valid UTF-8.
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The dimensions in the last array prefix: none, or one for each axis, with `u64::MAX` for
    /// one that is not given.
    pub fn dimensions(&self) -> &[u64] {
        &self.dimensions
    }

    /// Whether more input could have made another token of the last one, good or bad. A quote or a
    /// comment that is left open does not count: its own error says best what is missing.
    pub fn met_end(&self) -> bool {
        self.met_end
    }

    /// Whether the lexer is between tokens and comments.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.unfinished.is_none() && self.comment.is_none()
    }

    /// The stream offset of the token or block comment that is open.
    pub fn pending_start(&self) -> Option<u64> {
        self.unfinished.map(|(start, _)| start).or_else(|| self.comment.as_ref()?.start())
    }

    /// Forgets the token or comment that is open.
    #[inline]
    pub fn reset(&mut self) {
        self.unfinished = None;
        self.comment = None;
    }
}

impl Scanner<'_> {
    #[inline]
    fn scan(&mut self) -> Step<Found> {
        let token = match self.input[0] {
            b'(' => Token::Open(b')'),
            b')' => Token::Close(b')'),
            b'\'' => Token::Abbreviation(Abbreviation::Quote),
            b'`' => Token::Abbreviation(Abbreviation::Quasiquote),
            b',' if self.peek(1)? == Some(b'@') => {
                return Ok(Found::Token(Token::Abbreviation(Abbreviation::UnquoteSplicing), 2));
            }
            b',' => Token::Abbreviation(Abbreviation::Unquote),
            b';' => return Ok(Found::Comment(Comment::Line, 1)),
            b'"' => return self.string(),
            b'#' => return self.hash(),
            byte @ (b'[' | b']' | b'{' | b'}') if self.delimiter(0)?.is_some() => {
                self.bracket(byte)?
            }
            // Only white space is a delimiter here.
            b'\x0b' | 0x80.. if let Some(len) = self.delimiter(0)? => {
                return Ok(Found::Nothing(len));
            }
            _ => return self.atom(),
        };
        Ok(Found::Token(token, 1))
    }

    fn bracket(&self, byte: u8) -> Step<Token> {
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
