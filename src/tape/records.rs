//! A growing list of records with the data that they point into, and how atoms are put in it.

use super::Aligned;
use super::record::{Flag, Record, RecordKind};
use crate::error::{Result, error};
use crate::fallible::TryGrow;
use crate::simd::WIDTH;
use crate::store::{Array, Contents, View};

#[derive(Default)]
pub(crate) struct Records {
    pub list: Vec<Record>,
    data: Aligned,
    data_len: usize,
}

#[inline(always)]
pub(crate) fn counted(len: usize) -> Result<u32> {
    u32::try_from(len)
        .map_err(|_| error!(Limit, "an object of length {len} is too long for a host"))
}

impl Records {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.list.clear();
        self.data_len = 0;
    }

    #[inline(always)]
    pub fn data_start(&self) -> *const u8 {
        self.data.bytes().as_ptr()
    }

    #[inline(always)]
    pub fn data_len(&self) -> usize {
        self.data_len
    }

    #[inline(always)]
    pub fn push(&mut self, kind: RecordKind, flags: u16, count: u32, value: i64) -> Result<()> {
        self.list.try_push(Record { kind: kind as u16, flags, count, value })
    }

    /// A record of `count` items, whose `bytes` go into the data with a NUL after them.
    #[inline(always)]
    fn push_data(
        &mut self,
        kind: RecordKind,
        flags: u16,
        count: usize,
        bytes: &[u8],
        align: usize,
    ) -> Result<()> {
        let (count, start) = (counted(count)?, self.data_len.next_multiple_of(align));
        let end = start + bytes.len();
        let data = self.data.at_least(end + 1)?;
        // The gap must not show what was here before.
        data[self.data_len..start].fill(0);
        data[start..end].copy_from_slice(bytes);
        data[end] = 0;
        self.data_len = end + 1;
        self.push(kind, flags, count, start as i64)
    }

    #[inline(always)]
    pub fn bytes(&mut self, kind: RecordKind, flags: u16, bytes: &[u8]) -> Result<()> {
        self.push_data(kind, flags, bytes.len(), bytes, 1)
    }

    /// [`Self::bytes`] of the first `len` bytes of `block`, which is longer.
    #[inline(always)]
    pub fn short_bytes(
        &mut self,
        kind: RecordKind,
        flags: u16,
        block: &[u8; WIDTH],
        len: usize,
    ) -> Result<()> {
        let start = self.data_len;
        let room = &mut self.data.at_least(start + WIDTH)?[start..start + WIDTH];
        room.copy_from_slice(block);
        room[len] = 0;
        self.data_len = start + len + 1;
        self.push(kind, flags, len as u32, start as i64)
    }

    /// A record for bytes that the host will use in place, as any type.
    pub fn aligned(&mut self, kind: RecordKind, bytes: &[u8]) -> Result<()> {
        self.push_data(kind, 0, bytes.len(), bytes, Aligned::ALIGN)
    }

    #[inline(always)]
    pub fn flonum(&mut self, value: f64, flags: u16) -> Result<()> {
        self.push(RecordKind::Flonum, flags, 0, value.to_bits() as i64)
    }

    /// An integer of any size, whose limbs have no leading zeros.
    pub fn integer(&mut self, negative: bool, limbs: &[u64], flags: u16) -> Result<()> {
        if let Some(value) = crate::number::small(negative, limbs) {
            return self.push(RecordKind::Integer, flags, 0, value);
        }
        let (flags, bytes) = (flags | Flag::Negative.when(negative), bytemuck::cast_slice(limbs));
        self.push_data(RecordKind::Bignum, flags, limbs.len(), bytes, Aligned::ALIGN)
    }

    /// The record of anything that has neither children nor parts.
    #[inline]
    pub fn atom(&mut self, atom: View, flags: u16) -> Result<()> {
        let ascii = |text: &[u8]| flags | Flag::Ascii.when(text.is_ascii());
        match atom {
            View::Nil => self.push(RecordKind::Nil, flags, 0, 0),
            View::Boolean(value) => self.push(RecordKind::Boolean, flags, 0, value.into()),
            View::Character(c) => self.push(RecordKind::Char, flags, 0, u32::from(c).into()),
            View::Surrogate(code) => self.push(RecordKind::Char, flags, 0, code.into()),
            View::Constant(which) => self.push(RecordKind::Constant, flags, 0, which as i64),
            View::Fixnum(value) => self.push(RecordKind::Integer, flags, 0, value),
            View::Flonum(value) => self.flonum(value, flags),
            View::Bignum { negative, limbs } => self.integer(negative, limbs, flags),
            View::Symbol(name) => self.bytes(RecordKind::Symbol, ascii(name), name),
            View::Keyword(name) => self.bytes(RecordKind::Keyword, ascii(name), name),
            View::String(text) => self.bytes(RecordKind::String, ascii(text), text),
            View::Bytevector(bytes) => self.bytes(RecordKind::Bytevector, flags, bytes),
            other => unreachable!("{} is no atom", other.kind()),
        }
    }

    /// The record of an array and its parts, without any children. Gives the count of those.
    pub fn array(&mut self, array: Array, flags: u16) -> Result<u32> {
        let count = counted(match array.contents {
            Contents::Words(words) => words.len(),
            Contents::Packed(bytes) => bytes.len() / array.element.size(),
        })?;
        self.push(RecordKind::Array, flags, count, array.element as i64)?;
        self.aligned(RecordKind::Part, bytemuck::cast_slice(array.dimensions))?;
        match array.contents {
            Contents::Words(_) => Ok(count),
            Contents::Packed(bytes) => self.aligned(RecordKind::Part, bytes).map(|()| 0),
        }
    }
}
