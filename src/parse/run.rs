//! Joins the scanner to the parser, over one window of text.

use std::mem::ManuallyDrop;

use super::arrays::Packer;
use super::{At, Builder, Failure, Parser, Stack, Step, Stop, Unread};
use crate::buffer::Buffer;
use crate::error::{ErrorKind, Result, error};
use crate::options::Options;
use crate::port::Window;
use crate::scan::everyday;
use crate::scan::{BadToken, HostRules, Lexeme, Role, Rules, Scanner, Token};
use crate::simd::{self, Kernel, Lanes};

/// All that a read remembers of the text so far, apart from what it has built.
#[derive(Default)]
pub(crate) struct TextParser {
    pub scanner: Scanner,
    pub parser: Parser,
    /// What is to be passed over before the next datum. While there is any, the parser is empty.
    pub skipping: Unread,
}

impl TextParser {
    pub fn clear(&mut self) {
        self.scanner.reset();
        self.parser.clear();
        self.skipping = Unread::default();
    }

    /// Parses from index `at` of the window until there is a step for the caller. `at` is then past
    /// the last token that was taken, or that was found to be bad.
    pub fn run<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        window: &Window,
        at: &mut usize,
        rules: &Rules,
    ) -> Result<Step, Failure> {
        if !self.skipping.is_empty() {
            return Ok(self.skip(window, at, rules));
        }
        loop {
            let Self { scanner, parser, .. } = self;
            let (is_idle, scratch) = (scanner.is_idle(), scanner.scratch());
            let scan = Scan { window, at, rules, scratch };
            let closer = if rules.host.is_from_bridge { parser.frames.host_closer() } else { 0 };
            if !is_idle || parser.wants_nothing || closer != 0 {
                // The general scanner goes on with its own token, and looks for stray text and for the end of the
                // host's syntax.
            } else if !parser.wants_numerals() {
                if let Some(stop) = simd::dispatch(Parsing { parser, builder, scan }) {
                    match parser.go_on(stop, builder, window.base + *at as u64, rules.options)? {
                        Step::More => continue,
                        step => return Ok(step),
                    }
                }
            } else if let Some(packer) = Packer::of(parser) {
                simd::dispatch(Packing { packer, scan });
            }
            match self.take_general_token(builder, window, at, rules)? {
                Step::More if builder.stack().is_full() => return Ok(Step::Yield),
                Step::More => {}
                step => return Ok(step),
            }
        }
    }

    /// The start of [`Self::run`] where nothing is open, for a caller that has picked its vector
    /// instructions. It takes only everyday tokens, and gives `None` before any other.
    #[inline(always)]
    pub fn run_everyday<'a>(
        &mut self,
        lanes: impl Lanes,
        builder: &mut impl Builder<'a>,
        window: &Window,
        at: &mut usize,
        rules: &Rules,
    ) -> Option<Stop> {
        let scan = Scan { window, at, rules, scratch: self.scanner.scratch() };
        lanes.run(Parsing { parser: &mut self.parser, builder, scan })
    }

    #[inline(never)]
    fn take_general_token<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        window: &Window,
        at: &mut usize,
        rules: &Rules,
    ) -> Result<Step, Failure> {
        let (start, depth) = (*at, self.parser.frames.open.len());
        let host = HostRules { closer: self.parser.frames.host_closer(), ..*rules.host };
        let rules = &Rules { host: &host, ..*rules };
        let (token, step) = match self.scanner.next(window, start, rules) {
            Ok(lexeme) => {
                *at = window.index_of(lexeme.extent.end);
                let source = &window.text[start..*at];
                let step = self.parser.accept_any(builder, lexeme, source, rules.options);
                if matches!(step, Ok(Step::NeedsNodes)) {
                    *at = start;
                }
                (Some(lexeme.token), step)
            }
            Err(BadToken { error, at: place, resume }) => {
                *at = resume;
                (None, Err(Failure { error, at: place }))
            }
        };
        step.map_err(|failure| {
            self.parser.note_failed_token(Role::of(token, window, start, *at), depth);
            self.explain(failure, window, at)
        })
    }

    /// A bad token that the input ends in may be the start of a good one, as `1/0` is of `1/05`. Inside
    /// a bracket, what is certain is that the bracket is not closed.
    #[cold]
    fn explain(&mut self, failure: Failure, window: &Window, at: &mut usize) -> Failure {
        use ErrorKind::{Encoding, Incomplete, Syntax};
        let may_be_cut = matches!(failure.error.kind(), Syntax | Encoding | Incomplete);
        let unclosed =
            (may_be_cut && self.scanner.met_end()).then(|| self.parser.unclosed_bracket());
        let failure = unclosed.flatten().inspect(|_| *at = window.text.len()).unwrap_or(failure);
        self.parser.aside.has_run_out = failure.error.kind() == Incomplete;
        failure
    }
}

impl Parser {
    /// Takes any token in any state. `source` is its text as it stands.
    fn accept_any<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        lexeme: Lexeme,
        source: &[u8],
        options: &Options,
    ) -> Result<Step, Failure> {
        use Token::{Comment, DatumComment, Directive, End, NeedInput, Space};
        if self.wants_nothing
            && self.frames.is_empty()
            && !matches!(
                lexeme.token,
                NeedInput | End | Space | Comment | Directive(_) | DatumComment
            )
        {
            return Err(error!(Syntax, "there is more text after the datum"))
                .at(lexeme.extent.start);
        }
        if let (true, Some(nodes)) = (self.is_in_rows(), builder.nodes()) {
            if let Some(step) = self.accept_in_rows(nodes, &lexeme, source, options)? {
                return Ok(step);
            }
        }
        self.accept(builder, lexeme, options)
    }
}

/// What the everyday scanner needs, but for its sink.
struct Scan<'r> {
    window: &'r Window<'r>,
    at: &'r mut usize,
    rules: &'r Rules<'r>,
    scratch: &'r mut Buffer,
}

/// The everyday scanner with the inner part of the grammar.
struct Parsing<'r, B> {
    parser: &'r mut Parser,
    builder: &'r mut B,
    scan: Scan<'r>,
}

impl<'a, B: Builder<'a>> Kernel for Parsing<'_, B> {
    type Output = Option<Stop>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Option<Stop> {
        let Scan { window, at, rules, scratch } = self.scan;
        // With nothing to drop on a panic, the compiler keeps the sink in registers. The parser is then
        // cleared in any case.
        let mut sink = ManuallyDrop::new(self.parser.everyday(self.builder, rules.options));
        let stop = everyday::scan(lanes, window, at, rules, scratch, &mut *sink);
        drop(ManuallyDrop::into_inner(sink));
        stop
    }
}

/// The everyday scanner in a row of a typed array.
struct Packing<'r> {
    packer: Packer<'r>,
    scan: Scan<'r>,
}

impl Kernel for Packing<'_> {
    type Output = ();

    #[inline(always)]
    fn run(mut self, lanes: impl Lanes) {
        let Scan { window, at, rules, scratch } = self.scan;
        everyday::scan(lanes, window, at, rules, scratch, &mut self.packer);
    }
}
