//! Pairs, vectors, bytevectors, boxes and foreign objects.

use super::entry::{node_from, value_from, with_store};
use super::pointers::{BytesOut, slice};
use super::{ss_node, ss_status, ss_store};
use crate::Node;

/// # Pairs and lists
///
/// The empty list.
#[unsafe(no_mangle)]
pub extern "C" fn ss_node_nil() -> ss_node {
    Node::NIL.0
}

/// A new pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_pair(
    store: *mut ss_store,
    car: ss_node,
    cdr: ss_node,
) -> ss_node {
    node_from(store, |store| store.new_pair(Node(car), Node(cdr)))
}

/// A new list of `count` items whose last cdr is `tail`: ss_node_nil() for a proper list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_list(
    store: *mut ss_store,
    items: *const ss_node,
    count: usize,
    tail: ss_node,
) -> ss_node {
    node_from(store, |store| {
        store.new_list(slice(items, count)?.iter().copied().map(Node), Node(tail))
    })
}

/// The car of a pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_car(store: *mut ss_store, pair: ss_node) -> ss_node {
    node_from(store, |store| store.car(Node(pair)))
}

/// The cdr of a pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_cdr(store: *mut ss_store, pair: ss_node) -> ss_node {
    node_from(store, |store| store.cdr(Node(pair)))
}

/// Changes the car of a pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_set_car(
    store: *mut ss_store,
    pair: ss_node,
    value: ss_node,
) -> ss_status {
    with_store(store, |store| store.set_car(Node(pair), Node(value)))
}

/// Changes the cdr of a pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_set_cdr(
    store: *mut ss_store,
    pair: ss_node,
    value: ss_node,
) -> ss_status {
    with_store(store, |store| store.set_cdr(Node(pair), Node(value)))
}

/// # Vectors, bytevectors and boxes
///
/// A new vector of `len` elements, each of them `fill`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_vector(
    store: *mut ss_store,
    len: usize,
    fill: ss_node,
) -> ss_node {
    node_from(store, |store| store.new_vector(len, Node(fill)))
}

/// How many elements a vector has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_vector_length(
    store: *mut ss_store,
    vector: ss_node,
    out: *mut usize,
) -> ss_status {
    value_from(store, out, |store| store.vector_length(Node(vector)))
}

/// Element `index` of a vector.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_vector_ref(
    store: *mut ss_store,
    vector: ss_node,
    index: usize,
) -> ss_node {
    node_from(store, |store| store.vector_ref(Node(vector), index))
}

/// Changes element `index` of a vector.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_vector_set(
    store: *mut ss_store,
    vector: ss_node,
    index: usize,
    value: ss_node,
) -> ss_status {
    with_store(store, |store| store.vector_set(Node(vector), index, Node(value)))
}

/// A new bytevector.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_bytevector(
    store: *mut ss_store,
    bytes: *const u8,
    len: usize,
) -> ss_node {
    node_from(store, |store| store.new_bytevector(slice(bytes, len)?))
}

/// The bytes of a bytevector, with no NUL after them. They live until the store is reset or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bytevector_bytes(
    store: *mut ss_store,
    bytevector: ss_node,
    bytes: *mut *const u8,
    len: *mut usize,
) -> ss_status {
    let out = BytesOut::new(bytes, len);
    with_store(store, |store| out.set(store.bytevector_bytes(Node(bytevector))?))
}

/// Changes byte `index` of a bytevector.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bytevector_set(
    store: *mut ss_store,
    bytevector: ss_node,
    index: usize,
    value: u8,
) -> ss_status {
    with_store(store, |store| store.bytevector_set(Node(bytevector), index, value))
}

/// A new box.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_box(store: *mut ss_store, content: ss_node) -> ss_node {
    node_from(store, |store| store.new_box(Node(content)))
}

/// What a box holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_box_ref(store: *mut ss_store, node: ss_node) -> ss_node {
    node_from(store, |store| store.box_ref(Node(node)))
}

/// Changes what a box holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_box_set(
    store: *mut ss_store,
    node: ss_node,
    value: ss_node,
) -> ss_status {
    with_store(store, |store| store.box_set(Node(node), Node(value)))
}

/// # Foreign objects
///
/// A stand-in for an object of the host's, such as a record, which `id` identifies to the host.
///
/// It is written as the strings `pieces`, of which there is at least one, with a child between each
/// two; so a cycle through it gets a label. The children are #f until they are set. `readable`
/// promises that the host can read that text back, so that ss_options_set_strict allows it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_foreign(
    store: *mut ss_store,
    id: u64,
    pieces: *const ss_node,
    count: usize,
    readable: bool,
) -> ss_node {
    node_from(store, |store| {
        store.new_foreign(id, slice(pieces, count)?.iter().copied().map(Node), readable)
    })
}

/// The host's id of a foreign object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_foreign_id(
    store: *mut ss_store,
    foreign: ss_node,
    out: *mut u64,
) -> ss_status {
    value_from(store, out, |store| store.foreign_id(Node(foreign)))
}

/// How many children a foreign object has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_foreign_length(
    store: *mut ss_store,
    foreign: ss_node,
    out: *mut usize,
) -> ss_status {
    value_from(store, out, |store| store.foreign_length(Node(foreign)))
}

/// Child `index` of a foreign object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_foreign_ref(
    store: *mut ss_store,
    foreign: ss_node,
    index: usize,
) -> ss_node {
    node_from(store, |store| store.foreign_ref(Node(foreign), index))
}

/// Changes child `index` of a foreign object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_foreign_set(
    store: *mut ss_store,
    foreign: ss_node,
    index: usize,
    value: ss_node,
) -> ss_status {
    with_store(store, |store| store.foreign_set(Node(foreign), index, Node(value)))
}
