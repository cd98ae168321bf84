//! The inner part of the grammar: atoms, lists, vectors, dots, quotes and labels.
//!
//! Each token comes here first, from either scanner. This part works on lent stacks, so that it can be
//! inlined in the everyday scanner's loop and keep its state in registers. It refuses a token that is
//! rare, is out of place, or needs a stack to grow, and `tokens` sees to those.

use super::frames::{Form, Frame, LentFrames};
use super::labels::{Name, Reference};
use super::{Aside, Builder, Parser, Stack};
use crate::error::Error;
use crate::limit::Limit;
use crate::number::Plain;
use crate::options::Options;
use crate::scan::everyday::{Flow, Kind, Sink};
use crate::scan::{Extent, Lexeme, Role, Text, Token};
use crate::simd::{Lanes, rarely};
use crate::store::{Word, tag};
use crate::syntax::Abbreviation;

/// Why the inner part has stopped after a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The top datum stands alone. It began at [`Aside::datum_start`].
    Datum,
    /// The top datum, which began there too, is for a form that only `prefixes` knows.
    RarePrefix,
    /// The builder is full.
    Full,
    /// The token or the form that began there is at fault, and [`Aside::error`] says how.
    Failed,
}

/// What a token has left to be settled.
#[derive(Clone, Copy)]
pub(super) enum Unsettled {
    /// It was a datum, which needs its span or is in a form that does more than gather.
    Atom,
    /// It closed such a datum.
    Form,
    /// It opened an abbreviation, whose symbol needs its span.
    Prefix,
    /// An error has been put aside, which is to point at the token.
    BadToken,
    /// Likewise, at the form that the token was to close.
    BadForm,
}

pub(super) struct Everyday<'p, S> {
    frames: LentFrames<'p>,
    stack: S,
    aside: &'p mut Aside,
    options: &'p Options,
}

impl Parser {
    #[inline(always)]
    pub(super) fn everyday<'p, 'a, B: Builder<'a>>(
        &'p mut self,
        builder: &'p mut B,
        options: &'p Options,
    ) -> Everyday<'p, B::Stack<'p>> {
        Everyday {
            frames: self.frames.lend(options.limits.get(Limit::Depth)),
            stack: builder.stack(),
            aside: &mut self.aside,
            options,
        }
    }
}

/// Goes on with the value of a result, or else puts its error aside and ends the token.
macro_rules! attempt {
    ($self:ident, $result:expr, $blame:ident, $unshown:ident) => {
        match $result {
            Ok(value) => value,
            Err(error) => {
                $self.aside.put(error, Role::$unshown);
                return Flow::Settle(Unsettled::$blame);
            }
        }
    };
}

impl<'p, S: Stack<'p>> Sink for Everyday<'p, S> {
    type Unsettled = Unsettled;
    type Stop = Stop;

    #[inline(always)]
    fn take<const KIND: u8>(&mut self, lanes: impl Lanes, lexeme: Lexeme) -> Flow<Unsettled> {
        let Lexeme { token, extent, text, .. } = lexeme;
        let (stack, start) = (&mut self.stack, extent.start);
        // It is true of every token that comes here. Where it is false, the arm is not compiled.
        macro_rules! may_be {
            ($kind:ident) => {
                const { KIND == Kind::Unknown as u8 || KIND == Kind::$kind as u8 }
            };
        }
        let pushed = match token {
            Token::Space | Token::Comment => return Flow::Continue,
            Token::Open(close) if may_be!(Open) => {
                return self.open(lanes, Form::List, close, start);
            }
            Token::Vector if may_be!(Vector) => return self.open(lanes, Form::Vector, b')', start),
            Token::Dot if may_be!(Dot) => return self.dot(),
            Token::LabelDefinition if may_be!(LabelDefinition) => {
                return self.define(lanes, Name::of(text), start);
            }

            _ if !stack.has_room() => return refuse(),
            Token::Close(bracket) if may_be!(Close) => return self.close(bracket),
            Token::Abbreviation(kind) if may_be!(Abbreviation) => {
                return self.abbreviation(lanes, kind, start);
            }

            Token::Symbol if may_be!(Symbol) => stack.name(lanes, tag::SYMBOL, text),
            Token::Keyword if may_be!(Keyword) => stack.name(lanes, tag::KEYWORD, text),
            Token::String if may_be!(String) => stack.string(text),
            Token::Boolean(value) if may_be!(Boolean) => stack.immediate(Word::boolean(value)),
            Token::Character(value) if may_be!(Character) => {
                stack.immediate(Word::character(value))
            }
            Token::Constant(value) if may_be!(Unknown) => stack.immediate(Word::constant(value)),
            Token::PlainNumber(Plain::Integer(value)) if may_be!(PlainNumber) => {
                stack.integer(value)
            }
            Token::PlainNumber(Plain::Float(value)) if may_be!(PlainNumber) => stack.flonum(value),
            Token::LabelReference if may_be!(LabelReference) => {
                let Some(nodes) = stack.nodes() else { return refuse() };
                let reference = Reference { name: Name::of(text), end: extent.end };
                let (frames, is_locating) = (self.frames.all(), nodes.is_locating);
                let word =
                    self.aside.refer(reference, frames, nodes.store, is_locating, self.options);
                nodes.push(word)
            }
            _ => return refuse(),
        };
        attempt!(self, pushed, BadToken, Atom);
        self.end(Unsettled::Atom)
    }

    #[inline(always)]
    fn settle(&mut self, unsettled: Unsettled, mut extent: Extent) -> Option<Stop> {
        match unsettled {
            Unsettled::Atom | Unsettled::Prefix => {
                if let Err(error) = self.frames.note_token(&mut self.stack, extent) {
                    return self.fail(error, extent.start);
                } else if let Unsettled::Prefix = unsettled {
                    return None;
                }
            }
            Unsettled::Form => extent.start = self.frames.last_start(),
            Unsettled::BadToken => return self.blame(extent.start),
            Unsettled::BadForm => {
                return self.blame(self.frames.all()[self.frames.depth() - 1].start);
            }
        }
        self.end_prefixes(extent, matches!(unsettled, Unsettled::Form))
    }

    #[inline(always)]
    fn end_block(&self, lanes: impl Lanes, text: &[u8]) -> Option<Stop> {
        self.stack.expect_more();
        self.aside.labels.expect(lanes, text);
        self.stack.is_full().then_some(Stop::Full)
    }
}

#[inline(always)]
fn refuse() -> Flow<Unsettled> {
    rarely();
    Flow::Refuse
}

impl<'p, S: Stack<'p>> Everyday<'p, S> {
    #[inline(always)]
    fn open(&mut self, lanes: impl Lanes, form: Form, close: u8, start: u64) -> Flow<Unsettled> {
        if !self.frames.has_room() {
            return refuse();
        }
        attempt!(
            self,
            self.frames.push(lanes, &mut self.stack, form, close, start),
            BadToken,
            Blank
        );
        Flow::Continue
    }

    #[inline(always)]
    fn abbreviation(
        &mut self,
        lanes: impl Lanes,
        kind: Abbreviation,
        start: u64,
    ) -> Flow<Unsettled> {
        let opened = self.open(lanes, Form::Abbreviation(kind), 0, start);
        let Flow::Continue = opened else { return opened };
        attempt!(
            self,
            self.stack.name(lanes, tag::SYMBOL, Text::of_abbreviation(kind)),
            BadToken,
            Blank
        );
        if self.frames.has_spans { Flow::Settle(Unsettled::Prefix) } else { Flow::Continue }
    }

    #[inline(always)]
    fn dot(&mut self) -> Flow<Unsettled> {
        let height = self.stack.height();
        let is_after_datum =
            |frame: &&mut Frame| frame.form == Form::List && (frame.base as usize) < height;
        let Some(list) = self.frames.innermost().filter(is_after_datum) else { return refuse() };
        list.form = Form::BeforeTail;
        *self.frames.is_gathering = false;
        Flow::Continue
    }

    /// Takes `#name=`.
    #[inline(always)]
    fn define(&mut self, lanes: impl Lanes, name: Name, start: u64) -> Flow<Unsettled> {
        let Some(nodes) = self.stack.nodes().filter(|_| self.frames.has_room()) else {
            return refuse();
        };
        let defined = self.aside.labels.define(name, self.frames.depth(), nodes.store);
        let place = attempt!(self, defined, BadToken, Prefix);
        let opened = self.open(lanes, Form::Label, 0, start);
        if let Some(label) = self.frames.innermost() {
            label.number = place;
        }
        opened
    }

    #[inline(always)]
    fn close(&mut self, bracket: u8) -> Flow<Unsettled> {
        let Some(frame) = self.frames.innermost().filter(|frame| frame.close == bracket) else {
            return refuse();
        };
        let count = self.stack.height() - frame.base as usize;
        if frame.form == Form::List {
            attempt!(self, self.stack.list(count, false, frame.line), BadForm, Close);
        } else if frame.form == Form::AfterTail {
            attempt!(self, self.stack.list(count, true, frame.line), BadForm, Close);
        } else if frame.form == Form::Vector {
            attempt!(self, self.stack.vector(count, frame.line), BadForm, Close);
        } else {
            return refuse();
        }
        self.frames.pop();
        self.end(Unsettled::Form)
    }

    /// The top datum has ended.
    #[inline(always)]
    fn end(&mut self, unsettled: Unsettled) -> Flow<Unsettled> {
        if *self.frames.is_gathering
            || !self.frames.has_spans && self.frames.innermost().is_some_and(Frame::takes_tail)
        {
            return Flow::Continue;
        }
        rarely();
        Flow::Settle(unsettled)
    }

    /// Hands the top datum, which stood at `extent`, to each form that waits for just one, which makes a
    /// new datum of it. Unless it `is_just_closed`, it has its span.
    #[inline(always)]
    pub(super) fn end_prefixes(
        &mut self,
        extent: Extent,
        mut is_just_closed: bool,
    ) -> Option<Stop> {
        let Extent { mut start, end } = extent;
        let stop = loop {
            if is_just_closed {
                if let Err(error) = self.frames.note_form(&mut self.stack, end) {
                    return self.fail(error, start);
                }
            }
            let Some(frame) = self.frames.innermost() else { break Stop::Datum };
            if frame.form.gathers() || frame.takes_tail() {
                return None;
            }
            let made = match (frame.form, self.stack.nodes()) {
                (Form::Abbreviation(_) | Form::Primitive, _) => {
                    self.stack.list(self.stack.height() - frame.base as usize, false, frame.line)
                }
                (Form::Label, Some(nodes)) => {
                    let word = *nodes.top();
                    let ended = self.aside.labels.end(frame.number, word, nodes.store);
                    ended.map(|word| *nodes.top() = word)
                }
                _ => break Stop::RarePrefix,
            };
            (start, is_just_closed) = (frame.start, true);
            if let Err(error) = made {
                return self.fail(error, start);
            }
            self.frames.pop();
        };
        self.aside.datum_start = start;
        Some(stop)
    }

    #[inline(always)]
    fn fail(&mut self, error: Error, at: u64) -> Option<Stop> {
        self.aside.put(error, Role::Atom);
        self.blame(at)
    }

    #[inline(always)]
    fn blame(&mut self, at: u64) -> Option<Stop> {
        self.aside.datum_start = at;
        Some(Stop::Failed)
    }
}
