//! Finding every fault of a text.

use ssexp::{Dialect, ErrorKind, Fault, Input, Limit, Options, Store};

use crate::support::options;
use crate::{dialect, utf16};

fn faults(input: Input, options: &Options) -> Vec<Fault> {
    ssexp::check(input, &mut Store::new(), options, 20).unwrap()
}

/// Checks `marked`, in which `‹` stands before each error and `›` at each suggestion, with each kind of
/// line end, and from a stream in UTF-16.
#[track_caller]
fn assert_finds(options: &Options, marked: &str) {
    let text = marked.replace(['‹', '›'], "");
    let mut inputs = ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end).into_bytes()).to_vec();
    inputs.push(utf16(&text));
    for bytes in inputs {
        let mut marks = Vec::new();
        for fault in faults(Input::from_reader(&bytes[..]).unwrap(), options) {
            marks.push((fault.error.position().unwrap(), '‹'));
            marks.extend(fault.suggestion.map(|it| (it.position().unwrap(), '›')));
        }
        marks.sort_by_key(|(place, mark)| (place.line, place.column, *mark));
        let mut lines: Vec<Vec<char>> = text.split('\n').map(|it| it.chars().collect()).collect();
        for (place, mark) in marks.into_iter().rev() {
            lines[place.line as usize - 1].insert(place.column as usize - 1, mark);
        }
        let found: Vec<String> = lines.iter().map(String::from_iter).collect();
        assert!(found.join("\n") == marked, "{}", found.join("\n").trim_start_matches("(a b)\n"));
    }
}

#[test]
fn each_fault_is_found_once() {
    for marked in [
        "(a b) ; all is well",
        r#"(f ‹#\foo (g ‹#\bar "‹\q") . x) ‹#\baz"#,
        "(define a '((1 . 2 ‹3)\n  (4 . 5 ‹6)))\n(b ‹#7#)",
        r"(#1=(a ‹#\foo #1#) #1#)",
        "#;(old ‹#\\nosuch (launch))\n#u8(1 ‹256)",
        "(let ((x 1‹]\n      (y 2))\n  x)\n(next ‹#\\foo)",
        "(a)‹))))\n(b)‹)",
        "a ‹. b)\n(c)",
    ] {
        assert_finds(&Options::new(), marked);
    }
    assert_finds(&dialect(Dialect::R5rs), "(let (‹[a 1] ‹[b 2]) ‹#| ) \" |# a)");
}

#[test]
fn indentation_says_where_a_bracket_belongs() {
    for marked in [
        "‹(define (f x›\n  (g x))\n\n(define y 1)\n",
        "‹(define (f x)\n  (g x)› ; why\n\n(define y 1)\n",
        "‹(let ((a (f 1)›\n      (b 2))\n  (g a\n     b))",
        "‹(東京 (f a\n\t b›\n      c)",
        "(a ‹(b›",
        "(define (f)\n  (let (‹[x (g 1)›)\n    x))\n(h)",
        "(define (f)\n  (let ([x ‹(g 1›])\n    x))\n(h)",
        " ‹(define a 1›\n (define b 2)\n",
        "‹(library (l)\n(define (f)\n  1)\n(define (g)\n  2›\n(define (h)\n  3))",
        "‹(a›\n(b ‹#\\foo)\n‹(c›\n(d)",
        "(a ‹#\\foo\n   '(‹(b . 1›\n     (c . 2)))\n(d)",
        "(begin\n  ‹(a 1›\n  (b 2)\n  ‹(c 3›\n  (d 4))\n(e)",
        "(define (f)\n  (a)›)\n  (b)‹)\n(c)",
    ] {
        assert_finds(&Options::new(), marked);
    }
}

#[test]
fn a_missing_quote_is_blamed_on_its_own_line() {
    for marked in [
        "(display ‹\"hello›)\n(display \"world\")\n(display \"again\")\n",
        "(display ‹\"a (b)›)\n(display \" c\")\n(display \"d\\n\" ‹#\\foo)\n",
        "(display ›hello‹\")\n(display \"world\")\n",
        "(define (f)\n  ‹\"Two\nlines.›\n  (g \"x\"))\n(h \"y\")",
        "(define (f)\n  \"Two\nlines.\"\n  (g ‹\"x›))\n(h \"y\")\n(i ‹\"z›)\n(j \"w\")",
        "(a ‹\"b›)\n(c \":)\" d)\n(e \"f\")",
        "(a ‹\"b›",
    ] {
        assert_finds(&Options::new(), marked);
    }
}

#[test]
fn a_stream_is_gone_back_over_after_its_start_has_been_dropped() {
    let filler = "(a b)\n".repeat(60_000);
    let text =
        format!("{filler}(c ‹\"d›)\n(e \":)\" f)\n(g \"h\")\n{filler}‹(i›\n{filler}(j ‹#\\foo)");
    assert_finds(&Options::new(), &text);
}

#[test]
fn it_stops_at_the_count_or_at_a_limit() {
    let text = "#\\foo ".repeat(1000) + "(";
    assert_eq!(faults(Input::from_bytes(text.as_bytes()), &Options::new()).len(), 20);
    let shallow = options(|o| o.set_limit(Limit::Depth, 2));
    let found = faults(Input::from_bytes(b"#\\foo (((((a))))) #\\bar"), &shallow);
    let kinds: Vec<_> = found.iter().map(|fault| fault.error.kind()).collect();
    assert_eq!(kinds, [ErrorKind::Syntax, ErrorKind::Limit]);
    assert_eq!(faults(Input::pushed(), &shallow)[0].error.kind(), ErrorKind::Port);
}

/// Each would take minutes if its cost were quadratic.
#[test]
fn hostile_text_ends() {
    for unit in [")", "(", "(\n", " (\n", "\"\n", "\"a\n\"b", "(]", "\n", "(a\n\"", ". ", "#;"] {
        let text = unit.repeat(200_000) + "(";
        assert!(!faults(Input::from_bytes(text.as_bytes()), &Options::new()).is_empty(), "{unit}");
    }
}
