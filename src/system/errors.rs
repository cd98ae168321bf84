//! `errno`, and the system's words for it. The standard library's would be allocated, and so may abort.

use std::{fmt, io};

use super::platform::{describe, errno, error_of};
use crate::error::{Error, error};

/// What `errno` says, or EIO if it says nothing.
pub(crate) fn last_error() -> io::Error {
    error_of(Some(errno()).filter(|&code| code != 0).unwrap_or(libc::EIO))
}

/// What a call in the manner of `read` gave.
pub(crate) fn counted(count: isize) -> io::Result<usize> {
    usize::try_from(count).map_err(|_| last_error())
}

/// An `Io` error that reads `ACTION: REASON`, and has `cause` as its source.
#[cold]
pub(crate) fn io_error(action: fmt::Arguments, cause: io::Error) -> Error {
    let error = match cause.raw_os_error() {
        Some(code) => match describe(code, &mut [0; 128]) {
            Some(reason) => error!(Io, "{action}: {reason}"),
            None => error!(Io, "{action}: system error {code}"),
        },
        None => error!(Io, "{action}: {cause}"),
    };
    error.caused_by(cause)
}
