//! Export and import, and what the drivers in `ssexp_host.h` need of the library.

use std::ffi::{c_char, c_void};
use std::ptr::null;

use super::entry::{with_store, with_store_state};
use super::handle::options_or_default;
use super::pointers::{self, Out, slice};
use super::{SS_NO_NODE, ss_node, ss_options, ss_span, ss_status, ss_store};
use crate::error::error;
use crate::store::Node;
use crate::tape::{Aligned, Export, Importer, Record};

/// One step of a datum, for ss_export and ss_import. It has 16 bytes, and its fields are at offsets
/// 0, 2, 4 and 8, in the machine's byte order.
#[repr(C)]
pub struct ss_record {
    /// An SS_RECORD_ constant, which says what `count` and `value` mean, and what follows. A field
    /// that it does not mention is 0 from ss_export, and is ignored by ss_import.
    pub kind: u16,
    /// SS_FLAG_ bits.
    pub flags: u16,
    pub count: u32,
    pub value: i64,
}

const _: () = assert!(size_of::<ss_record>() == 16 && size_of::<Record>() == 16);

/// What ss_export gives. Each field is as wide as a pointer; later versions may add more at the end.
#[repr(C)]
pub struct ss_records {
    pub records: *const ss_record,
    /// How many records there are: at least one.
    pub count: usize,
    /// The bytes that records point into by offset.
    pub data: *const u8,
    pub data_len: usize,
    /// NULL, or a span for each record. The first record's is zero: ss_port_datum_span has it.
    pub spans: *const ss_span,
    /// How many objects SS_FLAG_KEEP gives a number to.
    pub kept: usize,
    /// The most containers that any record is inside. A list record counts as one.
    pub depth: usize,
}

/// A store's scratch memory for all this.
#[derive(Default)]
pub(super) struct Exchange {
    export: Export,
    lent: Option<ss_records>,
    importer: Importer,
    blocks: [Aligned; 8],
    turn: u64,
}

/// # Export and import
///
/// A datum as a flat array of records, for a host to build its own objects from in one loop.
///
/// A container's record comes before those of its children, so the host makes each object, attaches
/// it to its parent, and then fills it; nothing is patched later. The SS_RECORD_ constants give the
/// grammar. #0=(a (1 2) a . #0#) is:
///
/// ```text
///     LIST      count 1, KEEP | DOTTED       number 0
///       SYMBOL    "a", KEEP | ASCII          number 1
///       LIST      count 2, DOTTED
///         LIST      count 2
///           INTEGER   1
///           INTEGER   2
///         REFERENCE 1
///         REFERENCE 0
/// ```
///
/// Every symbol and keyword has SS_FLAG_KEEP where it first stands, and is a reference after that.
/// Anything else has the flag only if a reference to it follows, and a list that has it is one pair.
/// In the data, a NUL follows each text, and limbs and the parts of an array are aligned to 16.
/// There are spans if the options have ss_options_set_spans on.
///
/// The result is a copy. It lives until the next ss_export or driver of ssexp_host.h on this store,
/// or until the store is freed; a reset leaves it alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_export(
    store: *mut ss_store,
    node: ss_node,
    options: *const ss_options,
    out: *mut *const ss_records,
) -> ss_status {
    let out = Out::new(out);
    with_store_state(store, |state| {
        let (root, spans) = (state.store.word(Node(node))?, options_or_default(options)?.spans);
        out.set_with(|| {
            let Exchange { export, lent, turn, .. } = &mut state.exchange;
            *turn += 1;
            export.run(&state.store, root, spans)?;
            Ok(lent.insert(ss_records {
                records: export.records.list.as_ptr().cast(),
                count: export.records.list.len(),
                data: export.records.data_start(),
                data_len: export.records.data_len(),
                spans: if spans { export.spans.as_ptr().cast() } else { null() },
                kept: export.kept as usize,
                depth: export.depth,
            }))
        })
    })
}

/// The datum that `count` records describe, with `len` bytes of `data` for them to point into. The
/// data need no alignment and no NULs. Records that are not exactly one datum are an error.
///
/// A host can make the records in one walk, without knowing what is shared. It counts the objects
/// that it gives SS_FLAG_KEEP, notes each one's number in an eq? table, and gives a reference when
/// it meets one again. For a list it first follows the cdrs, numbering each pair, up to one that has
/// a number or is no pair; then it gives the list record, the cars and any last cdr. A symbol may
/// be given by name each time, but a reference is quicker.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_import(
    store: *mut ss_store,
    records: *const ss_record,
    count: usize,
    data: *const c_void,
    len: usize,
) -> ss_node {
    let mut node = SS_NO_NODE;
    with_store_state(store, |state| {
        let (records, data) = (slice(records.cast::<Record>(), count)?, slice(data.cast(), len)?);
        let root = state.exchange.importer.run(&mut state.store, records, data)?;
        node = state.store.node(root).0;
        Ok(())
    });
    node
}

/// # Superseded: for the drivers in ssexp_host.h
///
/// Starts a driver's turn at the store's scratch memory. `turn` gets a counter that lives as long
/// as the store, and that each call of this or of ss_export raises by one: so a driver can tell that
/// a callback has taken the memory from under it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_driver_begin(store: *mut ss_store, turn: *mut *const u64) -> ss_status {
    let out = Out::new(turn);
    with_store_state(store, |state| {
        out.set_with(|| {
            state.exchange.turn += 1;
            Ok(&raw const state.exchange.turn)
        })
    })
}

/// One of eight blocks of scratch memory, numbered from 0, that the store owns. It has at least `len`
/// bytes, is aligned to 16, keeps its contents, and is zero where it is new. It may move when the
/// same block is next asked for. More than the store's memory limit is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_driver_memory(
    store: *mut ss_store,
    block: usize,
    len: usize,
    out: *mut *mut c_void,
) -> ss_status {
    let out = Out::new(out);
    with_store_state(store, |state| {
        state.store.check_size(len as u64)?;
        let found = state.exchange.blocks.get_mut(block);
        let block = found.ok_or_else(|| error!(Range, "a store has no scratch block {block}"))?;
        out.set_with(|| Ok(block.at_least(len)?.as_mut_ptr().cast()))
    })
}

/// Makes an SS_ERROR_ status the store's last failure, and returns it. The message ends at a NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_driver_fail(
    store: *mut ss_store,
    status: ss_status,
    message: *const c_char,
) -> ss_status {
    with_store(store, |_| Err(pointers::host_error(status, message)))
}
