//! Lines and columns, for the library's ports and for a host's alike. They are worked out only when someone
//! asks, or the text is about to be dropped.
//!
//! LF, CRLF and CR each end a line. `ends` counts those, `plain` is the short cut for ASCII text, and
//! `anchors` remembers the places whose text is gone.

mod anchors;
mod ends;
mod plain;

use memchr::{memchr, memrchr2};

use super::encoding::{Encoding, count_chars};
use crate::error::Position;
pub(crate) use anchors::{Anchor, Anchors};
pub(crate) use ends::LineEnds;
pub(crate) use plain::pass_few;

/// How text is measured.
#[derive(Clone, Copy)]
pub(crate) struct Ruler {
    /// That of the source, whose bytes an offset counts.
    pub encoding: Encoding,
    /// Above 1, a tab moves to the next multiple of so many columns.
    pub tab_width: u8,
    /// A column is a byte, and not a character.
    pub counts_bytes: bool,
}

impl Ruler {
    /// One column for each character of a source in this encoding.
    pub fn of(encoding: Encoding) -> Self {
        Self { encoding, tab_width: 0, counts_bytes: false }
    }

    /// The column after `text`, which starts at `column`.
    #[inline]
    fn column_after(self, mut text: &[u8], mut column: u64) -> u64 {
        if let Some(start) = last_line_start(text) {
            (text, column) = (&text[start..], 1);
        }
        let tab_width = u64::from(self.tab_width);
        while let Some(tab) = (tab_width > 1).then(|| memchr(b'\t', text)).flatten() {
            column = column.wrapping_add(self.width(&text[..tab]));
            column = column.wrapping_add(tab_width - column.wrapping_sub(1) % tab_width);
            text = &text[tab + 1..];
        }
        column.wrapping_add(self.width(text))
    }

    fn width(self, text: &[u8]) -> u64 {
        (if self.counts_bytes { text.len() } else { count_chars(text) }) as u64
    }
}

/// Turns indices of a window of text into positions in its source. The cost follows the distance from the
/// index that was last asked about. A host may start it at any position, so its sums wrap.
#[derive(Clone, Copy)]
pub(crate) struct LineCounter {
    /// The position of the window's first byte.
    origin: Position,
    /// Whether a CR came just before the window, so that an LF at its start ends no line.
    after_cr: bool,
    /// The index last asked about, and its position.
    index: usize,
    position: Position,
}

impl LineCounter {
    #[inline(always)]
    pub const fn new(origin: Position, after_cr: bool) -> Self {
        Self { origin, after_cr, index: 0, position: origin }
    }

    /// For a first line that starts `offset` bytes into its source.
    pub const fn starting_at(offset: u64) -> Self {
        Self::new(Position { offset, line: 1, column: 1 }, false)
    }

    /// The position of `text[index]`.
    #[inline]
    pub fn locate(&mut self, text: &[u8], index: usize, ruler: Ruler) -> Position {
        if index < self.index / 2 {
            (self.index, self.position) = (0, self.origin);
        }
        if index > self.index {
            self.step_forward(text, index, ruler);
        } else if index < self.index {
            self.step_back(text, index, ruler);
        }
        self.index = index;
        self.position
    }

    /// Call before `text[..count]` is dropped.
    pub fn drop_front(&mut self, text: &[u8], count: usize, ruler: Ruler) {
        *self = Self::new(self.locate(text, count, ruler), self.follows_cr(text, count));
    }

    /// Call before `text[len..]` is dropped.
    pub fn drop_back(&mut self, text: &[u8], len: usize, ruler: Ruler) {
        if self.index > len {
            self.locate(text, len, ruler);
        }
    }

    /// Whether a CR comes just before `text[index]`.
    #[inline]
    pub fn follows_cr(&self, text: &[u8], index: usize) -> bool {
        text[..index].last().map_or(self.after_cr, |&byte| byte == b'\r')
    }

    fn step_forward(&mut self, text: &[u8], index: usize, ruler: Ruler) {
        let (span, Position { offset, line, column }) = (&text[self.index..index], self.position);
        self.position = Position {
            offset: offset.wrapping_add(ruler.encoding.source_len(span) as u64),
            line: line.wrapping_add(self.line_ends(text, self.index, index)),
            column: ruler.column_after(span, column),
        };
    }

    #[cold]
    fn step_back(&mut self, text: &[u8], index: usize, ruler: Ruler) {
        let (span, Position { offset, line, column }) = (&text[index..self.index], self.position);
        let is_in_line = ruler.tab_width <= 1 && last_line_start(span).is_none();
        self.position = Position {
            offset: offset.wrapping_sub(ruler.encoding.source_len(span) as u64),
            line: line.wrapping_sub(self.line_ends(text, index, self.index)),
            column: match is_in_line {
                true => column.wrapping_sub(ruler.width(span)),
                false => ruler.column_after(&text[..index], self.origin.column),
            },
        };
    }

    /// How many lines end in `text[from..to]`.
    fn line_ends(&self, text: &[u8], from: usize, to: usize) -> u64 {
        ends::count(&text[from..], self.follows_cr(text, from), to - from)
    }
}

/// The index just past the last line end in `text`.
pub(crate) fn last_line_start(text: &[u8]) -> Option<usize> {
    memrchr2(b'\n', b'\r', text).map(|end| end + 1)
}
