//! Where data stood in the source. A span belongs to a slot of a container and not to a value, since
//! one symbol or small integer stands in many places.

use super::{Object, Store, Word, tag};
use crate::error::{Position, Result};
use crate::fallible::shrink;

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

/// The kinds of slot. Those of one kind are numbered as in their arena.
#[derive(Clone, Copy)]
enum SlotKind {
    Car,
    Cdr,
    Element,
    Content,
}

/// Where a run of consecutive slots starts. It ends where the spans of the next begin.
#[derive(Clone, Copy)]
struct RunStart {
    slot: u32,
    span: u32,
}

/// The spans for one kind of slot. A container gets its spans when it is made, so they are in the order
/// of the slots, and are dropped from the end as the arena is. A span of zeros is not known.
#[derive(Default)]
struct List {
    runs: Vec<RunStart>,
    spans: Vec<Span>,
}

impl List {
    /// The slot after the last that has a span.
    #[inline(always)]
    fn end(&self) -> Option<usize> {
        self.runs.last().map(|run| run.slot as usize + self.spans.len() - run.span as usize)
    }

    fn index_of(&self, slot: usize) -> Option<usize> {
        let next = self.runs.partition_point(|run| run.slot as usize <= slot);
        let run = self.runs[..next].last()?;
        let end = self.runs.get(next).map_or(self.spans.len(), |run| run.span as usize);
        Some(run.span as usize + (slot - run.slot as usize)).filter(|&index| index < end)
    }

    /// Keeps those of the first `count` slots.
    fn truncate(&mut self, count: usize) {
        while let Some(run) = self.runs.last().filter(|run| run.slot as usize >= count) {
            self.spans.truncate(run.span as usize);
            self.runs.pop();
        }
        let beyond = self.end().map_or(0, |end| end.saturating_sub(count));
        self.spans.truncate(self.spans.len() - beyond);
    }
}

/// A list for each [`SlotKind`].
#[derive(Default)]
pub(super) struct Spans([List; 4]);

impl Spans {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |count, list| count | list.runs.len()) == 0
    }

    pub fn used(&self) -> usize {
        self.0.iter().map(|list| size_of_val(&*list.runs) + size_of_val(&*list.spans)).sum()
    }

    pub fn reserved(&self) -> usize {
        let size = |List { runs, spans }: &List| {
            runs.capacity() * size_of::<RunStart>() + spans.capacity() * size_of::<Span>()
        };
        self.0.iter().map(size).sum()
    }

    pub fn trim(&mut self) {
        for list in &mut self.0 {
            shrink(&mut list.runs);
            shrink(&mut list.spans);
        }
    }
}

impl Store {
    /// The slot that holds child `index` of `container`.
    #[inline(always)]
    fn slot_of(&self, container: Word, index: usize) -> Option<(SlotKind, usize)> {
        let run = match container.tag() {
            tag::PAIR if index == 0 => return Some((SlotKind::Car, container.index())),
            tag::PAIR => return Some((SlotKind::Cdr, container.index())),
            tag::VECTOR => self.vector(container),
            tag::OBJECT => match &self.objects[container.index()] {
                Object::Box(_) => return Some((SlotKind::Content, container.index())),
                other => other.slots()?,
            },
            _ => return None,
        };
        (index < run.len as usize).then_some((SlotKind::Element, run.start as usize + index))
    }

    /// Says where the first children of the container made last stood. For a list they are its items,
    /// and then its tail if it `is_dotted`.
    #[inline(always)]
    pub(crate) fn add_spans(
        &mut self,
        container: Word,
        spans: &[Span],
        is_dotted: bool,
    ) -> Result<()> {
        let (items, tail) = spans.split_at(spans.len() - usize::from(is_dotted));
        let Some((kind, first)) = self.slot_of(container, 0) else { return Ok(()) };
        self.extend_spans(kind, first, items)?;
        if is_dotted {
            self.extend_spans(SlotKind::Cdr, first + items.len() - 1, tail)
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn extend_spans(&mut self, kind: SlotKind, slot: usize, spans: &[Span]) -> Result<()> {
        let kind = kind as usize;
        let list = &self.spans.0[kind];
        debug_assert!(list.end().is_none_or(|end| end <= slot));
        if list.end() != Some(slot) {
            let run = RunStart { slot: slot as u32, span: list.spans.len() as u32 };
            self.reserve(|store| &mut store.spans.0[kind].runs, 1)?;
            self.spans.0[kind].runs.push(run);
        }
        self.reserve(|store| &mut store.spans.0[kind].spans, spans.len())?;
        self.spans.0[kind].spans.extend_from_slice(spans);
        Ok(())
    }

    /// Gives an unfinished container places for the spans that [`Self::finish`] will bring.
    pub(crate) fn add_unknown_spans(&mut self, unfinished: Word) -> Result<()> {
        let spans = &[Span::default(); 2][..self.children(unfinished).len()];
        self.add_spans(unfinished, spans, unfinished.is_pair())
    }

    /// Elements keep their slots when a container is finished, but the children of a pair or a box move.
    pub(super) fn move_spans(&mut self, from: Word, to: Word) {
        for index in 0..1 + usize::from(from.is_pair()) {
            let Some(span) = self.slot_span(from, index) else { continue };
            let Some((kind, slot)) = self.slot_of(to, index) else { continue };
            let list = &mut self.spans.0[kind as usize];
            if let Some(place) = list.index_of(slot) {
                list.spans[place] = span;
            }
        }
    }

    /// Drops the spans of the slots that the arenas no longer have.
    #[inline(never)]
    pub(super) fn truncate_spans(&mut self) {
        let counts = [self.pairs.len(), self.pairs.len(), self.slots.len(), self.objects.len()];
        self.spans.0.iter_mut().zip(counts).for_each(|(list, count)| list.truncate(count));
    }

    /// The span of child `index` of `container`, if it was read with spans on.
    pub(crate) fn slot_span(&self, container: Word, index: usize) -> Option<Span> {
        let (kind, slot) = self.slot_of(container, index)?;
        let list = &self.spans.0[kind as usize];
        Some(list.spans[list.index_of(slot)?]).filter(|span| span.start.line != 0)
    }
}
