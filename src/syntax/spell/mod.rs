//! How the writer spells each atom and prefix, or why it cannot.

mod array;
mod name;

use std::fmt;

pub(crate) use array::{ArrayBody, array_prefix, bytevector_open, check_array_data};
pub(crate) use name::{keyword, symbol};

use super::Switch::{self, *};
use super::character::{WRITTEN_ESCAPES, WRITTEN_NAMES, ends_line};
use super::dialect::Remedy;
use super::{Constant, Dialect, Switches};
use crate::buffer::Buffer;
use crate::error::{Error, Result, Shown, error};
use crate::number::{self, Number};
use crate::unicode::{is_hidden, is_visible};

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
fn unwritable(object: fmt::Arguments, needs: &[Switch]) -> Error {
    let dialects = Dialect::all().filter(|&dialect| Switches::of(dialect).has_any(needs));
    error!(Unwritable, "{object} cannot be written in this dialect")
        .advise(format_args!("{}", Remedy { dialects, switch: needs[0] }))
}

pub(crate) fn character(c: char, style: Style, out: &mut Buffer) -> Result<()> {
    let (code, switches) = (u32::from(c), style.switches);
    if !is_visible(c) || !style.allows(c) {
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
        } else if !style.allows(c) {
            return Err(unwritable(format_args!("the character #\\x{code:x}"), &[HexCharacters]));
        }
    }
    out.extend(b"#\\")?;
    out.push_char(c)
}

/// Spells any character of a string.
pub(crate) fn in_string(c: char, style: Style, out: &mut Buffer) -> Result<()> {
    let stands = !matches!(c, '"' | '\\') && !is_hidden(c) && style.allows(c);
    if stands { out.push_char(c) } else { escape(c, style, out) }
}

/// Spells `c` by an escape of strings, or as itself if there is none and that does no harm.
fn escape(c: char, style: Style, out: &mut Buffer) -> Result<()> {
    let (code, switches) = (u32::from(c), style.switches);
    let is_byte = c.is_ascii() || style.has_byte_strings;
    let has_unicode = switches.has(UnicodeEscapes) && (c.is_ascii() || !is_byte);
    match WRITTEN_ESCAPES.iter().find(|row| row.character == c && row.allowed(switches)) {
        Some(row) => out.extend(&[b'\\', row.text]),
        None if switches.has(HexEscapes) => write!(out, "\\x{code:x};"),
        None if switches.has(ShortHexEscapes) && is_byte => write!(out, "\\x{code:02x}"),
        None if has_unicode && code <= 0xffff => write!(out, "\\u{code:04x}"),
        None if has_unicode && switches.has(GuileEscapes) => write!(out, "\\U{code:06x}"),
        None if has_unicode => write!(out, "\\U{code:08x}"),
        // Written as itself, it would be read as a line end.
        None if c == '\r' => {
            Err(unwritable(format_args!("text that holds #\\return"), &[HexEscapes]))
        }
        None if c != '\n' && ends_line(c, switches) || !style.allows(c) => {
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
