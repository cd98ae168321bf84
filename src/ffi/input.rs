//! A host's input port, as the library sees it: the bytes at hand, those that are ahead of them, and the cursor.

use std::ffi::{c_char, c_void};
use std::mem::offset_of;

use super::pointers::{bytes, required};
use super::tickets::{IN_PLACE, Owner};
use super::{SS_EOF, SS_OK, ss_status};
use crate::bridge::Cursor;
use crate::error::{Result, error};

/// # A host's input
///
/// Where a host's port stands, and how it is to be read. A read takes it and moves it on. All zero is
/// the start of a port.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ss_cursor {
    /// Bytes before the next one. Only at 0, or after a byte-order mark there, may a script's
    /// #! line stand.
    pub offset: u64,
    /// From 1, as is the column; 0 is taken for 1. LF, CRLF and CR each end a line.
    pub line: u64,
    pub column: u64,
    /// 1 after #!fold-case, -1 after #!no-fold-case, and 0 to do as the dialect does.
    pub fold_case: i8,
    /// Not 0 after #!r6rs.
    pub r6rs: u8,
    /// Not 0 just after a CR, so that an LF ends no second line.
    pub after_cr: u8,
    /// An SS_POSITIONS_ constant. A read does not change it.
    pub positions: u8,
    /// Above 1, a tab moves to the next multiple of so many columns. A read does not change it.
    pub tab_width: u8,
}

macro_rules! assert_cursors_agree {
    ($($field:ident),+) => {
        const _: () = assert!(
            size_of::<ss_cursor>() == size_of::<Cursor>()
                $(&& offset_of!(ss_cursor, $field) == offset_of!(Cursor, $field))+
        );
    };
}
assert_cursors_agree!(offset, line, column, fold_case, r6rs, after_cr, positions, tab_width);

/// A host's input port. Set one up with an ss_input_from_ function of ssexp_bridge.h, or start from all
/// zero. It may be kept with the port, or be made for each read if the port keeps its `cursor` and `ticket`.
#[repr(C)]
pub struct ss_input {
    /// The bytes at hand. A read moves `at` past those that it uses. They must not move meanwhile.
    pub at: *const c_char,
    pub end: *const c_char,
    /// It starts at line 1 and column 1. Set it from your port before a read, and store it after.
    pub cursor: ss_cursor,
    /// Called when the bytes at hand are used up; NULL means that there are no more. It points `at` and
    /// `end` at more and returns SS_OK, or returns SS_EOF, SS_NEED_INPUT or an SS_ERROR_. The earlier
    /// bytes are no longer needed.
    pub fill: Option<unsafe extern "C" fn(input: *mut ss_input) -> ss_status>,
    /// For your callbacks.
    pub port: *mut c_void,
    /// For a REPL's prompt, in `fill` or after SS_NEED_INPUT: a datum or a comment has begun.
    pub is_partway: bool,
    /// Bytes that come before `at`: a read took them from the port, and then found them to lie past the
    /// datum. That takes a token which an earlier buffer ended in, or an error on a port that can only
    /// peek. The next read from this input starts with them. If other procedures read your port, put
    /// them back in it and set `ahead_len` to 0.
    pub ahead_len: usize,
    pub ahead: [c_char; 512],
    /// Names what the last read has left for the next: a datum that waits for more input, or the rest of a
    /// broken one. If you make an input for each read, keep a ticket with each port, which starts as 0, and
    /// copy it in and out as you do the cursor. The bridge checks it, so no number is unsafe.
    pub ticket: u64,
    /// Set this to have the read after a failure skip the rest of the broken datum, so that no part of that is
    /// taken for a datum. More faults in the rest are passed over.
    pub recovers: bool,
    /// Private to ssexp_bridge.h, as are the next three.
    pub source_: u8,
    pub has_byte_strings_: bool,
    pub peek_: Option<unsafe extern "C" fn(port: *mut c_void) -> i32>,
    pub next_: Option<unsafe extern "C" fn(port: *mut c_void) -> i32>,
}

impl ss_input {
    #[inline(always)]
    pub(super) fn cursor(&mut self) -> &mut Cursor {
        // SAFETY: the two have one layout, and any bits are valid in both.
        unsafe { &mut *(&raw mut self.cursor).cast() }
    }

    pub(super) fn owner(&self) -> Option<Owner> {
        (self.ticket & IN_PLACE != 0).then_some([std::ptr::from_ref(self).addr(), self.port.addr()])
    }

    #[inline(always)]
    pub(super) unsafe fn at_hand<'a>(&self) -> Result<&'a [u8]> {
        bytes(self.at, self.end.addr().wrapping_sub(self.at.addr()))
    }

    /// The bytes that are ahead.
    pub(super) fn ahead(&self) -> Result<&[u8]> {
        let ahead = self.ahead.get(..self.ahead_len).map(bytemuck::cast_slice);
        ahead.ok_or_else(|| error!(Argument, "the input has more bytes ahead than it has room for"))
    }

    /// Puts `front` in the place of the first `used` of the bytes that are ahead.
    pub(super) fn replace_ahead(&mut self, used: usize, front: &[u8]) -> Result<()> {
        let len = self.ahead()?.len();
        if front.len() + len - used > self.ahead.len() {
            return Err(error!(Limit, "the name of this syntax is too long"));
        }
        self.ahead.copy_within(used..len, front.len());
        self.ahead[..front.len()].copy_from_slice(bytemuck::cast_slice(front));
        self.ahead_len = front.len() + len - used;
        Ok(())
    }
}

/// Moves an input and its cursor past the next byte that it holds, or gives SS_EOF if it holds none.
/// ss_input_next does this once it has got one from the port.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_input_advance(input: *mut ss_input) -> ss_status {
    let advance = || {
        let input = required(input)?;
        let byte = match (input.ahead()?.first().copied(), input.at_hand()?.first()) {
            (Some(byte), _) => input.replace_ahead(1, b"").map(|()| byte)?,
            (None, Some(&byte)) => {
                input.at = input.at.add(1);
                byte
            }
            (None, None) => return Ok(SS_EOF),
        };
        let has_byte_strings = input.has_byte_strings_;
        *input.cursor() = input.cursor().after(&[byte], 1, has_byte_strings, &mut None);
        Ok(SS_OK)
    };
    super::entry::guarded(advance).unwrap_or_else(|error| error.kind() as ss_status)
}
