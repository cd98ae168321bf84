//! Which parts get a label, and that the labels read back.

use ssexp::{ErrorKind, Labels, Options, Output, Store, Writer};

use crate::support::graph::{Graph, Kinds};
use crate::support::{check_table, datum, kind_of, options, reprint, seeds, show};

#[test]
fn each_mode_writes_what_a_naive_printer_does() {
    let mut store = Store::new();
    for mut rng in seeds(2000) {
        let size = rng.usize(1..40);
        let graph = Graph::random(&mut rng, size, Kinds::All);
        let root = graph.build(&mut store);
        for mode in [Labels::All, Labels::Cycles, Labels::None] {
            let written = ssexp::format(&store, root, &options(|o| o.set_labels(mode)));
            match graph.text(mode) {
                Some(expected) => assert_eq!(written.unwrap(), expected, "{mode:?}"),
                None => assert_eq!(kind_of(written), ErrorKind::Cycle),
            }
        }
    }
}

#[test]
fn what_a_writer_wrote_before_does_not_change_the_labels() {
    let (mut store, mut writer, mut expected) =
        (Store::new(), Writer::new(Output::in_memory()), String::new());
    for mut rng in seeds(2000) {
        let size = rng.usize(1..12);
        let graph = Graph::random(&mut rng, size, Kinds::All);
        let (root, mode) = (graph.build(&mut store), [Labels::All, Labels::Cycles][rng.usize(..2)]);
        writer.write(&store, root, &options(|o| o.set_labels(mode))).unwrap();
        expected += &graph.text(mode).unwrap();
    }
    assert_eq!(std::str::from_utf8(writer.output().bytes().unwrap()).unwrap(), expected);
}

#[test]
fn sharing_is_found_however_much_text_comes_before_it() {
    for count in [0, 1, 5_000, 12_000, 50_000] {
        for shared in ["(a)", "\"s\"", "#(a)", "#u8(1)", "\"\\n\""] {
            let text = format!("(#1={shared}{} #1#)", " (b c)".repeat(count));
            let (mut store, mut streamed) = (Store::new(), Vec::new());
            let root = datum(&mut store, &text);
            let mut writer = Writer::new(Output::from_writer(&mut streamed).unwrap());
            writer.output().write_str("x ").unwrap();
            writer.write(&store, root, &Options::new()).unwrap();
            drop(writer);
            assert!(streamed == format!("x {text}").as_bytes(), "{count} {shared}");
            assert!(show(&store, root) == text, "{count} {shared}");
        }
    }
}

#[test]
fn random_graphs_read_back_with_their_sharing() {
    let (mut built, mut read) = (Store::new(), Store::new());
    for mut rng in seeds(1000) {
        built.reset();
        read.reset();
        let size = rng.usize(1..200);
        let root = Graph::random(&mut rng, size, Kinds::All).build(&mut built);
        let text = show(&built, root);
        let back = datum(&mut read, &text);
        assert!(built.same_graph(root, &read, back).unwrap(), "{text}");
        assert_eq!(show(&read, back), text);
    }
}

#[test]
fn labels_on_cycles_alone_read_back_equal() {
    let cycles = options(|o| o.set_labels(Labels::Cycles));
    for mut rng in seeds(500) {
        let mut store = Store::new();
        let root = Graph::random(&mut rng, 30, Kinds::All).build(&mut store);
        let text = ssexp::format(&store, root, &cycles).unwrap();
        let back = datum(&mut store, &text);
        assert!(store.equal(root, &store, back).unwrap(), "{text}");
    }
}

#[test]
fn only_what_has_identity_gets_a_label() {
    check_table(
        &Options::new(),
        r#"
        (#1="" #1# #2=#() #2# #3=#u8() #3# #4=#2A() #4#) => ("" "" #() #() #u8() #u8() #2A() #2A())
        (#1=a #1# #2=1.5 #2# #3=1/2 #3# #4=#:k #4#)      => (a a 1.5 1.5 1/2 1/2 #:k #:k)
        (#1=99999999999999999999 #1#)                    => (99999999999999999999 99999999999999999999)
        (#5="s" #5# #4=#u8(1) #4# #3=#&1 #3#)            => (#1="s" #1# #2=#u8(1) #2# #3=#&1 #3#)
        ("s" "s" (a) (a))                                => ("s" "s" (a) (a))
        (#1=(a . #2=(b . #3=(c))) #3# #2#)               => ((a . #1=(b . #2=(c))) #2# #1#)
        "#,
    );
}

#[test]
fn the_first_label_is_any_number() {
    for first in [0, 9, u64::from(u32::MAX), u64::MAX] {
        let second = u128::from(first) + 1;
        let text =
            reprint("#5=(#6=(a) #6# . #5#)", &options(|o| o.set_first_label(first))).unwrap();
        assert_eq!(text, format!("#{first}=(#{second}=(a) #{second}# . #{first}#)"));
        assert_eq!(reprint(&text, &Options::new()).unwrap(), "#1=(#2=(a) #2# . #1#)");
    }
}
