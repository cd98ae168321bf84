//! The loop over a list.

use super::entry::with_store;
use super::pointers::{Out, required};
use super::{SS_EOF, SS_NO_NODE, SS_OK, ss_node, ss_status, ss_store};
use crate::error::{Result, error};
use crate::{Node, Store};

/// Where a loop with ss_list_next stands. Set it to zeros before the loop: {0} in C, or {} in C++. It
/// holds no memory, so the loop may be left at any point.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ss_list_iterator {
    /// The list, once the loop has begun.
    pub list: ss_node,
    /// What follows the elements given so far. After a dotted list that is the datum after the dot,
    /// and after a circular one the pair where the cycle begins.
    pub rest: ss_node,
    /// How many elements are still to come.
    pub remaining: u64,
}

impl ss_list_iterator {
    /// The next element, or `None` at the end of a proper list. The fields are the caller's to spoil, and
    /// the list is the caller's to change, so each step checks them all. Each lowers `remaining`, which
    /// is at most the count of the store's pairs: so every loop ends.
    fn step(&mut self, store: &Store, list: Node) -> Result<Option<Node>> {
        let first = store.word(list)?;
        if (self.list, self.rest, self.remaining) == (SS_NO_NODE, SS_NO_NODE, 0) {
            *self = Self { list: list.0, rest: list.0, remaining: store.spine(first).len as u64 };
        }
        let is_sound = self.list == list.0 && self.remaining <= store.pair_count() as u64;
        let Some(rest) = store.word(Node(self.rest)).ok().filter(|_| is_sound) else {
            return Err(error!(
                Argument,
                "the iterator is neither zeros nor in a loop over this list"
            ));
        };
        if rest.is_pair() && self.remaining > 0 {
            let [car, cdr] = store.pair(rest).map(|word| store.node(word));
            (self.rest, self.remaining) = (cdr.0, self.remaining - 1);
            return Ok(Some(car));
        }
        if rest.is_pair() && !store.spine(rest).tail.is_pair() {
            return Err(error!(Argument, "the list has grown since the loop over it began"));
        }
        store.ensure_proper(first, rest).map(|()| None)
    }
}

/// # Looping over a list
///
/// Gives the next element of `list`, and SS_OK. Every call of one loop takes the same list.
///
/// ```text
///     ss_list_iterator iterator = {0};
///     while ((status = ss_list_next(store, list, &iterator, &element)) == SS_OK) use(element);
/// ```
///
/// After each element has been given once, the status tells how the list ends: SS_EOF if it is proper,
/// SS_ERROR_CYCLE if it is circular, and SS_ERROR_WRONG_KIND if it is dotted or is no list.
///
/// The first call counts the elements, and the loop gives no more than that, however the list is
/// changed meanwhile. If more are left then, that is SS_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_list_next(
    store: *mut ss_store,
    list: ss_node,
    iterator: *mut ss_list_iterator,
    out: *mut ss_node,
) -> ss_status {
    let (out, mut element) = (Out::new(out), None);
    let status = with_store(store, |store| {
        out.require()?;
        required(iterator)?.step(store, Node(list)).map(|next| element = next)
    });
    match element {
        Some(element) => out.set(element.0),
        None if status == SS_OK => return SS_EOF,
        None => {}
    }
    status
}
