//! `Display` and `Debug` for a datum. The text is the writer's, with options that refuse as little as may be.

use std::fmt;

use super::Datum;
use crate::options::Options;
use crate::syntax::{Extension, Lexicon, Switch};
use crate::write::format;

/// The width of the lines of `{:#}`.
const PRETTY_WIDTH: usize = 80;

/// The defaults, and a notation for each datum that they lack. Some of those claim the same text, so they
/// are put in force directly: no reader could use these options.
fn lenient_options() -> Options {
    let mut options = Options::new();
    let lacking = Extension::all().map(|which| which.notation().switch);
    let switches = (lacking.chain([Switch::MixedComplex]))
        .fold(options.switches(), |switches, switch| switches.with(switch, true));
    options.lexicon = Lexicon::of(switches);
    options
}

impl fmt::Display for Datum<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut options = lenient_options();
        options.set_pretty_width(f.alternate().then_some(PRETTY_WIDTH));
        match format(self.store, self.node(), &options) {
            Ok(text) => f.pad(&text),
            // An error from here would mean that `f` has failed, and `to_string` would panic.
            Err(error) => write!(f, "#<{}: {}>", self.kind(), error.problem()),
        }
    }
}

impl fmt::Debug for Datum<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
