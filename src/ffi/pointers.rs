//! Plain pointers from C: arrays and text that come in, and places for what goes out.

use std::ffi::{CStr, c_char};

use bytemuck::Zeroable;

use super::{ss_position, ss_span, ss_status};
use crate::error::{Error, ErrorKind, Result, error};

pub(super) unsafe fn slice<'a, T>(items: *const T, len: usize) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    if items.is_null() || !items.is_aligned() {
        return Err(error!(Argument, "the pointer to {len} items is NULL or misaligned"));
    }
    if len > isize::MAX as usize / size_of::<T>() {
        return Err(error!(Argument, "{len} is too large to be a length"));
    }
    Ok(std::slice::from_raw_parts(items, len))
}

pub(super) unsafe fn bytes<'a>(text: *const c_char, len: usize) -> Result<&'a [u8]> {
    slice(text.cast(), len)
}

/// A structure that the call may change.
#[inline(always)]
pub(super) unsafe fn required<'a, T>(structure: *mut T) -> Result<&'a mut T> {
    if structure.is_null() || !structure.is_aligned() {
        return Err(error!(Argument, "the pointer to a structure is NULL or misaligned"));
    }
    Ok(&mut *structure)
}

fn validated(text: &[u8]) -> Result<&str> {
    simdutf8::compat::from_utf8(text).map_err(|fault| {
        error!(Encoding, "the text is not valid UTF-8 at byte {}", fault.valid_up_to())
    })
}

pub(super) unsafe fn utf8<'a>(text: *const c_char, len: usize) -> Result<&'a str> {
    validated(bytes(text, len)?)
}

/// A name that ends at a NUL.
pub(super) unsafe fn name<'a>(text: *const c_char) -> Result<&'a str> {
    if text.is_null() {
        return Err(error!(Argument, "the name is NULL"));
    }
    validated(CStr::from_ptr(text).to_bytes())
}

pub(super) fn error_kind(status: ss_status) -> Result<ErrorKind> {
    let found = ErrorKind::all().find(|&kind| kind as ss_status == status);
    found.ok_or_else(|| error!(Argument, "{status} is no SS_ERROR_ status"))
}

/// The error that a host reports with a status and a message, or what is wrong with those.
pub(super) unsafe fn host_error(status: ss_status, message: *const c_char) -> Error {
    match (error_kind(status), name(message)) {
        (Ok(kind), Ok(message)) => Error::new(kind, format_args!("{message}")),
        (Err(error), _) | (_, Err(error)) => error,
    }
}

pub(super) fn character(code_point: u32) -> Result<char> {
    char::from_u32(code_point)
        .ok_or_else(|| error!(Range, "{code_point:#x} is not a Unicode scalar value"))
}

/// The value of one of the library's enums, whose numbers count from 0.
pub(super) fn numbered<T>(all: impl Iterator<Item = T>, number: i32, prefix: &str) -> Result<T> {
    crate::tape::numbered(all, number.into(), prefix)
}

// SAFETY: it is all numbers.
unsafe impl Zeroable for ss_position {}
// SAFETY: the same.
unsafe impl Zeroable for ss_span {}

/// A place for a result. It is cleared at once, so that it is defined whatever happens next.
pub(super) struct Out<T>(*mut T);

impl<T: Zeroable> Out<T> {
    #[inline(always)]
    pub unsafe fn new(place: *mut T) -> Self {
        let out = Self(place);
        out.set(T::zeroed());
        out
    }

    #[inline(always)]
    pub fn require(&self) -> Result<()> {
        if self.0.is_null() {
            Err(error!(Argument, "the pointer for the result is NULL"))
        } else {
            Ok(())
        }
    }

    /// Does nothing if there is no place.
    #[inline(always)]
    pub fn set(&self, value: T) {
        if !self.0.is_null() {
            // SAFETY: the caller of `new` promised a pointer that is null or valid.
            unsafe { self.0.write_unaligned(value) }
        }
    }

    /// Runs `call` only if there is a place for its result.
    #[inline(always)]
    pub fn set_with(&self, call: impl FnOnce() -> Result<T>) -> Result<()> {
        self.require()?;
        call().map(|value| self.set(value))
    }
}

/// Places for borrowed bytes and for their length, which is optional.
pub(super) struct BytesOut<T>(Out<*const T>, Out<usize>);

impl<T> BytesOut<T> {
    #[inline(always)]
    pub unsafe fn new(bytes: *mut *const T, len: *mut usize) -> Self {
        Self(Out::new(bytes), Out::new(len))
    }

    pub fn require(&self) -> Result<()> {
        self.0.require()
    }

    #[inline(always)]
    pub fn set(&self, bytes: &[u8]) -> Result<()> {
        self.require()?;
        self.0.set(bytes.as_ptr().cast());
        self.1.set(bytes.len());
        Ok(())
    }
}
