//! The objects whose records the host has the library add: foreign ones, and those with contents.

use super::super::MemoryLimit;
use super::budget::{BYTES_PER_OBJECT, LIMB_WEIGHT};
use super::printer::{self, Page};
use super::{Item, Job, Pass, Writing};
use crate::error::{Result, error};

/// A stream takes a longer string, bytevector or array in pieces of so many bytes. It is a multiple of the
/// size of every element.
const ATOM_PIECE: usize = if cfg!(fuzzing) { 32 } else { 16 << 10 };

impl Writing {
    /// Starts a foreign object, or gives false to say that the draft must be handed over instead. A printer may
    /// do anything, so only the trial of a long stream runs one.
    pub fn begin_foreign(&mut self) -> Result<bool> {
        if matches!(self.pass, Pass::Unchosen | Pass::TreeToText | Pass::TreeToStore) {
            self.must_give_up = true;
            return Ok(false);
        }
        self.draft.begin_foreign().map(|()| true)
    }

    /// Adds text to the foreign object that the host is printing.
    pub fn add_foreign_text(&mut self, text: &[u8], limit: MemoryLimit) -> Result<()> {
        self.check_memory(text.len(), limit)?;
        if self.pass.is_trial() {
            self.budget.spend(text.len() as u64 / BYTES_PER_OBJECT);
        }
        self.draft.add_foreign_text(text)
    }

    /// Adds the records of `item`, and gives the count of its children. If it `may_be_cut`, a stream takes a
    /// long one in pieces. `None` then says to hand the draft over, and to give the item again.
    pub fn add(&mut self, item: Item, may_be_cut: bool, job: &Job) -> Result<Option<u32>> {
        self.take_text_back()?;
        self.choose_pass(job);
        let len = item.contents().len();
        if self.has_outgrown(len) {
            self.must_give_up = true;
            return Ok(None);
        }
        let is_cut = len > ATOM_PIECE && may_be_cut && printer::can_be_cut(item, job.spelling);
        match self.pass {
            Pass::TreeToText if job.streams && len > ATOM_PIECE => self.stop_printing_trial(),
            Pass::Stream
                if self.long_item.is_some() || is_cut && !self.draft.ends_inside_atom() =>
            {
                return self.add_piece(item, is_cut, job);
            }
            _ => {}
        }
        if self.pass.is_trial() {
            self.budget.spend(match item {
                Item::Bignum { limbs, .. } => limbs.len() as u64 * LIMB_WEIGHT,
                _ => len as u64 / BYTES_PER_OBJECT,
            });
        }
        let with_contents = self.pass.needs_contents();
        self.check_memory(if with_contents { len } else { 0 }, job.limit)?;
        self.draft.add(item, with_contents).map(Some)
    }

    fn add_piece(&mut self, item: Item, is_cut: bool, job: &Job) -> Result<Option<u32>> {
        // The text of all that comes before the item must be written first.
        if !self.draft.records.is_empty() {
            return Ok(None);
        }
        let len = item.contents().len();
        let (first_len, done) = self.long_item.take().unwrap_or((len, 0));
        if len != first_len || !is_cut {
            return Err(error!(Argument, "a long object changed while it was being written"));
        }
        let Self { names, printer, staging, .. } = self;
        let Job { spelling, limit, processor, .. } = *job;
        let page = &mut Page { names, spelling, limit, processor, staging };
        let end = printer.print_piece(item, done, ATOM_PIECE, page)?;
        self.budget.spend((end - done) as u64 / BYTES_PER_OBJECT);
        self.long_item = (end < len).then_some((len, end));
        Ok(self.long_item.is_none().then_some(0))
    }
}
