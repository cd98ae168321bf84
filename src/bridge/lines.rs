//! Lines and columns in a host's buffer. They are counted onward from the host's cursor.

use super::Cursor;
use crate::error::Position;
use crate::port::{Places, Window, count_chars, last_line_start};
use crate::simd::{self, BLOCK, Kernel, Lanes, WIDTH};

/// The position of an offset whose window has gone.
pub(super) type Anchor = (u64, Position);

/// Counts the line ends in a window, a block at a time. Most lists open in the same block as the one
/// before, and their lines then cost one count of bits.
#[derive(Clone, Copy, Default)]
pub(super) struct LineCount {
    /// The index past the last block that has been looked at, and how many lines end before that.
    end: usize,
    ends: u64,
    /// The bytes of that block that end a line: each CR, and each LF that does not follow one.
    mask: u64,
}

impl LineCount {
    /// The line of `index`, which is not before the last block. `origin` is at index 0.
    #[inline(always)]
    pub fn line(&mut self, lanes: impl Lanes, text: &[u8], origin: &Cursor, index: usize) -> u64 {
        while self.end <= index {
            let rest = &text[self.end..];
            let block = match rest.first_chunk::<BLOCK>() {
                Some(block) => block,
                None => &padded(rest),
            };
            let follows_cr =
                text[..self.end].last().map_or(origin.after_cr != 0, |&last| last == b'\r');
            let returns = lanes.find(block, b'\r');
            self.mask =
                returns | lanes.find(block, b'\n') & !(returns << 1 | u64::from(follows_cr));
            (self.end, self.ends) =
                (self.end + BLOCK, self.ends + u64::from(self.mask.count_ones()));
        }
        let later = u64::from((self.mask >> (index % BLOCK)).count_ones());
        origin.line.max(1).wrapping_add(self.ends - later)
    }
}

#[cold]
#[inline(never)]
fn padded(text: &[u8]) -> [u8; BLOCK] {
    let mut block = [0; BLOCK];
    block[..text.len()].copy_from_slice(text);
    block
}

/// Moves `cursor` past the first `len` bytes of `text`, if they are few and each is a column or an LF.
#[inline(always)]
pub(super) fn pass_few(lanes: impl Lanes, text: &[u8], len: usize, cursor: &mut Cursor) -> bool {
    let Some(bytes) = text.first_chunk().filter(|_| (1..=WIDTH).contains(&len)) else {
        return false;
    };
    // The last byte's bit becomes the highest.
    let (block, unused) = (lanes.load(bytes), WIDTH - len);
    let odd = lanes.bits(lanes.or(block, lanes.among(block, *b"\r\t"))) << unused;
    if odd != 0 || cursor.after_cr != 0 {
        return false;
    }
    let (feeds, start) = (lanes.bits(lanes.equal(block, b'\n')) << unused, cursor.position());
    cursor.offset = start.offset.wrapping_add(len as u64);
    cursor.line = start.line.wrapping_add(feeds.count_ones().into());
    cursor.column = match feeds {
        0 => start.column.wrapping_add(len as u64),
        _ => u64::from(feeds.leading_zeros()) + 1,
    };
    true
}

/// Locates offsets in one window. It is quick when they come in order.
#[derive(Clone, Copy)]
pub(super) struct Lines<'a> {
    pub window: &'a Window<'a>,
    /// The cursor at the window's first byte.
    origin: &'a Cursor,
    /// In the order of their offsets.
    anchors: &'a Vec<Anchor>,
    /// Each byte is a character.
    has_byte_strings: bool,
    pub count: LineCount,
    /// The last index whose column was worked out, and that column, or 0 for the origin's.
    last_column: (usize, u64),
}

impl<'a> Lines<'a> {
    #[inline(always)]
    pub fn new(
        window: &'a Window<'a>,
        origin: &'a Cursor,
        anchors: &'a Vec<Anchor>,
        has_byte_strings: bool,
    ) -> Self {
        Self {
            window,
            origin,
            anchors,
            has_byte_strings,
            count: LineCount::default(),
            last_column: (0, 0),
        }
    }

    /// The line of `offset`, which is in the window and not before the last one asked about.
    #[inline(always)]
    pub fn line(&mut self, lanes: impl Lanes, offset: u64) -> u64 {
        self.count.line(lanes, self.window.text, self.origin, (offset - self.window.base) as usize)
    }

    /// The cursor at any index of the window.
    pub fn cursor_at(&mut self, index: usize) -> Cursor {
        struct Line<'l, 'a>(&'l mut Lines<'a>, u64);
        impl Kernel for Line<'_, '_> {
            type Output = u64;

            #[inline(always)]
            fn run(self, lanes: impl Lanes) -> u64 {
                self.0.line(lanes, self.1)
            }
        }
        if index + BLOCK < self.count.end || index < self.last_column.0 {
            (self.count, self.last_column) = Default::default();
        }
        let (origin, offset) = (*self.origin, self.window.base + index as u64);
        Cursor {
            offset: origin.offset.wrapping_add(index as u64),
            line: simd::dispatch(Line(self, offset)),
            column: self.column(index),
            after_cr: self.window.text[..index]
                .last()
                .map_or(origin.after_cr, |&last| (last == b'\r').into()),
            ..origin
        }
    }

    fn column(&mut self, index: usize) -> u64 {
        let (from, mut column) = self.last_column;
        let mut passed = &self.window.text[from..index];
        if let Some(start) = last_line_start(passed) {
            (passed, column) = (&passed[start..], 1);
        } else if from == 0 {
            column = self.origin.column.max(1);
            // A byte-order mark takes no column.
            let unmarked =
                passed.strip_prefix("\u{feff}".as_bytes()).filter(|_| self.origin.offset == 0);
            passed = unmarked.unwrap_or(passed);
        }
        let width =
            |text: &[u8]| if self.has_byte_strings { text.len() } else { count_chars(text) } as u64;
        let tab_width = u64::from(self.origin.tab_width);
        while let Some(tab) = (tab_width > 1).then(|| memchr::memchr(b'\t', passed)).flatten() {
            column = column.wrapping_add(width(&passed[..tab]));
            column = column.wrapping_add(tab_width - column.wrapping_sub(1) % tab_width);
            passed = &passed[tab + 1..];
        }
        self.last_column = (index, column.wrapping_add(width(passed)));
        self.last_column.1
    }
}

impl Places for Lines<'_> {
    fn locate(&mut self, offset: u64) -> Position {
        if offset < self.window.base {
            if let Ok(found) = self.anchors.binary_search_by_key(&offset, |anchor| anchor.0) {
                return self.anchors[found].1;
            }
        }
        self.cursor_at(self.window.index_of(offset)).position()
    }

    /// A message must not depend on where the host's buffers end.
    fn text(&self, _: u64, _: u64) -> Option<&[u8]> {
        None
    }
}
