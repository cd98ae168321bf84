//! Source code as people keep it: finding all its faults, and indenting it.
//!
//! The parser alone says what is well formed. These go over the same text again by its tokens, with
//! `walk`, to see what the parser does not: lines, columns and comments.

mod check;
mod columns;
mod format;
mod walk;

pub use check::{Fault, check};
pub(crate) use format::format;
pub use format::format_source;
