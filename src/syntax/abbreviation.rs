//! The prefixes that stand for a list of two, such as `'x` for `(quote x)`.

use super::{Switch, Switches};
use crate::simd::WIDTH;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Abbreviation {
    Quote,
    Quasiquote,
    Unquote,
    UnquoteSplicing,
    Syntax,
    Quasisyntax,
    Unsyntax,
    UnsyntaxSplicing,
    Gexp,
    UngexpSplicing,
    Ungexp,
    UngexpNativeSplicing,
    UngexpNative,
    DebugPrint,
    DebugFuncall,
    DebugThreadLog,
}

/// Each abbreviation with its symbol, its prefix and the switch that it needs. Of those that only
/// some systems have, a prefix comes before any that it starts with.
const TABLE: [(Abbreviation, &str, &str, Option<Switch>); 16] = [
    (Abbreviation::Quote, "quote", "'", None),
    (Abbreviation::Quasiquote, "quasiquote", "`", None),
    (Abbreviation::Unquote, "unquote", ",", None),
    (Abbreviation::UnquoteSplicing, "unquote-splicing", ",@", None),
    (Abbreviation::Syntax, "syntax", "#'", Some(Switch::SyntaxQuotes)),
    (Abbreviation::Quasisyntax, "quasisyntax", "#`", Some(Switch::SyntaxQuotes)),
    (Abbreviation::Unsyntax, "unsyntax", "#,", Some(Switch::SyntaxQuotes)),
    (Abbreviation::UnsyntaxSplicing, "unsyntax-splicing", "#,@", Some(Switch::SyntaxQuotes)),
    (Abbreviation::Gexp, "gexp", "#~", Some(Switch::Gexps)),
    (Abbreviation::UngexpSplicing, "ungexp-splicing", "#$@", Some(Switch::Gexps)),
    (Abbreviation::Ungexp, "ungexp", "#$", Some(Switch::Gexps)),
    (Abbreviation::UngexpNativeSplicing, "ungexp-native-splicing", "#+@", Some(Switch::Gexps)),
    (Abbreviation::UngexpNative, "ungexp-native", "#+", Some(Switch::Gexps)),
    (Abbreviation::DebugPrint, "debug-print", "#?=", Some(Switch::DebugPrefixes)),
    (Abbreviation::DebugFuncall, "debug-funcall", "#?,", Some(Switch::DebugPrefixes)),
    (Abbreviation::DebugThreadLog, "debug-thread-log", "#?@=", Some(Switch::DebugPrefixes)),
];

impl Abbreviation {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        TABLE.iter().map(|row| row.0)
    }

    /// The symbol at the head of the list.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    /// The same, with zeros after it.
    #[inline(always)]
    pub fn padded_name(self) -> &'static [u8; WIDTH] {
        static NAMES: [[u8; WIDTH]; TABLE.len()] = {
            let (mut names, mut row) = ([[0; WIDTH]; TABLE.len()], 0);
            while row < TABLE.len() {
                let (name, mut at) = (TABLE[row].1.as_bytes(), 0);
                while at < name.len() {
                    names[row][at] = name[at];
                    at += 1;
                }
                row += 1;
            }
            names
        };
        &NAMES[self as usize]
    }

    /// Whether a name that is padded with zeros starts as one of theirs does.
    #[inline(always)]
    pub fn may_have_name(name: &[u8; WIDTH]) -> bool {
        /// The first four letters of each name, by its third.
        static STARTS: [u32; 32] = {
            let (mut starts, mut row) = ([u32::MAX; 32], 0);
            while row < TABLE.len() {
                let start = *TABLE[row].1.as_bytes().first_chunk().expect("no name is short");
                let place = &mut starts[start[2] as usize % 32];
                assert!(*place == u32::MAX || *place == u32::from_ne_bytes(start));
                *place = u32::from_ne_bytes(start);
                row += 1;
            }
            starts
        };
        STARTS[usize::from(name[2]) % 32].to_ne_bytes() == name[..4]
    }

    /// The one with a name that is padded with zeros. No name has more than 22 bytes.
    #[inline(never)]
    pub fn named(name: &[u8; WIDTH]) -> Option<Self> {
        const LONGEST: usize = 24;
        let is_it = |kind: &Self| kind.padded_name()[..LONGEST] == name[..LONGEST];
        Self::may_have_name(name).then(|| Self::all().find(is_it))?
    }

    pub fn prefix(self) -> &'static str {
        TABLE[self as usize].2
    }

    pub fn switch(self) -> Option<Switch> {
        TABLE[self as usize].3
    }

    pub fn allowed(self, switches: Switches) -> bool {
        self.switch().map_or(!switches.has(Switch::BareWords), |switch| switches.has(switch))
    }

    /// Whether an `@` after the prefix would make it another.
    pub fn may_splice(self) -> bool {
        matches!(self, Self::Unquote | Self::Unsyntax | Self::Ungexp | Self::UngexpNative)
    }
}
