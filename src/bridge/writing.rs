//! From a tape to text.
//!
//! A tree with nothing to lay out needs no store: its records come in the order of its text, and each
//! is spelled by `write::atoms`. Only its rare parts, such as a ratio or an array, are imported into a
//! private store, for the printer. Any other tape is imported whole.

use super::names::Names;
use crate::buffer::Buffer;
use crate::error::Result;
use crate::host::{Importer, Record, RecordKind, checked_text};
use crate::number::format_i64;
use crate::port::Output;
use crate::simd::{Kernel, Lanes, Processor, WIDTH};
use crate::store::{Store, Symbol, Word, tag};
use crate::syntax::Switch;
use crate::write::Writer;
use crate::write::atoms::{self, ROOM, Spelling};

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
            let is_written = records.is_empty() || self.write_rare_parts(records, data, spelling);
            let out = self.writer.output().buffer();
            if let (true, Some(last)) = (is_written, out.last_mut()) {
                *last = 0;
                out.set_len(out.len() - 1);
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

    /// Goes on from a record that [`Tree`] has stopped at, and says whether it got to the end. If not,
    /// the datum is no tree, or the printer will say what is wrong with it.
    #[inline(never)]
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

/// Writes the records of everyday kinds at the start of a tape, and gives the rest.
///
/// A space is put after each datum. A closing bracket, or the end of the text, takes its place.
struct Tree<'r, 'a> {
    records: &'r [Record],
    data: &'a [u8],
    names: &'a Names,
    spelling: Spelling<'a>,
    out: &'a mut Buffer,
}

impl<'r> Kernel for Tree<'r, '_> {
    type Output = &'r [Record];

    #[inline(always)]
    fn run(mut self, lanes: impl Lanes) -> &'r [Record] {
        let (mut records, mask) = (self.records, self.spelling.options.lexicon.bare_mask);
        while let [record, rest @ ..] = records {
            let (mut rest, written) = (rest, self.out.len());
            if self.other(lanes, record, &mut rest).is_none() {
                self.out.truncate(written);
                break;
            }
            records = rest;
            let start = self.out.len();
            let end =
                commonest(&mut records, self.names.entries(), mask, self.out.with_room(), start);
            self.out.set_len(end);
        }
        records
    }
}

impl Tree<'_, '_> {
    /// Writes any record, and takes any that belong to it from `rest`.
    #[inline(always)]
    fn other(&mut self, lanes: impl Lanes, record: &Record, rest: &mut &[Record]) -> Option<()> {
        let flonum = f64::from_bits(record.value as u64);
        match RecordKind::of(*record)? {
            RecordKind::String => {
                let (onward, text) = record.onward_and_bytes(self.data, 1)?;
                let is_short_ascii = |block: &[u8; WIDTH]| {
                    text.len() < WIDTH
                        && lanes.bits(lanes.load(block)) << (WIDTH - 1 - text.len()) == 0
                };
                if !onward.first_chunk().is_some_and(is_short_ascii) {
                    checked_text(text, self.spelling.has_byte_strings).ok()?;
                }
                atoms::string(lanes, text, onward, self.spelling, self.out)
            }
            RecordKind::Integer => atoms::append(self.out, |room| format_i64(record.value, room)),
            RecordKind::Flonum if atoms::is_everyday(flonum) => {
                let habit = self.spelling.options.lexicon.number_style.habit;
                atoms::append(self.out, |room| habit.format(flonum, room))
            }
            RecordKind::Nil => self.out.extend_inline(atoms::two_letters(Word::NIL)),
            RecordKind::Boolean if matches!(record.value, 0 | 1) => {
                self.out.extend_inline(atoms::two_letters(Word::boolean(record.value == 1)))
            }
            RecordKind::Dot => self.out.push_inline(b'.'),
            RecordKind::Open => return self.out.push_inline(b'(').ok(),
            RecordKind::Vector if record.count > 0 => return self.out.extend_inline(b"#(").ok(),
            RecordKind::Vector => {
                take_first(rest).filter(|next| next.kind == RecordKind::Close as u16)?;
                self.out.extend_inline(b"#()")
            }
            RecordKind::Close => {
                *self.out.last_mut()? = b')';
                Ok(())
            }
            kind => {
                let (names, data, spelling) = (self.names, self.data, self.spelling);
                Ok(rare_atom(kind, record, rest, names, data, spelling, self.out)?)
            }
        }
        .and_then(|()| self.out.push_inline(b' '))
        .ok()
    }
}

/// Writes an atom, and takes any records that belong to it from `rest`.
#[inline(never)]
fn rare_atom(
    kind: RecordKind,
    record: &Record,
    rest: &mut &[Record],
    names: &Names,
    data: &[u8],
    spelling: Spelling,
    out: &mut Buffer,
) -> Option<()> {
    let text = |record: &Record| {
        checked_text(record.onward_and_bytes(data, 1)?.1, spelling.has_byte_strings).ok()
    };
    match kind {
        RecordKind::Name => {
            let (tag, name) = names.get(record.value)?;
            atoms::name(tag, name, spelling, out)
        }
        RecordKind::Symbol => atoms::name(tag::SYMBOL, text(record)?, spelling, out),
        RecordKind::Char => {
            atoms::character(char::from_u32(record.value.try_into().ok()?)?, spelling, out)
        }
        RecordKind::Foreign if record.count == 0 => {
            out.extend(text(take_first(rest).filter(|part| part.kind == RecordKind::Part as u16)?)?)
        }
        _ => return None,
    }
    .ok()
}

/// Writes the names, parentheses and integers at the start of `records` into `out` from `len` on, while
/// there is room, and takes them off. Gives the new length.
///
/// Names and parentheses come in no order that could be predicted. So a parenthesis has an entry as a
/// name does, and the three share a path that does not branch.
#[inline(always)]
fn commonest(
    records: &mut &[Record],
    names: &[Symbol],
    mask: u8,
    out: &mut [u8],
    mut len: usize,
) -> usize {
    const _: () = assert!(Close as u16 == Open as u16 + 1 && Open as u16 == Name as u16 + 1);
    use RecordKind::{Close, Integer, Name, Open};
    static PARENTHESES: [[Symbol; 1]; 2] = [[Symbol::of_byte(b'(')], [Symbol::of_byte(b')')]];
    let tables = [names, &PARENTHESES[0], &PARENTHESES[1]];
    let (mut rest, Some(last)) = (*records, out.len().checked_sub(ROOM)) else { return len };
    while let [record, others @ ..] = rest {
        let place = usize::from(record.kind).wrapping_sub(Name as usize);
        if let Some(table) = tables.get(place) {
            let (start, opens) = (len.wrapping_sub(place / 2), place % 2);
            let index = usize::try_from(record.value as u64).unwrap_or(usize::MAX);
            let Some(entry) = table.get(index).filter(|_| start <= last) else {
                break;
            };
            let Some(bare) = entry.bare_len(mask) else { break };
            let room = &mut out[start..][..ROOM];
            room[..WIDTH].copy_from_slice(&entry.0);
            room[bare] = b' ';
            len = start + bare + 1 - opens;
        } else if record.kind == Integer as u16 {
            let Some(room) = out.get_mut(len..).and_then(<[u8]>::first_chunk_mut::<ROOM>) else {
                break;
            };
            let digits = format_i64(record.value, room);
            room[digits] = b' ';
            len += digits + 1;
        } else {
            break;
        }
        rest = others;
    }
    *records = rest;
    len
}

#[inline(always)]
fn take_first<'a>(records: &mut &'a [Record]) -> Option<&'a Record> {
    let (first, rest) = records.split_first()?;
    *records = rest;
    Some(first)
}
