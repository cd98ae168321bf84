//! What the library asks of the system, and how it keeps out of the way of the host's process. All that
//! differs from one system to another is in here.
//!
//! `posix` and `windows` are two versions of the `platform` module, with the same functions. `posix`
//! describes them.

#![allow(unsafe_code)]

#[cfg(all(
    ssexp_c_library,
    target_os = "linux",
    target_env = "gnu",
    not(target_feature = "crt-static")
))]
mod backtraces;
mod descriptor;
mod errors;
mod floats;
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(windows), path = "posix.rs")]
mod platform;
mod random;
mod stdio;

pub(crate) use descriptor::{Access, Descriptor};
pub(crate) use errors::{counted, io_error, last_error};
pub(crate) use floats::HostFloats;
pub(crate) use platform::{errno, error_of, set_errno, uncancelled};
pub(crate) use random::fill_random;
pub(crate) use stdio::LockedStream;
