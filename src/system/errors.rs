//! `errno`, and the system's words for it. The standard library's would be allocated, and so may abort.

use std::ffi::{CStr, c_int};
use std::{fmt, io};

use crate::error::{Error, error};

/// What `errno` says, or EIO if it says nothing.
pub(crate) fn last_error() -> io::Error {
    io::Error::from_raw_os_error(
        Some(errno::errno().0).filter(|&code| code != 0).unwrap_or(libc::EIO),
    )
}

pub(crate) fn set_errno(code: c_int) {
    errno::set_errno(errno::Errno(code));
}

/// An `Io` error that reads `ACTION: REASON`.
#[cold]
pub(crate) fn io_error(action: fmt::Arguments, cause: &io::Error) -> Error {
    let Some(code) = cause.raw_os_error() else {
        return error!(Io, "{action}: {cause}");
    };
    match describe(code, &mut [0; 128]) {
        Some(reason) => error!(Io, "{action}: {reason}"),
        None => error!(Io, "{action}: system error {code}"),
    }
}

fn describe(code: i32, room: &mut [u8]) -> Option<&str> {
    // SAFETY: `strerror_r` writes no more than the given length, which is that of `room`.
    if unsafe { libc::strerror_r(code, room.as_mut_ptr().cast(), room.len()) } != 0 {
        return None;
    }
    CStr::from_bytes_until_nul(room).ok()?.to_str().ok()
}
