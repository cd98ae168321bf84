//! Strings: UTF-8 with a NUL after it, indexed by character.

use super::bytes::{Blob, CHUNK_BITS, OFFSET_BITS, Place};
use super::{Store, Word, tag};
use crate::error::{Result, error};
use crate::simd::{WIDTH, rarely};

/// A string in one word: from the top, its chunk, its offset, its length in bytes, and two flags.
#[derive(Clone, Copy)]
pub(super) struct Text(u64);

/// Every character is one byte, so that an index is an offset.
const ASCII: u64 = 1;
/// There is room for four bytes a character, so that no change moves the string again.
const WIDE: u64 = 2;
const LEN_BITS: u32 = u64::BITS - CHUNK_BITS - OFFSET_BITS - 2;
/// In place of the length: that is in the bytes before the text.
const LONG: usize = (1 << LEN_BITS) - 1;
const PREFIX: usize = size_of::<usize>();

impl Text {
    #[inline(always)]
    fn new(place: Place, len: usize, flags: u64) -> Self {
        let place = u64::from(place.chunk) << OFFSET_BITS | u64::from(place.offset);
        Self((place << LEN_BITS | len as u64) << 2 | flags)
    }

    #[inline(always)]
    fn place(self) -> Place {
        let place = self.0 >> (LEN_BITS + 2);
        Place { chunk: (place >> OFFSET_BITS) as u32, offset: place as u32 % (1 << OFFSET_BITS) }
    }

    #[inline(always)]
    fn short_len(self) -> usize {
        (self.0 >> 2) as usize & LONG
    }

    pub fn is_empty(self) -> bool {
        self.short_len() == 0
    }

    fn has(self, flag: u64) -> bool {
        self.0 & flag != 0
    }
}

/// Text of the store, which is valid UTF-8, as a `str`.
pub(crate) fn as_str(text: &[u8]) -> &str {
    simdutf8::basic::from_utf8(text).expect("text in a store is UTF-8")
}

impl Store {
    /// A string of `text`, which is valid UTF-8.
    pub(crate) fn add_string(&mut self, text: &[u8]) -> Result<Word> {
        self.add_known_string(text, text.is_ascii())
    }

    /// [`Self::add_string`], for a caller that knows whether the text is all ASCII.
    #[inline(never)]
    pub(crate) fn add_known_string(&mut self, text: &[u8], is_ascii: bool) -> Result<Word> {
        let flags = u64::from(is_ascii) * ASCII;
        let text = if text.len() < LONG {
            Text::new(self.add_text(text)?, text.len(), flags)
        } else {
            rarely();
            let blob = self.add_blob(PREFIX + text.len() + 1, 1)?;
            let (prefix, rest) = self.bytes.get_mut(blob).split_at_mut(PREFIX);
            prefix.copy_from_slice(&text.len().to_ne_bytes());
            rest[..text.len()].copy_from_slice(text);
            rest[text.len()] = 0;
            Text::new(blob.place, LONG, flags)
        };
        self.add(tag::STRING, |store| &mut store.strings, text)
    }

    /// [`Self::add_known_string`] of the first `len` bytes of `block`, which is longer.
    #[inline(always)]
    pub(crate) fn add_short_string(
        &mut self,
        block: &[u8; WIDTH],
        len: usize,
        is_ascii: bool,
    ) -> Result<Word> {
        let text = Text::new(self.add_short_text(block, len)?, len, u64::from(is_ascii) * ASCII);
        self.add(tag::STRING, |store| &mut store.strings, text)
    }

    /// A string's length in bytes, and its bytes with whatever follows them in the arena.
    #[inline(always)]
    pub(crate) fn string_onward(&self, word: Word) -> (usize, &[u8]) {
        let text = self.strings[word.index()];
        let bytes = self.bytes.onward(text.place());
        match bytes.split_first_chunk() {
            Some((prefix, rest)) if text.short_len() == LONG => {
                (usize::from_ne_bytes(*prefix), rest)
            }
            _ => (text.short_len(), bytes),
        }
    }

    #[inline]
    pub(crate) fn string(&self, word: Word) -> &[u8] {
        let (len, bytes) = self.string_onward(word);
        &bytes[..len]
    }

    pub(crate) fn is_ascii(&self, word: Word) -> bool {
        self.strings[word.index()].has(ASCII)
    }

    pub(crate) fn char_count(&self, word: Word) -> usize {
        let text = self.string(word);
        if self.is_ascii(word) { text.len() } else { as_str(text).chars().count() }
    }

    /// The character at `index`, and its offset in bytes.
    pub(super) fn char_at(&self, word: Word, index: usize) -> Result<(usize, char)> {
        let text = self.string(word);
        let found = if self.is_ascii(word) {
            text.get(index).map(|&byte| (index, char::from(byte)))
        } else {
            let mut characters = as_str(text).chars();
            characters
                .nth(index)
                .map(|c| (text.len() - characters.as_str().len() - c.len_utf8(), c))
        };
        found.ok_or_else(|| {
            let len = self.char_count(word);
            error!(Range, "index {index} is out of range for a string of length {len}")
        })
    }

    pub(super) fn set_char(&mut self, word: Word, index: usize, new: char) -> Result<()> {
        let (offset, old) = self.char_at(word, index)?;
        let (text, len) = (self.strings[word.index()], self.string(word).len());
        let mut flags = text.0 & if new.is_ascii() { ASCII | WIDE } else { WIDE };
        let (mut place, mut short_len) = (text.place(), text.short_len());
        let mut start = if short_len == LONG { PREFIX } else { 0 };
        if new.len_utf8() != old.len_utf8() && !text.has(WIDE) {
            let from = Blob {
                place: Place { offset: place.offset + start as u32, ..place },
                len: len + 1,
            };
            place = self
                .add_blob(self.char_count(word).saturating_mul(4).saturating_add(PREFIX + 1), 1)?
                .place;
            self.bytes.copy_forward(from, Place { offset: place.offset + PREFIX as u32, ..place });
            (flags, short_len, start) = (flags | WIDE, LONG, PREFIX);
        }
        let new_len = len - old.len_utf8() + new.len_utf8();
        let (prefix, bytes) = self
            .bytes
            .get_mut(Blob { place, len: start + len.max(new_len) + 1 })
            .split_at_mut(start);
        if new_len != len {
            bytes.copy_within(offset + old.len_utf8()..=len, offset + new.len_utf8());
            prefix.copy_from_slice(&new_len.to_ne_bytes());
        }
        new.encode_utf8(&mut bytes[offset..]);
        self.strings[word.index()] = Text::new(place, short_len, flags);
        Ok(())
    }
}
