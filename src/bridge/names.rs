//! Numbers for the names of symbols and keywords, so that a name crosses the bridge only once.

use crate::buffer::Buffer;
use crate::error::Result;
use crate::simd::{Lanes, WIDTH};
use crate::store::{Store, Symbol, Word, tag};

/// A table with more than this is emptied, so that endless new names take bounded memory.
const MOST_NAMES: usize = 1 << 16;
const MOST_BYTES: usize = 8 << 20;

/// Real names are shorter than this.
const LONG_NAME: usize = 256;

/// A keyword is filed under this byte, its tag and its name. So is a symbol that starts with this
/// byte, which UTF-8 never has. No dialect writes such a name bare.
const ESCAPE: u8 = 0xff;

/// The numbers count from 0, in the order in which the names were first met.
#[derive(Default)]
pub(super) struct Names {
    /// Only its symbol table is used.
    table: Store,
    key: Buffer,
    has_long_name: bool,
}

impl Names {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.entries().len()
    }

    #[inline(always)]
    pub fn is_overfull(&self) -> bool {
        self.len() >= MOST_NAMES || self.table.text_used() >= MOST_BYTES
    }

    /// Whether the table takes more than some hundreds of kilobytes.
    #[inline(always)]
    pub fn are_many(&self) -> bool {
        self.len() >= MOST_NAMES / 8 || self.table.text_used() >= MOST_BYTES / 64
    }

    /// Whether any name is so long that it must count as more than one object.
    #[inline(always)]
    pub fn has_long_name(&self) -> bool {
        self.has_long_name
    }

    pub fn clear(&mut self) {
        self.table.reset();
        self.has_long_name = false;
    }

    /// The number of a short symbol from the everyday scanner, if it has one.
    #[inline(always)]
    pub fn find_short(&self, lanes: impl Lanes, block: &[u8; WIDTH], len: usize) -> Option<usize> {
        self.table.find_short(lanes, block, len).map(Word::index)
    }

    /// The number of a symbol or a keyword, as `tag` says. A new name gets the next.
    pub fn number(&mut self, tag: u8, name: &[u8]) -> Result<usize> {
        self.has_long_name |= name.len() > LONG_NAME;
        if tag == tag::SYMBOL && name.first() != Some(&ESCAPE) {
            return self.table.intern(tag, name).map(Word::index);
        }
        self.key.clear();
        self.key.extend(&[ESCAPE, tag])?;
        self.key.extend(name)?;
        self.table.intern(tag, &self.key).map(Word::index)
    }

    /// The entry of each number.
    #[inline(always)]
    pub fn entries(&self) -> &[Symbol] {
        self.table.symbols()
    }

    /// The tag and the name that have this number.
    pub fn get(&self, number: i64) -> Option<(u8, &[u8])> {
        let index = usize::try_from(number).ok().filter(|&index| index < self.len())?;
        Some(match self.table.name(Word::new(tag::SYMBOL, index)) {
            [ESCAPE, tag, name @ ..] => (*tag, name),
            name => (tag::SYMBOL, name),
        })
    }
}
