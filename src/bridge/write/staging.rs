//! The private store, through which the library's one full printer can write a host's datum or any part of it.

use super::super::MemoryLimit;
use super::super::names::Names;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::options::Options;
use crate::port::Output;
use crate::store::{Store, Word};
use crate::syntax::Switch;
use crate::tape::{Importer, Record};
use crate::write::atoms::Spelling;
use crate::write::{PausedWrite, Writer};

pub(super) struct Staging {
    store: Store,
    importer: Importer,
    /// Its buffer has the text, whatever has written it.
    writer: Writer<'static>,
    /// The datum, once it is whole.
    root: Word,
    paused: Option<PausedWrite>,
}

impl Default for Staging {
    fn default() -> Self {
        let (store, importer, root, paused) = Default::default();
        Self { store, importer, writer: Writer::new(Output::in_memory()), root, paused }
    }
}

impl Staging {
    #[inline(always)]
    pub fn text(&mut self) -> &mut Buffer {
        self.writer.output().buffer()
    }

    /// With the text.
    pub fn memory_used(&mut self) -> usize {
        self.store.memory_used() + self.importer.memory_used() + self.writer.memory_used()
    }

    /// Empties the store, for another datum.
    pub fn begin(&mut self, spelling: Spelling, limit: MemoryLimit) {
        self.store.reset();
        self.store.set_bridge_limit(limit.most);
        self.store.host_text = spelling.text;
        self.importer.begin();
        self.importer.keeps_exactness = spelling.options.switches().has(Switch::MixedComplex);
        self.paused = None;
    }

    /// The numbers of names have been given out anew.
    pub fn forget_names(&mut self) {
        self.importer.forget_names();
    }

    /// Takes the next records of the datum, which are its last unless `more_follow`.
    pub fn import(
        &mut self,
        records: &[Record],
        data: &[u8],
        names: &Names,
        more_follow: bool,
    ) -> Result<()> {
        let name_of = &|number| names.get(number);
        self.root = self.importer.feed(&mut self.store, records, data, name_of, more_follow)?;
        Ok(())
    }

    /// Adds about `amount` more of the datum's text, and says whether that was the last.
    pub fn print_some(&mut self, options: &Options, amount: usize) -> Result<bool> {
        self.writer.write_some(&self.store, self.root, options, &mut self.paused, amount)
    }

    /// Adds the text of the datum, which must be a number.
    pub fn print_number(&mut self, radix: u32, options: &Options) -> Result<()> {
        let number = self.store.number(self.root)?;
        options.lexicon.number_style.write(&number, radix, self.text())
    }

    /// Adds the text of the first datum of `records`, and gives how many of them that has. The store must be
    /// empty.
    pub fn print_first(
        &mut self,
        records: &[Record],
        data: &[u8],
        names: &Names,
        options: &Options,
    ) -> Result<usize> {
        let Self { store, importer, writer, .. } = self;
        let (root, taken) =
            importer.run_first(store, records, data, &|number| names.get(number))?;
        let mut paused = None;
        while !writer.write_some(store, root, options, &mut paused, u32::MAX as usize / 4)? {}
        Ok(taken)
    }
}
