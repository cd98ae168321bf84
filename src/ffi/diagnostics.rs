//! The version, statuses and the details of failures.

use std::ffi::c_char;

use super::handle::Handle;
use super::pointers::Out;
use super::{
    SS_EOF, SS_HOST_SYNTAX, SS_NEED_INPUT, SS_OK, ss_diagnostic, ss_port, ss_status, ss_store,
};
use crate::{Error, ErrorKind, Position};

unsafe fn position(diagnostic: *const ss_diagnostic) -> Position {
    Handle::peek(diagnostic).and_then(Error::position).unwrap_or_default()
}

/// # Version and errors
///
/// The version of the library that is loaded, such as "1.2.3". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn ss_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// A few words on any status. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn ss_status_message(status: ss_status) -> *const c_char {
    let message = match status {
        SS_OK => "success\0",
        SS_EOF => "end of file\0",
        SS_NEED_INPUT => "more input is needed\0",
        SS_HOST_SYNTAX => "the host's own syntax is next\0",
        _ => ErrorKind::all()
            .find(|&kind| kind as ss_status == status)
            .map_or("unknown status\0", ErrorKind::summary),
    };
    message.as_ptr().cast()
}

/// The last failure of a call that took this store and no port, or NULL if there was none. It lives,
/// with its texts, until the next such failure, or until the store is reset or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_store_error(store: *const ss_store) -> *const ss_diagnostic {
    Handle::peek(store).map_or(std::ptr::null(), |state| state.error.pointer())
}

/// The last failure of a call that took this port, or NULL if there was none. It lives, with its
/// texts, until the next such failure, or until the port is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_port_error(port: *const ss_port) -> *const ss_diagnostic {
    Handle::peek(port).map_or(std::ptr::null(), |state| state.error.pointer())
}

/// The status of the failure. SS_OK for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_diagnostic_status(diagnostic: *const ss_diagnostic) -> ss_status {
    Handle::peek(diagnostic).map_or(SS_OK, |error| error.kind() as ss_status)
}

/// What is wrong, on one line and without the position. Never NULL: "" for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_diagnostic_message(diagnostic: *const ss_diagnostic) -> *const c_char {
    Handle::peek(diagnostic).map_or("\0", Error::message_with_nul).as_ptr().cast()
}

/// The message without its advice on switches, options and flags: what to show the users of your
/// interpreter, who cannot set those. Never NULL: "" for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_diagnostic_problem(diagnostic: *const ss_diagnostic) -> *const c_char {
    Handle::peek(diagnostic).map_or("\0", Error::problem_with_nul).as_ptr().cast()
}

/// The line of bad input, from 1; 0 if the failure has no place. An unclosed list, string or
/// comment is placed where it began.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_diagnostic_line(diagnostic: *const ss_diagnostic) -> u64 {
    position(diagnostic).line
}

/// The column of bad input, from 1 and in characters; 0 if the failure has no place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_diagnostic_column(diagnostic: *const ss_diagnostic) -> u64 {
    position(diagnostic).column
}

/// How many bytes of the source come before bad input; 0 if the failure has no place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_diagnostic_offset(diagnostic: *const ss_diagnostic) -> u64 {
    position(diagnostic).offset
}

/// The source line of bad input, clipped if it is long and safe to show on a terminal. Never NULL:
/// "" if the failure has no place. Unless `caret` is NULL, it gets how many characters of this text
/// come before the place. A terminal shows some characters in two columns, and some in none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_diagnostic_excerpt(
    diagnostic: *const ss_diagnostic,
    caret: *mut usize,
) -> *const c_char {
    let (line, before) =
        Handle::peek(diagnostic).and_then(Error::excerpt_with_nul).unwrap_or(("\0", 0));
    Out::new(caret).set(before);
    line.as_ptr().cast()
}
