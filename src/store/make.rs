//! Making nodes from trusted words, and changing them. The caller notes any sharing.

use super::bytes::{Blob, Place};
use super::{Object, Run, Store, Word, arrays, tag};
use crate::error::Result;
use crate::fallible::push_first;
use crate::simd::{Lanes, Portable, WIDTH, load_alone, prefetch, rarely};
use crate::syntax::Extension;

/// A short run of items is copied as this many, so that its length costs no branch.
pub(crate) const SHORT_RUN: usize = 4;

/// How far on in an arena a walk asks for memory. Most data of real source have fewer nodes.
pub(super) const NODES_AHEAD: usize = 512;

impl Store {
    #[inline(always)]
    pub(super) fn add<T>(
        &mut self,
        tag: u8,
        arena: impl Fn(&mut Self) -> &mut Vec<T> + Copy,
        entry: T,
    ) -> Result<Word> {
        self.reserve(arena, 1)?;
        let entries = arena(self);
        let index = entries.len();
        entries.push(entry);
        Ok(Word::new(tag, index))
    }

    pub(super) fn add_object(&mut self, object: Object) -> Result<Word> {
        self.add(tag::OBJECT, |store| &mut store.objects, object)
    }

    #[inline(always)]
    pub(crate) fn add_flonum(&mut self, value: f64) -> Result<Word> {
        self.add(tag::FLONUM, |store| &mut store.flonums, value)
    }

    #[inline(always)]
    pub(crate) fn add_pair(&mut self, car: Word, cdr: Word) -> Result<Word> {
        self.add(tag::PAIR, |store| &mut store.pairs, [car, cdr])
    }

    /// Asks for the memory of the pairs that a block of text may make, some blocks from now.
    #[inline(always)]
    pub(crate) fn expect_pairs(&self) {
        const IN_A_LINE: usize = 4;
        for line in 32..35 {
            prefetch(&self.pairs, self.pairs.len() + line * IN_A_LINE);
        }
    }

    /// Asks for the pairs that a walk at pair `word` will soon want. A list is made after the lists in it, so
    /// a walk jumps back and forth, but on the whole it goes forward.
    #[inline(always)]
    pub(crate) fn expect_after_pair(&self, word: Word) {
        prefetch(&self.pairs, word.index() + NODES_AHEAD);
    }

    /// A list of `items` that ends in `tail`. Its pairs are consecutive.
    pub(crate) fn add_list(&mut self, items: &[Word], tail: Word) -> Result<Word> {
        if items.is_empty() {
            return Ok(tail);
        }
        self.reserve(|store| &mut store.pairs, items.len())?;
        let first = self.pairs.len();
        let linked = |(index, &car)| [car, Word::new(tag::PAIR, first + index + 1)];
        self.pairs.extend(items.iter().enumerate().map(linked));
        self.pairs[first + items.len() - 1][1] = tail;
        Ok(Word::new(tag::PAIR, first))
    }

    /// [`Self::add_list`] of the first `count` of `items`, if that is some of them and the arena has room.
    #[inline(always)]
    pub(crate) fn add_short_list(
        &mut self,
        items: &[Word; SHORT_RUN],
        count: usize,
        tail: Word,
    ) -> Option<Word> {
        let first = self.pairs.len();
        let pair = |at: usize| [load_alone(&items[at]), Word::new(tag::PAIR, first + at + 1)];
        let is_added =
            push_first::<_, SHORT_RUN>(&mut self.pairs, count, pair, |last| last[1] = tail);
        is_added.then_some(Word::new(tag::PAIR, first))
    }

    pub(super) fn add_slots(&mut self, items: &[Word]) -> Result<Run> {
        self.reserve(|store| &mut store.slots, items.len())?;
        let run = Run { start: self.slots.len() as u32, len: items.len() as u32 };
        self.slots.extend_from_slice(items);
        Ok(run)
    }

    pub(super) fn add_filled_slots(&mut self, len: usize, fill: Word) -> Result<Run> {
        self.reserve(|store| &mut store.slots, len)?;
        let start = self.slots.len();
        self.slots.resize(start + len, fill);
        Ok(Run { start: start as u32, len: len as u32 })
    }

    /// [`Self::add_vector`], as [`Self::add_short_list`] is.
    #[inline(always)]
    pub(crate) fn add_short_vector(
        &mut self,
        items: &[Word; SHORT_RUN],
        count: usize,
    ) -> Option<Word> {
        let (index, run) =
            (self.vectors.len(), Run { start: self.slots.len() as u32, len: count as u32 });
        let item = |at: usize| load_alone(&items[at]);
        if index == self.vectors.capacity()
            || !push_first::<_, SHORT_RUN>(&mut self.slots, count, item, |_| {})
        {
            return None;
        }
        self.vectors.push(run);
        Some(Word::new(tag::VECTOR, index))
    }

    pub(crate) fn add_vector(&mut self, items: &[Word]) -> Result<Word> {
        let run = self.add_slots(items)?;
        self.add(tag::VECTOR, |store| &mut store.vectors, run)
    }

    pub(crate) fn add_filled_vector(&mut self, len: usize, fill: Word) -> Result<Word> {
        let run = self.add_filled_slots(len, fill)?;
        self.add(tag::VECTOR, |store| &mut store.vectors, run)
    }

    pub(super) fn add_bytes(&mut self, bytes: &[u8], align: usize) -> Result<Blob> {
        let blob = self.add_blob(bytes.len(), align)?;
        self.bytes.get_mut(blob).copy_from_slice(bytes);
        Ok(blob)
    }

    /// Stores the first `len` bytes of `block`, which is longer, and a NUL.
    #[inline(always)]
    pub(super) fn add_short_text(&mut self, block: &[u8; WIDTH], len: usize) -> Result<Place> {
        let Some(room) = self.bytes.room().first_chunk_mut() else {
            rarely();
            // Taken apart, or the usual way would go through memory too, and stall.
            return Portable
                .apart(|| self.add_text(&block[..len]))
                .map(|place| Place { chunk: load_alone(&place.chunk), ..place });
        };
        *room = *block;
        room[len] = 0;
        Ok(self.bytes.claim(len + 1))
    }

    /// Stores `text` and a NUL.
    #[inline(always)]
    pub(super) fn add_text(&mut self, text: &[u8]) -> Result<Place> {
        let room = self.byte_room(text.len() + 1)?;
        // The next texts will go there.
        (16..20).for_each(|line| prefetch(room, line * 64));
        room[..text.len()].copy_from_slice(text);
        room[text.len()] = 0;
        Ok(self.bytes.claim(text.len() + 1))
    }

    pub(crate) fn add_bytevector(&mut self, bytes: &[u8]) -> Result<Word> {
        let blob = self.add_bytes(bytes, arrays::ALIGN)?;
        self.add_object(Object::Bytevector(blob))
    }

    pub(crate) fn add_box(&mut self, content: Word) -> Result<Word> {
        self.add_object(Object::Box(content))
    }

    /// An extension with `count` children, which are `#f` until they are set.
    pub(crate) fn add_blank_extension(&mut self, which: Extension, count: usize) -> Result<Word> {
        which.check_count(count)?;
        let children = self.add_filled_slots(count, Word::FALSE)?;
        self.add_object(Object::Extension(which, children))
    }

    pub(crate) fn add_extension(&mut self, which: Extension, children: &[Word]) -> Result<Word> {
        let extension = self.add_blank_extension(which, children.len())?;
        self.children_mut(extension).copy_from_slice(children);
        Ok(extension)
    }

    /// A host's own object, with one child fewer than `pieces`, which are strings and at least one.
    /// The children are `#f` until they are set. `readable` says that the host can read the text.
    pub(crate) fn add_foreign(&mut self, id: u64, pieces: &[Word], readable: bool) -> Result<Word> {
        let children = self.add_filled_slots(pieces.len() - 1, Word::FALSE)?;
        self.add_slots(pieces)?;
        self.add_object(Object::Foreign { id, children, readable })
    }

    /// A pair, vector or other object, as `tag` says, for a label to stand for before its datum is
    /// whole. It is harmless meanwhile, and is no row of an array. Unless it is a vector, its first
    /// child is `note`.
    pub(crate) fn add_unfinished(&mut self, tag: u8, note: Word) -> Result<Word> {
        match tag {
            tag::PAIR => self.add_pair(note, Word::FALSE),
            tag::VECTOR => self.add(tag, |store| &mut store.vectors, Run::UNFINISHED),
            _ => self.add_box(note),
        }
    }

    pub(crate) fn is_unfinished_vector(&self, word: Word) -> bool {
        word.tag() == tag::VECTOR && self.vector(word) == Run::UNFINISHED
    }

    /// Gives `unfinished` the contents of `whole`, which has the same tag and is then unused.
    pub(crate) fn finish(&mut self, unfinished: Word, whole: Word) {
        let (to, from) = (unfinished.index(), whole.index());
        match unfinished.tag() {
            tag::PAIR => self.pairs[to] = self.pairs[from],
            tag::VECTOR => self.vectors[to] = self.vectors[from],
            _ => self.objects[to] = self.objects[from],
        }
        if !self.spans.is_empty() {
            self.move_spans(whole, unfinished);
        }
    }

    /// The slots that [`Self::children`] shows, to be changed.
    #[inline]
    pub(crate) fn children_mut(&mut self, word: Word) -> &mut [Word] {
        let run = match word.tag() {
            tag::PAIR => return &mut self.pairs[word.index()],
            tag::VECTOR => Some(self.vectors[word.index()]),
            tag::OBJECT => match &mut self.objects[word.index()] {
                Object::Box(content) => return std::slice::from_mut(content),
                other => other.slots(),
            },
            _ => None,
        };
        run.and_then(|run| self.slots.get_mut(run.range())).unwrap_or_default()
    }
}
