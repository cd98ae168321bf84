//! The parser: the one place that knows lists, dots, quotes, labels and arrays.
//!
//! It keeps a stack of the forms that are open, on the heap, so it never recurses and can stop between
//! any two tokens. What it finds goes to a [`Builder`], which keeps the stack of finished data.
//!
//! The grammar has two parts, and each rule is in one of them: `everyday` has what most text is made of,
//! and `tokens`, `dots`, `prefixes`, `extensions` and `arrays` have the rest.

mod arrays;
mod builder;
mod dots;
mod everyday;
mod extensions;
mod frames;
mod labels;
mod locations;
mod nodes;
mod prefixes;
mod recovery;
mod run;
mod tokens;

use crate::error::{Error, Result};
use crate::limit::Expansion;
use crate::options::Options;
use crate::scan::{Directive, Directives, Role};
use arrays::Arrays;
pub(crate) use builder::{Builder, Stack, short_line};
pub(crate) use everyday::Stop;
use frames::Frames;
use labels::Labels;
pub(crate) use nodes::{LentNodes, NodeStack, Nodes};
pub(crate) use recovery::Unread;
pub(crate) use run::TextParser;

/// Stacks longer than this are freed after a datum, and not kept for the next.
const MOST_KEPT: usize = 1 << 20;

/// What the parser says after a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// Give it the next. Only the steps below reach the caller of [`TextParser::run`].
    More,
    /// Run it again: the builder is full, or another may now be used.
    Yield,
    /// The next token can only be built in a store. Run it again with [`Nodes`].
    NeedsNodes,
    /// The datum on top of the builder's stack stands alone, or in the host's syntax. Take it off.
    Datum,
    /// What stood alone was commented out. It was a datum of its own, with its own labels.
    Discarded,
    /// The rest of a broken datum has been passed.
    Skipped,
    Directive(Directive),
    /// The host's syntax starts with this character, which has been passed.
    HostSyntax(u8),
    NeedInput,
    /// The input has ended, or the character has been passed that ends the host's syntax.
    End,
}

/// An error, and the offset in the stream that it is to point at. That is in the last token, or is
/// where a form began that was open before that token.
pub(crate) struct Failure {
    pub error: Error,
    pub at: u64,
}

pub(crate) trait At<T> {
    fn at(self, offset: u64) -> Result<T, Failure>;
}

impl<T> At<T> for Result<T> {
    #[inline(always)]
    fn at(self, at: u64) -> Result<T, Failure> {
        self.map_err(|error| Failure { error, at })
    }
}

#[derive(Default)]
pub(crate) struct Parser {
    pub frames: Frames,
    pub aside: Aside,
    /// The text must hold nothing but comments.
    pub wants_nothing: bool,
}

/// What the parser keeps apart from its frames, and its inner loop seldom touches.
#[derive(Default)]
pub(crate) struct Aside {
    labels: Labels,
    arrays: Arrays,
    /// A label may be referred to from inside the host's syntax that it labels.
    takes_placeholders: bool,
    /// Its owner decides how long it counts for.
    pub expansion: Expansion,
    /// What the innermost `#ci` or `#cs` asks for, as in [`Directives::fold_case`]. When it changes, the
    /// parser says [`Step::Yield`].
    fold_case: i8,
    /// After [`Step::Datum`], where that began.
    pub datum_start: u64,
    /// After [`Stop::Failed`]. It waits here so that the inner loop has only small results.
    error: Option<Error>,
    /// After a failure, what its token does to the datum, beyond what the frames show.
    unshown: Role,
    /// The failure was that the input has ended.
    has_run_out: bool,
}

impl Aside {
    #[cold]
    #[inline(never)]
    fn put(&mut self, error: Error, unshown: Role) {
        (self.error, self.unshown) = (Some(error), unshown);
    }

    fn take_failure(&mut self) -> Failure {
        Failure { error: self.error.take().expect("the error was put aside"), at: self.datum_start }
    }

    /// Charges `bytes` that are made beyond the text, which so far ends at `end`.
    fn charge(&mut self, bytes: u64, end: u64, options: &Options, what: &str) -> Result<()> {
        self.expansion.text = end;
        self.expansion.charge(bytes, &options.limits, what)
    }
}

impl Parser {
    /// Whether any label has been defined in the outermost datum.
    #[inline(always)]
    pub fn has_labels(&self) -> bool {
        !self.aside.labels.is_empty()
    }

    pub fn takes_placeholders(&self) -> bool {
        self.aside.takes_placeholders
    }

    pub fn set_takes_placeholders(&mut self, on: bool) {
        self.aside.takes_placeholders = on;
    }

    /// Whether only [`Nodes`] will do for a builder: what is being read may have to be looked at again.
    #[inline(always)]
    pub fn needs_nodes(&self) -> bool {
        self.has_labels() || self.frames.need_nodes()
    }

    /// What holds for the next token, where a port has had these `directives`.
    #[inline(always)]
    pub fn directives(&self, directives: Directives) -> Directives {
        match self.aside.fold_case {
            0 => directives,
            fold_case => Directives { fold_case, ..directives },
        }
    }

    /// The nodes made so far are being dropped, which they may be while none are needed.
    pub fn forget_nodes(&mut self) {
        self.aside.arrays.clear();
    }

    /// Forgets what lasts until the end of the outermost datum.
    #[inline]
    pub fn forget_datum(&mut self) {
        self.aside.labels.clear();
        self.forget_nodes();
        self.frames.release();
    }

    pub fn clear(&mut self) {
        self.frames.clear();
        (self.aside.fold_case, self.aside.unshown, self.aside.has_run_out) = Default::default();
        self.forget_datum();
    }
}
