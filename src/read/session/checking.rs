//! Reading only to see whether the text is well formed, for a caller that goes back over it if not.

use super::{Session, needs_port};
use crate::options::Options;
use crate::parse::{At, Failure};
use crate::port::{Input, Next};
use crate::read::coding;
use crate::scan::{Directives, HostRules, Rules};
use crate::store::Store;

impl Session {
    /// Reads a datum and drops it, and says whether there was one. It never waits for input, and a
    /// stream gets nothing back, so the window only loses text at its front.
    pub fn check_datum(
        &mut self,
        store: &mut Store,
        input: &mut Input,
        options: &Options,
    ) -> Result<bool, Failure> {
        let before = store.checkpoint();
        self.undo = Some(before);
        let next = self.run(store, input, options);
        store.roll_back_frozen(&before);
        let found = next.and_then(|next| match next {
            Next::Item(_) => Ok(true),
            Next::End => Ok(false),
            Next::NeedInput => Err(Input::cannot_wait()).at(input.cursor()),
            Next::HostSyntax => Err(needs_port()).at(input.cursor()),
        });
        found.inspect_err(|_| {
            self.had_bracket = self.text.parser.frames.brackets_to_close(usize::MAX) > 0;
            self.text.clear();
            self.stack.clear();
        })
    }

    /// Whether no bracket was open when [`Self::check_datum`] last failed.
    pub fn failed_outside_brackets(&self) -> bool {
        !self.had_bracket
    }

    /// Brings all of an input that has not been read into its window, in the encoding that it names.
    pub fn load(&mut self, input: &mut Input, options: &Options) -> Result<(), Failure> {
        input.fill_to(u64::MAX).at(0)?;
        let rules = Rules::new(options, self.directives, &HostRules::NONE, &mut self.changed);
        coding::heed(input, &mut self.text.scanner, &rules)?;
        input.fill_to(u64::MAX).at(0)
    }

    /// What the directives so far have asked for.
    pub fn directives(&mut self) -> &mut Directives {
        &mut self.directives
    }
}
