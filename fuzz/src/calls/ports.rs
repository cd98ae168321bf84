//! The calls on ports and options.

use std::mem::replace;
use std::ptr::null;

use ssexp::{Limit, Switch};

use super::super::abi::*;
use super::{Machine, checked};

/// Low limits keep a run short.
pub(super) unsafe fn cautious_options() -> *mut ss_options {
    let options = ss_options_new();
    for limit in Limit::all() {
        assert_eq!(ss_options_set_limit(options, limit as i32, 500), SS_OK);
    }
    options
}

impl Machine<'_> {
    pub(super) unsafe fn read(&mut self, store: *mut ss_store) -> ss_status {
        let mut node = SS_NO_NODE;
        let status = checked(ss_read(store, self.input, self.options, &mut node));
        assert_eq!(status == SS_OK, node != SS_NO_NODE);
        self.stores[0].nodes.extend((status == SS_OK).then_some(node));
        status
    }

    /// `call` is below 48.
    pub(super) unsafe fn use_port(&mut self, store: *mut ss_store, call: u8) -> ss_status {
        let (input, output, options) = (self.input, self.output, self.options);
        match call {
            0..4 => self.read(store),
            4..10 => {
                let (text, len) = self.text();
                let status = self.feed(text, len);
                if call < 6 { status } else { self.read(store) }
            }
            10 => ss_port_push_eof(input),
            11 if self.flag() => ss_port_take_back(input, &mut 0),
            11 => ss_port_take_back_bytes(input, &mut null(), &mut 0),
            12 | 13 => ss_read_resume(store, input, self.node()),
            14 => ss_read_skip(store, input),
            15 if self.flag() => ss_read_recover(input, options),
            15 => ss_read_abandon(input),
            16 => ss_peek_char(input, &mut 0),
            17 => ss_read_char(input, &mut 0),
            18 => ss_read_token(input, options, &mut std::mem::zeroed()),
            19 => ss_read_string(input, self.size(), &mut null(), &mut 0),
            20 if self.flag() => ss_format_source(input, options, &mut null(), &mut 0),
            20 => ss_port_position(input, &mut ss_position::default()),
            21 => ss_port_datum_span(input, &mut ss_span::default()),
            22 => ss_port_set_encoding(self.choices.pick([input, output]), self.constant(6)),
            23 => ss_port_close(self.choices.pick([input, output])),
            24 => {
                let (text, len) = self.text();
                let port =
                    if len == 0 { ss_open_input_pushed() } else { ss_open_input_string(text, len) };
                ss_port_free(replace(&mut self.input, port));
                self.socket = None;
                SS_OK
            }
            25 | 26 => {
                let (mut before, mut after) = (0, 0);
                ss_get_output_string(output, &mut null(), &mut before);
                let status = ss_write(store, self.node(), output, options);
                ss_get_output_string(output, &mut null(), &mut after);
                assert!(status == SS_OK || before == after, "a failed write left text behind");
                status
            }
            27 => ss_write_char(output, self.number() as u32),
            28 => {
                let (text, len) = self.text();
                ss_write_string(output, text, len)
            }
            29 => ss_port_flush(output),
            30 => ss_clear_output_string(output),
            31 => {
                let names = [c"default", c"r5rs", c"r6rs", c"guile", c"chez", c"chicken", c"none"];
                ss_options_set_dialect(options, self.choices.pick(names).as_ptr())
            }
            32 => {
                let switch = self.constant(Switch::all().count() as i32);
                ss_options_set_switch(options, switch, self.flag())
            }
            33 => ss_options_set_limit(options, self.constant(8), self.choices.byte().into()),
            34 => ss_options_set_frozen(options, self.flag()),
            35 => ss_options_set_spans(options, self.flag()),
            36 | 37 => ss_options_set_host_syntax(options, self.flag()),
            38 => ss_options_set_host_prefix(options, self.choices.byte().into(), self.flag()),
            39 => ss_options_set_labels(options, self.constant(3)),
            40 => ss_options_set_first_label(options, self.number()),
            41 => self.choices.pick([ss_options_set_display, ss_options_set_ascii])(
                options,
                self.flag(),
            ),
            42 => ss_options_set_abbreviations(options, self.flag()),
            43 => ss_options_set_strict(options, self.flag()),
            44 => ss_options_set_print_depth(options, self.number() as i64),
            45 if self.flag() => ss_options_set_print_string_length(options, self.number() as i64),
            45 => ss_options_set_print_length(options, self.number() as i64),
            46 if self.flag() => ss_options_set_start_column(options, self.size()),
            46 => ss_options_set_pretty_width(options, self.size()),
            _ => {
                let (name, len) = self.text();
                ss_options_set_indent(options, name, len, self.number() as i32)
            }
        }
    }
}
