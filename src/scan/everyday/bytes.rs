//! What single bytes mean to the everyday scanner. The tables are worked out from `syntax`.

use super::REACH;
use crate::simd::{BLOCK, ByteSet, Lanes, WIDTH};
use crate::syntax::identifier::{is_initial, is_subsequent};

/// What a token that starts with some byte may be. Parentheses are told by their bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    /// A name, whatever follows.
    Initial,
    /// A name, if the dialect allows it.
    Name,
    /// A number, or else as `Name`.
    Digit,
    Dot,
    String,
    Comment,
    Quote,
    Square,
    Hash,
    Other,
}

#[inline(always)]
pub(super) fn class(byte: u8) -> Class {
    static CLASSES: [Class; 256] = {
        let mut classes = [Class::Name; 256];
        let mut byte = 0u8;
        while byte < 128 {
            classes[byte as usize] = match byte {
                b'0'..=b'9' | b'-' => Class::Digit,
                b'.' => Class::Dot,
                b'"' => Class::String,
                b';' => Class::Comment,
                b'\'' | b'`' | b',' => Class::Quote,
                b'[' | b']' => Class::Square,
                b'#' => Class::Hash,
                _ if is_initial(byte) => Class::Initial,
                _ if is_subsequent(byte) => Class::Name,
                _ => Class::Other,
            };
            byte += 1;
        }
        classes
    };
    CLASSES[usize::from(byte)]
}

const BLANKS: [u8; 5] = *b" \t\n\x0c\r";

/// The masks of white space and of `words` in the block that starts `reach`.
#[inline(always)]
pub(super) fn classify(lanes: impl Lanes, reach: &[u8; REACH], words: &ByteSet) -> (u64, u64) {
    let mut masks = (0, 0);
    for (index, half) in reach[..BLOCK].as_chunks::<WIDTH>().0.iter().enumerate() {
        let (bytes, shift) = (lanes.load(half), index * WIDTH);
        masks.0 |= u64::from(lanes.bits(lanes.among(bytes, BLANKS))) << shift;
        masks.1 |= u64::from(lanes.bits_in_set(bytes, words)) << shift;
    }
    masks
}
