//! The C ABI. The comments on these functions become the header, in the order of the modules, and
//! `preamble.h` states the rules that they all follow.
//!
//! Every function has one safety contract: each pointer is null, or is valid for what its type and
//! its length say. All use of those pointers goes through `handle` and `pointers`.

#![allow(unsafe_code, unsafe_op_in_unsafe_fn, non_camel_case_types)]

mod calls;
mod entry;
mod handle;
mod host_code;
mod pointers;
mod stdio;
mod streams;
mod tickets;

// The blank lines keep rustfmt from sorting the chapters of the header.
mod diagnostics;

mod store;

mod text;

mod source;

mod containers;

mod lists;

mod atoms;

mod arrays;
mod extensions;

mod ports;

mod port_io;

mod options;

mod bridge;

mod recovery;

mod input;

mod item;

mod tapes;

mod tape_reads;

mod tape_writes;

mod host;

/// Owns nodes.
pub struct ss_store(());

/// A source or a destination of text.
pub struct ss_port(());

/// How to read and write.
pub struct ss_options(());

/// Reads into a host's own heap, and writes from it.
pub struct ss_bridge(());

/// The details of a failure.
pub struct ss_diagnostic(());

/// A value in a store. Only == and != mean anything on it.
pub type ss_node = u64;

/// SS_OK, another SS_ status that is no error, or a negative SS_ERROR_.
pub type ss_status = i32;

/// A place in the input.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct ss_position {
    /// Bytes of the source before it.
    pub offset: u64,
    /// From 1. LF, CRLF and CR each end a line.
    pub line: u64,
    /// From 1, in characters.
    pub column: u64,
}

/// Where a datum stood: its first character, and the place just past its last. All zero if that is
/// not known.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct ss_span {
    pub start: ss_position,
    pub end: ss_position,
}

/// No node. It is what a function that returns a node fails with.
pub const SS_NO_NODE: ss_node = 0;

/// No limit, for ss_options_set_print_depth and the other print limits.
pub const SS_UNLIMITED: i64 = -1;

/// The call succeeded.
pub const SS_OK: ss_status = 0;
/// The input ended before a datum or a character began, or a list has no more elements.
pub const SS_EOF: ss_status = 1;
/// The input so far has run out. Push more, or wait until the source is ready, and call again.
pub const SS_NEED_INPUT: ss_status = 2;
/// ss_read has stopped at the host's own # syntax. See ss_read_resume.
pub const SS_HOST_SYNTAX: ss_status = 3;

impl From<crate::Position> for ss_position {
    fn from(crate::Position { offset, line, column }: crate::Position) -> Self {
        Self { offset, line, column }
    }
}

impl From<Option<crate::Span>> for ss_span {
    fn from(span: Option<crate::Span>) -> Self {
        span.map_or_else(Self::default, |span| Self {
            start: span.start.into(),
            end: span.end.into(),
        })
    }
}
