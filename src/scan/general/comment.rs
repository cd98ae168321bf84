//! Skipping comments. Their text is never kept, so it may be of any length and in any encoding.

use memchr::{memchr, memchr2};

use super::{BadToken, Rules, Window};
use crate::error::error;
use crate::limit::Limit;
use crate::syntax::Switch;

/// A comment that is open. `start` is its stream offset.
pub(super) enum Comment {
    Line {
        keeps_returns: bool,
    },
    /// `#| |#`
    Block {
        start: u64,
        depth: u64,
    },
    /// `#! !#`
    Script {
        start: u64,
    },
}

impl Comment {
    pub fn start(&self) -> Option<u64> {
        match *self {
            Self::Line { .. } => None,
            Self::Block { start, .. } | Self::Script { start } => Some(start),
        }
    }

    /// Moves `at` through the comment, and says whether it reached the end.
    pub fn skip(
        &mut self,
        window: &Window,
        at: &mut usize,
        rules: &Rules,
    ) -> Result<bool, BadToken> {
        let (text, limits) = (window.text, rules.options.limits);
        let nests = !rules.lexicon.switches.has(Switch::FlatComments);
        let (start, close) = match self {
            Self::Line { .. } if rules.lexicon.switches.has(Switch::UnicodeLineEnds) => {
                return Ok(skip_unicode_line(window, at));
            }
            Self::Line { keeps_returns } => {
                let found =
                    memchr2(b'\n', if *keeps_returns { b'\n' } else { b'\r' }, &text[*at..]);
                *at = found.map_or(text.len(), |index| *at + index);
                return Ok(found.is_some() || window.ended);
            }
            Self::Script { start } => loop {
                *at = memchr(b'!', &text[*at..]).map_or(text.len(), |index| *at + index);
                match text[*at..] {
                    [_, b'#', ..] => {
                        *at += 2;
                        return Ok(true);
                    }
                    [_, _, ..] => *at += 1,
                    _ => break (*start, "!#"),
                }
            },
            Self::Block { start, depth } => loop {
                if *depth > limits.get(Limit::Depth) {
                    let error = limits.passed(Limit::Depth, format_args!("this block comment"));
                    return Err(BadToken { error, at: *start, resume: *at });
                }
                *at = memchr2(b'|', b'#', &text[*at..]).map_or(text.len(), |index| *at + index);
                match text[*at..] {
                    [b'|', b'#', ..] => (*depth, *at) = (*depth - 1, *at + 2),
                    [b'#', b'|', ..] if nests => (*depth, *at) = (*depth + 1, *at + 2),
                    [_, _, ..] => *at += 1,
                    _ => break (*start, "|#"),
                }
                if *depth == 0 {
                    return Ok(true);
                }
            },
        };
        if !window.ended {
            return Ok(false);
        }
        let error = error!(Incomplete, "the input ends inside this comment, which needs a {close}");
        Err(BadToken { error, at: start, resume: text.len() })
    }
}

/// Moves `at` to the next LF or CR, or past the next NEL, LS or PS, and says whether the line has
/// ended. If not, `at` stops before what may be the start of one.
fn skip_unicode_line(window: &Window, at: &mut usize) -> bool {
    loop {
        let len = match window.text[*at..] {
            [b'\n' | b'\r', ..] => 0,
            [0xc2, 0x85, ..] => 2,
            [0xe2, 0x80, 0xa8 | 0xa9, ..] => 3,
            [0xc2 | 0xe2] | [0xe2, 0x80] if !window.ended => return false,
            [] => return window.ended,
            _ => {
                *at += 1;
                continue;
            }
        };
        *at += len;
        return true;
    }
}
