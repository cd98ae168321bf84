//! Arrays.

use std::ffi::{c_char, c_void};

use super::entry::{guarded, node_from, value_from, with_store};
use super::pointers::{self, BytesOut, Out, numbered, slice};
use super::{ss_node, ss_status, ss_store};
use crate::{ElementType, ErrorKind, Node, Result};

pub(super) fn element_type(number: i32) -> Result<ElementType> {
    numbered(ElementType::all(), number, "SS_ELEMENT_")
}

/// # Arrays
///
/// The SS_ELEMENT_ type with this name, in any letter case, or SS_ERROR_ARGUMENT. Every name in
/// SRFI 58 and its drafts will do: "fixn16b", "A:fixN16b", "au16".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_element_from_name(name: *const c_char) -> i32 {
    let found = guarded(|| pointers::name(name).map(ElementType::from_name));
    found.ok().flatten().map_or(ErrorKind::Argument as i32, |element| element as i32)
}

/// The name of an SS_ELEMENT_ type, such as "fixn16b", or NULL. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn ss_element_name(element: i32) -> *const c_char {
    element_type(element)
        .map_or(std::ptr::null(), |element| element.name_with_nul().as_ptr().cast())
}

/// The bytes in a packed element of an SS_ELEMENT_ type; 0 if it has no packed form.
#[unsafe(no_mangle)]
pub extern "C" fn ss_element_size(element: i32) -> usize {
    element_type(element).map_or(0, ElementType::size)
}

/// A new array of an SS_ELEMENT_ type, each of whose elements is `fill`. At rank 1, an array of
/// SS_ELEMENT_ANY is a vector and one of SS_ELEMENT_CHAR is a string, here and in the next two. A
/// shape that overflows or passes the store's limit is refused before anything is allocated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_array(
    store: *mut ss_store,
    element: i32,
    dimensions: *const u64,
    rank: usize,
    fill: ss_node,
) -> ss_node {
    node_from(store, |store| {
        store.new_array(element_type(element)?, slice(dimensions, rank)?, Node(fill))
    })
}

/// A new array of the elements in `rows`, which is lists or vectors nested `rank` deep.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_array_from_list(
    store: *mut ss_store,
    element: i32,
    rank: usize,
    rows: ss_node,
) -> ss_node {
    node_from(store, |store| store.new_array_from_list(element_type(element)?, rank, Node(rows)))
}

/// A new typed array from `len` bytes in the layout of ss_array_data. They need no alignment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_array_from_data(
    store: *mut ss_store,
    element: i32,
    dimensions: *const u64,
    rank: usize,
    data: *const c_void,
    len: usize,
) -> ss_node {
    node_from(store, |store| {
        store.new_array_from_data(
            element_type(element)?,
            slice(dimensions, rank)?,
            slice(data.cast(), len)?,
        )
    })
}

/// The SS_ELEMENT_ type of an array. Here and below, a vector, a string and a bytevector count as
/// arrays of rank 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_array_type(
    store: *mut ss_store,
    array: ss_node,
    out: *mut i32,
) -> ss_status {
    value_from(store, out, |store| store.array_type(Node(array)).map(|element| element as i32))
}

/// How many dimensions an array has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_array_rank(
    store: *mut ss_store,
    array: ss_node,
    out: *mut usize,
) -> ss_status {
    value_from(store, out, |store| store.array_rank(Node(array)))
}

/// The length of dimension `axis`, counted from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_array_dimension(
    store: *mut ss_store,
    array: ss_node,
    axis: usize,
    out: *mut u64,
) -> ss_status {
    value_from(store, out, |store| store.array_dimension(Node(array), axis))
}

/// The element at `indices`, one for each dimension. A packed number becomes a new node: a decimal
/// an exact number, and a 128-bit float a flonum if that holds it, and an exact number if not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_array_ref(
    store: *mut ss_store,
    array: ss_node,
    indices: *const u64,
    rank: usize,
) -> ss_node {
    node_from(store, |store| store.array_ref(Node(array), slice(indices, rank)?))
}

/// Changes the element at `indices`. A binary float rounds to nearest; any other type must hold the
/// value exactly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_array_set(
    store: *mut ss_store,
    array: ss_node,
    indices: *const u64,
    rank: usize,
    value: ss_node,
) -> ss_status {
    with_store(store, |store| store.array_set(Node(array), slice(indices, rank)?, Node(value)))
}

/// The elements as new nested lists. At rank 0 that is the element itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_array_to_list(store: *mut ss_store, array: ss_node) -> ss_node {
    node_from(store, |store| store.array_to_list(Node(array)))
}

/// The elements of a typed array or a bytevector where they lie, and their length in bytes.
///
/// They are in row-major order, without padding, in the machine's byte order, at an address that is
/// a multiple of 16; each SS_ELEMENT_ constant gives its layout. They live until the store is reset
/// or freed. A string is UTF-8, and has no packed form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_array_data(
    store: *mut ss_store,
    array: ss_node,
    data: *mut *const c_void,
    len: *mut usize,
) -> ss_status {
    let out = BytesOut::new(data, len);
    with_store(store, |store| out.set(store.array_data(Node(array))?))
}

/// Like ss_array_data, for changing the elements. A frozen array is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_array_mutable_data(
    store: *mut ss_store,
    array: ss_node,
    data: *mut *mut c_void,
    len: *mut usize,
) -> ss_status {
    let len = Out::new(len);
    value_from(store, data, |store| {
        let bytes = store.array_data_mut(Node(array))?;
        len.set(bytes.len());
        Ok(bytes.as_mut_ptr().cast())
    })
}
