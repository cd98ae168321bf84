//! The stack of open forms, and how a finished datum moves down it.

use super::{At, Builder, Failure, MOST_KEPT, Parser, Step};
use crate::error::{Position, Result, error};
use crate::fallible::TryGrow;
use crate::limit::Limit;
use crate::options::Options;
use crate::scan::Extent;
use crate::simd::{Lanes, rarely};
use crate::store::Span;
use crate::syntax::Abbreviation;

/// What an open form is, and what it waits for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Form {
    #[default]
    List,
    Vector,
    /// Chez's `#3(a)`. The frame's number is the length.
    FilledVector,
    /// A list after its dot.
    BeforeTail,
    /// A list after the datum that follows its dot.
    AfterTail,
    Abbreviation(Abbreviation),
    /// Chez's `#%name`.
    Primitive,
    Box,
    /// `#1=`. The frame's number is its place among the labels.
    Label,
    Comment,
    /// The host is reading its own syntax, and each datum here is for the host.
    Host,
    /// An array's prefix. The frame's number is its place among the open arrays.
    Array,
    /// A row of an array, in a list's brackets or else in a vector's.
    Row {
        is_list: bool,
    },
    /// A row after its dot, and then after the datum that follows the dot.
    RowTail {
        is_done: bool,
    },
}

impl Form {
    /// Whether it just lets data pile up on the builder's stack, until its closing bracket.
    #[inline(always)]
    fn gathers(self) -> bool {
        matches!(self, Self::List | Self::Vector | Self::FilledVector)
    }

    #[inline(always)]
    fn needs_nodes(self) -> bool {
        matches!(self, Self::FilledVector | Self::Comment | Self::Array)
    }
}

/// An open form.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    /// Where it begins in the stream.
    pub start: u64,
    /// How many data lie below its own on the builder's stack.
    pub base: u32,
    /// What [`Builder::line`] gave for it.
    pub line: u32,
    pub number: u32,
    pub form: Form,
    /// The bracket that ends it, or zero if a datum does.
    pub close: u8,
    /// What [`Frames::is_gathering`] was when it opened, and is again when it closes.
    pub was_gathering: bool,
}

impl Frame {
    /// What it is, for a message.
    pub fn noun(&self) -> &'static str {
        match self.form {
            Form::List | Form::BeforeTail | Form::AfterTail => "list",
            Form::Vector | Form::FilledVector => "vector",
            Form::Abbreviation(kind) => kind.prefix(),
            Form::Primitive => "#%",
            Form::Box => "#&",
            Form::Label => "label",
            Form::Comment => "#;",
            Form::Host => "# syntax",
            Form::Array => "array prefix",
            Form::Row { .. } | Form::RowTail { .. } => "row",
        }
    }
}

/// The open forms, outermost first. They begin in order.
#[derive(Default)]
pub(crate) struct Frames {
    pub(super) open: Vec<Frame>,
    /// The innermost form gathers and spans are off, so nothing is to be done when a datum ends.
    is_gathering: bool,
    /// How many of them can only be built in a store.
    needing_nodes: usize,
    has_spans: bool,
    /// With spans, the position where each begins.
    positions: Vec<Position>,
}

impl Frames {
    /// Says whether the builder is to hear of spans. No form may be open.
    #[inline(always)]
    pub fn set_spans(&mut self, on: bool) {
        self.has_spans = on;
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    /// Where each form begins in the stream.
    pub fn starts(&self) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator + Clone {
        self.open.iter().map(|frame| frame.start)
    }

    /// Whether the next datum is for the host's own syntax.
    pub fn awaits_host(&self) -> bool {
        self.top() == Some(Form::Host)
    }

    /// A count, up to `most`, of closing brackets that must come before any datum is handed over.
    pub fn brackets_to_close(&self, most: usize) -> usize {
        let own = self.open.iter().rev().take(most).take_while(|frame| frame.form != Form::Host);
        own.filter(|frame| frame.close != 0).count()
    }

    #[inline(always)]
    pub(super) fn need_nodes(&self) -> bool {
        self.needing_nodes > 0
    }

    #[inline(always)]
    pub(super) fn top(&self) -> Option<Form> {
        self.open.last().map(|frame| frame.form)
    }

    /// The innermost frame, for a caller that knows that there is one.
    #[inline(always)]
    pub(super) fn innermost(&mut self) -> &mut Frame {
        self.open.last_mut().expect("a form is open")
    }

    /// Takes a dot, when the builder's stack has `height` data, if one may stand here.
    #[inline(always)]
    pub(super) fn dot(&mut self, height: usize) -> bool {
        let is_after_datum =
            |frame: &&mut Frame| frame.form == Form::List && (frame.base as usize) < height;
        let Some(list) = self.open.last_mut().filter(is_after_datum) else { return false };
        (list.form, self.is_gathering) = (Form::BeforeTail, false);
        true
    }

    /// Opens a form, which `close` ends unless that is zero.
    #[inline(always)]
    pub(super) fn push<'a>(
        &mut self,
        lanes: impl Lanes,
        builder: &mut impl Builder<'a>,
        form: Form,
        close: u8,
        start: u64,
        options: &Options,
    ) -> Result<()> {
        if self.open.len() as u64 >= options.limits.get(Limit::Depth) {
            return Err(options.limits.passed(Limit::Depth, format_args!("the nesting")));
        }
        let (base, line) = (builder.height() as u32, builder.line(lanes, start));
        let was_gathering = std::mem::replace(&mut self.is_gathering, form.gathers());
        self.open.try_push(Frame { start, base, line, number: 0, form, close, was_gathering })?;
        self.needing_nodes += usize::from(form.needs_nodes());
        if self.has_spans { self.note_position(builder, start) } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn note_position<'a>(&mut self, builder: &mut impl Builder<'a>, start: u64) -> Result<()> {
        self.is_gathering = false;
        self.positions.try_push(builder.locate(start))
    }

    /// Closes the innermost form, which is `form`, without a datum.
    #[inline(always)]
    pub(super) fn pop(&mut self, form: Form) {
        self.is_gathering = self.open.pop().is_some_and(|frame| frame.was_gathering);
        self.needing_nodes -= usize::from(form.needs_nodes());
        if self.has_spans {
            rarely();
            self.positions.pop();
        }
    }

    /// Closes the innermost form, which is a list or a vector and [`Frame::was_gathering`].
    #[inline(always)]
    pub(super) fn pop_into_gathering(&mut self) {
        self.open.pop();
        self.is_gathering = true;
    }

    /// Closes the innermost form, which is `form`. It ends at `end`, and is now the top datum.
    #[inline(always)]
    pub(super) fn pop_as_datum<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        form: Form,
        end: u64,
    ) -> Result<()> {
        if self.has_spans {
            self.span_of_form(builder, end)?;
        }
        self.pop(form);
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn span_of_form<'a>(&self, builder: &mut impl Builder<'a>, end: u64) -> Result<()> {
        let span = Span { start: self.positions[self.open.len() - 1], end: builder.locate(end) };
        builder.set_span(span)
    }

    /// The top datum stands for the token at `extent`.
    #[inline(always)]
    pub(super) fn note_token<'a>(
        &self,
        builder: &mut impl Builder<'a>,
        extent: Extent,
    ) -> Result<()> {
        #[cold]
        #[inline(never)]
        fn span_of_token<'a>(builder: &mut impl Builder<'a>, start: u64, end: u64) -> Result<()> {
            let span = Span { start: builder.locate(start), end: builder.locate(end) };
            builder.set_span(span)
        }
        if self.has_spans { span_of_token(builder, extent.start, extent.end) } else { Ok(()) }
    }

    pub(super) fn clear(&mut self) {
        self.open.clear();
        self.positions.clear();
        (self.needing_nodes, self.is_gathering) = (0, false);
    }

    /// Frees a stack that one deep datum has made large. No form may be open.
    #[inline(always)]
    pub(super) fn release(&mut self) {
        if self.open.capacity() > MOST_KEPT {
            (self.open, self.positions) = Default::default();
        }
    }
}

impl Parser {
    /// The top datum, which was the token at `extent`, is finished.
    #[inline(always)]
    pub(super) fn end_atom<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        extent: Extent,
        options: &Options,
    ) -> Result<Step, Failure> {
        if self.frames.is_gathering {
            return Ok(Step::More);
        }
        self.frames.note_token(builder, extent).at(extent.start)?;
        self.end_datum(builder, extent, options)
    }

    /// The top datum, which stood at `extent` and has its span, is finished.
    #[inline(always)]
    pub(super) fn end_datum<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        extent: Extent,
        options: &Options,
    ) -> Result<Step, Failure> {
        if self.frames.is_gathering {
            return Ok(Step::More);
        }
        match self.frames.open.last_mut() {
            None => Ok(self.deliver(extent.start)),
            Some(frame) if frame.form == Form::BeforeTail => {
                frame.form = Form::AfterTail;
                Ok(Step::More)
            }
            Some(_) => {
                rarely();
                self.end_prefixes(builder, extent.start, extent.end, options)
            }
        }
    }

    /// Hands the top datum to each form that waits for just one, which makes a new datum of it.
    #[inline(never)]
    fn end_prefixes<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        mut start: u64,
        end: u64,
        options: &Options,
    ) -> Result<Step, Failure> {
        let mut go_on = Step::More;
        while let Some(frame) = self.frames.open.last_mut() {
            let Frame { form, base, line, number, start: outer_start, .. } = *frame;
            match form {
                Form::List | Form::Vector | Form::FilledVector => return Ok(go_on),
                Form::BeforeTail => {
                    frame.form = Form::AfterTail;
                    return Ok(go_on);
                }
                Form::Host => break,
                Form::AfterTail | Form::RowTail { is_done: true } => {
                    return Err(error!(Syntax, "only one datum may follow the dot")).at(start);
                }
                Form::Abbreviation(_) | Form::Primitive => {
                    builder.list(builder.height() - base as usize, false, line).at(outer_start)?;
                }
                Form::Box => builder.boxed(line).at(outer_start)?,
                Form::Label => self.end_label(nodes(builder), number).at(outer_start)?,
                Form::Comment => {
                    nodes(builder).pop();
                    return Ok(self.end_without_datum(form));
                }
                Form::Array | Form::Row { .. } | Form::RowTail { is_done: false } => {
                    go_on = Step::Yield;
                    if !self.supply_row(nodes(builder), Extent { start, end }, options).at(start)? {
                        return Ok(go_on);
                    }
                }
            }
            self.frames.pop_as_datum(builder, form, end).at(outer_start)?;
            start = outer_start;
        }
        Ok(self.deliver(start))
    }

    #[inline(always)]
    fn deliver(&mut self, start: u64) -> Step {
        self.datum_start = start;
        Step::Datum
    }

    fn end_without_datum(&mut self, form: Form) -> Step {
        self.frames.pop(form);
        if self.frames.is_empty() { Step::Discarded } else { Step::Yield }
    }

    /// Ends the host's syntax, which is the innermost form, at `end`. If it `has_datum`, that has been
    /// pushed on the builder's stack.
    #[cold]
    pub fn end_host_syntax<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        has_datum: bool,
        end: u64,
        options: &Options,
    ) -> Result<Step, Failure> {
        if !has_datum {
            return Ok(self.end_without_datum(Form::Host));
        }
        let start = self.frames.innermost().start;
        self.frames.pop_as_datum(builder, Form::Host, end).at(start)?;
        self.end_and_yield(builder, Extent { start, end }, options)
    }

    /// [`Self::end_datum`], after which a store may no longer be needed.
    pub(super) fn end_and_yield<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        extent: Extent,
        options: &Options,
    ) -> Result<Step, Failure> {
        let step = self.end_datum(builder, extent, options)?;
        Ok(if step == Step::More { Step::Yield } else { step })
    }
}

/// The builder, while a form is open that could only be opened with a store.
pub(super) fn nodes<'a, 'b>(builder: &'b mut impl Builder<'a>) -> &'b mut super::Nodes<'a> {
    builder.nodes().expect("the builder stays while the parser needs nodes")
}
