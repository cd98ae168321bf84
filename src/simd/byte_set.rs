//! Sets of ASCII bytes, in the forms that the kinds of lanes test.

use super::WIDTH;

/// As many ranges as the bytes of a name make.
const RANGES: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ByteSet {
    /// For lanes that can look bytes up. A byte's low four bits pick an entry, and its high four a bit.
    pub(super) table: [u8; 16],
    /// For the others: the first byte of each range, and then the length of each. `None` if the set has
    /// too many ranges.
    pub(super) ranges: Option<[[u8; RANGES]; 2]>,
    members: u128,
}

impl ByteSet {
    /// The set of the bytes whose bits are in `members`.
    pub const fn of(members: u128) -> Self {
        let (mut table, mut starts, mut lengths) = ([0; 16], [0; RANGES], [0; RANGES]);
        let (mut byte, mut count) = (0, 0);
        while byte < 128 {
            if members >> byte & 1 != 0 {
                table[byte % 16] |= 1 << (byte / 16);
                count += (members << 1 >> byte & 1 == 0) as usize;
                if count <= RANGES {
                    starts[count - 1] = byte as u8 - lengths[count - 1];
                    lengths[count - 1] += 1;
                }
            }
            byte += 1;
        }
        let ranges = if count <= RANGES { Some([starts, lengths]) } else { None };
        Self { table, ranges, members }
    }

    #[must_use]
    pub const fn without(self, others: u128) -> Self {
        Self::of(self.members & !others)
    }

    /// [`super::Lanes::bits_in_set`], a byte at a time.
    #[inline(never)]
    pub(super) fn look_up(&self, bytes: [u8; WIDTH]) -> u32 {
        let has = |byte: u8| u32::from(self.table[usize::from(byte % 16)]) >> (byte / 16) & 1;
        bytes.iter().rev().fold(0, |bits, &byte| bits << 1 | has(byte))
    }
}
