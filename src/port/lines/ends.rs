//! Counting line ends, a block of text at a time.

use crate::simd::{self, BLOCK, Kernel, Lanes};

/// A count that goes forward through one text. Most lists open in the same block as the one before, and
/// the line of each then costs one count of bits.
#[derive(Clone, Copy, Default)]
pub(crate) struct LineEnds {
    /// The index past the last block that has been looked at, and how many lines end before that.
    end: usize,
    count: u64,
    /// The bytes of that block that end a line: each CR, and each LF that does not follow one.
    mask: u64,
}

impl LineEnds {
    /// How many lines end before `text[index]`, which must not lie before the last block that was looked
    /// at. `after_cr` says that a CR came just before the text.
    #[inline(always)]
    pub fn before(&mut self, lanes: impl Lanes, text: &[u8], after_cr: bool, index: usize) -> u64 {
        while self.end <= index {
            let rest = &text[self.end..];
            let block = match rest.first_chunk::<BLOCK>() {
                Some(block) => block,
                None => &padded(rest),
            };
            let follows_cr = text[..self.end].last().map_or(after_cr, |&last| last == b'\r');
            let returns = lanes.find(block, b'\r');
            self.mask =
                returns | lanes.find(block, b'\n') & !(returns << 1 | u64::from(follows_cr));
            self.end += BLOCK;
            self.count += u64::from(self.mask.count_ones());
        }
        self.count - u64::from((self.mask >> (index % BLOCK)).count_ones())
    }
}

#[cold]
#[inline(never)]
fn padded(text: &[u8]) -> [u8; BLOCK] {
    let mut block = [0; BLOCK];
    block[..text.len()].copy_from_slice(text);
    block
}

/// How many lines end in the first `len` bytes of `text`.
#[inline]
pub(super) fn count(text: &[u8], after_cr: bool, len: usize) -> u64 {
    struct Count<'a>(&'a [u8], bool, usize);
    impl Kernel for Count<'_> {
        type Output = u64;

        #[inline(always)]
        fn run(self, lanes: impl Lanes) -> u64 {
            let Self(text, after_cr, len) = self;
            LineEnds::default().before(lanes, text, after_cr, len)
        }
    }
    simd::dispatch(Count(text, after_cr, len))
}
