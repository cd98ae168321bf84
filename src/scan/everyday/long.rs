//! The everyday tokens that may be longer than a block: strings and `;` comments.

use super::AHEAD;
use crate::buffer::Buffer;
use crate::scan::{Rules, Text};
use crate::simd::{Lanes, WIDTH, prefetch};
use crate::syntax::Switch::{KeptReturns, UnicodeLineEnds};
use crate::syntax::character;

/// The index of the first of `stops` in `text` from `at` on. `high` gains a bit if a byte before it
/// is beyond ASCII.
#[inline(always)]
fn find<const N: usize>(
    lanes: impl Lanes,
    text: &[u8],
    mut at: usize,
    stops: [u8; N],
    high: &mut u32,
) -> Option<usize> {
    loop {
        let block = lanes.load(text.get(at..)?.first_chunk()?);
        prefetch(text, at + AHEAD);
        let found = lanes.bits(lanes.among(block, stops));
        *high |= lanes.bits(block) & (found ^ found.wrapping_sub(1));
        if found != 0 {
            return Some(at + found.trailing_zeros() as usize);
        }
        at += WIDTH;
    }
}

/// The contents and the length of the string that starts `text`, if it has no CR, and no escapes but
/// those of one character. If it has any, it is decoded into `decoded`.
#[inline(always)]
pub(super) fn string<'a>(
    lanes: impl Lanes,
    text: &'a [u8],
    rules: &Rules,
    decoded: &'a mut Buffer,
) -> Option<(Text<'a>, usize)> {
    const STOPS: [u8; 3] = *b"\"\\\r";
    let mut high = 0;
    let mut stop = find(lanes, text, 1, STOPS, &mut high)?;
    let (bytes, block) = if text[stop] == b'"' {
        (&text[1..stop], text[1..].first_chunk().filter(|_| stop <= WIDTH))
    } else {
        let mut run = 1;
        decoded.clear();
        while text[stop] != b'"' {
            add_run_and_escape(&text[run..stop], text[stop..].first_chunk()?, rules, decoded)?;
            run = stop + 2;
            stop = find(lanes, text, run, STOPS, &mut high)?;
        }
        decoded.extend_inline(&text[run..stop]).ok()?;
        (&decoded[..], None)
    };
    (high == 0 || is_plain_beyond_ascii(bytes, rules))
        .then_some((Text { bytes, block, is_ascii: high == 0 }, stop + 1))
}

#[inline(never)]
fn add_run_and_escape(run: &[u8], escape: &[u8; 2], rules: &Rules, out: &mut Buffer) -> Option<()> {
    let byte = match *escape {
        [b'\\', letter @ (b'"' | b'\\')] => letter,
        [b'\\', letter @ (b'n' | b't')] => {
            let row =
                character::escaped(letter).filter(|row| row.allowed(rules.lexicon.switches))?;
            u8::try_from(row.character).ok()?
        }
        _ => return None,
    };
    out.extend_inline(run).and_then(|()| out.push_inline(byte)).ok()
}

/// Whether a string's bytes, of which some are beyond ASCII, stand for themselves.
#[inline(never)]
fn is_plain_beyond_ascii(bytes: &[u8], rules: &Rules) -> bool {
    !rules.lexicon.switches.has(UnicodeLineEnds)
        && (rules.host.text.takes_any_bytes() || simdutf8::basic::from_utf8(bytes).is_ok())
}

/// The length of the `;` comment that starts `text`.
#[inline(always)]
pub(super) fn comment(lanes: impl Lanes, text: &[u8], rules: &Rules) -> Option<usize> {
    // Where a line may end beyond ASCII, a long search could pass the same lines again and again.
    let may_end_sooner = rules.lexicon.switches.has(UnicodeLineEnds);
    let text = if may_end_sooner { &text[..text.len().min(256)] } else { text };
    let mut high = 0;
    let end = find(lanes, text, 1, *b"\n\r", &mut high)?;
    if text[end] == b'\r' && rules.lexicon.switches.has(KeptReturns) {
        return (text.get(end + 1) == Some(&b'\n')).then_some(end + 1);
    }
    (!may_end_sooner || high == 0).then_some(end)
}
