//! All that decides how bytes become tokens.

use super::Directive;
use crate::options::{Options, has_bit};
use crate::syntax::{Switch, Switches};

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
    /// Strings and names hold any bytes, and an escape below 256 stands for one.
    pub has_byte_strings: bool,
    /// So no port of ours has taken a byte-order mark off the start of the input.
    pub is_from_bridge: bool,
}

impl HostRules {
    pub const NONE: Self =
        Self { claimed: 0, has_claims: false, has_byte_strings: false, is_from_bridge: false };

    /// The rules of a bridge. Parentheses, `#` and what is not visible cannot be claimed.
    #[inline(always)]
    pub fn new(claimed: u128, has_byte_strings: bool) -> Self {
        const CLAIMABLE: u128 = (1 << 127) - (1 << b'!') - (1 << b'(') - (1 << b')') - (1 << b'#');
        let claimed = claimed & CLAIMABLE;
        Self { claimed, has_claims: claimed != 0, has_byte_strings, is_from_bridge: true }
    }

    #[inline(always)]
    pub fn claims(&self, byte: u8) -> bool {
        self.has_claims && has_bit(&self.claimed, byte)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    /// Those of the options, as the directives and the host have changed them.
    pub switches: Switches,
    pub options: &'a Options,
    pub host: &'a HostRules,
}

impl<'a> Rules<'a> {
    #[inline(always)]
    pub fn new(options: &'a Options, directives: Directives, host: &'a HostRules) -> Self {
        let mut rules = Self { switches: options.switches, options, host };
        if directives.is_r6rs || directives.fold_case != 0 || host.has_byte_strings {
            rules.adjust(directives);
        }
        rules
    }

    #[inline(never)]
    fn adjust(&mut self, directives: Directives) {
        if directives.is_r6rs {
            self.switches = self.switches.after_r6rs_directive();
        }
        if directives.fold_case != 0 {
            self.switches = self.switches.with(Switch::FoldCase, directives.fold_case > 0);
        }
        if self.host.has_byte_strings {
            self.switches = self.switches.for_byte_strings();
        }
    }
}
