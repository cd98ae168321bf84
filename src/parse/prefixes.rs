//! The rarer prefixes, and how a finished datum moves down the forms that do more than gather it.

use super::everyday::Stop;
use super::frames::{Form, Frame};
use super::{At, Builder, Failure, Nodes, Parser, Stack, Step};
use crate::error::{Result, error};
use crate::options::Options;
use crate::scan::{Conditional, Extent, Role, Text};
use crate::simd::Portable;
use crate::store::tag;

impl Parser {
    /// `#%x` is `($primitive x)`, and `#2%x` is `($primitive 2 x)`.
    pub(super) fn open_primitive<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        level: Option<u8>,
        extent: Extent,
        options: &Options,
    ) -> Result<()> {
        self.frames.push(builder, Form::Primitive, 0, extent.start, options)?;
        self.push_symbol(builder, "$primitive", extent)?;
        let Some(level) = level else { return Ok(()) };
        builder.make_room()?;
        builder.stack().integer(level.into())?;
        self.frames.note_token(builder, extent)
    }

    pub(super) fn open_conditional<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        kind: Conditional,
        extent: Extent,
        options: &Options,
    ) -> Result<()> {
        self.frames.push(builder, Form::Conditional(kind), 0, extent.start, options)?;
        let name = match kind {
            Conditional::Feature => "cond-expand",
            Conditional::DebugPrint => "debug-print-conditionally",
            Conditional::DebugFuncall => "debug-funcall-conditionally",
        };
        self.push_symbol(builder, name, extent)
    }

    /// `#+f x` is `(cond-expand (f x) (else))`, and the others are a list of their symbol and two data.
    /// What has no text of its own is said to stand at `extent`, with the last datum.
    fn end_conditional<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        kind: Conditional,
        line: u32,
        extent: Extent,
    ) -> Result<()> {
        if kind == Conditional::Feature {
            builder.stack().list(2, false, line)?;
            self.frames.note_token(builder, extent)?;
            self.push_symbol(builder, "else", extent)?;
            builder.stack().list(1, false, line)?;
            self.frames.note_token(builder, extent)?;
        }
        builder.stack().list(3, false, line)
    }

    #[inline(never)]
    fn push_symbol<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        name: &str,
        extent: Extent,
    ) -> Result<()> {
        builder.make_room()?;
        builder.stack().name(Portable, tag::SYMBOL, Text::of(name.as_bytes()))?;
        self.frames.note_token(builder, extent)
    }

    pub(super) fn open_case<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        folds: bool,
        start: u64,
        options: &Options,
    ) -> Result<Step> {
        self.frames.push(builder, Form::Case, 0, start, options)?;
        self.frames.innermost().number = self.aside.fold_case as u32;
        self.aside.fold_case = if folds { 1 } else { -1 };
        Ok(Step::Yield)
    }

    /// Goes on from where the inner part of the grammar stopped, after a token that ends at `end`.
    #[inline(always)]
    pub fn go_on<'a>(
        &mut self,
        stop: Stop,
        builder: &mut impl Builder<'a>,
        end: u64,
        options: &Options,
    ) -> Result<Step, Failure> {
        match stop {
            Stop::Datum => Ok(Step::Datum),
            Stop::Full => Ok(Step::Yield),
            Stop::Failed => Err(self.aside.take_failure()),
            Stop::RarePrefix => {
                let extent = Extent { start: self.aside.datum_start, end };
                let step = self.end_datum(builder, extent, options);
                step.inspect_err(|_| self.aside.unshown = Role::Atom)
            }
        }
    }

    /// The top datum, which stood at `extent` and has its span, is finished.
    #[inline(never)]
    pub(super) fn end_datum<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        mut extent: Extent,
        options: &Options,
    ) -> Result<Step, Failure> {
        let mut go_on = Step::More;
        loop {
            let stop = self.everyday(builder, options).end_prefixes(extent, false);
            match stop {
                None => return Ok(go_on),
                Some(Stop::RarePrefix) => extent.start = self.aside.datum_start,
                Some(stop) => return self.go_on(stop, builder, extent.end, options),
            }
            let Frame { form, line, start, base, number, .. } = *self.frames.innermost();
            match form {
                Form::Host => return Ok(Step::Datum),
                Form::Box => builder.stack().boxed(line).at(start)?,
                // Its symbol and its test are there, and one datum is to come.
                Form::Conditional(_) if builder.stack().height() < base as usize + 3 => {
                    self.frames.innermost().number = 1;
                    return Ok(go_on);
                }
                Form::Conditional(kind) => {
                    self.end_conditional(builder, kind, line, extent).at(start)?
                }
                Form::Case => (self.aside.fold_case, go_on) = (number as i8, Step::Yield),
                Form::LoneTail { is_done: false } => {
                    self.frames.change(Form::LoneTail { is_done: true });
                    return Ok(go_on);
                }
                Form::Entries => {
                    return self
                        .split_entry(nodes(builder), extent.end, options)
                        .map(|()| go_on)
                        .at(extent.start);
                }
                Form::Comment => {
                    nodes(builder).pop();
                    return Ok(self.end_without_datum());
                }
                Form::Array | Form::Row { .. } | Form::RowTail { is_done: false } => {
                    go_on = Step::Yield;
                    if !self.supply_row(nodes(builder), extent, options).at(extent.start)? {
                        return Ok(go_on);
                    }
                }
                _ => {
                    return Err(error!(Syntax, "only one datum may follow the dot"))
                        .at(extent.start);
                }
            }
            self.frames.pop_as_datum(builder, extent.end).at(start)?;
            extent.start = start;
        }
    }

    fn end_without_datum(&mut self) -> Step {
        self.frames.pop();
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
        let start = self.frames.innermost().start;
        if !has_datum && self.is_in_used_label() {
            return Err(error!(
                Syntax,
                "this syntax refers to its own label, but stands for nothing"
            ))
            .at(start);
        } else if !has_datum {
            return Ok(self.end_without_datum());
        }
        self.frames.pop_as_datum(builder, end).at(start)?;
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
pub(super) fn nodes<'a, 'b>(builder: &'b mut impl Builder<'a>) -> &'b mut Nodes<'a> {
    builder.nodes().expect("the builder stays while the parser needs nodes")
}
