//! Writing in parts, as the inline C does.

use std::mem::zeroed;
use std::ptr::null;
use std::slice;

use crate::abi::*;
use crate::tapes::enter;
use crate::trial::{Outcome, Trial, fail_each};

struct Write<'a> {
    trial: &'a mut Trial,
    bridge: *mut ss_bridge,
    tape: *mut ss_tape,
    text: Vec<u8>,
}

impl Write<'_> {
    /// Hands the tape over, takes any text, and gives the last status.
    unsafe fn hand_over(&mut self, flags: u32) -> Outcome<ss_status> {
        let Self { bridge, tape, .. } = *self;
        loop {
            let status = self.trial.status(|| ss_tape_write_part(bridge, tape, flags, null()))?;
            if matches!(status, SS_OK | SS_TAKE_TEXT) {
                self.text.extend(slice::from_raw_parts((*tape).data, (*tape).data_len));
            }
            if status != SS_TAKE_TEXT {
                return Ok(status);
            }
        }
    }

    unsafe fn record(&mut self, kind: u16, count: u32) -> Outcome {
        if (*self.tape).next_record >= (*self.tape).record_limit {
            assert_eq!(self.hand_over(0)?, SS_NEED_INPUT);
        }
        (*self.tape).next_record.write(ss_record { kind, flags: 0, count, value: 0 });
        (*self.tape).next_record = (*self.tape).next_record.add(1);
        Ok(())
    }

    /// Says whether the walk is to go into the object with this identity.
    unsafe fn meet(&mut self, identity: u64) -> Outcome<bool> {
        let Self { bridge, tape, .. } = *self;
        Ok(self.trial.status(|| ss_tape_meet(bridge, tape, identity, 0))? != SS_SKIP_OBJECT)
    }

    /// Walks a vector that holds a long string, and a foreign object whose child is the vector.
    unsafe fn walk(&mut self, string: &str) -> Outcome {
        let Self { bridge, tape, .. } = *self;
        let (kind, bytes) = (SS_RECORD_STRING.into(), string.as_ptr().cast());
        let item = ss_item { kind, bytes, len: string.len(), ..zeroed() };
        assert!(self.meet(1)?);
        self.record(SS_RECORD_VECTOR, 2)?;
        assert!(self.meet(2)?);
        while self.trial.status(|| ss_tape_add(bridge, tape, &item, null()))? == SS_NEED_INPUT {
            assert_eq!(self.hand_over(0)?, SS_NEED_INPUT);
        }
        assert!(self.meet(3)?);
        for (text, flags) in [(c"{", SS_FOREIGN_BEGIN | SS_FOREIGN_CHILD), (c"}", 0)] {
            self.trial.ok(|| ss_tape_add_foreign(bridge, tape, text.as_ptr(), 1, flags))?;
        }
        assert!(!self.meet(1)?);
        self.record(SS_RECORD_CLOSE, 0)
    }
}

#[test]
fn a_graph_is_written_whole_or_streamed() {
    let string = "x".repeat(100_000);
    for write_flags in [0, SS_WRITE_STREAMS] {
        fail_each(|trial| unsafe {
            let bridge = trial.bridge()?;
            let tape = enter(bridge, 1)?;
            (*tape).write_flags = write_flags;
            let mut write = Write { trial, bridge, tape, text: Vec::new() };
            let mut status = write.hand_over(SS_TAPE_DOUBT)?;
            while status == SS_WALK_AGAIN {
                write.walk(&string)?;
                status = write.hand_over(SS_TAPE_ENDED)?;
            }
            assert!(write.text == format!("#1=#(\"{string}\" {{#1#}})").as_bytes());
            Ok(())
        });
    }
}
