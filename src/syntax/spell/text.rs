//! Spelling characters: alone, in strings, and in strings of bytes.

use super::{Style, unwritable};
use crate::buffer::Buffer;
use crate::error::{Result, error};
use crate::number::Habit;
use crate::syntax::Switch::*;
use crate::syntax::character::{MODIFIERS, ends_line, escape_of, name_of};
use crate::syntax::identifier::is_subsequent;
use crate::syntax::{Dialect, Switches};
use crate::unicode::{is_hidden, is_visible};

pub(crate) fn character(c: char, style: Style, out: &mut Buffer) -> Result<()> {
    out.extend(br"#\")?;
    if name_or_number(c, style, out)? { Ok(()) } else { out.push_char(c) }
}

/// Spells a character that is a surrogate, which only its number can do.
pub(crate) fn surrogate(code: u16, switches: Switches, out: &mut Buffer) -> Result<()> {
    match () {
        () if switches.has(RacketCharacters) => write!(out, "#\\u{code:X}"),
        () if switches.has(HexCharacters) => write!(out, "#\\x{code:x}"),
        () => Err(unwritable(format_args!("the character #\\x{code:x}"), &[HexCharacters])),
    }
}

/// `bits` is the sum of those of some [`MODIFIERS`].
pub(crate) fn modified_character(c: char, bits: u8, style: Style, out: &mut Buffer) -> Result<()> {
    out.extend(br"#\")?;
    for (_, prefixes) in MODIFIERS.into_iter().filter(|(bit, _)| bits & bit != 0) {
        out.extend(prefixes[0].as_bytes())?;
    }
    if name_or_number(c, style, out)? {
        return Ok(());
    } else if !u8::try_from(c).is_ok_and(is_subsequent) {
        out.push(b'\\')?;
    }
    out.push_char(c)
}

/// Spells what follows `#\`, and says so, unless that is to be `c` itself.
fn name_or_number(c: char, style: Style, out: &mut Buffer) -> Result<bool> {
    let (code, switches) = (u32::from(c), style.switches);
    if c.is_ascii_graphic() {
        return Ok(false);
    } else if code > 0xff && switches.has(ByteCharacters) {
        let error =
            error!(Unwritable, "the character #\\x{code:x} cannot be written in this dialect");
        let name = ByteCharacters.name();
        return Err(error.advise(format_args!("with the switch {name} a character is one byte")));
    }
    let habit = switches.habit();
    let keeps_to_ascii = matches!(habit, Habit::Chicken | Habit::Chibi | Habit::S7);
    if is_visible(c) && style.allows(c) && !keeps_to_ascii {
        return Ok(false);
    }
    match (name_of(c, switches), habit) {
        (Some(name), _) => out.extend(name.as_bytes()),
        // One digit would be a character by itself.
        (_, Habit::Guile) if switches.has(OctalCharacters) && code >= 8 => write!(out, "{code:o}"),
        _ if switches.has(RacketCharacters) && code <= 0xffff => write!(out, "u{code:04X}"),
        _ if switches.has(RacketCharacters) => write!(out, "U{code:08X}"),
        (_, Habit::Chibi | Habit::Gauche) if switches.has(HexCharacters) => {
            let width = match (habit, code) {
                (Habit::Chibi, ..0x100) | (_, ..0x80) => 2,
                (Habit::Chibi, 0x10000..) => 6,
                _ => 4,
            };
            write!(out, "x{code:0width$x}")
        }
        (_, Habit::Chez) if switches.has(HexCharacters) => write!(out, "x{code:X}"),
        _ if switches.has(HexCharacters) => write!(out, "x{code:x}"),
        // Written as itself, it would be read as a line end.
        _ if c == '\r' => {
            Err(unwritable(format_args!("the character #\\return"), &[HexCharacters]))
        }
        _ if style.allows(c) => return Ok(false),
        _ => Err(unwritable(format_args!("the character #\\x{code:x}"), &[HexCharacters])),
    }
    .map(|()| true)
}

/// Spells any character of a string.
pub(crate) fn in_string(c: char, style: Style, out: &mut Buffer) -> Result<()> {
    let stands = !matches!(c, '"' | '\\') && !is_hidden(c) && style.allows(c);
    if stands { out.push_char(c) } else { escape(c, style, out) }
}

/// Spells `c` by an escape of strings, or as itself if there is none and that does no harm.
pub(super) fn escape(c: char, style: Style, out: &mut Buffer) -> Result<()> {
    let (code, switches) = (u32::from(c), style.switches);
    let is_byte = c.is_ascii() || style.has_byte_strings;
    let has_unicode = switches.has(UnicodeEscapes) && (c.is_ascii() || !is_byte);
    let is_short = || {
        is_byte || code <= 0xff && switches.habit() == Habit::Guile && !switches.has(ByteEscapes)
    };
    match escape_of(c, switches) {
        Some(letter) => out.extend(&[b'\\', letter]),
        None if switches.has(HexEscapes) => hex_escape(c, switches, out),
        None if switches.has(ShortHexEscapes) && is_short() => write!(out, "\\x{code:02x}"),
        None if switches.has(S7Escapes) && is_byte => write!(out, "\\x{code:02x};"),
        None if switches.has(S7Escapes) => {
            c.encode_utf8(&mut [0; 4]).bytes().try_for_each(|byte| write!(out, "\\x{byte:02x};"))
        }
        None if switches.has(RacketEscapes) && !has_unicode && is_byte => {
            write!(out, "\\x{code:02X}")
        }
        None if switches.has(RacketEscapes) && code <= 0xffff => write!(out, "\\u{code:04X}"),
        None if switches.has(RacketEscapes) => write!(out, "\\U{code:08X}"),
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

/// `\x41;`
pub(super) fn hex_escape(c: char, switches: Switches, out: &mut Buffer) -> Result<()> {
    match (u32::from(c), switches.habit()) {
        (code, Habit::Chez) => write!(out, "\\x{code:X};"),
        (code, _) => write!(out, "\\x{code:x};"),
    }
}

/// Racket's `#"a\377"`.
pub(crate) fn quoted_bytes(bytes: &[u8], out: &mut Buffer) -> Result<()> {
    out.extend(b"#\"")?;
    for (at, &byte) in bytes.iter().enumerate() {
        match escape_of(byte.into(), Switches::of(Dialect::Racket)) {
            Some(letter) => out.extend(&[b'\\', letter]),
            None if matches!(byte, b' '..=b'~') => out.push(byte),
            None if matches!(bytes.get(at + 1), Some(b'0'..=b'7')) => write!(out, "\\{byte:03o}"),
            None => write!(out, "\\{byte:o}"),
        }?;
    }
    out.push(b'"')
}

/// Gauche's `#**"a\xff;"`, or s7's string that is not UTF-8.
pub(crate) fn incomplete_string(bytes: &[u8], switches: Switches, out: &mut Buffer) -> Result<()> {
    let (prefix, switches) = match () {
        () if switches.has(IncompleteStrings) => ("#**", Switches::of(Dialect::Gauche)),
        () if switches.has(S7Escapes) && std::str::from_utf8(bytes).is_err() => ("", switches),
        () => return Err(unwritable(format_args!("the incomplete string"), &[IncompleteStrings])),
    };
    let style = Style { switches, is_ascii: true, has_byte_strings: true };
    write!(out, "{prefix}\"")?;
    bytes.iter().try_for_each(|&byte| in_string(byte.into(), style, out))?;
    out.push(b'"')
}
