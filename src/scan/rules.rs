//! All that decides how bytes become tokens.

use super::Directive;
use crate::options::{Options, has_bit};
use crate::syntax::{HostText, Lexicon, Switch, Switches};

/// What the directives read so far have asked for. It belongs to the port.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Directives {
    /// 1 after `#!fold-case`, -1 after `#!no-fold-case`, and 0 before either.
    pub fold_case: i8,
    pub is_r6rs: bool,
}

impl Directives {
    pub fn note(&mut self, directive: Directive) {
        match directive {
            Directive::FoldCase(on) => self.fold_case = if on { 1 } else { -1 },
            Directive::R6rs => self.is_r6rs = true,
            Directive::Other => {}
        }
    }
}

/// What a host that reads its own port adds to the options.
#[derive(Clone, Copy, Default)]
pub(crate) struct HostRules {
    /// A bit for each ASCII character that starts the host's own syntax. Such a character also ends
    /// the token before it, unless every report allows it in a symbol.
    pub claimed: u128,
    pub has_claims: bool,
    /// The character that ends the host's syntax, while the next token stands right inside that; or 0. It
    /// ends any token before it. Only the general scanner knows of it.
    pub closer: u8,
    pub text: HostText,
    /// So no port of ours has taken a byte-order mark off the start of the input.
    pub is_from_bridge: bool,
}

impl HostRules {
    pub const NONE: Self = Self {
        claimed: 0,
        has_claims: false,
        closer: 0,
        text: HostText::UTF8,
        is_from_bridge: false,
    };

    /// The rules of a bridge. Parentheses, `#` and what is not visible cannot be claimed.
    #[inline(always)]
    pub fn new(claimed: u128, text: HostText) -> Self {
        const CLAIMABLE: u128 = (1 << 127) - (1 << b'!') - (1 << b'(') - (1 << b')') - (1 << b'#');
        let claimed = claimed & CLAIMABLE;
        Self { claimed, has_claims: claimed != 0, closer: 0, text, is_from_bridge: true }
    }

    #[inline(always)]
    pub fn claims(&self, byte: u8) -> bool {
        self.has_claims && has_bit(&self.claimed, byte)
    }

    #[inline(always)]
    pub fn is_closer(&self, byte: u8) -> bool {
        byte == self.closer && byte != 0
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    /// That of the options, as the directives and the host have changed it.
    pub lexicon: &'a Lexicon,
    pub options: &'a Options,
    pub host: &'a HostRules,
}

/// The last lexicon that differed from that of the options, and the switches and directives that it
/// came of. It must be used with one host's rules.
#[derive(Default)]
pub(crate) struct ChangedLexicon(Option<((Switches, Directives), Lexicon)>);

impl<'a> Rules<'a> {
    #[inline(always)]
    pub fn new(
        options: &'a Options,
        directives: Directives,
        host: &'a HostRules,
        changed: &'a mut ChangedLexicon,
    ) -> Self {
        let is_changed =
            directives != Directives::default() || host.has_claims || host.text.is_bytes;
        let lexicon = if is_changed {
            changed.get(options.switches(), directives, host)
        } else {
            &options.lexicon
        };
        Self { lexicon, options, host }
    }
}

impl ChangedLexicon {
    #[inline(never)]
    fn get(
        &mut self,
        mut switches: Switches,
        directives: Directives,
        host: &HostRules,
    ) -> &Lexicon {
        let key = (switches, directives);
        self.0.take_if(|(last_key, _)| *last_key != key);
        let make = || {
            if directives.is_r6rs {
                switches = switches.after_r6rs_directive();
            }
            if directives.fold_case != 0 {
                switches = switches.with(Switch::FoldCase, directives.fold_case > 0);
            }
            if host.text.is_bytes {
                switches = switches.for_byte_strings();
            }
            let mut lexicon = Lexicon::of(switches);
            // A word must end at a claimed byte, which may start the host's syntax.
            lexicon.words = lexicon.words.without(host.claimed);
            (key, lexicon)
        };
        &self.0.get_or_insert_with(make).1
    }
}
