//! Spelling symbols and keywords: bare where that is safe, or else in the best quoting at hand.

use super::{Style, escape, unwritable};
use crate::buffer::Buffer;
use crate::error::{Result, Shown};
use crate::syntax::Switch::*;
use crate::syntax::identifier::{is_initial, is_subsequent, survives_bare};
use crate::syntax::symbol_traits;
use crate::unicode;

pub(crate) fn symbol(name: &str, style: Style, out: &mut Buffer) -> Result<()> {
    match Quoting::of(name, style) {
        Some(quoting) => quoting.spell(name, style, out),
        None => {
            Err(unwritable(format_args!("the symbol |{}|", Shown(name.as_bytes())), &[BarSymbols]))
        }
    }
}

pub(crate) fn keyword(name: &str, style: Style, out: &mut Buffer) -> Result<()> {
    let (shown, switches) = (Shown(name.as_bytes()), style.switches);
    let colon = switches.with(BraceSymbols, false).with(HashSymbols, false);
    let (before, after, switches) = match () {
        () if switches.has(HashKeywords) => ("#:", "", switches.with(HashSymbols, false)),
        () if switches.has(PrefixKeywords) => (":", "", colon),
        () if switches.has(SuffixKeywords) => ("", ":", colon),
        () => {
            let needs = [HashKeywords, SuffixKeywords];
            return Err(unwritable(format_args!("the keyword #:{shown}"), &needs));
        }
    };
    let style = Style { switches, ..style };
    let Some(quoting) = Quoting::of(name, style) else {
        return Err(unwritable(format_args!("the keyword #:|{shown}|"), &[BarSymbols]));
    };
    out.extend(before.as_bytes())?;
    quoting.spell(name, style, out)?;
    out.extend(after.as_bytes())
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
}

impl Quoting {
    fn of(name: &str, style: Style) -> Option<Self> {
        let (switches, is_allowed) = (style.switches, name.chars().all(|c| style.allows(c)));
        Some(match () {
            () if is_allowed && symbol_traits(name.as_bytes()) & switches.bare_mask() == 0 => {
                Self::Bare
            }
            () if switches.has(BarSymbols) && !switches.has(LiteralBars) => Self::Bars,
            () if switches.has(SymbolHexEscapes) && !name.is_empty() => Self::Hex,
            () if switches.has(BraceSymbols) => Self::Braces,
            () if !is_allowed => return None,
            () if switches.has(BarSymbols) && !name.contains(['|', '\r']) => Self::LiteralBars,
            () if survives_bare(name, switches) => Self::Bare,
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
            Self::Hex => name.char_indices().try_for_each(|(index, c)| {
                let stands = stands_among_escapes(c, index == 0, index + 1 == name.len(), style);
                if stands { out.push_char(c) } else { hex_escape(c, out) }
            }),
            Self::Braces => {
                out.extend(b"#{")?;
                name.chars().try_for_each(|c| {
                    let stands = c != '}' && stands_in_quotes(c, style);
                    if stands { out.push_char(c) } else { hex_escape(c, out) }
                })?;
                out.extend(b"}#")
            }
        }
    }
}

fn hex_escape(c: char, out: &mut Buffer) -> Result<()> {
    write!(out, "\\x{:x};", u32::from(c))
}

/// Whether `c` stands for itself between bars or braces, unless it closes them. That includes `"`, for
/// which R7RS's grammar has no escape there.
fn stands_in_quotes(c: char, style: Style) -> bool {
    c == ' ' || c != '\\' && unicode::is_visible(c) && style.allows(c)
}

/// Whether `c` stands for itself in a name that is quoted by hex escapes.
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
