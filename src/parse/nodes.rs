//! The builder that makes nodes in a store.

use super::{Builder, MOST_KEPT, short_line};
use crate::buffer::Buffer;
use crate::error::{Error, Position, Result, error};
use crate::fallible::TryGrow;
use crate::number::Number;
use crate::port::Places;
use crate::scan::Text;
use crate::simd::Lanes;
use crate::store::{SlotSpan, Span, Store, Word, tag};

/// What [`Nodes`] keeps from one window to the next.
#[derive(Default)]
pub(crate) struct NodeStack {
    /// The data that have no parent yet.
    pub words: Buffer<Word>,
    /// Whether anything is to be located. If not, the three lists below stay empty.
    pub is_locating: bool,
    /// Whether [`Builder::line`] is to answer.
    pub wants_lines: bool,
    /// Where the first of `words` stood. A span that is missing or zero is not known.
    spans: Vec<Span>,
    /// The same for the elements of the open untyped arrays.
    element_spans: Vec<Span>,
    /// Where the children of the containers stood. The store gets these once the read has succeeded.
    pub slots: Vec<SlotSpan>,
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
        let word = self.words[top];
        self.words.set_len(top);
        let span = if self.spans.len() > top { self.spans.pop() } else { None };
        (word, span.unwrap_or_default())
    }

    /// The span of the datum at `index`.
    pub fn span(&self, index: usize) -> Span {
        self.spans.get(index).copied().unwrap_or_default()
    }

    /// Drops all but the first `height` data.
    pub fn truncate(&mut self, height: usize) {
        self.words.truncate(height);
        self.spans.truncate(height);
    }

    #[inline]
    pub fn clear(&mut self) {
        self.truncate(0);
        self.element_spans.clear();
        self.slots.clear();
        if self.words.capacity() > MOST_KEPT {
            (self.words, self.spans) = Default::default();
        }
    }

    /// Notes where the children of `container` stood. The pairs of a list are consecutive. The slots
    /// of `container` itself come last, for [`Nodes::rename_top`].
    fn add_slots(
        slots: &mut Vec<SlotSpan>,
        container: Word,
        children: &[Span],
        is_dotted: bool,
    ) -> Result<()> {
        let pair = |index| Word::new(tag::PAIR, container.index() + index);
        for (index, &span) in children.iter().enumerate().rev() {
            let (container, index) = match container.is_pair() {
                true if is_dotted && index + 1 == children.len() => (pair(index - 1), 1),
                true => (pair(index), 0),
                false => (container, index),
            };
            if span.start.line != 0 {
                slots.try_push(SlotSpan { container, index, span })?;
            }
        }
        Ok(())
    }
}

pub(crate) struct Nodes<'a> {
    pub store: &'a mut Store,
    pub stack: &'a mut NodeStack,
    pub places: &'a mut dyn Places,
}

impl Nodes<'_> {
    #[inline(always)]
    pub fn push(&mut self, word: Word) -> Result<()> {
        let words = &mut self.stack.words;
        let height = words.len();
        match words.with_room().get_mut(height) {
            Some(place) => *place = word,
            None => self.grow()?[0] = word,
        }
        self.stack.words.set_len(height + 1);
        Ok(())
    }

    /// The stack is bounded as the store is.
    #[cold]
    #[inline(never)]
    fn grow(&mut self) -> Result<&mut [Word]> {
        let height = self.stack.words.len();
        if height > NodeStack::MOST {
            return Err(NodeStack::too_high());
        }
        self.store.check_size(height * size_of::<Word>())?;
        self.stack.words.room(1)
    }

    #[inline(always)]
    pub(super) fn top(&self) -> Word {
        self.stack.words[self.stack.words.len() - 1]
    }

    pub(super) fn pop(&mut self) -> (Word, Span) {
        self.stack.pop()
    }

    /// Puts `container` in the place of the data from `base` up, which are its children.
    #[inline(always)]
    fn replace(&mut self, base: usize, container: Word, is_dotted: bool, line: u32) -> Result<()> {
        if self.stack.is_locating {
            self.locate_children(base, container, is_dotted, line)?;
        }
        self.stack.words.set_len(base);
        self.push(container)
    }

    #[inline(never)]
    fn locate_children(
        &mut self,
        base: usize,
        container: Word,
        is_dotted: bool,
        line: u32,
    ) -> Result<()> {
        let NodeStack { words, spans, slots, .. } = self.stack;
        spans.try_resize(words.len(), Span::default())?;
        NodeStack::add_slots(slots, container, &spans[base..], is_dotted)?;
        // They are bound for the store, so they are bounded as it is.
        self.store.check_size(size_of_val(&**slots))?;
        spans.truncate(base);
        let start = Position { line: line.into(), ..Position::default() };
        spans.try_push(Span { start, ..Span::default() })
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
        self.replace(base, vector, false, line)
    }

    /// The datum at `span` has given the innermost array `count` elements.
    pub(super) fn note_elements(&mut self, count: usize, span: Span) -> Result<()> {
        let NodeStack { element_spans, is_locating, .. } = self.stack;
        let count = if *is_locating { count } else { 0 };
        element_spans.try_resize(element_spans.len() + count, span)
    }

    /// Pushes an array, which has the last `count` elements that were noted.
    pub(super) fn push_array(&mut self, array: Word, count: usize, line: u32) -> Result<()> {
        self.replace(self.height(), array, false, line)?;
        let NodeStack { element_spans, slots, .. } = self.stack;
        let first = element_spans.len().saturating_sub(count);
        NodeStack::add_slots(slots, array, &element_spans[first..], false)?;
        element_spans.truncate(first);
        Ok(())
    }

    /// The top datum, which is the container made last, lives on under another word.
    #[inline]
    pub(super) fn rename_top(&mut self, new: Word) {
        let top = self.stack.words.top().expect("a datum has ended");
        let old = std::mem::replace(top, new);
        let own = self.stack.slots.iter_mut().rev().take_while(|slot| slot.container == old);
        own.for_each(|slot| slot.container = new);
    }
}

impl<'a> Builder<'a> for Nodes<'a> {
    #[inline(always)]
    fn height(&self) -> usize {
        self.stack.words.len()
    }

    #[inline(always)]
    fn immediate(&mut self, word: Word) -> Result<()> {
        self.push(word)
    }

    #[inline(always)]
    fn integer(&mut self, value: i64) -> Result<()> {
        let word = self.store.add_integer(value)?;
        self.push(word)
    }

    #[inline(always)]
    fn flonum(&mut self, value: f64) -> Result<()> {
        let word = self.store.add_flonum(value)?;
        self.push(word)
    }

    fn number(&mut self, number: &Number) -> Result<()> {
        let word = self.store.add_number(number)?;
        self.push(word)
    }

    #[inline(always)]
    fn symbol(&mut self, lanes: impl Lanes, name: Text) -> Result<()> {
        let word = match name.block {
            Some(block) => self.store.intern_short(lanes, block, name.bytes.len())?,
            None => self.store.intern(tag::SYMBOL, name.bytes)?,
        };
        self.push(word)
    }

    fn keyword(&mut self, name: &[u8]) -> Result<()> {
        let word = self.store.intern(tag::KEYWORD, name)?;
        self.push(word)
    }

    #[inline(always)]
    fn string(&mut self, text: Text) -> Result<()> {
        let word = match text.block {
            Some(block) => self.store.add_short_string(block, text.bytes.len(), text.is_ascii)?,
            None => self.store.add_known_string(text.bytes, text.is_ascii)?,
        };
        self.push(word)
    }

    #[inline(always)]
    fn list(&mut self, count: usize, is_dotted: bool, line: u32) -> Result<()> {
        let base = self.height() - count;
        let (cars, tail) = if is_dotted { (count - 1, self.top()) } else { (count, Word::NIL) };
        let items = &self.stack.words.with_room()[base..];
        let list = if is_dotted && cars == 1 {
            self.store.add_pair(items[0], tail)?
        } else {
            self.store.add_list_of_first(items, cars, tail)?
        };
        self.replace(base, list, is_dotted, line)
    }

    #[inline(always)]
    fn vector(&mut self, count: usize, line: u32) -> Result<()> {
        let base = self.height() - count;
        let vector = self.store.add_vector(&self.stack.words[base..])?;
        self.replace(base, vector, false, line)
    }

    fn boxed(&mut self, line: u32) -> Result<()> {
        let made = self.store.add_box(self.top())?;
        self.replace(self.height() - 1, made, false, line)
    }

    #[inline(always)]
    fn line(&mut self, _: impl Lanes, offset: u64) -> u32 {
        if self.stack.wants_lines { short_line(self.locate(offset).line) } else { 0 }
    }

    #[cold]
    #[inline(never)]
    fn locate(&mut self, offset: u64) -> Position {
        self.places.locate(offset)
    }

    fn set_span(&mut self, span: Span) -> Result<()> {
        self.stack.spans.try_resize(self.stack.words.len() - 1, Span::default())?;
        self.stack.spans.try_push(span)
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        false
    }

    #[inline(always)]
    fn nodes(&mut self) -> Option<&mut Nodes<'a>> {
        Some(self)
    }
}
