//! A number for each node that a walk has met, without hashing.
//!
//! The table has an entry for every node. It is never cleared: each walk writes numbers above those
//! of all walks before it, so that its cost follows its graph and not the store.

use std::cell::Cell;

use super::make::NODES_AHEAD;
use super::{Store, Word, tag};
use crate::error::{Result, error};
use crate::fallible::try_zeroed;
use crate::simd::prefetch;

/// A mark may pass the count of nodes by this much, which leaves a walk some numbers for states.
const STATES: usize = 8;

/// How many slots ahead a walk asks for the marks of what they hold.
const SLOTS_AHEAD: usize = 24;

#[derive(Default)]
pub(super) struct Table {
    entries: Box<[u32]>,
    /// No entry is above this.
    highest: u32,
}

/// The marks of one walk, for symbols and everything that may have identity. All start at 0.
pub(crate) struct Marks<'a> {
    table: Table,
    home: &'a Cell<Table>,
    floor: u32,
    /// Where the entries of each tag start, by its low bits.
    starts: [usize; 8],
}

impl Store {
    /// Fresh marks. No node may be made while they last.
    #[inline]
    pub(crate) fn marks(&self) -> Result<Marks<'_>> {
        self.marks_in(0)
    }

    /// Marks in table 0 or 1, for two walks at once.
    pub(crate) fn marks_in(&self, which: usize) -> Result<Marks<'_>> {
        let (starts, count) = self.mark_starts();
        let largest = u32::try_from(count + STATES).map_err(|_| {
            error!(Limit, "a store that is walked holds at most {} nodes", u32::MAX)
        })?;
        let home = &self.marks[which];
        let mut table = home.take();
        if table.entries.len() < count || table.highest.checked_add(largest).is_none() {
            drop(table);
            table = Table { entries: try_zeroed(count + count / 2)?, highest: 0 };
        }
        Ok(Marks { floor: table.highest, table, home, starts })
    }

    /// The marks that [`Self::marks`] last gave, which had this [`Marks::floor`]. No node may have been made
    /// since.
    pub(crate) fn earlier_marks(&self, floor: u32) -> Marks<'_> {
        let home = &self.marks[0];
        Marks { table: home.take(), home, floor, starts: self.mark_starts().0 }
    }

    /// Where the entries of each tag start, and how many there are in all.
    #[inline]
    fn mark_starts(&self) -> ([usize; 8], usize) {
        let lengths = [
            (tag::KEYWORD, self.symbols.len()),
            (tag::SYMBOL, self.symbols.len()),
            (tag::STRING, self.strings.len()),
            (tag::PAIR, self.pairs.len()),
            (tag::VECTOR, self.vectors.len()),
            (tag::OBJECT, self.objects.len()),
        ];
        let (mut starts, mut count) = ([0; 8], 0);
        for (tag, len) in lengths {
            starts[usize::from(tag % 8)] = count;
            count += len;
        }
        (starts, count)
    }
}

impl Marks<'_> {
    /// What the table holds for a mark of 0.
    pub fn floor(&self) -> u32 {
        self.floor
    }

    /// Whether `word` can be marked.
    #[inline(always)]
    pub fn covers(word: Word) -> bool {
        word.tag() >= tag::KEYWORD
    }

    /// For a word that cannot be marked it is any number, which is good only for a prefetch.
    #[inline(always)]
    fn entry(&self, word: Word) -> usize {
        self.starts[usize::from(word.tag() % 8)].wrapping_add(word.index())
    }

    #[inline(always)]
    pub fn get(&self, word: Word) -> u32 {
        self.table.entries[self.entry(word)].saturating_sub(self.floor)
    }

    /// Asks for the mark of `word`, which need not have one.
    #[inline(always)]
    fn expect(&self, word: Word) {
        prefetch(&self.table.entries, self.entry(word));
    }

    /// Asks for the marks of the nodes that were made some time after `word`, which a walk will come to.
    #[inline(always)]
    pub fn expect_later(&self, word: Word) {
        prefetch(&self.table.entries, self.entry(word).wrapping_add(NODES_AHEAD));
    }

    /// Asks for the marks that a walk at pair `word` will soon want. Shared nodes lie anywhere, but
    /// the slots that hold them lie in about the order of a walk.
    #[inline(always)]
    pub fn expect_after_pair(&self, store: &Store, word: Word) {
        if let Some(later) = store.pairs.get(word.index() + SLOTS_AHEAD) {
            self.expect(later[0]);
        }
    }

    /// The same, for a walk at slot `index`.
    #[inline(always)]
    pub fn expect_after_slot(&self, store: &Store, index: usize) {
        if let Some(&later) = store.slots.get(index + SLOTS_AHEAD) {
            self.expect(later);
        }
    }

    /// The same, for a walk at child `index` of any container.
    #[inline(always)]
    pub fn expect_after(&self, store: &Store, parent: Word, index: usize) {
        match parent.tag() {
            tag::PAIR => self.expect_after_pair(store, parent),
            tag::VECTOR => {
                self.expect_after_slot(store, store.vector(parent).start as usize + index)
            }
            _ => {}
        }
    }

    /// `mark` is at most the count of nodes that can be marked, plus eight.
    #[inline(always)]
    pub fn set(&mut self, word: Word, mark: u32) {
        let entry = self.entry(word);
        self.table.entries[entry] = self.floor + mark;
        self.table.highest = self.table.highest.max(self.floor + mark);
    }
}

impl Drop for Marks<'_> {
    fn drop(&mut self) {
        self.home.set(std::mem::take(&mut self.table));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_start_at_zero_also_when_the_numbers_run_out() {
        let mut store = Store::new();
        let pair = store.add_pair(Word::NIL, Word::NIL).unwrap();
        store.marks().unwrap().set(pair, 1);
        store.marks[0].get_mut().highest = u32::MAX - 40;
        for _ in 0..20 {
            let mut marks = store.marks().unwrap();
            assert_eq!(marks.get(pair), 0);
            marks.set(pair, 9);
            assert_eq!(marks.get(pair), 9);
        }
    }
}
