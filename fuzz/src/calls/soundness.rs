//! A node that the library has handed out survives each way of leaving its store.

use std::ffi::CStr;
use std::ptr::null;
use std::slice;

use ssexp::{ErrorKind, Kind};

use super::super::abi::*;

/// `is_spellable` is false if an array may hold bits that no text stands for.
pub(super) unsafe fn check(store: *mut ss_store, node: ss_node, is_spellable: bool) {
    let other = ss_store_new();
    let assert_same = |way: &str, copy: ss_node| {
        let message = CStr::from_ptr(ss_diagnostic_message(ss_store_error(other)));
        let mut same = false;
        ss_same_graph(other, copy, store, node, &mut same);
        assert!(same || !is_spellable, "{way} changes the graph: {message:?}");
        super::check_diagnostic(ss_store_error(other));
    };
    assert_same("copying", ss_copy_from(other, store, node));

    let mut flat = null();
    assert_eq!(ss_export(store, node, null(), &mut flat), SS_OK);
    let ss_records { records, count, data, data_len } = *flat;
    assert_same("export and import", ss_import(other, records, count, data.cast(), data_len));

    let (mut text, mut len, mut read) = (null(), 0, SS_NO_NODE);
    let options = super::ports::cautious_options();
    let status = ss_write_to_string(store, node, options, &mut text, &mut len);
    ss_options_free(options);
    // An array with no elements may have too many rows to write.
    let all = slice::from_raw_parts(records, count);
    // The default dialect has no extensions, and no complex numbers of mixed exactness.
    let is_beyond = |record: &ss_record| {
        record.kind == SS_RECORD_EXTENSION || record.flags & SS_FLAG_MIXED != 0
    };
    let is_excused =
        status == ErrorKind::Limit as ss_status || !is_spellable || all.iter().any(is_beyond);
    assert!(status == SS_OK || is_excused && status != SS_ERROR_INTERNAL, "status {status}");
    let is_foreign = |record: &ss_record| record.kind == Kind::Foreign as u16;
    if status == SS_OK && !all.iter().any(is_foreign) {
        ss_read_from_string(other, text, len, null(), &mut read);
        assert_same(&format!("reading {:?}", CStr::from_ptr(text)), read);
    }
    ss_store_free(other);
}
