//! The advice that goes with a form that is switched off.
//!
//! Having a switch for a form does not mean that a dialect reads it as its author meant: `"\033"` is one
//! character in three dialects, and three in a fourth. So each dialect that has such a switch is tried
//! on the token, and is named only if most of those that can read it agree with it.

use std::cell::Cell;
use std::fmt;

use super::fault::NoToken;
use super::measure::Progress;
use super::{Attempt, Found, Token};
use crate::error::{Error, ErrorKind, error};
use crate::syntax::{Dialect, Remedy, Switch, Switches, remedy_of, write_choices};

/// The switches of which any one would allow a form.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    all: Switches,
    /// The likeliest.
    first: Switch,
    /// The form is a prefix, and has been seen to have a parenthesis after it.
    opens: bool,
}

/// What a dialect makes of the start of a text.
#[derive(Clone, Copy, PartialEq)]
struct Reading {
    token: Token,
    len: usize,
    checksum: u64,
}

impl Attempt<'_> {
    /// The error for a `form` that any one of the switches in `needs` would allow. It gets its advice
    /// from [`Self::advise`], once the token's length is known.
    #[cold]
    pub(super) fn refusal(&self, form: fmt::Arguments, needs: &[Switch]) -> Error {
        let all = Switches::from_list(needs);
        self.needs.set(needs.first().map(|&first| Needs { all, first, opens: false }));
        error!(Syntax, "{form} is not part of this dialect")
    }

    /// The form that has been refused has a parenthesis after it.
    pub(super) fn note_parenthesis(&self) {
        self.needs.set(self.needs.get().map(|needs| Needs { opens: true, ..needs }));
    }

    /// Adds any advice to the error for a token of `len` bytes.
    #[cold]
    pub(super) fn advise(&mut self, error: Error, len: usize) -> Error {
        let Some(needs) = self.needs.take() else { return error };
        let mut readings = [None; Dialect::COUNT];
        for dialect in Dialect::with_any(needs.all) {
            readings[dialect as usize] = self.try_in(dialect, len + usize::from(needs.opens));
        }
        let meant = agreed(&readings, len);
        if meant.is_none() && readings.iter().any(Option::is_some) {
            return differing(error, needs.all);
        }
        let dialects =
            Dialect::all().filter(|&it| meant.is_some() && readings[it as usize] == meant);
        let count =
            |&switch: &Switch| dialects.clone().filter(|&it| Switches::of(it).has(switch)).count();
        // Of equals, this is the last.
        let switch = needs.all.iter().chain([needs.first]).max_by_key(count).unwrap_or(needs.first);
        error.advise(format_args!("{}", Remedy { dialects, switch }))
    }

    /// What `dialect` makes of the first `len` bytes alone, which are all that is sure to be at hand.
    fn try_in(&mut self, dialect: Dialect, len: usize) -> Option<Reading> {
        self.text.clear();
        let input = &self.input[..len];
        let mut trial = Attempt {
            input,
            ended: true,
            met_end: Cell::new(false),
            switches: Switches::of(dialect),
            is_bytes: self.rules.host.text.is_bytes,
            progress: Progress::default(),
            needs: Cell::new(None),
            text: self.text,
            dimensions: self.dimensions,
            ..*self
        };
        let (token, len) = match trial.scan() {
            Ok(Found::Token(Token::HostSyntax(_), _)) => return None,
            // A quote with nothing after it starts no datum.
            Ok(Found::Token(_, len)) if input[len..] == *b"'" => return None,
            Ok(Found::Token(token, len)) => (token, len),
            Ok(Found::Comment(..)) => (Token::Comment, len),
            // Only the opening of a long token was refused, as with a here string.
            Err(NoToken::Failed { fault, .. }) if fault.error.kind() == ErrorKind::Incomplete => {
                (Token::NeedInput, len)
            }
            Err(_) => return None,
        };
        let add = |sum: u64, &byte: &u8| sum.wrapping_mul(257).wrapping_add(1 + u64::from(byte));
        Some(Reading { token, len, checksum: self.text.iter().fold(0, add) })
    }
}

/// Adds the advice for a form that has a meaning of its own under each switch in `needs`.
pub(super) fn advise_without_trial(error: Error, needs: &[Switch]) -> Error {
    let &[switch] = needs else { return differing(error, Switches::from_list(needs)) };
    error.advise(format_args!("{}", remedy_of(switch)))
}

fn differing(error: Error, needs: Switches) -> Error {
    error.advise(format_args!("dialects differ on what it means; see the switch {}", Listed(needs)))
}

/// What most of the `readings` of a token of `len` bytes agree on. To read only a part of the token
/// changes its meaning so much that all must agree.
fn agreed(readings: &[Option<Reading>], len: usize) -> Option<Reading> {
    let all = || readings.iter().flatten().copied();
    all().find(|&reading| {
        let others = all().filter(|&other| other != reading).count();
        others == 0 || reading.len >= len && 2 * others < all().count()
    })
}

/// The names of some switches.
struct Listed(Switches);

impl fmt::Display for Listed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_choices(f, self.0.iter().map(Switch::name))
    }
}
