//! Writing on a tape: all of a datum at once, or in parts as the host walks it.

use std::ffi::{c_char, c_void};

use super::bridge::{Common, with_tape};
use super::calls::Workspace;
use super::entry::with_default_floats;
use super::handle::{Handle, options_or_default};
use super::host::ss_record;
use super::item::ss_item;
use super::pointers::{bytes, required, slice};
use super::tapes::{SS_TAPE_DOUBT, SS_TAPE_ENDED, ss_tape};
use super::{SS_NEED_INPUT, SS_OK, ss_bridge, ss_options, ss_status};
use crate::bridge::write::{Job, Meeting, Order, Room, Verdict, WalkState};
use crate::error::{Result, error};
use crate::options::Options;
use crate::store::{Kind, tag};
use crate::tape::Record;
use crate::write::atoms::Spelling;

/// # Writing on a tape
///
/// The number of a name, for SS_RECORD_NAME in a write; or an error, which is negative. `kind` is
/// SS_KIND_SYMBOL or SS_KIND_KEYWORD. A host that remembers the number need not spell the name again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_name(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    kind: i32,
    name: *const c_char,
    len: usize,
) -> i32 {
    with_tape(bridge, tape, |Workspace { tape, writing, .. }, _| {
        let tag = match kind {
            _ if kind == Kind::Symbol as i32 => tag::SYMBOL,
            _ if kind == Kind::Keyword as i32 => tag::KEYWORD,
            _ => return Err(error!(Argument, "only a symbol or a keyword has a name")),
        };
        let number = writing.number(tag, bytes(name, len)?, tape.get_mut().host_text())?;
        i32::try_from(number).map_err(|_| error!(Limit, "the datum has too many names"))
    })
}

/// Makes the text of the datum that `count` records describe, in the tape's `data`, with a NUL after
/// it. The records and their `len` bytes of `data` are as for ss_import, with these changes, which let
/// a tree be written straight from them:
///
/// - A list is SS_RECORD_OPEN, its elements, and SS_RECORD_CLOSE, with SS_RECORD_DOT before any last
///   cdr. With SS_FLAG_KEEP, each pair takes a number just before its car.
/// - SS_RECORD_CLOSE follows the elements of a vector.
/// - A symbol or a keyword may be SS_RECORD_NAME.
///
/// A host that gives no references needs no flags. Records that are malformed are an error, or give
/// text that is malformed too. This suits a host for which a call is costly, and which has its own eq? table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_write(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    records: *const ss_record,
    count: usize,
    data: *const c_void,
    len: usize,
    options: *const ss_options,
) -> ss_status {
    with_tape(bridge, tape, |workspace, common| {
        let (records, data) = (slice(records.cast::<Record>(), count)?, slice(data.cast(), len)?);
        let job = workspace.job(options_or_default(options)?, common);
        let outcome = workspace.writing.write_whole(records, data, &job);
        workspace.show_text();
        outcome.map(|()| SS_OK)
    })
}

/// # Writing in parts
///
/// How ssexp_bridge.h writes, so that limits hold as its walk goes. The host puts the records of ss_tape_write
/// on the tape itself, with no flags and no references, and the library finds the sharing.
///
/// In `write_flags`: hand the text over in pieces, as it is made.
pub const SS_WRITE_STREAMS: u32 = 256;
/// In `write_flags`: it takes a copy to describe a string or an array, so take each whole.
pub const SS_WRITE_COPIES: u32 = 512;
/// In `write_flags`: the datum is a number, and the lowest byte is its radix.
pub const SS_WRITE_NUMBER: u32 = 1024;

/// From ss_tape_write_part: take the text in the tape's `data`, which may be empty, and call again.
pub const SS_TAKE_TEXT: ss_status = 5;
/// From ss_tape_write_part: walk from the root again, and watch for sharing as the tape's `watch` says.
pub const SS_WALK_AGAIN: ss_status = 6;

/// Takes the records that the host has put on the tape. `flags` is SS_TAPE_ENDED, SS_TAPE_DOUBT, or 0 if the tape
/// is only full. It gives SS_NEED_INPUT if the walk is to go on, SS_TAKE_TEXT, SS_WALK_AGAIN, or SS_OK with the
/// last of the text in `data`. A NUL follows each text. After any of these, `forgot_names` may be set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_write_part(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    flags: u32,
    options: *const ss_options,
) -> ss_status {
    let finish_quickly = || {
        let workspace = Handle::change(bridge).and_then(|state| state.calls.find(tape));
        let options = options_or_default(options)?;
        Ok(workspace.is_some_and(|workspace| workspace.finish_quickly(options)))
    };
    if flags == SS_TAPE_ENDED && matches!(with_default_floats(finish_quickly), Ok(true)) {
        return SS_OK;
    }
    write_part(bridge, tape, flags, options)
}

/// `ss_tape_write_part` for all that its fast path leaves, errors included.
#[inline(never)]
unsafe fn write_part(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    flags: u32,
    options: *const ss_options,
) -> ss_status {
    with_tape(bridge, tape, |workspace, common| {
        workspace.write_part(flags, options_or_default(options)?, common)
    })
}

/// Adds the records of a string, a bytevector, a bignum or an array, and sets the tape's `children`. A stream
/// takes a long one in pieces, and gives SS_NEED_INPUT until the last: call ss_tape_write_part, describe the
/// object again, and call this again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_add(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    item: *const ss_item,
    options: *const ss_options,
) -> ss_status {
    with_draft(bridge, tape, |workspace, common| {
        let item = required(item.cast_mut())?.with_bytes()?;
        let job = workspace.job(options_or_default(options)?, common);
        let tape = workspace.tape.get_mut();
        let may_be_cut = tape.write_flags & SS_WRITE_COPIES as usize == 0;
        let children = workspace.writing.add(item, may_be_cut, &job)?;
        tape.children = children.unwrap_or(0) as usize;
        Ok(if children.is_some() { SS_OK } else { SS_NEED_INPUT })
    })
}

/// For ss_tape_add_foreign: another foreign object starts with this text.
pub const SS_FOREIGN_BEGIN: u32 = 1;
/// For ss_tape_add_foreign: a child comes after this text. The children's records follow when all the text is there.
pub const SS_FOREIGN_CHILD: u32 = 2;
/// For ss_tape_add_foreign: the host can read the object's text back.
pub const SS_FOREIGN_READABLE: u32 = 4;

/// Adds to the text of a foreign object. `flags` are SS_FOREIGN_ bits. With SS_FOREIGN_BEGIN it gives
/// SS_NEED_INPUT if this walk must run no printer: call ss_tape_write_part, which then gives SS_WALK_AGAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_add_foreign(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    text: *const c_char,
    len: usize,
    flags: u32,
) -> ss_status {
    with_draft(bridge, tape, |Workspace { writing, .. }, common| {
        let text = bytes(text, len)?;
        if flags >= 2 * SS_FOREIGN_READABLE {
            return Err(error!(Argument, "{flags} has bits that are no SS_FOREIGN_"));
        }
        if flags & SS_FOREIGN_BEGIN != 0 && !writing.begin_foreign()? {
            return Ok(SS_NEED_INPUT);
        }
        writing.add_foreign_text(text, common.limit)?;
        if flags & SS_FOREIGN_CHILD != 0 {
            writing.draft.add_foreign_child()?;
        }
        if flags & SS_FOREIGN_READABLE != 0 {
            writing.draft.set_foreign_readable()?;
        }
        Ok(SS_OK)
    })
}

/// For ss_tape_meet: the object has no identity, and the key is its ss_value.
pub const SS_MEET_VALUE: u32 = 1;
/// For ss_tape_meet: the object is the rest of the innermost list.
pub const SS_MEET_TAIL: u32 = 2;
/// For ss_tape_meet: this is no write, but a walk that only wants to come to each object once.
pub const SS_MEET_VISIT: u32 = 4;
/// For ss_tape_meet, with SS_MEET_VISIT: a new walk begins.
pub const SS_MEET_FIRST: u32 = 8;

/// From ss_tape_meet: as SS_OK, but keep the object alive until the call ends, so that no other gets its key.
pub const SS_KEEP_OBJECT: ss_status = 7;
/// From ss_tape_meet: add no record for the object. If it is a tail, add a dot and meet it again as a datum.
pub const SS_SKIP_OBJECT: ss_status = 8;

/// With SS_WATCH_TABLE, call this before the records of each string, container and foreign object, and before
/// the car of each later pair of a list. `key` is the object's identity, and `flags` are SS_MEET_ bits. It gives
/// SS_OK if the walk is to go into the object, SS_KEEP_OBJECT or SS_SKIP_OBJECT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_meet(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    key: u64,
    flags: u32,
) -> ss_status {
    with_tape(bridge, tape, |workspace, common| {
        workspace.take_draft_back()?;
        let has = |flag: u32| flags & flag != 0;
        let meeting =
            Meeting { key, has_identity: !has(SS_MEET_VALUE), is_tail: has(SS_MEET_TAIL) };
        let verdict = match flags {
            ..SS_MEET_VISIT => workspace.writing.meet(meeting)?,
            _ if flags >= 2 * SS_MEET_FIRST => {
                return Err(error!(Argument, "{flags} has bits that are no SS_MEET_"));
            }
            _ => workspace.writing.visit(meeting, has(SS_MEET_FIRST), common.limit)?,
        };
        match verdict {
            Verdict::EnterAndKeep => Ok(SS_KEEP_OBJECT),
            Verdict::Enter => workspace.lend_draft().map(|()| SS_OK),
            Verdict::Skip => workspace.lend_draft().map(|()| SS_SKIP_OBJECT),
        }
    })
}

/// [`with_tape`], for a call that adds to the records which the host is adding to.
#[inline(always)]
unsafe fn with_draft(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    call: impl FnOnce(&mut Workspace, &mut Common) -> Result<ss_status>,
) -> ss_status {
    with_tape(bridge, tape, |workspace, common| {
        workspace.take_draft_back()?;
        let status = call(workspace, common)?;
        workspace.lend_draft().map(|()| status)
    })
}

impl Workspace {
    #[inline(always)]
    fn job<'a>(&mut self, options: &'a Options, common: &Common) -> Job<'a> {
        let tape = self.tape.get_mut();
        let flags = tape.write_flags as u32;
        Job {
            spelling: Spelling { options, text: tape.host_text() },
            streams: flags & SS_WRITE_STREAMS != 0,
            radix: (flags & SS_WRITE_NUMBER != 0).then_some(flags & 0xff),
            limit: common.limit,
            processor: self.processor,
        }
    }

    /// Gives true if the datum is all on the draft, and has been written by the fast path.
    #[inline(always)]
    fn finish_quickly(&mut self, options: &Options) -> bool {
        let (count, tape) = (self.count_on_draft(), self.tape.get_mut());
        let spelling = Spelling { options, text: tape.host_text() };
        if tape.write_flags & SS_WRITE_NUMBER as usize != 0
            || !self.writing.finish_quickly(count, spelling, self.processor)
        {
            return false;
        }
        // The draft has not changed, so the rest of what the host was lent still holds.
        (tape.next_record, tape.draft_len) = (self.writing.draft.first_record().cast(), 0);
        self.show_text();
        true
    }

    fn write_part(&mut self, flags: u32, options: &Options, common: &Common) -> Result<ss_status> {
        let walk = match flags {
            0 => WalkState::Going,
            SS_TAPE_ENDED => WalkState::Ended,
            SS_TAPE_DOUBT => WalkState::InDoubt,
            _ => return Err(error!(Argument, "{flags} is no SS_TAPE_ flag of a write")),
        };
        self.take_draft_back()?;
        let job = self.job(options, common);
        let order = self.writing.take_draft(walk, &job)?;
        self.show_text();
        self.lend_draft()?;
        let tape = self.tape.get_mut();
        tape.watch = self.writing.watch() as usize;
        // Unless it streams, the host is to take no text until it can take it all.
        if order != Order::Finish && !job.streams {
            tape.data_len = 0;
        }
        Ok(match order {
            Order::Finish => SS_OK,
            Order::TakeText => SS_TAKE_TEXT,
            Order::WalkOn => SS_NEED_INPUT,
            Order::WalkAgain => SS_WALK_AGAIN,
        })
    }

    #[inline(always)]
    fn show_text(&mut self) {
        let tape = self.tape.get_mut();
        if self.writing.forget_names_if_many(tape.write_flags & SS_WRITE_STREAMS as usize != 0) {
            tape.forgot_names = 1;
        }
        let text = self.writing.text();
        (tape.data, tape.data_len) = (text.as_ptr(), text.len());
    }

    /// How many records are on the draft, by the host's word. It is too many if it has been lent none.
    #[inline(always)]
    fn count_on_draft(&mut self) -> usize {
        let (next, first) = (self.tape.get_mut().next_record, self.writing.draft.first_record());
        next.addr().wrapping_sub(first.addr()) / size_of::<Record>()
    }

    /// Counts what the host has added to the draft.
    #[inline(always)]
    fn take_draft_back(&mut self) -> Result<()> {
        let (count, tape) = (self.count_on_draft(), self.tape.get_mut());
        if tape.next_record.is_null() {
            return Ok(());
        }
        self.writing.draft.take_back(count, tape.draft_len)
    }

    #[inline]
    fn lend_draft(&mut self) -> Result<()> {
        let Room { records, count, most_records, data, len, most_data } =
            self.writing.draft.lend()?;
        let (tape, first) = (self.tape.get_mut(), records.as_mut_ptr().cast::<ss_record>());
        (tape.next_record, tape.record_limit) =
            (first.wrapping_add(count), first.wrapping_add(most_records));
        (tape.draft, tape.draft_len, tape.draft_limit) = (data.as_mut_ptr(), len, most_data);
        Ok(())
    }
}
