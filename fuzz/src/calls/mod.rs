//! Any sequence of calls on two stores, two ports and some options, with good and bad arguments.
//! Text often comes in pieces, so that many of the calls fall between the halves of a paused read.
//!
//! No call fails with an internal error. A constructor that fails takes no memory, and a node from
//! before a reset is refused. A frozen datum and borrowed text stay as they were. In the end every
//! node that was handed out is sound: it can be copied, exported and imported, and written and read
//! back, as the same graph.

#![allow(unsafe_code, unsafe_op_in_unsafe_fn)]

mod arguments;
mod nodes;
mod pauses;
mod ports;
mod soundness;

use std::ffi::CStr;
use std::ptr::{null, null_mut};

use super::abi::*;
use super::choices::Choices;

const WITNESS: &str = r#"#1=(a "λ" #(1.5 2/3) #u8(1) #&#2A:bool((#t)) . #1#)"#;
const MEMORY_LIMIT: usize = 1 << 16;

struct Held {
    store: *mut ss_store,
    /// What the store has handed out since it was reset, newest last.
    nodes: Vec<ss_node>,
    /// A frozen [`WITNESS`].
    witness: ss_node,
    /// Names that were lent, with what they held then.
    lent: Vec<(*const u8, Vec<u8>)>,
}

struct Machine<'a> {
    choices: Choices<'a>,
    /// Calls go to the first.
    stores: [Held; 2],
    input: *mut ss_port,
    /// What the input port reads, if it is on a descriptor or a `FILE *`.
    socket: Option<pauses::Socket>,
    output: *mut ss_port,
    options: *mut ss_options,
    stale: ss_node,
    /// The elements of an array were overwritten, perhaps with bits that no text stands for.
    has_scribbled: bool,
}

impl Held {
    unsafe fn fresh(store: *mut ss_store) -> Self {
        assert_eq!(ss_store_reset(store), SS_OK);
        assert_eq!(ss_store_set_memory_limit(store, usize::MAX), SS_OK);
        let mut witness = SS_NO_NODE;
        ss_read_from_string(store, WITNESS.as_ptr().cast(), WITNESS.len(), null(), &mut witness);
        assert_eq!(ss_freeze(store, witness), SS_OK);
        assert_eq!(ss_store_set_memory_limit(store, MEMORY_LIMIT), SS_OK);
        Self { store, nodes: vec![witness], witness, lent: Vec::new() }
    }

    unsafe fn check_unchanged(&self) {
        let mut text = null();
        assert_eq!(ss_write_to_string(self.store, self.witness, null(), &mut text, null_mut()), 0);
        assert_eq!(CStr::from_ptr(text).to_str(), Ok(WITNESS));
        for (text, copy) in &self.lent {
            assert_eq!(std::slice::from_raw_parts(*text, copy.len()), copy);
        }
    }
}

/// Any status but that of a fault in the library.
#[track_caller]
fn checked(status: ss_status) -> ss_status {
    assert_ne!(status, SS_ERROR_INTERNAL);
    status
}

/// The details of the last failure can be read, and are no fault of the library's.
unsafe fn check_diagnostic(diagnostic: *const ss_diagnostic) {
    let message = CStr::from_ptr(ss_diagnostic_message(diagnostic)).to_str().unwrap();
    assert_ne!(ss_diagnostic_status(diagnostic), SS_ERROR_INTERNAL, "{message}");
    assert_eq!(message.is_empty(), diagnostic.is_null());
    CStr::from_ptr(ss_diagnostic_excerpt(diagnostic, null_mut())).to_str().unwrap();
}

impl Machine<'_> {
    unsafe fn step(&mut self) {
        let (store, call) = (self.stores[0].store, self.choices.byte() % 144);
        let used = ss_store_memory_used(store);
        match call {
            0..40 => match self.make(store, call) {
                SS_NO_NODE => assert_eq!(ss_store_memory_used(store), used, "call {call} failed"),
                node => self.stores[0].nodes.push(node),
            },
            40..76 => _ = checked(self.use_node(store, call - 40)),
            76..124 => _ = checked(self.use_port(store, call - 76)),
            124 => self.stores.swap(0, 1),
            125 => {
                let limit = usize::from(self.choices.byte()) * MEMORY_LIMIT / 256;
                assert_eq!(ss_store_set_memory_limit(store, limit), SS_OK);
            }
            128..142 => self.read_in_halves(store),
            142.. => self.open_socket(),
            _ => {
                self.stores[0].check_unchanged();
                self.stale = self.stores[0].witness;
                self.stores[0] = Held::fresh(store);
                assert!(ss_node_kind(store, self.stale) < 0);
            }
        }
        check_diagnostic(ss_store_error(store));
        check_diagnostic(ss_port_error(self.input));
        check_diagnostic(ss_port_error(self.output));
    }
}

pub fn check(input: &[u8]) {
    // SAFETY: here and in the modules below, every pointer is null or is valid for its length, which
    // is all that the ABI asks.
    unsafe {
        let mut machine = Machine {
            choices: Choices(input),
            stores: [Held::fresh(ss_store_new()), Held::fresh(ss_store_new())],
            input: ss_open_input_pushed(),
            socket: None,
            output: ss_open_output_string(),
            options: ports::cautious_options(),
            stale: SS_NO_NODE,
            has_scribbled: false,
        };
        while !machine.choices.0.is_empty() {
            machine.step();
        }
        ss_port_free(machine.input);
        ss_port_free(machine.output);
        ss_options_free(machine.options);
        for held in machine.stores {
            held.check_unchanged();
            for &node in held.nodes[1..].iter().rev().take(6) {
                soundness::check(held.store, node, !machine.has_scribbled);
            }
            ss_store_free(held.store);
        }
    }
}
