//! Spelling symbols and keywords: bare where that is safe, or else in the best quoting at hand.

use super::text::{escape, hex_escape};
use super::{Style, not_a_word, unwritable};
use crate::buffer::Buffer;
use crate::error::{Result, Shown};
use crate::number::Habit;
use crate::syntax::Switch::*;
use crate::syntax::identifier::{is_initial, is_subsequent, is_written_bare, survives_bare};
use crate::syntax::{Dialect, Switches};
use crate::unicode;

pub(crate) fn symbol(name: &str, style: Style, out: &mut Buffer) -> Result<()> {
    let shown = Shown(name.as_bytes());
    match Quoting::of(name, false, style) {
        Some(quoting) => quoting.spell(name, style, out),
        None if style.switches.has(BareWords) => {
            Err(not_a_word(format_args!("the symbol |{shown}|")))
        }
        None => Err(unwritable(format_args!("the symbol |{shown}|"), &[BarSymbols])),
    }
}

pub(crate) fn keyword(name: &str, style: Style, out: &mut Buffer) -> Result<()> {
    let switches = style.switches;
    let likes_colons = switches.has(PrefixKeywords)
        && switches.habit() == Habit::S7
        && !switches.has(BraceSymbols);
    let colon = switches.with(BraceSymbols, false);
    let (marks, switches) = match () {
        () if switches.has(HashKeywords) && !likes_colons => (["#:", ""], switches),
        () if switches.has(PrefixKeywords) => ([":", ""], colon.with(PrefixKeywords, false)),
        () if switches.has(SuffixKeywords) => (["", ":"], colon),
        () => {
            let (shown, needs) = (Shown(name.as_bytes()), [HashKeywords, SuffixKeywords]);
            return Err(unwritable(format_args!("the keyword #:{shown}"), &needs));
        }
    };
    between(marks, name, "keyword", Style { switches, ..style }, out)
}

pub(crate) fn uninterned(name: &str, style: Style, out: &mut Buffer) -> Result<()> {
    let switches = style.switches.with(BraceSymbols, false);
    between(["#:", ""], name, "uninterned symbol", Style { switches, ..style }, out)
}

/// One of the two names in a gensym, which are spelled as in Chez Scheme in any dialect.
pub(crate) fn gensym_name(name: &str, style: Style, out: &mut Buffer) -> Result<()> {
    symbol(name, Style { switches: Switches::of(Dialect::Chez), ..style }, out)
}

/// Spells the name of a `noun` between two marks.
fn between(marks: [&str; 2], name: &str, noun: &str, style: Style, out: &mut Buffer) -> Result<()> {
    let switches = style.switches.with(HashSymbols, false).with(PercentSymbols, false);
    let style = Style { switches, ..style };
    let Some(quoting) = Quoting::of(name, !marks[0].is_empty(), style) else {
        let shown = Shown(name.as_bytes());
        return Err(unwritable(format_args!("the {noun} #:|{shown}|"), &[BarSymbols]));
    };
    out.extend(marks[0].as_bytes())?;
    quoting.spell(name, style, out)?;
    out.extend(marks[1].as_bytes())
}

#[derive(Clone, Copy)]
enum Quoting {
    Bare,
    /// `|a\nb|`
    Bars,
    /// `a\x20;b`
    Hex,
    /// `#{a b}#`
    Braces,
    /// `|a\b|`
    LiteralBars,
    /// `a\|b`
    Backslashes,
}

impl Quoting {
    fn of(name: &str, follows_prefix: bool, style: Style) -> Option<Self> {
        let (switches, is_allowed) = (style.switches, name.chars().all(|c| style.allows(c)));
        let keeps_returns = switches.has(KeptReturns) || !name.contains('\r');
        Some(match () {
            () if is_allowed && is_written_bare(name, switches) => Self::Bare,
            () if switches.has(BarSymbols) && !switches.has(LiteralBars) => Self::Bars,
            () if switches.has(SymbolHexEscapes) && !name.is_empty() => Self::Hex,
            () if switches.has(BraceSymbols) => Self::Braces,
            () if !is_allowed => return None,
            () if switches.has(BarSymbols) && !name.contains('|') && keeps_returns => {
                Self::LiteralBars
            }
            () if survives_bare(name, follows_prefix, switches) => Self::Bare,
            () if switches.has(SymbolBackslashes) && !name.is_empty() && keeps_returns => {
                Self::Backslashes
            }
            () => return None,
        })
    }

    fn spell(self, name: &str, style: Style, out: &mut Buffer) -> Result<()> {
        match self {
            Self::Bare => out.extend(name.as_bytes()),
            Self::LiteralBars => write!(out, "|{name}|"),
            Self::Bars => {
                out.push(b'|')?;
                name.chars().try_for_each(|c| match c {
                    '|' => out.extend(b"\\|"),
                    _ if stands_in_quotes(c, style) => out.push_char(c),
                    _ => escape(c, style, out),
                })?;
                out.push(b'|')
            }
            Self::Hex | Self::Backslashes => name.char_indices().try_for_each(|(index, c)| {
                let stands = stands_among_escapes(c, index == 0, index + 1 == name.len(), style);
                match self {
                    _ if stands => out.push_char(c),
                    Self::Hex => hex_escape(c, style.switches, out),
                    _ => write!(out, "\\{c}"),
                }
            }),
            Self::Braces => {
                out.extend(b"#{")?;
                name.chars().try_for_each(|c| {
                    let stands = c != '}' && stands_in_quotes(c, style);
                    if stands { out.push_char(c) } else { hex_escape(c, style.switches, out) }
                })?;
                out.extend(b"}#")
            }
        }
    }
}

/// Whether `c` stands for itself between bars or braces, unless it closes them. That includes `"`, for
/// which R7RS's grammar has no escape there.
fn stands_in_quotes(c: char, style: Style) -> bool {
    c == ' ' || c != '\\' && unicode::is_visible(c) && style.allows(c)
}

/// Whether `c` stands for itself in a name that is quoted by escapes.
fn stands_among_escapes(c: char, first: bool, last: bool, style: Style) -> bool {
    let switches = style.switches;
    match c {
        ':' => !(first && switches.has(PrefixKeywords) || last && switches.has(SuffixKeywords)),
        _ if switches.has(FoldCase) && !unicode::is_folded(c) => false,
        _ if !c.is_ascii() => {
            let is_loose = switches.has_any(&[LooseSymbols, RawSymbols]);
            stands_in_quotes(c, style) && (is_loose || unicode::is_constituent(c, first))
        }
        _ if first => is_initial(c as u8),
        _ => is_subsequent(c as u8),
    }
}
