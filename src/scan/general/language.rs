//! What starts with `#!` or `#lang`. Most of it says how to read the rest.

use std::ops::Range;

use super::comment::Comment;
use super::fault::{Measured, bare_text, failed};
use super::{Attempt, Found, Token};
use crate::error::{Shown, error};
use crate::scan::Directive;
use crate::syntax::Constant;
use crate::syntax::Switch::*;

/// The collections of Racket whose languages have the ordinary reader.
#[rustfmt::skip]
const ORDINARY: &[&str] = &[
    "racket", "scheme", "mzscheme", "typed", "typed-racket", "typed-scheme", "info", "setup", "lazy",
    "frtime", "web-server", "slideshow", "swindle", "plai", "eopl", "srfi", "mred",
];

/// Those whose languages are known to have another.
#[rustfmt::skip]
const OTHERS: &[&str] = &[
    "at-exp", "scribble", "reader", "planet", "errortrace", "2d", "algol60", "datalog", "htdp",
    "deinprogramm", "racklog",
];

impl Attempt<'_> {
    /// What starts with `#!`: a directive, a constant or a comment.
    pub(super) fn directive(&mut self) -> Measured<Found> {
        let script = Found::Comment(Comment::Script { start: self.offset }, 2);
        let has_script = self.switches.has(ScriptComments);
        match self.peek(2)? {
            None => return Err(self.cut_short("directive")),
            Some(byte) if has_script && !byte.is_ascii_alphabetic() => return Ok(script),
            Some(b'/' | b' ') if self.is_first || self.switches.has(ScriptLines) => {
                return Ok(self.line_comment(2));
            }
            Some(_) => {}
        }
        // The word must not run past the end of a comment, or it would be measured again.
        let end = self.word(2, has_script)?;
        let is = |name: &str| self.input[2..end].eq_ignore_ascii_case(name.as_bytes());
        let (needs, what, found) = match Constant::from_text(&self.input[..end]) {
            Some(constant) => {
                (constant.switch(), "the constant", Found::Token(Token::Constant(constant), end))
            }
            None if is("fold-case") || is("no-fold-case") => {
                let token = Token::Directive(Directive::FoldCase(is("fold-case")));
                (FoldCaseDirectives, "the directive", Found::Token(token, end))
            }
            None if is("r6rs")
                && &self.input[2..end] != b"r6rs"
                && self.switches.has(R6rsDirective)
                && !self.switches.has(AnyCasePrefixes) =>
            {
                return self.foreign(&[AnyCasePrefixes], "upper case in the directive", end);
            }
            None if is("r6rs") => (
                R6rsDirective,
                "the directive",
                Found::Token(Token::Directive(Directive::R6rs), end),
            ),
            None if is("chezscheme") => (
                ChezDirective,
                "the directive",
                Found::Token(Token::Directive(Directive::Other), end),
            ),
            None if is("true") || is("false") => {
                (MitLiterals, "the boolean", Found::Token(Token::Boolean(is("true")), end))
            }
            None if is("null") => (MitLiterals, "the empty list", Found::Token(Token::Nil, end)),
            // These are Guile's directives, and would be misread as comments.
            None if is("curly-infix") || is("curly-infix-and-bracket-lists") => {
                return self.unknown(end);
            }
            None if has_script => return Ok(script),
            None if end == 2 || self.input[2] == b'/' => {
                return self.foreign(&[ScriptComments], "the comment", end);
            }
            None => return self.other_directive(end).unwrap_or_else(|| self.unknown(end)),
        };
        match () {
            () if self.switches.has(needs) => Ok(found),
            () if has_script => Ok(script),
            () => self.other_directive(end).unwrap_or_else(|| self.foreign(&[needs], what, end)),
        }
    }

    /// The first `end` bytes are `#!` and a word that has no meaning of its own under the switches.
    fn other_directive(&self, end: usize) -> Option<Measured<Found>> {
        if self.switches.has(LangLines) {
            return Some(self.language(2..end, end));
        }
        let skipped = Found::Token(Token::Directive(Directive::Other), end);
        self.switches.has(UnknownDirectives).then_some(Ok(skipped))
    }

    /// A `#lang` line, whose name starts at `from`. Any more words on it are for the language, as in
    /// `#lang typed/racket #:no-optimize`. But if it holds more than a few words, all that is data.
    pub(super) fn lang_line(&mut self, from: usize) -> Measured<Found> {
        const MOST: usize = 200;
        let name = from..self.word(from, false)?;
        let mut end = name.end;
        for at in name.end..name.end + MOST {
            match self.peek(at)? {
                None | Some(b'\n' | b';') => return self.language(name, end),
                Some(byte) if br#"()[]{}"|\"#.contains(&byte) => break,
                Some(byte) if byte.is_ascii_whitespace() => {}
                Some(_) => end = at + 1,
            }
        }
        self.language(name.clone(), name.end)
    }

    /// The token that ends at `end`, and names a language.
    fn language(&self, name: Range<usize>, end: usize) -> Measured<Found> {
        let has_more = end > name.end;
        let name = bare_text(&self.input[name.clone()], name.start)
            .map_err(|fault| fault.in_token(end))?;
        let (collection, shown) = (name.split('/').next().unwrap_or(name), Shown(name.as_bytes()));
        let token = match collection {
            "" => Err(error!(Syntax, "#lang needs one space, and then the name of a language")),
            "s-exp" if has_more => Ok(Token::Directive(Directive::Other)),
            // The path of a module is yet to come, and is no part of the program.
            "s-exp" => Ok(Token::DatumComment),
            "r5rs" => Ok(Token::Directive(Directive::FoldCase(true))),
            "r6rs" => Ok(Token::Directive(Directive::R6rs)),
            _ if OTHERS.contains(&collection) => {
                Err(error!(Syntax, "the language {shown} does not use the ordinary reader"))
            }
            _ if ORDINARY.contains(&collection) || self.switches.has(AnyLanguage) => {
                Ok(Token::Directive(Directive::Other))
            }
            _ => {
                Err(error!(Syntax, "the language {shown} is not known to use the ordinary reader")
                    .advise(format_args!("if it does, turn on the switch {}", AnyLanguage.name())))
            }
        };
        token.map(|token| Found::Token(token, end)).map_err(|error| failed(error, end))
    }
}
