//! Extensions through the Rust API: their parts, and that what is written of them reads back.

use fastrand::Rng;
use ssexp::Extension::{self, *};
use ssexp::{
    Dialect, ErrorKind, Graphviz, Input, Kind, Next, Node, Options, Output, Reader, Result, Store,
    Switch, format, parse,
};

fn options(dialect: Dialect) -> Options {
    let mut options = Options::new();
    options.set_dialect(dialect);
    options
}

#[test]
fn each_has_the_children_that_its_type_names() -> Result<()> {
    use Dialect::{Chez, Chibi, Gauche, Mit, Racket, S7};
    let mut store = Store::new();
    for (dialect, text, which, children) in [
        (Racket, r#"#rx"a\\.""#, Regexp, r#""a\\.""#),
        (Racket, r##"#px#"a""##, PerlRegexp, "#u8(97)"),
        (Racket, "#hashalw((a . 1) (b 2))", HashAlways, "a 1 b (2)"),
        (Racket, "#s((p 1) x)", Prefab, "(p 1) x"),
        (Racket, "1t0", Extflonum, r#""1t0""#),
        (Gauche, r"#/\d\//i", SlashRegexp, r#""\\d/" #t"#),
        (Gauche, r"#[^\]]", CharacterSet, r#""^\\]""#),
        (Gauche, r#"#`",a""#, CommaInterpolation, r#"",a""#),
        (Gauche, r#"#*"é\xff""#, IncompleteString, "#u8(195 169 255)"),
        (Chez, r"#{|a b| \x31;}", Gensym, r#""a b" "1""#),
        (Chez, "#:g", UninternedSymbol, r#""g""#),
        (Mit, r"#\h-c-space", ModifiedCharacter, r"#\space 10"),
        (S7, "#_car", Builtin, r#""car""#),
        (S7, "#<it>", UnknownConstant, r##""#<it>""##),
        (Chibi, "#u1(0 1)", U1Vector, "0 1"),
    ] {
        let node = parse(&mut store, text, &options(dialect))?;
        assert_eq!((store.kind(node)?, store.extension_type(node)?), (Kind::Extension, which));
        let child = |index| format(&store, store.extension_ref(node, index)?, &Options::new());
        let found: Result<Vec<_>> = (0..store.extension_length(node)?).map(child).collect();
        assert_eq!(found?.join(" "), children, "{text}");
    }
    Ok(())
}

#[test]
fn they_compare_copy_freeze_and_are_drawn() -> Result<()> {
    let (mut store, mut other, racket) = (Store::new(), Store::new(), options(Dialect::Racket));
    let mut read = |text| parse(&mut store, text, &racket);
    let [ring, unrolled, table] =
        ["#1=#s(a #1#)", "#s(a #1=#s(a #1#))", "#1=#hash((a . #1#))"].map(&mut read);
    let (ring, unrolled, table) = (ring?, unrolled?, table?);
    assert!(store.equal(ring, &store, unrolled)? && !store.same_graph(ring, &store, unrolled)?);
    assert!(!store.equal(ring, &store, table)?);
    let copy = other.copy_from(&store, table)?;
    assert!(other.same_graph(copy, &store, table)?);
    store.freeze(ring)?;
    assert_eq!(store.extension_set(ring, 0, Node::NIL).unwrap_err().kind(), ErrorKind::Frozen);

    let mut output = Output::in_memory();
    Graphviz::new().draw(&store, ring, &racket, &mut output)?;
    assert!(String::from_utf8_lossy(output.bytes()?).contains(">prefab<"));
    Ok(())
}

#[test]
fn children_must_fit_the_type() -> Result<()> {
    let mut store = Store::new();
    for (which, count) in [(Hash, 1), (Prefab, 0), (Gensym, 1), (Regexp, 2)] {
        let refused = store.new_extension(which, vec![Node::NIL; count]);
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::Argument);
    }
    let regexp = store.new_extension(Regexp, [Node::NIL])?;
    store.extension_set(regexp, 0, regexp)?;
    let refused = format(&store, regexp, &options(Dialect::Racket));
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Unwritable);
    Ok(())
}

#[test]
fn print_limits_and_spans_reach_into_them() -> Result<()> {
    let (mut store, mut racket) = (Store::new(), options(Dialect::Racket));
    let text = r#"(#hash((a . 1) (b . 2) (c . 3)) . #rx"a" . #s(p (1)))"#;
    let list = parse(&mut store, text, racket.set_spans(true))?;
    let table = store.car(store.cdr(list)?)?;
    let start = |node, index| store.child_span(node, index).unwrap().unwrap().start.offset as usize;
    assert_eq!(
        [start(list, 0), start(table, 2), start(table, 3)],
        ["#rx", "b", "2"].map(|it| text.find(it).unwrap())
    );
    assert_eq!(
        format(&store, table, racket.set_print_length(Some(2)))?,
        "#hash((a . 1) (b . 2) ...)"
    );
    racket.set_print_length(None).set_print_depth(Some(1));
    assert_eq!(format(&store, list, &racket)?, r#"(#rx"a" ... ...)"#);
    Ok(())
}

/// Release 0.1 had none of these, and a host that reads them itself must go on getting them.
#[test]
fn a_host_keeps_the_forms_that_it_had() -> Result<()> {
    use Dialect::{Chez, Chicken, Gambit, Racket};
    let goes_to_host = |dialect, text: &str| -> Result<bool> {
        let mut reader = Reader::new(Input::from_bytes(text.as_bytes()));
        let next = reader.read(&mut Store::new(), options(dialect).set_host_syntax(true))?;
        Ok(matches!(next, Next::HostSyntax))
    };
    for text in ["#{a b}", "#:g", "#[a]", "#36rZ", "#x1p1", "#rx\"a\"", "#!null"] {
        assert!(goes_to_host(Chez, text)?, "{text}");
    }
    assert!(goes_to_host(Gambit, "#:g")? && goes_to_host(Chicken, "#+a b")?);
    assert!(!goes_to_host(Racket, "#rx\"a\"")? && goes_to_host(Racket, "#z")?);
    Ok(())
}

fn random_extension(store: &mut Store, random: &mut Rng, depth: u32) -> Result<Node> {
    const PIECES: [&str; 20] = [
        "a", "A", "1", "1t0", "#<", ">", "/", "\\", "[", "]", "{", "}", "|", " ", "\r", "\0", "\"",
        ":", "é", "\u{feff}",
    ];
    let which = random.choice(Extension::all().collect::<Vec<_>>()).unwrap();
    let mut text =
        || (0..random.u8(..4)).map(|_| PIECES[random.usize(..PIECES.len())]).collect::<String>();
    let (first, second) = (text(), text());
    let children = match which {
        SlashRegexp => vec![store.new_string(&first)?, Node::boolean(random.bool())],
        Gensym => vec![store.new_string(&first)?, store.new_string(&second)?],
        ModifiedCharacter => {
            vec![Node::char(random.char('\0'..'\u{100}')), store.new_integer(random.i64(1..16))?]
        }
        PerlRegexp | IncompleteString => {
            vec![store.new_bytevector(&[random.u8(..), random.u8(..)])?]
        }
        Hash | HashEq | Prefab | Record | Constructor if depth > 0 => {
            let child = random_extension(store, random, depth - 1)?;
            vec![child, child]
        }
        Hash | HashEq | HashEqv | HashAlways => vec![],
        _ => vec![store.new_string(&first)?],
    };
    store.new_extension(which, children)
}

#[test]
fn under_any_switches_they_read_back_or_are_refused() -> Result<()> {
    let (mut random, mut written) = (Rng::with_seed(14), [0; 22]);
    for dialect in Dialect::all().collect::<Vec<_>>().into_iter().cycle().take(3000) {
        let (mut store, mut options, odds) = (Store::new(), options(dialect), random.u8(2..20));
        for switch in Switch::all().filter(|_| random.u8(..odds) == 0) {
            options.set_switch(switch, !options.switch(switch));
        }
        options.set_ascii(random.u8(..8) == 0).set_pretty_width(random.bool().then_some(10));
        for _ in 0..60 {
            let node = random_extension(&mut store, &mut random, 2)?;
            let text = match format(&store, node, &options) {
                Err(error) if error.kind() == ErrorKind::Unwritable => continue,
                text => text?,
            };
            let on = || Switch::all().filter(|&it| options.switch(it)).collect::<Vec<_>>();
            let back = parse(&mut store, &text, &options)
                .unwrap_or_else(|error| panic!("{text:?}: {error}, under {:?}", on()));
            assert!(store.same_graph(node, &store, back)?, "{text:?} under {:?}", on());
            written[store.extension_type(node)? as usize] += 1;
        }
    }
    assert!(!written.contains(&0), "{written:?}");
    Ok(())
}
