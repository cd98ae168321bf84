//! The tokens of a port, for editors and REPLs.

use crate::buffer::Buffer;
use crate::error::{Error, ErrorKind, Result};
use crate::port::{Input, Next};
use crate::scan::{self, BadToken, Directive, Role, Rules, Scanner};
use crate::store::Span;

/// What a token is. The numbers are the C constants, and never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(i32)]
pub enum TokenKind {
    /// White space, up to and with the first LF; or a byte-order mark.
    Space = 0,
    /// A comment, without the LF that ends it. The first line of a script is one.
    Comment = 1,
    /// Such as `#!fold-case`, or a `#lang` line.
    Directive = 2,
    /// An opening bracket, which is its last character: `(`, `[`, `#(`, `#u8(` and their kin.
    Open = 3,
    /// A closing bracket.
    Close = 4,
    /// The dot of a pair.
    Dot = 5,
    /// What makes one datum with what follows it: a quote, `#1=`, `#&`, or an array's `#2A`.
    Prefix = 6,
    /// `#;`. The datum that it hides has its own tokens.
    DatumComment = 7,
    /// A symbol.
    Symbol = 8,
    /// A keyword.
    Keyword = 9,
    /// A number.
    Number = 10,
    /// A string.
    String = 11,
    /// A character.
    Character = 12,
    /// A boolean.
    Boolean = 13,
    /// Any other datum of one token, such as `#!eof`, `#1#`, a bit vector or a regular expression.
    Atom = 14,
    /// The `#` of the host's own syntax, if the options ask for that.
    HostSyntax = 15,
    /// Text that is no token of the dialect.
    Bad = 16,
    /// A string, a comment or another token that the input ends in.
    Incomplete = 17,
}

impl TokenKind {
    #[inline(always)]
    pub(crate) fn of(token: scan::Token) -> Self {
        use scan::Token::*;
        match (token, Role::known(token)) {
            (Comment, _) => Self::Comment,
            (Directive(_), _) => Self::Directive,
            (Symbol, _) => Self::Symbol,
            (Keyword, _) => Self::Keyword,
            (Number | PlainNumber(_), _) => Self::Number,
            (String, _) => Self::String,
            (Character(_), _) => Self::Character,
            (Boolean(_), _) => Self::Boolean,
            (_, None) => Self::HostSyntax,
            (_, Some(Role::Blank)) => Self::Space,
            (_, Some(Role::Open)) => Self::Open,
            (_, Some(Role::Close)) => Self::Close,
            (_, Some(Role::Dot)) => Self::Dot,
            (_, Some(Role::Prefix | Role::PrefixOfTwo)) => Self::Prefix,
            (_, Some(Role::DatumComment)) => Self::DatumComment,
            (_, Some(Role::Atom)) => Self::Atom,
        }
    }
}

/// A token, from [`Reader::read_token`](super::Reader::read_token).
#[derive(Debug)]
#[non_exhaustive]
pub struct Token<'a> {
    /// What it is.
    pub kind: TokenKind,
    /// Its bytes as they stand in the source, in the source's encoding. There is at least one.
    pub text: &'a [u8],
    /// Where it begins and ends.
    pub span: Span,
    /// What is wrong with it, if it is [`TokenKind::Bad`] or [`TokenKind::Incomplete`].
    pub error: Option<Error>,
}

/// A token that ends at the port's cursor.
pub(super) struct Scanned {
    kind: TokenKind,
    pub directive: Option<Directive>,
    error: Option<Error>,
}

/// What the reading of tokens keeps between calls.
#[derive(Default)]
pub(super) struct Tokens {
    /// The offset of the white space or comment that a window has cut short, and the cursor after what
    /// there is of it. It counts only while the cursor is there, and the port holds its text.
    begun: Option<(u64, u64)>,
    has_passed_mark: bool,
    /// The last token's text, with a NUL after it.
    text: Buffer,
}

impl Tokens {
    /// The offset of the next token.
    pub fn start(&self, input: &Input) -> u64 {
        let is_current = |&(start, end): &(u64, u64)| end == input.cursor() && input.holds(start);
        self.begun.filter(is_current).map_or(input.cursor(), |(start, _)| start)
    }

    /// Whether the next token is the byte-order mark, which the port has taken off its text.
    pub fn is_at_mark(&self, input: &Input) -> bool {
        !self.has_passed_mark && input.cursor() == 0 && !input.mark().is_empty()
    }

    pub fn mark(&mut self, input: &mut Input) -> Result<Token<'_>> {
        let end = input.position();
        self.text.clear();
        self.text.extend(input.mark())?;
        let span = Span { start: crate::Position { offset: 0, ..end }, end };
        self.has_passed_mark = true;
        self.token(TokenKind::Space, span, None)
    }

    /// Moves the cursor through the token at `start`, as far as the window goes.
    pub fn scan(
        &mut self,
        scanner: &mut Scanner,
        input: &mut Input,
        start: u64,
        rules: &Rules,
    ) -> Result<Next<Scanned>> {
        let window = input.window();
        let lexeme = scanner.next(&window, input.at(), rules);
        let (token, end) = match lexeme.map(|it| (it.token, window.index_of(it.extent.end))) {
            Ok(found) => found,
            Err(BadToken { error, .. }) if error.kind() == ErrorKind::NoMemory => {
                return Err(error);
            }
            Err(BadToken { error, at, resume }) => {
                let is_cut = error.kind() == ErrorKind::Incomplete;
                let kind = if is_cut { TokenKind::Incomplete } else { TokenKind::Bad };
                input.set_at(resume);
                let error = Some(input.place(error, at));
                return Ok(Next::Item(Scanned { kind, directive: None, error }));
            }
        };
        let may_go_on = |last: u8| last != b'\n' && last.is_ascii_whitespace();
        let (at, is_whole) = match token {
            scan::Token::End => return Ok(Next::End),
            scan::Token::NeedInput => (end, false),
            scan::Token::Comment => (end, scanner.is_idle()),
            // The last byte is left, so that white space is what the scanner finds next.
            scan::Token::Space
                if end == window.text.len() && !window.ended && may_go_on(window.text[end - 1]) =>
            {
                (end - 1, false)
            }
            _ => (end, true),
        };
        input.set_at(at);
        self.begun = (!is_whole).then_some((start, input.cursor()));
        let directive = if let scan::Token::Directive(it) = token { Some(it) } else { None };
        let scanned = Scanned { kind: TokenKind::of(token), directive, error: None };
        Ok(if is_whole { Next::Item(scanned) } else { Next::NeedInput })
    }

    /// The token from `start` to the cursor.
    pub fn finish(&mut self, input: &mut Input, start: u64, scanned: Scanned) -> Result<Token<'_>> {
        let window = input.window();
        self.text.clear();
        input.encode(&window.text[window.index_of(start)..input.at()], &mut self.text)?;
        let span = Span { start: input.locate(start), end: input.position() };
        self.token(scanned.kind, span, scanned.error)
    }

    fn token(&mut self, kind: TokenKind, span: Span, error: Option<Error>) -> Result<Token<'_>> {
        self.text.room(1)?[0] = 0;
        Ok(Token { kind, text: &self.text, span, error })
    }
}
