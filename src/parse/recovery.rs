//! Skipping the rest of a datum that a failure has broken off. Only the roles of its tokens matter, so
//! nothing is built, and more faults in it are passed over.

use super::frames::Form;
use super::{Parser, Step, TextParser};
use crate::port::Window;
use crate::scan::{Role, Rules, Token};

const MOST_IN_BITS: u64 = (1 << 30) - 1;

/// What is left of a datum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Unread {
    /// How many brackets are open. Any closing bracket closes one.
    brackets: u64,
    /// How many data have yet to end outside all brackets. It is not 0 if a bracket is open.
    data: u64,
}

impl Unread {
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.data == 0
    }

    /// The counts in 60 bits. One that does not fit would take over a gigabyte of brackets.
    pub fn to_bits(self) -> u64 {
        self.brackets.min(MOST_IN_BITS) << 30 | self.data.min(MOST_IN_BITS)
    }

    pub fn from_bits(bits: u64) -> Self {
        let brackets = bits >> 30 & MOST_IN_BITS;
        Self { brackets, data: (bits & MOST_IN_BITS).max(brackets.min(1)) }
    }

    /// Moves past a token.
    #[inline(never)]
    pub fn pass(&mut self, role: Role) {
        match role {
            Role::Blank | Role::Dot => {}
            Role::Open => (self.brackets, self.data) = (self.brackets + 1, self.data.max(1)),
            Role::Close if self.brackets == 0 => self.data = 0,
            Role::Close => {
                self.brackets -= 1;
                self.data -= u64::from(self.brackets == 0);
            }
            _ if self.brackets > 0 => {}
            Role::Prefix => self.data = self.data.max(1),
            Role::PrefixOfTwo => self.data = self.data.max(1) + 1,
            Role::DatumComment => self.data += 1,
            Role::Atom => self.data = self.data.saturating_sub(1),
        }
    }
}

impl Parser {
    /// A token with this `role` has failed, and `depth` forms were open before it. It may have opened
    /// or closed some by then.
    #[cold]
    pub(super) fn note_failed_token(&mut self, role: Role, depth: usize) {
        self.aside.unshown = match (role, self.frames.open.get(depth..)) {
            (Role::Close, None) => Role::Atom,
            (Role::Open, Some(opened)) if opened.iter().any(|it| it.close != 0) => Role::Blank,
            (Role::Prefix | Role::PrefixOfTwo | Role::DatumComment, Some([_, ..])) => Role::Blank,
            _ => role,
        };
    }
}

impl TextParser {
    /// What is left of the outermost datum, after a failure or a pause.
    #[cold]
    pub fn unread(&self) -> Unread {
        if self.parser.aside.has_run_out {
            return Unread::default();
        }
        let (mut rest, mut last) = (self.skipping, self.parser.aside.unshown);
        for frame in self.parser.frames.open.iter() {
            rest.pass(match frame.form {
                _ if frame.close != 0 => Role::Open,
                Form::Host if matches!(frame.number as u8, b')' | b']' | b'}') => Role::Open,
                Form::Comment => Role::DatumComment,
                Form::Conditional(_) if frame.number == 0 => Role::PrefixOfTwo,
                _ => Role::Prefix,
            });
        }
        // Syntax that the host has given up on counts as a datum.
        if last == Role::Blank && self.parser.frames.awaits_host() {
            last = Role::Atom;
        }
        rest.pass(last);
        rest
    }

    /// [`Self::run`], while there is something to skip.
    #[cold]
    #[inline(never)]
    pub fn skip(&mut self, window: &Window, at: &mut usize, rules: &Rules) -> Step {
        while !self.skipping.is_empty() {
            let (token, end) = self.scanner.next_good_or_bad(window, *at, rules);
            self.skipping.pass(Role::of(token, window, std::mem::replace(at, end), end));
            match token {
                Some(Token::NeedInput) => return Step::NeedInput,
                Some(Token::Directive(directive)) => return Step::Directive(directive),
                Some(Token::End) => {
                    self.skipping = Unread::default();
                    return Step::End;
                }
                _ => {}
            }
        }
        Step::Skipped
    }
}
