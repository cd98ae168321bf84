//! The symbol table. Each name is kept once, with what the reader and writer need to know of it.

use super::bytes::Blob;
use super::{Store, Word, tag};
use crate::error::Result;
use crate::fallible::try_zeroed;
use crate::hash::{Hasher, first_block};
use crate::simd::{Lanes, WIDTH};
use crate::syntax::symbol_traits;

/// The longest name that a [`Symbol`] holds whole.
const SHORT: usize = WIDTH - 2;

/// What the inner loops need of a symbol: the start of its name padded with zeros, its length up to
/// 255, and its traits. It is one block, in one line of the cache.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Symbol(pub [u8; WIDTH]);

impl Symbol {
    #[inline(always)]
    fn new(mut block: [u8; WIDTH], len: usize, traits: u8) -> Self {
        (block[SHORT], block[SHORT + 1]) = (len.min(255) as u8, traits);
        Self(block)
    }

    /// An entry that spells one byte, and is bare in every dialect.
    pub const fn of_byte(byte: u8) -> Self {
        let mut block = [0; WIDTH];
        (block[0], block[SHORT]) = (byte, 1);
        Self(block)
    }

    /// The length of the name, if it is here whole and has none of the traits in `mask`.
    #[inline(always)]
    pub fn bare_len(&self, mask: u8) -> Option<usize> {
        Some(usize::from(self.0[SHORT])).filter(|&len| len <= SHORT && self.traits() & mask == 0)
    }

    /// What keeps the name from being bare in some dialect.
    #[inline(always)]
    pub fn traits(&self) -> u8 {
        self.0[SHORT + 1]
    }
}

/// Finds a symbol by its name, by linear probing. That takes fewer instructions than a general table,
/// and the last symbol added is removed just by emptying its slot.
pub(super) struct Names {
    /// The number of a symbol plus one, or zero. There are none, or a power of two.
    slots: Box<[u32]>,
    hasher: Hasher,
}

/// The table is kept at least this many times as large as its contents, so that most searches end
/// at their first slot.
const SPREAD: usize = 3;

impl Names {
    pub fn new() -> Self {
        Self { slots: Box::default(), hasher: Hasher::random() }
    }

    pub fn reserved(&self) -> usize {
        size_of_val(&*self.slots)
    }

    /// The first slot from `hash` on that holds `number`.
    fn slot_holding(&mut self, hash: u64, number: usize) -> &mut u32 {
        let last = self.slots.len() - 1;
        let mut slot = hash as usize & last;
        while self.slots[slot] as usize != number {
            slot = (slot + 1) & last;
        }
        &mut self.slots[slot]
    }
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
        self.bytes.get(self.spellings[word.index()])
    }

    fn hash_of(&self, index: usize) -> u64 {
        self.names.hasher.bytes(self.bytes.get(self.spellings[index]))
    }

    #[inline(always)]
    fn find_symbol(&self, hash: u64, is_it: impl Fn(usize, &Symbol) -> bool) -> Option<usize> {
        let (slots, mut slot) = (&self.names.slots, hash as usize);
        loop {
            let index = (*slots.get(slot & slots.len().wrapping_sub(1))? as usize).wrapping_sub(1);
            if is_it(index, self.symbols.get(index)?) {
                return Some(index);
            }
            slot = slot.wrapping_add(1);
        }
    }

    /// The symbol whose name is the first `len` bytes of `block`, if there is one and it is short.
    /// The name holds no NUL, so that padded with zeros it can be compared whole.
    #[inline(always)]
    pub(crate) fn find_short(
        &self,
        lanes: impl Lanes,
        block: &[u8; WIDTH],
        len: usize,
    ) -> Option<Word> {
        let name = padded(lanes, block, len);
        let name_only = lanes.load(&Symbol::new([0xff; WIDTH], 0, 0).0);
        let index = self.find_symbol(
            self.names.hasher.vector(lanes, name),
            #[inline(always)]
            |_, symbol| {
                lanes.is_same(lanes.and(lanes.load(&symbol.0), name_only), name)
                    && usize::from(symbol.0[SHORT]) == len
            },
        )?;
        Some(Word::new(tag::SYMBOL, index))
    }

    /// [`Self::intern`] of a symbol, given as for [`Self::find_short`].
    #[inline(always)]
    pub(crate) fn intern_short(
        &mut self,
        lanes: impl Lanes,
        block: &[u8; WIDTH],
        len: usize,
    ) -> Result<Word> {
        match self.find_short(lanes, block, len) {
            Some(word) => Ok(word),
            None if len > SHORT => self.intern(tag::SYMBOL, &block[..len]),
            None => {
                let name = padded(lanes, block, len);
                self.add_short_symbol(
                    &lanes.store(name),
                    len,
                    self.names.hasher.vector(lanes, name),
                )
            }
        }
    }

    #[inline(never)]
    fn add_short_symbol(&mut self, name: &[u8; WIDTH], len: usize, hash: u64) -> Result<Word> {
        let spelling = Blob { place: self.add_short_text(name, len)?, len };
        let symbol = Symbol::new(*name, len, symbol_traits(&name[..len]));
        self.add_symbol(tag::SYMBOL, symbol, spelling, hash)
    }

    /// The symbol or keyword, as `tag` says, with this name in valid UTF-8.
    pub(crate) fn intern(&mut self, tag: u8, name: &[u8]) -> Result<Word> {
        let hash = self.names.hasher.bytes(name);
        if let Some(index) =
            self.find_symbol(hash, |index, _| self.bytes.get(self.spellings[index]) == name)
        {
            return Ok(Word::new(tag, index));
        }
        let spelling = Blob { place: self.add_text(name)?, len: name.len() };
        let symbol =
            Symbol::new(bytemuck::cast(first_block(name)), name.len(), symbol_traits(name));
        self.add_symbol(tag, symbol, spelling, hash)
    }

    #[inline(always)]
    fn add_symbol(&mut self, tag: u8, symbol: Symbol, spelling: Blob, hash: u64) -> Result<Word> {
        // Making room may take it from anything else, so each is used before the next is made.
        let word = self.add(tag, |store| &mut store.symbols, symbol)?;
        let index = word.index();
        let entered = self.add(tag, |store| &mut store.spellings, spelling).and_then(|_| {
            if index * SPREAD >= self.names.slots.len() {
                return self.grow_names();
            }
            *self.names.slot_holding(hash, 0) = index as u32 + 1;
            Ok(())
        });
        if entered.is_err() {
            self.symbols.truncate(index);
            self.spellings.truncate(index);
        }
        entered.map(|()| word)
    }

    /// How many slots the table has once it has grown to hold the names.
    fn slots_needed(&self) -> usize {
        let last = self.spellings.len().checked_sub(1);
        last.map_or(0, |last| (last * SPREAD + 1).next_power_of_two().max(128))
    }

    #[cold]
    fn grow_names(&mut self) -> Result<()> {
        self.allowance(self.slots_needed() * size_of::<u32>() - self.names.reserved())?;
        self.rebuild_names()
    }

    pub(super) fn trim_names(&mut self) {
        if self.names.slots.len() > self.slots_needed() {
            // Without memory for a smaller table, the old one stays.
            let _ = self.rebuild_names();
        }
    }

    fn rebuild_names(&mut self) -> Result<()> {
        self.names.slots = try_zeroed(self.slots_needed())?;
        for index in 0..self.spellings.len() {
            *self.names.slot_holding(self.hash_of(index), 0) = index as u32 + 1;
        }
        Ok(())
    }

    /// Forgets all but the first `count` symbols, at a cost that follows those forgotten.
    pub(super) fn truncate_symbols(&mut self, count: usize) {
        if count == 0 && self.names.slots.len() / 256 < self.symbols.len() {
            self.names.slots.fill(0);
        } else {
            for index in (count..self.symbols.len()).rev() {
                *self.names.slot_holding(self.hash_of(index), index + 1) = 0;
            }
        }
        self.symbols.truncate(count);
        self.spellings.truncate(count);
    }
}

#[cfg(test)]
mod tests;
