//! Goes over top-level forms by their tokens, as far as the one that the parser has failed in.

use memchr::memchr2_iter;

use super::brackets::{Mark, Missing, Skeleton};
use super::{Boundary, quotes};
use crate::error::{ErrorKind, Result, error};
use crate::fallible::TryGrow;
use crate::options::Options;
use crate::parse::{Failure, Unread};
use crate::port::{Window, last_line_start};
use crate::read::TokenKind;
use crate::scan::Role;
use crate::source::columns::Columns;
use crate::source::walk::{Piece, Walk};

/// A fault that has yet to be given its line and column.
pub(super) struct Finding {
    pub failure: Failure,
    pub suggestion: Option<Failure>,
}

impl From<Failure> for Finding {
    fn from(failure: Failure) -> Self {
        Self { failure, suggestion: None }
    }
}

/// What is known of the first form that lacks a quote, or else of the one that the parser has failed in.
pub(super) struct Survey {
    pub end: Boundary,
    /// It lacks no quote and no bracket.
    pub is_whole: bool,
    pub has_labels: bool,
    /// For a closing bracket that closes nothing, where the form before it seems to have ended too soon.
    pub early_end: Option<Failure>,
    /// Its bad tokens, and the quotes and brackets that it lacks.
    findings: Vec<Finding>,
    /// The index there of the first bracket that it lacks.
    first_bracket: Option<usize>,
}

/// The offset of the next opening parenthesis that starts a line, from `offset` on.
pub(super) fn next_form(window: Window, offset: u64) -> u64 {
    let rest = &window.text[window.index_of(offset).saturating_sub(1)..];
    let end = memchr2_iter(b'\n', b'\r', rest).find(|&end| rest.get(end + 1) == Some(&b'('));
    window.base + (window.text.len() - rest.len() + end.map_or(rest.len(), |end| end + 1)) as u64
}

/// A survey that is under way. Its places are indices of the window.
struct Surveyor<'a> {
    window: Window<'a>,
    walk: Walk<'a>,
    columns: Columns<'a>,
    /// How many bad tokens and quotes are worth noting.
    room: usize,
    /// These are of the current form.
    rest: Unread,
    skeleton: Skeleton,
    findings: Vec<Finding>,
    lacks_quote: bool,
    has_labels: bool,
    /// Where the last token that is not blank ends.
    end: usize,
    /// The last byte of the last form that was not indented, if the next one is.
    early_end: Option<usize>,
}

impl Survey {
    /// Starts at `from`. The parser has failed on a token that ends at the offset `failed_at`.
    pub fn of(
        window: Window,
        from: Boundary,
        failed_at: u64,
        options: &Options,
        room: usize,
    ) -> Result<Self> {
        let start = window.index_of(from.offset);
        let mut surveyor = Surveyor {
            window,
            walk: Walk::new(window, start, from.directives, options),
            columns: Columns::new(window.text, start),
            room,
            rest: Unread::default(),
            skeleton: Skeleton::default(),
            findings: Vec::new(),
            lacks_quote: false,
            has_labels: false,
            end: start,
            early_end: None,
        };
        while let Some(piece) = surveyor.walk.next() {
            let end = surveyor.take(piece)?;
            if !surveyor.rest.is_empty() {
                continue;
            } else if surveyor.lacks_quote || end >= window.index_of(failed_at) {
                return surveyor.finish(end);
            }
            surveyor.skeleton.clear();
            surveyor.has_labels = false;
        }
        surveyor.finish(window.text.len())
    }

    /// The findings in order. If the parser's `failure` is that a bracket of this form is not closed, that
    /// stands for the first one, since it says what the bracket opened.
    pub fn findings_with(mut self, failure: Failure) -> Vec<Finding> {
        if let Some(first) = self.first_bracket.map(|index| &mut self.findings[index]) {
            if failure.error.kind() == ErrorKind::Incomplete && failure.at < self.end.offset {
                first.failure = failure;
            }
        }
        self.findings.sort_unstable_by_key(|finding| finding.failure.at);
        self.findings
    }
}

impl Surveyor<'_> {
    fn offset(&self, index: usize) -> u64 {
        self.window.base + index as u64
    }

    /// Takes a token, and gives its end. That of a string is where any missing quote belongs.
    fn take(&mut self, mut piece: Piece) -> Result<usize> {
        let text = self.window.text;
        if let Some(unpaired) = quotes::unpaired(&mut self.walk, piece) {
            let failure = Failure { error: unpaired.error, at: self.offset(piece.start) };
            let error = error!(Syntax, "indentation suggests that a \" belongs here");
            let suggestion = Some(Failure { error, at: self.offset(unpaired.place) });
            if self.end == piece.start && !self.findings.is_empty() {
                // What comes before it on its line is likely to be the string.
                let line = self.offset(last_line_start(&text[..piece.start]).unwrap_or(0));
                self.findings.retain(|finding| finding.failure.at < line);
            }
            self.note(Finding { failure, suggestion })?;
            (piece.end, self.lacks_quote) = (unpaired.end, true);
            self.walk = self.walk.from(unpaired.end);
        } else if piece.kind == TokenKind::Bad && piece.role != Role::Close {
            if let Some((error, at)) = self.walk.explain(piece) {
                self.note(Failure { error, at }.into())?;
            }
        }
        if piece.role == Role::Blank {
            return Ok(piece.end);
        }
        let column = self.columns.of(piece.start);
        let starts_line = self.end == 0 || last_line_start(&text[self.end..piece.start]).is_some();
        if starts_line && self.rest.is_empty() {
            self.early_end =
                if column == 0 { None } else { self.early_end.or(self.end.checked_sub(1)) };
            self.skeleton.margin = column;
        } else if starts_line {
            // A closing bracket is in its place right under the opening one.
            let column = column + usize::from(piece.role == Role::Close);
            let line = Mark::Line { column, after: self.end, opens: piece.role == Role::Open };
            self.skeleton.add(line, self.walk.directives)?;
        }
        if let Some(mark) = Mark::of(piece, column, text) {
            self.skeleton.add(mark, self.walk.directives)?;
        }
        self.has_labels |= piece.role == Role::Prefix && text[piece.end - 1] == b'=';
        self.rest.pass(piece.role);
        self.end = piece.end;
        Ok(piece.end)
    }

    fn note(&mut self, finding: Finding) -> Result<()> {
        if self.findings.len() < self.room { self.findings.try_push(finding) } else { Ok(()) }
    }

    /// The form's brackets are closed at index `end`, or else that is the end of the window.
    fn finish(mut self, end: usize) -> Result<Survey> {
        let mut end = Boundary { offset: self.offset(end), directives: self.walk.directives };
        let (is_open, mut first_bracket) = (self.skeleton.is_open(), None);
        if is_open && self.window.ended {
            if let Some((after, directives)) = self.skeleton.cut_at_next_form() {
                (end, self.end) = (Boundary { offset: self.offset(after), directives }, after);
                self.findings.retain(|finding| finding.failure.at < end.offset);
            }
            // After a quote is put in, the brackets near it are a guess.
            if self.findings.iter().all(|finding| finding.suggestion.is_none()) {
                first_bracket = Some(self.findings.len());
                for missing in self.skeleton.missing(self.end)? {
                    self.findings.try_push(self.describe(missing))?;
                }
            }
        }
        let early_end = self.early_end.filter(|_| self.skeleton.closes_nothing()).map(|end| {
            let error = error!(
                Syntax,
                "indentation suggests that the form goes on after this, so it lacks a ( or has a ) too many"
            );
            Failure { error, at: self.offset(end) }
        });
        let is_whole = !is_open && !self.lacks_quote;
        let Self { findings, has_labels, .. } = self;
        Ok(Survey { end, is_whole, has_labels, early_end, findings, first_bracket })
    }

    fn describe(&self, Missing { open, close, count, place }: Missing) -> Finding {
        let (bracket, close) = (char::from(self.window.text[open]), char::from(close));
        let error = error!(Syntax, "this {bracket} has no {close} to close it");
        let suggestion = match count {
            1 => error!(Syntax, "indentation suggests that a {close} belongs here"),
            _ => error!(Syntax, "indentation suggests that {count} closing brackets belong here"),
        };
        Finding {
            failure: Failure { error, at: self.offset(open) },
            suggestion: Some(Failure { error: suggestion, at: self.offset(place) }),
        }
    }
}
