//! From a read that has failed to the ticket that says what the next is to skip. `ss_bridge_recover` is given no
//! input, so for its sake the bridge also remembers whose read that was.

use super::bridge::{BridgeState, Common, with_bridge};
use super::input::ss_input;
use super::tapes::ss_tape;
use super::tickets::{Left, Owner, Ticket};
use super::{SS_OK, ss_bridge, ss_status};
use crate::bridge::read::Remains;
use crate::error::Result;

#[derive(Default)]
pub(super) struct Recovery {
    /// The last call to fail, if that was a read which left a part of its datum.
    broken: Option<Broken>,
    /// The last input that is due for recovery. A host may set up a new input for each read of a port, and such a
    /// one has no ticket. It is taken for the same port if it starts where this one stopped.
    due: Option<Stopped>,
}

struct Broken {
    tape: *mut ss_tape,
    remains: Remains,
    /// `None` if the host reads with `ss_tape_read`.
    input: Option<Stopped>,
}

/// An input as it stood after a failure. The addresses are only compared.
#[derive(Clone, Copy)]
struct Stopped {
    serial: u64,
    owner: Option<Owner>,
    port: usize,
    /// The first byte at hand, and the same with the bytes that were ahead put back before it.
    at: [usize; 2],
}

impl Recovery {
    pub fn note_failure(&mut self, tape: *mut ss_tape, remains: Remains) {
        self.broken = (!remains.is_empty()).then_some(Broken { tape, remains, input: None });
    }

    /// Whether an input with no ticket may be due for recovery.
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.due.is_some()
    }

    /// The serial number of the recovery that is due for the port of an input which has no ticket.
    pub fn due_for(&self, input: &ss_input) -> Option<u64> {
        let due =
            self.due.filter(|due| due.port == input.port.addr() && input.owner().is_some())?;
        // A port that gets its unused bytes back after each read starts the next with none at hand.
        let is_refilled =
            input.at == input.end && input.fill.is_some() && due.owner == input.owner();
        (due.at.contains(&input.at.addr()) || is_refilled).then_some(due.serial)
    }
}

impl Common {
    /// What is to be skipped by the read that follows the failure with this serial number.
    pub fn take_recovery(&mut self, serial: u64) -> Option<Remains> {
        let Recovery { broken, due } = &mut self.recovery;
        broken.take_if(|broken| broken.input.is_some_and(|input| input.serial == serial));
        due.take_if(|due| due.serial == serial);
        self.tickets.take_recovery(serial)
    }
}

impl BridgeState {
    /// The ticket for `input`, whose read on `tape` has just failed.
    pub fn ticket_after_failure(&mut self, tape: *mut ss_tape, input: &ss_input) -> Result<Ticket> {
        let Common { recovery, tickets, .. } = &mut self.common;
        let is_its_own = |broken: &mut Broken| broken.tape == tape && broken.input.is_none();
        let Some(mut broken) = recovery.broken.take_if(is_its_own) else {
            return Ok(Ticket::of(input.ticket));
        };
        if input.recovers && broken.remains.is_between_tokens() {
            return Ok(Ticket::Skip(broken.remains.unread));
        }
        let (serial, owner, at) = (tickets.next_serial(), input.owner(), input.at.addr());
        if input.recovers {
            tickets.make_room()?;
            let dropped = tickets.add(serial, owner, Left::Recovery(broken.remains));
            self.discard(dropped);
        } else {
            let at = [at, at.wrapping_sub(input.ahead_len)];
            broken.input = Some(Stopped { serial, owner, port: input.port.addr(), at });
            recovery.broken = Some(broken);
        }
        Ok(Ticket::Failed(serial))
    }

    fn recover(&mut self) -> Result<()> {
        self.common.tickets.make_room()?;
        let Some(Broken { tape, remains, input }) = self.common.recovery.broken.take() else {
            return Ok(());
        };
        if let Some(input) = input {
            let dropped =
                self.common.tickets.add(input.serial, input.owner, Left::Recovery(remains));
            self.discard(dropped);
            self.common.recovery.due = Some(input);
        } else if let Some(workspace) = self.calls.find(tape) {
            workspace.reading.to_skip = remains.unread;
        }
        Ok(())
    }
}

/// Superseded by `recovers` in ss_input. Call this right after a read has failed, to have the next read of the
/// same input skip the rest of the broken datum. Other inputs may be read meanwhile. After ss_tape_read, it is
/// the next read on the same tape that skips.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ss_bridge_recover(bridge: *mut ss_bridge) -> ss_status {
    with_bridge(bridge, |state| state.recover().map(|()| SS_OK))
}
