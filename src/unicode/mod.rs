//! What Unicode says of a character. None of it comes from the standard library, whose version of
//! Unicode is the compiler's. `tests` holds the classes, the folding and the list below to one version.

mod classes;
mod folding;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use unicode_width::UnicodeWidthStr as _;

use crate::simd::ByteSet;

/// The byte-order mark.
pub(crate) const MARK: char = '\u{feff}';

/// How many cells of a terminal `text` takes. A byte that is not UTF-8 takes one.
#[inline(never)]
pub(crate) fn cells(text: &[u8]) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    text.utf8_chunks().map(|chunk| chunk.valid().width() + chunk.invalid().len()).sum()
}

/// Unicode's general categories, with those joined that we treat alike. A table of these is a fifth of the
/// size.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    /// Letters, symbols, and all else that is not below.
    Ordinary,
    /// Decimal digits, spacing marks and enclosing marks.
    Subsequent,
    /// Opening and closing punctuation, and quotation marks.
    Bracket,
    PrivateUse,
    Space,
    /// Other separators, controls, format characters, and what is unassigned.
    Blank,
}

impl Class {
    fn of(c: char) -> Self {
        use Class::*;
        let run = classes::RUNS.partition_point(|&run| run >> 4 <= c.into()) - 1;
        [Ordinary, Subsequent, Bracket, PrivateUse, Space, Blank][classes::RUNS[run] as usize % 16]
    }
}

/// The first and last of each run of hidden characters beyond ASCII: the controls, the format characters,
/// the separators but for the wide space of East Asian text, and the fillers that fonts leave blank.
#[rustfmt::skip]
const HIDDEN: &[(u32, u32)] = &[
    (0x80, 0xa0), (0xad, 0xad), (0x34f, 0x34f), (0x600, 0x605), (0x61c, 0x61c), (0x6dd, 0x6dd),
    (0x70f, 0x70f), (0x890, 0x891), (0x8e2, 0x8e2), (0x115f, 0x1160), (0x1680, 0x1680),
    (0x17b4, 0x17b5), (0x180e, 0x180e), (0x2000, 0x200f), (0x2028, 0x202f), (0x205f, 0x206f),
    (0x3164, 0x3164), (0xfeff, 0xfeff), (0xffa0, 0xffa0), (0xfff0, 0xfffb), (0x110bd, 0x110bd),
    (0x110cd, 0x110cd), (0x13430, 0x1343f), (0x1bca0, 0x1bca3), (0x1d173, 0x1d17a), (0xe0000, 0xe00ff),
];

/// For the low six bits of a first byte of UTF-8, a bit for each second byte with which it may start a
/// hidden character.
const HIDDEN_STARTS: [u64; 64] = {
    let (mut table, mut run) = ([0; 64], 0);
    while run < HIDDEN.len() {
        let mut code = HIDDEN[run].0;
        while code <= HIDDEN[run].1 {
            let mut bytes = [0; 4];
            char::from_u32(code).unwrap().encode_utf8(&mut bytes);
            table[bytes[0] as usize % 64] |= 1 << (bytes[1] % 64);
            code += 1;
        }
        run += 1;
    }
    table
};

/// The first bytes of the hidden characters beyond ASCII, without their top bit.
pub(crate) const HIDDEN_FIRST_BYTES: ByteSet = {
    let (mut set, mut bits) = (0, 0);
    while bits < 64 {
        set |= ((HIDDEN_STARTS[bits] != 0) as u128) << (0x40 | bits);
        bits += 1;
    }
    ByteSet::of(set)
};

/// Where `code` lies from a run's point of view.
fn place_of_run((first, last): (u32, u32), code: u32) -> Ordering {
    code.clamp(first, last).cmp(&code)
}

/// Whether someone who reads a text would miss `c`, take it for a space, or see the text reordered by it.
pub(crate) fn is_hidden(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_control();
    }
    HIDDEN.binary_search_by(|&run| place_of_run(run, c.into())).is_ok()
}

/// The character that starts `text`, if one does.
pub(crate) fn first_character(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// Whether `text` starts with a hidden character beyond ASCII.
#[inline]
pub(crate) fn starts_hidden(text: &[u8]) -> bool {
    let [first @ 0xc0..=0xff, second, ..] = *text else { return false };
    HIDDEN_STARTS[usize::from(first % 64)] >> (second % 64) & 1 != 0
        && first_character(text).is_some_and(is_hidden)
}

/// Whether `c` leaves a mark of its own on the page.
pub(crate) fn is_visible(c: char) -> bool {
    match c {
        ..='\x7f' => c.is_ascii_graphic(),
        // These only choose a variant of the character before them.
        '\u{180b}'..='\u{180f}' | '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}' => false,
        _ => {
            !is_hidden(c)
                && matches!(Class::of(c), Class::Ordinary | Class::Subsequent | Class::Bracket)
        }
    }
}

pub(crate) fn is_space_separator(c: char) -> bool {
    Class::of(c) == Class::Space
}

/// Whether R6RS and R7RS allow `c`, which is beyond ASCII, at the start of a symbol or later.
pub(crate) fn is_constituent(c: char, at_start: bool) -> bool {
    match Class::of(c) {
        Class::Ordinary | Class::PrivateUse => true,
        Class::Subsequent => !at_start,
        Class::Bracket | Class::Space | Class::Blank => false,
    }
}

/// Unicode's full case folding, which `string-foldcase` does.
pub(crate) fn fold(c: char) -> impl Iterator<Item = char> {
    let code = u32::from(c);
    let run = folding::RUNS.binary_search_by(|run| place_of_run((run.0, run.1), code));
    let codes = match (run, folding::EXPANSIONS.binary_search_by_key(&code, |row| row.0)) {
        (_, Ok(row)) => folding::EXPANSIONS[row].1,
        (Ok(run), _) => {
            let (first, _, step, folded) = folding::RUNS[run];
            let is_in_run = (code - first) % step == 0;
            [if is_in_run { folded + (code - first) } else { code }, 0, 0]
        }
        _ => [code, 0, 0],
    };
    let len = 1 + codes[1..].iter().filter(|&&code| code != 0).count();
    codes.into_iter().take(len).filter_map(char::from_u32)
}

pub(crate) fn is_folded(c: char) -> bool {
    fold(c).eq([c])
}
