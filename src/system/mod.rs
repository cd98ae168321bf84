//! What the library asks of the system, and how it keeps out of the way of the host's process.

#![allow(unsafe_code)]

mod cancel;
mod errors;
mod floats;
mod random;
mod stdio;

pub(crate) use cancel::uncancelled;
pub(crate) use errors::{io_error, last_error, set_errno};
pub(crate) use floats::HostFloats;
pub(crate) use random::fill_random;
pub(crate) use stdio::LockedStream;
