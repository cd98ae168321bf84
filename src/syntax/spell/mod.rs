//! How the writer spells each atom and prefix, or why it cannot.

mod array;
mod name;

use std::fmt;

pub(crate) use array::{ArrayBody, array_prefix, bytevector_open, check_array_data};
pub(crate) use name::{keyword, symbol};

use super::Switch::{self, *};
use super::character::{WRITTEN_ESCAPES, WRITTEN_NAMES, ends_line, is_visible};
use super::dialect::Remedy;
use super::{Constant, Switches};
use crate::buffer::Buffer;
use crate::error::{Error, Result, Shown, error};
use crate::number::{self, Number};

/// The error for an `object` that any one of the switches in `needs` would spell.
#[cold]
fn unwritable(object: fmt::Arguments, needs: &[Switch]) -> Error {
    error!(Unwritable, "{object} cannot be written in this dialect")
        .advise(format_args!("{}", Remedy(needs)))
}

pub(crate) fn character(c: char, switches: Switches, out: &mut Buffer) -> Result<()> {
    let code = u32::from(c);
    if !is_visible(c) {
        let mut names = WRITTEN_NAMES.iter();
        if let Some(name) = names.find(|row| row.character == c && row.allowed(switches)) {
            out.extend(b"#\\")?;
            return out.extend(name.text.as_bytes());
        }
        if switches.has(HexCharacters) {
            return write!(out, "#\\x{code:x}");
        }
        // Written as itself, it would be read as a line end.
        if c == '\r' {
            return Err(unwritable(format_args!("the character #\\return"), &[HexCharacters]));
        }
    }
    out.extend(b"#\\")?;
    out.push_char(c)
}

/// Whether `c` is spelled by [`string_escape`] in a string or a quoted name.
fn wants_escape(c: char) -> bool {
    c.is_control() || matches!(c, '"' | '\\' | '\u{2028}' | '\u{2029}')
}

/// Spells a quote, a backslash, a control character or a line separator inside a string.
pub(crate) fn string_escape(c: char, switches: Switches, out: &mut Buffer) -> Result<()> {
    let code = u32::from(c);
    match WRITTEN_ESCAPES.iter().find(|row| row.character == c && row.allowed(switches)) {
        Some(row) => out.extend(&[b'\\', row.text]),
        None if switches.has(HexEscapes) => write!(out, "\\x{code:x};"),
        None if switches.has(ShortHexEscapes) && c.is_ascii() => write!(out, "\\x{code:02x}"),
        None if switches.has(UnicodeEscapes) && code <= 0xffff => write!(out, "\\u{code:04x}"),
        // Written as itself, it would be read as a line end.
        None if c == '\r' => {
            Err(unwritable(format_args!("text that holds #\\return"), &[HexEscapes]))
        }
        None if c != '\n' && ends_line(c, switches) => {
            Err(unwritable(format_args!("text that holds #\\x{code:x}"), &[HexEscapes]))
        }
        None => out.push_char(c),
    }
}

pub(crate) fn constant(constant: Constant, switches: Switches, out: &mut Buffer) -> Result<()> {
    let (prefix, name) = (constant.prefix(), constant.name());
    if !switches.has(constant.switch()) {
        return Err(unwritable(format_args!("the constant {prefix}{name}"), &[constant.switch()]));
    }
    write!(out, "{prefix}{name}")
}

/// Checks that the switches have a spelling for `number`.
pub(crate) fn check_number(number: &Number, switches: Switches) -> Result<()> {
    let Some(needs) = switches.lacking(number) else { return Ok(()) };
    let mut text = Buffer::default();
    number::write(number, 10, &mut text)?;
    Err(unwritable(format_args!("the number {}", Shown(&text)), &[needs]))
}

pub(crate) fn box_prefix(switches: Switches, out: &mut Buffer) -> Result<()> {
    if !switches.has(Boxes) {
        return Err(unwritable(format_args!("a box (#&)"), &[Boxes]));
    }
    out.extend(b"#&")
}
