//! Finds a symbol by its hash, by linear probing. That takes fewer instructions than a general table,
//! and the last symbol added is removed just by emptying its slot.

use super::Spelling;
use crate::error::Result;
use crate::fallible::try_zeroed;
use crate::hash::Hasher;
use crate::store::Store;

/// The table is kept at least this many times as large as its contents, so that most searches end
/// at their first slot.
const SPREAD: usize = 3;
/// So many slots are as quick to empty as one symbol is to remove.
const SLOTS_FOR_A_SYMBOL: usize = 64;
/// A table that is emptied goes on using this many slots, which hold the names of most data.
const USUAL_SLOTS: usize = 1 << 10;

pub(in crate::store) struct Names {
    /// The index of a symbol plus one, or zero. There are none, or a power of two.
    slots: Box<[u32]>,
    /// The last slot in use, or zero. Those after it are empty, and are left from a larger table: a store
    /// that is reset after each datum then keeps to memory that is in the cache.
    last: usize,
    pub(super) hasher: Hasher,
}

/// How many slots a table has once it has grown to hold `count` names.
fn slots_needed(count: usize) -> usize {
    count.checked_sub(1).map_or(0, |last| (last * SPREAD + 1).next_power_of_two().max(128))
}

impl Names {
    pub fn new() -> Self {
        Self { slots: Box::default(), last: 0, hasher: Hasher::random() }
    }

    pub fn reserved(&self) -> usize {
        size_of_val(&*self.slots)
    }

    /// The index of the symbol in a slot, whose number wraps round. No symbol has that of an empty one.
    #[inline(always)]
    pub(super) fn index_at(&self, slot: usize) -> usize {
        self.slots
            .get(slot & self.last)
            .map_or(usize::MAX, |&number| number.wrapping_sub(1) as usize)
    }

    /// The first slot from `hash` on that holds `number`.
    #[inline(always)]
    fn slot_holding(&mut self, hash: usize, number: usize) -> &mut u32 {
        let mut slot = hash & self.last;
        while self.slots[slot] as usize != number {
            slot = (slot + 1) & self.last;
        }
        &mut self.slots[slot]
    }

    /// Makes a table of `len` slots, which are there and empty.
    fn fill(&mut self, len: usize, spellings: &[Spelling]) {
        self.last = len.saturating_sub(1);
        for (index, spelling) in spellings.iter().enumerate() {
            *self.slot_holding(spelling.hash, 0) = index as u32 + 1;
        }
    }

    /// Removes all but the first `count` of `spellings`, which are those in the table.
    pub(super) fn forget(&mut self, spellings: &[Spelling], count: usize) {
        if count == 0 && self.last / SLOTS_FOR_A_SYMBOL < spellings.len() {
            self.slots[..=self.last].fill(0);
        } else {
            for (index, spelling) in spellings.iter().enumerate().skip(count).rev() {
                *self.slot_holding(spelling.hash, index + 1) = 0;
            }
        }
        if count == 0 {
            self.last = self.last.min((2 * slots_needed(spellings.len())).max(USUAL_SLOTS) - 1);
        }
    }
}

impl Store {
    /// Puts the last spelling, which has this index and this hash, in the table.
    #[inline(always)]
    pub(super) fn enter_name(&mut self, index: usize, hash: usize) -> Result<()> {
        if index * SPREAD >= self.names.last {
            return self.grow_names();
        }
        *self.names.slot_holding(hash, 0) = index as u32 + 1;
        Ok(())
    }

    #[cold]
    fn grow_names(&mut self) -> Result<()> {
        let (needed, names) = (slots_needed(self.spellings.len()), &mut self.names);
        if needed <= names.slots.len() {
            names.slots[..=names.last].fill(0);
            names.fill(names.slots.len().min(4 * needed), &self.spellings);
            return Ok(());
        }
        self.allowance((needed * size_of::<u32>() - self.names.reserved()) as u64)?;
        self.rebuild_names()
    }

    pub(in crate::store) fn trim_names(&mut self) {
        if self.names.slots.len() > slots_needed(self.spellings.len()) {
            // Without memory for a smaller table, the old one stays.
            let _ = self.rebuild_names();
        }
    }

    fn rebuild_names(&mut self) -> Result<()> {
        self.names.slots = try_zeroed(slots_needed(self.spellings.len()))?;
        self.names.fill(self.names.slots.len(), &self.spellings);
        Ok(())
    }
}
