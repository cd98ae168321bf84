//! Reading and writing, on every kind of port.

use std::ffi::{CString, c_char, c_void};
use std::fs::{self, File};
use std::io::Read;
use std::os::fd::AsRawFd;
use std::ptr::{null, null_mut};

use ssexp::{Encoding, Labels};

use crate::SAMPLE;
use crate::abi::*;
use crate::trial::{Outcome, Trial, fail_each};

const FAULTS: &str = r#") (a "\q") #1# (#2A((1) (2 3))) #u8(256) #\nothing 1/0 #e1e9999999 (a"#;

/// Reads to the end, as a host whose own syntax is a character and a datum. Chunks go to a port that
/// needs input.
unsafe fn read_all<'a>(
    trial: &mut Trial,
    port: *mut ss_port,
    options: *const ss_options,
    mut chunks: impl Iterator<Item = &'a [u8]>,
) -> Outcome {
    let (store, mut node, mut awaited) = (trial.store, SS_NO_NODE, 0);
    loop {
        match trial.status(|| ss_read(store, port, options, &mut node))? {
            SS_EOF => return trial.ok(|| ss_port_close(port)),
            SS_OK if awaited > 0 => {
                awaited -= 1;
                trial.ok(|| ss_read_resume(store, port, node))?;
            }
            SS_OK => trial.show(node)?,
            SS_HOST_SYNTAX => {
                awaited += 1;
                trial.ok(|| ss_read_char(port, &mut 0))?;
            }
            SS_NEED_INPUT => match chunks.next() {
                Some(chunk) => {
                    trial.ok(|| ss_port_push(port, chunk.as_ptr().cast(), chunk.len()))?
                }
                None => trial.ok(|| ss_port_push_eof(port))?,
            },
            _ => awaited = 0,
        }
    }
}

unsafe extern "C" fn fill(context: *mut c_void, buffer: *mut c_char, len: usize) -> isize {
    let buffer = std::slice::from_raw_parts_mut(buffer.cast(), len.min(100));
    (*context.cast::<&[u8]>()).read(buffer).map_or(-1, |count| count as isize)
}

unsafe extern "C" fn drain(context: *mut c_void, _: *const c_char, len: usize) -> isize {
    if context.is_null() { len as isize } else { -1 }
}

fn scratch_file(name: &str, text: &str) -> (String, CString) {
    let path = format!("{}/out-of-memory-{name}", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&path, text).unwrap();
    (path.clone(), CString::new(path).unwrap())
}

#[test]
fn reading_from_each_kind_of_port() {
    let text = format!("{SAMPLE} {FAULTS}");
    let (path, c_path) = scratch_file("input", &text);
    for kind in 0..7 {
        // These outlive the ports that borrow them.
        let (file, mut rest) = (File::open(&path).unwrap(), text.as_bytes());
        let stream = unsafe { libc::fopen(c_path.as_ptr(), c"r".as_ptr()) };
        let context = &raw mut rest;
        fail_each(|trial| unsafe {
            libc::lseek(file.as_raw_fd(), 0, libc::SEEK_SET);
            libc::rewind(stream);
            *context = text.as_bytes();
            let port = trial.port(|| match kind {
                0 => ss_open_input_string(text.as_ptr().cast(), text.len()),
                1 => ss_open_input_buffer(text.as_ptr().cast(), text.len()),
                2 => ss_open_input_file(c_path.as_ptr()),
                3 => ss_open_input_fd(file.as_raw_fd()),
                4 => ss_open_input_stdio(stream.cast()),
                5 => ss_open_input_callback(fill, context.cast()),
                _ => ss_open_input_pushed(),
            })?;
            read_all(trial, port, null(), text.as_bytes().chunks(7))
        });
        unsafe { libc::fclose(stream) };
    }
}

#[test]
fn reading_with_spans_frozen_and_with_the_hosts_syntax() {
    let text = format!("{SAMPLE} #1=(a #?(b #?#1#) c) {FAULTS}");
    for (spans, frozen) in [(true, false), (false, true), (true, true)] {
        fail_each(|trial| unsafe {
            let options = trial.new_options()?;
            trial.ok(|| ss_options_set_spans(options, spans))?;
            trial.ok(|| ss_options_set_frozen(options, frozen))?;
            trial.parse(SAMPLE, options)?;
            trial.ok(|| ss_options_set_host_syntax(options, true))?;
            let port = trial.port(|| ss_open_input_buffer(text.as_ptr().cast(), text.len()))?;
            read_all(trial, port, options, [].into_iter())
        });
    }
}

#[test]
fn reading_and_writing_in_dialects() {
    for (dialect, text) in [
        (c"r5rs", r"(ABC 1#.# #\SPACE)"),
        (c"r6rs", r"(a\x20;b 1.5|53 #vu8(1))"),
        (c"guile", r"(#{a b}# #2u8((1 2)) #0(a) #! c !# #nil)"),
        (c"chez", r"(#30(a) #9vu8(1) #vfx(1) a|B c|d #%car)"),
        (c"gambit", r#"(key: "\101" #!void)"#),
        (c"chicken", "(#${01ff} #<<E\nhere\nE\n)"),
        (c"racket", r#"#0=(#hash((a . #0#)) #s(p 1) #rx#"a" 1.5t0 (1 . < . 2) #3(a) #"b" 1/2e3)"#),
        (c"chez", "(#{a b} #:c #0=#[r #0# 1] #36rzzzzzzzzzzzzzzzzzz)"),
        (c"gauche", r#"(#/a\/b/i #[a-z] #"~a" #*"\xff;" #,(f 1) #2a((1)))"#),
        (c"mit", r"(#\c-x #*101 1/2+.5i)"),
        (c"s7", r#"(#_car #<name> #2d((1)) "\xff;")"#),
        (c"plain", r#"(007 . "a\x41")"#),
    ] {
        fail_each(|trial| unsafe {
            let (store, options) = (trial.store, trial.new_options()?);
            trial.ok(|| ss_options_set_dialect(options, dialect.as_ptr()))?;
            let node = trial.parse(text, options)?;
            trial.text(|text, len| ss_write_to_string(store, node, options, text, len))
        });
    }
}

#[test]
fn characters_and_encodings() {
    let wide: Vec<u8> = SAMPLE.encode_utf16().flat_map(u16::to_le_bytes).collect();
    fail_each(|trial| unsafe {
        let (bytes, len) = (wide.as_ptr().cast(), wide.len());
        for encoding in [Encoding::Latin1, Encoding::Utf16Le] {
            let port = trial.port(|| ss_open_input_buffer(bytes, len))?;
            trial.ok(|| ss_port_set_encoding(port, encoding as i32))?;
            trial.ok(|| ss_peek_char(port, &mut 0))?;
            trial.text(|text, len| ss_read_string(port, 1, text, len))?;

            let port = trial.port(|| ss_open_output_string())?;
            trial.ok(|| ss_port_set_encoding(port, encoding as i32))?;
            trial.ok(|| ss_write_char(port, 0xe9))?;
            trial.status(|| ss_write_string(port, SAMPLE.as_ptr().cast(), SAMPLE.len()))?;
            trial.text(|text, len| ss_get_output_string(port, text, len))?;
        }
        let port = trial.port(|| ss_open_input_pushed())?;
        trial.ok(|| ss_port_set_encoding(port, Encoding::Utf16Le as i32))?;
        read_all(trial, port, null(), wide.chunks(301))
    });
}

#[test]
fn writing_in_each_mode() {
    for labels in [Labels::All, Labels::Cycles, Labels::None] {
        for (width, cut, display) in [(0, -1, false), (40, -1, false), (0, 4, true), (20, 3, false)]
        {
            fail_each(|trial| unsafe {
                let (store, options) = (trial.store, trial.new_options()?);
                let node = trial.parse(SAMPLE, null())?;
                trial.ok(|| ss_options_set_labels(options, labels as i32))?;
                trial.ok(|| ss_options_set_pretty_width(options, width))?;
                trial.ok(|| ss_options_set_print_depth(options, cut.min(4)))?;
                trial.ok(|| ss_options_set_print_length(options, cut))?;
                trial.ok(|| ss_options_set_display(options, display))?;
                trial.ok(|| ss_options_set_indent(options, c"f".as_ptr(), 1, 2))?;
                let port = trial.port(|| ss_open_output_string())?;
                trial.status(|| ss_write(store, node, port, options))?;
                trial.text(|text, len| ss_get_output_string(port, text, len))
            });
        }
    }
}

#[test]
fn writing_to_each_kind_of_stream() {
    let (path, c_path) = scratch_file("output", "");
    let file = File::create(&path).unwrap();
    let stream = unsafe { libc::fopen(c"/dev/null".as_ptr(), c"w".as_ptr()) };
    for kind in 0..5 {
        fail_each(|trial| unsafe {
            let (store, node) = (trial.store, trial.parse("#1=(a \"b\" . #1#)", null())?);
            let long = trial.node(|| ss_node_new_vector(store, 20_000, node))?;
            let port = trial.port(|| match kind {
                0 => ss_open_output_file(c_path.as_ptr()),
                1 => ss_open_output_fd(file.as_raw_fd()),
                2 => ss_open_output_stdio(stream.cast()),
                3 => ss_open_output_callback(drain, null_mut()),
                _ => ss_open_output_callback(drain, std::ptr::dangling_mut()),
            })?;
            let status = trial.status(|| ss_write(store, long, port, null()))?;
            assert_eq!(status == SS_OK, kind < 4);
            trial.status(|| ss_port_close(port)).map(drop)
        });
    }
    unsafe { libc::fclose(stream) };
}
