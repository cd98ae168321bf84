//! Which nodes are frozen: a bit for each, kept apart so that other graphs pay nothing.

use super::{Store, View, Word, tag};
use crate::error::{Result, error};
use crate::fallible::TryGrow;

#[derive(Default)]
pub(super) struct Frozen([Vec<u64>; (tag::OBJECT - tag::STRING + 1) as usize]);

/// The set, the entry and the bit of a word that may have identity.
fn locate(word: Word) -> (usize, usize, u64) {
    (usize::from(word.tag() - tag::STRING), word.index() / 64, 1 << (word.index() % 64))
}

impl Frozen {
    pub fn clear(&mut self) {
        self.0.iter_mut().for_each(Vec::clear);
    }

    /// Thaws all but the first `counts` nodes of each set.
    pub fn truncate(&mut self, counts: [usize; 4]) {
        for (set, count) in self.0.iter_mut().zip(counts) {
            set.truncate(count / 64 + 1);
            if let Some(bits) = set.get_mut(count / 64) {
                *bits &= (1 << (count % 64)) - 1;
            }
        }
    }
}

impl Store {
    #[inline]
    pub(crate) fn has_frozen(&self, word: Word) -> bool {
        word.may_have_identity() && {
            let (set, entry, bit) = locate(word);
            self.frozen.0[set].get(entry).is_some_and(|bits| bits & bit != 0)
        }
    }

    #[inline]
    pub(super) fn ensure_mutable(&self, word: Word) -> Result<()> {
        if self.has_frozen(word) {
            return Err(error!(Frozen, "cannot change {} that is frozen", self.view(word).kind()));
        }
        Ok(())
    }

    /// Whether `word` is a string or a container, empty or not.
    fn is_freezable(&self, word: Word) -> bool {
        word.may_have_identity() && !self.view(word).kind().is_number()
    }

    /// Freezes all that `root` reaches, or on failure nothing.
    pub(crate) fn freeze_graph(&mut self, root: Word) -> Result<()> {
        let found =
            self.reachable(root, |word| self.is_freezable(word) && !self.has_frozen(word))?;
        self.freeze_each(&found)
    }

    /// Freezes just `words`, or on failure nothing. What they reach must end up frozen too.
    pub(super) fn freeze_each(&mut self, words: &[Word]) -> Result<()> {
        for &word in words {
            let (set, entry, _) = locate(word);
            if self.frozen.0[set].len() <= entry {
                self.frozen.0[set].try_resize(entry + 1, 0)?;
            }
        }
        for &word in words {
            let (set, entry, bit) = locate(word);
            self.frozen.0[set][entry] |= bit;
        }
        Ok(())
    }

    /// Each node that `root` reaches through nodes that are `wanted`, once. A foreign object reaches
    /// the strings that are its text.
    fn reachable(&self, root: Word, wanted: impl Fn(Word) -> bool) -> Result<Vec<Word>> {
        let mut marks = self.marks()?;
        let mut found = Vec::new();
        let (mut words, mut pieces, mut next) = (std::slice::from_ref(&root), &[][..], 0);
        loop {
            for &word in words.iter().chain(pieces) {
                if wanted(word) && marks.get(word) == 0 {
                    marks.set(word, 1);
                    found.try_push(word)?;
                }
            }
            let Some(&word) = found.get(next) else { return Ok(found) };
            (words, next) = (self.children(word), next + 1);
            pieces =
                if let View::Foreign(foreign) = self.view(word) { foreign.pieces } else { &[] };
        }
    }
}
