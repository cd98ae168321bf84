//! Columns as an editor shows them: from 0, in terminal cells, with a tab stop at every eighth.

use crate::port::last_line_start;
use crate::unicode::cells;

const TAB: usize = 8;
/// No more text is looked at around a place than this, however long its line.
const SIGHT: usize = 512;

/// Gives the columns of places in a text. They must be asked for in order, and then the cost is linear.
pub(super) struct Columns<'a> {
    text: &'a [u8],
    /// An index whose column is known. Each byte from there to `plain_end` takes one cell.
    index: usize,
    column: usize,
    plain_end: usize,
}

impl<'a> Columns<'a> {
    /// For places from `start` on. If that is far along its line, the columns there are too small.
    pub fn new(text: &'a [u8], start: usize) -> Self {
        let index = start.saturating_sub(SIGHT);
        Self { text, index, column: 0, plain_end: index }
    }

    /// Says that `index` is in this column, whatever comes before it.
    #[inline]
    pub fn set(&mut self, index: usize, column: usize) {
        let is_plain = |byte: &u8| (b' '..=b'~').contains(byte);
        let rest = &self.text[index..self.text.len().min(index + SIGHT)];
        // Whole chunks are tested without a branch for each byte.
        let is_all_plain = |chunk: &&[u8]| chunk.iter().fold(true, |all, it| all & is_plain(it));
        let mut plain = 16 * rest.chunks_exact(16).take_while(is_all_plain).count();
        plain += rest[plain..].iter().take_while(|byte| is_plain(byte)).count();
        (self.index, self.column, self.plain_end) = (index, column, index + plain);
    }

    #[inline(always)]
    pub fn of(&mut self, index: usize) -> usize {
        if index > self.plain_end {
            self.go_to(index);
        }
        self.column + (index - self.index)
    }

    #[inline(never)]
    fn go_to(&mut self, index: usize) {
        let passed = &self.text[self.index..index];
        let column = match last_line_start(passed) {
            Some(start) => after(0, &passed[start..]),
            None => after(self.column, passed),
        };
        self.set(index, column);
    }
}

#[inline]
pub(super) fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The column after `text`, which starts in `column` and has no line end.
pub(super) fn after(mut column: usize, text: &[u8]) -> usize {
    for run in text.split_inclusive(|&byte| byte == b'\t') {
        column = match run.strip_suffix(b"\t") {
            Some(run) => (column + cells(run) + 1).next_multiple_of(TAB),
            None => column + cells(run),
        };
    }
    column
}
