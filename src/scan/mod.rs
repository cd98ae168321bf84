//! The scanner: bytes to tokens. It knows nothing of nesting, labels or stores.
//!
//! No byte is lost: each belongs to one token, to white space, or to the bad text of an error.
//!
//! `general` defines the tokens. It knows every dialect, gives every error, and can stop in mid-token
//! when the input does. `everyday` finds the commonest tokens a block at a time, and stops before
//! anything else. Both say only "this token, here", and `tests` holds them to the same answers.

pub(crate) mod everyday;
mod general;
mod role;
mod rules;
#[cfg(test)]
mod tests;
mod token;

pub(crate) use general::{BadToken, Scanner};
pub(crate) use role::Role;
pub(crate) use rules::{ChangedLexicon, Directives, HostRules, Rules};
pub(crate) use token::{Children, Conditional, Directive, Extent, Lexeme, Text, Token};
