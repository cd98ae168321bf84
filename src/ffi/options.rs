//! Options.

use std::ffi::c_char;

use super::entry::guarded;
use super::handle::{Handle, options_or_default};
use super::pointers::{self, Out, character, numbered, utf8};
use super::{SS_OK, SS_UNLIMITED, ss_options, ss_status};
use crate::error::{Error, ErrorKind, Result};
use crate::{Dialect, Labels, Limit, Options, Switch};

fn status(call: impl FnOnce() -> Result<()>) -> ss_status {
    guarded(call).map_or_else(|error| error.kind() as ss_status, |()| SS_OK)
}

fn invalid() -> Error {
    Error::bare(ErrorKind::Argument)
}

unsafe fn change(
    options: *mut ss_options,
    call: impl FnOnce(&mut Options) -> Result<&mut Options>,
) -> ss_status {
    status(|| call(Handle::enter(options).ok_or_else(invalid)?.state()).map(drop))
}

/// A count, or `None` for `absent`.
fn count<T: TryFrom<i64>>(value: i64, absent: i64) -> Result<Option<T>> {
    (value != absent).then(|| T::try_from(value).map_err(|_| invalid())).transpose()
}

/// # Options for reading and writing
///
/// New options with the defaults: the default dialect, and all sharing labelled from 1, on one line.
/// A setter fails with a status alone, and then changes nothing.
#[unsafe(no_mangle)]
pub extern "C" fn ss_options_new() -> *mut ss_options {
    Handle::make(|| Ok(Options::new()))
}

/// Frees options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_free(options: *mut ss_options) {
    Handle::free(options);
}

/// Sets every switch as a dialect has it: "default", "r5rs", "r6rs", "r7rs", "guile", "chez",
/// "gambit", "chicken", "mit", "racket", "chibi", "s7", "gauche", "guix" or "plain".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_dialect(
    options: *mut ss_options,
    name: *const c_char,
) -> ss_status {
    change(options, |options| {
        Ok(options.set_dialect(Dialect::from_name(pointers::name(name)?).ok_or_else(invalid)?))
    })
}

/// Sets one SS_SWITCH_. With any set of switches, what is written reads back or is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_switch(
    options: *mut ss_options,
    which: i32,
    on: bool,
) -> ss_status {
    change(options, |options| {
        Ok(options.set_switch(numbered(Switch::all(), which, "SS_SWITCH_")?, on))
    })
}

/// Whether an SS_SWITCH_ is on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_switch(
    options: *const ss_options,
    which: i32,
    out: *mut bool,
) -> ss_status {
    let out = Out::new(out);
    status(|| {
        out.set_with(|| {
            Ok(options_or_default(options)?.switch(numbered(Switch::all(), which, "SS_SWITCH_")?))
        })
    })
}

/// Sets one SS_LIMIT_. Passing it is SS_ERROR_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_limit(
    options: *mut ss_options,
    which: i32,
    value: u64,
) -> ss_status {
    change(options, |options| {
        Ok(options.set_limit(numbered(Limit::all(), which, "SS_LIMIT_")?, value))
    })
}

/// Sets every limit as an interpreter's own data need it: any value can be written, and read back. Only
/// short text that stands for huge data is still refused: an exact exponent may be up to 10,000,000, and
/// the read expansion is 1 GiB. Keep the defaults for text that you do not trust.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_lift_limits(options: *mut ss_options) -> ss_status {
    change(options, |options| Ok(options.lift_limits()))
}

/// # Options for reading
///
/// Reads data frozen, as quote needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_frozen(options: *mut ss_options, on: bool) -> ss_status {
    change(options, |options| Ok(options.set_frozen(on)))
}

/// Records where each datum stood, for ss_child_span and ss_port_datum_span.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_spans(options: *mut ss_options, on: bool) -> ss_status {
    change(options, |options| Ok(options.set_spans(on)))
}

/// Makes # syntax that the dialect lacks give SS_HOST_SYNTAX, and not an error. So do the forms of the
/// switches any-radix, feature-prefix, records, gensyms and uninterned-symbols.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_host_syntax(
    options: *mut ss_options,
    on: bool,
) -> ss_status {
    change(options, |options| Ok(options.set_host_syntax(on)))
}

/// Makes # followed by a visible ASCII character give SS_HOST_SYNTAX, whatever the dialect has there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_host_prefix(
    options: *mut ss_options,
    code_point: u32,
    on: bool,
) -> ss_status {
    change(options, |options| options.set_host_prefix(character(code_point)?, on))
}

/// # Options for writing
///
/// Sets which shared parts get a label: an SS_LABELS_ constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_labels(options: *mut ss_options, labels: i32) -> ss_status {
    let all = [Labels::All, Labels::Cycles, Labels::None].into_iter();
    change(options, |options| Ok(options.set_labels(numbered(all, labels, "SS_LABELS_")?)))
}

/// Which shared parts get a label: an SS_LABELS_ constant, or else an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_labels(options: *const ss_options) -> i32 {
    options_or_default(options).map_or(ErrorKind::Argument as i32, |options| options.labels as i32)
}

/// Sets the number of each datum's first label.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_first_label(
    options: *mut ss_options,
    number: u64,
) -> ss_status {
    change(options, |options| Ok(options.set_first_label(number)))
}

/// Writes strings, characters and symbols as their bare text, as display does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_display(options: *mut ss_options, on: bool) -> ss_status {
    change(options, |options| Ok(options.set_display(on)))
}

/// Escapes all that is not ASCII. Where there is no escape for it, as in display style or a foreign
/// object, that is SS_ERROR_UNWRITABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_ascii(options: *mut ss_options, on: bool) -> ss_status {
    change(options, |options| Ok(options.set_ascii(on)))
}

/// Writes (quote x) as 'x, and its kin likewise, where that hides no label. Until this is called, it
/// is on just when pretty printing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_abbreviations(
    options: *mut ss_options,
    on: bool,
) -> ss_status {
    change(options, |options| Ok(options.set_abbreviations(on)))
}

/// Writes the dimensions of every array, and not only where the contents would lose them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_array_dimensions(
    options: *mut ss_options,
    on: bool,
) -> ss_status {
    change(options, |options| Ok(options.set_array_dimensions(on)))
}

/// Makes what would not read back SS_ERROR_UNWRITABLE: a foreign object that is not marked readable,
/// a part that a print limit would cut, and text in display style.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_strict(options: *mut ss_options, on: bool) -> ss_status {
    change(options, |options| Ok(options.set_strict(on)))
}

/// Writes ... for a container inside `depth` others. The default is SS_UNLIMITED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_print_depth(
    options: *mut ss_options,
    depth: i64,
) -> ss_status {
    change(options, |options| Ok(options.set_print_depth(count(depth, SS_UNLIMITED)?)))
}

/// Writes ... for the rest of a list, vector or row after `length` elements. The default is
/// SS_UNLIMITED. With this and the depth set, a cycle needs no label.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_print_length(
    options: *mut ss_options,
    length: i64,
) -> ss_status {
    change(options, |options| Ok(options.set_print_length(count(length, SS_UNLIMITED)?)))
}

/// Writes ... for the rest of a string after `length` characters, inside its quotes. The default is
/// SS_UNLIMITED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_print_string_length(
    options: *mut ss_options,
    length: i64,
) -> ss_status {
    change(options, |options| Ok(options.set_print_string_length(count(length, SS_UNLIMITED)?)))
}

/// Pretty prints to lines of `width` terminal cells. The default, 0, writes one line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_pretty_width(
    options: *mut ss_options,
    width: usize,
) -> ss_status {
    change(options, |options| Ok(options.set_pretty_width((width > 0).then_some(width))))
}

/// Tells the pretty printer how many cells of the first line are already taken, as by a prompt. The
/// other lines are indented to match. The default is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_start_column(
    options: *mut ss_options,
    column: usize,
) -> ss_status {
    change(options, |options| Ok(options.set_start_column(column)))
}

/// Tells the pretty printer and ss_format_source how to lay out a list that starts with the symbol
/// `name`: it keeps `operands` beside the name, and indents the rest as a body. lambda has 1 and do has
/// 2. With -1 the list is laid out as a procedure call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_options_set_indent(
    options: *mut ss_options,
    name: *const c_char,
    len: usize,
    operands: i32,
) -> ss_status {
    change(options, |options| options.set_indent(utf8(name, len)?, count(operands.into(), -1)?))
}
