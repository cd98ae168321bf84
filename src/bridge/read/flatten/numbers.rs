//! A table from nodes to the numbers under which the host keeps their objects.

use hashbrown::HashTable;

use crate::error::{Error, Result};
use crate::store::{Store, Word};

#[derive(Default)]
pub(super) struct Numbers(HashTable<(Word, u32)>);

fn hash(store: &Store, word: Word) -> u64 {
    store.hasher().block(&[word.bits(), 0, 0, 0])
}

impl Numbers {
    #[inline(always)]
    pub fn find(&self, store: &Store, word: Word) -> Option<u32> {
        if self.0.is_empty() {
            return None;
        }
        self.0.find(hash(store, word), |entry| entry.0 == word).map(|entry| entry.1)
    }

    /// `word` must have no number yet.
    pub fn add(&mut self, store: &Store, word: Word, number: u32) -> Result<()> {
        let hash_of = |entry: &(Word, u32)| hash(store, entry.0);
        self.0.try_reserve(1, hash_of).map_err(|_| Error::no_memory())?;
        self.0.insert_unique(hash(store, word), (word, number), hash_of);
        Ok(())
    }
}
