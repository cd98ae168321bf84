//! The ways in to a handle's state: the handle is checked, no panic gets out, arithmetic has its default
//! settings, and a failure is kept for the caller to ask about.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Once;

use super::handle::{Entered, Handle, PortState, StoreState};
use super::{SS_NO_NODE, SS_OK, ss_node, ss_port, ss_status, ss_store};
use crate::error::{Error, ErrorKind, Result, error};
use crate::system::HostFloats;
use crate::{Node, Store};

/// Stops a panic from printing, where that cannot affect other Rust code in the process.
pub(super) fn silence_panics() {
    static ONCE: Once = Once::new();
    if cfg!(ssexp_c_library) {
        ONCE.call_once(|| std::panic::set_hook(Box::new(|_| {})));
    }
}

#[inline(always)]
pub(super) fn guarded<T>(call: impl FnOnce() -> Result<T>) -> Result<T> {
    #[cold]
    #[inline(never)]
    fn internal(_panic: Box<dyn Any + Send>) -> Error {
        Error::bare(ErrorKind::Internal)
    }
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|panic| Err(internal(panic)))
}

/// [`guarded`], for a call that may do arithmetic, and runs none of the host's code.
#[inline(always)]
pub(super) fn with_default_floats<T>(call: impl FnOnce() -> Result<T>) -> Result<T> {
    let floats = HostFloats::set_aside();
    let result = guarded(call);
    HostFloats::put_back(floats);
    result
}

/// `call` as a function that can be passed by reference, so that one way in serves all calls. It is
/// called only once.
#[inline(always)]
fn once<S, T>(call: impl FnOnce(&mut S) -> Result<T>) -> impl FnMut(&mut S) -> Result<T> {
    let mut call = Some(call);
    move |state| call.take().map_or(Err(Error::bare(ErrorKind::Internal)), |call| call(state))
}

/// Runs a call on a store, with its scratch memory.
#[inline(always)]
pub(super) unsafe fn with_store_state(
    store: *mut ss_store,
    call: impl FnOnce(&mut StoreState) -> Result<()>,
) -> ss_status {
    enter_store(store, &mut once(call))
}

#[inline(never)]
unsafe fn enter_store(
    store: *mut ss_store,
    call: &mut dyn FnMut(&mut StoreState) -> Result<()>,
) -> ss_status {
    let Some(mut entered) = Handle::enter(store) else { return ErrorKind::Argument as ss_status };
    let state = entered.state();
    match with_default_floats(|| call(state)) {
        Ok(()) => SS_OK,
        Err(error) => match state.error.status() {
            Some(earlier) if error.is_no_node() => earlier,
            _ => state.error.keep(error),
        },
    }
}

#[inline(always)]
pub(super) unsafe fn with_store(
    store: *mut ss_store,
    call: impl FnOnce(&mut Store) -> Result<()>,
) -> ss_status {
    with_store_state(store, |state| call(&mut state.store))
}

/// Runs a call on a store that gives a node.
#[inline(always)]
pub(super) unsafe fn node_from(
    store: *mut ss_store,
    call: impl FnOnce(&mut Store) -> Result<Node>,
) -> ss_node {
    let mut node = SS_NO_NODE;
    with_store(store, |store| call(store).map(|made| node = made.0));
    node
}

/// Runs a call on a store that gives a value for `out`.
#[inline(always)]
pub(super) unsafe fn value_from<T: bytemuck::Zeroable>(
    store: *mut ss_store,
    out: *mut T,
    call: impl FnOnce(&mut Store) -> Result<T>,
) -> ss_status {
    let out = super::pointers::Out::new(out);
    with_store(store, |store| out.set_with(|| call(store)))
}

/// Runs a call on a port, which gives a status that is no error.
#[inline(always)]
pub(super) unsafe fn with_port(
    port: *mut ss_port,
    call: impl FnOnce(&mut PortState) -> Result<ss_status>,
) -> ss_status {
    enter_port(port, &mut once(call))
}

#[inline(never)]
unsafe fn enter_port(
    port: *mut ss_port,
    call: &mut dyn FnMut(&mut PortState) -> Result<ss_status>,
) -> ss_status {
    let Some(mut entered) = Handle::enter(port) else { return ErrorKind::Argument as ss_status };
    let (state, mut floats) = (entered.state(), HostFloats::set_aside());
    if let Some(keeper) = &state.keeper {
        keeper.kept().set(floats);
    }
    let result = guarded(|| call(state));
    if let Some(keeper) = &state.keeper {
        floats = keeper.kept().take();
    }
    HostFloats::put_back(floats);
    result.unwrap_or_else(|error| state.error.keep(error))
}

/// The store of a call whose errors go to a port or to another store.
#[inline(always)]
pub(super) unsafe fn other_store<'a>(store: *mut ss_store) -> Result<Entered<'a, ss_store>> {
    Handle::enter(store)
        .ok_or_else(|| error!(Argument, "the store is NULL, is not a store, or is in use"))
}
