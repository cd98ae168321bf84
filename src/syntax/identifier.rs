//! Which names need no quoting: all that a set of switches reads bare, and the smaller set that it
//! writes bare.

use super::Switch::{self, *};
use super::{Switches, character};
use crate::number::{Grammar, is_extflonum, is_number};
use crate::simd::{ByteSet, Lanes, WIDTH};
use crate::unicode;

// The traits of a name. Each is a reason why some dialect would quote it.
const UNFOLDED: u8 = 0x01;
const OUTER_COLON: u8 = 0x02;
/// It starts as a number does, and goes beyond ASCII. Guile looks at only the low byte of some
/// characters, and so reads `-水` as -4. MIT Scheme takes the digits of any script.
const FALSE_DIGITS: u8 = 0x04;
const ARROW: u8 = 0x08;
const PECULIAR: u8 = 0x10;
const LOOSE: u8 = 0x20;
const HASHED: u8 = 0x40;
const NEVER: u8 = 0x80;

/// Stands in [`BYTE_TRAITS`] for a byte beyond ASCII, whose character needs a closer look.
const BEYOND_ASCII: u8 = HASHED;

/// What each byte adds to the traits of a name.
const BYTE_TRAITS: [u8; 256] = {
    let mut table = [0; 256];
    let mut index = 0;
    while index < 256 {
        table[index] = match index as u8 {
            b'A'..=b'Z' => UNFOLDED,
            b'#' => LOOSE,
            0x80.. => BEYOND_ASCII,
            byte if is_subsequent(byte) => 0,
            _ => NEVER,
        };
        index += 1;
    }
    table
};

/// [`is_initial`] of any byte, by a table.
#[inline(always)]
pub(crate) fn is_any_initial(byte: u8) -> bool {
    static INITIALS: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 128 {
            table[byte] = is_initial(byte as u8);
            byte += 1;
        }
        table
    };
    INITIALS[usize::from(byte)]
}

/// Whether every report allows this ASCII byte at the start of a symbol.
pub(crate) const fn is_initial(byte: u8) -> bool {
    byte.is_ascii_alphabetic()
        || matches!(byte, b'!' | b'$'..=b'&' | b'*' | b'/' | b':' | b'<'..=b'?')
        || matches!(byte, b'^' | b'_' | b'~')
}

/// Whether every report allows this ASCII byte later in a symbol.
pub(crate) const fn is_subsequent(byte: u8) -> bool {
    is_initial(byte) || matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'@')
}

/// What the way that a name starts adds to its traits.
fn start_traits(name: &[u8]) -> u8 {
    match name {
        [] | [b'.'] => NEVER,
        [b'+' | b'-'] | b"..." => 0,
        [b'-', b'>', ..] => ARROW,
        [b'+' | b'-', b'.'] | [b'+' | b'-', b'.', b'0'..=b'9', ..] => LOOSE,
        [b'+' | b'-' | b'.', b'0'..=b'9', ..] | [b'0'..=b'9' | b'@', ..] => LOOSE,
        [b'+' | b'-' | b'.', ..] => PECULIAR,
        [b'#', b'#', second, ..] if is_initial(*second) => HASHED,
        [b'#', ..] => NEVER,
        _ => 0,
    }
}

/// Whether some reader might take the name for a number. Readers differ at the edges of the
/// grammar, so this errs towards yes.
fn resembles_number(name: &[u8]) -> bool {
    let infinite = |rest: &[u8]| {
        let head = rest.get(..5).unwrap_or_default();
        head.eq_ignore_ascii_case(b"inf.0") || head.eq_ignore_ascii_case(b"nan.0")
    };
    let numeric = |byte: &u8| b"0123456789+-./@#esfdlina".contains(&byte.to_ascii_lowercase());
    match name {
        [b'+' | b'-', rest @ ..] if infinite(rest) => true,
        [b'+' | b'-', b'i' | b'I' | b'n' | b'N' | b's' | b'S', ..] => {
            is_number(name, Grammar::ALL) || is_extflonum(name)
        }
        [.., b'+' | b'-'] => false,
        [b'0'..=b'9', ..]
        | [b'+' | b'-' | b'.', b'0'..=b'9' | b'#', ..]
        | [b'+' | b'-', b'.', b'0'..=b'9' | b'#', ..] => {
            name.iter().all(numeric) || is_extflonum(name)
        }
        _ => false,
    }
}

/// The reasons to quote a name. If none is in [`Switches::bare_mask`], the symbol is written as
/// its bytes, and those read as the symbol.
pub(crate) fn symbol_traits(name: &[u8]) -> u8 {
    let mut traits = name.iter().fold(0, |traits, &byte| traits | BYTE_TRAITS[usize::from(byte)]);
    if traits & BEYOND_ASCII != 0 {
        traits = traits & !BEYOND_ASCII | unicode_traits(name);
    }
    traits | outer_traits(name)
}

/// [`symbol_traits`] of the first `len` bytes of `block`, which is longer.
#[inline(always)]
pub(crate) fn short_symbol_traits(lanes: impl Lanes, block: &[u8; WIDTH], len: usize) -> u8 {
    static WITHOUT_TRAITS: ByteSet = {
        let (mut set, mut byte) = (0, 0);
        while byte < 128 {
            set |= ((BYTE_TRAITS[byte] == 0) as u128) << byte;
            byte += 1;
        }
        ByteSet::of(set)
    };
    let plain = lanes.bits_in_set(lanes.load(block), &WITHOUT_TRAITS).trailing_ones() as usize;
    if plain >= len { outer_traits(&block[..len]) } else { symbol_traits(&block[..len]) }
}

/// The traits that come of how a name starts and ends.
#[inline(always)]
fn outer_traits(name: &[u8]) -> u8 {
    let mut traits = 0;
    match name {
        [b':', _, ..] => traits |= OUTER_COLON,
        [first, ..] if is_any_initial(*first) => {}
        _ if resembles_number(name) => traits |= NEVER,
        _ => traits |= start_traits(name),
    }
    if let [_, .., b':'] = name {
        traits |= OUTER_COLON;
    }
    traits
}

fn unicode_traits(name: &[u8]) -> u8 {
    let Ok(name) = std::str::from_utf8(name) else { return NEVER };
    let numeric = name.starts_with(|c| matches!(c, '0'..='9' | '+' | '-' | '.'));
    let start = if numeric { FALSE_DIGITS } else { 0 };
    name.char_indices().filter(|(_, c)| !c.is_ascii()).fold(start, |traits, (index, c)| {
        let when = |condition, bit| if condition { bit } else { 0 };
        traits
            | when(!unicode::is_visible(c), NEVER)
            | when(!unicode::is_constituent(c, index == 0), LOOSE)
            | when(!unicode::is_folded(c), UNFOLDED)
    })
}

impl Switches {
    /// The [`symbol_traits`] that keep a symbol from being written bare.
    #[inline]
    pub const fn bare_mask(self) -> u8 {
        const fn when(condition: bool, bit: u8) -> u8 {
            if condition { bit } else { 0 }
        }
        // With any of the last three, a loose name might be read as something else.
        let loose = self.has(LooseSpelling)
            && self.has(LooseSymbols)
            && !self.has_any(&[HashDelimiter, BinaryExponents, DigitSeparators]);
        NEVER
            | when(self.has(FoldCase), UNFOLDED)
            | when(self.has_any(&[PrefixKeywords, SuffixKeywords]), OUTER_COLON)
            | when(self.has_any(&[BraceSymbols, MitSpelling]), FALSE_DIGITS)
            | when(!self.has_any(&[ArrowSymbols, PeculiarSymbols]), ARROW)
            | when(!self.has(PeculiarSymbols), PECULIAR)
            | when(!loose, LOOSE)
            | when(!self.has(HashSymbols), HASHED)
    }
}

/// Why a name cannot be read bare.
pub(crate) struct Objection {
    /// The character at fault and its index, unless the fault is in how the name starts.
    pub character: Option<(usize, char)>,
    /// The switches that would allow it.
    pub needs: &'static [Switch],
}

/// Judges a token that holds no delimiter or escape and is no number, as the name of a symbol.
pub(crate) fn judge(name: &str, switches: Switches) -> Result<(), Objection> {
    const RAW: &[Switch] = &[RawSymbols];
    const RELAXED: &[Switch] = &[LooseSymbols, RawSymbols];
    for (index, c) in name.char_indices() {
        let needs = match c {
            '#' => RELAXED,
            '\u{200c}' | '\u{200d}' => &[SymbolJoiners, LooseSymbols, RawSymbols],
            _ if c.is_ascii() && is_subsequent(c as u8) => continue,
            _ if c.is_ascii() || c.is_whitespace() || c.is_control() => RAW,
            _ if unicode::is_constituent(c, index == 0) => continue,
            _ => RELAXED,
        };
        if !switches.has_any(needs) {
            return Err(Objection { character: Some((index, c)), needs });
        }
    }
    let needs: &[Switch] = match start_traits(name.as_bytes()) {
        0 | HASHED => return Ok(()),
        ARROW => &[ArrowSymbols, PeculiarSymbols, LooseSymbols],
        PECULIAR => &[PeculiarSymbols, LooseSymbols],
        _ if name.starts_with('@') => &[LooseSymbols, AtSymbols],
        _ => &[LooseSymbols],
    };
    if switches.has_any(needs) { Ok(()) } else { Err(Objection { character: None, needs }) }
}

/// Whether a colon at one end of the name would make a keyword of it.
fn has_keyword_colon(name: &str, switches: Switches) -> bool {
    name.len() > 1
        && (switches.has(PrefixKeywords) && name.starts_with(':')
            || switches.has(SuffixKeywords) && name.ends_with(':'))
}

/// Whether the name is written bare by choice. That takes in some that [`symbol_traits`] are too coarse
/// to tell.
pub(super) fn is_written_bare(name: &str, switches: Switches) -> bool {
    let (traits, mut mask) = (symbol_traits(name.as_bytes()), switches.bare_mask());
    if !switches.has(SuffixKeywords) && !has_keyword_colon(name, switches) {
        mask &= !OUTER_COLON;
    }
    let has_percent =
        switches.has(PercentSymbols) && switches.has(LooseSpelling) && !switches.has(Primitives);
    match name.as_bytes() {
        _ if traits & mask == 0 => true,
        _ if traits & mask & (UNFOLDED | OUTER_COLON) != 0 => false,
        [b'@', rest @ ..] if switches.has(AtSymbols) => rest.iter().all(|&it| is_subsequent(it)),
        [b'#', b'%', rest @ ..] if has_percent => rest.iter().all(|&it| is_subsequent(it)),
        _ => false,
    }
}

/// Whether the name reads as itself, though it may not be one that is written bare by choice. If it
/// `follows_prefix`, as a keyword's name does, it cannot be taken for another kind of token.
pub(super) fn survives_bare(name: &str, follows_prefix: bool, switches: Switches) -> bool {
    let stands = |c: char| match c {
        '\0' => false,
        '|' => !switches.has(BarSymbols),
        '\\' => !switches.has_any(&[SymbolBackslashes, SymbolHexEscapes]),
        _ => {
            !character::is_delimiter(c, switches)
                && (!switches.has(FoldCase) || unicode::is_folded(c))
        }
    };
    if name.is_empty() || name.starts_with(unicode::MARK) || !name.chars().all(stands) {
        return false;
    } else if switches.has(BareWords) {
        return !name.contains(unicode::MARK);
    }
    let bytes = name.as_bytes();
    let is_other_token = || {
        matches!(bytes, [b'.'] | [b'#' | b'\'' | b'`' | b',', ..])
            || is_number(bytes, switches.grammar())
            || switches.has(Extflonums) && is_extflonum(bytes)
            || switches.has(DigitSeparators) && name.contains('_') && !is_any_initial(bytes[0])
    };
    (follows_prefix || !is_other_token())
        && !has_keyword_colon(name, switches)
        && judge(name, switches).is_ok()
}
