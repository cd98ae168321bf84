//! Reading on a tape.

use std::ffi::c_char;
use std::ptr::null_mut;

use super::bridge::{BridgeState, Common, with_bridge, with_tape};
use super::calls::Workspace;
use super::handle::options_or_default;
use super::input::{ss_cursor, ss_input};
use super::pointers::{bytes, required};
use super::tapes::*;
use super::tickets::{IN_PLACE, Left, Ticket};
use super::{SS_EOF, SS_HOST_SYNTAX, SS_NEED_INPUT, SS_OK, ss_bridge, ss_options, ss_status};
use crate::bridge::read::{Advice, HeadStart, Outcome, Request};
use crate::bridge::{Cursor, MemoryLimit};
use crate::error::{ErrorKind, Result, error};
use crate::options::Options;
use crate::scan::HostRules;
use crate::simd::{Kernel, Lanes};
use crate::tape::Records;

/// # Reading on a tape
///
/// Reads on in a datum from the bytes that `input` holds, moves it past those that it has used, and makes the
/// next records. `flags` are SS_TAPE_ bits. It calls none of the input's functions. Unless it fails, do as the
/// records say, and then:
///
/// ```text
///     SS_OK            Pop the datum.
///     SS_EOF           The input ended before a datum began, or the tape's `closer` came.
///     SS_NEED_INPUT    Call again. If the input holds no more bytes, first give it some, or add
///                      SS_TAPE_ENDED; or if the port has none yet, call ss_tape_set_aside.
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
/// After SS_NEED_INPUT the cursor may lag behind the input, at the start of a token that is not yet whole.
/// After an error in the text, it is just past the offending token.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_read_input(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    input: *mut ss_input,
    flags: u32,
    options: *const ss_options,
) -> ss_status {
    with_tape(bridge, tape, |workspace, common| {
        let (input, options) = (required(input)?, options_or_default(options)?);
        if input.ahead_len > 0 || input.ticket > IN_PLACE || common.recovery.is_due() {
            return workspace.read_rare_input(input, flags, options, common);
        }
        workspace.read_at_hand(input, flags, options, &common.limit)
    })
}

/// Call this when a read of `input` has failed, or when its port has no more bytes yet. If the host itself cannot
/// go on, it calls ss_tape_fail first. This sets the input's `ticket`. After a failure, that tells the next read
/// what to skip if the input `recovers`. Otherwise the read is paused, and keeps its tape, which the host must
/// leave alone until ss_bridge_resume gives it back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_set_aside(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    input: *mut ss_input,
) -> ss_status {
    with_bridge(bridge, |state| {
        let workspace = state.calls.find(tape).ok_or_else(super::calls::not_this_bridges)?;
        let (has_failed, input) = (workspace.tape.get_mut().nesting == 0, required(input)?);
        let ticket = if has_failed {
            state.ticket_after_failure(tape, input)?
        } else {
            state.pause(tape, input)?
        };
        ticket.store(&mut input.ticket);
        Ok(SS_OK)
    })
}

/// ss_bridge_enter, for a read of `input`. If the input's ticket names a paused read, this gives the tape of that,
/// with `is_partway` set. It fails with SS_ERROR_PORT if that read is not on this bridge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bridge_resume(
    bridge: *mut ss_bridge,
    nesting: usize,
    input: *mut ss_input,
) -> *mut ss_tape {
    let mut tape = null_mut();
    with_bridge(bridge, |state| {
        let input = required(input)?;
        state.common.has_hosts_error = false;
        let ticket = Ticket::of(input.ticket);
        tape = match ticket {
            Ticket::Paused(serial) => state.resume(serial, nesting, input)?,
            _ => state.calls.enter(nesting)?,
        };
        (*tape).is_partway = matches!(ticket, Ticket::Paused(_)).into();
        Ok(SS_OK)
    });
    tape
}

/// Scheme's string->number: makes the records of the number that `text` spells, as ss_string_to_number takes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_tape_read_number(
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    text: *const c_char,
    len: usize,
    radix: u32,
    options: *const ss_options,
) -> ss_status {
    with_tape(bridge, tape, |Workspace { tape, reading, .. }, common| {
        let outcome = reading.read_number(bytes(text, len)?, radix, options_or_default(options)?);
        tape.get_mut().show(reading.records(), 0);
        match outcome {
            // This answer is common, and the host has missed no record, so it need not make its names again.
            Err(error) if error.kind() == ErrorKind::Syntax => {
                tape.get_mut().nesting = 0;
                Ok(common.keep_error(error))
            }
            outcome => outcome.map(|()| SS_OK),
        }
    })
}

/// Superseded by ss_tape_read_input, which also keeps the state of each port apart. This reads from `len`
/// borrowed bytes instead, and sets the tape's `used` and `ahead`, by which the host must move its port.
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
    with_tape(bridge, tape, |workspace, common| {
        let tape = workspace.tape.get_mut();
        (tape.used, tape.ahead_len) = (0, 0);
        let (bytes, options) = (bytes(text, len)?, options_or_default(options)?);
        workspace.read(bytes, flags, required(cursor.cast())?, options, &common.limit)
    })
}

impl BridgeState {
    fn pause(&mut self, tape: *mut ss_tape, input: &ss_input) -> Result<Ticket> {
        let taken = self.common.tickets.make_room().and_then(|()| self.calls.take_out(tape));
        let workspace = taken
            .inspect_err(|_| self.calls.find(tape).into_iter().for_each(Workspace::abandon))?;
        let memory = (size_of::<Workspace>() + workspace.reading.memory_used()) as u64;
        let serial = self.common.tickets.next_serial();
        self.common.limit.paused += memory;
        let dropped =
            self.common.tickets.add(serial, input.owner(), Left::Paused(workspace, memory));
        self.discard(dropped);
        Ok(Ticket::Paused(serial))
    }

    fn resume(
        &mut self,
        serial: u64,
        nesting: usize,
        input: &mut ss_input,
    ) -> Result<*mut ss_tape> {
        let index = self.calls.make_room_for(nesting)?;
        Ticket::None.store(&mut input.ticket);
        let Some(Left::Paused(workspace, memory)) = self.common.tickets.take(serial) else {
            let error = error!(Port, "the datum being read was dropped");
            return Err(error.at(input.cursor().position(), format_args!(""), 0));
        };
        self.common.limit.paused -= memory;
        Ok(self.calls.put_back(workspace, index, nesting))
    }
}

impl Workspace {
    /// Reads from the bytes that are at hand, or from as many of them as one call should take.
    #[inline(always)]
    unsafe fn read_at_hand(
        &mut self,
        input: &mut ss_input,
        mut flags: u32,
        options: &Options,
        limit: &MemoryLimit,
    ) -> Result<ss_status> {
        let mut bytes = input.at_hand()?;
        if bytes.len() > limit.most_text() {
            (bytes, flags) = (&bytes[..limit.most_text()], flags & !SS_TAPE_ENDED);
        }
        let status = self.read(bytes, flags, input.cursor(), options, limit);
        input.at = input.at.wrapping_add(self.tape.get_mut().used);
        if matches!(status, Ok(SS_OK)) && self.reading.ahead().is_empty() {
            return Ok(SS_OK);
        }
        self.end_read(input, 0, status)
    }

    /// Acts on the input's ticket, and reads from the bytes that are ahead if there are any.
    #[cold]
    #[inline(never)]
    unsafe fn read_rare_input(
        &mut self,
        input: &mut ss_input,
        flags: u32,
        options: &Options,
        common: &mut Common,
    ) -> Result<ss_status> {
        let remains = match Ticket::of(input.ticket) {
            Ticket::Paused(_) => {
                return Err(error!(Port, "the input has a paused read, which must be resumed"));
            }
            Ticket::Skip(unread) => Some(unread.into()),
            Ticket::Failed(serial) => common.take_recovery(serial),
            Ticket::None if self.reading.is_partway() => None,
            Ticket::None => {
                common.recovery.due_for(input).and_then(|serial| common.take_recovery(serial))
            }
        };
        Ticket::None.store(&mut input.ticket);
        if let Some(remains) = remains {
            self.take_host_rules(0);
            self.reading.begin_with_skip(remains, input.cursor())?;
        }
        if input.ahead()?.is_empty() {
            return self.read_at_hand(input, flags, options, &common.limit);
        }
        let flags = if input.at == input.end { flags } else { flags & !SS_TAPE_ENDED };
        let mut cursor = *input.cursor();
        let status = self.read(input.ahead()?, flags, &mut cursor, options, &common.limit);
        *input.cursor() = cursor;
        let used = self.tape.get_mut().used;
        self.end_read(input, used, status)
    }

    /// Tells `input` how a read has ended which took the first `used` of the bytes that were ahead.
    #[inline(never)]
    fn end_read(
        &mut self,
        input: &mut ss_input,
        used: usize,
        status: Result<ss_status>,
    ) -> Result<ss_status> {
        input.is_partway = self.reading.is_partway();
        let position = input.cursor().position();
        let handed_back = input.replace_ahead(used, self.reading.ahead());
        self.reading.forget_ahead();
        handed_back.map_err(|error| error.at(position, format_args!(""), 0)).and(status)
    }

    /// Makes the next tape, and sets its `used`.
    #[inline(always)]
    fn read(
        &mut self,
        bytes: &[u8],
        flags: u32,
        cursor: &mut Cursor,
        options: &Options,
        limit: &MemoryLimit,
    ) -> Result<ss_status> {
        self.processor.run(Read { workspace: self, bytes, flags, cursor, options, limit })
    }

    /// Has the reader follow what the host has set on the tape, if it does not yet.
    fn take_host_rules(&mut self, flags: u32) {
        if flags & SS_TAPE_FORGET != 0 || !self.reading.has_host_rules() {
            let tape = self.tape.get_mut();
            let claimed = u128::from(tape.claimed[0]) | u128::from(tape.claimed[1]) << 64;
            let rules = HostRules::new(claimed, tape.host_text());
            self.reading.set_host_rules(
                rules,
                tape.indexed_lists != 0,
                tape.takes_placeholders != 0,
            );
        }
    }
}

struct Read<'a> {
    workspace: &'a mut Workspace,
    bytes: &'a [u8],
    flags: u32,
    cursor: &'a mut Cursor,
    options: &'a Options,
    limit: &'a MemoryLimit,
}

impl Kernel for Read<'_> {
    type Output = Result<ss_status>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<ss_status> {
        if self.flags & !(SS_TAPE_ENDED | SS_TAPE_ADVISE) != 0 {
            return self.go_on(None);
        }
        let Workspace { tape, reading, .. } = self.workspace;
        match reading.start(lanes, self.bytes, self.options, self.cursor) {
            Ok(used) => tape.get_mut().show(reading.records(), used),
            Err(head_start) => return self.go_on(Some(head_start)),
        }
        Ok(SS_OK)
    }
}

impl Read<'_> {
    #[cold]
    #[inline(never)]
    fn go_on(self, head_start: Option<HeadStart>) -> Result<ss_status> {
        let Self { workspace, bytes, flags, cursor, options, limit } = self;
        let has = |flag: u32| flags & flag != 0;
        workspace.tape.get_mut().used = 0;
        if flags >= 2 * SS_TAPE_FORGET {
            return Err(error!(Argument, "{flags} has bits that are no SS_TAPE_ of a read"));
        }
        workspace.take_host_rules(flags);
        let (tape, reading) = (workspace.tape.get_mut(), &mut workspace.reading);
        if tape.closer != 0 {
            reading.set_closer(std::mem::take(&mut tape.closer))?;
        }
        let syntax_gave_datum = has(SS_TAPE_RESUME | SS_TAPE_SKIP).then_some(has(SS_TAPE_RESUME));
        let request =
            Request { bytes, ended: has(SS_TAPE_ENDED), syntax_gave_datum, options, limit: *limit };
        let mut used = 0;
        let outcome = reading.read(&request, head_start, cursor, &mut used);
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
