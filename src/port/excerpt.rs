//! The piece of a source line that an error shows.

use std::fmt::{self, Write as _};

use super::encoding::is_continuation;
use super::lines::last_line_start;
use crate::error::{Error, Position};
use crate::unicode::is_hidden;

/// The most bytes shown on each side of the place.
const REACH: usize = 120;

/// How many bytes before a place must be kept for its excerpt: one more shows that it is clipped.
pub(super) const CONTEXT: usize = REACH + 1;

const ELLIPSIS: &str = "...";

/// Gives `error` its position, and the line around `text[index]`.
#[cold]
pub(crate) fn with_excerpt(error: Error, position: Position, text: &[u8], index: usize) -> Error {
    let excerpt = Excerpt::around(text, index);
    error.at(position, format_args!("{excerpt}"), excerpt.caret())
}

/// The line around a place, clipped, and harmless to a terminal.
struct Excerpt<'a> {
    /// What stands for the clipped start of the line, if anything.
    opening: &'static str,
    before: &'a [u8],
    after: &'a [u8],
    closing: &'static str,
}

impl<'a> Excerpt<'a> {
    fn around(text: &'a [u8], index: usize) -> Self {
        let mut before = &text[index.saturating_sub(CONTEXT)..index];
        before = &before[last_line_start(before).unwrap_or(0)..];
        let mut opening = "";
        if before.len() > REACH {
            before = &before[1 + continuations(before[1..].iter())..];
            opening = ELLIPSIS;
        }

        let mut after = &text[index..text.len().min(index + CONTEXT)];
        after = &after[..memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len())];
        let mut closing = "";
        if after.len() > REACH {
            after = &after[..REACH - continuations(after.iter().rev())];
            closing = ELLIPSIS;
        }
        Self { opening, before, after, closing }
    }

    /// How many characters are shown before the place.
    fn caret(&self) -> usize {
        self.opening.len() + shown(self.before).count()
    }
}

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.opening)?;
        shown(self.before).chain(shown(self.after)).try_for_each(|c| f.write_char(c))?;
        f.write_str(self.closing)
    }
}

/// How many bytes to pass so as not to cut a character in two.
fn continuations<'a>(bytes: impl Iterator<Item = &'a u8>) -> usize {
    bytes.take(3).take_while(|&&byte| is_continuation(byte)).count()
}

/// One character for each of the text's, so that the caret stays in its place.
fn shown(text: &[u8]) -> impl Iterator<Item = char> {
    text.utf8_chunks().flat_map(|chunk| {
        let invalid = (!chunk.invalid().is_empty()).then_some(char::REPLACEMENT_CHARACTER);
        chunk.valid().chars().map(harmless).chain(invalid)
    })
}

fn harmless(c: char) -> char {
    match c {
        '\t' | '\x0C' => ' ',
        _ if is_hidden(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// A copy of the text around a place, from which its excerpt can be made once the window has moved on.
pub(super) struct Surroundings {
    text: [u8; 2 * CONTEXT],
    len: usize,
    /// Where the place is in the text.
    index: usize,
}

impl Surroundings {
    /// Those of `window[index]`.
    pub fn of(window: &[u8], index: usize) -> Self {
        let start = index.saturating_sub(CONTEXT);
        let around = &window[start..window.len().min(index + CONTEXT)];
        let mut text = [0; 2 * CONTEXT];
        text[..around.len()].copy_from_slice(around);
        Self { text, len: around.len(), index: index - start }
    }

    pub fn text_and_index(&self) -> (&[u8], usize) {
        (&self.text[..self.len], self.index)
    }
}
