//! The calls on a store.

use std::ptr::{null, null_mut};
use std::slice;

use super::super::abi::*;
use super::Machine;

impl Machine<'_> {
    /// A call that gives a node. `call` is below 40.
    pub(super) unsafe fn make(&mut self, store: *mut ss_store, call: u8) -> ss_node {
        let mut out = SS_NO_NODE;
        match call {
            0..3 => {
                let (text, len) = self.text();
                ss_read_from_string(store, text, len, self.options, &mut out);
                out
            }
            3 => {
                let ((text, len), radix) = (self.text(), self.constant(17) as u32);
                ss_string_to_number(store, text, len, radix, self.options, &mut out);
                out
            }
            4..7 => {
                let (records, data) = (self.records(), self.bytes());
                ss_import(store, records.as_ptr(), records.len(), data.as_ptr().cast(), data.len())
            }
            7..10 => self.import_damaged(store),
            10 => ss_copy_from(store, self.stores[1].store, self.foreign_node()),
            11 => ss_node_new_pair(store, self.node(), self.node()),
            12 => {
                let items = self.several(Self::node);
                ss_node_new_list(store, items.as_ptr(), items.len(), self.node())
            }
            13 => ss_node_new_vector(store, self.size(), self.node()),
            14 => ss_node_new_box(store, self.node()),
            15 if self.flag() => {
                let which = self.constant(ssexp::Extension::all().count() as i32);
                let children = self.several(Self::node);
                ss_node_new_extension(store, which, children.as_ptr(), children.len())
            }
            15 => {
                let pieces = self.several(Self::node);
                ss_node_new_foreign(store, 7, pieces.as_ptr(), pieces.len(), self.flag())
            }
            16 => {
                let bytes = self.bytes();
                ss_node_new_bytevector(store, bytes.as_ptr(), bytes.len())
            }
            17..20 => {
                let (text, len) = self.text();
                let makers = [ss_node_new_symbol, ss_node_new_keyword, ss_node_new_string];
                makers[usize::from(call - 17)](store, text, len)
            }
            20 => ss_node_new_char(store, self.number() as u32),
            21 => ss_node_new_constant(store, self.constant(16)),
            22 => self.choices.pick([ss_node_nil(), ss_node_boolean(false), ss_node_boolean(true)]),
            23 => ss_node_new_integer(store, self.number() as i64),
            24 => {
                let limbs = self.several(Self::number);
                ss_node_new_integer_from_limbs(store, self.flag(), limbs.as_ptr(), limbs.len())
            }
            25 => ss_node_new_flonum(store, f64::from_bits(self.number())),
            26 => ss_node_new_ratio(store, self.node(), self.node()),
            27 => ss_node_new_complex(store, self.node(), self.node()),
            28 => {
                let shape = self.several(Self::number);
                ss_node_new_array(store, self.element(), shape.as_ptr(), shape.len(), self.node())
            }
            29 => ss_node_new_array_from_list(store, self.element(), self.size(), self.node()),
            30 => {
                let (element, shape, data) =
                    (self.element(), self.several(Self::number), self.bytes());
                let (bytes, len) = (data.as_ptr().cast(), data.len());
                ss_node_new_array_from_data(store, element, shape.as_ptr(), shape.len(), bytes, len)
            }
            31 => {
                let indices = self.several(Self::number);
                ss_array_ref(store, self.node(), indices.as_ptr(), indices.len())
            }
            32 => ss_array_to_list(store, self.node()),
            33 => ss_vector_ref(store, self.node(), self.size()),
            34 if self.flag() => ss_extension_ref(store, self.node(), self.size()),
            34 => ss_foreign_ref(store, self.node(), self.size()),
            35 => ss_car(store, self.node()),
            36 => ss_cdr(store, self.node()),
            37 => ss_box_ref(store, self.node()),
            _ => {
                let parts = [ss_numerator, ss_denominator, ss_real_part, ss_imag_part];
                self.choices.pick(parts)(store, self.node())
            }
        }
    }

    /// Imports what was exported, with a few slips.
    unsafe fn import_damaged(&mut self, store: *mut ss_store) -> ss_node {
        let mut flat = null();
        if ss_export(store, self.node(), self.options, &mut flat) != SS_OK {
            return SS_NO_NODE;
        }
        let mut records = slice::from_raw_parts((*flat).records, (*flat).count).to_vec();
        let mut data = slice::from_raw_parts((*flat).data, (*flat).data_len).to_vec();
        for _ in 0..self.choices.byte() % 4 {
            let (at, value) = (usize::from(self.choices.byte()), self.number());
            let index = at % records.len();
            match self.choices.byte() % 6 {
                0 => records[index].kind = value as u16,
                1 => records[index].flags ^= value as u16,
                2 => records[index].count = value as u32,
                3 => records[index].value = value as i64,
                4 => records.insert(index, records[value as usize % records.len()]),
                _ => data.iter_mut().skip(at).take(1).for_each(|byte| *byte = value as u8),
            }
        }
        ss_import(store, records.as_ptr(), records.len(), data.as_ptr().cast(), data.len())
    }

    /// A call that looks at a node or changes it. `call` is below 36.
    pub(super) unsafe fn use_node(&mut self, store: *mut ss_store, call: u8) -> ss_status {
        let (node, other) = (self.node(), self.stores[1].store);
        match call {
            0 => ss_set_car(store, node, self.node()),
            1 => ss_set_cdr(store, node, self.node()),
            2 => ss_vector_set(store, node, self.size(), self.node()),
            3 => ss_box_set(store, node, self.node()),
            4 if self.flag() => ss_extension_set(store, node, self.size(), self.node()),
            4 => ss_foreign_set(store, node, self.size(), self.node()),
            5 => ss_bytevector_set(store, node, self.size(), self.choices.byte()),
            6 => ss_string_set(store, node, self.size(), self.number() as u32),
            7 => {
                let indices = self.several(Self::number);
                ss_array_set(store, node, indices.as_ptr(), indices.len(), self.node())
            }
            8 => {
                let (mut data, mut len) = (null_mut(), 0);
                let status = ss_array_mutable_data(store, node, &mut data, &mut len);
                if status == SS_OK {
                    data.write_bytes(self.choices.byte(), len);
                    self.has_scribbled = true;
                }
                status
            }
            9 => ss_freeze(store, node),
            10 => ss_equal(store, node, store, self.node(), &mut false),
            11 => ss_same_graph(store, node, store, self.node(), &mut false),
            12 => ss_equal(store, node, other, self.foreign_node(), &mut false),
            13 => ss_write_to_string(store, node, self.options, &mut null(), &mut 0),
            14 => {
                let radix = self.constant(17) as u32;
                ss_number_to_string(store, node, radix, &mut null(), &mut 0)
            }
            15 => {
                let (mut text, mut len) = (null(), 0);
                let status = ss_node_text(store, node, &mut text, &mut len);
                if status == SS_OK {
                    let bytes = slice::from_raw_parts(text.cast::<u8>(), len + 1);
                    assert!(std::str::from_utf8(bytes).unwrap().ends_with('\0'));
                    if ss_node_kind(store, node) != ssexp::Kind::String as i32 {
                        self.stores[0].lent.push((bytes.as_ptr(), bytes.to_vec()));
                    }
                }
                status
            }
            16 => ss_is_frozen(store, node, &mut false),
            17 => ss_child_span(store, node, self.size(), &mut ss_span::default()),
            18 => ss_vector_length(store, node, &mut 0),
            19 => ss_bytevector_bytes(store, node, &mut null(), &mut 0),
            20 if self.flag() => ss_extension_type(store, node, &mut 0),
            20 => ss_foreign_id(store, node, &mut 0),
            21 if self.flag() => ss_extension_length(store, node, &mut 0),
            21 => ss_foreign_length(store, node, &mut 0),
            22 => ss_boolean_value(store, node, &mut false),
            23 => ss_char_value(store, node, &mut 0),
            24 => ss_constant_value(store, node, &mut 0),
            25 => ss_string_length(store, node, &mut 0),
            26 => ss_string_ref(store, node, self.size(), &mut 0),
            27 => ss_integer_value(store, node, &mut 0),
            28 => ss_integer_limbs(store, node, &mut false, &mut null(), &mut 0),
            29 => ss_real_value(store, node, &mut 0.0),
            30 => ss_array_type(store, node, &mut 0),
            31 => ss_array_rank(store, node, &mut 0),
            32 => ss_array_dimension(store, node, self.size(), &mut 0),
            33 => ss_array_data(store, node, &mut null(), &mut 0),
            34 => ss_driver_memory(store, self.size(), self.size(), &mut null_mut()),
            _ => {
                let mut iterator = ss_list_iterator::default();
                while super::checked(ss_list_next(store, node, &mut iterator, &mut 0)) == SS_OK {}
                ss_node_kind(store, node)
            }
        }
    }
}
