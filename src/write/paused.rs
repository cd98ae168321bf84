//! Writing a datum a piece at a time, for a caller that must return to its host between the pieces.

use super::Writer;
use super::printer::{Printer, WalkPoint};
use super::sharing::{PausedSharing, Sharing};
use crate::error::Result;
use crate::options::Options;
use crate::store::{Store, Word};

/// Where a write stands. The rest of its state is in the writer's stacks and the store's marks, so neither
/// may be used for anything else until it ends.
pub(crate) struct PausedWrite {
    point: WalkPoint,
    sharing: PausedSharing,
    /// The width to pretty print to, as the options had it at the start.
    page_width: Option<usize>,
}

impl Writer<'_> {
    /// Writes about `amount` bytes of the datum to the port's buffer, and says whether they were the last. It
    /// starts the datum if `paused` is `None`. Pretty printing gives all its text with the last call.
    pub(crate) fn write_some(
        &mut self,
        store: &Store,
        root: Word,
        options: &Options,
        paused: &mut Option<PausedWrite>,
        amount: usize,
    ) -> Result<bool> {
        let (mut printer, page_width) = match paused.take() {
            Some(PausedWrite { point, sharing, page_width }) => {
                let sharing = Sharing::resume(store, sharing);
                (Printer::at(point, store, options, sharing, &mut self.stacks), page_width)
            }
            None => {
                let sharing = self.find_sharing(store, root, options)?;
                let printer = Printer::new(store, root, options, sharing, &mut self.stacks);
                self.line.clear();
                if options.pretty_width.is_some() {
                    printer.stacks.outline.turn_on();
                }
                (printer, options.pretty_width)
            }
        };
        let out = if page_width.is_some() { &mut self.line } else { self.output.buffer() };
        if !printer.print(out, out.len() + amount)? {
            let point = printer.point();
            *paused =
                Some(PausedWrite { point, sharing: printer.into_sharing().pause(), page_width });
            return Ok(false);
        }
        drop(printer);
        page_width
            .map_or(Ok(()), |width| self.lay_out(Ok(()), store, options, width))
            .map(|()| true)
    }

    /// The bytes of text that it holds.
    pub(crate) fn memory_used(&mut self) -> usize {
        // The outline of a line takes several times as much as the line.
        self.output.buffer().len() + 8 * self.line.len()
    }
}
