//! The stack of open forms.

use super::{Builder, MOST_KEPT, Stack};
use crate::buffer::{Buffer, Loan};
use crate::error::{Error, Position, Result};
use crate::fallible::TryGrow;
use crate::limit::Limit;
use crate::options::Options;
use crate::scan::{Conditional, Extent};
use crate::simd::{Lanes, Portable, rarely};
use crate::store::Span;
use crate::syntax::{Abbreviation, Extension};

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
    /// A list after its second dot, as in `(a . < . b)`. The frame's number is how many data came before.
    AfterInfix,
    /// Guile's `(. a)`, before and after its datum.
    LoneTail {
        is_done: bool,
    },
    Abbreviation(Abbreviation),
    /// The frame's number is 1 once its test has been read.
    Conditional(Conditional),
    /// `#ci` or `#cs`. The frame's number is what [`super::Aside::fold_case`] was before it.
    Case,
    /// An extension in brackets, such as `#s(`. The frame's number is its type.
    Items,
    /// One that has pairs in its brackets, such as `#hash(`.
    Entries,
    /// Chez's `#%name`.
    Primitive,
    Box,
    /// `#1=`. The frame's number is its place among the labels.
    Label,
    Comment,
    /// The host is reading its own syntax, and each datum here is for the host. The frame's number is the
    /// character that ends the syntax, if the host has named one and it has not come, or else 0.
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
    pub fn gathers(self) -> bool {
        matches!(
            self,
            Self::List | Self::Vector | Self::FilledVector | Self::AfterInfix | Self::Items
        )
    }

    #[inline(always)]
    fn needs_nodes(self) -> bool {
        matches!(
            self,
            Self::FilledVector | Self::Comment | Self::Array | Self::Items | Self::Entries
        )
    }
}

/// An open form.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    /// Where it begins in the stream.
    pub start: u64,
    /// How many data lie below its own on the builder's stack.
    pub base: u32,
    /// What [`Stack::line`] gave for it.
    pub line: u32,
    pub number: u32,
    pub form: Form,
    /// The bracket that ends it, or zero if a datum does.
    pub close: u8,
    /// What [`LentFrames::is_gathering`] was when it opened, and is again when it closes.
    was_gathering: bool,
}

impl Frame {
    /// A datum has ended in this form. If it is a list that waits for its tail, it now has that.
    #[inline(always)]
    pub fn takes_tail(&mut self) -> bool {
        let is_waiting = self.form == Form::BeforeTail;
        if is_waiting {
            self.form = Form::AfterTail;
        }
        is_waiting
    }

    /// The type of [`Form::Items`] or [`Form::Entries`].
    pub fn extension(&self) -> Extension {
        Extension::all().nth(self.number as usize).expect("the frame has the number of a type")
    }

    /// What it is, for a message.
    pub fn noun(&self) -> &'static str {
        match self.form {
            Form::List
            | Form::BeforeTail
            | Form::AfterTail
            | Form::AfterInfix
            | Form::LoneTail { .. } => "list",
            Form::Conditional(_) | Form::Case => "prefix",
            Form::Items | Form::Entries => self.extension().notation().noun,
            Form::Vector | Form::FilledVector => "vector",
            Form::Abbreviation(kind) => kind.prefix(),
            Form::Primitive => "#%",
            Form::Box => "#&",
            Form::Label => "label",
            Form::Comment => "#;",
            Form::Host if self.number != 0 => "opening of this syntax",
            Form::Host => "# syntax",
            Form::Array => "array prefix",
            Form::Row { .. } | Form::RowTail { .. } => "row",
        }
    }
}

/// The open forms, outermost first. They begin in order.
#[derive(Default)]
pub(crate) struct Frames {
    pub(super) open: Buffer<Frame>,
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

    /// How many of the open forms began before `offset`, and where each of the others did. It takes no time for the
    /// first kind, so a deep datum may come in many small pieces.
    pub fn starts_from(&self, offset: u64) -> (usize, impl Iterator<Item = u64>) {
        let older = self.open.iter().rposition(|frame| frame.start < offset).map_or(0, |at| at + 1);
        (older, self.open[older..].iter().map(|frame| frame.start))
    }

    /// Whether the next datum is for the host's own syntax.
    pub fn awaits_host(&self) -> bool {
        self.top() == Some(Form::Host)
    }

    /// The character that ends the host's syntax, if no bracket has been opened inside that; or else 0.
    #[inline]
    pub fn host_closer(&self) -> u8 {
        // Each token looks, so a long run of prefixes is not searched to its end.
        const MOST_PREFIXES: usize = 32;
        let inside = self.open.iter().rev().take(MOST_PREFIXES);
        let host =
            inside.take_while(|frame| frame.close == 0).find(|frame| frame.form == Form::Host);
        host.map_or(0, |frame| frame.number as u8)
    }

    /// The next datum must be for the host's own syntax.
    pub fn set_host_closer(&mut self, closer: u8) {
        self.innermost().number = closer.into();
    }

    /// The bytes that the open forms take.
    pub fn memory_used(&self) -> usize {
        size_of_val(&self.open[..]) + size_of_val(&self.positions[..])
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
        self.open.top().expect("a form is open")
    }

    /// Gives the innermost list another form, in which each datum that ends is looked at.
    pub(super) fn change(&mut self, form: Form) {
        (self.innermost().form, self.is_gathering) = (form, false);
    }

    /// The frames for the inner loop, with room for no more than `most`.
    #[inline(always)]
    pub(super) fn lend(&mut self, most: u64) -> LentFrames<'_> {
        let most = usize::try_from(most).unwrap_or(usize::MAX);
        LentFrames {
            open: self.open.lend(most),
            is_gathering: &mut self.is_gathering,
            has_spans: self.has_spans,
            positions: &mut self.positions,
        }
    }

    /// Makes [`LentFrames::has_room`] true, unless the limit on depth has been reached.
    pub(super) fn make_room(&mut self) -> Result<()> {
        self.open.room(1).map(|_| ())
    }

    #[cold]
    pub(super) fn too_deep(options: &Options) -> Error {
        options.limits.passed(Limit::Depth, format_args!("the nesting"))
    }

    /// [`LentFrames::push`], of any form.
    #[inline(never)]
    pub(super) fn push<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        form: Form,
        close: u8,
        start: u64,
        options: &Options,
    ) -> Result<()> {
        self.make_room()?;
        self.needing_nodes += usize::from(form.needs_nodes());
        let mut frames = self.lend(options.limits.get(Limit::Depth));
        if !frames.has_room() {
            return Err(Self::too_deep(options));
        }
        frames.push(Portable, &mut builder.stack(), form, close, start)
    }

    /// Closes the innermost form, without a datum.
    pub(super) fn pop(&mut self) {
        self.needing_nodes -= usize::from(self.innermost().form.needs_nodes());
        self.lend(u64::MAX).pop();
        self.positions.pop();
    }

    /// Closes the innermost form. It ends at `end`, and is now the top datum.
    #[inline(never)]
    pub(super) fn pop_as_datum<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        end: u64,
    ) -> Result<()> {
        self.needing_nodes -= usize::from(self.innermost().form.needs_nodes());
        let mut frames = self.lend(u64::MAX);
        frames.pop();
        frames.note_form(&mut builder.stack(), end)
    }

    /// [`LentFrames::note_token`].
    #[inline(never)]
    pub(super) fn note_token<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        extent: Extent,
    ) -> Result<()> {
        self.lend(u64::MAX).note_token(&mut builder.stack(), extent)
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

/// [`Frames`] that cannot grow, and that an inner loop can keep in registers. They do not count the forms
/// that need nodes, so those are opened and closed through [`Frames`].
pub(super) struct LentFrames<'f> {
    open: Loan<'f, Frame>,
    /// The innermost form gathers and spans are off, so nothing is to be done when a datum ends.
    pub is_gathering: &'f mut bool,
    pub has_spans: bool,
    positions: &'f mut Vec<Position>,
}

impl LentFrames<'_> {
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.open.has_room()
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.open.len
    }

    #[inline(always)]
    pub fn all(&self) -> &[Frame] {
        &self.open.items[..self.open.len]
    }

    #[inline(always)]
    pub fn innermost(&mut self) -> Option<&mut Frame> {
        self.open.top()
    }

    /// Where the form that has just been closed began.
    #[inline(always)]
    pub fn last_start(&self) -> u64 {
        self.open.items[self.open.len].start
    }

    /// Opens a form, which `close` ends unless that is zero. There must be room.
    #[inline(always)]
    pub fn push<'s>(
        &mut self,
        lanes: impl Lanes,
        stack: &mut impl Stack<'s>,
        form: Form,
        close: u8,
        start: u64,
    ) -> Result<()> {
        let (base, index) = (stack.height() as u32, self.open.len);
        let was_gathering = std::mem::replace(self.is_gathering, form.gathers());
        self.open.push(Frame { start, base, line: 0, number: 0, form, close, was_gathering });
        if !stack.is_locating() {
            return Ok(());
        }
        self.open.items[index].line = stack.line(lanes, start);
        if self.has_spans {
            rarely();
            *self.is_gathering = false;
            return self.positions.try_push(stack.position(start));
        }
        Ok(())
    }

    /// Closes the innermost form. [`Self::note_form`] must follow, if it has made a datum and spans are on.
    #[inline(always)]
    pub fn pop(&mut self) {
        self.open.len -= 1;
        *self.is_gathering = self.open.items[self.open.len].was_gathering;
    }

    /// The top datum stands for the form that has just been closed, at `end`.
    #[inline(always)]
    pub fn note_form<'s>(&mut self, stack: &mut impl Stack<'s>, end: u64) -> Result<()> {
        let Some(start) = self.positions.pop() else { return Ok(()) };
        let end = stack.position(end);
        stack.set_span(Span { start, end })
    }

    /// The top datum stands for the token at `extent`.
    #[inline(always)]
    pub fn note_token<'s>(&self, stack: &mut impl Stack<'s>, extent: Extent) -> Result<()> {
        if !self.has_spans {
            return Ok(());
        }
        let span = Span { start: stack.position(extent.start), end: stack.position(extent.end) };
        stack.set_span(span)
    }
}
