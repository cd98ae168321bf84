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

mod long;
mod rarer;

use super::{Extent, Lexeme, Rules, Text, Token};
use crate::buffer::Buffer;
use crate::limit::Limit;
use crate::number::{Plain, scan_plain, scan_usual};
use crate::port::Window;
use crate::simd::{BLOCK, ByteSet, Lanes, prefetch, rarely};
use crate::syntax::Switch::BareWords;
use crate::syntax::identifier::is_any_initial;

/// How many bytes may be looked at from the start of a token.
const SIGHT: usize = 40;
/// How many bytes must be at hand from the start of a block.
const REACH: usize = BLOCK + SIGHT;
/// No longer name is taken. A symbol table finds these by one comparison.
const LONGEST_NAME: usize = crate::store::SHORT_NAME;
/// How far on the text is asked for, so that it is in the cache when its turn comes.
const AHEAD: usize = 16 * BLOCK;
/// No plain number has more digits.
const MOST_DIGITS: u64 = 19;

/// What a caller of [`Sink::take`] knows of a token before the program runs: its variant, or nothing.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Unknown,
    Open,
    Close,
    Vector,
    Dot,
    Abbreviation,
    Symbol,
    Keyword,
    String,
    Boolean,
    Character,
    PlainNumber,
    LabelDefinition,
    LabelReference,
    Comment,
}

/// Takes the tokens.
pub(crate) trait Sink {
    /// What a token may leave to be done.
    type Unsettled;
    /// Why it wants no more.
    type Stop;

    /// It must be inlined. `KIND` is the [`Kind`] of the token, so that it can leave out the code for the
    /// others. The optimiser would find that too, but would take twice as long over the whole build.
    fn take<const KIND: u8>(&mut self, lanes: impl Lanes, lexeme: Lexeme) -> Flow<Self::Unsettled>;

    /// Does the rest for the token at `extent`. One copy of this serves all tokens.
    #[inline(always)]
    fn settle(&mut self, _: Self::Unsettled, _: Extent) -> Option<Self::Stop> {
        None
    }

    /// Called between blocks, with the text that is to come.
    #[inline(always)]
    fn end_block(&self, _: impl Lanes, _: &[u8]) -> Option<Self::Stop> {
        None
    }
}

/// What a sink makes of a token.
pub(crate) enum Flow<U> {
    Continue,
    /// It is taken, and [`Sink::settle`] must come next.
    Settle(U),
    /// It is not taken, and nothing has changed.
    Refuse,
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
        let base = window.base + *at as u64;
        let (stop, end) = blocks(lanes, text, base, rules, decoded, sink);
        let taken = (end - base) as usize;
        *at += taken;
        if stop.is_some() || is_last || text.len() - taken >= REACH {
            return stop;
        }
        rarely();
    }
}

/// [`scan`] for as long as a block is within reach. `base` is the offset of `text` in the stream.
/// Also gives the offset where it stopped.
#[inline(always)]
fn blocks<S: Sink>(
    lanes: impl Lanes,
    text: &[u8],
    base: u64,
    rules: &Rules,
    decoded: &mut Buffer,
    sink: &mut S,
) -> (Option<S::Stop>, u64) {
    let (word_bytes, ends) = (&rules.lexicon.words, rules.lexicon.ends);
    // Without it, the general scanner has the dots too.
    let takes_numbers = rules.options.limits.get(Limit::IntegerDigits) >= MOST_DIGITS
        && !rules.lexicon.switches.has(BareWords);
    // What is left of the text, and its offset in the stream.
    let (mut rest, mut origin) = (text, base);
    'blocks: loop {
        let Some(reach) = rest.first_chunk::<REACH>() else { return (None, origin) };
        prefetch(rest, AHEAD);
        let (blanks, words) = classify(lanes, reach, word_bytes);
        // A word that runs to the end of the block may go on, so it is left for the next.
        let settled = BLOCK - words.leading_ones() as usize;
        if settled == 0 {
            return (None, origin);
        }
        let mut starts = !blanks & !(words & words << 1) & u64::MAX >> (BLOCK - settled);
        let declined = 'tokens: loop {
            if starts == 0 {
                (rest, origin) = (&rest[settled..], origin + settled as u64);
                match sink.end_block(lanes, rest) {
                    None => continue 'blocks,
                    stop => return (stop, origin),
                }
            }
            let index = starts.trailing_zeros() as usize;
            starts &= starts - 1;
            let bytes = reach[index..].first_chunk::<SIGHT>().expect("a token is within reach");
            let extent =
                |len| Extent { start: origin + index as u64, end: origin + (index + len) as u64 };
            macro_rules! decline {
                () => {{
                    rarely();
                    break 'tokens index;
                }};
            }
            let len = 'skip: {
                let (unsettled, len) = 'settle: {
                    // Gives a token, and goes on as `next` says.
                    macro_rules! give_then {
                        ($next:expr, $kind:ident $(($value:expr))?, $len:expr) => {
                            give_then!($next, $kind $(($value))?, $len, Text::default())
                        };
                        ($next:expr, $kind:ident $(($value:expr))?, $len:expr, $text:expr) => {{
                            let (token, extent) = (Token::$kind $(($value))?, extent($len));
                            let lexeme = Lexeme { token, extent, text: $text, dimensions: &[] };
                            match sink.take::<{ Kind::$kind as u8 }>(lanes, lexeme) {
                                Flow::Continue => $next,
                                Flow::Settle(unsettled) => break 'settle (unsettled, $len),
                                Flow::Refuse => decline!(),
                            }
                        }};
                    }
                    // Gives a token that holds no other start.
                    macro_rules! give {
                        ($($lexeme:tt)+) => { give_then!(continue 'tokens, $($lexeme)+) };
                    }
                    macro_rules! give_and_skip {
                        ($kind:ident $(($value:expr))?, $len:expr $(, $text:expr)?) => {
                            give_then!(break 'skip $len, $kind $(($value))?, $len $(, $text)?)
                        };
                    }
                    // The first tests are for most of any text: a branch is predicted better than a table.
                    if bytes[0] == b'(' {
                        give!(Open(b')'), 1);
                    } else if bytes[0] == b')' {
                        give!(Close(b')'), 1);
                    }
                    let word_len = (words >> index).trailing_ones() as usize;
                    if is_any_initial(bytes[0]) {
                        if word_len <= LONGEST_NAME && ends.has(bytes[word_len]) {
                            give!(Symbol, word_len, name(bytes, word_len));
                        }
                    } else if matches!(bytes[0], b'0'..=b'9' | b'-') {
                        if word_len < SIGHT && ends.has(bytes[word_len]) && takes_numbers {
                            match number(lanes, bytes, word_len) {
                                Some(number @ Plain::Integer(_)) => {
                                    give!(PlainNumber(number), word_len)
                                }
                                Some(number @ Plain::Float(_)) => {
                                    give!(PlainNumber(number), word_len)
                                }
                                None => {}
                            }
                        }
                    } else if word_len == 1 {
                        if bytes[0] == b'.' && ends.has(bytes[1]) && takes_numbers {
                            give!(Dot, 1);
                        }
                    } else if bytes[0] == b'"' && !rules.host.claims(b'"') {
                        let found = long::string(lanes, &rest[index..], rules, decoded);
                        let Some((string, len)) = found else { decline!() };
                        give_and_skip!(String, len, string);
                    }
                    rarely();
                    match rarer::token(lanes, bytes, &rest[index..], words >> index, rules) {
                        None => decline!(),
                        Some((Token::Comment, len)) => give_and_skip!(Comment, len),
                        Some((Token::Symbol, len)) => {
                            give_and_skip!(Symbol, len, name(bytes, len))
                        }
                        Some((Token::Keyword, len)) => {
                            give_and_skip!(Keyword, len, name(&bytes[2..], len - 2))
                        }
                        Some((Token::Open(_), _)) => give!(Open(b']'), 1),
                        Some((Token::Close(_), _)) => give!(Close(b']'), 1),
                        Some((Token::Vector, _)) => give_and_skip!(Vector, 2),
                        Some((Token::Boolean(value), _)) => {
                            give_and_skip!(Boolean(value), 2)
                        }
                        Some((Token::Character(c), _)) => give_and_skip!(Character(c), 3),
                        Some((Token::Abbreviation(kind), len)) => {
                            give_and_skip!(Abbreviation(kind), len)
                        }
                        Some((Token::LabelDefinition, len)) => {
                            give_and_skip!(LabelDefinition, len, name(&bytes[1..], len - 2))
                        }
                        Some((Token::LabelReference, len)) => {
                            give_and_skip!(LabelReference, len, name(&bytes[1..], len - 2))
                        }
                        Some(_) => decline!(),
                    }
                };
                if let Some(stop) = sink.settle(unsettled, extent(len)) {
                    return (Some(stop), extent(len).end);
                }
                len
            };
            // The token may hold other starts, and the next may be in the middle of a word, as after `,@`.
            let next = index + len;
            if next < settled {
                starts = starts & u64::MAX << next | words & 1 << next;
                continue;
            }
            (rest, origin) = (&rest[next..], origin + next as u64);
            match sink.end_block(lanes, rest) {
                None => continue 'blocks,
                stop => return (stop, origin),
            }
        };
        return (None, origin + declined as u64);
    }
}

/// The masks of white space and of `words` in the block that starts `reach`.
#[inline(always)]
fn classify(lanes: impl Lanes, reach: &[u8; REACH], words: &ByteSet) -> (u64, u64) {
    const BLANKS: [u8; 5] = *b" \t\n\x0c\r";
    let block = reach.first_chunk().expect("a block is within reach");
    let blanks = lanes.in_block(
        block,
        #[inline(always)]
        |bytes| lanes.bits(lanes.among(bytes, BLANKS)),
    );
    let words = lanes.in_block(
        block,
        #[inline(always)]
        |bytes| lanes.bits_in_set(bytes, words),
    );
    (blanks, words)
}

/// The first `len` of `bytes`, which is less than a vector's width.
#[inline(always)]
fn name(bytes: &[u8], len: usize) -> Text<'_> {
    Text { bytes: &bytes[..len], block: bytes.first_chunk(), is_ascii: false }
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
