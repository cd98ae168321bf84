//! Facts about single characters: their names, their escapes, and which of them end a token.

use super::Switch::{self, *};
use super::Switches;
use crate::number::Habit;
use crate::unicode::is_space_separator;

/// A way to spell a character, and the switches that allow it. With none, it is always allowed.
pub(crate) struct Spelling<T> {
    pub text: T,
    pub character: char,
    pub needs: &'static [Switch],
}

impl<T> Spelling<T> {
    pub fn allowed(&self, switches: Switches) -> bool {
        self.needs.is_empty() || switches.has_any(self.needs)
    }
}

const fn row<T>(text: T, character: char, needs: &'static [Switch]) -> Spelling<T> {
    Spelling { text, character, needs }
}

const R7RS: &[Switch] = &[R7rsCharacterNames];
const REPORTS: &[Switch] = &[R7rsCharacterNames, R6rsCharacterNames];
const REPORTS_OR_RACKET: &[Switch] = &[R7rsCharacterNames, R6rsCharacterNames, RacketCharacters];
const MIT: &[Switch] = &[MitCharacterNames];
const R6RS_OR_OTHERS: &[Switch] = &[R6rsCharacterNames, RacketCharacters, MitCharacterNames];
const ASCII: &[Switch] = &[AsciiCharacterNames];
const CHEZ: &[Switch] = &[ChezCharacterNames];
const ASCII_OR_CHEZ: &[Switch] = &[AsciiCharacterNames, ChezCharacterNames];

/// The names that are written, best first.
const WRITTEN_NAMES: &[Spelling<&str>] = &[
    row("space", ' ', &[]),
    row("newline", '\n', &[]),
    row("tab", '\t', REPORTS_OR_RACKET),
    row("return", '\r', REPORTS_OR_RACKET),
    row("alarm", '\x07', REPORTS),
    row("backspace", '\x08', REPORTS_OR_RACKET),
    row("delete", '\x7f', REPORTS),
    row("null", '\0', &[R7rsCharacterNames, RacketCharacters]),
    row("escape", '\x1b', R7RS),
    row("nul", '\0', &[R6rsCharacterNames, AsciiCharacterNames, RacketCharacters]),
    row("esc", '\x1b', &[R6rsCharacterNames, AsciiCharacterNames]),
];

/// The names that are written only by some [`Habit`].
#[rustfmt::skip]
const OTHER_NAMES: &[Spelling<&str>] = &[
    row("linefeed", '\n', R6RS_OR_OTHERS), row("page", '\x0c', R6RS_OR_OTHERS),
    row("vtab", '\x0b', &[R6rsCharacterNames, RacketCharacters]),
    row("rubout", '\x7f', &[ChezCharacterNames, RacketCharacters, MitCharacterNames]),
    row("nel", '\u{85}', CHEZ), row("ls", '\u{2028}', CHEZ),
    row("bel", '\x07', ASCII_OR_CHEZ), row("vt", '\x0b', ASCII_OR_CHEZ),
    row("soh", '\x01', ASCII), row("stx", '\x02', ASCII), row("etx", '\x03', ASCII),
    row("eot", '\x04', ASCII), row("enq", '\x05', ASCII), row("ack", '\x06', ASCII),
    row("bs", '\x08', ASCII), row("ht", '\t', ASCII), row("lf", '\n', ASCII),
    row("nl", '\n', ASCII), row("ff", '\x0c', ASCII), row("np", '\x0c', ASCII),
    row("cr", '\r', ASCII), row("so", '\x0e', ASCII), row("si", '\x0f', ASCII),
    row("dle", '\x10', ASCII), row("dc1", '\x11', ASCII), row("dc2", '\x12', ASCII),
    row("dc3", '\x13', ASCII), row("dc4", '\x14', ASCII), row("nak", '\x15', ASCII),
    row("syn", '\x16', ASCII), row("etb", '\x17', ASCII), row("can", '\x18', ASCII),
    row("em", '\x19', ASCII), row("sub", '\x1a', ASCII), row("fs", '\x1c', ASCII),
    row("gs", '\x1d', ASCII), row("rs", '\x1e', ASCII), row("us", '\x1f', ASCII),
    row("sp", ' ', ASCII), row("del", '\x7f', ASCII),
    row("lfd", '\n', MIT), row("formfeed", '\x0c', MIT), row("ret", '\r', MIT),
    row("call", '\x1a', MIT), row("altmode", '\x1b', MIT), row("backnext", '\x1f', MIT),
    row("spc", ' ', MIT), row("nbsp", '\u{a0}', MIT), row("bom", '\u{feff}', MIT),
];

/// The name that `c` is written by, if any.
pub(crate) fn name_of(c: char, switches: Switches) -> Option<&'static str> {
    let habit = switches.habit();
    let favourites: &[&str] = match habit {
        Habit::Guile | Habit::Chez => &["nul", "esc", "vtab", "page"],
        Habit::Gambit | Habit::Chicken => &["vtab", "page"],
        Habit::Racket => &["nul", "rubout", "vtab", "page"],
        _ => &[],
    };
    let last_resorts = if habit == Habit::Guile { OTHER_NAMES } else { &[] };
    let favourites = favourites.iter().filter_map(|name| named(name.as_bytes()));
    let mut rows = favourites.chain(WRITTEN_NAMES).chain(last_resorts);
    rows.find(|row| row.character == c && row.allowed(switches)).map(|row| row.text)
}

/// MIT Scheme's modifiers, in the order in which they are written: the bit of each, and its prefixes.
pub(crate) const MODIFIERS: [(u8, &[&str]); 4] = [
    (8, &["H-", "hyper-"]),
    (4, &["S-", "super-"]),
    (1, &["M-", "meta-"]),
    (2, &["C-", "control-", "ctrl-"]),
];

/// The character with this name, in any letter case and any dialect.
#[inline(never)]
pub(crate) fn named(name: &[u8]) -> Option<&'static Spelling<&'static str>> {
    let mut rows = WRITTEN_NAMES.iter().chain(OTHER_NAMES);
    rows.find(|row| name.eq_ignore_ascii_case(row.text.as_bytes()))
}

const USUAL_ESCAPES: &[Switch] = &[R7rsEscapes, R6rsEscapes, S7Escapes];

/// The escapes of one character after a backslash that are written.
const WRITTEN_ESCAPES: &[Spelling<u8>] = &[
    row(b'n', '\n', USUAL_ESCAPES),
    row(b'"', '"', &[]),
    row(b'\\', '\\', &[]),
    row(b't', '\t', USUAL_ESCAPES),
    row(b'r', '\r', USUAL_ESCAPES),
    row(b'a', '\x07', &[R7rsEscapes, R6rsEscapes]),
    row(b'b', '\x08', USUAL_ESCAPES),
];

/// Those that are not. Some [`Habit`]s do write the letters among them.
const OTHER_ESCAPES: &[Spelling<u8>] = &[
    row(b'v', '\x0b', &[R6rsEscapes]),
    row(b'f', '\x0c', &[R6rsEscapes, GaucheEscapes, S7Escapes]),
    row(b'e', '\x1b', &[RacketEscapes]),
    row(b'|', '|', &[R7rsEscapes, S7Escapes]),
    row(b'/', '/', &[S7Escapes]),
    row(b'0', '\0', &[GuileEscapes, OctalEscapes, GaucheEscapes]),
    row(b'(', '(', &[GuileEscapes]),
    row(b'\'', '\'', &[PunctuationEscapes, RacketEscapes]),
    row(b'?', '?', &[PunctuationEscapes]),
    row(b' ', ' ', &[SpaceEscapes]),
];

/// What is written after a backslash for `c`, if one character will do.
#[inline(never)]
pub(crate) fn escape_of(c: char, switches: Switches) -> Option<u8> {
    let stands_for_it = |row: &&Spelling<u8>| row.character == c && row.allowed(switches);
    let is_habit = |row: &&Spelling<u8>| {
        row.text.is_ascii_alphabetic()
            && !matches!(switches.habit(), Habit::Common | Habit::Mit | Habit::Chibi)
    };
    let other = || OTHER_ESCAPES.iter().find(stands_for_it).filter(is_habit);
    WRITTEN_ESCAPES.iter().find(stands_for_it).or_else(other).map(|row| row.text)
}

/// What a backslash and `letter` stand for, in any dialect.
pub(crate) fn escaped(letter: u8) -> Option<&'static Spelling<u8>> {
    WRITTEN_ESCAPES.iter().chain(OTHER_ESCAPES).find(|row| row.text == letter)
}

/// Whether `c` separates tokens.
#[inline]
pub(crate) fn is_space(c: char, switches: Switches) -> bool {
    c.is_ascii_whitespace() || switches.has(UnicodeWhitespace) && c.is_whitespace()
}

/// Whether `c` is white space that a backslash drops when it joins two lines.
pub(crate) fn is_intraline_space(c: char, switches: Switches) -> bool {
    matches!(c, ' ' | '\t') || switches.has(UnicodeLineEnds) && is_space_separator(c)
}

/// Whether `c`, standing for itself in a string, is read as a newline.
pub(crate) fn ends_line(c: char, switches: Switches) -> bool {
    matches!(c, '\n' | '\r') || switches.has(UnicodeLineEnds) && matches!(c, '\u{85}' | '\u{2028}')
}

/// Whether `c` ends a token that is not quoted.
#[inline]
pub(crate) fn is_delimiter(c: char, switches: Switches) -> bool {
    match c {
        '(' | ')' | '"' | ';' => true,
        '[' | ']' => {
            switches.has_any(&[SquareBrackets, BracketDelimiters]) || !switches.has(RawSymbols)
        }
        '{' | '}' => {
            switches.has_any(&[CurlyBraces, HashDelimiter, BracketDelimiters])
                || !switches.has(RawSymbols)
        }
        '\'' | ',' => switches.has(QuoteDelimiters),
        '`' => switches.has(BackquoteDelimiter),
        '#' => switches.has(HashDelimiter),
        '|' => switches.has(BarSymbols) && !switches.has(LeadingBars),
        _ => is_space(c, switches),
    }
}
