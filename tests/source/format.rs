//! The formatter. `fuzz/src/source.rs` has the properties of any text.

use ssexp::{Dialect, Encoding, ErrorKind, Input, Options, format_source};

use crate::support::kind_of;
use crate::{dialect, utf16};

#[track_caller]
fn assert_formats(options: &Options, text: impl AsRef<[u8]>, wanted: impl AsRef<[u8]>) {
    for text in [text.as_ref(), wanted.as_ref()] {
        let found = format_source(Input::from_bytes(text), options).unwrap();
        assert!(found == wanted.as_ref(), "got\n{}", String::from_utf8_lossy(&found));
    }
}

#[test]
fn each_line_gets_its_indentation_whatever_it_had() {
    let wanted = include_str!("indented.scm");
    for (indent, trail, end) in [(" ", "", "\n"), ("\t ", " \t", "\r\n"), ("   ", " ", "\r")] {
        let spoil = |line: &str| [indent, line.trim_start(), trail, end].concat();
        let text: String = wanted.lines().map(spoil).collect();
        assert_formats(&Options::new(), text, wanted.replace('\n', end));
    }
}

#[test]
fn what_is_inside_a_token_or_a_line_stays() {
    for text in [
        "#!/bin/sh  \n(a  b\tc)",
        "(f \"a  \n     b  \n\" x\n   y)",
        "(f #\\ \n   |a \n b|)",
        "(f\n     #| a  \n   b |#\n x)",
        "(a)\n\x0c\n(b)\n\n\n",
        "(f\n;;; A heading\n;(left out)\n x)",
        "",
    ] {
        assert_formats(&Options::new(), text, text);
    }
    let here = "(f #<<END\n  a  \nEND\n   x)";
    assert_formats(&dialect(Dialect::Chicken), here, here);
    assert_formats(&dialect(Dialect::Guile), "a ; b \r\n c \r\n  ", "a ; b\r\nc\r\n");
}

#[test]
fn a_remark_of_several_lines_moves_as_one() {
    let text = "(f\n      x ; one\n\t; two\n\t; three\n   ; other\n y)";
    assert_formats(&Options::new(), text, "(f\n x ; one\n   ; two\n   ; three\n ; other\n y)");
    let text = "  (f x ;; one\n       ;; two\n       ;; three\n y)";
    assert_formats(&Options::new(), text, "(f x ;; one\n     ;; two\n     ;; three\n   y)");
    let far = " ".repeat(500);
    assert_formats(&Options::new(), format!("x{far}; a\n {far}; b"), format!("x{far}; a\n; b"));
}

#[test]
fn columns_are_those_of_a_terminal() {
    assert_formats(&Options::new(), "(東京 a\nb)", "(東京 a\n      b)");
    assert_formats(&Options::new(), "(e\u{301} a\nb)", "(e\u{301} a\n   b)");
    assert_formats(&Options::new(), " (f\ta\nb)", "(f\ta\n        b)");
    assert_formats(&Options::new(), "\"a\nb\" (f a\nb)", "\"a\nb\" (f a\n      b)");
}

#[test]
fn the_table_is_the_pretty_printers() {
    let mut options = Options::new();
    options.set_indent("upon", Some(1)).unwrap().set_indent("when", None).unwrap();
    assert_formats(&options, "(upon a\nb)\n(when a\nb)", "(upon a\n  b)\n(when a\n      b)");
}

#[test]
fn the_encoding_is_kept() {
    let (text, wanted) = ("(é a \nb)", "(é a\n   b)");
    assert_formats(&Options::new(), utf16(text), utf16(wanted));
    assert_formats(&Options::new(), format!("\u{feff} {text}"), format!("\u{feff}{wanted}"));
    assert_formats(&Options::new(), b" ; caf\xe9 \n a", b"; caf\xe9\na");
    let (text, wanted) =
        (&b"; coding: latin-1\n(\xe9 a\nb)"[..], b"; coding: latin-1\n(\xe9 a\n   b)");
    assert_formats(&dialect(Dialect::Guile), text, wanted);
    let mut input = Input::from_reader(text).unwrap();
    input.set_encoding(Encoding::Latin1).unwrap();
    assert_eq!(format_source(input, &Options::new()).unwrap(), wanted);
}

#[test]
fn a_coding_line_may_not_come_to_count() {
    let text = " ".repeat(600) + "; coding: latin-1\n\"é\"";
    let refused = format_source(Input::from_bytes(text.as_bytes()), &dialect(Dialect::Guile));
    assert_eq!(kind_of(refused), ErrorKind::Encoding);
}

#[test]
fn what_a_read_refuses_is_refused() {
    let refusal = |input| kind_of(format_source(input, &Options::new()));
    assert_eq!(refusal(Input::from_bytes(b"(a . b c)")), ErrorKind::Syntax);
    assert_eq!(refusal(Input::from_bytes(b"(a")), ErrorKind::Incomplete);
    assert_eq!(refusal(Input::pushed()), ErrorKind::Port);
}

#[test]
fn indentation_stops_growing_at_400() {
    let text = "(\n".repeat(20_000) + &")".repeat(20_000);
    let found = format_source(Input::from_bytes(text.as_bytes()), &Options::new()).unwrap();
    let indents = found.split(|&byte| byte == b'\n').map(|it| it.len() - it.trim_ascii().len());
    assert!(indents.eq((0..=20_000).map(|depth| depth.min(400))));
}
