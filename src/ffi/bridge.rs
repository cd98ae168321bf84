//! Bridges: their state, their errors, and the way in to a call on one of their tapes.

use std::ffi::{CStr, c_char};
use std::ptr::null;

use super::calls::{Calls, Workspace, not_this_bridges};
use super::entry::{guarded, with_default_floats};
use super::handle::{Handle, LastError};
use super::pointers::{bytes, error_kind};
use super::recovery::Recovery;
use super::tapes::ss_tape;
use super::tickets::{Left, Tickets};
use super::{SS_OK, ss_bridge, ss_diagnostic, ss_status};
use crate::bridge::MemoryLimit;
use crate::error::{Error, ErrorKind, Lossy, Result, error};
use crate::port::with_excerpt;

pub(super) struct BridgeState {
    pub calls: Calls,
    pub common: Common,
}

/// What all the calls on a bridge have in common.
pub(super) struct Common {
    pub error: LastError,
    /// The error is from `ss_bridge_fail`, and the call whose callback gave it has yet to fail.
    pub has_hosts_error: bool,
    pub limit: MemoryLimit,
    pub tickets: Tickets,
    pub recovery: Recovery,
}

impl Common {
    pub fn keep_error(&mut self, error: Error) -> ss_status {
        self.has_hosts_error = false;
        self.error.keep(error)
    }
}

impl BridgeState {
    /// Clears away what a port had left, now that it is no longer wanted.
    pub fn discard(&mut self, left: Option<Left>) {
        if let Some(Left::Paused(workspace, memory)) = left {
            self.common.limit.paused -= memory;
            self.calls.retire(workspace);
        }
    }

    /// Ends the call that has `tape` with an error.
    #[cold]
    fn fail(&mut self, tape: *mut ss_tape, error: Error) -> ss_status {
        if let Some(workspace) = self.calls.find(tape) {
            self.common.recovery.note_failure(tape, workspace.reading.take_remains());
            workspace.abandon();
        }
        self.common.keep_error(error)
    }
}

/// Runs a call on a bridge, which does no arithmetic and gives a status that is no error.
#[inline(always)]
pub(super) unsafe fn with_bridge(
    bridge: *mut ss_bridge,
    call: impl FnOnce(&mut BridgeState) -> Result<ss_status>,
) -> ss_status {
    let Some(state) = Handle::change(bridge) else { return ErrorKind::Argument as ss_status };
    guarded(|| call(state)).unwrap_or_else(|error| state.common.keep_error(error))
}

/// Runs a call on a tape, which gives a status that is no error. A failure frees the tape.
#[inline(always)]
pub(super) unsafe fn with_tape(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    call: impl FnOnce(&mut Workspace, &mut Common) -> Result<ss_status>,
) -> ss_status {
    let Some(state) = Handle::change(bridge) else { return ErrorKind::Argument as ss_status };
    let BridgeState { calls, common } = state;
    let Some(workspace) = calls.find(tape) else { return common.keep_error(not_this_bridges()) };
    with_default_floats(|| call(workspace, common)).unwrap_or_else(|error| state.fail(tape, error))
}

/// # Bridges
///
/// A new bridge, for reading into one heap of a host and writing from it with ssexp_bridge.h. It
/// keeps the names that the host has seen, and scratch memory, until it is freed. It serves any number
/// of ports. Each thread needs its own, and so does each C stack of a host with coroutines.
#[unsafe(no_mangle)]
pub extern "C" fn ss_bridge_new() -> *mut ss_bridge {
    Handle::make(|| {
        let (error, tickets, recovery) = Default::default();
        let common =
            Common { error, has_hosts_error: false, limit: MemoryLimit::NONE, tickets, recovery };
        Ok(BridgeState { calls: Calls::new()?, common })
    })
}

/// Frees a bridge, its tapes, and any reads that are paused on it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bridge_free(bridge: *mut ss_bridge) {
    Handle::free(bridge);
}

/// Sets the most bytes that one read or write may hold, together with the reads that are paused. There is
/// no limit at first. It covers text, tables and slots, but not the objects that the host makes. It is
/// checked after each few kilobytes of work, and passing it is SS_ERROR_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bridge_set_memory_limit(
    bridge: *mut ss_bridge,
    bytes: usize,
) -> ss_status {
    with_bridge(bridge, |state| {
        state.common.limit.most = if bytes == usize::MAX { u64::MAX } else { bytes as u64 };
        Ok(SS_OK)
    })
}

/// The last failure of a call on this bridge, or NULL if there was none. It lives, with its texts,
/// until the next such failure, or until the bridge is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bridge_error(bridge: *const ss_bridge) -> *const ss_diagnostic {
    Handle::peek(bridge).map_or(null(), |state| state.common.error.pointer())
}

/// For a callback that fails with a message of its own: `return ss_bridge_fail(bridge, SS_ERROR_SYNTAX,
/// "unknown record type");`. This gives the status back, and the call ends with that message, at the place
/// that a read has reached. The message ends at a NUL, and is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bridge_fail(
    bridge: *mut ss_bridge,
    status: ss_status,
    message: *const c_char,
) -> ss_status {
    with_bridge(bridge, |state| {
        let kind = error_kind(status)?;
        if message.is_null() {
            return Err(error!(Argument, "the message is NULL"));
        }
        // It may quote the name of an object, which need not be UTF-8.
        let message = Lossy(CStr::from_ptr(message).to_bytes());
        state.common.keep_error(Error::new(kind, format_args!("{message}")));
        state.common.has_hosts_error = true;
        Ok(status)
    })
}

/// Takes the excerpt of the last failure from `len` bytes of the input, which start at its `offset`.
/// A read sees only the bytes that it has yet to use, so its own excerpt may lack the start of the line,
/// or be empty for a list that is never closed. This does nothing if the place is not in the bytes.
/// It ends the life of what ss_bridge_error has given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bridge_set_excerpt(
    bridge: *mut ss_bridge,
    text: *const c_char,
    len: usize,
    offset: u64,
) -> ss_status {
    let (Some(state), Ok(text)) = (Handle::change(bridge), bytes(text, len)) else {
        return ErrorKind::Argument as ss_status;
    };
    let quoted = Handle::peek(state.common.error.pointer()).and_then(|error: &Error| {
        let position = error.position()?;
        let index = usize::try_from(position.offset.checked_sub(offset)?).ok()?;
        (index <= len).then(|| with_excerpt(error.copy(), position, text, index))
    });
    if let Some(error) = quoted {
        state.common.keep_error(error);
    }
    SS_OK
}
