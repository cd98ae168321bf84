//! The `#` forms of single systems that a fixed text opens. Each is tried only if its switch is on, so
//! none makes the scanner look further ahead in another dialect.

use super::fault::{Measured, failed};
use super::hint::advise_without_trial;
use super::{Attempt, Found, Token};
use crate::error::{Error, Shown, error};
use crate::scan::Conditional;
use crate::syntax::Switch::{self, *};
use crate::syntax::extension::{Body, closing_bracket};
use crate::syntax::{Abbreviation, Extension};

/// What a text opens.
#[derive(Clone, Copy)]
enum Opens {
    /// Nothing more: the text is this token.
    Token(Token),
    Extension(Extension),
    Bytevector,
    Language,
    Reader,
}

#[derive(Clone, Copy)]
struct Opener {
    text: &'static str,
    switch: Switch,
    /// What it is, for a message.
    noun: &'static str,
    opens: Opens,
}

const fn row(text: &'static str, switch: Switch, noun: &'static str, opens: Opens) -> Opener {
    Opener { text, switch, noun, opens }
}

/// Those that are no abbreviation, and not the notation in which an extension is written.
#[rustfmt::skip]
const OTHERS: &[Opener] = &[
    row("#\"", QuotedBytevectors, "byte string", Opens::Bytevector),
    row("#*\"", IncompleteStrings, "incomplete string", Opens::Extension(Extension::IncompleteString)),
    row("#[", BracketVectors, "vector", Opens::Token(Token::BracketVector(b']'))),
    row("#{", BracketVectors, "vector", Opens::Token(Token::BracketVector(b'}'))),
    row("#ci", CasePrefixes, "prefix", Opens::Token(Token::CasePrefix(true))),
    row("#cs", CasePrefixes, "prefix", Opens::Token(Token::CasePrefix(false))),
    row("#+", FeaturePrefix, "prefix", Opens::Token(Token::Conditional(Conditional::Feature))),
    row("#??=", DebugPrefixes, "prefix", Opens::Token(Token::Conditional(Conditional::DebugPrint))),
    row("#??,", DebugPrefixes, "prefix", Opens::Token(Token::Conditional(Conditional::DebugFuncall))),
    row("#lang ", LangLines, "line", Opens::Language),
    row("#reader", LangLines, "prefix", Opens::Reader),
];

/// The openers whose second byte is `second`.
fn openers(second: u8) -> impl Iterator<Item = Opener> {
    let abbreviations = Abbreviation::all().filter_map(|kind| {
        let switch = kind.switch().filter(|&switch| switch != SyntaxQuotes)?;
        Some(row(kind.prefix(), switch, "abbreviation", Opens::Token(Token::Abbreviation(kind))))
    });
    let extensions = Extension::all().map(|which| {
        let notation = which.notation();
        row(notation.prefix, notation.switch, notation.noun, Opens::Extension(which))
    });
    let all = abbreviations.chain(extensions).chain(OTHERS.iter().copied());
    all.filter(move |opener| opener.text.as_bytes().get(1) == Some(&second))
}

impl Attempt<'_> {
    /// The token, if an opener that is switched on starts it. `second` is the byte after its `#`.
    pub(super) fn opened(&mut self, second: u8) -> Measured<Option<Found>> {
        // No opener starts as the commonest forms do.
        if matches!(second, b'\\' | b'(' | b't' | b'%' | b'0'..=b'9') {
            return Ok(None);
        }
        for opener in openers(second.to_ascii_lowercase()) {
            if self.switches.has(opener.switch) && self.has_opener(opener.text)? {
                return self.open(opener).map(Some);
            }
        }
        Ok(None)
    }

    /// Whether the token starts with `text`, or with another bracket in the place of its parenthesis.
    fn has_opener(&self, text: &str) -> Measured<bool> {
        match text.strip_suffix('(').filter(|_| self.switches.has(BracketVectors)) {
            Some(word) => Ok(self.has_text(0, word)?
                && self.peek(word.len())?.and_then(closing_bracket).is_some()),
            None => self.has_text(0, text),
        }
    }

    fn open(&mut self, opener: Opener) -> Measured<Found> {
        let len = opener.text.len();
        match opener.opens {
            Opens::Token(token) => Ok(Found::Token(token, len)),
            Opens::Extension(which) => {
                match (which.notation().body, closing_bracket(self.input[len - 1])) {
                    (Body::Items(_) | Body::Entries, Some(close)) => {
                        Ok(Found::Token(Token::OpenExtension(which, close), len))
                    }
                    _ => self.extension(which, len),
                }
            }
            Opens::Bytevector => self.quoted_bytes(len).map(|end| Found::Token(Token::Blob, end)),
            Opens::Language => self.lang_line(len),
            Opens::Reader => {
                let error =
                    error!(Syntax, "#reader names a reader of its own, and none is ever loaded");
                self.for_host().ok_or_else(|| failed(error, len))
            }
        }
    }

    /// Refuses a token of `len` bytes if it starts as some opener does. The byte after it may be the
    /// opener's last, since that delimiter has been seen.
    #[cold]
    pub(super) fn refuse_opener(&self, len: usize) -> Option<Error> {
        let (mut needs, mut count, mut noun) = ([LangLines; 4], 0, "");
        for opener in openers(*self.input[..len].get(1)?).filter(|it| !self.switches.has(it.switch))
        {
            if opener.text.len() <= len + 1 && self.input.starts_with(opener.text.as_bytes()) {
                noun = if count == 0 { opener.noun } else { "form" };
                *needs.get_mut(count)? = opener.switch;
                count += 1;
            }
        }
        let shown = Shown(&self.input[..len]);
        let error = || error!(Syntax, "the {noun} {shown} is not part of this dialect");
        (count > 0).then(|| advise_without_trial(error(), &needs[..count]))
    }
}
