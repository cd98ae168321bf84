//! Text on one line, straight from the records of a write, which come in the order of that text. It can stop
//! between any two atoms, so it needs no more memory than the depth of the datum does.
//!
//! A space is put after each datum, and inside an empty vector. A closing bracket, or the end of the text, takes
//! its place. So lists and vectors need no stack, and `quick` writes them. Any other container has text between
//! its children, and is a [`Parent`] here. Each rare atom is written by way of the private store.

use std::ops::Range;

use super::super::MemoryLimit;
use super::super::names::Names;
use super::draft::Item;
use super::quick::{self, Quick};
use super::staging::Staging;
use crate::array::{ElementType, element_count};
use crate::buffer::Buffer;
use crate::error::{Error, Result, error};
use crate::fallible::TryGrow;
use crate::port::is_continuation;
use crate::simd::Processor;
use crate::syntax::extension::Body;
use crate::syntax::{ArrayBody, Extension, spell};
use crate::tape::{Flag, Note, Record, RecordKind, numbered};
use crate::write::atoms::{self, Spelling};

/// An open container, with what it takes to write the text after each child.
#[derive(Clone)]
enum Parent {
    /// A list or a vector, inside one of the others.
    Bracket,
    /// A box, or an array of rank 0: a prefix and one datum.
    Prefix,
    /// Any other array, or a bytevector. `dimensions` are indices of [`TapePrinter::dimensions`].
    Rows {
        dimensions: Range<usize>,
        done: u64,
        count: u64,
    },
    Extension {
        which: Extension,
        done: u32,
        count: u32,
    },
    /// The pieces of text that are left are the last `left` of [`TapePrinter::pieces`].
    Foreign {
        left: u32,
    },
}

/// What printing needs, apart from the records.
pub(super) struct Page<'a> {
    pub names: &'a Names,
    pub spelling: Spelling<'a>,
    pub limit: MemoryLimit,
    pub processor: Processor,
    /// It has the text.
    pub staging: &'a mut Staging,
}

#[derive(Default)]
pub(super) struct TapePrinter {
    /// From the outermost container that is no list or vector inwards.
    parents: Vec<Parent>,
    /// Those of each open array.
    dimensions: Vec<u64>,
    /// The pieces that open foreign objects have yet to write, with the next one last, and the start of each.
    pieces: Buffer,
    piece_starts: Vec<usize>,
}

#[cold]
fn malformed() -> Error {
    error!(Argument, "the records are not those of a datum")
}

/// The bytes of the part that is `records[index]`.
fn part<'a>(records: &[Record], index: usize, data: &'a [u8]) -> Result<&'a [u8]> {
    let part = records.get(index).filter(|part| part.is(RecordKind::Part));
    Ok(part.and_then(|part| part.onward_and_bytes(data, 1)).ok_or_else(malformed)?.1)
}

impl TapePrinter {
    pub fn clear(&mut self) {
        self.parents.clear();
        self.dimensions.clear();
        self.pieces.clear();
        self.piece_starts.clear();
    }

    pub fn memory_used(&self) -> usize {
        size_of_val(&self.parents[..])
            + 8 * (self.dimensions.len() + self.piece_starts.len())
            + self.pieces.len()
    }

    /// Ends the text, after the last record of the datum.
    pub fn finish(&self, out: &mut Buffer) -> Result<()> {
        if self.parents.is_empty() && quick::end_text(out) { Ok(()) } else { Err(malformed()) }
    }

    /// Writes `records` until the text is `pause_at` long, and gives how many it has taken.
    #[inline]
    pub fn print(
        &mut self,
        records: &[Record],
        data: &[u8],
        page: &mut Page,
        pause_at: usize,
    ) -> Result<usize> {
        let mut taken = 0;
        while taken < records.len() && page.staging.text().len() < pause_at {
            let rest = &records[taken..];
            let quickly =
                if self.parents.is_empty() { page.quickly(rest, data, pause_at) } else { 0 };
            taken += if quickly > 0 { quickly } else { self.step(rest, data, page)? };
        }
        Ok(taken)
    }

    /// Writes an atom, or the start or the end of a container. Gives how many of `records` that took.
    #[inline(never)]
    fn step(&mut self, records: &[Record], data: &[u8], page: &mut Page) -> Result<usize> {
        let (record, options, out) = (records[0], page.spelling.options, page.staging.text());
        match (record.note(), RecordKind::of(record)) {
            (Some(Note::Label), _) => atoms::any_label(record.value as u32, '=', options, out)?,
            (Some(Note::LabelReference), _) => {
                atoms::any_label(record.value as u32, '#', options, out)?;
                self.end_datum(page)?;
            }
            (_, Some(RecordKind::Dot)) => out.extend(b". ")?,
            (_, Some(kind @ (RecordKind::Open | RecordKind::Vector))) => {
                out.extend(match (kind, record.count) {
                    (RecordKind::Open, _) => b"(",
                    (_, 0) => b"#( ",
                    _ => b"#(",
                })?;
                if !self.parents.is_empty() {
                    self.parents.try_push(Parent::Bracket)?;
                }
            }
            (_, Some(RecordKind::Close)) => {
                if !matches!(self.parents.pop(), None | Some(Parent::Bracket)) {
                    return Err(malformed());
                }
                drop_space(out);
                out.push(b')')?;
                self.end_datum(page)?;
            }
            (_, Some(RecordKind::Box)) => {
                spell::box_prefix(options.switches(), out)?;
                self.parents.try_push(Parent::Prefix)?;
            }
            (_, Some(RecordKind::Foreign)) => return self.open_foreign(records, data, page),
            (_, Some(RecordKind::Extension)) => return self.open_extension(records, data, page),
            (_, Some(RecordKind::Array))
                if record.value == ElementType::Any as i64 && record.count > 0 =>
            {
                let first = self.dimensions.len();
                for bytes in part(records, 1, data)?.chunks(size_of::<u64>()) {
                    let length =
                        bytemuck::try_pod_read_unaligned(bytes).map_err(|_| malformed())?;
                    self.dimensions.try_push(length)?;
                }
                return self
                    .open_array(ElementType::Any, first, record.count.into(), page)
                    .map(|()| 2);
            }
            // Only the importer knows what these mean.
            (_, Some(RecordKind::Reference | RecordKind::List)) => return Err(malformed()),
            _ => return self.atom(records, data, page),
        }
        Ok(1)
    }

    fn atom(&mut self, records: &[Record], data: &[u8], page: &mut Page) -> Result<usize> {
        let taken = if page.quickly(&records[..1], data, usize::MAX) == 1 {
            drop_space(page.staging.text());
            1
        } else {
            page.staging.begin(page.spelling, page.limit);
            page.staging.print_first(records, data, page.names, page.spelling.options)?
        };
        self.end_datum(page).map(|()| taken)
    }

    fn open_foreign(&mut self, records: &[Record], data: &[u8], page: &mut Page) -> Result<usize> {
        let (Record { count, .. }, Spelling { options, text }) = (records[0], page.spelling);
        let first = text.check(part(records, 1, data)?)?;
        atoms::check_readable(records[0].has(Flag::Readable), first, options)?;
        atoms::verbatim(first, options, page.staging.text())?;
        if count == 0 {
            return self.end_datum(page).map(|()| 2);
        }
        for index in (0..count as usize).rev() {
            self.piece_starts.try_push(self.pieces.len())?;
            self.pieces.extend(text.check(part(records, index.saturating_add(2), data)?)?)?;
        }
        self.parents.try_push(Parent::Foreign { left: count }).map(|()| count as usize + 2)
    }

    fn open_extension(
        &mut self,
        records: &[Record],
        data: &[u8],
        page: &mut Page,
    ) -> Result<usize> {
        let Record { count, value, .. } = records[0];
        let which = numbered(Extension::all(), value, "SS_EXTENSION_")?;
        let notation = which.notation();
        if count == 0 || matches!(notation.body, Body::Token(_)) {
            return self.atom(records, data, page);
        }
        which.check_count(count as usize)?;
        spell::check_extension(which, page.spelling.options.switches())?;
        let out = page.staging.text();
        out.extend(notation.prefix.as_bytes())?;
        out.extend(if notation.body == Body::Entries { b"(" } else { b"" })?;
        self.parents.try_push(Parent::Extension { which, done: 0, count }).map(|()| 1)
    }

    /// Starts an array of `count` elements, which is not 0. Its dimensions are those from `first` on.
    fn open_array(
        &mut self,
        element: ElementType,
        first: usize,
        count: u64,
        page: &mut Page,
    ) -> Result<()> {
        let (options, out, shape) =
            (page.spelling.options, page.staging.text(), &self.dimensions[first..]);
        if element_count(shape) != Some(count) {
            return Err(error!(Range, "the shape of an array does not fit its contents"));
        }
        let body = match (element, shape) {
            (ElementType::Any, [_]) => out.push(b'#').map(|()| ArrayBody::Rows),
            _ => spell::array_prefix(
                element,
                shape,
                options.array_dimensions,
                options.switches(),
                out,
            ),
        }?;
        match (body, shape) {
            (ArrayBody::Rows, []) => return self.parents.try_push(Parent::Prefix),
            (_, []) => self.dimensions.try_push(1)?,
            _ => {}
        }
        let dimensions = first..self.dimensions.len();
        dimensions.clone().try_for_each(|_| out.push(b'('))?;
        self.parents.try_push(Parent::Rows { dimensions, done: 0, count })
    }

    /// The text of a datum has been written. Writes what follows it, and ends each container that it was the
    /// last child of.
    fn end_datum(&mut self, page: &mut Page) -> Result<()> {
        let (options, out) = (page.spelling.options, page.staging.text());
        loop {
            let has_ended = match self.parents.last_mut() {
                None | Some(Parent::Bracket) => return out.push_inline(b' '),
                Some(Parent::Prefix) => true,
                Some(Parent::Rows { dimensions, done, count }) => {
                    *done += 1;
                    after_element(&self.dimensions[dimensions.clone()], *done, *count, out)?;
                    if done == count {
                        self.dimensions.truncate(dimensions.start);
                    }
                    done == count
                }
                Some(Parent::Extension { which, done, count }) => {
                    *done += 1;
                    after_child(*which, *done, *count, out)?;
                    done == count
                }
                Some(Parent::Foreign { left }) => {
                    let start = self.piece_starts.pop().expect("a piece follows each child");
                    atoms::verbatim(&self.pieces[start..], options, out)?;
                    self.pieces.truncate(start);
                    *left -= 1;
                    *left == 0
                }
            };
            if !has_ended {
                return Ok(());
            }
            self.parents.pop();
        }
    }

    /// Writes at most `most` more bytes of the contents of a long item, of which `done` have been written.
    /// Gives how many have been now. The item must be one that [`can_be_cut`].
    pub fn print_piece(
        &mut self,
        item: Item,
        done: usize,
        most: usize,
        page: &mut Page,
    ) -> Result<usize> {
        let (contents, spelling) = (item.contents(), page.spelling);
        let mut end = contents.len().min(done + most);
        let element = match item {
            Item::String(text) => {
                // A character has at most three bytes after its first.
                let is_inside = |&at: &usize| text.get(at).is_some_and(|&it| is_continuation(it));
                end = (end - 3..=end).rfind(|at| !is_inside(at)).unwrap_or(end);
                let piece = spelling.text.check(&text[done..end])?;
                let out = page.staging.text();
                atoms::string_piece(piece, done == 0, end == text.len(), spelling, out)?;
                if end == text.len() {
                    self.end_datum(page)?;
                }
                return Ok(end);
            }
            Item::Array { element, dimensions, .. } if done == 0 => {
                let (first, count) = (self.dimensions.len(), contents.len() / element.size());
                self.dimensions.try_extend(dimensions)?;
                self.open_array(element, first, count as u64, page).map(|()| element)?
            }
            Item::Array { element, .. } => element,
            _ if done == 0 => {
                spell::bytevector_open(spelling.options.switches(), page.staging.text())?;
                let (first, count) = (self.dimensions.len(), contents.len() as u64);
                self.dimensions.try_push(count)?;
                self.parents.try_push(Parent::Rows {
                    dimensions: first..first + 1,
                    done: 0,
                    count,
                })?;
                ElementType::Fixn8b
            }
            _ => ElementType::Fixn8b,
        };
        spell::check_array_data(element, &contents[done..end], spelling.options.switches())?;
        for bytes in contents[done..end].chunks_exact(element.size()) {
            atoms::packed_element(element, bytes, spelling, page.staging.text())?;
            self.end_datum(page)?;
        }
        Ok(end)
    }
}

/// Whether the text of `item` is that of its elements in order, each by itself.
pub(super) fn can_be_cut(item: Item, spelling: Spelling) -> bool {
    match item {
        Item::String(_) => true,
        Item::Bytevector(_) => !spell::quotes_bytevectors(spelling.options.switches()),
        Item::Array { element, packed, .. } => {
            element.is_numeric() && packed.len() % element.size() == 0
        }
        Item::Bignum { .. } => false,
    }
}

impl Page<'_> {
    /// Has `quick` write as many of `records` as it can, and gives how many.
    #[inline(always)]
    pub fn quickly(&mut self, records: &[Record], data: &[u8], pause_at: usize) -> usize {
        let Self { names, spelling, processor, .. } = *self;
        if !quick::suits(spelling.options) {
            return 0;
        }
        Quick { records, data, names, spelling, out: self.staging.text(), pause_at }
            .write(processor)
    }
}

fn drop_space(out: &mut Buffer) {
    if out.last() == Some(&b' ') {
        out.truncate(out.len() - 1);
    }
}

/// Closes each row that ends after `done` of an array's `count` elements, and opens the next ones.
fn after_element(dimensions: &[u64], done: u64, count: u64, out: &mut Buffer) -> Result<()> {
    let (mut rows, mut rest) = (0, done);
    for &length in dimensions.iter().rev() {
        if rest % length != 0 {
            break;
        }
        (rows, rest) = (rows + 1, rest / length);
        out.push(b')')?;
    }
    if done == count {
        return Ok(());
    }
    out.push_inline(b' ')?;
    (0..rows).try_for_each(|_| out.push(b'('))
}

/// Writes what follows `done` of an extension's `count` children.
fn after_child(which: Extension, done: u32, count: u32, out: &mut Buffer) -> Result<()> {
    let has_entries = which.notation().body == Body::Entries;
    match (has_entries, done == count) {
        (true, false) if done % 2 == 1 => out.extend(b" . "),
        (true, false) => out.extend(b") ("),
        (true, true) => out.extend(&[b')', which.notation().closing_bracket()]),
        (false, false) => out.push(b' '),
        (false, true) => out.push(which.notation().closing_bracket()),
    }
}
