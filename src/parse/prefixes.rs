//! How a finished datum moves down the rarer forms that wait for just one.

use super::everyday::Stop;
use super::frames::{Form, Frame};
use super::{At, Builder, Failure, Nodes, Parser, Stack, Step};
use crate::error::{Result, error};
use crate::options::Options;
use crate::scan::Extent;

impl Parser {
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
                self.end_datum(builder, Extent { start: self.aside.datum_start, end }, options)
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
            let Frame { form, line, start, .. } = *self.frames.innermost();
            match form {
                Form::Host => return Ok(Step::Datum),
                Form::Box => builder.stack().boxed(line).at(start)?,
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
        if !has_datum {
            return Ok(self.end_without_datum());
        }
        let start = self.frames.innermost().start;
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
