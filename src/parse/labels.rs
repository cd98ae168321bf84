//! SRFI 38's labels.
//!
//! A container is made when it ends, but a reference from inside it needs a word before that. So the
//! first such reference makes an *early* container, of the right tag and with no contents. When the
//! datum ends, the contents of the container just made are copied to the early one, which takes its
//! place. Nothing else has seen the later one, so the graph is never walked to patch it.

use std::fmt;

use hashbrown::HashTable;

use super::frames::{Form, Frame};
use super::{Aside, Parser};
use crate::buffer::Buffer;
use crate::error::{Error, Result, Shown, error};
use crate::fallible::TryGrow;
use crate::number::scan_digits;
use crate::options::Options;
use crate::scan::Text;
use crate::simd::{BLOCK, Lanes, prefetch, rarely};
use crate::store::{Store, Word, tag};

/// A label's number, which may have any count of digits.
#[derive(Clone, Copy)]
pub(super) enum Name<'a> {
    Small(u32),
    /// Ten digits or more, without leading zeros.
    Large(&'a [u8]),
}

impl<'a> Name<'a> {
    #[inline(always)]
    pub fn of(text: Text<'a>) -> Self {
        if let Some((number, _)) = text.block.and_then(|block| scan_digits(block.first_chunk()?)) {
            return Self::Small(number);
        }
        let digits = text.bytes;
        if digits.len() > 9 {
            return Self::Large(digits);
        }
        Self::Small(digits.iter().fold(0, |number, digit| number * 10 + u32::from(digit - b'0')))
    }

    #[cold]
    fn defined_twice(self) -> Error {
        error!(Syntax, "the label #{self}= is defined twice")
    }

    #[cold]
    fn not_defined(self) -> Error {
        error!(Syntax, "#{self}# comes before any #{self}= in this datum")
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
    /// How many pairs the store had when a labelled container last ended. Only those can be reached
    /// from a label.
    labelled_pairs: usize,
}

impl Labels {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn clear(&mut self) {
        if self.count > 0 {
            self.dense.clear();
            self.sparse.clear();
            self.keys.clear();
            (self.count, self.labelled_pairs, self.table) = (0, 0, HashTable::new());
        }
    }

    /// Asks for the labels that `text` will soon refer to. Once there are more than the cache holds, each
    /// reference would otherwise wait for memory in turn.
    #[inline(always)]
    pub fn expect(&self, lanes: impl Lanes, text: &[u8]) {
        const CACHED: usize = 1 << 15;
        const AHEAD: usize = 3 * BLOCK;
        if self.dense.len() > CACHED {
            rarely();
            lanes.apart(
                #[inline(always)]
                || self.expect_in_block(lanes, text.get(AHEAD..)?),
            );
        }
    }

    /// It takes any digits after a `#` for a label, since a wrong guess costs only time.
    #[inline(always)]
    fn expect_in_block(&self, lanes: impl Lanes, text: &[u8]) -> Option<()> {
        let block = text.first_chunk()?;
        let digits = lanes.in_block(
            block,
            #[inline(always)]
            |bytes| lanes.digits(bytes),
        );
        let mut starts = lanes.find(block, b'#') << 1 & digits;
        while starts != 0 {
            let (number, _) = scan_digits(text[starts.trailing_zeros() as usize..].first_chunk()?)?;
            prefetch(&self.dense, number as usize);
            starts &= starts - 1;
        }
        Some(())
    }

    #[inline(always)]
    fn find(&self, name: Name, store: &Store) -> Option<u32> {
        let is_dense = |number| self.dense.get(number as usize).is_some_and(|&w| w != Word::NONE);
        match name {
            Name::Small(number) if is_dense(number) => Some(number),
            _ if self.sparse.is_empty() => None,
            _ => self.find_sparse(name, store),
        }
    }

    #[cold]
    fn find_sparse(&self, name: Name, store: &Store) -> Option<u32> {
        name.with_key(|key| {
            let same = |&index: &u32| self.keys[self.sparse[index as usize].key.clone()] == *key;
            self.table.find(store.hasher().bytes(key), same).map(|index| index | SPARSE)
        })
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
    fn word(&self, place: u32) -> Word {
        match place.checked_sub(SPARSE) {
            None => self.dense[place as usize],
            Some(index) => self.sparse[index as usize].word,
        }
    }

    #[inline(always)]
    fn word_mut(&mut self, place: u32) -> &mut Word {
        if place < SPARSE {
            &mut self.dense[place as usize]
        } else {
            &mut self.sparse[(place - SPARSE) as usize].word
        }
    }
}

impl Labels {
    /// Takes `#name=`, whose frame will have this index. Gives the label's place.
    #[inline(always)]
    pub fn define(&mut self, name: Name, frame: usize, store: &Store) -> Result<u32> {
        if self.find(name, store).is_some() {
            return Err(name.defined_twice());
        }
        self.add(name, Word::new(OPEN, frame), store)
    }

    /// Gives the label at `place` its datum, which is `word`. Gives the word that the datum lives on under.
    #[inline(always)]
    pub fn end(&mut self, place: u32, mut word: Word, store: &mut Store) -> Result<Word> {
        let early = self.word(place);
        if early.tag() == word.tag() && early != word {
            // The host's handler may have frozen it, and all that a frozen node reaches is frozen.
            if store.has_frozen(early) {
                store.freeze_graph(word)?;
            }
            store.finish(early, word);
            word = early;
        } else if early.is_pair() && early != word && early.index() < self.labelled_pairs {
            // The list is empty, so the reference was in a comment, and only a label in that comment
            // can have kept the pair that was made for it.
            return Err(error!(
                Syntax,
                "a comment in this empty list labels a reference to the list"
            ));
        }
        *self.word_mut(place) = word;
        if word.may_have_identity() {
            self.labelled_pairs = store.pair_count();
        }
        Ok(word)
    }
}

/// `#name#`, which ends at `end`.
#[derive(Clone, Copy)]
pub(super) struct Reference<'a> {
    pub name: Name<'a>,
    pub end: u64,
}

impl Aside {
    /// The datum that a reference stands for, inside these open `frames`.
    #[inline(always)]
    pub(super) fn refer(
        &mut self,
        Reference { name, end }: Reference,
        frames: &[Frame],
        store: &mut Store,
        is_locating: bool,
        options: &Options,
    ) -> Result<Word> {
        let Some(place) = self.labels.find(name, store) else { return Err(name.not_defined()) };
        let mut word = self.labels.word(place);
        if word.tag() == OPEN {
            word = self.make_early(word.index(), name, frames, store, is_locating)?;
        }
        self.charge_repeats(store, word, 1, end, options).map(|()| word)
    }

    /// Accounts for `count` more uses of `word`. An atom takes no label when it is written, so a huge
    /// one that is used again and again counts as expansion.
    #[inline(always)]
    pub(super) fn charge_repeats(
        &mut self,
        store: &mut Store,
        word: Word,
        count: u64,
        end: u64,
        options: &Options,
    ) -> Result<()> {
        if word.may_have_identity() {
            store.note_sharing();
        }
        // No other kind can have bulk without identity, and to look at the node may be to wait for memory.
        if !matches!(word.tag(), tag::SYMBOL | tag::KEYWORD | tag::OBJECT)
            || store.has_identity(word)
        {
            return Ok(());
        }
        self.charge(store.bulk(word).saturating_mul(count), end, options, "repeating this atom")
    }

    /// Makes the early container of the label at frame `first`, and of the labels right after it. It
    /// notes that frame, for [`Parser::is_unfinished`].
    #[inline(never)]
    fn make_early(
        &mut self,
        first: usize,
        name: Name,
        frames: &[Frame],
        store: &mut Store,
        is_locating: bool,
    ) -> Result<Word> {
        let labels = &mut self.labels;
        let is_open =
            |frame: &&Frame| frame.form == Form::Label && labels.word(frame.number).tag() == OPEN;
        let inner = first + frames[first..].iter().take_while(is_open).count();
        let note = store.add_integer(first as i64)?;
        let mut unfinished = |tag| {
            let word = store.add_unfinished(tag, note)?;
            if is_locating { store.add_unknown_spans(word).map(|()| word) } else { Ok(word) }
        };
        let word = match frames.get(inner).map(|frame| (frame.form, frame.number)) {
            Some((Form::Label, place)) => labels.word(place),
            Some((
                Form::List
                | Form::BeforeTail
                | Form::AfterTail
                | Form::AfterInfix
                | Form::Abbreviation(_)
                | Form::Conditional(_)
                | Form::Primitive,
                _,
            )) => unfinished(tag::PAIR)?,
            Some((Form::Vector | Form::FilledVector, _)) => unfinished(tag::VECTOR)?,
            Some((Form::Box | Form::Items | Form::Entries, _)) => unfinished(tag::OBJECT)?,
            // A bridge stands a foreign object in for what the host makes, so the tag is known.
            Some((Form::Host, _)) if self.takes_placeholders => unfinished(tag::OBJECT)?,
            Some((Form::Array, number)) => match self.arrays.tag_if_untyped(number) {
                Some(tag) => unfinished(tag)?,
                None => {
                    return Err(error!(
                        Syntax,
                        "#{name}# stands for the typed array that it is in"
                    ));
                }
            },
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
        for frame in &frames[first..inner] {
            *labels.word_mut(frame.number) = word;
        }
        store.note_sharing();
        Ok(word)
    }
}

impl Parser {
    /// Whether the form around the innermost is a label that has been referred to.
    pub(super) fn is_in_used_label(&self) -> bool {
        let [.., around, _] = self.frames.open[..] else { return false };
        around.form == Form::Label && self.aside.labels.word(around.number).tag() != OPEN
    }

    /// Whether `word` is an early container whose datum has not ended. Any container may hold what
    /// looks like the note of a frame, but then that frame is no label for it.
    pub fn is_unfinished(&self, store: &Store, word: Word) -> bool {
        let note = store.children(word).first().filter(|note| note.tag() == tag::FIXNUM);
        let frame = note.and_then(|note| self.frames.open.get(note.fixnum_value() as usize));
        let is_own = |frame: &Frame| {
            frame.form == Form::Label && self.aside.labels.word(frame.number) == word
        };
        store.is_unfinished_vector(word) || frame.is_some_and(is_own)
    }
}
