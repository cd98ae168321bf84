//! What the inner loops need to know of a set of switches, worked out once.

use super::identifier::is_subsequent;
use super::{Switch, Switches};
use crate::number;
use crate::simd::ByteSet;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexicon {
    /// Those that are in force.
    pub switches: Switches,
    /// The bytes that stand for themselves anywhere in a name. Capitals do not if case is folded, and a
    /// colon does not if it may make a keyword.
    pub words: ByteSet,
    pub ends: Ends,
    /// What [`Switches::bare_mask`] gives.
    pub bare_mask: u8,
    pub number_style: number::Style,
}

impl Lexicon {
    #[inline]
    pub const fn of(switches: Switches) -> Self {
        const fn words(folds: bool, has_keywords: bool) -> ByteSet {
            let (mut set, mut byte) = (0, 0u8);
            while byte < 128 {
                let is_special = folds && byte.is_ascii_uppercase() || has_keywords && byte == b':';
                set |= ((is_subsequent(byte) && !is_special) as u128) << byte;
                byte += 1;
            }
            ByteSet::of(set)
        }
        const WORDS: [[ByteSet; 2]; 2] =
            [[words(false, false), words(false, true)], [words(true, false), words(true, true)]];
        let has_keywords = switches.has_any(&[Switch::PrefixKeywords, Switch::SuffixKeywords]);
        let square = if switches.has(Switch::SquareBrackets) { Ends::SQUARE } else { 0 };
        Self {
            switches,
            words: WORDS[switches.has(Switch::FoldCase) as usize][has_keywords as usize],
            ends: Ends(Ends::ALWAYS | square),
            bare_mask: switches.bare_mask(),
            number_style: switches.number_style(),
        }
    }
}

/// The bytes that are sure to end an atom. Others may too: see [`super::character::is_delimiter`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ends(u8);

impl Ends {
    const ALWAYS: u8 = 1;
    const SQUARE: u8 = 2;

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
