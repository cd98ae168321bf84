//! The short cut for *plain* text, in which each byte is an LF or takes one column. One mask then gives
//! both the line and the column.

use super::{LineCounter, Ruler};
use crate::error::Position;
use crate::simd::{self, BLOCK, Kernel, Lanes, WIDTH};

/// The position after `len` plain bytes. `feeds` has a bit for each LF, with the last byte's at the top.
#[inline(always)]
fn after_plain(start: Position, len: usize, feeds: u64) -> Position {
    Position {
        offset: start.offset.wrapping_add(len as u64),
        line: start.line.wrapping_add(feeds.count_ones().into()),
        column: match feeds {
            0 => start.column.wrapping_add(len as u64),
            _ => u64::from(feeds.leading_zeros()) + 1,
        },
    }
}

/// The position after the first `len` bytes of `text`, if they are few and plain. The text is UTF-8, and no
/// CR came just before it.
#[inline(always)]
pub(crate) fn pass_few(
    lanes: impl Lanes,
    text: &[u8],
    len: usize,
    start: Position,
) -> Option<Position> {
    let block = lanes.load(text.first_chunk().filter(|_| (1..=WIDTH).contains(&len))?);
    let to_top = |bits: u32| u64::from(bits) << (BLOCK - len);
    let others = to_top(lanes.bits(lanes.or(block, lanes.among(block, *b"\r\t"))));
    (others == 0).then(|| after_plain(start, len, to_top(lanes.bits(lanes.equal(block, b'\n')))))
}

impl LineCounter {
    /// [`Self::locate`], and a count of the bytes from there on that are each one column, and one byte of
    /// the source. There may be more. The ruler must give a tab one column.
    #[inline(always)]
    pub fn locate_in_line(&mut self, text: &[u8], index: usize, ruler: Ruler) -> (Position, u64) {
        if ruler.encoding.is_utf16() {
            return (self.locate(text, index, ruler), 0);
        }
        let columns = simd::dispatch(PassPlain { counter: self, text, index });
        (self.locate(text, index, ruler), columns)
    }
}

/// Moves `counter` on towards `index` a block at a time, for as long as the text is plain. Gives the count
/// for [`LineCounter::locate_in_line`].
struct PassPlain<'a> {
    counter: &'a mut LineCounter,
    text: &'a [u8],
    index: usize,
}

impl Kernel for PassPlain<'_> {
    type Output = u64;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> u64 {
        let Self { counter, text, index } = self;
        while counter.index < index {
            let Some((feeds, others)) = classify(lanes, &text[counter.index..]) else { break };
            let len = (index - counter.index).min(BLOCK);
            if others << (BLOCK - len) != 0 || counter.follows_cr(text, counter.index) {
                break;
            }
            counter.position = after_plain(counter.position, len, feeds << (BLOCK - len));
            counter.index += len;
        }
        let Some((feeds, others)) = classify(lanes, &text[index..]) else { return 0 };
        (feeds | others).trailing_zeros().into()
    }
}

/// In the block that starts `text`, the mask of each LF, and that of each CR and each byte beyond ASCII.
#[inline(always)]
fn classify(lanes: impl Lanes, text: &[u8]) -> Option<(u64, u64)> {
    let block = text.first_chunk()?;
    let beyond_ascii = lanes.in_block(
        block,
        #[inline(always)]
        |bytes| lanes.bits(bytes),
    );
    Some((lanes.find(block, b'\n'), lanes.find(block, b'\r') | beyond_ascii))
}
