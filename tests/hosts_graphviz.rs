//! What Graphviz itself makes of the pictures.

mod support;

use std::process::Command;

use ssexp::{Graphviz, Node, Options, Output, Store};
use support::graph::{Graph, Kinds};

/// One picture of `data`, as `dot` renders it in SVG.
fn svg(store: &Store, data: &[Node]) -> String {
    let (mut picture, mut output) = (Graphviz::new(), Output::in_memory());
    for &datum in data {
        picture.draw(store, datum, &Options::new(), &mut output).unwrap();
    }
    picture.finish(&mut output).unwrap();
    let source = std::str::from_utf8(output.bytes().unwrap()).unwrap();
    // A warning comes before the picture, and so spoils it.
    let svg = support::pipe_through(Command::new("sh").args(["-c", "dot -Tsvg 2>&1"]), source);
    assert!(svg.starts_with("<?xml") && svg.ends_with("</svg>\n"), "{svg}");
    assert_eq!(svg.matches("<svg").count(), 1);
    assert_eq!(svg.matches("class=\"edge\"").count(), source.matches(" -> ").count());
    svg
}

/// The texts that an SVG file shows.
fn shown(svg: &str) -> Vec<String> {
    let entities = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&#45;", "-"),
        ("&#39;", "'"),
        ("&amp;", "&"),
    ];
    let unescape = |text: &str| {
        entities.iter().fold(text.to_owned(), |text, (entity, c)| text.replace(entity, c))
    };
    let texts = regex_lite::Regex::new("<text[^>]*>(.*)</text>").unwrap();
    texts.captures_iter(svg).map(|found| unescape(&found[1])).collect()
}

#[test]
#[ignore = "needs graphviz"]
fn text_stays_text() {
    let mut store = Store::new();
    for text in [
        "\"a\" 'b'",
        "{a|<b>c}",
        "</td></tr></table>>]",
        "<b>bold</b>",
        "&amp;",
        "&lt;",
        "&#65;",
        "&amp;amp;",
        "a&b",
        "\\N",
        "\\G\\E\\L",
        "\\n\\l",
        "\\\\N",
        "a\\",
        "<!-- a -->",
        "]]>",
        "λ水",
    ] {
        let piece = store.new_string(text).unwrap();
        let foreign = store.new_foreign(0, [piece], false).unwrap();
        assert_eq!(shown(&svg(&store, &[foreign])), [text]);
    }
    let piece = store.new_string("\0\n\x1b\u{ffff}").unwrap();
    let foreign = store.new_foreign(0, [piece], false).unwrap();
    assert_eq!(shown(&svg(&store, &[foreign])), ["\\x0;\\xa;\\x1b;\\xffff;"]);
}

#[test]
#[ignore = "needs graphviz"]
fn random_graphs_render_with_every_arrow() {
    let mut store = Store::new();
    svg(&store, &[]);
    for mut rng in support::seeds(60) {
        let data = [30, 10].map(|size| Graph::random(&mut rng, size, Kinds::All).build(&mut store));
        svg(&store, &data);
    }
}
