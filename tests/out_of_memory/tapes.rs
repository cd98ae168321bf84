//! Reading and writing through a bridge's tapes.

use std::mem::zeroed;
use std::ptr::{null, null_mut};
use std::slice;

use crate::SAMPLE;
use crate::abi::*;
use crate::allocator::watched;
use crate::trial::{NoMemory, Outcome, Trial, fail_each};

pub unsafe fn enter(bridge: *mut ss_bridge, nesting: usize) -> Outcome<*mut ss_tape> {
    let tape = watched(|| ss_bridge_enter(bridge, nesting));
    if tape.is_null() { Err(NoMemory) } else { Ok(tape) }
}

/// Reads to the end, `chunk` bytes at a time, as a host whose own syntax is a character.
unsafe fn read_all(trial: &mut Trial, text: &str, chunk: usize, positions: u8) -> Outcome {
    let (bridge, options) = (trial.bridge()?, trial.new_options()?);
    ss_options_set_host_syntax(options, true);
    let mut cursor = ss_cursor { positions, ..Default::default() };
    let (mut tape, mut flags) = (enter(bridge, 1)?, SS_TAPE_FORGET);
    let mut taken = 0;
    for _ in 0..2 * text.len() {
        let rest = &text.as_bytes()[taken..];
        let (bytes, len) = (rest.as_ptr().cast(), rest.len().min(chunk));
        flags |= SS_TAPE_ADVISE | if len == rest.len() { SS_TAPE_ENDED } else { 0 };
        let status =
            trial.status(|| ss_tape_read(bridge, tape, bytes, len, flags, &mut cursor, options))?;
        trial.note((*tape).count);
        (taken, flags) = (taken + (*tape).used - (*tape).ahead_len, 0);
        match status {
            SS_EOF => return Ok(()),
            SS_NEED_INPUT => {}
            SS_HOST_SYNTAX => (taken, flags) = (taken + 1, SS_TAPE_RESUME),
            _ => {
                (*tape).nesting = 0;
                tape = enter(bridge, 1)?;
            }
        }
    }
    panic!("the reads make no progress");
}

#[test]
fn reading() {
    let text = format!("{SAMPLE} #1=(a #? #1#) ) #u8(256) #2A((1) (2 3)) x\u{a0}(a \"b");
    for (chunk, positions) in [(usize::MAX, 0), (7, 1), (100, 2)] {
        fail_each(|trial| unsafe { read_all(trial, &text, chunk, positions) });
    }
}

/// Reads two ports in turns, each of which must wait after every few bytes, and recovers from its errors.
unsafe fn read_in_turns(trial: &mut Trial, text: &str) -> Outcome {
    let (bridge, bounds) = (trial.bridge()?, text.as_bytes().as_ptr_range());
    let (at, end) = (bounds.start.cast(), bounds.end.cast());
    let mut inputs = [(); 2].map(|()| ss_input { at, end: at, recovers: true, ..zeroed() });
    for turn in 0..4 * text.len() {
        let input = &mut inputs[turn % 2];
        input.end = input.end.wrapping_add(9).min(end);
        let tape = watched(|| ss_bridge_resume(bridge, 1, input));
        if tape.is_null() {
            return Err(NoMemory);
        }
        let flags = if input.end == end { SS_TAPE_ENDED } else { 0 };
        match trial.status(|| ss_tape_read_input(bridge, tape, input, flags, null()))? {
            SS_EOF if turn % 2 == 1 => return Ok(()),
            SS_OK | SS_EOF => (*tape).nesting = 0,
            _ => trial.ok(|| ss_tape_set_aside(bridge, tape, input))?,
        }
    }
    panic!("the reads make no progress");
}

#[test]
fn pausing_and_recovering() {
    let text = r#"#1=(name "a string that is cut" . #1#) (a #\nosuch (b)) #(1 2.5)"#;
    fail_each(|trial| unsafe { read_in_turns(trial, text) });
}

#[test]
fn reading_a_number() {
    let text = format!("{0}/7+{0}i", "z".repeat(100));
    fail_each(|trial| unsafe {
        let (bridge, bytes) = (trial.bridge()?, text.as_ptr().cast());
        let tape = enter(bridge, 1)?;
        trial.ok(|| ss_tape_read_number(bridge, tape, bytes, text.len(), 36, null()))
    });
}

/// Writes `(name "a long string" 1.5 . #(name))` inside another call, or a ring with no vector.
unsafe fn write(trial: &mut Trial, is_ring: bool, width: usize) -> Outcome {
    let (bridge, options) = (trial.bridge()?, trial.new_options()?);
    ss_options_set_pretty_width(options, width);
    enter(bridge, 1)?;
    let (tape, data) = (enter(bridge, 2)?, "long\n".repeat(500));
    trial.ok(|| ss_tape_memory(bridge, tape, 3, 1000, &mut null_mut()))?;
    let kind = ssexp::Kind::Symbol as i32;
    let name = trial.status(|| ss_tape_name(bridge, tape, kind, c"a name".as_ptr(), 6))?.into();

    let record = |kind, count, value| ss_record { kind, flags: 0, count, value };
    let mut records = vec![
        ss_record { flags: SS_FLAG_KEEP, ..record(SS_RECORD_OPEN, 0, 0) },
        record(SS_RECORD_NAME, 0, name),
        record(SS_RECORD_STRING, data.len() as u32, 0),
        record(SS_RECORD_FLONUM, 0, 1.5_f64.to_bits() as i64),
        record(SS_RECORD_DOT, 0, 0),
    ];
    let close = record(SS_RECORD_CLOSE, 0, 0);
    if is_ring {
        records.extend([record(SS_RECORD_REFERENCE, 0, 0), close]);
    } else {
        records.extend([record(SS_RECORD_VECTOR, 1, 0), records[1], close, close]);
    }
    let (start, count, bytes) = (records.as_ptr(), records.len(), data.as_ptr().cast());
    trial.ok(|| ss_tape_write(bridge, tape, start, count, bytes, data.len(), options))?;
    trial.note(String::from_utf8_lossy(slice::from_raw_parts((*tape).data, (*tape).data_len)));
    trial.status(|| ss_tape_fail(bridge, tape, -1, c"the host's own".as_ptr(), null())).map(drop)
}

#[test]
fn writing() {
    for (is_ring, width) in [(false, 0), (true, 0), (false, 20)] {
        fail_each(|trial| unsafe { write(trial, is_ring, width) });
    }
}
