//! The builder that makes nodes in a store.

use std::ops::Range;

use super::locations::Locations;
use super::{Builder, MOST_KEPT, Stack, short_line};
use crate::buffer::{Buffer, Loan};
use crate::error::{Error, Position, Result, error};
use crate::number::Number;
use crate::port::{Places, Stretch};
use crate::scan::Text;
use crate::simd::{Lanes, rarely};
use crate::store::{SHORT_RUN, Span, Store, Word};
use crate::syntax::Extension;

/// What [`Nodes`] keeps from one window to the next.
#[derive(Default)]
pub(crate) struct NodeStack {
    /// The data that have no parent yet.
    pub words: Buffer<Word>,
    pub locations: Locations,
}

impl NodeStack {
    /// The height that no builder's stack may pass by much, since a frame's base has 32 bits.
    pub const MOST: usize = u32::MAX as usize / 2;

    #[cold]
    pub fn too_high() -> Error {
        error!(Limit, "more than {} elements are open", Self::MOST)
    }

    /// Takes the top datum off, with its span.
    #[inline]
    pub fn pop(&mut self) -> (Word, Span) {
        let top = self.words.len() - 1;
        let popped = (self.words[top], self.locations.span(top));
        self.truncate(top);
        popped
    }

    /// Drops all but the first `height` data.
    #[inline]
    pub fn truncate(&mut self, height: usize) {
        self.words.truncate(height);
        self.locations.truncate(height);
    }

    #[inline]
    pub fn clear(&mut self) {
        self.words.clear();
        self.locations.clear();
        if self.words.capacity() > MOST_KEPT {
            self.words = Buffer::default();
            self.locations.release();
        }
    }
}

pub(crate) struct Nodes<'a> {
    pub(super) store: &'a mut Store,
    stack: &'a mut NodeStack,
    pub(super) places: &'a mut dyn Places,
}

impl<'a> Nodes<'a> {
    /// `places` is for one window.
    #[inline(always)]
    pub fn new(store: &'a mut Store, stack: &'a mut NodeStack, places: &'a mut dyn Places) -> Self {
        if stack.locations.is_on {
            stack.locations.stretch = Stretch::default();
        }
        Self { store, stack, places }
    }

    #[inline(never)]
    pub fn push(&mut self, word: Word) -> Result<()> {
        self.make_room()?;
        self.stack.words.push(word)
    }

    pub(super) fn height(&self) -> usize {
        self.stack.words.len()
    }

    pub(super) fn top(&self) -> Word {
        self.stack.words[self.height() - 1]
    }

    pub(super) fn pop(&mut self) -> (Word, Span) {
        self.stack.pop()
    }

    /// A vector of `len` elements: the top `given` data, and then `fill`.
    pub(super) fn filled_vector(
        &mut self,
        given: usize,
        len: usize,
        fill: Word,
        line: u32,
    ) -> Result<()> {
        let (vector, base) = (self.store.add_filled_vector(len, fill)?, self.height() - given);
        self.store.children_mut(vector)[..given].copy_from_slice(&self.stack.words[base..]);
        self.replace(base, vector, line)
    }

    /// An extension of the top `count` data.
    pub(super) fn extension(&mut self, which: Extension, count: usize, line: u32) -> Result<()> {
        let base = self.height() - count;
        if which.check_count(count).is_err() {
            return Err(error!(Syntax, "this {} is empty", which.notation().noun));
        }
        let extension = self.store.add_extension(which, &self.stack.words[base..])?;
        self.replace(base, extension, line)
    }

    /// Moves the top datum to `index`, below those that were there and above.
    pub(super) fn move_top_down(&mut self, index: usize) -> Result<()> {
        self.stack.words[index..].rotate_right(1);
        self.stack.locations.move_top_down(index..self.stack.words.len())
    }

    /// The datum at `span` has given the innermost array `count` elements.
    pub(super) fn note_elements(&mut self, count: usize, span: Span) -> Result<()> {
        self.stack.locations.note_elements(count, span)
    }

    /// Pushes an array, which has the last `count` elements that were noted.
    pub(super) fn push_array(&mut self, array: Word, count: usize, line: u32) -> Result<()> {
        self.replace(self.height(), array, line)?;
        self.stack.locations.note_array(self.store, array, count)
    }

    /// Puts `container` in the place of the data from `base` up, which are its children.
    #[inline(never)]
    fn replace(&mut self, base: usize, container: Word, line: u32) -> Result<()> {
        let (children, NodeStack { words, locations }) = (base..self.height(), &mut *self.stack);
        if locations.is_on {
            locations.note_container(self.store, container, children, false, line)?;
        }
        words.truncate(base);
        self.push(container)
    }
}

impl<'a> Builder<'a> for Nodes<'a> {
    type Stack<'s>
        = LentNodes<'s>
    where
        Self: 's;

    /// The stack is bounded as the store is.
    fn make_room(&mut self) -> Result<()> {
        let height = self.height();
        if height < self.stack.words.with_room().len() {
            return Ok(());
        } else if height > NodeStack::MOST {
            return Err(NodeStack::too_high());
        }
        self.store.check_size((height * size_of::<Word>()) as u64)?;
        self.stack.words.room(1).map(|_| ())
    }

    #[inline(always)]
    fn stack(&mut self) -> LentNodes<'_> {
        let NodeStack { words, locations } = self.stack;
        LentNodes {
            store: self.store,
            words: words.lend(usize::MAX),
            is_locating: locations.is_on,
            locations,
            places: self.places,
        }
    }

    fn locate(&mut self, offset: u64) -> Position {
        self.places.locate(offset)
    }

    #[inline(always)]
    fn nodes(&mut self) -> Option<&mut Nodes<'a>> {
        Some(self)
    }
}

/// The [`Stack`] of [`Nodes`].
pub(crate) struct LentNodes<'s> {
    pub(super) store: &'s mut Store,
    words: Loan<'s, Word>,
    pub(super) is_locating: bool,
    locations: &'s mut Locations,
    places: &'s mut dyn Places,
}

impl LentNodes<'_> {
    #[inline(always)]
    pub(super) fn push(&mut self, word: Result<Word>) -> Result<()> {
        self.words.push(word?);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn top(&mut self) -> &mut Word {
        self.words.top().expect("a datum has ended")
    }

    /// Puts a container in the place of the top `count` data, which are its children. `quickly` may make
    /// it from the first few, and otherwise `make` does from them all.
    #[inline(always)]
    fn replace(
        &mut self,
        count: usize,
        is_dotted: bool,
        line: u32,
        quickly: impl FnOnce(&mut Store, &[Word; SHORT_RUN]) -> Option<Word>,
        make: fn(&mut Store, &[Word]) -> Result<Word>,
    ) -> Result<()> {
        let children = self.words.len - count..self.words.len;
        let base = children.start;
        let is_made = match self.words.items.get_mut(base..base + SHORT_RUN) {
            Some(few) if !self.is_locating => {
                let container = quickly(self.store, (&*few).try_into().expect("they are few"));
                container.map(|container| few[0] = container).is_some()
            }
            _ => false,
        };
        if !is_made {
            rarely();
            let locations = self.is_locating.then_some(&mut *self.locations);
            replace_slowly(
                self.store,
                self.words.items,
                children,
                locations,
                is_dotted,
                line,
                make,
            )?;
        }
        self.words.len = base + 1;
        Ok(())
    }
}

#[inline(never)]
fn replace_slowly(
    store: &mut Store,
    words: &mut [Word],
    children: Range<usize>,
    locations: Option<&mut Locations>,
    is_dotted: bool,
    line: u32,
    make: fn(&mut Store, &[Word]) -> Result<Word>,
) -> Result<()> {
    let container = make(store, &words[children.clone()])?;
    words[children.start] = container;
    locations.map_or(Ok(()), |it| it.note_container(store, container, children, is_dotted, line))
}

impl<'s> Stack<'s> for LentNodes<'s> {
    #[inline(always)]
    fn height(&self) -> usize {
        self.words.len
    }

    #[inline(always)]
    fn has_room(&self) -> bool {
        self.words.has_room()
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        false
    }

    #[inline(always)]
    fn expect_more(&self) {
        self.store.expect_pairs();
    }

    #[inline(always)]
    fn immediate(&mut self, word: Word) -> Result<()> {
        self.push(Ok(word))
    }

    #[inline(always)]
    fn integer(&mut self, value: i64) -> Result<()> {
        let word = self.store.add_integer(value);
        self.push(word)
    }

    #[inline(always)]
    fn flonum(&mut self, value: f64) -> Result<()> {
        let word = self.store.add_flonum(value);
        self.push(word)
    }

    fn number(&mut self, number: &Number) -> Result<()> {
        let word = self.store.add_number(number);
        self.push(word)
    }

    #[inline(always)]
    fn name(&mut self, lanes: impl Lanes, tag: u8, name: Text) -> Result<()> {
        let word = match name.block {
            Some(block) => self.store.intern_short(lanes, tag, block, name.bytes.len()),
            None => self.store.intern(tag, name.bytes),
        };
        self.push(word)
    }

    #[inline(always)]
    fn string(&mut self, text: Text) -> Result<()> {
        let word = match text.block {
            Some(block) => self.store.add_short_string(block, text.bytes.len(), text.is_ascii),
            None => self.store.add_known_string(text.bytes, text.is_ascii),
        };
        self.push(word)
    }

    #[inline(always)]
    fn list(&mut self, count: usize, is_dotted: bool, line: u32) -> Result<()> {
        if is_dotted {
            let quickly = |store: &mut Store, few: &[Word; SHORT_RUN]| {
                store.add_short_list(few, count - 1, *few.get(count - 1)?)
            };
            let make = |store: &mut Store, items: &[Word]| {
                store.add_list(&items[..items.len() - 1], items[items.len() - 1])
            };
            return self.replace(count, true, line, quickly, make);
        }
        let quickly = |store: &mut Store, few: &_| store.add_short_list(few, count, Word::NIL);
        self.replace(count, false, line, quickly, |store, items| store.add_list(items, Word::NIL))
    }

    #[inline(always)]
    fn vector(&mut self, count: usize, line: u32) -> Result<()> {
        self.replace(
            count,
            false,
            line,
            |store, few| store.add_short_vector(few, count),
            Store::add_vector,
        )
    }

    fn boxed(&mut self, line: u32) -> Result<()> {
        self.replace(1, false, line, |_, _| None, |store, items| store.add_box(items[0]))
    }

    #[inline(always)]
    fn is_locating(&self) -> bool {
        if self.is_locating {
            rarely();
        }
        self.is_locating
    }

    #[inline(always)]
    fn line(&mut self, _: impl Lanes, offset: u64) -> u32 {
        if self.locations.wants_lines { short_line(self.places.locate(offset).line) } else { 0 }
    }

    #[inline(always)]
    fn position(&mut self, offset: u64) -> Position {
        self.locations.stretch.locate(self.places, offset)
    }

    #[inline(always)]
    fn set_span(&mut self, span: Span) -> Result<()> {
        self.locations.set_span(self.words.len - 1, span)
    }

    #[inline(always)]
    fn nodes(&mut self) -> Option<&mut LentNodes<'s>> {
        Some(self)
    }
}
