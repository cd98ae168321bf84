//! The tape of a datum in a store, and what `ss_tape_write` makes of that and of worse.

use std::collections::HashMap;
use std::ptr::null;

use fastrand::Rng;
use ssexp::Kind;

use super::super::abi::*;
use super::{Handles, checked, indices, items, written};

struct Recorder<'a> {
    handles: &'a Handles,
    tape: *mut ss_tape,
    records: Vec<ss_record>,
    data: Vec<u8>,
    numbers: HashMap<ss_node, i64>,
}

impl<'a> Recorder<'a> {
    unsafe fn new(handles: &'a Handles) -> Self {
        let (records, data, numbers) = Default::default();
        Self { handles, tape: ss_bridge_enter(handles.bridge, 1), records, data, numbers }
    }

    fn add(&mut self, kind: u16, flags: u16, count: u32, value: i64) {
        self.records.push(ss_record { kind, flags, count, value });
    }

    fn number(&mut self, node: ss_node) {
        self.numbers.insert(node, self.numbers.len() as i64);
    }

    unsafe fn is(&self, node: ss_node, kind: Kind) -> bool {
        ss_node_kind(self.handles.store, node) == kind as i32
    }

    unsafe fn datum(&mut self, node: ss_node) {
        let store = self.handles.store;
        if let Some(&number) = self.numbers.get(&node) {
            self.add(SS_RECORD_REFERENCE, 0, 0, number);
        } else if self.is(node, Kind::Pair) {
            self.list(node);
        } else if self.is(node, Kind::Symbol) || self.is(node, Kind::Keyword) {
            let (mut name, mut len, kind) = (null(), 0, ss_node_kind(store, node));
            ss_node_text(store, node, &mut name, &mut len);
            let number = ss_tape_name(self.handles.bridge, self.tape, kind, name, len);
            self.add(SS_RECORD_NAME, 0, 0, number.into());
        } else {
            self.other(node);
        }
    }

    unsafe fn list(&mut self, mut rest: ss_node) {
        self.add(SS_RECORD_OPEN, SS_FLAG_KEEP, 0, 0);
        while self.is(rest, Kind::Pair) && !self.numbers.contains_key(&rest) {
            self.number(rest);
            self.datum(ss_car(self.handles.store, rest));
            rest = ss_cdr(self.handles.store, rest);
        }
        if rest != ss_node_nil() {
            self.add(SS_RECORD_DOT, 0, 0, 0);
            self.datum(rest);
        }
        self.add(SS_RECORD_CLOSE, 0, 0, 0);
    }

    /// But for its children, such a datum has the records that `ss_export` gives it.
    unsafe fn other(&mut self, node: ss_node) {
        let (store, mut flat) = (self.handles.store, null());
        assert_eq!(ss_export(store, node, null(), &mut flat), SS_OK);
        let (all, start) = (items((*flat).records, (*flat).count), self.records.len());
        let (head, data) = (all[0], items((*flat).data, (*flat).data_len));
        let (own, children) = match head.kind {
            SS_RECORD_BOX => (1, 1),
            SS_RECORD_VECTOR | SS_RECORD_EXTENSION => (1, head.count),
            SS_RECORD_ARRAY if head.value == 0 => (2, head.count),
            _ => (all.len(), 0),
        };
        for mut record in all[..own].iter().copied() {
            if let SS_RECORD_STRING | SS_RECORD_BYTEVECTOR | SS_RECORD_BIGNUM | SS_RECORD_PART =
                record.kind
            {
                let size = if record.kind == SS_RECORD_BIGNUM { 8 } else { 1 };
                let bytes = &data[record.value as usize..][..size * record.count as usize];
                record.value = self.data.len() as i64;
                self.data.extend(bytes);
            }
            self.records.push(record);
        }
        if (SS_RECORD_STRING..=SS_RECORD_BOX).contains(&head.kind)
            || head.kind == SS_RECORD_EXTENSION
        {
            self.records[start].flags |= SS_FLAG_KEEP;
            self.number(node);
        }
        for index in 0..children as usize {
            if head.kind == SS_RECORD_BOX {
                self.datum(ss_box_ref(store, node));
            } else if head.kind == SS_RECORD_EXTENSION {
                self.datum(ss_extension_ref(store, node, index));
            } else {
                let at = indices(store, node, index);
                self.datum(ss_array_ref(store, node, at.as_ptr(), at.len()));
            }
        }
        if head.kind == SS_RECORD_VECTOR {
            self.add(SS_RECORD_CLOSE, 0, 0, 0);
        }
    }

    /// The records and the data are copied, so that a sanitizer sees a read past their ends.
    unsafe fn write(&self) -> Result<String, ss_status> {
        let Handles { bridge, options, .. } = *self.handles;
        let (records, data): (Box<[_]>, Box<[_]>) = (self.records[..].into(), self.data[..].into());
        let tape = ss_bridge_enter(bridge, 1);
        let (bytes, len) = (data.as_ptr().cast(), data.len());
        match ss_tape_write(bridge, tape, records.as_ptr(), records.len(), bytes, len, options) {
            SS_OK => {
                assert_eq!(*(*tape).data.add((*tape).data_len), 0);
                Ok(std::str::from_utf8(items((*tape).data, (*tape).data_len)).unwrap().into())
            }
            status => Err(checked(status, ss_bridge_error(bridge))),
        }
    }

    fn damage(&mut self, rng: &mut Rng) {
        let (index, other) = (rng.usize(..self.records.len()), rng.usize(..self.records.len()));
        let number = if rng.bool() { rng.i64(-1..30) } else { rng.i64(..) >> rng.u8(..64) };
        match rng.u8(..7) {
            0 => self.records[index].kind = number as u16,
            1 => self.records[index].flags ^= 1 << rng.u8(..8),
            2 => self.records[index].count = number as u32,
            3 => self.records[index].value = number,
            4 => self.records.insert(index, self.records[other]),
            5 => self.records.truncate(index + 1),
            _ => self.data.iter_mut().skip(index).take(1).for_each(|byte| *byte = number as u8),
        }
    }
}

pub unsafe fn compare(handles: &Handles, node: ss_node, rng: &mut Rng) {
    let wanted = written(handles.store, node, handles.options);
    let mut recorder = Recorder::new(handles);
    recorder.datum(node);
    assert_eq!(recorder.write(), wanted);
    if recorder.records.iter().all(|record| record.kind != SS_RECORD_REFERENCE) {
        recorder.records.iter_mut().for_each(|record| record.flags &= !SS_FLAG_KEEP);
        assert_eq!(recorder.write(), wanted, "without flags");
    }
    for _ in 0..3 {
        recorder.damage(rng);
        _ = recorder.write();
    }
}

/// Takes each four bytes for the fields of a record, and all of them for the data.
pub unsafe fn try_as_records(handles: &Handles, bytes: &[u8]) {
    let mut recorder = Recorder::new(handles);
    for four in bytes.chunks_exact(4) {
        let [kind, flags, count, value] = four.try_into().unwrap();
        recorder.add((kind % 32).into(), flags.into(), count.into(), (value as i8).into());
    }
    recorder.data.extend(bytes);
    _ = recorder.write();
}
