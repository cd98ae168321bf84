//! Reading and writing on a tape that ss_bridge_enter has given.

use std::ffi::{c_char, c_void};
use std::mem::offset_of;

use super::bridge::{Workspace, with_tape};
use super::handle::{Handle, options_or_default};
use super::host::ss_record;
use super::pointers::{self, Out, bytes, required, slice};
use super::{SS_EOF, SS_HOST_SYNTAX, SS_NEED_INPUT, SS_OK, ss_bridge, ss_options, ss_status};
use crate::bridge::{Advice, Cursor, Outcome, Progress, Request};
use crate::error::{ErrorKind, Result, error};
use crate::options::Options;
use crate::scan::HostRules;
use crate::simd::{Kernel, Lanes};
use crate::store::{Kind, tag};
use crate::tape::{Record, Records};
use crate::write::atoms::Spelling;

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

/// One read or write that is under way on a bridge. The bridge owns it, and later versions may add
/// fields at the end. Each field but the first is as wide as a pointer. The host sets `claimed`,
/// `byte_strings` and `indexed_lists` before it first reads or writes, and a later change takes effect
/// with SS_TAPE_FORGET.
#[repr(C)]
pub struct ss_tape {
    /// A bit for each ASCII character that starts the host's own syntax, such as chibi-scheme's {. It
    /// ends the token before it too, unless every report allows it in a symbol. Parentheses, # and
    /// what is not visible cannot be claimed.
    pub claimed: [u64; 2],
    /// Not 0 if its strings and names are bytes, which need not be UTF-8.
    pub byte_strings: usize,
    /// What ss_bridge_enter was given. The host sets it to 0 when it has done all that the last call
    /// told it to, which frees the tape.
    pub nesting: usize,
    /// The ss_tape of the call that this one may be inside, or NULL.
    pub outer: *mut c_void,
    /// For the host. It is NULL at first.
    pub host_data: *mut c_void,
    /// What ss_tape_read has made.
    pub records: *const ss_record,
    pub count: usize,
    /// The bytes that those records point into, or the text that ss_tape_write has made.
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
}

/// For ss_tape_read: nothing comes after these bytes.
pub const SS_TAPE_ENDED: u32 = 1;
/// For ss_tape_read: the host's syntax has ended, and stands for the datum that the host has pushed.
pub const SS_TAPE_RESUME: u32 = 2;
/// For ss_tape_read: the host's syntax has ended, and stands for nothing.
pub const SS_TAPE_SKIP: u32 = 4;
/// For ss_tape_read: set `costs`, for a port that cannot put bytes back.
pub const SS_TAPE_ADVISE: u32 = 8;
/// For the first ss_tape_read of a datum: the host has lost the names that it kept.
pub const SS_TAPE_FORGET: u32 = 16;

/// Reads on in a datum from `len` borrowed bytes, sets the tape's `used`, moves the cursor, and makes the
/// next records. `flags` are SS_TAPE_ bits. Unless it fails, do as the records say, and then:
///
/// ```text
///     SS_OK            Pop the datum.
///     SS_EOF           The input ended before a datum began.
///     SS_NEED_INPUT    Call again with the bytes that were not used, or if none are left, with more.
///     SS_HOST_SYNTAX   Read your syntax from your port, and any data in it with this function. Then
///                      call again with SS_TAPE_RESUME or SS_TAPE_SKIP.
/// ```
///
/// The records work a stack of the host's objects. An atom is pushed. A container pops its children,
/// the last on top, and is pushed; so do a ratio and a complex number. An array's parts follow it.
/// A list may have no pairs. With SS_POSITIONS_LINES, the `value` of a list, a vector or a box is its
/// line, or 0. The host keeps a vector of names and one of objects, for each tape, that records set
/// and use by number. (a "b" a . 1) is:
///
/// ```text
///     SYMBOL "a"   KEEP_NAME 0   STRING "b"   NAME 0   INTEGER 1   LIST count 3, DOTTED
/// ```
///
/// Advance your buffer by `used`. After SS_NEED_INPUT the cursor may lag behind that, at the start of a
/// token that is not yet whole. After an error in the text, it is just past the offending token.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_read(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    text: *const c_char,
    len: usize,
    flags: u32,
    cursor: *mut ss_cursor,
    options: *const ss_options,
) -> ss_status {
    with_tape(bridge, tape, |workspace| {
        let tape = workspace.tape.get_mut();
        (tape.used, tape.ahead_len) = (0, 0);
        let (bytes, options) = (bytes(text, len)?, options_or_default(options)?);
        let cursor = required(cursor.cast())?;
        workspace.processor.run(Read { workspace, bytes, flags, cursor, options })
    })
}

struct Read<'a> {
    workspace: &'a mut Workspace,
    bytes: &'a [u8],
    flags: u32,
    cursor: &'a mut Cursor,
    options: &'a Options,
}

impl Kernel for Read<'_> {
    type Output = Result<ss_status>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<ss_status> {
        let Self { workspace, bytes, flags, cursor, options } = self;
        if flags & !(SS_TAPE_ENDED | SS_TAPE_ADVISE) != 0 {
            return workspace.read_on(bytes, flags, None, cursor, options);
        }
        match workspace.reading.start(lanes, bytes, options, cursor) {
            Ok(used) => workspace.tape.get_mut().show(workspace.reading.records(), used),
            Err(progress) => {
                return workspace.read_on(bytes, flags, Some(progress), cursor, options);
            }
        }
        Ok(SS_OK)
    }
}

impl Workspace {
    #[cold]
    #[inline(never)]
    fn read_on(
        &mut self,
        bytes: &[u8],
        flags: u32,
        progress: Option<Progress>,
        cursor: &mut Cursor,
        options: &Options,
    ) -> Result<ss_status> {
        let Self { tape, reading, .. } = self;
        let (tape, has) = (tape.get_mut(), |flag: u32| flags & flag != 0);
        if flags >= 2 * SS_TAPE_FORGET {
            return Err(error!(Argument, "{flags} has bits that are no SS_TAPE_"));
        }
        if has(SS_TAPE_FORGET) || !reading.has_host_rules() {
            let claimed = u128::from(tape.claimed[0]) | u128::from(tape.claimed[1]) << 64;
            let rules = HostRules::new(claimed, tape.byte_strings != 0);
            reading.set_host_rules(rules, tape.indexed_lists != 0);
        }
        let syntax_gave_datum = has(SS_TAPE_RESUME | SS_TAPE_SKIP).then_some(has(SS_TAPE_RESUME));
        let request = Request { bytes, ended: has(SS_TAPE_ENDED), syntax_gave_datum, options };
        let mut used = 0;
        let outcome = reading.read(&request, progress, cursor, &mut used);
        tape.show(reading.records(), used);
        (tape.ahead, tape.ahead_len) = (reading.ahead().as_ptr(), reading.ahead().len());
        Ok(match outcome? {
            Outcome::Datum => SS_OK,
            Outcome::End => SS_EOF,
            Outcome::HostSyntax(first) => {
                tape.character = first.into();
                SS_HOST_SYNTAX
            }
            Outcome::Unfinished => {
                tape.is_partway = reading.is_partway().into();
                if has(SS_TAPE_ADVISE) {
                    let Advice { costs, budget, must_peek } = reading.advise(options);
                    (tape.costs, tape.budget, tape.must_peek) =
                        (costs.as_ptr(), budget.into(), must_peek.into());
                }
                SS_NEED_INPUT
            }
        })
    }
}

impl ss_tape {
    #[inline(always)]
    fn show(&mut self, records: &Records, used: usize) {
        (self.records, self.count) = (records.list.as_ptr().cast(), records.list.len());
        (self.data, self.data_len, self.used) = (records.data_start(), records.data_len(), used);
    }
}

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
    with_tape(bridge, tape, |Workspace { tape, writing, .. }| {
        let tag = match kind {
            _ if kind == Kind::Symbol as i32 => tag::SYMBOL,
            _ if kind == Kind::Keyword as i32 => tag::KEYWORD,
            _ => return Err(error!(Argument, "only a symbol or a keyword has a name")),
        };
        let number = writing.number(tag, bytes(name, len)?, tape.get_mut().byte_strings != 0)?;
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
/// text that is malformed too.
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
    with_tape(bridge, tape, |Workspace { tape, writing, .. }| {
        let (records, data) = (slice(records.cast::<Record>(), count)?, slice(data.cast(), len)?);
        let tape = tape.get_mut();
        let spelling = Spelling {
            options: options_or_default(options)?,
            has_byte_strings: tape.byte_strings != 0,
        };
        let outcome = writing.write(records, data, spelling);
        if writing.forget_if_overfull() {
            tape.forgot_names = 1;
        }
        let text = writing.text();
        (tape.data, tape.data_len) = (text.as_ptr(), text.len());
        outcome.map(|()| SS_OK)
    })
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
    with_tape(bridge, tape, |workspace| {
        let found = workspace.blocks.get_mut(block);
        let block = found.ok_or_else(|| error!(Range, "a tape has no scratch block {block}"))?;
        out.set_with(|| Ok(block.at_least(len)?.as_mut_ptr().cast())).map(|()| SS_OK)
    })
}

/// Fails with an SS_ERROR_ status and a message that ends at a NUL, and returns the status. The error
/// is placed at the cursor, unless that is NULL. With a NULL tape, no tape is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_fail(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    status: ss_status,
    message: *const c_char,
    cursor: *const ss_cursor,
) -> ss_status {
    let error = || {
        let error = pointers::host_error(status, message);
        let position =
            (!cursor.is_null()).then(|| cursor.cast::<Cursor>().read_unaligned().position());
        match position {
            Some(position) => error.at(position, format_args!(""), 0),
            None => error,
        }
    };
    if !tape.is_null() {
        return with_tape(bridge, tape, |_| Err(error()));
    }
    let Some(mut entered) = Handle::enter(bridge) else { return ErrorKind::Argument as ss_status };
    entered.state().error.keep(error())
}
