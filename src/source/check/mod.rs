//! Finds every fault in a text, and none that only follows from another.
//!
//! The parser reads until it fails. Then a `survey` goes over the top-level form by its tokens, to see
//! where it ends and whether it lacks a quote or a bracket. If it does, the parser's idea of its shape is
//! worthless: the survey gives its faults, and the parser starts again after it. If not, the parser goes on
//! from the offending token, and takes the rest of the form an item at a time.

mod brackets;
mod quotes;
mod survey;

use crate::error::{Error, ErrorKind, Result};
use crate::fallible::TryGrow;
use crate::options::Options;
use crate::parse::Failure;
use crate::port::Input;
use crate::read::Session;
use crate::scan::Directives;
use crate::store::Store;
use survey::{Finding, Survey};

/// At least so much text is kept before a datum, since a quote that is missing may do no harm for a while.
const BEHIND: u64 = 64 << 10;
/// So much is looked at after a form, to tell whether it has really ended.
const AHEAD: u64 = 64 << 10;

/// Something that [`check`] has found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Fault {
    /// What is wrong, and where.
    pub error: Error,
    /// For a bracket or a quote that is missing, the place that indentation suggests, with a message.
    pub suggestion: Option<Error>,
}

/// The first `most` faults of `input`, in order. The last may be one that nothing can be read after, such
/// as a limit or a failure of the source. `store` is scratch memory, and is left as it was.
///
/// ```
/// use ssexp::{Input, Options, Store};
///
/// let input = Input::from_bytes(b"(let ((a (f 1)\n      (b 2))\n  a)\n(g #\\nosuch)");
/// let faults = ssexp::check(input, &mut Store::new(), &Options::new(), 20)?;
/// let line = |error: &ssexp::Error| error.position().unwrap().line;
/// assert_eq!(faults.iter().map(|fault| line(&fault.error)).collect::<Vec<_>>(), [1, 4]);
/// assert_eq!(faults[0].suggestion.as_ref().unwrap().position().unwrap().column, 15);
/// # Ok::<(), ssexp::Error>(())
/// ```
pub fn check(
    input: Input,
    store: &mut Store,
    options: &Options,
    most: usize,
) -> Result<Vec<Fault>> {
    input.ensure_open()?;
    let start = Boundary { offset: input.cursor(), directives: Directives::default() };
    let mut checker = Checker {
        input,
        options,
        session: Session::default(),
        kept: [start; 2],
        broken: None,
        doubted_until: 0,
        faults: Vec::new(),
        most,
    };
    checker.input.keep(start.offset);
    while checker.faults.len() < most && checker.step(store)? {}
    checker.faults.truncate(most);
    Ok(checker.faults)
}

/// A place between two top-level forms, where scanning can start.
#[derive(Clone, Copy)]
struct Boundary {
    offset: u64,
    directives: Directives,
}

/// A form that has all its brackets, and whose rest is being read as if its items stood alone.
#[derive(Clone, Copy)]
struct Broken {
    end: u64,
    has_labels: bool,
}

struct Checker<'a, 'o> {
    input: Input<'a>,
    options: &'o Options,
    session: Session,
    /// The next survey starts at the first, so the port keeps its text from there. The second will take
    /// its place.
    kept: [Boundary; 2],
    broken: Option<Broken>,
    /// Up to this offset, an earlier fault may put a closing bracket or a dot out of place.
    doubted_until: u64,
    faults: Vec<Fault>,
    most: usize,
}

impl Checker<'_, '_> {
    /// Reads a datum, or deals with a failure. Says whether there is more.
    fn step(&mut self, store: &mut Store) -> Result<bool> {
        let start = self.input.cursor();
        self.broken.take_if(|broken| broken.end <= start);
        if self.broken.is_none() && start >= self.kept[1].offset + BEHIND {
            let here = Boundary { offset: start, directives: *self.session.directives() };
            self.kept = [self.kept[1], here];
            self.input.keep(self.kept[0].offset);
        }
        let failure = match self.session.check_datum(store, &mut self.input, self.options) {
            Ok(has_datum) => return Ok(has_datum),
            Err(failure) => failure,
        };
        use ErrorKind::{Encoding, Incomplete, Syntax};
        // A coding line is refused before any text is passed.
        let has_moved = self.input.cursor() > start;
        if !has_moved || !matches!(failure.error.kind(), Syntax | Encoding | Incomplete) {
            return self.add(failure.into()).map(|()| false);
        }
        match self.broken.filter(|broken| self.input.cursor() <= broken.end) {
            Some(broken) if self.follows_from_break(&failure, broken) => Ok(true),
            Some(_) => self.add_from_parser(failure.into()).map(|()| true),
            None if self.is_doubted(failure.at) && self.session.failed_outside_brackets() => {
                Ok(true)
            }
            None => self.survey(failure),
        }
    }

    /// Whether a failure may only come of reading the items of a form apart from it.
    fn follows_from_break(&self, failure: &Failure, broken: Broken) -> bool {
        match self.offending_text(failure.at) {
            [b'#', b'0'..=b'9', .., b'#'] => broken.has_labels,
            _ => self.needs_list(failure.at) && self.session.failed_outside_brackets(),
        }
    }

    /// The text from the offset `at` to the cursor.
    fn offending_text(&self, at: u64) -> &[u8] {
        let window = self.input.window();
        window.text.get(window.index_of(at)..self.input.at()).unwrap_or_default()
    }

    fn survey(&mut self, failure: Failure) -> Result<bool> {
        let (from, failed_at) = (self.kept[0], self.input.cursor());
        let (mut reach, room) = (failed_at + AHEAD, self.most - self.faults.len());
        let survey = loop {
            if let Err(error) = self.input.fill_to(reach + AHEAD) {
                self.add(failure.into())?;
                return self.add(Failure { error, at: failed_at }.into()).map(|()| false);
            }
            let window = self.input.window();
            let survey = Survey::of(window, from, failed_at, self.options, room)?;
            reach = window.base + window.text.len() as u64;
            if window.ended || survey.end.offset + AHEAD <= reach {
                break survey;
            }
            reach += reach - from.offset;
        };
        self.kept = [survey.end; 2];
        if survey.is_whole {
            self.broken = Some(Broken { end: survey.end.offset, has_labels: survey.has_labels });
            self.add_from_parser(Finding { failure, suggestion: survey.early_end })?;
            return Ok(true);
        }
        self.input.set_at(self.input.window().index_of(survey.end.offset));
        *self.session.directives() = survey.end.directives;
        self.doubted_until = survey::next_form(self.input.window(), survey.end.offset);
        for finding in survey.findings_with(failure) {
            self.add(finding)?;
        }
        Ok(true)
    }

    /// Whether the token at offset `at` belongs in a list, and an earlier fault may have taken that away.
    fn is_doubted(&self, at: u64) -> bool {
        at < self.doubted_until && self.needs_list(at)
    }

    fn needs_list(&self, at: u64) -> bool {
        match self.offending_text(at) {
            b")" | b"]" | b"}" => true,
            text => text == b"." && self.session.failed_outside_brackets(),
        }
    }

    /// Of the tokens that lack their list in one top-level form, only the first is a fault.
    fn add_from_parser(&mut self, finding: Finding) -> Result<()> {
        let at = finding.failure.at;
        if self.is_doubted(at) {
            return Ok(());
        } else if self.needs_list(at) {
            self.doubted_until = survey::next_form(self.input.window(), at);
        }
        self.add(finding)
    }

    fn add(&mut self, finding: Finding) -> Result<()> {
        let mut place = |Failure { error, at }| self.input.place(error, at);
        let fault =
            Fault { error: place(finding.failure), suggestion: finding.suggestion.map(place) };
        self.faults.try_push(fault)
    }
}
