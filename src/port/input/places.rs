//! Places in an input port's text, for errors and spans.
//!
//! An error may point at any place in the datum being read, so that place must not be lost when the
//! window slides. Either its text is *held* in the window, or it has an *anchor*: a note of its
//! position and its line. Only [`Input::fill`] drops text, and never what is held.

use super::{Input, Window};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::port::encoding::is_continuation;
use crate::port::excerpt::{CONTEXT, Surroundings, with_excerpt};
use crate::port::lines::{Anchor, Anchors, LineCounter, Ruler};
use crate::simd::rarely;

/// Turns offsets of the decoded stream into positions in the source.
pub(crate) trait Places {
    /// The offset must be in the window, or be where a form that is still open began. The cost
    /// follows the distance from the last offset asked about.
    fn locate(&mut self, offset: u64) -> Position;

    /// A stretch that starts at `offset`, which is in the window.
    fn stretch(&mut self, offset: u64) -> Stretch {
        Stretch { offset, position: self.locate(offset), count: 1 }
    }

    /// The text between two offsets, for a message, if it is still at hand.
    fn text(&self, start: u64, end: u64) -> Option<&[u8]>;
}

/// Consecutive offsets of the decoded stream, from each of which to the next is one column and one byte
/// of the source. Most tokens are in the same stretch as the one before.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stretch {
    /// The first, and its position.
    offset: u64,
    position: Position,
    count: u64,
}

impl Stretch {
    /// The position of `offset`. This becomes a stretch that has it.
    #[inline(always)]
    pub fn locate(&mut self, places: &mut dyn Places, offset: u64) -> Position {
        if offset.wrapping_sub(self.offset) >= self.count {
            rarely();
            *self = places.stretch(offset);
        }
        let (Position { offset: source, line, column }, step) =
            (self.position, offset - self.offset);
        Position { offset: source.wrapping_add(step), line, column: column.wrapping_add(step) }
    }
}

struct Locator<'a> {
    window: Window<'a>,
    lines: &'a mut LineCounter,
    anchors: &'a Anchors<Surroundings>,
    ruler: Ruler,
}

impl Places for Locator<'_> {
    fn locate(&mut self, offset: u64) -> Position {
        if offset < self.window.base {
            if let Some(anchor) = self.anchors.find(offset) {
                return anchor.position;
            }
        }
        self.lines.locate(self.window.text, self.window.index_of(offset), self.ruler)
    }

    fn stretch(&mut self, offset: u64) -> Stretch {
        let (text, index) = (self.window.text, self.window.index_of(offset));
        let (position, columns) = self.lines.locate_in_line(text, index, self.ruler);
        Stretch { offset, position, count: columns + 1 }
    }

    fn text(&self, start: u64, end: u64) -> Option<&[u8]> {
        let window = self.window;
        (start >= window.base).then(|| &window.text[window.index_of(start)..window.index_of(end)])
    }
}

impl Input<'_> {
    /// The position of the next character.
    pub fn position(&mut self) -> Position {
        self.locate(self.cursor())
    }

    /// Places `error` at the start of the datum that has just been read, with its source line, for a
    /// fault that is found in it afterwards. With no such datum, it is at the last character consumed.
    pub fn blame(&mut self, error: Error) -> Error {
        let last = self.text()[..self.at].iter().rposition(|&byte| !is_continuation(byte));
        let datum = self.last_datum.filter(|&(_, end)| end == self.cursor());
        self.place(error, datum.map_or(self.base + last.unwrap_or(0) as u64, |(start, _)| start))
    }

    /// A datum has been read from the offset `start` up to the cursor.
    #[inline(always)]
    pub(crate) fn note_datum(&mut self, start: u64) {
        self.last_datum = Some((start, self.cursor()));
    }

    /// The window, with a way to locate places while it is in use, and the cursor as an index of it.
    #[inline(always)]
    pub(crate) fn window_and_places(&mut self) -> (Window<'_>, impl Places, &mut usize) {
        let text = self.borrowed.unwrap_or(&self.owned);
        let window = Window { text, base: self.base, ended: self.ended };
        let Self { lines, anchors, feed, at, .. } = self;
        (window, Locator { window, lines, anchors, ruler: Ruler::of(feed.encoding) }, at)
    }

    /// Keeps the text from this offset of the decoded stream on, as well as that from the cursor.
    #[inline(always)]
    pub(crate) fn hold(&mut self, offset: Option<u64>) {
        self.held = offset;
    }

    pub(crate) fn holds(&self, offset: u64) -> bool {
        self.held == Some(offset)
    }

    /// Keeps the text from this offset on, whatever a read holds. `u64::MAX` keeps none.
    pub(crate) fn keep(&mut self, offset: u64) {
        self.kept = offset;
    }

    /// Makes `offsets`, and no others, good for errors even when their text has been dropped. Each is
    /// in the window, or was in the last call's. Gives the offset from which text must still be held:
    /// places near the cursor wait until the rest of their line has come.
    pub(crate) fn anchor(
        &mut self,
        offsets: impl Iterator<Item = u64> + Clone,
    ) -> Result<Option<u64>> {
        self.anchors.retain(|anchored| offsets.clone().any(|offset| offset == anchored));
        for offset in offsets {
            let index = self.window().index_of(offset);
            if self.anchors.find(offset).is_some() {
                continue;
            }
            if index + CONTEXT > self.text().len() {
                return Ok(Some(offset));
            }
            let position = self.locate(offset);
            let context = Surroundings::of(self.text(), index);
            self.anchors.add(Anchor { offset, position, context })?;
        }
        Ok(None)
    }

    pub(crate) fn locate(&mut self, offset: u64) -> Position {
        self.window_and_places().1.locate(offset)
    }

    /// Gives `error` the position of `offset`, and the source line there.
    #[cold]
    pub(crate) fn place(&mut self, mut error: Error, offset: u64) -> Error {
        let position = self.locate(offset);
        let anchored = self.anchors.find(offset).map(|anchor| anchor.context.text_and_index());
        let (text, index) =
            anchored.unwrap_or_else(|| (self.text(), self.window().index_of(offset)));
        // The scanner sees only UTF-8, and would blame that for a flaw in UTF-16.
        if error.kind() == ErrorKind::Encoding {
            error = self.feed.encoding.flaw(&text[index..]).unwrap_or(error);
        }
        with_excerpt(error, position, text, index)
    }
}
