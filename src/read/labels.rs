//! SRFI 38's labels. A reference from inside the labelled datum makes its container at once, empty,
//! and the container is filled when the datum ends; so the result is never walked to patch it.

use std::fmt;

use hashbrown::HashTable;

use super::parser::{Frame, Parser, Shape};
use crate::buffer::Buffer;
use crate::error::{Error, Result, Shown, error};
use crate::fallible::TryGrow;
use crate::options::Options;
use crate::store::{Store, Word, tag};

/// A label's number, which may have any count of digits.
#[derive(Clone, Copy)]
pub(super) enum Name<'a> {
    Small(u32),
    /// Ten digits or more, without leading zeros.
    Large(&'a [u8]),
}

impl<'a> Name<'a> {
    pub fn of(digits: &'a [u8]) -> Self {
        if digits.len() > 9 {
            return Self::Large(digits);
        }
        Self::Small(digits.iter().fold(0, |number, digit| number * 10 + u32::from(digit - b'0')))
    }

    /// Bytes that no other name has.
    fn with_key<T>(self, then: impl FnOnce(&[u8]) -> T) -> T {
        match self {
            Self::Small(number) => then(&number.to_be_bytes()),
            Self::Large(digits) => then(digits),
        }
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Small(number) => number.fmt(f),
            Self::Large(digits) => Shown(digits).fmt(f),
        }
    }
}

/// The tag of a label whose datum has no word yet. Its index is that of the label's frame.
const OPEN: u8 = 1;
/// Set in the place of a label that is among the sparse ones.
const SPARSE: u32 = 1 << 31;

struct Sparse {
    key: std::ops::Range<usize>,
    word: Word,
}

#[derive(Default)]
pub(super) struct Labels {
    count: u32,
    /// By number, for numbers that are not far beyond the count.
    dense: Vec<Word>,
    sparse: Vec<Sparse>,
    table: HashTable<u32>,
    keys: Buffer,
    /// The newest pair that a label may lead to. See [`Parser::end_label`].
    labelled_pairs: usize,
}

impl Labels {
    #[inline]
    pub fn clear(&mut self) {
        if self.count > 0 {
            self.dense.clear();
            self.sparse.clear();
            self.keys.clear();
            (self.count, self.labelled_pairs, self.table) = (0, 0, HashTable::new());
        }
    }

    /// What is known of a label that is among the dense ones.
    #[inline(always)]
    pub fn dense(&self, number: u32) -> Option<Word> {
        self.dense.get(number as usize).copied()
    }

    #[inline(always)]
    fn find(&self, name: Name, store: &Store) -> Option<u32> {
        match name {
            Name::Small(number) if self.dense(number).is_some_and(|word| word != Word::NONE) => {
                Some(number)
            }
            _ if self.sparse.is_empty() => None,
            _ => name.with_key(|key| {
                let same =
                    |&index: &u32| self.keys[self.sparse[index as usize].key.clone()] == *key;
                self.table.find(store.hasher().bytes(key), same).map(|index| index | SPARSE)
            }),
        }
    }

    #[inline(always)]
    fn add(&mut self, name: Name, word: Word, store: &Store) -> Result<u32> {
        self.count += 1;
        match name {
            Name::Small(number) if number / 2 < self.count + 32 => {
                if self.dense.len() <= number as usize {
                    self.dense.try_resize(number as usize + 16, Word::NONE)?;
                }
                self.dense[number as usize] = word;
                Ok(number)
            }
            _ => name.with_key(|key| self.add_sparse(key, word, store)),
        }
    }

    #[cold]
    fn add_sparse(&mut self, key: &[u8], word: Word, store: &Store) -> Result<u32> {
        let Self { sparse, table, keys, .. } = self;
        let index = sparse.len() as u32;
        if index >= SPARSE {
            return Err(error!(Limit, "a datum has at most {SPARSE} labels"));
        }
        keys.extend(key)?;
        sparse.try_push(Sparse { key: keys.len() - key.len()..keys.len(), word })?;
        let hash = |&index: &u32| store.hasher().bytes(&keys[sparse[index as usize].key.clone()]);
        table.try_reserve(1, hash).map_err(|_| Error::no_memory())?;
        table.insert_unique(hash(&index), index, hash);
        Ok(index | SPARSE)
    }

    #[inline(always)]
    fn word(&mut self, place: u32) -> &mut Word {
        if place < SPARSE {
            &mut self.dense[place as usize]
        } else {
            &mut self.sparse[(place - SPARSE) as usize].word
        }
    }
}

impl Parser {
    /// Takes `#name=`.
    #[inline]
    pub fn define(
        &mut self,
        name: Name,
        start: u64,
        store: &Store,
        options: &Options,
    ) -> Result<()> {
        if self.labels.find(name, store).is_some() {
            return Err(error!(Syntax, "the label #{name}= is defined twice"));
        }
        let frame = self.frames.len();
        self.open(Shape::Label, 0, start, options)?;
        self.frames[frame].number = self.labels.add(name, Word::new(OPEN, frame), store)?;
        Ok(())
    }

    /// The datum that `#name#`, which ends at `end`, stands for.
    #[inline]
    pub fn refer(
        &mut self,
        name: Name,
        end: u64,
        store: &mut Store,
        options: &Options,
    ) -> Result<Word> {
        let Some(place) = self.labels.find(name, store) else {
            return Err(error!(Syntax, "#{name}# comes before any #{name}= in this datum"));
        };
        let mut word = *self.labels.word(place);
        if word.tag() == OPEN {
            word = self.make_early(word.index(), name, store)?;
        }
        self.charge_repeats(word, 1, end, store, options)?;
        Ok(word)
    }

    /// Accounts for `count` more uses of `word`. An atom takes no label when it is written, so a huge
    /// one that is used again and again counts as expansion.
    #[inline(always)]
    pub fn charge_repeats(
        &mut self,
        word: Word,
        count: u64,
        end: u64,
        store: &mut Store,
        options: &Options,
    ) -> Result<()> {
        if store.has_identity(word) {
            store.note_sharing();
            return Ok(());
        }
        self.charge(store.bulk(word).saturating_mul(count), end, options, "repeating this atom")
    }

    /// Makes the container of the label at frame `first`, and of the labels right after it.
    fn make_early(&mut self, first: usize, name: Name, store: &mut Store) -> Result<Word> {
        let labels = &mut self.labels;
        let is_open =
            |frame: &&Frame| frame.shape == Shape::Label && labels.word(frame.number).tag() == OPEN;
        let inner = first + self.frames[first..].iter().take_while(is_open).count();
        let word = match self.frames.get(inner).map(|frame| (frame.shape, frame.number)) {
            Some((Shape::Label, place)) => *self.labels.word(place),
            Some((
                Shape::List | Shape::Dotted | Shape::Abbreviation(_) | Shape::Primitive(_),
                _,
            )) => store.add_unfinished(tag::PAIR)?,
            Some((Shape::Vector | Shape::FilledVector, _)) => store.add_unfinished(tag::VECTOR)?,
            Some((Shape::Box, _)) => store.add_unfinished(tag::OBJECT)?,
            Some((Shape::Array, number)) if let Some(tag) = self.arrays.tag_if_untyped(number) => {
                store.add_unfinished(tag)?
            }
            Some((Shape::Array, _)) => {
                return Err(error!(Syntax, "#{name}# stands for the typed array that it is in"));
            }
            None => {
                return Err(error!(Syntax, "#{name}# cannot be the datum that #{name}= labels"));
            }
            _ => {
                return Err(error!(
                    Syntax,
                    "#{name}# is used before it is known what #{name}= labels"
                ));
            }
        };
        for frame in &self.frames[first..inner] {
            *self.labels.word(frame.number) = word;
        }
        store.note_sharing();
        Ok(word)
    }

    /// Whether `word` stands for a labelled datum that has not ended.
    #[cold]
    pub fn is_unfinished(&mut self, word: Word) -> bool {
        let mut labels = self.frames.iter().filter(|frame| frame.shape == Shape::Label);
        labels.any(|frame| *self.labels.word(frame.number) == word)
    }

    /// Gives the label of `frame` its datum, and returns the word that stands for that from now on.
    #[inline]
    pub fn end_label(&mut self, frame: &Frame, mut word: Word, store: &mut Store) -> Result<Word> {
        let early = *self.labels.word(frame.number);
        if early.tag() == word.tag() && early != word {
            // The host's handler may have frozen it, and all that a frozen node reaches is frozen.
            if store.has_frozen(early) {
                store.freeze_graph(word)?;
            }
            store.finish(early, word);
            self.spans.rename(word, early);
            word = early;
        } else if early.is_pair() && early != word && early.index() < self.labels.labelled_pairs {
            // The list is empty, so the reference was in a comment, and only a label in that comment
            // can have kept the pair that was made for it.
            return Err(error!(
                Syntax,
                "a comment in this empty list labels a reference to the list"
            ));
        }
        *self.labels.word(frame.number) = word;
        if word.may_have_identity() {
            self.labels.labelled_pairs = store.pair_count();
        }
        self.spans.end_prefix();
        Ok(word)
    }
}
