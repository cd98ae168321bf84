//! How the writer spells each atom and prefix, or why it cannot.

mod array;
mod name;
mod text;

use std::fmt;

pub(crate) use array::{
    ArrayBody, array_prefix, bytevector_open, check_array_data, quotes_bytevectors,
};
pub(crate) use name::{gensym_name, keyword, symbol, uninterned};
pub(crate) use text::{
    character, in_string, incomplete_string, modified_character, quoted_bytes, surrogate,
};

use super::Switch::{self, *};
use super::dialect::Remedy;
use super::{Constant, Dialect, Extension, Switches};
use crate::buffer::Buffer;
use crate::error::{Error, Result, Shown, error};
use crate::number::{self, Number};

/// What decides how text is spelled.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub switches: Switches,
    /// Nothing beyond ASCII may be written.
    pub is_ascii: bool,
    /// Each character of a string or a name stands for a byte.
    pub has_byte_strings: bool,
}

impl Style {
    /// Whether `c` may be written as itself at all.
    fn allows(self, c: char) -> bool {
        !self.is_ascii || c.is_ascii()
    }
}

/// The error for an `object` that any one of the switches in `needs` would spell.
#[cold]
pub(crate) fn unwritable(object: fmt::Arguments, needs: &[Switch]) -> Error {
    let dialects = Dialect::with_any(Switches::from_list(needs));
    error!(Unwritable, "{object} cannot be written in this dialect")
        .advise(format_args!("{}", Remedy { dialects, switch: needs[0] }))
}

pub(crate) fn constant(constant: Constant, switches: Switches, out: &mut Buffer) -> Result<()> {
    let (prefix, name) = (constant.prefix(), constant.name());
    match constant.s7_text() {
        _ if switches.has(constant.switch()) => write!(out, "{prefix}{name}"),
        Some(text) if switches.has(S7Constants) => out.extend(text.as_bytes()),
        _ => Err(unwritable(format_args!("the constant {prefix}{name}"), &[constant.switch()])),
    }
}

/// Checks that the switches have a spelling for `number`.
pub(crate) fn check_number(number: &Number, switches: Switches) -> Result<()> {
    let Some(needs) = switches.lacking(number) else { return Ok(()) };
    let mut text = Buffer::default();
    number::write(number, 10, &mut text)?;
    Err(unwritable(format_args!("the number {}", Shown(&text)), &[needs]))
}

/// Checks that the switches have a spelling for this type of extension.
pub(crate) fn check_extension(which: Extension, switches: Switches) -> Result<()> {
    let notation = which.notation();
    // Two switches can spell an incomplete string, so it is checked when it is spelled.
    if switches.has(notation.switch) || which == Extension::IncompleteString {
        return Ok(());
    }
    Err(unwritable(format_args!("the {}", notation.noun), &[notation.switch]))
}

pub(crate) fn box_prefix(switches: Switches, out: &mut Buffer) -> Result<()> {
    if !switches.has(Boxes) {
        return Err(unwritable(format_args!("a box (#&)"), &[Boxes]));
    }
    out.extend(b"#&")
}

/// The error for an `object` that has no spelling among bare words.
#[cold]
pub(crate) fn not_a_word(object: fmt::Arguments) -> Error {
    error!(Unwritable, "{object} cannot be written in this dialect").advise(format_args!(
        "with the switch {} there are only lists, strings and words",
        BareWords.name()
    ))
}
