//! A dot that does not start the tail of a list: Guile's `(. a)`, Racket's `(a . < . b)`, or an error.

use super::frames::Form;
use super::{Builder, Parser, Stack, Step};
use crate::error::{Error, Result, error};
use crate::options::Options;
use crate::syntax::Switch::{InfixDots, LeadingDots};
use crate::syntax::remedy_of;

impl Parser {
    pub(super) fn other_dot<'a>(
        &mut self,
        builder: &mut impl Builder<'a>,
        options: &Options,
    ) -> Result<Step> {
        let (switches, height) = (options.switches(), builder.stack().height());
        match self.frames.top() {
            Some(Form::List) if switches.has(LeadingDots) => {
                self.frames.change(Form::LoneTail { is_done: false })
            }
            Some(Form::AfterTail) if switches.has(InfixDots) => {
                let Some(nodes) = builder.nodes() else { return Ok(Step::NeedsNodes) };
                let frame = self.frames.innermost();
                nodes.move_top_down(frame.base as usize)?;
                frame.number = (height - frame.base as usize) as u32;
                self.frames.change(Form::AfterInfix);
            }
            form => return Err(stray_dot(form)),
        }
        Ok(Step::More)
    }
}

#[cold]
fn stray_dot(form: Option<Form>) -> Error {
    let advise = |error: Error, switch| error.advise(format_args!("{}", remedy_of(switch)));
    let (too_soon, again) = ("a datum must come before the dot", "a list may have only one dot");
    match form {
        Some(Form::List) => advise(error!(Syntax, "{too_soon}"), LeadingDots),
        Some(Form::Row { is_list: true }) => error!(Syntax, "{too_soon}"),
        Some(Form::AfterTail) => advise(error!(Syntax, "{again}"), InfixDots),
        Some(Form::BeforeTail | Form::RowTail { .. } | Form::LoneTail { .. }) => {
            error!(Syntax, "{again}")
        }
        Some(Form::AfterInfix) => error!(Syntax, "a list may have only two dots"),
        _ => error!(Syntax, "a dot may stand only in a list"),
    }
}
