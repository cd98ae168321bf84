//! Transcripts of a whole text, errors and all, from a port and from tapes.
//!
//! The host's own syntax is a visible character if one follows, and after `(` or `'` a datum too.

use super::super::abi::*;
use super::builder::Builder;
use super::{Handles, checked, items, message, shown};

/// What one read gave, and where it stopped.
pub type Line = (Result<String, Failure>, ss_position);

#[derive(Debug, PartialEq)]
pub struct Failure {
    status: ss_status,
    message: String,
    place: ss_position,
}

/// The length of the first piece of a text, and that of each other.
#[derive(Clone, Copy, Debug)]
pub struct Cuts {
    pub first: usize,
    pub others: usize,
}

unsafe fn failure(error: *const ss_diagnostic) -> Failure {
    let place = [ss_diagnostic_offset, ss_diagnostic_line, ss_diagnostic_column];
    let (status, message) = (checked(ss_diagnostic_status(error), error), message(error));
    Failure { status, message, place: place.map(|part| part(error)) }
}

/// A bridge differs from a port in a few ways, all by design.
pub fn assert_alike(wanted: &[Line], actual: &[Line], cuts: Cuts) {
    for index in 0..wanted.len().max(actual.len()) {
        let lines = [wanted.get(index), actual.get(index)];
        let failures = lines.map(|line| line.and_then(|line| line.0.as_ref().err()));
        let says = |words| failures.iter().flatten().any(|failure| failure.message.contains(words));
        // It has no memory limit, and its allowance for expansion is for each datum.
        if says("memory limit") || says("read-expansion") {
            return;
        }
        // The host's syntax cannot refer to an unfinished container that is no list, and what it
        // stands for is of no known kind.
        if says("around it that is not a list") || says("foreign object") {
            return;
        }
        // It words a bytevector's refusal of some elements in its own way.
        if let ([Some(first), Some(second)], true) =
            (failures, says("bytevector") || says("fixn8b"))
        {
            assert_eq!((first.status, first.place), (second.status, second.place), "{cuts:?}");
            assert_eq!(wanted[index].1, actual[index].1, "{cuts:?}");
            continue;
        }
        assert_eq!(lines[0], lines[1], "read {index}, {cuts:?}");
    }
}

fn visible_at(text: &[u8], offset: u64) -> Option<u8> {
    text.get(offset as usize).copied().filter(u8::is_ascii_graphic)
}

pub unsafe fn through_a_port(handles: &Handles, text: &[u8]) -> (Vec<Line>, Vec<ss_node>) {
    let (store, port) = (handles.store, ss_open_input_buffer(text.as_ptr().cast(), text.len()));
    // A bridge knows no other encoding, whatever byte-order mark it meets.
    ss_port_set_encoding(port, ssexp::Encoding::Utf8Only as i32);
    let (mut lines, mut nodes, mut awaited) = (Vec::new(), Vec::new(), 0);
    loop {
        let (mut node, mut position) = (SS_NO_NODE, [0; 3]);
        let status = ss_read(store, port, handles.options, &mut node);
        ss_port_position(port, &mut position);
        match status {
            SS_EOF => break lines.push((Ok(String::new()), position)),
            SS_OK if awaited > 0 => {
                awaited -= 1;
                assert_eq!(ss_read_resume(store, port, ss_node_new_box(store, node)), SS_OK);
            }
            SS_OK => {
                nodes.push(node);
                lines.push((Ok(shown(store, node)), position));
            }
            SS_HOST_SYNTAX => {
                let next = visible_at(text, position[0]);
                assert!(next.is_none() || ss_read_char(port, &mut 0) == SS_OK);
                match next {
                    Some(b'(' | b'\'') => awaited += 1,
                    Some(b';') => assert_eq!(ss_read_skip(store, port), SS_OK),
                    _ => assert_eq!(ss_read_resume(store, port, ss_node_boolean(true)), SS_OK),
                }
            }
            _ => {
                awaited = 0;
                lines.push((Err(failure(ss_port_error(port))), position));
            }
        }
    }
    ss_port_free(port);
    (lines, nodes)
}

pub struct TapeReader<'a> {
    handles: &'a Handles,
    text: &'a [u8],
    /// How much of the text has been used. The cursor lags while a token is unfinished.
    taken: usize,
    cursor: ss_cursor,
    builder: Builder,
}

impl<'a> TapeReader<'a> {
    pub fn new(handles: &'a Handles, text: &'a [u8], positions: u8) -> Self {
        let cursor = ss_cursor { positions, ..Default::default() };
        Self { handles, text, taken: 0, cursor, builder: Builder::new(handles.store) }
    }

    pub unsafe fn transcript(&mut self, cuts: Cuts) -> Vec<Line> {
        let positions = self.cursor.positions;
        self.cursor = ss_cursor { line: 1, column: 1, positions, ..Default::default() };
        self.taken = 0;
        let mut lines = Vec::new();
        loop {
            let status = self.read(cuts);
            let outcome = match status {
                SS_OK => Ok(shown(self.handles.store, self.builder.pop())),
                SS_EOF => Ok(String::new()),
                _ => Err(failure(ss_bridge_error(self.handles.bridge))),
            };
            assert!(status != SS_OK || self.builder.stack.is_empty(), "data are left on the stack");
            lines.push((outcome, [self.cursor.offset, self.cursor.line, self.cursor.column]));
            assert!(lines.len() <= self.text.len() + 1, "no progress: {:?}", lines.last());
            if status == SS_EOF {
                return lines;
            }
        }
    }

    unsafe fn read(&mut self, cuts: Cuts) -> ss_status {
        let tape = ss_bridge_enter(self.handles.bridge, 1);
        let (mut flags, mut awaited) = (0, 0);
        self.builder.stack.clear();
        self.builder.kept.clear();
        loop {
            let status = self.read_piece(tape, flags, cuts);
            if status < 0 {
                return status;
            }
            self.builder.run(&*tape);
            flags = match status {
                SS_NEED_INPUT => 0,
                SS_OK if awaited > 0 => {
                    awaited -= 1;
                    let boxed = ss_node_new_box(self.handles.store, self.builder.pop());
                    self.builder.stack.push(boxed);
                    SS_TAPE_RESUME
                }
                SS_HOST_SYNTAX => {
                    let next = visible_at(self.text, self.cursor.offset);
                    self.taken += usize::from(next.is_some());
                    self.cursor.offset += u64::from(next.is_some());
                    self.cursor.column += u64::from(next.is_some());
                    match next {
                        Some(b'(' | b'\'') => {
                            awaited += 1;
                            0
                        }
                        Some(b';') => SS_TAPE_SKIP,
                        _ => {
                            self.builder.stack.push(ss_node_boolean(true));
                            SS_TAPE_RESUME
                        }
                    }
                }
                _ => {
                    (*tape).nesting = 0;
                    return status;
                }
            };
        }
    }

    /// Gives the library a copy of the text that is left, up to the next cut.
    unsafe fn read_piece(&mut self, tape: *mut ss_tape, flags: u32, cuts: Cuts) -> ss_status {
        let start = self.taken;
        let len = match start.checked_sub(cuts.first) {
            None => cuts.first - start,
            Some(past) => cuts.others - past % cuts.others,
        };
        let piece: Box<[u8]> = self.text[start..][..len.min(self.text.len() - start)].into();
        let flags = if piece.len() < len { flags | SS_TAPE_ENDED } else { flags };
        let Handles { bridge, options, .. } = *self.handles;
        let bytes = piece.as_ptr().cast();
        let status =
            ss_tape_read(bridge, tape, bytes, piece.len(), flags, &mut self.cursor, options);
        let (end, ahead) = (start + (*tape).used, items((*tape).ahead, (*tape).ahead_len));
        assert!(self.text[..end].ends_with(ahead));
        self.taken = end - ahead.len();
        assert!(status == SS_NEED_INPUT || self.cursor.offset == self.taken as u64, "{cuts:?}");
        status
    }
}
