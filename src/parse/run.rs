//! Joins the scanner to the parser, over one window of text.

use super::arrays::Packer;
use super::{At, Builder, Failure, Parser, Step};
use crate::buffer::Buffer;
use crate::error::{ErrorKind, Result, error};
use crate::options::Options;
use crate::port::Window;
use crate::scan::everyday::{self, Flow, Sink};
use crate::scan::{BadToken, Lexeme, Rules, Scanner, Token};
use crate::simd::{self, Kernel, Lanes, Portable};

/// All that a read remembers of the text so far, apart from what it has built.
#[derive(Default)]
pub(crate) struct TextParser {
    pub scanner: Scanner,
    pub parser: Parser,
}

/// Why the parser has stopped taking everyday tokens. It is kept small, since the inner loop has many
/// ways out: a failure waits in the parser, for [`Parser::step_of`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    At(Step),
    Failed,
}

/// The parser and its builder, as a taker of everyday tokens.
struct Parsing<'p, B> {
    parser: &'p mut Parser,
    builder: &'p mut B,
    options: &'p Options,
}

impl<'a, B: Builder<'a>> Sink for Parsing<'_, B> {
    type Stop = Stop;

    #[inline(always)]
    fn take(&mut self, lanes: impl Lanes, lexeme: Lexeme) -> Flow<Self::Stop> {
        let step = if lanes.is_fallback() {
            self.parser.accept_out_of_line(self.builder, lexeme, self.options)
        } else {
            self.parser.accept(lanes, self.builder, lexeme, self.options)
        };
        match step {
            Ok(Step::More) => Flow::Continue,
            Ok(Step::NeedsNodes) => Flow::StopBefore(Stop::At(Step::NeedsNodes)),
            Ok(step) => Flow::StopAfter(Stop::At(step)),
            Err(failure) => Flow::StopAfter(self.parser.put_aside(failure)),
        }
    }

    #[inline(always)]
    fn interruption(&self) -> Option<Self::Stop> {
        self.builder.is_full().then_some(Stop::At(Step::Yield))
    }
}

impl TextParser {
    pub fn clear(&mut self) {
        self.scanner.reset();
        self.parser.clear();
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
        loop {
            let Self { scanner, parser } = self;
            if !scanner.is_idle() || parser.wants_nothing {
                // The general scanner goes on with its own token, and looks for stray text.
            } else if !parser.wants_numerals() {
                let sink = Parsing { parser, builder, options: rules.options };
                if let Some(stop) =
                    simd::dispatch(Scan { sink, window, at, rules, scratch: scanner.scratch() })
                {
                    return self.parser.step_of(stop);
                }
            } else if let Some(sink) = Packer::of(parser) {
                simd::dispatch(Scan { sink, window, at, rules, scratch: scanner.scratch() });
            }
            match self.take_general_token(builder, window, at, rules)? {
                Step::More if builder.is_full() => return Ok(Step::Yield),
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
        let sink = Parsing { parser: &mut self.parser, builder, options: rules.options };
        Scan { sink, window, at, rules, scratch: self.scanner.scratch() }.run(lanes)
    }

    #[inline(never)]
    fn take_general_token<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        window: &Window,
        at: &mut usize,
        rules: &Rules,
    ) -> Result<Step, Failure> {
        let step = match self.scanner.next(window, *at, rules) {
            Ok(lexeme) => {
                let start = std::mem::replace(at, window.index_of(lexeme.extent.end));
                let source = &window.text[start..*at];
                let step = self.parser.accept_any(builder, lexeme, source, rules.options);
                if matches!(step, Ok(Step::NeedsNodes)) {
                    *at = start;
                }
                step
            }
            Err(BadToken { error, at: place, resume }) => {
                *at = resume;
                Err(Failure { error, at: place })
            }
        };
        // A bad token that the input ends in may be the start of a good one, as `1/0` is of `1/05`.
        // Inside a bracket, what is certain is that the bracket is not closed.
        step.map_err(|failure| {
            use ErrorKind::{Encoding, Incomplete, Syntax};
            let may_be_cut = matches!(failure.error.kind(), Syntax | Encoding | Incomplete);
            let unclosed =
                (may_be_cut && self.scanner.met_end()).then(|| self.parser.unclosed_bracket());
            unclosed.flatten().inspect(|_| *at = window.text.len()).unwrap_or(failure)
        })
    }
}

impl Parser {
    #[cold]
    #[inline(never)]
    fn put_aside(&mut self, failure: Failure) -> Stop {
        self.failure = Some(failure);
        Stop::Failed
    }

    #[inline(always)]
    pub fn step_of(&mut self, stop: Stop) -> Result<Step, Failure> {
        match stop {
            Stop::At(step) => Ok(step),
            Stop::Failed => Err(self.failure.take().expect("the failure was put aside")),
        }
    }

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
        if self.is_in_rows()
            && let Some(nodes) = builder.nodes()
            && let Some(step) = self.accept_in_rows(nodes, &lexeme, source, options)?
        {
            return Ok(step);
        }
        self.accept_out_of_line(builder, lexeme, options)
    }

    /// The one copy of [`Self::accept`] that is not specialised to a token.
    #[inline(never)]
    fn accept_out_of_line<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        lexeme: Lexeme,
        options: &Options,
    ) -> Result<Step, Failure> {
        self.accept(Portable, builder, lexeme, options)
    }
}

/// The everyday scanner with its sink.
struct Scan<'r, S> {
    sink: S,
    window: &'r Window<'r>,
    at: &'r mut usize,
    rules: &'r Rules<'r>,
    scratch: &'r mut Buffer,
}

impl<S: Sink> Kernel for Scan<'_, S> {
    type Output = Option<S::Stop>;

    #[inline(always)]
    fn run(mut self, lanes: impl Lanes) -> Self::Output {
        everyday::scan(lanes, self.window, self.at, self.rules, self.scratch, &mut self.sink)
    }
}
