//! The writer: a graph in a store to text on a port.
//!
//! `sharing` marks the nodes that need a label, unless the store knows that there are none. The one
//! `printer` then writes the datum on one line. For pretty printing it also makes an `outline`, by
//! which `pretty` breaks that line.

pub(crate) mod atoms;
mod forms;
mod graphviz;
mod outline;
mod pretty;
mod printer;
mod quick;
mod rows;
mod sharing;
mod unfolding;
mod widths;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

pub use graphviz::Graphviz;
use printer::{Printer, Stacks};
use sharing::Sharing;

use crate::buffer::Buffer;
use crate::error::Result;
use crate::options::{Labels, Options};
use crate::port::Output;
use crate::store::{Node, Store, Word, as_str};

/// Writes data to an output port.
pub struct Writer<'a> {
    output: Output<'a>,
    stacks: Stacks,
}

impl<'a> Writer<'a> {
    /// A writer to `output`.
    pub fn new(output: Output<'a>) -> Self {
        Self { output, stacks: Stacks::default() }
    }

    /// The port, to write other text to it or to get what it holds.
    pub fn output(&mut self) -> &mut Output<'a> {
        &mut self.output
    }

    pub(crate) fn is_open(&self) -> bool {
        self.output.is_open()
    }

    /// Writes one datum, with nothing before or after it.
    ///
    /// On an error a port in memory is as it was. A stream may have got the start of a long datum.
    #[inline]
    pub fn write(&mut self, store: &Store, node: Node, options: &Options) -> Result<()> {
        let root = store.word(node)?;
        self.output.begin()?;
        match catch_unwind(AssertUnwindSafe(|| self.write_word(store, root, options))) {
            Ok(Ok(())) => self.output.commit(),
            failure => {
                self.output.abandon();
                failure.unwrap_or_else(|panic| resume_unwind(panic))
            }
        }
    }

    #[inline]
    fn write_word(&mut self, store: &Store, root: Word, options: &Options) -> Result<()> {
        let mut sharing = match options.labels {
            _ if !store.may_share() => Sharing::none(),
            Labels::All if options.is_cut() => Sharing::dry_run(store)?,
            Labels::All => Sharing::all(store, root, &mut self.stacks.pending)?,
            _ => Sharing::cycles(store, root, options, &mut self.stacks.pending)?,
        };
        if sharing.is_dry_run() {
            sharing = self.dry_run(store, root, options, sharing)?;
        }
        let mut printer = Printer::new(store, root, options, sharing, &mut self.stacks);
        if let Some(width) = options.pretty_width {
            let mut line = Buffer::default();
            let outline = printer.print_with_outline(&mut line)?;
            return pretty::lay_out(&line, &outline, width, &mut self.output);
        }
        let spill_at = self.output.spill_at();
        while !printer.print(self.output.buffer(), spill_at)? {
            self.output.spill()?;
        }
        Ok(())
    }

    /// Finds the sharing within the print limits by a dry run, whose cost follows what is shown.
    #[cold]
    fn dry_run<'s>(
        &mut self,
        store: &'s Store,
        root: Word,
        options: &'s Options,
        sharing: Sharing<'s>,
    ) -> Result<Sharing<'s>> {
        let budget = sharing.budget;
        let mut printer = Printer::new(store, root, options, sharing, &mut self.stacks);
        let mut unused = Buffer::default();
        while !printer.print(&mut unused, 4 << 10)? {
            unused.clear();
        }
        Ok(printer.into_sharing().after_dry_run(budget))
    }
}

/// The text of one datum.
pub fn format(store: &Store, node: Node, options: &Options) -> Result<String> {
    let mut writer = Writer::new(Output::in_memory());
    writer.write(store, node, options)?;
    to_string(writer.output.bytes()?)
}

/// Scheme's `number->string`, with no prefix. `radix` is 2, 8, 10 or 16.
pub fn format_number(store: &Store, number: Node, radix: u32) -> Result<String> {
    let mut text = Buffer::default();
    store.write_number(number, radix, &mut text)?;
    to_string(&text)
}

fn to_string(text: &[u8]) -> Result<String> {
    let mut string = String::new();
    string.try_reserve_exact(text.len())?;
    string.push_str(as_str(text));
    Ok(string)
}
