//! Bridges, and which call has which of their tapes.

use std::cell::UnsafeCell;
use std::ffi::c_char;
use std::ptr::{null, null_mut};

use super::entry::{guarded, with_default_floats};
use super::handle::{Handle, LastError};
use super::pointers::bytes;
use super::tapes::ss_tape;
use super::{SS_OK, ss_bridge, ss_diagnostic, ss_status};
use crate::bridge::{Reading, Writing};
use crate::error::{Error, ErrorKind, Result, error};
use crate::fallible::{TryGrow, try_box};
use crate::parse::Unread;
use crate::port::with_excerpt;
use crate::simd::Processor;
use crate::tape::Aligned;

/// All that one read or write needs, so that another can run inside it. It never moves.
pub(super) struct Workspace {
    /// The host reads and writes it between calls.
    pub tape: UnsafeCell<ss_tape>,
    pub reading: Reading,
    pub writing: Writing,
    pub blocks: [Aligned; 16],
    pub processor: Processor,
    /// What is left of the datum, if the last call to fail on any tape was a read on this one.
    broken: Unread,
}

pub(super) struct BridgeState {
    outermost: Workspace,
    /// Each is for calls inside those of the one before. The host points into them.
    inner: Vec<Box<Workspace>>,
    pub error: LastError,
}

impl Workspace {
    fn new(outer: *mut ss_tape) -> Self {
        // SAFETY: a tape is numbers and raw pointers.
        let tape =
            UnsafeCell::new(ss_tape { outer: outer.cast(), ..unsafe { std::mem::zeroed() } });
        let (reading, writing, blocks, broken) = Default::default();
        Self { tape, reading, writing, blocks, processor: Processor::detect(), broken }
    }
}

impl BridgeState {
    fn workspaces(&mut self) -> impl Iterator<Item = &mut Workspace> {
        std::iter::once(&mut self.outermost).chain(self.inner.iter_mut().map(|boxed| &mut **boxed))
    }

    /// The first tape that no call around one of this `nesting` has.
    fn take_tape(&mut self, nesting: usize) -> Result<*mut ss_tape> {
        if nesting == 0 {
            return Err(error!(Argument, "the nesting of a call must be above 0"));
        }
        let mut outer = null_mut();
        for Workspace { tape, reading, .. } in self.workspaces() {
            let taker = &mut tape.get_mut().nesting;
            if *taker >= nesting {
                // That call is no further out than this one, so it has been left without ending.
                reading.abandon();
            } else if *taker != 0 {
                outer = tape.get();
                continue;
            }
            *taker = nesting;
            return Ok(tape.get());
        }
        self.inner.try_push(try_box(Workspace::new(outer))?)?;
        self.take_tape(nesting)
    }
}

/// Runs a call on a tape, which gives a status that is no error. A failure frees the tape.
#[inline(always)]
pub(super) unsafe fn with_tape(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    call: impl FnOnce(&mut Workspace) -> Result<ss_status>,
) -> ss_status {
    let Some(state) = Handle::change(bridge) else { return ErrorKind::Argument as ss_status };
    let BridgeState { outermost, inner, error } = state;
    let workspace = if outermost.tape.get() == tape { Some(outermost) } else { find(inner, tape) };
    let Some(workspace) = workspace else {
        return error.keep(error!(Argument, "the tape is not from this bridge"));
    };
    with_default_floats(|| call(workspace)).unwrap_or_else(|failure| fail(state, tape, failure))
}

#[cold]
#[inline(never)]
fn find(inner: &mut [Box<Workspace>], tape: *mut ss_tape) -> Option<&mut Workspace> {
    inner.iter_mut().map(|boxed| &mut **boxed).find(|workspace| workspace.tape.get() == tape)
}

#[cold]
fn fail(state: &mut BridgeState, failed: *mut ss_tape, error: Error) -> ss_status {
    for Workspace { tape, reading, broken, .. } in state.workspaces() {
        *broken = Unread::default();
        if tape.get() == failed {
            *broken = reading.rest();
            reading.abandon();
            let tape = tape.get_mut();
            (tape.nesting, tape.count, tape.data_len) = (0, 0, 0);
        }
    }
    state.error.keep(error)
}

/// # Bridges
///
/// A new bridge, for reading into one heap of a host and writing from it with ssexp_bridge.h. It
/// keeps the names that the host has seen, and scratch memory, until it is freed. Each thread needs
/// its own, and so does each C stack of a host with coroutines.
#[unsafe(no_mangle)]
pub extern "C" fn ss_bridge_new() -> *mut ss_bridge {
    Handle::make(|| {
        Ok(BridgeState {
            outermost: Workspace::new(null_mut()),
            inner: Vec::new(),
            error: LastError::default(),
        })
    })
}

/// Frees a bridge and its tapes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bridge_free(bridge: *mut ss_bridge) {
    Handle::free(bridge);
}

/// The last failure of a call on this bridge, or NULL if there was none. It lives, with its texts,
/// until the next such failure, or until the bridge is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bridge_error(bridge: *const ss_bridge) -> *const ss_diagnostic {
    Handle::peek(bridge).map_or(null(), |state| state.error.pointer())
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
    let quoted = Handle::peek(state.error.pointer()).and_then(|error: &Error| {
        let position = error.position()?;
        let index = usize::try_from(position.offset.checked_sub(offset)?).ok()?;
        (index <= len).then(|| with_excerpt(error.copy(), position, text, index))
    });
    if let Some(error) = quoted {
        state.error.keep(error);
    }
    SS_OK
}

/// Call this right after a read has failed, to have the next read skip the rest of the broken datum, so
/// that no part of it is taken for a datum. That read must be from the same input, and be no more or
/// less nested in other calls. More faults in the rest are passed over.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bridge_recover(bridge: *mut ss_bridge) -> ss_status {
    let Some(state) = Handle::change(bridge) else { return ErrorKind::Argument as ss_status };
    for workspace in state.workspaces().filter(|workspace| !workspace.broken.is_empty()) {
        workspace.reading.to_skip = std::mem::take(&mut workspace.broken);
    }
    SS_OK
}

/// # Tapes
///
/// What ssexp_bridge.h is built on, and what a host with no C code uses in its place. A call that
/// takes a tape frees it if it fails, and leaves the details for ss_bridge_error.
///
/// This starts a read or a write, and gives its tape, or NULL on failure. `nesting` is above 0, and is
/// greater in a call that is made inside another, as by a record's printer. So a call that was left by
/// an escape needs no cleaning up: the next call that is not inside it takes its tape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bridge_enter(bridge: *mut ss_bridge, nesting: usize) -> *mut ss_tape {
    #[inline(never)]
    unsafe fn take_any_tape(bridge: *mut ss_bridge, nesting: usize) -> *mut ss_tape {
        let Some(mut entered) = Handle::enter(bridge) else { return null_mut() };
        let state = entered.state();
        guarded(|| state.take_tape(nesting)).unwrap_or_else(|error| {
            state.error.keep(error);
            null_mut()
        })
    }
    match Handle::peek(bridge).map(|state| state.outermost.tape.get()) {
        Some(tape) if (*tape).nesting == 0 && nesting != 0 => {
            (*tape).nesting = nesting;
            tape
        }
        _ => take_any_tape(bridge, nesting),
    }
}
