//! `Display` and `Debug`.

use std::fmt::{self, Write};

use ssexp::{Constant, Dialect, ElementType, Extension, Node, Options, Store};

use crate::support::graph::{Graph, Kinds};
use crate::support::{datum, options, seeds};
use crate::{document, document_in};

#[test]
fn a_datum_is_shown_as_the_defaults_write_it() {
    let (plain, pretty) = (Options::new(), options(|it| it.set_pretty_width(Some(80))));
    for mut rng in seeds(500) {
        let mut store = Store::new();
        let root = Graph::random(&mut rng, 60, Kinds::All).build(&mut store);
        let [line, lines] = [&plain, &pretty].map(|it| ssexp::format(&store, root, it).unwrap());
        let datum = store.datum(root).unwrap();
        assert_eq!(format!("{datum} {datum:?}"), format!("{line} {line}"));
        assert_eq!(format!("{datum:#} {datum:#?}"), format!("{lines} {lines}"));
    }
}

#[test]
fn a_document_is_shown_as_its_datum() {
    let ring = document("#0=(a 'b . #0#)");
    assert_eq!(format!("{ring} {ring:?}"), "#1=(a (quote b) . #1#) #1=(a (quote b) . #1#)");
    assert_eq!(format!("{ring:#}"), "#1=(a 'b . #1#)");
    assert_eq!(format!("[{:>5}] [{ring:.5}]", document("(a)")), "[  (a)] [#1=(a]");
}

#[test]
fn what_the_default_dialect_lacks_is_shown_in_its_own_notation() {
    for (dialect, text) in [
        (Dialect::Racket, r#"(#rx"a+" #px#"b" #1=#hash((k . #1#)) #s(point 1 2) 1.5t0 #:key)"#),
        (Dialect::Gauche, r#"(#/a+/i #[a-z] #"a ~x" #**"a" #,(tag x) #:name)"#),
        (Dialect::Chez, "#[#{point p1} 1 2]"),
        (Dialect::Mit, r"#\C-x"),
        (Dialect::S7, "(#_car #<name>)"),
        (Dialect::Chibi, "(#u1(0 1) #f8(1.5))"),
        (Dialect::Gambit, "1/2+0.5i"),
    ] {
        assert_eq!(document_in(dialect, text).to_string(), text);
    }
}

#[test]
fn a_cycle_through_a_foreign_object_is_shown() {
    let mut store = Store::new();
    let pieces = ["#<cell ", ">"].map(|text| store.new_string(text).unwrap());
    let cell = store.new_foreign(1, pieces, false).unwrap();
    store.foreign_set(cell, 0, cell).unwrap();
    assert_eq!(store.datum(cell).unwrap().to_string(), "#1=#<cell #1#>");
}

#[test]
fn what_has_no_notation_says_why() {
    let mut store = Store::new();
    let regexp = store.new_extension(Extension::Regexp, [Node::NIL]).unwrap();
    let list = store.new_list([regexp], Node::NIL).unwrap();
    let reason = "#<a pair: no regular expression can be written with such children>";
    assert_eq!(format!("{0} {0:#?}", store.datum(list).unwrap()), format!("{reason} {reason}"));

    let rows = store.new_array(ElementType::Any, &[1 << 30, 0], Node::NIL).unwrap();
    assert!(store.datum(rows).unwrap().to_string().starts_with("#<an array: the count of empty"));
}

#[test]
fn a_failure_of_the_destination_is_passed_on() {
    struct Full;
    impl Write for Full {
        fn write_str(&mut self, _: &str) -> fmt::Result {
            Err(fmt::Error)
        }
    }
    assert!(write!(Full, "{}", document("a")).is_err());
}

#[test]
fn depth_takes_no_stack() {
    let text = "(".repeat(200_000) + &")".repeat(200_000);
    let deep = document(&text);
    assert!(deep.to_string() == text && format!("{deep:#?}") == text);
    assert!(format!("{:?}", deep.datum().value()).starts_with("Pair(((("));
}

#[test]
fn a_node_says_what_it_can_without_a_store() {
    let (mut store, mut other) = (Store::new(), Store::new());
    let number = store.new_integer(-42).unwrap();
    let eof = Node::constant(Constant::Eof);
    let nodes =
        [Node::NIL, Node::boolean(true), Node::boolean(false), Node::char('\n'), number, eof];
    let wanted = r"[Node(()), Node(#t), Node(#f), Node('\n'), Node(-42), Node(#!eof)]";
    assert_eq!(format!("{nodes:?}"), wanted);

    for (text, sort) in [
        ("1.5", "flonum 0"),
        ("#:a", "keyword 0"),
        ("b", "symbol 1"),
        ("\"a\"", "string 0"),
        ("(1)", "pair 0"),
        ("(2)", "pair 1"),
        ("#(1)", "vector 0"),
        ("#&1", "object 0"),
    ] {
        let [one, another] = [&mut store, &mut other].map(|it| format!("{:?}", datum(it, text)));
        assert!(one.starts_with(&format!("Node({sort} of store ")), "{one}");
        assert_ne!(one, another);
    }
}
