//! What single bytes mean to the everyday scanner. The tables are worked out from `syntax`.

use super::{BLOCK, REACH};
use crate::scan::Rules;
use crate::simd::{ByteSet, Lanes, WIDTH};
use crate::syntax::Switch;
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

/// The bytes that are sure to end an atom. Others may do so too, for the general scanner to say.
#[derive(Clone, Copy)]
pub(super) struct Ends(u8);

impl Ends {
    const ALWAYS: u8 = 1;
    const SQUARE: u8 = 2;

    #[inline(always)]
    pub fn of(rules: &Rules) -> Self {
        Self(Self::ALWAYS | (u8::from(rules.switches.has(Switch::SquareBrackets)) * Self::SQUARE))
    }

    #[inline(always)]
    pub fn has(self, byte: u8) -> bool {
        static WHEN: [u8; 256] = {
            let mut table = [0; 256];
            let mut byte = 0u8;
            while byte < 128 {
                table[byte as usize] = match byte {
                    b'(' | b')' | b'"' | b';' => Ends::ALWAYS,
                    b'[' | b']' => Ends::SQUARE,
                    _ if byte.is_ascii_whitespace() => Ends::ALWAYS,
                    _ => 0,
                };
                byte += 1;
            }
            table
        };
        WHEN[usize::from(byte)] & self.0 != 0
    }
}

/// The bytes that stand for themselves anywhere in a name. Capitals do not if case is folded, a colon
/// does not if it may make a keyword, and what the host claims does not.
#[inline(always)]
pub(super) fn words(rules: &Rules) -> ByteSet {
    const fn set(folds: bool, has_keywords: bool) -> ByteSet {
        let (mut set, mut byte) = (ByteSet::EMPTY, 0u8);
        while byte < 128 {
            let is_special = folds && byte.is_ascii_uppercase() || has_keywords && byte == b':';
            set = set.with(byte, is_subsequent(byte) && !is_special);
            byte += 1;
        }
        set
    }
    static SETS: [[ByteSet; 2]; 2] =
        [[set(false, false), set(false, true)], [set(true, false), set(true, true)]];
    let folds = rules.switches.has(Switch::FoldCase);
    let has_keywords = rules.switches.has_any(&[Switch::PrefixKeywords, Switch::SuffixKeywords]);
    let set = SETS[usize::from(folds)][usize::from(has_keywords)];
    if rules.host.has_claims { without(set, rules.host.claimed) } else { set }
}

#[inline(never)]
fn without(mut set: ByteSet, mut bytes: u128) -> ByteSet {
    while bytes != 0 {
        set = set.with(bytes.trailing_zeros() as u8, false);
        bytes &= bytes - 1;
    }
    set
}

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
