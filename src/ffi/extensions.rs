//! Extensions.

use super::entry::{node_from, value_from, with_store};
use super::pointers::{numbered, slice};
use super::{ss_node, ss_status, ss_store};
use crate::{Extension, Node};

/// # Extensions
///
/// A new extension of this SS_EXTENSION_ type: a form of some system that is no datum of ours, such as
/// a regular expression. It must have as many children as its type can. If they are of other kinds than
/// the type says, it cannot be written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_extension(
    store: *mut ss_store,
    which: i32,
    children: *const ss_node,
    count: usize,
) -> ss_node {
    node_from(store, |store| {
        let which = numbered(Extension::all(), which, "SS_EXTENSION_")?;
        store.new_extension(which, slice(children, count)?.iter().copied().map(Node))
    })
}

/// The SS_EXTENSION_ type of an extension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_extension_type(
    store: *mut ss_store,
    extension: ss_node,
    out: *mut i32,
) -> ss_status {
    value_from(store, out, |store| store.extension_type(Node(extension)).map(|which| which as i32))
}

/// How many children an extension has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_extension_length(
    store: *mut ss_store,
    extension: ss_node,
    out: *mut usize,
) -> ss_status {
    value_from(store, out, |store| store.extension_length(Node(extension)))
}

/// Child `index` of an extension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_extension_ref(
    store: *mut ss_store,
    extension: ss_node,
    index: usize,
) -> ss_node {
    node_from(store, |store| store.extension_ref(Node(extension), index))
}

/// Changes child `index` of an extension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_extension_set(
    store: *mut ss_store,
    extension: ss_node,
    index: usize,
    value: ss_node,
) -> ss_status {
    with_store(store, |store| store.extension_set(Node(extension), index, Node(value)))
}
