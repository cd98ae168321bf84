//! The builder that makes a tape: what the parser would do to a stack of data, as records for the
//! host to do to its own.

use super::super::Positions;
use super::super::names::Names;
use super::places::WindowPlaces;
use crate::error::{Position, Result};
use crate::fallible::TryGrow;
use crate::number::{Number, Real};
use crate::parse::{Builder, LentNodes, Nodes, Stack, short_line};
use crate::port::Places;
use crate::scan::Text;
use crate::simd::{Lanes, rarely};
use crate::store::{Span, View, Word, tag};
use crate::tape::{Flag, Record, RecordKind, Records, counted};

/// A tape is handed over when it has about this much, so that it stays in the cache.
const MOST_RECORDS: usize = if cfg!(fuzzing) { 8 } else { 1 << 10 };
const MOST_DATA: usize = 16 << 10;

/// The records that the host has yet to see, and what it will have once it has seen them.
#[derive(Default)]
pub(super) struct Tape {
    pub records: Records,
    /// How many data are on the host's stack.
    pub height: usize,
    /// The host has an object for each of these, so they must be forgotten if it misses a record.
    pub names: Names,
    /// The host's proper list is one object, not pairs, so it cannot put elements before one. It must
    /// get `(a . (b c))` as a single record.
    pub has_indexed_lists: bool,
    /// A list that ended the last tape, and which starts the next in case it is a tail.
    pub held_list: Option<Record>,
}

impl Tape {
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.records.list.len() >= MOST_RECORDS || self.records.data_len() >= MOST_DATA
    }

    /// The records that push a symbol or a keyword, as `tag` says.
    #[inline(never)]
    pub fn name(&mut self, tag: u8, name: &[u8]) -> Result<()> {
        // A number that is given out again is defined again, so the host need not know of this.
        if self.names.is_overfull() {
            self.names.clear();
        }
        let (known, number) = (self.names.len(), self.names.number(tag, name)?);
        if number < known {
            return self.records.push(RecordKind::Name, 0, 0, number as i64);
        }
        self.records
            .atom(if tag == tag::SYMBOL { View::Symbol(name) } else { View::Keyword(name) }, 0)?;
        self.records.push(RecordKind::KeepName, 0, 0, number as i64)
    }

    /// The record that makes a list of `pairs` data, and of one more if it `is_dotted`.
    #[inline(always)]
    pub fn list(&mut self, pairs: u32, is_dotted: bool, line: i64) -> Result<()> {
        if is_dotted && self.has_indexed_lists {
            return self.list_before_tail(pairs, line);
        }
        self.records.push(RecordKind::List, Flag::Dotted.when(is_dotted), pairs, line)
    }

    /// A tail that the last record makes is not kept, or another would follow. So its elements can
    /// be taken for the last of this list's.
    #[inline(never)]
    fn list_before_tail(&mut self, pairs: u32, line: i64) -> Result<()> {
        let (flags, more) = match self.take_last_list() {
            Some(tail) => (tail.flags, tail.count),
            None => (Flag::Dotted as u16, 0),
        };
        let count = counted((pairs as usize).saturating_add(more as usize))?;
        self.records.push(RecordKind::List, flags, count, line)
    }

    /// Takes the last record off, if it makes a new list.
    fn take_last_list(&mut self) -> Option<Record> {
        let last = self.records.list.last()?;
        let is_list = last.kind == RecordKind::List as u16 && last.flags <= Flag::Dotted as u16;
        if is_list { self.records.list.pop() } else { None }
    }

    /// Call this before the host gets a tape that ends in mid-datum.
    pub fn hold_last_list(&mut self) {
        if self.has_indexed_lists {
            self.held_list = self.take_last_list();
        }
    }

    /// Call this before the next tape gets any record.
    pub fn release_held_list(&mut self) -> Result<()> {
        self.held_list.take().map_or(Ok(()), |list| self.records.list.try_push(list))
    }

    /// The record that keeps the top datum under `number`.
    pub fn keep(&mut self, number: u32) -> Result<()> {
        self.records.push(RecordKind::Keep, 0, 0, number.into())
    }

    /// The record that pushes the object that is kept under `number`.
    pub fn refer(&mut self, number: u32) -> Result<()> {
        self.records.push(RecordKind::Reference, 0, 0, number.into())
    }

    pub fn number(&mut self, number: &Number) -> Result<()> {
        match number {
            Number::Real(real) => self.real(real),
            Number::Complex(real, imaginary) => {
                self.real(real)?;
                self.real(imaginary)?;
                self.records.push(RecordKind::Complex, 0, 0, 0)
            }
        }
    }

    #[cold]
    pub fn span(&mut self, span: Span) -> Result<()> {
        self.records.aligned(RecordKind::Span, bytemuck::bytes_of(&span.fields()))
    }

    fn real(&mut self, real: &Real) -> Result<()> {
        let records = &mut self.records;
        match real {
            Real::Small(value) => records.push(RecordKind::Integer, 0, 0, *value),
            Real::Float(value) => records.flonum(*value, 0),
            Real::Big { negative, magnitude } => records.integer(*negative, magnitude.limbs(), 0),
            Real::Ratio { negative, above, below } => {
                records.integer(*negative, above.limbs(), 0)?;
                records.integer(false, below.limbs(), 0)?;
                records.push(RecordKind::Ratio, 0, 0, 0)
            }
        }
    }
}

pub(super) struct Recorder<'a, 'w> {
    pub tape: &'a mut Tape,
    pub places: WindowPlaces<'w>,
    pub positions: Positions,
}

impl<'a, 'w> Builder<'a> for Recorder<'a, 'w> {
    type Stack<'s>
        = LentTape<'s, 'w>
    where
        Self: 's;

    #[inline(always)]
    fn make_room(&mut self) -> Result<()> {
        Ok(())
    }

    #[inline(always)]
    fn stack(&mut self) -> LentTape<'_, 'w> {
        LentTape { tape: self.tape, places: &mut self.places, positions: self.positions }
    }

    fn locate(&mut self, offset: u64) -> Position {
        self.places.locate(offset)
    }

    #[inline(always)]
    fn nodes(&mut self) -> Option<&mut Nodes<'a>> {
        None
    }
}

/// The [`Stack`] of a [`Recorder`].
pub(super) struct LentTape<'s, 'w> {
    tape: &'s mut Tape,
    places: &'s mut WindowPlaces<'w>,
    positions: Positions,
}

impl LentTape<'_, '_> {
    /// The records for the tape, which will push one datum in the place of `count`.
    #[inline(always)]
    fn replacing(&mut self, count: usize) -> &mut Records {
        self.tape.height = self.tape.height + 1 - count;
        &mut self.tape.records
    }
}

impl<'s> Stack<'s> for LentTape<'s, '_> {
    #[inline(always)]
    fn height(&self) -> usize {
        self.tape.height
    }

    /// The stack is the host's.
    #[inline(always)]
    fn has_room(&self) -> bool {
        true
    }

    #[inline(always)]
    fn immediate(&mut self, word: Word) -> Result<()> {
        let kind = match word.tag() {
            tag::BOOLEAN => RecordKind::Boolean,
            tag::CHARACTER => RecordKind::Char,
            _ => RecordKind::Constant,
        };
        self.replacing(0).push(kind, 0, 0, word.index() as i64)
    }

    #[inline(always)]
    fn integer(&mut self, value: i64) -> Result<()> {
        self.replacing(0).push(RecordKind::Integer, 0, 0, value)
    }

    #[inline(always)]
    fn flonum(&mut self, value: f64) -> Result<()> {
        self.replacing(0).flonum(value, 0)
    }

    fn number(&mut self, number: &Number) -> Result<()> {
        self.tape.height += 1;
        self.tape.number(number)
    }

    #[inline(always)]
    fn name(&mut self, lanes: impl Lanes, tag: u8, name: Text) -> Result<()> {
        self.tape.height += 1;
        if let (tag::SYMBOL, Some(block)) = (tag, name.block) {
            if let Some(number) = self.tape.names.find_short(lanes, block, name.bytes.len()) {
                return self.tape.records.push(RecordKind::Name, 0, 0, number as i64);
            }
        }
        rarely();
        self.tape.name(tag, name.bytes)
    }

    #[inline(always)]
    fn string(&mut self, text: Text) -> Result<()> {
        let (records, flags) = (self.replacing(0), Flag::Ascii.when(text.is_ascii));
        match text.block {
            Some(block) => records.short_bytes(RecordKind::String, flags, block, text.bytes.len()),
            None => records.bytes(RecordKind::String, flags, text.bytes),
        }
    }

    #[inline(always)]
    fn list(&mut self, count: usize, is_dotted: bool, line: u32) -> Result<()> {
        self.replacing(count);
        self.tape.list((count - usize::from(is_dotted)) as u32, is_dotted, line.into())
    }

    #[inline(always)]
    fn vector(&mut self, count: usize, line: u32) -> Result<()> {
        self.replacing(count).push(RecordKind::Vector, 0, counted(count)?, line.into())
    }

    fn boxed(&mut self, line: u32) -> Result<()> {
        self.replacing(1).push(RecordKind::Box, 0, 1, line.into())
    }

    #[inline(always)]
    fn is_locating(&self) -> bool {
        self.positions != Positions::None
    }

    #[inline(always)]
    fn line(&mut self, lanes: impl Lanes, offset: u64) -> u32 {
        if self.positions == Positions::Lines {
            short_line(self.places.line(lanes, offset))
        } else {
            0
        }
    }

    #[inline(always)]
    fn position(&mut self, offset: u64) -> Position {
        self.places.locate(offset)
    }

    #[inline(always)]
    fn set_span(&mut self, span: Span) -> Result<()> {
        self.tape.span(span)
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.tape.is_full()
    }

    #[inline(always)]
    fn nodes(&mut self) -> Option<&mut LentNodes<'s>> {
        None
    }
}
