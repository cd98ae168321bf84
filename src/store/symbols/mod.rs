//! The symbol table. Each name is kept once, with what the reader and writer need to know of it.

mod table;

pub(super) use table::Names;

use super::bytes::Blob;
use super::{Store, Word, tag};
use crate::error::Result;
use crate::hash::Hasher;
use crate::simd::{Lanes, WIDTH, rarely};
use crate::syntax::{short_symbol_traits, symbol_traits};

/// The longest name that a [`Symbol`] holds whole.
pub(crate) const SHORT_NAME: usize = WIDTH - 2;

/// What the inner loops need of a symbol: its name padded with zeros, its length up to 255, and its
/// traits. It is one block, in one line of the cache. A name that is long or holds a NUL is not here.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Symbol(pub [u8; WIDTH]);

impl Symbol {
    #[inline(always)]
    fn new(block: [u8; WIDTH], len: usize, traits: u8) -> Self {
        let mut words: [u64; 4] = bytemuck::cast(block);
        let kept = u64::from_ne_bytes([0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0, 0]);
        let end = u64::from_ne_bytes([0, 0, 0, 0, 0, 0, len.min(255) as u8, traits]);
        words[3] = words[3] & kept | end;
        Self(bytemuck::cast(words))
    }

    fn of(name: &[u8]) -> Self {
        let mut block = [0; WIDTH];
        if name.len() <= SHORT_NAME && !name.contains(&0) {
            block[..name.len()].copy_from_slice(name);
        }
        Self::new(block, name.len(), symbol_traits(name))
    }

    /// Whether it has this short name, which is padded with zeros.
    #[inline(always)]
    fn is_named<L: Lanes>(&self, lanes: L, name: L::Vector) -> bool {
        lanes.is_same(lanes.load(&self.0), name, lanes.load(&Self::new([0xff; WIDTH], 0, 0).0))
    }

    /// An entry that spells one byte, and is bare in every dialect.
    pub const fn of_byte(byte: u8) -> Self {
        let mut block = [0; WIDTH];
        (block[0], block[SHORT_NAME]) = (byte, 1);
        Self(block)
    }

    /// The length of the name, if it is here whole and has none of the traits in `mask`.
    #[inline(always)]
    pub fn bare_len(&self, mask: u8) -> Option<usize> {
        Some(usize::from(self.0[SHORT_NAME]))
            .filter(|&len| len <= SHORT_NAME && self.traits() & mask == 0)
    }

    /// The name, if it is here.
    #[inline(always)]
    pub fn short_name(&self) -> Option<&[u8]> {
        self.0[..SHORT_NAME].get(..usize::from(self.0[SHORT_NAME])).filter(|_| self.0[0] != 0)
    }

    /// What keeps the name from being bare in some dialect.
    #[inline(always)]
    pub fn traits(&self) -> u8 {
        self.0[SHORT_NAME + 1]
    }
}

/// What else is kept of a symbol.
#[derive(Clone, Copy)]
pub(super) struct Spelling {
    name: Blob,
    /// So that the table can grow, or lose the symbol, without a look at its name.
    hash: usize,
}

/// The first `len` bytes of `block`, and zeros.
#[inline(always)]
fn padded<L: Lanes>(lanes: L, block: &[u8; WIDTH], len: usize) -> L::Vector {
    static KEEP: [[u8; WIDTH]; 2] = [[0xff; WIDTH], [0; WIDTH]];
    let keep = KEEP.as_flattened()[WIDTH - len..].first_chunk().expect("the name is short");
    lanes.and(lanes.load(block), lanes.load(keep))
}

impl Store {
    pub(crate) fn hasher(&self) -> &Hasher {
        &self.names.hasher
    }

    #[inline(always)]
    pub(crate) fn symbol(&self, word: Word) -> &Symbol {
        &self.symbols[word.index()]
    }

    /// The entry of each symbol, by its index.
    #[inline(always)]
    pub(crate) fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The name of a symbol or keyword. A NUL follows it.
    pub(crate) fn name(&self, word: Word) -> &[u8] {
        self.bytes.get(self.spellings[word.index()].name)
    }

    /// The index of the symbol with this hash that `is_it`.
    #[inline(always)]
    fn find_symbol(&self, hash: usize, is_it: impl Fn(usize, &Symbol) -> bool) -> Option<usize> {
        let mut slot = hash;
        loop {
            let index = self.names.index_at(slot);
            if is_it(index, self.symbols.get(index)?) {
                return Some(index);
            }
            rarely();
            slot = slot.wrapping_add(1);
        }
    }

    /// [`Self::find_symbol`] of a short name that is padded with zeros.
    #[inline(always)]
    fn find_padded<L: Lanes>(&self, lanes: L, name: L::Vector, hash: usize) -> Option<usize> {
        self.find_symbol(
            hash,
            #[inline(always)]
            |_, symbol| symbol.is_named(lanes, name),
        )
    }

    /// The symbol whose name is the first `len` bytes of `block`, if there is one and it is short.
    /// The name is not empty and holds no NUL, so that padded with zeros it can be compared whole.
    #[inline(always)]
    pub(crate) fn find_short(
        &self,
        lanes: impl Lanes,
        block: &[u8; WIDTH],
        len: usize,
    ) -> Option<Word> {
        if len > SHORT_NAME {
            return None;
        }
        let name = padded(lanes, block, len);
        let found = self.find_padded(lanes, name, self.names.hasher.vector(lanes, name) as usize);
        Some(Word::new(tag::SYMBOL, found?))
    }

    /// [`Self::intern`] of a name that is given as for [`Self::find_short`].
    #[inline(always)]
    pub(crate) fn intern_short(
        &mut self,
        lanes: impl Lanes,
        tag: u8,
        block: &[u8; WIDTH],
        len: usize,
    ) -> Result<Word> {
        if len > SHORT_NAME {
            rarely();
            return self.intern(tag, &block[..len]);
        }
        let name = padded(lanes, block, len);
        let hash = self.names.hasher.vector(lanes, name) as usize;
        let mut index = self.names.index_at(hash);
        if !self.symbols.get(index).is_some_and(
            #[inline(always)]
            |symbol| symbol.is_named(lanes, name),
        ) {
            rarely();
            index = lanes.apart(
                #[inline(always)]
                move || self.find_or_add_short(lanes, block, len, hash),
            )?;
        }
        Ok(Word::new(tag, index))
    }

    #[inline(always)]
    fn find_or_add_short(
        &mut self,
        lanes: impl Lanes,
        block: &[u8; WIDTH],
        len: usize,
        hash: usize,
    ) -> Result<usize> {
        let name = padded(lanes, block, len);
        if let Some(index) = self.find_padded(lanes, name, hash) {
            return Ok(index);
        }
        // Joined in a register, since a wide load of narrow stores would stall.
        let end = Symbol::new([0; WIDTH], len, short_symbol_traits(lanes, block, len));
        let symbol = Symbol(lanes.store(lanes.or(name, lanes.load(&end.0))));
        let name = Blob { place: self.add_short_text(block, len)?, len };
        self.add_symbol(symbol, Spelling { name, hash })
    }

    /// The symbol or keyword, as `tag` says, with this name in valid UTF-8.
    #[inline(never)]
    pub(crate) fn intern(&mut self, tag: u8, name: &[u8]) -> Result<Word> {
        let hash = self.names.hasher.bytes(name) as usize;
        let is_it = |index: usize, _: &Symbol| self.bytes.get(self.spellings[index].name) == name;
        if let Some(index) = self.find_symbol(hash, is_it) {
            return Ok(Word::new(tag, index));
        }
        let spelling =
            Spelling { name: Blob { place: self.add_text(name)?, len: name.len() }, hash };
        Ok(Word::new(tag, self.add_symbol(Symbol::of(name), spelling)?))
    }

    #[inline(always)]
    fn add_symbol(&mut self, symbol: Symbol, spelling: Spelling) -> Result<usize> {
        // Making room may take it from anything else, so each is used before the next is made.
        let index = self.add(tag::SYMBOL, |store| &mut store.symbols, symbol)?.index();
        let added = self.add(tag::SYMBOL, |store| &mut store.spellings, spelling);
        if let Err(error) = added.and_then(
            #[inline(always)]
            |_| self.enter_name(index, spelling.hash),
        ) {
            self.symbols.truncate(index);
            self.spellings.truncate(index);
            return Err(error);
        }
        Ok(index)
    }

    /// Forgets all but the first `count` symbols, at a cost that follows those forgotten.
    #[inline]
    pub(super) fn truncate_symbols(&mut self, count: usize) {
        if count < self.symbols.len() {
            self.names.forget(&self.spellings, count);
            self.symbols.truncate(count);
            self.spellings.truncate(count);
        }
    }
}

#[cfg(test)]
mod tests;
