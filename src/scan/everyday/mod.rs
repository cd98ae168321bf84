//! Finds the commonest tokens, a block at a time.
//!
//! A block is classified once, into masks of white space and of *word* bytes: those that may stand in
//! any name. A token starts at each other byte and at the first of each word, so white space and the
//! lengths of names cost no branches. After a token that holds such starts, as a string does, the
//! mask is cut back or dropped.
//!
//! A token is taken only if all of it is in the window and nothing is odd about it. Otherwise the
//! scan stops before it, for the general scanner; so this one has no state and no errors. The bytes
//! between the tokens that it gives are white space.

mod bytes;
mod long;

use bytes::{Class, class};

use super::{Extent, Lexeme, Rules, Text, Token};
use crate::buffer::Buffer;
use crate::limit::Limit;
use crate::number::{Plain, scan_digits, scan_plain, scan_usual};
use crate::port::Window;
use crate::simd::{BLOCK, Lanes, WIDTH, rarely};
use crate::syntax::{Abbreviation, Ends, Switch, symbol_traits};

/// How many bytes may be looked at from the start of a token.
const SIGHT: usize = 40;
/// How many bytes must be at hand from the start of a block.
const REACH: usize = BLOCK + SIGHT;
/// No plain number has more digits.
const MOST_DIGITS: u64 = 19;

/// Takes the tokens.
pub(crate) trait Sink {
    /// Why it wants no more.
    type Stop;

    /// It must be inlined: each call has a constant token, which leaves only the code for that one.
    fn take(&mut self, lanes: impl Lanes, lexeme: Lexeme) -> Flow<Self::Stop>;

    /// Asked between blocks.
    fn interruption(&self) -> Option<Self::Stop>;
}

pub(crate) enum Flow<S> {
    Continue,
    StopAfter(S),
    /// The token is not taken.
    StopBefore(S),
}

/// Gives `sink` the tokens from `at` on, and moves `at` past them. `None` means that the general
/// scanner is needed there. `decoded` is scratch memory.
#[inline(always)]
pub(crate) fn scan<S: Sink>(
    lanes: impl Lanes,
    window: &Window,
    at: &mut usize,
    rules: &Rules,
    decoded: &mut Buffer,
    sink: &mut S,
) -> Option<S::Stop> {
    let mut padded;
    loop {
        // The last bytes are scanned in a copy with NULs after it, which start and end no token.
        let mut text = &window.text[*at..];
        let is_last = text.len() < REACH;
        if is_last {
            rarely();
            padded = [0; 2 * REACH];
            padded[..text.len()].copy_from_slice(text);
            text = &padded;
        }
        let (stop, taken) = blocks(lanes, text, window.base + *at as u64, rules, decoded, sink);
        *at += taken;
        if stop.is_some() || is_last || text.len() - taken >= REACH {
            return stop;
        }
        rarely();
    }
}

/// [`scan`] for as long as a block is within reach. `base` is the offset of `text` in the stream.
/// Also gives how many bytes it took.
#[inline(always)]
fn blocks<S: Sink>(
    lanes: impl Lanes,
    text: &[u8],
    base: u64,
    rules: &Rules,
    decoded: &mut Buffer,
    sink: &mut S,
) -> (Option<S::Stop>, usize) {
    let (word_bytes, ends) = (&rules.lexicon.words, rules.lexicon.ends);
    let mut at = 0;
    'blocks: loop {
        let Some(reach) = text.get(at..).and_then(<[u8]>::first_chunk::<REACH>) else {
            return (None, at);
        };
        let (blanks, words) = bytes::classify(lanes, reach, word_bytes);
        // A word that runs to the end of the block may go on, so it is left for the next.
        let settled = BLOCK - words.leading_ones() as usize;
        if settled == 0 {
            return (None, at);
        }
        let mut starts = !blanks & !(words & words << 1) & u64::MAX >> (BLOCK - settled);
        while starts != 0 {
            let index = starts.trailing_zeros() as usize;
            starts &= starts - 1;
            let start = at + index;
            let bytes = reach[index..].first_chunk::<SIGHT>().expect("a token is within reach");
            macro_rules! decline {
                () => {
                    return (None, start)
                };
            }
            // Gives a token that holds no other start.
            macro_rules! give {
                ($token:expr, $len:expr) => {
                    give!($token, $len, Text::default())
                };
                ($token:expr, $len:expr, $text:expr) => {{
                    let end = start + $len;
                    let extent = Extent { start: base + start as u64, end: base + end as u64 };
                    let lexeme = Lexeme { token: $token, extent, text: $text, dimensions: &[] };
                    match sink.take(lanes, lexeme) {
                        Flow::Continue => {}
                        Flow::StopAfter(stop) => return (Some(stop), end),
                        Flow::StopBefore(stop) => return (Some(stop), start),
                    }
                }};
            }
            // Gives any token. The next may start in the middle of a word, as after `,@`.
            macro_rules! give_and_skip {
                ($token:expr, $len:expr $(, $text:expr)?) => {{
                    give!($token, $len $(, $text)?);
                    let next = index + $len;
                    if next >= settled {
                        at += next;
                        if let Some(stop) = sink.interruption() {
                            return (Some(stop), at);
                        }
                        continue 'blocks;
                    }
                    starts = starts & u64::MAX << next | words & 1 << next;
                    continue;
                }};
            }
            // These five are most of any text, and a branch is predicted better than a table.
            let word_len = || (words >> index).trailing_ones() as usize;
            if bytes[0] == b'(' {
                give!(Token::Open(b')'), 1);
                continue;
            } else if bytes[0] == b')' {
                give!(Token::Close(b')'), 1);
                continue;
            }
            let class = class(bytes[0]);
            if class == Class::Initial {
                let len = word_len();
                if len < WIDTH && ends.has(bytes[len]) {
                    give!(Token::Symbol, len, name(bytes, len));
                    continue;
                }
            } else if class == Class::Digit
                && let len @ 1..SIGHT = word_len()
                && ends.has(bytes[len])
                && rules.options.limits.get(Limit::IntegerDigits) >= MOST_DIGITS
                && let Some(number) = number(lanes, bytes, len)
            {
                match number {
                    Plain::Integer(_) => give!(Token::PlainNumber(number), len),
                    Plain::Float(_) => give!(Token::PlainNumber(number), len),
                }
                continue;
            } else if class == Class::Dot && ends.has(bytes[1]) && !rules.host.claims(b'.') {
                give!(Token::Dot, 1);
                continue;
            }
            rarely();
            if rules.host.claims(bytes[0]) {
                decline!();
            }
            match class {
                Class::Initial | Class::Name | Class::Digit | Class::Dot => {}
                Class::String => {
                    let found = long::string(lanes, &text[start..], rules, decoded);
                    let Some((string, len)) = found else { decline!() };
                    give_and_skip!(Token::String, len, string);
                }
                Class::Comment => {
                    let Some(len) = long::comment(lanes, &text[start..], rules) else { decline!() };
                    give_and_skip!(Token::Comment, len);
                }
                Class::Quote => {
                    let (kind, len) = match bytes[..2] {
                        [b'\'', _] => (Abbreviation::Quote, 1),
                        [b'`', _] => (Abbreviation::Quasiquote, 1),
                        [_, b'@'] => (Abbreviation::UnquoteSplicing, 2),
                        [_, 0] => decline!(),
                        _ => (Abbreviation::Unquote, 1),
                    };
                    give_and_skip!(Token::Abbreviation(kind), len);
                }
                Class::Square if rules.lexicon.switches.has(Switch::SquareBrackets) => {
                    if bytes[0] == b'[' {
                        give!(Token::Open(b']'), 1);
                    } else {
                        give!(Token::Close(b']'), 1);
                    }
                    continue;
                }
                Class::Hash if !rules.options.claims_prefix(bytes[1]) => match bytes[1] {
                    b'(' => give_and_skip!(Token::Vector, 2),
                    letter @ (b't' | b'f') if ends.has(bytes[2]) => {
                        give_and_skip!(Token::Boolean(letter == b't'), 2)
                    }
                    b'1'..=b'9' if rules.lexicon.switches.has(Switch::Labels) => {
                        let digits = bytes[1..].first_chunk().and_then(scan_digits);
                        let Some((_, count)) = digits else { decline!() };
                        let digits = name(&bytes[1..], count);
                        match bytes[count + 1] {
                            b'=' => give_and_skip!(Token::LabelDefinition, count + 2, digits),
                            b'#' => give_and_skip!(Token::LabelReference, count + 2, digits),
                            _ => decline!(),
                        }
                    }
                    _ => decline!(),
                },
                _ => decline!(),
            }
            let Some(len) = unusual_name(bytes, word_len(), ends, rules) else { decline!() };
            give_and_skip!(Token::Symbol, len, name(bytes, len));
        }
        at += settled;
        if let Some(stop) = sink.interruption() {
            return (Some(stop), at);
        }
    }
}

/// The first `len` of `bytes`, which is less than a vector's width.
#[inline(always)]
fn name(bytes: &[u8], len: usize) -> Text<'_> {
    Text { bytes: &bytes[..len], block: bytes.first_chunk(), is_ascii: false }
}

/// The length of the name that starts `bytes`, if it is short and the writer would write it so. That
/// takes in `+`, `...`, `->x` and letters beyond ASCII, in the dialects that have them.
#[inline(never)]
fn unusual_name(bytes: &[u8; SIGHT], from: usize, ends: Ends, rules: &Rules) -> Option<usize> {
    let len = (from..WIDTH).find(|&len| ends.has(bytes[len]))?;
    (symbol_traits(&bytes[..len]) & rules.lexicon.bare_mask == 0).then_some(len)
}

/// The value of the first `len` of `bytes`, if they are a plain integer or decimal.
#[inline(always)]
fn number(lanes: impl Lanes, bytes: &[u8; SIGHT], len: usize) -> Option<Plain> {
    #[cold]
    #[inline(never)]
    fn unusual(bytes: &[u8; SIGHT], len: usize) -> Option<Plain> {
        scan_plain(bytes).and_then(|(number, end)| (end == len).then_some(number))
    }
    match scan_usual(lanes, bytes) {
        Some((number, end)) if end == len => Some(number),
        _ => unusual(bytes, len),
    }
}
