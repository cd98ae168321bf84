//! A tape, and what reads and writes alike do with one.

use std::ffi::{c_char, c_void};
use std::ptr::null_mut;

use super::bridge::{Common, with_bridge, with_tape};
use super::handle::Handle;
use super::host::ss_record;
use super::input::ss_cursor;
use super::pointers::{self, Out};
use super::{SS_OK, ss_bridge, ss_status};
use crate::bridge::Cursor;
use crate::error::{Error, error};
use crate::syntax::HostText;

/// # Tapes
///
/// What ssexp_bridge.h is built on, and what a host with no C code uses in its place. A call that
/// takes a tape frees it if it fails, and leaves the details for ss_bridge_error.
///
/// A tape is one read or write that is under way on a bridge. The bridge owns it, and later versions may add
/// fields at the end. Each field but the first is as wide as a pointer. The host sets `claimed`,
/// `byte_strings`, `indexed_lists`, `loose_text` and `takes_placeholders` before it first reads or writes, and
/// a later change takes effect with SS_TAPE_FORGET.
#[repr(C)]
pub struct ss_tape {
    /// A bit for each ASCII character that starts the host's own syntax, such as chibi-scheme's {. It
    /// ends the token before it too, unless every report allows it in a symbol. Parentheses, # and
    /// what is not visible cannot be claimed.
    pub claimed: [u64; 2],
    /// Not 0 if its strings and names are bytes, which need not be UTF-8.
    pub byte_strings: usize,
    /// What ss_bridge_enter was given. The host may raise it, to a number that is still below that of any call
    /// inside this one. It sets it to 0 when it has done all that the last call told it to, which frees the tape.
    pub nesting: usize,
    /// The ss_tape of the call that this one may be inside, or NULL.
    pub outer: *mut c_void,
    /// For the host. It is NULL at first.
    pub host_data: *mut c_void,
    /// What a read has made.
    pub records: *const ss_record,
    pub count: usize,
    /// The bytes that those records point into, or the text that a write has made.
    pub data: *const u8,
    pub data_len: usize,
    /// A write sets this to 1 if it has then forgotten the numbers that ss_tape_name gave, to keep its
    /// memory bounded. The host sets it to 0 once it has forgotten them too.
    pub forgot_names: usize,
    /// How many of its bytes ss_tape_read has used.
    pub used: usize,
    /// Bytes that it had used in earlier calls, but that lie past where it has now stopped. They belong
    /// back in the host's port, before the bytes that were not used.
    pub ahead: *const u8,
    pub ahead_len: usize,
    /// After SS_HOST_SYNTAX, the character that starts it.
    pub character: usize,
    /// After SS_NEED_INPUT, not 0 if a datum or a comment has begun.
    pub is_partway: usize,
    /// After SS_NEED_INPUT with SS_TAPE_ADVISE, what each of the 256 bytes costs. The bytes that come
    /// next are sure to be used, up to the one whose cost brings their sum to `budget` or more. That
    /// one is too, unless `must_peek` is not 0.
    pub costs: *const u8,
    pub budget: usize,
    pub must_peek: usize,
    /// Not 0 if a proper list is one object of the host's, as in Python. A read then gives such a list
    /// as one record without SS_FLAG_DOTTED, whether or not it is part of a cycle, and however it was
    /// written. A record with that flag is pairs: see `indexed_lists` in ssexp_bridge.h.
    pub indexed_lists: usize,
    /// Not 0 if its strings and names may hold stray bytes, and its characters may be surrogates.
    pub loose_text: usize,
    /// Not 0 if it acts on SS_RECORD_PLACEHOLDERS. Without that, its own syntax can refer to no container that
    /// it is inside but a list.
    pub takes_placeholders: usize,
    /// In its own syntax, the host may set this to the character that ends the syntax. The next read takes it,
    /// and sets it to 0. That read, and each that follows in the same syntax, gives SS_EOF if that character
    /// comes in the place of a datum.
    pub closer: usize,
    /// How many calls this one may be inside.
    pub depth: usize,
    /// Two numbers for the host, which all the tapes of a bridge share. They are 0 at first.
    pub bridge_data: *mut usize,
    /// For a write in parts, the host sets this to SS_WRITE_ bits, plus the radix if it writes a number.
    pub write_flags: usize,
    /// An SS_WATCH_ constant, after SS_WALK_AGAIN.
    pub watch: usize,
    /// In a write in parts, the host puts each record at `next_record`, and moves that on. Whenever it finds that
    /// to be below `record_limit`, it may add up to four. Otherwise it must call ss_tape_write_part first. Both
    /// are NULL at first, and any call may move them.
    pub next_record: *mut ss_record,
    pub record_limit: *mut ss_record,
    /// The host may likewise add a string's bytes, and a NUL, at offset `draft_len` of `draft`, and raise that up
    /// to `draft_limit`.
    pub draft: *mut u8,
    pub draft_len: usize,
    pub draft_limit: usize,
    /// After ss_tape_add, how many children are to follow the item.
    pub children: usize,
}

impl ss_tape {
    #[inline(always)]
    pub(super) fn host_text(&self) -> HostText {
        HostText { is_bytes: self.byte_strings != 0, is_loose: self.loose_text != 0 }
    }

    /// Frees the tape, and takes back all that the host has been lent.
    pub(super) fn clear(&mut self) {
        (self.nesting, self.count, self.data_len, self.closer) = (0, 0, 0, 0);
        (self.next_record, self.record_limit) = (null_mut(), null_mut());
        (self.draft_len, self.draft_limit) = (0, 0);
    }
}

/// For a read: nothing comes after these bytes. For a write in parts: the walk has ended.
pub const SS_TAPE_ENDED: u32 = 1;
/// For a read: the host's syntax has ended, and stands for the datum that the host has pushed.
pub const SS_TAPE_RESUME: u32 = 2;
/// For a read: the host's syntax has ended, and stands for nothing.
pub const SS_TAPE_SKIP: u32 = 4;
/// For a read: set `costs`, for a port that cannot put bytes back.
pub const SS_TAPE_ADVISE: u32 = 8;
/// For the first call of a read: the host has lost the names that it kept. Any paused datum is dropped too.
pub const SS_TAPE_FORGET: u32 = 16;
/// For a write in parts: the walk may have met an object twice, and has stopped.
pub const SS_TAPE_DOUBT: u32 = 32;

/// Starts a read or a write, and gives its tape, or NULL on failure. `nesting` is above 0, and is
/// greater in a call that is made inside another, as by a record's printer. So a call that was left by
/// an escape needs no cleaning up: the next call that is not inside it takes its tape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bridge_enter(bridge: *mut ss_bridge, nesting: usize) -> *mut ss_tape {
    #[inline(never)]
    unsafe fn enter_any(bridge: *mut ss_bridge, nesting: usize) -> *mut ss_tape {
        let mut tape = null_mut();
        with_bridge(bridge, |state| {
            state.common.has_hosts_error = false;
            tape = state.calls.enter(nesting)?;
            Ok(SS_OK)
        });
        tape
    }
    let alone = Handle::change(bridge).filter(|state| !state.common.has_hosts_error);
    alone
        .and_then(|state| state.calls.enter_alone(nesting))
        .unwrap_or_else(|| enter_any(bridge, nesting))
}

/// One of 16 blocks of scratch memory, numbered from 0, that the tape owns. It has at least `len`
/// bytes, is aligned to 16, keeps its contents, and is zero where it is new. It may move when the same
/// block is next asked for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_memory(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    block: usize,
    len: usize,
    out: *mut *mut c_void,
) -> ss_status {
    let out = Out::new(out);
    with_tape(bridge, tape, |workspace, common| {
        let found = workspace.blocks.get_mut(block);
        let block = found.ok_or_else(|| error!(Range, "a tape has no scratch block {block}"))?;
        common.limit.check(len)?;
        out.set_with(|| Ok(block.at_least(len)?.as_mut_ptr().cast())).map(|()| SS_OK)
    })
}

/// Fails with an SS_ERROR_ status and a message that ends at a NUL, and returns the status. If ss_bridge_fail
/// has just given the same status, its message stays instead. The error is placed at the cursor, unless that is
/// NULL. With a NULL tape, no tape is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_fail(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    status: ss_status,
    message: *const c_char,
    cursor: *const ss_cursor,
) -> ss_status {
    let error = |common: &Common| {
        let own = Handle::peek(common.error.pointer())
            .filter(|own| common.has_hosts_error && own.kind() as ss_status == status);
        let error = own.map_or_else(|| pointers::host_error(status, message), Error::copy);
        if cursor.is_null() {
            return error;
        }
        error.at(cursor.cast::<Cursor>().read_unaligned().position(), format_args!(""), 0)
    };
    match tape.is_null() {
        true => with_bridge(bridge, |state| Err(error(&state.common))),
        false => with_tape(bridge, tape, |_, common| Err(error(common))),
    }
}
