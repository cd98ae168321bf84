//! From a tape to text.
//!
//! A tree with nothing to lay out needs no store, and is written by [`Tree`]. Only its rare parts, such as
//! a ratio or an array, are imported into a private store, for the printer. Any other tape is imported
//! whole.

use super::names::Names;
use super::tree::{Tree, commonest, end_text};
use crate::error::Result;
use crate::port::Output;
use crate::simd::Processor;
use crate::store::Store;
use crate::syntax::Switch;
use crate::tape::{Importer, Record, RecordKind, checked_text};
use crate::write::Writer;
use crate::write::atoms::Spelling;

pub(crate) struct Writing {
    names: Names,
    is_overfull: bool,
    writer: Writer<'static>,
    store: Store,
    importer: Importer,
    processor: Processor,
}

impl Default for Writing {
    fn default() -> Self {
        let (writer, mut store) = (Writer::new(Output::in_memory()), Store::new());
        store.lift_memory_limit();
        Self {
            names: Names::default(),
            is_overfull: false,
            writer,
            store,
            importer: Importer::default(),
            processor: Processor::detect(),
        }
    }
}

impl Writing {
    /// The number of a symbol or a keyword, as `tag` says. It is good until the names are forgotten.
    pub fn number(&mut self, tag: u8, name: &[u8], has_byte_strings: bool) -> Result<usize> {
        let number = self.names.number(tag, checked_text(name, has_byte_strings)?)?;
        self.is_overfull = self.names.is_overfull();
        Ok(number)
    }

    /// The text of the last write.
    #[inline(always)]
    pub fn text(&mut self) -> &[u8] {
        self.writer.output().buffer()
    }

    /// Makes the text of the datum that `records` describe. A NUL follows it.
    #[inline(always)]
    pub fn write(&mut self, mut records: &[Record], data: &[u8], spelling: Spelling) -> Result<()> {
        let (all, options, out) = (records, spelling.options, self.writer.output().buffer());
        let has_words = options.switches().has(Switch::BareWords);
        if !options.lays_out() && !options.strict && !options.ascii && !has_words {
            let (names, mask) = (&self.names, options.lexicon.bare_mask);
            let len = commonest(&mut records, names.entries(), mask, out.with_room(), 0);
            out.set_len(len);
            if !records.is_empty() {
                records = self.processor.run(Tree { records, data, names, spelling, out });
            }
            if !records.is_empty() {
                return self.write_on(all, records, data, spelling);
            } else if end_text(out) {
                return Ok(());
            }
        }
        self.write_graph(all, data, spelling)
    }

    /// Forgets the names if there are too many, and says whether it did. No tape may be under way.
    #[inline(always)]
    pub fn forget_if_overfull(&mut self) -> bool {
        let is_overfull = self.is_overfull;
        if is_overfull {
            self.names.clear();
            self.is_overfull = false;
        }
        is_overfull
    }

    /// Goes on with the `rest` of `all` the records, where [`Tree`] has stopped.
    #[inline(never)]
    fn write_on(
        &mut self,
        all: &[Record],
        rest: &[Record],
        data: &[u8],
        spelling: Spelling,
    ) -> Result<()> {
        if self.write_rare_parts(rest, data, spelling) && end_text(self.writer.output().buffer()) {
            return Ok(());
        }
        self.write_graph(all, data, spelling)
    }

    /// Says whether it got to the end. If not, the datum is no tree, or the printer will say what is
    /// wrong with it.
    fn write_rare_parts(
        &mut self,
        mut records: &[Record],
        data: &[u8],
        spelling: Spelling,
    ) -> bool {
        // A counted list that is a tail would have to be joined to what has been written.
        let needs_all = [RecordKind::Reference, RecordKind::List].map(|kind| kind as u16);
        if records.iter().any(|record| needs_all.contains(&record.kind)) {
            return false;
        }
        while !records.is_empty() {
            let Ok(rest) = self.write_first(records, data, spelling) else { return false };
            let (names, out) = (&self.names, self.writer.output().buffer());
            records = self.processor.run(Tree { records: rest, data, names, spelling, out });
        }
        true
    }

    /// Adds the first datum of `records` and a space to the text, and gives the other records.
    fn write_first<'r>(
        &mut self,
        records: &'r [Record],
        data: &[u8],
        spelling: Spelling,
    ) -> Result<&'r [Record]> {
        self.prepare_store(spelling);
        let Self { names, writer, store, importer, .. } = self;
        let (root, taken) =
            importer.run_first(store, records, data, &|number| names.get(number))?;
        writer.write(store, store.node(root), spelling.options)?;
        writer.output().buffer().push_inline(b' ')?;
        Ok(&records[taken..])
    }

    #[inline(never)]
    fn write_graph(&mut self, records: &[Record], data: &[u8], spelling: Spelling) -> Result<()> {
        self.prepare_store(spelling);
        let Self { names, writer, store, importer, .. } = self;
        writer.output().clear()?;
        let root = importer.run(store, records, data, Some(&|number| names.get(number)))?;
        writer.write(store, store.node(root), spelling.options)?;
        writer.output().bytes().map(drop)
    }

    fn prepare_store(&mut self, spelling: Spelling) {
        self.store.reset();
        self.store.has_byte_strings = spelling.has_byte_strings;
        self.importer.keeps_exactness = spelling.options.switches().has(Switch::MixedComplex);
    }
}
