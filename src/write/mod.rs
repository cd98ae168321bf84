//! The writer: a graph in a store to text on a port.
//!
//! `sharing` marks the nodes that need a label, unless the store knows that there are none or a trial
//! shows it. The one `printer` then writes the datum on one line. For pretty printing it also makes an `outline`, by
//! which `pretty` breaks that line.

mod abbreviations;
pub(crate) mod atoms;
mod extensions;
mod graphviz;
mod outline;
mod paused;
mod pretty;
mod printer;
mod quick;
mod rows;
mod sharing;
mod unfolding;
mod widths;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

pub use graphviz::Graphviz;
pub(crate) use paused::PausedWrite;
use printer::{Printer, Stacks};
pub(crate) use sharing::{Label, needs_labels};
use sharing::{Pass, Sharing};
pub(crate) use unfolding::too_much;
use widths::Subject;

use crate::buffer::Buffer;
use crate::error::Result;
use crate::options::{Labels, Options};
use crate::port::Output;
use crate::store::{Node, Store, Word, as_str};

/// Writes data to an output port.
pub struct Writer<'a> {
    output: Output<'a>,
    stacks: Stacks,
    /// The last datum had no labels, so the next is worth a trial. This changes only the time taken.
    expects_tree: bool,
    /// For pretty printing: the datum on one line, and what it takes to break that.
    line: Buffer,
    layout: pretty::Scratch,
}

/// The memory for pretty printing is kept unless the datum's text was longer than this.
const MOST_KEPT: usize = 64 << 10;

impl<'a> Writer<'a> {
    /// A writer to `output`.
    pub fn new(output: Output<'a>) -> Self {
        Self {
            output,
            stacks: Stacks::default(),
            expects_tree: true,
            line: Buffer::default(),
            layout: Default::default(),
        }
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
        if store.may_share() && self.expects_tree && self.try_as_tree(store, root, options) {
            return Ok(());
        }
        let sharing = self.find_sharing(store, root, options)?;
        if let Some(width) = options.pretty_width {
            self.line.clear();
            let printed = Printer::new(store, root, options, sharing, &mut self.stacks)
                .print_with_outline(&mut self.line);
            return self.lay_out(printed, store, options, width);
        }
        let mut printer = Printer::new(store, root, options, sharing, &mut self.stacks);
        let spill_at = self.output.spill_at();
        while !printer.print(self.output.buffer(), spill_at)? {
            self.output.spill()?;
        }
        Ok(())
    }

    /// Finds the nodes that need a label.
    #[inline]
    fn find_sharing<'s>(
        &mut self,
        store: &'s Store,
        root: Word,
        options: &'s Options,
    ) -> Result<Sharing<'s>> {
        let sharing = match options.labels {
            _ if !store.may_share() => Sharing::none(),
            Labels::All if options.is_cut() => Sharing::unknown(store, Pass::DryRun)?,
            Labels::All => Sharing::all(store, root, &mut self.stacks.pending)?,
            _ => Sharing::cycles(store, root, options, &mut self.stacks.pending)?,
        };
        self.expects_tree = !sharing.has_labels();
        if sharing.pass() == Pass::DryRun {
            self.dry_run(store, root, options, sharing)
        } else {
            Ok(sharing)
        }
    }

    /// Writes the datum in one pass if it turns out to share nothing, as most do even in a store where some
    /// do. Otherwise it writes nothing, and leaves any error to be found again. A stream cannot take text
    /// back, so for one the trial gives up after as much text as the port would gather.
    #[inline(never)]
    fn try_as_tree(&mut self, store: &Store, root: Word, options: &Options) -> bool {
        if options.lays_out() {
            return false;
        }
        let Ok(sharing) = Sharing::unknown(store, Pass::Trial) else { return false };
        let (most, out) = (self.output.spill_at(), self.output.buffer());
        let start = out.len();
        let mut printer = Printer::new(store, root, options, sharing, &mut self.stacks);
        let is_written = matches!(printer.print(out, start.saturating_add(most)), Ok(true));
        if !is_written {
            out.truncate(start);
        }
        is_written
    }

    /// Breaks the line that has been `printed` with its outline, and writes it to the port.
    #[inline(never)]
    fn lay_out(
        &mut self,
        printed: Result<()>,
        store: &Store,
        options: &Options,
        page_width: usize,
    ) -> Result<()> {
        let Self { output, stacks, line, layout, .. } = self;
        let items = printed.and_then(|()| stacks.outline.finish(line, options));
        let written = items.and_then(|items| {
            let subject = Subject { line, items, store, options, page_width };
            pretty::lay_out(subject, layout, output)
        });
        if line.len() > MOST_KEPT {
            (*line, *layout, stacks.outline) = Default::default();
        }
        written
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

/// Scheme's `number->string`, with no prefix. `radix` is from 2 to 36.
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
