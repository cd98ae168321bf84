//! The stack machine that the records of a read work, with a store for its heap.

use std::collections::HashMap;

use super::super::abi::*;
use super::{indices, items};

pub struct Builder {
    store: *mut ss_store,
    pub stack: Vec<ss_node>,
    names: HashMap<i64, ss_node>,
    pub kept: HashMap<i64, ss_node>,
}

impl Builder {
    pub fn new(store: *mut ss_store) -> Self {
        Self { store, stack: Vec::new(), names: HashMap::new(), kept: HashMap::new() }
    }

    pub unsafe fn run(&mut self, tape: &ss_tape) {
        let mut records = items(tape.records, tape.count).iter();
        let data = items(tape.data, tape.data_len);
        while let Some(record) = records.next() {
            let top = self.stack.last().copied();
            match record.kind {
                SS_RECORD_KEEP_NAME => _ = self.names.insert(record.value, top.unwrap()),
                SS_RECORD_KEEP => _ = self.kept.insert(record.value, top.unwrap()),
                SS_RECORD_DROP => _ = self.pop(),
                SS_RECORD_SPAN => assert!(top.is_some()),
                _ => {
                    let node = self.datum(record, &mut records, data);
                    assert_ne!(node, SS_NO_NODE, "{record:?}");
                    self.stack.push(node);
                }
            }
        }
    }

    pub fn pop(&mut self) -> ss_node {
        self.stack.pop().unwrap()
    }

    fn pop_many(&mut self, count: usize) -> Vec<ss_node> {
        self.stack.split_off(self.stack.len() - count)
    }

    unsafe fn datum(
        &mut self,
        record: &ss_record,
        rest: &mut std::slice::Iter<ss_record>,
        data: &[u8],
    ) -> ss_node {
        let (store, count, value) = (self.store, record.count as usize, record.value);
        let bytes = |record: &ss_record| &data[record.value as usize..][..record.count as usize];
        let text = || {
            assert_eq!(data[value as usize + count], 0);
            assert!(record.flags & SS_FLAG_ASCII == 0 || bytes(record).is_ascii());
            bytes(record).as_ptr().cast()
        };
        match record.kind {
            SS_RECORD_NAME => self.names[&value],
            SS_RECORD_REFERENCE => self.kept[&value],
            SS_RECORD_NIL => ss_node_nil(),
            SS_RECORD_BOOLEAN => ss_node_boolean(value != 0),
            SS_RECORD_CHAR => ss_node_new_char(store, value as u32),
            SS_RECORD_CONSTANT => ss_node_new_constant(store, value as i32),
            SS_RECORD_INTEGER => ss_node_new_integer(store, value),
            SS_RECORD_FLONUM => ss_node_new_flonum(store, f64::from_bits(value as u64)),
            SS_RECORD_SYMBOL => ss_node_new_symbol(store, text(), count),
            SS_RECORD_KEYWORD => ss_node_new_keyword(store, text(), count),
            SS_RECORD_STRING => ss_node_new_string(store, text(), count),
            SS_RECORD_BYTEVECTOR => ss_node_new_bytevector(store, bytes(record).as_ptr(), count),
            SS_RECORD_BIGNUM => {
                let limbs = data[value as usize..][..8 * count].as_ptr().cast();
                let is_negative = record.flags & SS_FLAG_NEGATIVE != 0;
                ss_node_new_integer_from_limbs(store, is_negative, limbs, count)
            }
            SS_RECORD_RATIO | SS_RECORD_COMPLEX => {
                let (second, first) = (self.pop(), self.pop());
                match record.kind {
                    SS_RECORD_RATIO => ss_node_new_ratio(store, first, second),
                    _ => ss_node_new_complex(store, first, second),
                }
            }
            SS_RECORD_LIST => self.list(record),
            SS_RECORD_BOX => self.container(record, 1, || ss_node_new_box(store, ss_node_nil())),
            SS_RECORD_VECTOR => {
                self.container(record, count, || ss_node_new_vector(store, count, ss_node_nil()))
            }
            SS_RECORD_EXTENSION if record.flags & SS_FLAG_FILL != 0 => {
                self.container(record, count, || unreachable!())
            }
            SS_RECORD_EXTENSION => {
                let (mut list, mut children) = (self.pop(), Vec::new());
                while list != ss_node_nil() {
                    children.push(ss_car(store, list));
                    list = ss_cdr(store, list);
                }
                assert!(children.len() == count || record.flags & SS_FLAG_EMPTY != 0);
                children.resize(count, ss_node_nil());
                ss_node_new_extension(store, value as i32, children.as_ptr(), count)
            }
            SS_RECORD_ARRAY => {
                let shape = bytes(rest.next().unwrap());
                let (shape, rank) = (shape.as_ptr().cast(), shape.len() / 8);
                if value == 0 {
                    let make = || ss_node_new_array(store, 0, shape, rank, ss_node_nil());
                    return self.container(record, count, make);
                }
                let packed = bytes(rest.next().unwrap());
                let (start, len) = (packed.as_ptr().cast(), packed.len());
                ss_node_new_array_from_data(store, value as i32, shape, rank, start, len)
            }
            _ => panic!("a read has no {record:?}"),
        }
    }

    unsafe fn list(&mut self, record: &ss_record) -> ss_node {
        if record.flags & SS_FLAG_EMPTY != 0 {
            return ss_node_new_pair(self.store, ss_node_nil(), ss_node_nil());
        }
        let early_pair = (record.flags & SS_FLAG_FILL != 0).then(|| self.pop());
        let tail = if record.flags & SS_FLAG_DOTTED != 0 { self.pop() } else { ss_node_nil() };
        let cars = self.pop_many(record.count as usize);
        let Some(pair) = early_pair else {
            return ss_node_new_list(self.store, cars.as_ptr(), cars.len(), tail);
        };
        assert_eq!(cars.len(), 1);
        assert_eq!(ss_set_car(self.store, pair, cars[0]), SS_OK);
        assert_eq!(ss_set_cdr(self.store, pair, tail), SS_OK);
        pair
    }

    unsafe fn container(
        &mut self,
        record: &ss_record,
        count: usize,
        make: impl FnOnce() -> ss_node,
    ) -> ss_node {
        let parent = if record.flags & SS_FLAG_FILL != 0 { self.pop() } else { make() };
        let count = if record.flags & SS_FLAG_EMPTY != 0 { 0 } else { count };
        for (index, child) in self.pop_many(count).into_iter().enumerate() {
            let status = if record.kind == SS_RECORD_BOX {
                ss_box_set(self.store, parent, child)
            } else if record.kind == SS_RECORD_EXTENSION {
                ss_extension_set(self.store, parent, index, child)
            } else {
                let at = indices(self.store, parent, index);
                ss_array_set(self.store, parent, at.as_ptr(), at.len(), child)
            };
            assert_eq!(status, SS_OK);
        }
        parent
    }
}
