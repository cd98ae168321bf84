//! The C ABI, as a Rust program that links the library sees it.

#![allow(unsafe_code, non_camel_case_types, dead_code, clippy::upper_case_acronyms)]

use std::ffi::{c_char, c_int, c_void};

use ssexp::ErrorKind;

include!("declarations.rs");

pub enum FILE {}
pub enum ss_store {}
pub enum ss_port {}
pub enum ss_options {}
pub enum ss_diagnostic {}
pub enum ss_bridge {}

pub type ss_node = u64;
pub type ss_status = i32;
pub type ss_position = [u64; 3];
pub type ss_span = [ss_position; 2];
pub type ss_fill_fn = unsafe extern "C" fn(*mut c_void, *mut c_char, usize) -> isize;
pub type ss_drain_fn = unsafe extern "C" fn(*mut c_void, *const c_char, usize) -> isize;

#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ss_record {
    pub kind: u16,
    pub flags: u16,
    pub count: u32,
    pub value: i64,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct ss_list_iterator {
    pub list: ss_node,
    pub rest: ss_node,
    pub remaining: u64,
}

#[repr(C)]
pub struct ss_token {
    pub span: ss_span,
    pub text: *const c_char,
    pub len: usize,
    pub kind: i32,
}

/// The fields at the start of the structure, which only the library makes.
#[repr(C)]
pub struct ss_records {
    pub records: *const ss_record,
    pub count: usize,
    pub data: *const u8,
    pub data_len: usize,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct ss_cursor {
    pub offset: u64,
    pub line: u64,
    pub column: u64,
    pub fold_case: i8,
    pub r6rs: u8,
    pub after_cr: u8,
    pub positions: u8,
    pub tab_width: u8,
}

#[repr(C)]
pub struct ss_input {
    pub at: *const c_char,
    pub end: *const c_char,
    pub cursor: ss_cursor,
    pub fill: *const c_void,
    pub port: *mut c_void,
    pub is_partway: bool,
    pub ahead_len: usize,
    pub ahead: [c_char; 512],
    pub ticket: u64,
    pub recovers: bool,
    pub private_bytes: [u8; 2],
    pub private_functions: [*const c_void; 2],
}

#[repr(C)]
pub struct ss_item {
    pub kind: i32,
    pub element: i32,
    pub integer: i64,
    pub flonum: f64,
    pub bytes: *const c_char,
    pub len: usize,
    pub count: usize,
    pub limbs: *const u64,
    pub dimensions: *const u64,
    pub rank: usize,
    pub parts: [u64; 2],
    pub id: u64,
    pub flags: [bool; 4],
}

/// The fields at the start of the structure, which only the library makes.
#[repr(C)]
pub struct ss_tape {
    pub claimed: [u64; 2],
    pub byte_strings: usize,
    pub nesting: usize,
    pub outer: *mut c_void,
    pub host_data: *mut c_void,
    pub records: *const ss_record,
    pub count: usize,
    pub data: *const u8,
    pub data_len: usize,
    pub forgot_names: usize,
    pub used: usize,
    pub ahead: *const u8,
    pub ahead_len: usize,
    pub character: usize,
    pub is_partway: usize,
    pub costs: *const u8,
    pub budget: usize,
    pub must_peek: usize,
    pub indexed_lists: usize,
    pub loose_text: usize,
    pub takes_placeholders: usize,
    pub closer: usize,
    pub depth: usize,
    pub bridge_data: *mut usize,
    pub write_flags: usize,
    pub watch: usize,
    pub next_record: *mut ss_record,
    pub record_limit: *mut ss_record,
}

pub const SS_NO_NODE: ss_node = 0;
pub const SS_OK: ss_status = 0;
pub const SS_EOF: ss_status = 1;
pub const SS_NEED_INPUT: ss_status = 2;
pub const SS_HOST_SYNTAX: ss_status = 3;
pub const SS_TAKE_TEXT: ss_status = 5;
pub const SS_WALK_AGAIN: ss_status = 6;
pub const SS_SKIP_OBJECT: ss_status = 8;
pub const SS_ERROR_NO_MEMORY: ss_status = ErrorKind::NoMemory as ss_status;
pub const SS_ERROR_INTERNAL: ss_status = ErrorKind::Internal as ss_status;

pub const SS_TAPE_ENDED: u32 = 1;
pub const SS_TAPE_RESUME: u32 = 2;
pub const SS_TAPE_SKIP: u32 = 4;
pub const SS_TAPE_ADVISE: u32 = 8;
pub const SS_TAPE_FORGET: u32 = 16;
pub const SS_TAPE_DOUBT: u32 = 32;

pub const SS_WRITE_STREAMS: usize = 256;
pub const SS_FOREIGN_BEGIN: u32 = 1;
pub const SS_FOREIGN_CHILD: u32 = 2;

pub const SS_RECORD_NIL: u16 = 1;
pub const SS_RECORD_BOOLEAN: u16 = 2;
pub const SS_RECORD_CHAR: u16 = 3;
pub const SS_RECORD_INTEGER: u16 = 4;
pub const SS_RECORD_RATIO: u16 = 5;
pub const SS_RECORD_FLONUM: u16 = 6;
pub const SS_RECORD_COMPLEX: u16 = 7;
pub const SS_RECORD_SYMBOL: u16 = 8;
pub const SS_RECORD_KEYWORD: u16 = 9;
pub const SS_RECORD_STRING: u16 = 10;
pub const SS_RECORD_LIST: u16 = 11;
pub const SS_RECORD_VECTOR: u16 = 12;
pub const SS_RECORD_BYTEVECTOR: u16 = 13;
pub const SS_RECORD_ARRAY: u16 = 14;
pub const SS_RECORD_BOX: u16 = 15;
pub const SS_RECORD_CONSTANT: u16 = 16;
pub const SS_RECORD_FOREIGN: u16 = 17;
pub const SS_RECORD_BIGNUM: u16 = 18;
pub const SS_RECORD_REFERENCE: u16 = 19;
pub const SS_RECORD_PART: u16 = 20;
pub const SS_RECORD_EXTENSION: u16 = 29;
pub const SS_RECORD_NAME: u16 = 21;
pub const SS_RECORD_OPEN: u16 = 22;
pub const SS_RECORD_CLOSE: u16 = 23;
pub const SS_RECORD_DOT: u16 = 24;
pub const SS_RECORD_KEEP_NAME: u16 = 25;
pub const SS_RECORD_KEEP: u16 = 26;
pub const SS_RECORD_DROP: u16 = 27;
pub const SS_RECORD_SPAN: u16 = 28;

pub const SS_FLAG_KEEP: u16 = 1;
pub const SS_FLAG_DOTTED: u16 = 2;
pub const SS_FLAG_ASCII: u16 = 4;
pub const SS_FLAG_NEGATIVE: u16 = 8;
pub const SS_FLAG_READABLE: u16 = 16;
pub const SS_FLAG_EMPTY: u16 = 32;
pub const SS_FLAG_FILL: u16 = 64;
pub const SS_FLAG_MIXED: u16 = 128;
