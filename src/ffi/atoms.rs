//! Booleans, characters, constants, names, strings and numbers.

use std::ffi::c_char;

use super::entry::{node_from, value_from, with_store, with_store_state};
use super::handle::options_or_default;
use super::pointers::{BytesOut, Out, bytes, character, numbered, slice, utf8};
use super::{ss_node, ss_options, ss_status, ss_store};
use crate::{Constant, Node};

/// # Booleans, characters and constants
///
/// #t or #f.
#[unsafe(no_mangle)]
pub extern "C" fn ss_node_boolean(value: bool) -> ss_node {
    Node::boolean(value).0
}

/// The value of a boolean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_boolean_value(
    store: *mut ss_store,
    boolean: ss_node,
    out: *mut bool,
) -> ss_status {
    value_from(store, out, |store| store.boolean_value(Node(boolean)))
}

/// A character. A surrogate is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_char(store: *mut ss_store, code_point: u32) -> ss_node {
    node_from(store, |_| character(code_point).map(Node::char))
}

/// The code point of a character.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_char_value(
    store: *mut ss_store,
    character: ss_node,
    out: *mut u32,
) -> ss_status {
    value_from(store, out, |store| store.char_value(Node(character)).map(u32::from))
}

/// The object for an SS_CONSTANT_, such as #!eof.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_constant(store: *mut ss_store, which: i32) -> ss_node {
    node_from(store, |_| numbered(Constant::all(), which, "SS_CONSTANT_").map(Node::constant))
}

/// Which SS_CONSTANT_ a node is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_constant_value(
    store: *mut ss_store,
    constant: ss_node,
    out: *mut i32,
) -> ss_status {
    value_from(store, out, |store| store.constant_value(Node(constant)).map(|which| which as i32))
}

/// # Symbols, keywords and strings
///
/// The symbol with this name. The same name gives the same node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_symbol(
    store: *mut ss_store,
    name: *const c_char,
    len: usize,
) -> ss_node {
    node_from(store, |store| store.new_symbol(utf8(name, len)?))
}

/// The keyword with this name, which has no colon. The same name gives the same node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_keyword(
    store: *mut ss_store,
    name: *const c_char,
    len: usize,
) -> ss_node {
    node_from(store, |store| store.new_keyword(utf8(name, len)?))
}

/// A new string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_string(
    store: *mut ss_store,
    text: *const c_char,
    len: usize,
) -> ss_node {
    node_from(store, |store| store.new_string(utf8(text, len)?))
}

/// The text of a string, or the name of a symbol or a keyword. It lives until the string is
/// changed, or the store is reset or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_text(
    store: *mut ss_store,
    node: ss_node,
    text: *mut *const c_char,
    len: *mut usize,
) -> ss_status {
    let out = BytesOut::new(text, len);
    with_store(store, |store| out.set(store.text_bytes(Node(node))?))
}

/// How many characters a string has. Unless the string is ASCII, this and the next two take time in
/// proportion to its length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_string_length(
    store: *mut ss_store,
    string: ss_node,
    out: *mut usize,
) -> ss_status {
    value_from(store, out, |store| store.string_length(Node(string)))
}

/// Character `index` of a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_string_ref(
    store: *mut ss_store,
    string: ss_node,
    index: usize,
    out: *mut u32,
) -> ss_status {
    value_from(store, out, |store| store.string_ref(Node(string), index).map(u32::from))
}

/// Changes character `index` of a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_string_set(
    store: *mut ss_store,
    string: ss_node,
    index: usize,
    code_point: u32,
) -> ss_status {
    with_store(store, |store| store.string_set(Node(string), index, character(code_point)?))
}

/// # Numbers
///
/// An exact integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_integer(store: *mut ss_store, value: i64) -> ss_node {
    node_from(store, |store| store.new_integer(value))
}

/// The value of an integer. One that does not fit is SS_ERROR_RANGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_integer_value(
    store: *mut ss_store,
    integer: ss_node,
    out: *mut i64,
) -> ss_status {
    value_from(store, out, |store| store.integer_value(Node(integer)))
}

/// An exact integer of any size from its sign and magnitude, least significant limb first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_integer_from_limbs(
    store: *mut ss_store,
    negative: bool,
    limbs: *const u64,
    count: usize,
) -> ss_node {
    node_from(store, |store| store.new_integer_from_limbs(negative, slice(limbs, count)?))
}

/// The sign of any integer, and the limbs of its magnitude, least significant first; zero has none.
/// They live until the next call of this function on the store, or until the store is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_integer_limbs(
    store: *mut ss_store,
    integer: ss_node,
    negative: *mut bool,
    limbs: *mut *const u64,
    count: *mut usize,
) -> ss_status {
    let (negative, first, count) = (Out::new(negative), Out::new(limbs), Out::new(count));
    with_store_state(store, |state| {
        negative.require().and(first.require()).and(count.require())?;
        let (sign, limbs) = state.store.integer_limbs(Node(integer))?;
        state.limbs.clear();
        state.limbs.try_reserve(limbs.len().max(1))?;
        state.limbs.extend(limbs);
        negative.set(sign);
        first.set(state.limbs.as_ptr());
        count.set(state.limbs.len());
        Ok(())
    })
}

/// The quotient of two integers, in lowest terms. It may be an integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_ratio(
    store: *mut ss_store,
    numerator: ss_node,
    denominator: ss_node,
) -> ss_node {
    node_from(store, |store| store.new_ratio(Node(numerator), Node(denominator)))
}

/// The numerator of a ratio, which has the sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_numerator(store: *mut ss_store, ratio: ss_node) -> ss_node {
    node_from(store, |store| Ok(store.ratio_parts(Node(ratio))?.0))
}

/// The denominator of a ratio.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_denominator(store: *mut ss_store, ratio: ss_node) -> ss_node {
    node_from(store, |store| Ok(store.ratio_parts(Node(ratio))?.1))
}

/// An inexact real.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_flonum(store: *mut ss_store, value: f64) -> ss_node {
    node_from(store, |store| store.new_flonum(value))
}

/// The value of a flonum, or the double nearest to an integer or a ratio.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_real_value(
    store: *mut ss_store,
    real: ss_node,
    out: *mut f64,
) -> ss_status {
    value_from(store, out, |store| store.real_value(Node(real)))
}

/// A number from two real parts. If one is inexact both become so; an exact zero imaginary part
/// makes the number real.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_node_new_complex(
    store: *mut ss_store,
    real_part: ss_node,
    imag_part: ss_node,
) -> ss_node {
    node_from(store, |store| store.new_complex(Node(real_part), Node(imag_part)))
}

/// The real part of a complex number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_real_part(store: *mut ss_store, number: ss_node) -> ss_node {
    node_from(store, |store| Ok(store.complex_parts(Node(number))?.0))
}

/// The imaginary part of a complex number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_imag_part(store: *mut ss_store, number: ss_node) -> ss_node {
    node_from(store, |store| Ok(store.complex_parts(Node(number))?.1))
}

/// Scheme's string->number. `radix` is from 2 to 36, and a prefix in the text overrides it. Text
/// that is not a number is SS_ERROR_SYNTAX. It takes all that ss_number_to_string gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_string_to_number(
    store: *mut ss_store,
    text: *const c_char,
    len: usize,
    radix: u32,
    options: *const ss_options,
    out: *mut ss_node,
) -> ss_status {
    value_from(store, out, |store| {
        Ok(crate::parse_number(store, bytes(text, len)?, radix, options_or_default(options)?)?.0)
    })
}

/// Scheme's number->string, with no prefix. `radix` is from 2 to 36. The text lives as that of
/// ss_write_to_string does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_number_to_string(
    store: *mut ss_store,
    number: ss_node,
    radix: u32,
    text: *mut *const c_char,
    len: *mut usize,
) -> ss_status {
    let out = BytesOut::new(text, len);
    with_store_state(store, |state| {
        let output = state.writer.output();
        output.clear()?;
        state.store.write_number(Node(number), radix, output.buffer())?;
        out.set(output.bytes()?)
    })
}
