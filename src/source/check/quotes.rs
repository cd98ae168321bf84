//! Finds a quote whose partner is missing.
//!
//! Its string runs on to the next quote, and from there code is scanned as strings and strings as code.
//! That shows in quotes with a word right outside them. So the text after a string of several lines is
//! scanned both ways, and the string is at fault if the text goes on well for longer with a quote put in.

use crate::error::{Error, ErrorKind, error};
use crate::read::TokenKind;
use crate::scan::Role;
use crate::source::columns::is_line_end;
use crate::source::walk::{Piece, Walk};

/// So many strings in a row that look right settle it.
const ENOUGH: usize = 6;

pub(super) struct Unpaired {
    pub error: Error,
    /// The index where the other quote seems to belong.
    pub place: usize,
    /// The index where the string then ends.
    pub end: usize,
}

/// Whether `piece`, which `walk` has just given, starts with a quote that lacks its partner.
pub(super) fn unpaired(walk: &mut Walk, piece: Piece) -> Option<Unpaired> {
    let text = walk.text();
    if text[piece.start] != b'"' {
        return None;
    }
    let inside = &text[piece.start + 1..piece.end];
    let bad = if piece.kind == TokenKind::Bad { walk.explain(piece) } else { None };
    let left_open = bad.map(|(error, _)| error).filter(|it| it.kind() == ErrorKind::Incomplete);
    if left_open.is_none() && !inside.iter().any(is_line_end) {
        return None;
    }
    // If the opening quote is the one that is missing, this is the closing one.
    let word = text[..piece.start].iter().rev().take_while(|byte| !may_be_outside(byte)).count();
    let end = piece.start + 1 + if word > 0 { 0 } else { likely_len(inside) };
    let place = if word > 0 { piece.start - word } else { end };
    let error = left_open.or_else(|| {
        let as_it_is = good_strings(walk.from(piece.start));
        (as_it_is < ENOUGH && as_it_is < good_strings(walk.from(end)))
            .then(|| error!(Syntax, "this \" seems to have no partner"))
    })?;
    Some(Unpaired { error, place, end })
}

/// Whether people write `byte` right outside a string.
fn may_be_outside(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || b"()[]{}'`,;#".contains(byte)
}

/// How much of what follows a quote is likely to be its string: up to a closing bracket that it has not
/// opened, or to the end of the line before one that starts as code does. Failing those, one line.
fn likely_len(inside: &[u8]) -> usize {
    let (mut depth, mut first_line) = (0usize, None);
    for (index, byte) in inside.iter().enumerate() {
        match byte {
            b'(' | b'[' => depth += 1,
            b')' | b']' if depth == 0 => return index,
            b')' | b']' => depth -= 1,
            // One look serves a run of empty lines.
            _ if is_line_end(byte)
                && !inside[..index].last().is_some_and(u8::is_ascii_whitespace) =>
            {
                first_line.get_or_insert(index);
                if let [] | [b'(' | b'[' | b';' | b'"', ..] = inside[index..].trim_ascii_start() {
                    return index;
                }
            }
            _ => {}
        }
    }
    first_line.or_else(|| inside.iter().position(is_line_end)).unwrap_or(inside.len())
}

/// How many strings look right before one does not, up to [`ENOUGH`]. If the text ends first, all do.
fn good_strings(mut walk: Walk) -> usize {
    let (text, mut count, mut prefix_end) = (walk.text(), 0, 0);
    while let Some(piece) = walk.next().filter(|_| count < ENOUGH) {
        let Piece { start, end, .. } = piece;
        if piece.role == Role::Prefix {
            prefix_end = end;
        } else if text[start] == b'"' {
            let follows_word = start != prefix_end && !may_be_outside(&text[start - 1]);
            let is_left_open = piece.kind == TokenKind::Bad && end == text.len();
            let has_word_after = !text.get(end).is_none_or(may_be_outside);
            if follows_word || is_left_open || has_word_after || holds_code(&text[start..end]) {
                return count;
            }
            count += 1;
        }
    }
    ENOUGH
}

/// Whether a string has a line that starts with a parenthesis, and ends as another would start.
fn holds_code(string: &[u8]) -> bool {
    matches!(string, [.., b' ' | b'(', b'"'])
        && string.split(is_line_end).skip(1).any(|line| line.trim_ascii_start().starts_with(b"("))
}
