//! Lines and columns, worked out only when someone asks or the text is about to be dropped.

use memchr::{memchr, memchr_iter, memrchr2};

use super::encoding::{Encoding, count_chars};
use crate::error::Position;
use crate::simd::{self, BLOCK, Kernel, Lanes};

/// Turns indices of a port's window into positions in its source.
pub(super) struct Lines {
    /// The position of the window's first byte.
    origin: Position,
    /// Whether a CR came just before the window, so that an LF at its start ends no line.
    after_cr: bool,
    /// The index last asked about, and its position. The next answer is worked out from there.
    index: usize,
    position: Position,
}

impl Lines {
    /// For text that starts `offset` bytes into its source.
    pub const fn starting_at(offset: u64) -> Self {
        let origin = Position { offset, line: 1, column: 1 };
        Self { origin, after_cr: false, index: 0, position: origin }
    }

    /// The position of `text[index]`.
    pub fn locate(&mut self, text: &[u8], index: usize, encoding: Encoding) -> Position {
        if index < self.index / 2 {
            (self.index, self.position) = (0, self.origin);
        }
        if index > self.index {
            self.step_forward(text, index, encoding);
        } else if index < self.index {
            self.step_back(text, index, encoding);
        }
        self.index = index;
        self.position
    }

    /// [`Self::locate`], and a count of the bytes from there on that are each one column, and one byte of
    /// the source. There may be more.
    #[inline(always)]
    pub fn locate_in_line(
        &mut self,
        text: &[u8],
        index: usize,
        encoding: Encoding,
    ) -> (Position, u64) {
        if encoding.is_utf16() {
            return (self.locate(text, index, encoding), 0);
        }
        let columns = simd::dispatch(PassAscii { lines: self, text, index });
        (self.locate(text, index, encoding), columns)
    }

    /// Call before `text[..count]` is dropped.
    pub fn drop_front(&mut self, text: &[u8], count: usize, encoding: Encoding) {
        self.origin = self.locate(text, count, encoding);
        self.after_cr = self.follows_cr(text, count);
        self.index = 0;
    }

    /// Call before `text[len..]` is dropped.
    pub fn drop_back(&mut self, text: &[u8], len: usize, encoding: Encoding) {
        if self.index > len {
            self.locate(text, len, encoding);
        }
    }

    fn step_forward(&mut self, text: &[u8], index: usize, encoding: Encoding) {
        let span = &text[self.index..index];
        self.position.offset += encoding.source_len(span) as u64;
        if let Some(start) = last_line_start(span) {
            self.position.line += count_line_ends(span, self.follows_cr(text, self.index));
            self.position.column = 1 + count_chars(&span[start..]) as u64;
        } else {
            self.position.column += count_chars(span) as u64;
        }
    }

    fn step_back(&mut self, text: &[u8], index: usize, encoding: Encoding) {
        let span = &text[index..self.index];
        self.position.offset -= encoding.source_len(span) as u64;
        if last_line_start(span).is_none() {
            self.position.column -= count_chars(span) as u64;
            return;
        }
        self.position.line -= count_line_ends(span, self.follows_cr(text, index));
        self.position.column = match last_line_start(&text[..index]) {
            Some(start) => 1 + count_chars(&text[start..index]) as u64,
            None => self.origin.column + count_chars(&text[..index]) as u64,
        };
    }

    fn follows_cr(&self, text: &[u8], index: usize) -> bool {
        text[..index].last().map_or(self.after_cr, |&byte| byte == b'\r')
    }
}

/// Moves `lines` on towards `index` a block at a time, for as long as the text is ASCII and its lines end
/// in LF. Gives the count for [`Lines::locate_in_line`].
struct PassAscii<'a> {
    lines: &'a mut Lines,
    text: &'a [u8],
    index: usize,
}

impl Kernel for PassAscii<'_> {
    type Output = u64;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> u64 {
        let Self { lines, text, index } = self;
        while lines.index < index {
            let Some((feeds, others)) = irregular_bytes(lanes, &text[lines.index..]) else { break };
            // The bit of the last byte to pass becomes the highest.
            let len = (index - lines.index).min(BLOCK);
            let (feeds, others) = (feeds << (BLOCK - len), others << (BLOCK - len));
            if others != 0 || lines.follows_cr(text, lines.index) {
                break;
            }
            let position = &mut lines.position;
            position.offset += len as u64;
            position.line += u64::from(feeds.count_ones());
            position.column = match feeds {
                0 => position.column + len as u64,
                _ => u64::from(feeds.leading_zeros()) + 1,
            };
            lines.index += len;
        }
        let Some((feeds, others)) = irregular_bytes(lanes, &text[index..]) else { return 0 };
        (feeds | others).trailing_zeros().into()
    }
}

/// In the block that starts `text`, the mask of each LF, and that of each CR and each byte beyond ASCII.
#[inline(always)]
fn irregular_bytes(lanes: impl Lanes, text: &[u8]) -> Option<(u64, u64)> {
    let block = text.first_chunk()?;
    let beyond_ascii = lanes.in_block(
        block,
        #[inline(always)]
        |bytes| lanes.bits(bytes),
    );
    Some((lanes.find(block, b'\n'), lanes.find(block, b'\r') | beyond_ascii))
}

/// The index just past the last line end in `text`.
pub(crate) fn last_line_start(text: &[u8]) -> Option<usize> {
    memrchr2(b'\n', b'\r', text).map(|end| end + 1)
}

/// Every CR ends a line, and so does every LF that does not follow one.
fn count_line_ends(span: &[u8], after_cr: bool) -> u64 {
    let mut ends = memchr_iter(b'\n', span).count();
    if let Some(first) = memchr(b'\r', span) {
        // Summed in bytes, a block at a time, so that the compiler uses vector instructions.
        for (block, next) in span[first..].chunks(224).zip(span[first + 1..].chunks(224)) {
            let lone = block.iter().zip(next).map(|(&a, &b)| u8::from((a == b'\r') & (b != b'\n')));
            ends += usize::from(lone.sum::<u8>());
        }
        ends += usize::from(span.ends_with(b"\r"));
    }
    (ends - usize::from(after_cr && span.starts_with(b"\n"))) as u64
}
