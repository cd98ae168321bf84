//! The everyday tokens other than parentheses, plain names, numbers, dots and strings.

use super::{LONGEST_NAME, SIGHT, long};
use crate::number::scan_digits;
use crate::scan::{Rules, Token};
use crate::simd::Lanes;
use crate::syntax::Switch::{BareWords, HashKeywords, Labels, SquareBrackets, SyntaxQuotes};
use crate::syntax::identifier::is_any_initial;
use crate::syntax::{Abbreviation, short_symbol_traits};

/// The token that starts `bytes`, and its length. `text` starts there too and may be longer, and `words`
/// is the mask of the word bytes from there.
#[inline(always)]
pub(super) fn token(
    lanes: impl Lanes,
    bytes: &[u8; SIGHT],
    text: &[u8],
    words: u64,
    rules: &Rules,
) -> Option<(Token, usize)> {
    let (switches, ends) = (&rules.lexicon.switches, rules.lexicon.ends);
    if rules.host.claims(bytes[0]) {
        return None;
    }
    match bytes[0] {
        first if switches.has(BareWords) && first != b';' => {
            return Some((Token::Symbol, bare_word(bytes, rules)?));
        }
        b'#' if rules.options.claims_prefix(bytes[1]) => return None,
        b'#' => match bytes[1] {
            b'(' => return Some((Token::Vector, 2)),
            letter @ (b't' | b'f') => {
                return ends.has(bytes[2]).then_some((Token::Boolean(letter == b't'), 2));
            }
            b'1'..=b'9' if switches.has(Labels) => {
                let (_, count) = scan_digits(bytes[1..].first_chunk()?)?;
                return match bytes[count + 1] {
                    b'=' => Some((Token::LabelDefinition, count + 2)),
                    b'#' => Some((Token::LabelReference, count + 2)),
                    _ => None,
                };
            }
            b':' if switches.has(HashKeywords) && is_any_initial(bytes[2]) => {
                let len = (words >> 2).trailing_ones() as usize;
                return (len <= LONGEST_NAME && ends.has(bytes[2 + len]))
                    .then_some((Token::Keyword, 2 + len));
            }
            b'\\' => {
                let is_alone = bytes[2].is_ascii_graphic() && ends.has(bytes[3]);
                return is_alone.then_some((Token::Character(bytes[2].into()), 3));
            }
            _ if switches.has(SyntaxQuotes) => {}
            _ => return None,
        },
        b'\'' | b'`' | b',' => {}
        b';' => return Some((Token::Comment, long::comment(lanes, text, rules)?)),
        b'[' => return switches.has(SquareBrackets).then_some((Token::Open(b']'), 1)),
        b']' => return switches.has(SquareBrackets).then_some((Token::Close(b']'), 1)),
        _ => {
            let from = words.trailing_ones() as usize;
            let len = lanes.apart(
                #[inline(always)]
                || unusual_name(lanes, bytes, from, rules),
            );
            return Some((Token::Symbol, len?));
        }
    }
    abbreviation(bytes).map(|kind| (Token::Abbreviation(kind), kind.prefix().len()))
}

/// The length of the name that starts `bytes`, if it is short and the writer would write it so. That
/// takes in `+`, `...`, `->x` and letters beyond ASCII, in the dialects that have them.
#[inline(always)]
fn unusual_name(
    lanes: impl Lanes,
    bytes: &[u8; SIGHT],
    from: usize,
    rules: &Rules,
) -> Option<usize> {
    let len = (from..=LONGEST_NAME).find(|&len| rules.lexicon.ends.has(bytes[len]))?;
    (short_symbol_traits(lanes, bytes.first_chunk()?, len) & rules.lexicon.bare_mask == 0)
        .then_some(len)
}

/// The length of the bare word that starts `bytes`, if it is short, and ASCII with no brackets.
#[inline(never)]
fn bare_word(bytes: &[u8; SIGHT], rules: &Rules) -> Option<usize> {
    let ends = rules.lexicon.ends;
    let stands =
        |&byte: &u8| byte.is_ascii_graphic() && !ends.has(byte) && !b"[]{}".contains(&byte);
    let len = bytes[..=LONGEST_NAME].iter().position(|byte| !stands(byte))?;
    (len > 0 && ends.has(bytes[len]) && !rules.host.has_claims).then_some(len)
}

/// The abbreviation that starts `bytes`, if the byte after it is at hand and cannot change it.
#[inline(always)]
fn abbreviation(bytes: &[u8; SIGHT]) -> Option<Abbreviation> {
    use Abbreviation::*;
    Some(match bytes[..3] {
        [b'\'', ..] => Quote,
        [b'`', ..] => Quasiquote,
        [b',', b'@', _] => UnquoteSplicing,
        [b',', 1..=255, _] => Unquote,
        [b'#', b'\'', _] => Syntax,
        [b'#', b'`', _] => Quasisyntax,
        [b'#', b',', b'@'] => UnsyntaxSplicing,
        [b'#', b',', 1..=255] => Unsyntax,
        _ => return None,
    })
}
