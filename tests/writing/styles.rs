//! `display`, abbreviations, foreign objects, and the ports that are written to.

use ssexp::{Dialect, ErrorKind, Labels, Node, Options, Output, Store, Writer};

use crate::support::graph::{Graph, Kinds};
use crate::support::{check_table, datum, kind_of, options, reprint, seeds, show};

#[test]
fn the_output_example_of_srfi_6() {
    let (mut store, mut writer) = (Store::new(), Writer::new(Output::in_memory()));
    let list = datum(&mut store, "(a b c)");
    writer.write(&store, store.car(list).unwrap(), &Options::new()).unwrap();
    assert_eq!(writer.output().bytes().unwrap(), b"a");
    writer.write(&store, store.cdr(list).unwrap(), &Options::new()).unwrap();
    assert_eq!(writer.output().bytes().unwrap(), b"a(b c)");
}

#[test]
fn display_writes_bare_text() {
    let mut display = options(|o| o.set_display(true));
    check_table(
        &display,
        r#"
        ("a \"b\"" #\c |d e| 1.5 #t) => (a "b" c d e 1.5 #t)
        #2A:char((#\a #\λ))          => #2A:char((a λ))
        #1=("s" . #1#)               => #1=(s . #1#)
        "#,
    );
    assert_eq!(kind_of(reprint("(\"s\")", display.set_strict(true))), ErrorKind::Unwritable);
}

#[test]
fn an_abbreviation_hides_no_label_and_changes_no_meaning() {
    check_table(
        &options(|o| o.set_abbreviations(true)),
        r#"
        ('a `(b ,c ,@d) #'e #`f #,g #,@h) => ('a `(b ,c ,@d) #'e #`f #,g #,@h)
        ((quote) (quote a b) (quote . a)) => ((quote) (quote a b) (quote . a))
        (a quote b)                       => (a quote b)
        ''()                              => ''()
        #1='#1#                           => #1='#1#
        ((quote . #1=(a)) #1#)            => ((quote . #1=(a)) #1#)
        (unquote |@x|)                    => (unquote |@x|)
        "#,
    );
}

#[test]
fn abbreviated_graphs_read_back() {
    let abbreviating = options(|o| o.set_abbreviations(true));
    for mut rng in seeds(2000) {
        let mut store = Store::new();
        let root = Graph::random(&mut rng, 60, Kinds::All).build(&mut store);
        let text = ssexp::format(&store, root, &abbreviating).unwrap();
        let back = datum(&mut store, &text);
        assert!(store.same_graph(root, &store, back).unwrap(), "{text}");
    }
}

#[test]
fn strings_are_escaped_at_every_offset() {
    let escapes = [
        ("\"", "\\\""),
        ("\\", "\\\\"),
        ("\n", "\\n"),
        ("\0", "\\x0;"),
        ("\u{85}", "\\x85;"),
        ("€", "€"),
        ("", ""),
    ];
    let mut store = Store::new();
    for (raw, escaped) in escapes {
        for (before, after) in (0..70).flat_map(|len| [(len, 0), (len, 33)]) {
            let (before, after) = ("a".repeat(before), "z".repeat(after));
            let string = store.new_string(&format!("{before}{raw}{after}")).unwrap();
            let text = show(&store, string);
            assert_eq!(text, format!("\"{before}{escaped}{after}\""));
            let back = datum(&mut store, &text);
            assert_eq!(store.text(back).unwrap(), store.text(string).unwrap());
        }
    }
}

fn foreign(store: &mut Store, pieces: &[&str], readable: bool) -> Node {
    let pieces: Vec<_> = pieces.iter().map(|piece| store.new_string(piece).unwrap()).collect();
    store.new_foreign(7, pieces, readable).unwrap()
}

#[test]
fn a_cycle_through_a_foreign_object_gets_a_label() {
    let mut store = Store::new();
    let procedure = foreign(&mut store, &["#<procedure>"], false);
    let record = foreign(&mut store, &["#<node value: ", " next: ", ">"], false);
    assert_eq!(show(&store, record), "#<node value: #f next: #f>");

    let list = store.new_list([procedure, procedure, record], Node::NIL).unwrap();
    store.foreign_set(record, 1, list).unwrap();
    assert_eq!(show(&store, record), "#1=#<node value: #f next: (#2=#<procedure> #2# #1#)>");
    let unlabelled = ssexp::format(&store, record, &options(|o| o.set_labels(Labels::None)));
    assert_eq!(kind_of(unlabelled), ErrorKind::Cycle);
}

#[test]
fn strict_writing_takes_only_readable_foreign_objects() {
    let (mut store, strict) = (Store::new(), options(|o| o.set_strict(true)));
    let (readable, opaque) =
        (foreign(&mut store, &["#s(", ")"], true), foreign(&mut store, &["#<eq>"], false));
    assert_eq!(ssexp::format(&store, readable, &strict).unwrap(), "#s(#f)");
    store.foreign_set(readable, 0, opaque).unwrap();
    assert_eq!(kind_of(ssexp::format(&store, readable, &strict)), ErrorKind::Unwritable);
}

#[test]
fn a_failed_write_leaves_a_port_in_memory_as_it_was() {
    let (mut store, mut writer) = (Store::new(), Writer::new(Output::in_memory()));
    let (list, cut) = (
        datum(&mut store, "(a (b c) d)"),
        options(|o| o.set_print_length(Some(2)).set_strict(true)),
    );
    writer.output().write_str("> ").unwrap();
    writer.write(&store, list, &cut).unwrap_err();
    writer.write(&store, list, &Options::new()).unwrap();
    assert_eq!(writer.output().bytes().unwrap(), b"> (a (b c) d)");
}

/// On a stream the printer pauses whenever the buffer is full, which may be in any state.
#[test]
fn long_data_reach_a_stream_whole() {
    let mut store = Store::new();
    let mut parts: Vec<_> = seeds(3000)
        .map(|mut rng| Graph::random(&mut rng, 60, Kinds::All).build(&mut store))
        .collect();
    parts.push(store.new_string(&"λ\n".repeat(100_000)).unwrap());
    parts.push(store.new_bytevector(&[200; 100_000]).unwrap());
    parts.push(datum(&mut store, &format!("#2A:flor32b({})", "(0.1 2 3)".repeat(20_000))));
    let root = store.new_list(parts, Node::NIL).unwrap();
    for options in [Options::new(), options(|o| o.set_abbreviations(true))] {
        let mut bytes = Vec::new();
        let mut writer = Writer::new(Output::from_writer(&mut bytes).unwrap());
        writer.write(&store, root, &options).unwrap();
        writer.output().close().unwrap();
        drop(writer);
        assert!(bytes == ssexp::format(&store, root, &options).unwrap().as_bytes());
    }
}

#[test]
fn a_hidden_character_is_escaped_wherever_it_stands_in_a_string() {
    let mut store = Store::new();
    for (hidden, filler) in
        [('\u{ad}', "a"), ('\u{202e}', "—"), ('\u{e0001}', "😀"), ('\u{feff}', "\"")]
    {
        for count in 0..70 {
            let side = filler.repeat(count);
            let node = store.new_string(&format!("{side}{hidden}{side}")).unwrap();
            let (side, code) = (side.replace('"', "\\\""), u32::from(hidden));
            assert_eq!(show(&store, node), format!("\"{side}\\x{code:x};{side}\""));
        }
    }
}

#[test]
fn text_with_no_escapes_cannot_be_made_ascii() {
    let (mut store, mut ascii) = (Store::new(), options(|options| options.set_ascii(true)));
    let text = store.new_string("é").unwrap();
    let object = store.new_foreign(1, [text], false).unwrap();
    assert_eq!(kind_of(ssexp::format(&store, object, &ascii)), ErrorKind::Unwritable);
    assert_eq!(
        kind_of(ssexp::format(&store, text, ascii.set_display(true))),
        ErrorKind::Unwritable
    );
}

#[test]
fn a_clone_of_options_has_every_setting_and_then_goes_its_own_way() {
    let text = "(my-form (first operand) (second operand) #u8(1))";
    let mut original = options(|it| it.set_dialect(Dialect::R6rs).set_pretty_width(Some(30)));
    original.set_indent("my-form", Some(1)).unwrap();
    let clone = original.clone();
    original.set_indent("my-form", None).unwrap().set_dialect(Dialect::R7rs);

    let mut store = Store::new();
    let form = datum(&mut store, text);
    let [cloned, changed] = [&clone, &original].map(|it| ssexp::format(&store, form, it).unwrap());
    assert_eq!(cloned, "(my-form (first operand)\n  (second operand)\n  #vu8(1))");
    assert_eq!(changed, "(my-form (first operand)\n         (second operand)\n         #u8(1))");
}
