//! The item, in which a host and a bridge tell each other of one object.

use std::ffi::c_char;

use super::pointers::{bytes, numbered, slice};
use crate::bridge::write::Item;
use crate::error::{Result, error};
use crate::{ElementType, Kind};

/// # A host's objects
///
/// One of a host's objects: a tagged word, a pointer cast through uintptr_t, or an index.
pub type ss_value = u64;

/// The kind of an item that is an exact integer given by its limbs.
pub const SS_HOST_BIGNUM: i32 = 256;

/// The kind of a proper list, for a host that sets `indexed_lists`.
#[expect(dead_code, reason = "only the inline C uses it")]
pub const SS_HOST_LIST: i32 = 257;

/// How many slots a host that gives slots must have before any call of `reserve`.
#[expect(dead_code, reason = "only the inline C uses it")]
pub const SS_HOST_SLOTS: i32 = 16;

/// One object without its children, for the callbacks of ssexp_bridge.h: what `make` is to make, or what
/// `describe` has found.
///
/// ```text
///     kind                  fields                                   children
///     SS_KIND_NIL
///     SS_KIND_BOOLEAN       integer: 0 or 1
///     SS_KIND_CHAR          integer: the code point
///     SS_KIND_CONSTANT      integer: an SS_CONSTANT_
///     SS_KIND_INTEGER       integer
///     SS_HOST_BIGNUM        negative, limbs, count
///     SS_KIND_FLONUM        flonum
///     SS_KIND_RATIO         parts*                                   numerator, denominator
///     SS_KIND_COMPLEX       parts*                                   real part, imaginary part
///     SS_KIND_SYMBOL        bytes, len, ascii*
///     SS_KIND_KEYWORD       bytes, len, ascii*
///     SS_KIND_STRING        bytes, len, ascii*
///     SS_KIND_BYTEVECTOR    bytes, len
///     SS_KIND_PAIR                                                   car, cdr
///     SS_HOST_LIST          count                                    the elements
///     SS_KIND_VECTOR        count                                    the elements
///     SS_KIND_BOX                                                    the content
///     SS_KIND_ARRAY         element, dimensions, rank, count*        if untyped, the elements in
///                           and if typed, bytes, len                 row-major order
///     SS_KIND_FOREIGN       count, integer*, parts*                  with foreign_fields, its fields
///     SS_KIND_EXTENSION     integer: an SS_EXTENSION_, count, parts* as its type says
///
///     * only for `make`
/// ```
///
/// A number cannot be filled in later, so `make` gets its children as `parts`. Nor can many extensions,
/// so `parts[0]` is a list of their children. If one is part of a cycle, they all come by `set_child`, and
/// that list is empty; but for a prefab, a record or a constructor it has the first, unless the cycle
/// goes through that. Later versions may add kinds.
#[repr(C)]
pub struct ss_item {
    pub kind: i32,
    /// An SS_ELEMENT_ type.
    pub element: i32,
    pub integer: i64,
    pub flonum: f64,
    /// UTF-8, for `make` with a NUL after it; or packed elements as ss_array_data has them.
    pub bytes: *const c_char,
    pub len: usize,
    pub count: usize,
    /// The magnitude, least significant first. `make` gets these only beyond the range of int64_t.
    pub limbs: *const u64,
    pub dimensions: *const u64,
    pub rank: usize,
    pub parts: [ss_value; 2],
    /// Only ssexp_host.h uses this, and `readable`.
    pub id: u64,
    pub negative: bool,
    /// Each byte is a character.
    pub ascii: bool,
    pub readable: bool,
    /// For `make`: the container is made before its children. Each cycle has such a one, or a pair, unless
    /// it goes through the host's own syntax.
    pub early: bool,
}

impl ss_item {
    /// The item, if it is of a kind whose records point to bytes.
    pub(super) unsafe fn with_bytes<'a>(&self) -> Result<Item<'a>> {
        let is = |kind: Kind| self.kind == kind as i32;
        Ok(match self.kind {
            SS_HOST_BIGNUM => {
                Item::Bignum { negative: self.negative, limbs: slice(self.limbs, self.count)? }
            }
            _ if is(Kind::String) => Item::String(bytes(self.bytes, self.len)?),
            _ if is(Kind::Bytevector) => Item::Bytevector(bytes(self.bytes, self.len)?),
            _ if is(Kind::Array) => {
                let element = numbered(ElementType::all(), self.element, "SS_ELEMENT_")?;
                let packed =
                    if element == ElementType::Any { &[] } else { bytes(self.bytes, self.len)? };
                Item::Array { element, dimensions: slice(self.dimensions, self.rank)?, packed }
            }
            kind => return Err(error!(Argument, "an item of kind {kind} has no bytes")),
        })
    }
}
