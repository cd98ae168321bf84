//! Where the data on a stack of nodes stood, until their containers are made and the store is told.

use crate::error::{Position, Result};
use crate::fallible::TryGrow;
use crate::port::Stretch;
use crate::store::{Span, Store, Word};

#[derive(Default)]
pub(crate) struct Locations {
    /// Whether anything is to be located. If not, the lists below stay empty.
    pub is_on: bool,
    /// Whether [`super::Stack::line`] is to answer.
    pub wants_lines: bool,
    /// Good for one window, since a port's text may change between two.
    pub(super) stretch: Stretch,
    /// Where the first data of the stack stood. A span that is missing or zero is not known.
    spans: Vec<Span>,
    /// The same for the elements of the open untyped arrays.
    element_spans: Vec<Span>,
}

impl Locations {
    /// The span of the datum at `index` of the stack.
    #[inline]
    pub fn span(&self, index: usize) -> Span {
        self.spans.get(index).copied().unwrap_or_default()
    }

    /// Says where the datum at `index` stood, which is the top one.
    #[inline(always)]
    pub(super) fn set_span(&mut self, index: usize, span: Span) -> Result<()> {
        if self.spans.len() != index {
            self.resize(index)?;
        }
        self.spans.try_push(span)
    }

    #[cold]
    #[inline(never)]
    fn resize(&mut self, len: usize) -> Result<()> {
        self.spans.try_resize(len, Span::default())
    }

    #[inline(always)]
    pub(super) fn truncate(&mut self, height: usize) {
        self.spans.truncate(height);
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.spans.clear();
        self.element_spans.clear();
    }

    pub(super) fn release(&mut self) {
        (self.spans, self.element_spans) = Default::default();
    }

    /// The last of `data`, which are the top of the stack, has become the first.
    pub(super) fn move_top_down(&mut self, data: std::ops::Range<usize>) -> Result<()> {
        if self.is_on {
            self.resize(data.end)?;
            self.spans[data].rotate_right(1);
        }
        Ok(())
    }

    /// The `children`, which are the top of the stack, have become `container`, which began on `line`.
    #[inline]
    pub(super) fn note_container(
        &mut self,
        store: &mut Store,
        container: Word,
        children: std::ops::Range<usize>,
        is_dotted: bool,
        line: u32,
    ) -> Result<()> {
        if self.spans.len() != children.end {
            self.resize(children.end)?;
        }
        store.add_spans(container, &self.spans[children.start..], is_dotted)?;
        self.spans.truncate(children.start);
        let start = Position { line: line.into(), ..Position::default() };
        if line == 0 { Ok(()) } else { self.spans.try_push(Span { start, ..Span::default() }) }
    }

    /// The datum at `span` has given the innermost array `count` elements.
    pub(super) fn note_elements(&mut self, count: usize, span: Span) -> Result<()> {
        let count = if self.is_on { count } else { 0 };
        self.element_spans.try_resize(self.element_spans.len() + count, span)
    }

    /// The last `count` elements that were noted have become `array`.
    pub(super) fn note_array(
        &mut self,
        store: &mut Store,
        array: Word,
        count: usize,
    ) -> Result<()> {
        if self.is_on {
            let first = self.element_spans.len().saturating_sub(count);
            store.add_spans(array, &self.element_spans[first..], false)?;
            self.element_spans.truncate(first);
        }
        Ok(())
    }
}
