//! Lines and columns in a host's buffer. They are counted onward from the host's cursor.

use super::super::Cursor;
use crate::error::Position;
use crate::port::{Anchors, LineCounter, LineEnds, Places, Window};
use crate::simd::Lanes;

/// Locates offsets in one window, and those of the forms that were open before it. It is quick when they
/// come in order.
#[derive(Clone, Copy)]
pub(super) struct WindowPlaces<'a> {
    pub window: &'a Window<'a>,
    /// The cursor at the window's first byte.
    origin: &'a Cursor,
    anchors: &'a Anchors,
    has_byte_strings: bool,
    /// For the lines of lists, which the inner loop asks for.
    line_ends: LineEnds,
    /// For whole positions. Most reads ask for none, so it is set up on first use.
    counter: Option<LineCounter>,
}

impl<'a> WindowPlaces<'a> {
    #[inline(always)]
    pub fn new(
        window: &'a Window<'a>,
        origin: &'a Cursor,
        anchors: &'a Anchors,
        has_byte_strings: bool,
    ) -> Self {
        let line_ends = LineEnds::default();
        Self { window, origin, anchors, has_byte_strings, line_ends, counter: None }
    }

    /// The line of `offset`, which is in the window and not before the last one asked about.
    #[inline(always)]
    pub fn line(&mut self, lanes: impl Lanes, offset: u64) -> u64 {
        let (index, after_cr) = ((offset - self.window.base) as usize, self.origin.after_cr != 0);
        let ends = self.line_ends.before(lanes, self.window.text, after_cr, index);
        self.origin.position().line.wrapping_add(ends)
    }

    /// The cursor at any index of the window.
    pub fn cursor_at(&mut self, index: usize) -> Cursor {
        self.origin.after(self.window.text, index, self.has_byte_strings, &mut self.counter)
    }
}

impl Places for WindowPlaces<'_> {
    fn locate(&mut self, offset: u64) -> Position {
        match (offset < self.window.base).then(|| self.anchors.find(offset)).flatten() {
            Some(anchor) => anchor.position,
            None => self.cursor_at(self.window.index_of(offset)).position(),
        }
    }

    /// A message must not depend on where the host's buffers end.
    fn text(&self, _: u64, _: u64) -> Option<&[u8]> {
        None
    }
}
