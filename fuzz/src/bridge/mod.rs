//! Text that is read through tapes, however it is cut, gives the graphs, errors and positions that
//! `ss_read` gives. Each datum's tape gives the text or the status that `ss_write` does. No
//! records, however malformed, are a fault in the library.

#![allow(unsafe_code, unsafe_op_in_unsafe_fn)]

mod builder;
mod reading;
mod writing;

use std::ffi::CStr;
use std::ptr::null;

use ssexp::{Labels, Limit, Switch};

use super::abi::*;
use super::choices::Choices;
use reading::{Cuts, TapeReader, assert_alike};

/// The handles of one run.
struct Handles {
    store: *mut ss_store,
    bridge: *mut ss_bridge,
    options: *mut ss_options,
}

impl Drop for Handles {
    fn drop(&mut self) {
        // SAFETY: each was made by `check`, and is freed only here.
        unsafe {
            ss_store_free(self.store);
            ss_bridge_free(self.bridge);
            ss_options_free(self.options);
        }
    }
}

pub fn check(input: &[u8]) {
    let (mut choices, text) = Choices::and_text(input);
    // SAFETY: every pointer is one that the library gave, or points into a live local.
    unsafe {
        let (store, bridge, options) = (ss_store_new(), ss_bridge_new(), ss_options_new());
        let handles = Handles { store, bridge, options };
        choose_notation(&mut choices, options);
        let nodes = compare_reading(&handles, &mut choices, text);
        choose_style(&mut choices, options);
        let mut rng = fastrand::Rng::with_seed(choices.byte().into());
        for node in nodes {
            for labels in [Labels::All, Labels::Cycles, Labels::None] {
                ss_options_set_labels(options, labels as i32);
                writing::compare(&handles, node, &mut rng);
            }
        }
        writing::try_as_records(&handles, text);
    }
}

unsafe fn choose_notation(choices: &mut Choices, options: *mut ss_options) {
    let notation = choices.notation()();
    for switch in Switch::all() {
        ss_options_set_switch(options, switch as i32, notation.switch(switch));
    }
    // The host here makes its numbers by ss_node_new_complex, which cannot mix exactness.
    ss_options_set_switch(options, Switch::MixedComplex as i32, false);
    for limit in Limit::all() {
        ss_options_set_limit(options, limit as i32, if limit == Limit::Depth { 60 } else { 200 });
    }
}

unsafe fn choose_style(choices: &mut Choices, options: *mut ss_options) {
    let [pretty, abbreviations, dimensions, display, strict, shallow, short, _] = choices.flags();
    let size = choices.byte();
    ss_options_set_pretty_width(options, if pretty { size.into() } else { 0 });
    ss_options_set_abbreviations(options, abbreviations);
    ss_options_set_array_dimensions(options, dimensions);
    ss_options_set_display(options, display);
    ss_options_set_strict(options, strict);
    ss_options_set_print_depth(options, if shallow { i64::from(size % 4) } else { -1 });
    ss_options_set_print_length(options, if short { i64::from(size / 4 % 4) } else { -1 });
}

/// Gives the data that `ss_read` finds.
unsafe fn compare_reading(handles: &Handles, choices: &mut Choices, text: &[u8]) -> Vec<ss_node> {
    let [host_syntax, host_prefix, ..] = choices.flags();
    let prefix = choices.pick("(';t1\\|!".chars());
    let positions = choices.pick(0..3);
    ss_options_set_host_syntax(handles.options, host_syntax);
    ss_options_set_host_prefix(handles.options, prefix.into(), host_prefix);

    let (wanted, nodes) = reading::through_a_port(handles, text);
    // Every cut of a long text would take long.
    let start = usize::from(choices.byte()).min(text.len().saturating_sub(24));
    let once = (start + 1..text.len()).take(24).map(|first| Cuts { first, others: usize::MAX });
    let regular = [usize::MAX, 1, 2 + usize::from(choices.byte())];
    let mut reader = TapeReader::new(handles, text, positions);
    for cuts in regular.map(|len| Cuts { first: len, others: len }).into_iter().chain(once) {
        assert_alike(&wanted, &reader.transcript(cuts), cuts);
    }
    nodes
}

unsafe fn message(error: *const ss_diagnostic) -> String {
    CStr::from_ptr(ss_diagnostic_message(error)).to_str().unwrap().into()
}

/// The status of a failure, which must not be the library's own fault.
unsafe fn checked(status: ss_status, error: *const ss_diagnostic) -> ss_status {
    assert_ne!(status, SS_ERROR_INTERNAL, "{}", message(error));
    status
}

/// The text in the first dialect that can spell it, if any can.
unsafe fn shown(store: *mut ss_store, node: ss_node) -> String {
    let options = ss_options_new();
    let text = ssexp::Dialect::all().find_map(|dialect| {
        let name = format!("{}\0", dialect.name());
        assert_eq!(ss_options_set_dialect(options, name.as_ptr().cast()), SS_OK);
        written(store, node, options).ok()
    });
    ss_options_free(options);
    text.unwrap_or_default()
}

/// The text of a datum, or the status of the failure.
unsafe fn written(
    store: *mut ss_store,
    node: ss_node,
    options: *const ss_options,
) -> Result<String, ss_status> {
    let (mut text, mut len) = (null(), 0);
    match ss_write_to_string(store, node, options, &mut text, &mut len) {
        SS_OK => Ok(std::str::from_utf8(items(text.cast(), len)).unwrap().into()),
        status => Err(checked(status, ss_store_error(store))),
    }
}

/// An array that the library lends, which may be null if it is empty.
unsafe fn items<'a, T>(start: *const T, count: usize) -> &'a [T] {
    if count == 0 { &[] } else { std::slice::from_raw_parts(start, count) }
}

/// The indices of the element of an array that is `index`th in row-major order.
unsafe fn indices(store: *mut ss_store, array: ss_node, index: usize) -> Vec<u64> {
    let (mut rank, mut rest) = (0, index as u64);
    assert_eq!(ss_array_rank(store, array, &mut rank), SS_OK);
    let mut indices = vec![0; rank];
    for axis in (0..rank).rev() {
        let mut length = 0;
        ss_array_dimension(store, array, axis, &mut length);
        (indices[axis], rest) = (rest % length, rest / length);
    }
    indices
}
