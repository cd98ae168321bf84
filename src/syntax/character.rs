//! Facts about single characters: their names, their escapes, and which of them end a token.

use super::Switch::{self, *};
use super::Switches;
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

const R6RS: &[Switch] = &[R6rsCharacterNames];
const R7RS: &[Switch] = &[R7rsCharacterNames];
const REPORTS: &[Switch] = &[R7rsCharacterNames, R6rsCharacterNames];
const ASCII: &[Switch] = &[AsciiCharacterNames];
const CHEZ: &[Switch] = &[ChezCharacterNames];
const ASCII_OR_CHEZ: &[Switch] = &[AsciiCharacterNames, ChezCharacterNames];

/// The names that are written, best first.
pub(crate) const WRITTEN_NAMES: &[Spelling<&str>] = &[
    row("space", ' ', &[]),
    row("newline", '\n', &[]),
    row("tab", '\t', REPORTS),
    row("return", '\r', REPORTS),
    row("alarm", '\x07', REPORTS),
    row("backspace", '\x08', REPORTS),
    row("delete", '\x7f', REPORTS),
    row("null", '\0', R7RS),
    row("escape", '\x1b', R7RS),
    row("nul", '\0', &[R6rsCharacterNames, AsciiCharacterNames]),
    row("esc", '\x1b', &[R6rsCharacterNames, AsciiCharacterNames]),
];

/// The names that are only read.
#[rustfmt::skip]
const OTHER_NAMES: &[Spelling<&str>] = &[
    row("linefeed", '\n', R6RS), row("vtab", '\x0b', R6RS), row("page", '\x0c', R6RS),
    row("rubout", '\x7f', CHEZ), row("nel", '\u{85}', CHEZ), row("ls", '\u{2028}', CHEZ),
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
];

/// The character with this name, in any letter case and any dialect.
pub(crate) fn named(name: &[u8]) -> Option<&'static Spelling<&'static str>> {
    let mut rows = WRITTEN_NAMES.iter().chain(OTHER_NAMES);
    rows.find(|row| name.eq_ignore_ascii_case(row.text.as_bytes()))
}

const BOTH_ESCAPES: &[Switch] = &[R7rsEscapes, R6rsEscapes];

/// The escapes of one character after a backslash that are written.
pub(crate) const WRITTEN_ESCAPES: &[Spelling<u8>] = &[
    row(b'n', '\n', BOTH_ESCAPES),
    row(b'"', '"', &[]),
    row(b'\\', '\\', &[]),
    row(b't', '\t', BOTH_ESCAPES),
    row(b'r', '\r', BOTH_ESCAPES),
    row(b'a', '\x07', BOTH_ESCAPES),
    row(b'b', '\x08', BOTH_ESCAPES),
];

/// Those that are only read.
const OTHER_ESCAPES: &[Spelling<u8>] = &[
    row(b'v', '\x0b', &[R6rsEscapes]),
    row(b'f', '\x0c', &[R6rsEscapes]),
    row(b'|', '|', &[R7rsEscapes]),
    row(b'0', '\0', &[GuileEscapes, OctalEscapes]),
    row(b'(', '(', &[GuileEscapes]),
    row(b'\'', '\'', &[PunctuationEscapes]),
    row(b'?', '?', &[PunctuationEscapes]),
    row(b' ', ' ', &[SpaceEscapes]),
];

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
        '[' | ']' => switches.has(SquareBrackets) || !switches.has(RawSymbols),
        '{' | '}' => switches.has_any(&[CurlyBraces, HashDelimiter]) || !switches.has(RawSymbols),
        '\'' | ',' => switches.has(QuoteDelimiters),
        '`' => switches.has(BackquoteDelimiter),
        '#' => switches.has(HashDelimiter),
        '|' => switches.has(BarSymbols),
        _ => is_space(c, switches),
    }
}
