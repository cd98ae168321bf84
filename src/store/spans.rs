//! Where data stood in the source. A span belongs to a slot of a container and not to a value, since
//! one symbol or small integer stands in many places.

use hashbrown::HashTable;

use super::{Store, Word};
use crate::error::{Error, Position, Result};
use crate::hash::Hasher;

/// The text of a datum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The place of its first character.
    pub start: Position,
    /// The place just past its last character.
    pub end: Position,
}

impl Span {
    /// The numbers in the layout of `ss_span`.
    pub(crate) fn fields(self) -> [[u64; 3]; 2] {
        [self.start, self.end].map(|at| [at.offset, at.line, at.column])
    }
}

/// The span of the datum that was read into one slot.
#[derive(Clone, Copy)]
pub(crate) struct SlotSpan {
    pub container: Word,
    pub index: usize,
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Spans(HashTable<SlotSpan>);

fn hash(hasher: &Hasher, container: Word, index: usize) -> u64 {
    hasher.block(&[container.bits(), 0, index as u64, 0])
}

/// An empty table with room for `count` spans.
fn table_for(count: usize) -> Result<HashTable<SlotSpan>> {
    let mut table = HashTable::new();
    table.try_reserve(count, |_| 0).map_err(|_| Error::no_memory())?;
    Ok(table)
}

impl Spans {
    pub fn clear(&mut self) {
        // Clearing costs the capacity, which one large datum must not leave to many small ones.
        if self.0.len() < self.0.capacity() / 256 {
            self.0 = HashTable::new();
        } else {
            self.0.clear();
        }
    }

    pub fn used(&self) -> usize {
        self.0.len() * size_of::<SlotSpan>()
    }

    pub fn reserved(&self) -> usize {
        self.0.allocation_size()
    }
}

impl Store {
    /// Makes room for `count` more spans, so that [`Self::add_spans`] cannot fail.
    pub(crate) fn reserve_spans(&mut self, count: usize) -> Result<()> {
        let len = self.spans.0.len();
        if self.spans.0.capacity() - len >= count {
            return Ok(());
        }
        // Only a table knows its own size. Its entries are not touched until the limit has allowed it.
        self.check_size((len + count).saturating_mul(size_of::<SlotSpan>()))?;
        let larger = table_for(len + count)?;
        let old = std::mem::take(&mut self.spans);
        let allowed = self.allowance(larger.allocation_size());
        self.spans = old;
        allowed.map(|_| self.move_spans_to(larger))
    }

    pub(super) fn trim_spans(&mut self) {
        let (len, capacity) = (self.spans.0.len(), self.spans.0.capacity());
        if len <= capacity / 2
            && let Ok(smaller) = table_for(len)
        {
            self.move_spans_to(smaller);
        }
    }

    fn move_spans_to(&mut self, table: HashTable<SlotSpan>) {
        let old = std::mem::replace(&mut self.spans.0, table);
        old.iter().for_each(|slot| self.add_spans(std::slice::from_ref(slot)));
    }

    pub(crate) fn add_spans(&mut self, slots: &[SlotSpan]) {
        let hasher = *self.hasher();
        let rehash = |slot: &SlotSpan| hash(&hasher, slot.container, slot.index);
        for slot in slots {
            self.spans.0.insert_unique(rehash(slot), *slot, rehash);
        }
    }

    /// Forgets where the children of `container` stood, at a cost that follows their count.
    pub(super) fn remove_spans(&mut self, container: Word) {
        let hasher = *self.hasher();
        for index in 0..self.children(container).len() {
            let same = |slot: &SlotSpan| slot.container == container && slot.index == index;
            if let Ok(entry) = self.spans.0.find_entry(hash(&hasher, container, index), same) {
                entry.remove();
            }
        }
    }

    /// The span of child `index` of `container`, if it was read with spans on.
    pub(crate) fn slot_span(&self, container: Word, index: usize) -> Option<Span> {
        let same = |slot: &SlotSpan| slot.container == container && slot.index == index;
        self.spans.0.find(hash(self.hasher(), container, index), same).map(|slot| slot.span)
    }
}
