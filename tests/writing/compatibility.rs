//! Text that a release wrote reads back in every later one. The files in `tests/compatibility` are
//! what each release wrote for the graphs below, and never change; nor do these graphs. With
//! `SSEXP_REFRESH=1`, a dialect that has no file for this release gets one.

use ssexp::{
    Constant, Dialect, ElementType, Extension, Input, Next, Node, Reader, Result, Store, format,
};

use crate::support::options;

fn atoms(store: &mut Store) -> Result<Vec<Node>> {
    let mut nodes = vec![Node::NIL, Node::boolean(true), Node::boolean(false)];
    nodes.extend("a( \n\0\u{7}\u{1b}\u{7f}\u{a0}λ😀".chars().map(Node::char));
    nodes.extend(Constant::all().take(13).map(Node::constant));
    for name in [
        "a",
        "Abc",
        "λ",
        "+",
        "...",
        "->x",
        "1+",
        "",
        "two words",
        "a|b",
        ".",
        "-7",
        "+inf.0x",
        "key:",
    ] {
        nodes.push(store.new_symbol(name)?);
    }
    nodes.extend([store.new_keyword("key")?, store.new_keyword("two words")?]);
    for text in ["", "plain", "\"\\", "\u{7}\u{8}\t\n\r\0\u{7f}\u{85}", "λ水😀"] {
        nodes.push(store.new_string(text)?);
    }
    Ok(nodes)
}

fn numbers(store: &mut Store) -> Result<Vec<Node>> {
    let (one, minus_three) = (store.new_integer(1)?, store.new_integer(-3)?);
    let (zero, big) = (store.new_integer(0)?, store.new_integer_from_limbs(true, &[1, 2, 3])?);
    let (third, half) = (store.new_ratio(one, minus_three)?, store.new_flonum(0.5)?);
    let mut nodes =
        vec![zero, store.new_integer(i64::MAX)?, big, third, store.new_ratio(one, big)?];
    for value in
        [0.1, -0.0, 100.0, 1e21, 5e-324, f64::MAX, f64::INFINITY, f64::NEG_INFINITY, f64::NAN]
    {
        nodes.push(store.new_flonum(value)?);
    }
    for (real, imaginary) in [(zero, one), (third, minus_three), (half, minus_three)] {
        nodes.push(store.new_complex(real, imaginary)?);
    }
    Ok(nodes)
}

fn containers(store: &mut Store) -> Result<Vec<Node>> {
    let (a, quote, text) =
        (store.new_symbol("a")?, store.new_symbol("quote")?, store.new_string("s")?);
    let (ring, vector) = (store.new_pair(a, a)?, store.new_vector(2, text)?);
    store.set_cdr(ring, ring)?;
    let (nest, bytes) = (store.new_vector(2, ring)?, store.new_bytevector(&[0, 255])?);
    store.vector_set(nest, 1, nest)?;
    Ok(vec![
        store.new_list([a, text], Node::NIL)?,
        store.new_list([a, Node::NIL], a)?,
        store.new_list([quote, a], Node::NIL)?,
        store.new_vector(0, a)?,
        store.new_vector(2, a)?,
        store.new_bytevector(&[])?,
        store.new_box(a)?,
        store.new_pair(bytes, bytes)?,
        bytes,
        ring,
        vector,
        nest,
    ])
}

fn arrays(store: &mut Store) -> Result<Vec<Node>> {
    let (seven, ten) = (store.new_integer(7)?, store.new_integer(10)?);
    let mut nodes = Vec::new();
    for element in ElementType::all().take(22) {
        let fill = match element.name() {
            "bool" => Node::boolean(true),
            "char" => Node::char('λ'),
            name if name.starts_with("fix") => seven,
            _ => store.new_ratio(seven, ten)?,
        };
        for shape in [&[2][..], &[2, 1]] {
            nodes.push(store.new_array(element, shape, fill)?);
        }
    }
    for shape in [&[][..], &[0, 2], &[2, 0, 3]] {
        nodes.push(store.new_array(ElementType::Any, shape, seven)?);
        nodes.push(store.new_array(ElementType::Flor64b, shape, seven)?);
    }
    let cyclic = store.new_array(ElementType::Any, &[1, 2], seven)?;
    store.array_set(cyclic, &[0, 1], cyclic)?;
    nodes.push(cyclic);
    Ok(nodes)
}

/// What 0.1 did not have.
fn added_in_0_2(store: &mut Store) -> Result<Vec<Node>> {
    use Extension::*;
    let (a, two, bytes) =
        (store.new_symbol("a")?, store.new_integer(2)?, store.new_bytevector(b"a\xff")?);
    let mut nodes = Vec::new();
    for which in Extension::all().take(22) {
        let text = store.new_string(match which {
            Builtin => "car",
            UnknownConstant => "#<it>",
            Extflonum => "1.5t0",
            _ => r"a/\d [é]",
        })?;
        let children = match which {
            SlashRegexp => vec![text, Node::boolean(true)],
            Gensym => vec![text, store.new_string("1")?],
            ModifiedCharacter => vec![Node::char('('), two],
            PerlRegexp | IncompleteString => vec![bytes],
            Hash | HashEq | HashEqv | HashAlways | Prefab | Record | Constructor => vec![a, text],
            U1Vector | F8Vector => vec![store.new_integer(1)?],
            _ => vec![text],
        };
        nodes.push(store.new_extension(which, children)?);
    }
    for which in [Hash, Record] {
        let ring = store.new_extension(which, [a, a])?;
        store.extension_set(ring, 1, ring)?;
        nodes.push(ring);
    }
    for value in [1e7, 12345000.0, 1e10, 1e-4, 1.5e-7] {
        nodes.push(store.new_flonum(value)?);
    }
    for name in ["@a", "#%a", "5F720070", "1t0", "1_0", "1p2", "a:b", ":a", "+i", "a'b"] {
        nodes.push(store.new_symbol(name)?);
    }
    // Only text can make this one.
    nodes.push(ssexp::parse(store, "1/2+0.5i", &options(|o| o.set_dialect(Dialect::Gambit)))?);
    Ok(nodes)
}

fn graphs(store: &mut Store) -> Result<Vec<Node>> {
    let mut graphs = Vec::new();
    for make in [atoms, numbers, containers, arrays, added_in_0_2] {
        graphs.extend(make(store)?);
    }
    Ok(graphs)
}

fn path(release: &str, dialect: Dialect) -> String {
    let suffix =
        if dialect == Dialect::Default { String::new() } else { format!("-{}", dialect.name()) };
    format!("{}/tests/compatibility/{release}{suffix}.scm", env!("CARGO_MANIFEST_DIR"))
}

/// Each line of a file is `(index graph)`, since a dialect cannot spell every graph.
fn check(release: &str, dialect: Dialect) -> Result<()> {
    let (path, mut store) = (path(release, dialect), Store::new());
    let (text, graphs) = (std::fs::read_to_string(&path).expect(&path), graphs(&mut store)?);
    let options = options(|o| o.set_dialect(dialect));
    let (mut reader, mut count) = (Reader::new(Input::from_bytes(text.as_bytes())), 0);
    while let Next::Item(entry) = reader.read(&mut store, &options)? {
        let index: usize = format(&store, store.car(entry)?, &options)?.parse().unwrap();
        let graph = store.car(store.cdr(entry)?)?;
        assert!(store.same_graph(graph, &store, graphs[index])?, "graph {index} in {path}");
        count += 1;
    }
    assert_eq!(count, text.lines().count(), "{path}");
    Ok(())
}

#[test]
fn what_release_0_1_wrote_reads_back() -> Result<()> {
    Dialect::all().take(8).try_for_each(|dialect| check("0.1", dialect))
}

#[test]
fn what_release_0_2_wrote_reads_back() -> Result<()> {
    for dialect in Dialect::all() {
        let (path, mut store) = (path("0.2", dialect), Store::new());
        if std::env::var_os("SSEXP_REFRESH").is_some() && !std::fs::exists(&path).unwrap() {
            let (graphs, options) = (graphs(&mut store)?, options(|o| o.set_dialect(dialect)));
            let line = |(index, graph)| {
                Some(format!("({index} {})\n", format(&store, graph, &options).ok()?))
            };
            std::fs::write(
                &path,
                graphs.into_iter().enumerate().filter_map(line).collect::<String>(),
            )
            .unwrap();
        }
        check("0.2", dialect)?;
    }
    Ok(())
}
