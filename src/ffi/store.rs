//! Stores, and the calls on whole graphs.

use super::entry::{node_from, other_store, value_from, with_store, with_store_state};
use super::handle::{Handle, LastError, StoreState};
use super::{SS_OK, ss_node, ss_span, ss_status, ss_store};
use crate::{Node, Result, Store};

/// # Stores and graphs
///
/// A new, empty store.
#[unsafe(no_mangle)]
pub extern "C" fn ss_store_new() -> *mut ss_store {
    Handle::make(|| Ok(StoreState::new()))
}

/// Frees a store and all its nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_store_free(store: *mut ss_store) {
    Handle::free(store);
}

/// Drops all the nodes and the last error, and keeps the memory for reuse. There is no collector:
/// memory comes back this way, or by copying what is still wanted to another store.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_store_reset(store: *mut ss_store) -> ss_status {
    with_store_state(store, |state| {
        state.store.reset();
        state.error = LastError::default();
        Ok(())
    })
}

/// Sets the most that the store may hold for nodes. The default is 4 GiB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_store_set_memory_limit(
    store: *mut ss_store,
    bytes: usize,
) -> ss_status {
    with_store(store, |store| {
        store.set_memory_limit(bytes);
        Ok(())
    })
}

/// The bytes that the nodes take up. 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_store_memory_used(store: *const ss_store) -> usize {
    Handle::peek(store).map_or(0, |state| state.store.memory_used())
}

/// The bytes held for nodes, with the room for more. This is what the limit bounds. 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_store_memory_reserved(store: *const ss_store) -> usize {
    Handle::peek(store).map_or(0, |state| state.store.memory_reserved())
}

/// What a node is: an SS_KIND_ constant, which is positive, or else an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_kind(store: *mut ss_store, node: ss_node) -> i32 {
    let mut kind = 0;
    let status = with_store(store, |store| store.kind(Node(node)).map(|found| kind = found as i32));
    if status == SS_OK { kind } else { status }
}

/// The two stores of a comparison may be one.
unsafe fn compare(
    store: *mut ss_store,
    other: *mut ss_store,
    out: *mut bool,
    test: impl FnOnce(&Store, &Store) -> Result<bool>,
) -> ss_status {
    value_from(store, out, |first| {
        if other == store {
            test(first, first)
        } else {
            test(first, &other_store(other)?.state().store)
        }
    })
}

/// Scheme's equal?: whether two data unfold to the same tree. It ends on cycles. `other_store` may
/// be `store`, which gets any error. All NaNs are alike, and 0.0 is not -0.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_equal(
    store: *mut ss_store,
    node: ss_node,
    other_store: *mut ss_store,
    other_node: ss_node,
    out: *mut bool,
) -> ss_status {
    compare(store, other_store, out, |store, other| {
        store.equal(Node(node), other, Node(other_node))
    })
}

/// Like ss_equal, but the two must also share the same parts, as their labels would show.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_same_graph(
    store: *mut ss_store,
    node: ss_node,
    other_store: *mut ss_store,
    other_node: ss_node,
    out: *mut bool,
) -> ss_status {
    compare(store, other_store, out, |store, other| {
        store.same_graph(Node(node), other, Node(other_node))
    })
}

/// Copies the graph at `node` in `source` into `store`, which must be another store, and gets any
/// error. The copy has the same sharing, and is frozen where the original is. Spans are not copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_copy_from(
    store: *mut ss_store,
    source: *mut ss_store,
    node: ss_node,
) -> ss_node {
    node_from(store, |store| {
        other_store(source)?.state().lend(|source| store.copy_from(source, Node(node)))
    })
}

/// Makes every string and container that `node` reaches immutable, as a literal is. Storing into
/// one is then SS_ERROR_FROZEN. A foreign object reaches the strings that are its text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_freeze(store: *mut ss_store, node: ss_node) -> ss_status {
    with_store(store, |store| store.freeze(Node(node)))
}

/// Whether `node` is a string or a container that is frozen.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_is_frozen(
    store: *mut ss_store,
    node: ss_node,
    out: *mut bool,
) -> ss_status {
    value_from(store, out, |store| store.is_frozen(Node(node)))
}

/// Where child `index` of a container stood, if it was read with ss_options_set_spans. A car is
/// child 0 and a cdr child 1; a cdr has a span only if it stood after a dot. The elements of an
/// untyped array count in row-major order. ss_port_datum_span has the span of the whole datum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_child_span(
    store: *mut ss_store,
    container: ss_node,
    index: usize,
    out: *mut ss_span,
) -> ss_status {
    value_from(store, out, |store| store.child_span(Node(container), index).map(Into::into))
}
