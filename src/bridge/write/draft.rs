//! The tape that the host's walk is filling. The host adds the commonest records itself, in room that it is
//! lent, and has the library add the rest.

use crate::array::{ElementType, element_count};
use crate::buffer::Buffer;
use crate::error::{Result, error};
use crate::fallible::TryGrow;
use crate::simd::WIDTH;
use crate::syntax::Extension;
use crate::syntax::extension::Body;
use crate::tape::{Flag, Met, Note, Record, RecordKind, counted, numbered};

/// A tape is full with so many records, or so many bytes of data. It is small, so that it stays in the cache.
const MOST_RECORDS: usize = if cfg!(fuzzing) { 4 } else { 256 };
const MOST_DATA: usize = if cfg!(fuzzing) { 16 } else { 8 << 10 };

/// How many records the host may add after it has found the tape not to be full.
const SPARE_RECORDS: usize = 4;

/// An object without its children, for the kinds whose records point to bytes.
#[derive(Clone, Copy)]
pub(crate) enum Item<'a> {
    String(&'a [u8]),
    Bytevector(&'a [u8]),
    Bignum {
        negative: bool,
        limbs: &'a [u64],
    },
    /// `packed` is empty for an untyped array.
    Array {
        element: ElementType,
        dimensions: &'a [u64],
        packed: &'a [u8],
    },
}

impl<'a> Item<'a> {
    pub fn contents(self) -> &'a [u8] {
        match self {
            Self::String(bytes) | Self::Bytevector(bytes) | Self::Array { packed: bytes, .. } => {
                bytes
            }
            Self::Bignum { limbs, .. } => bytemuck::cast_slice(limbs),
        }
    }
}

/// What the host is lent.
pub(crate) struct Room<'a> {
    /// The records so far, and then room.
    pub records: &'a mut [Record],
    pub count: usize,
    /// The tape is full once it has so many records.
    pub most_records: usize,
    /// The data so far, and then room. The library reads text in blocks, so it ends with some to spare.
    pub data: &'a mut [u8],
    pub len: usize,
    pub most_data: usize,
}

#[derive(Default)]
pub(crate) struct Draft {
    pub(super) records: Buffer<Record>,
    pub(super) data: Buffer,
    /// How many of the records have been counted against the limits, and how many of those have been printed
    /// or imported.
    counted: usize,
    pub(super) taken: usize,
    /// By the index of their records. A table's walk fills and empties it for each tape.
    pub(super) flags_due: Vec<(usize, Met)>,
    /// So many of the records and of the bytes of data are being held back, and do not make the tape full.
    held: (usize, usize),
    /// The index of the record of the foreign object that the host is printing.
    foreign: usize,
}

impl Draft {
    pub fn lend(&mut self) -> Result<Room<'_>> {
        let (count, len) = (self.records.len(), self.data.len());
        let (most_records, most_data) = (self.held.0 + MOST_RECORDS, self.held.1 + MOST_DATA);
        self.records.room(most_records.saturating_sub(count) + SPARE_RECORDS)?;
        self.data.room(most_data.saturating_sub(len) + 2 * WIDTH)?;
        Ok(Room {
            records: self.records.with_room(),
            count,
            most_records: if len < most_data { most_records } else { 0 },
            data: self.data.with_room(),
            len,
            most_data: most_data.max(len),
        })
    }

    /// Where the records start, which is the same as when they were last lent.
    #[inline(always)]
    pub fn first_record(&mut self) -> *mut Record {
        self.records.with_room().as_mut_ptr()
    }

    /// The host has brought the tape up to `count` records and `len` bytes.
    #[inline(always)]
    pub fn take_back(&mut self, count: usize, len: usize) -> Result<()> {
        if !(self.records.len()..=self.records.with_room().len()).contains(&count)
            || len > self.data.with_room().len()
        {
            return Err(error!(Argument, "the host has gone outside the room on its tape"));
        }
        self.records.set_len(count);
        self.data.set_len(len);
        Ok(())
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.records.clear();
        self.data.clear();
        (self.counted, self.taken, self.held) = (0, 0, (0, 0));
    }

    /// Keeps all the records so far, and makes room for a tape of more.
    pub(super) fn hold_back(&mut self) {
        self.held = (self.records.len(), self.data.len());
    }

    /// The next record is to get this flag, once the host has added it.
    #[inline(always)]
    pub(super) fn flag_next(&mut self, met: Met) -> Result<()> {
        self.flags_due.try_push((self.records.len(), met))
    }

    /// Gives the records the flags that are due, and then those that have not been counted.
    pub(super) fn take_uncounted(&mut self) -> Result<&[Record]> {
        for (index, met) in self.flags_due.drain(..) {
            let missing = || error!(Argument, "an object has been met, but has no record");
            self.records.get_mut(index).ok_or_else(missing)?.flags |= met as u16;
        }
        let len = self.records.len();
        Ok(&self.records[std::mem::replace(&mut self.counted, len)..])
    }

    /// Drops the records that have been taken. The data stay for as long as any record does.
    #[inline]
    pub(super) fn drop_taken(&mut self) {
        if self.taken == self.records.len() {
            return self.clear();
        }
        self.records.remove_front(self.taken);
        (self.counted, self.taken, self.held) = (self.counted - self.taken, 0, (0, 0));
    }

    pub(super) fn memory_used(&self) -> usize {
        size_of_val(&self.records[..]) + self.data.len()
    }

    /// The bytes of data, without those of a long atom that has overfilled the tape.
    pub(super) fn short_data(&self) -> u64 {
        self.data.len().min(MOST_DATA) as u64
    }

    pub(super) fn push(&mut self, kind: u16, flags: u16, count: u32, value: i64) -> Result<()> {
        self.records.push_inline(Record { kind, flags, count, value })
    }

    pub(super) fn note(&mut self, note: Note, value: u32) -> Result<()> {
        self.push(note as u16, 0, 0, value.into())
    }

    /// Adds the records of `item`, and gives the count of its children. Without `with_contents` they point
    /// to nothing, and are good only to be counted.
    pub(super) fn add(&mut self, item: Item, with_contents: bool) -> Result<u32> {
        let mut add = |kind: RecordKind, flags, count, bytes: &[u8]| {
            self.push(kind as u16, flags, counted(count)?, self.data.len() as i64)?;
            if with_contents {
                self.data.extend(bytes)?;
            }
            self.data.push(0)
        };
        match item {
            Item::String(text) => add(RecordKind::String, 0, text.len(), text)?,
            Item::Bytevector(bytes) => add(RecordKind::Bytevector, 0, bytes.len(), bytes)?,
            Item::Bignum { negative, limbs } => {
                let flags = Flag::Negative.when(negative);
                add(RecordKind::Bignum, flags, limbs.len(), item.contents())?
            }
            Item::Array { element, dimensions, packed } => {
                let count = element_count(dimensions).and_then(|count| count.try_into().ok());
                let count = counted(count.unwrap_or(usize::MAX))?;
                self.push(RecordKind::Array as u16, 0, count, element as i64)?;
                self.add_part(bytemuck::cast_slice(dimensions), true)?;
                if element == ElementType::Any {
                    return Ok(count);
                }
                self.add_part(packed, with_contents)?;
            }
        }
        Ok(0)
    }

    fn add_part(&mut self, bytes: &[u8], with_contents: bool) -> Result<()> {
        self.push(RecordKind::Part as u16, 0, counted(bytes.len())?, self.data.len() as i64)?;
        if with_contents { self.data.extend(bytes) } else { Ok(()) }
    }

    /// Starts a foreign object. Its record is followed by a part for each piece of its text.
    pub fn begin_foreign(&mut self) -> Result<()> {
        self.foreign = self.records.len();
        self.push(RecordKind::Foreign as u16, 0, 0, 0)?;
        self.add_part(b"", true)
    }

    /// The record of the foreign object that is being printed, and that of its last piece.
    fn foreign(&mut self) -> Result<(&mut Record, &mut Record)> {
        match self.records.get_mut(self.foreign..).filter(|_| self.foreign >= self.counted) {
            Some([object, .., piece]) if object.is(RecordKind::Foreign) => Ok((object, piece)),
            _ => Err(error!(Argument, "no foreign object is being printed")),
        }
    }

    pub fn add_foreign_text(&mut self, text: &[u8]) -> Result<()> {
        let (_, piece) = self.foreign()?;
        piece.count = counted((piece.count as usize).saturating_add(text.len()))?;
        self.data.extend(text)
    }

    /// A child comes after the text so far, and another piece after the child.
    pub fn add_foreign_child(&mut self) -> Result<()> {
        let (object, _) = self.foreign()?;
        object.count = counted((object.count as usize).saturating_add(1))?;
        self.add_part(b"", true)
    }

    pub fn set_foreign_readable(&mut self) -> Result<()> {
        self.foreign().map(|(object, _)| object.flags |= Flag::Readable as u16)
    }

    /// Where the atom starts whose records the tape ends in the middle of, or else the end of the tape. A
    /// ratio, a complex number and an extension that is one token have several, and are taken in one go.
    #[inline]
    pub(super) fn end_of_whole_atoms(&self) -> usize {
        // The longest is a complex number of two ratios.
        const MOST: usize = 7;
        let len = self.records.len();
        let mut starts = len.saturating_sub(MOST).max(self.taken)..len;
        starts.find(|&start| is_cut_short(&self.records[start..])).unwrap_or(len)
    }

    pub(super) fn ends_inside_atom(&self) -> bool {
        self.end_of_whole_atoms() < self.records.len()
    }

    /// [`Self::end_of_whole_atoms`] for the importer, which must also see a dot together with the datum after it.
    pub(super) fn end_for_import(&self) -> usize {
        let whole = &self.records[self.taken..self.end_of_whole_atoms()];
        self.taken + whole.len()
            - usize::from(whole.last().is_some_and(|last| last.is(RecordKind::Dot)))
    }
}

/// How many records after this one belong to the same atom, not counting those that belong to them.
#[inline(always)]
fn parts_of(record: Record) -> u32 {
    let is_one_token = |which: Extension| matches!(which.notation().body, Body::Token(_));
    if record.is(RecordKind::Ratio) || record.is(RecordKind::Complex) {
        2
    } else if record.is(RecordKind::Extension)
        && numbered(Extension::all(), record.value, "").is_ok_and(is_one_token)
    {
        record.count
    } else {
        0
    }
}

/// Whether `records` start an atom, and end before it does.
#[inline(always)]
fn is_cut_short(records: &[Record]) -> bool {
    let mut missing = u64::from(parts_of(records[0]));
    for &record in &records[1..] {
        if missing == 0 {
            break;
        }
        missing = missing - 1 + u64::from(parts_of(record));
    }
    missing > 0
}
