//! Where a datum stood, and the errors that say so.

use ssexp::{Datum, Document, Input, Next, Options, Position, Reader, Result, Store, Value};

use crate::document;
use crate::support::text::random_datum;
use crate::support::{error_of, seeds};

const CONFIG: &str = "; λ
 ((name . 7)
  (server (ports 80 x 443)
          (mask #(1 x)))
  (scale 1/2))";

#[track_caller]
fn failure<T>(result: Result<T>) -> String {
    error_of(result).to_string()
}

#[test]
fn an_error_says_where_its_datum_stood() -> Result<()> {
    let document = document(CONFIG);
    let (config, server) = (document.datum(), document.datum().get("server")?);
    assert_eq!(failure(config.vector()), "2:2: expected a vector, not a pair");
    assert_eq!(failure(config.get("na\nme")), "2:2: the list has no entry for na\\xa;me");
    assert_eq!(failure(server.get("host")), "3:3: the list has no entry for host");
    assert_eq!(failure(config.get("name")?.string()), "2:11: expected a string, not an integer");

    // The one symbol stands in two places.
    let (ports, mask) = (server.get("ports")?.list()?, server.get("mask")?.single()?.vector()?);
    for (elements, place) in [(ports, "3:21"), (mask, "4:21")] {
        let sum: Result<u32> = elements.map(Datum::integer::<u32>).sum();
        assert_eq!(failure(sum), format!("{place}: expected an integer, not a symbol"));
    }

    let Value::Ratio(_, below) = config.get("scale")?.single()?.value() else { panic!("no ratio") };
    let error = below.expected("a power of ten");
    assert_eq!(error.message(), "expected a power of ten, not an integer");
    assert_eq!(error.position(), Some(Position { offset: 79, line: 5, column: 10 }));
    assert_eq!(error.excerpt(), None);
    Ok(())
}

#[test]
fn a_dotted_tail_has_its_own_place() {
    let document = document("(a b . c)");
    assert_eq!(failure(document.datum().split_tail().1.real()).split(' ').next(), Some("1:8:"));
}

#[test]
fn a_whole_datum_has_a_place_whatever_follows_it() {
    for text in ["\n  x", "\n  x ", "\n  x ; end\n#;(y)"] {
        assert_eq!(failure(document(text).datum().list()), "2:3: expected a list, not a symbol");
    }
}

#[test]
fn a_root_in_a_store_has_the_span_that_it_is_given() -> Result<()> {
    let (mut store, mut reader) = (Store::new(), Reader::new(Input::from_bytes(b"  (a)")));
    let Next::Item(node) = reader.read(&mut store, Options::new().set_spans(true))? else {
        panic!("no datum")
    };
    let root = store.datum(node)?;
    assert_eq!(failure(root.string()), "expected a string, not a pair");
    assert_eq!(failure(root.single()?.string()), "1:4: expected a string, not a symbol");
    let root = root.with_span(reader.datum_span());
    assert_eq!(failure(root.string()), "1:3: expected a string, not a pair");
    Ok(())
}

#[test]
fn without_spans_there_is_no_place() -> Result<()> {
    let document = Document::parse(CONFIG, &Options::new())?;
    assert_eq!(document.datum().span(), None);
    assert_eq!(
        failure(document.datum().get("name")?.string()),
        "expected a string, not an integer"
    );
    Ok(())
}

#[test]
fn the_text_at_the_span_of_an_element_reads_as_that_element() {
    for mut rng in seeds(500) {
        let text = random_datum(&mut rng, false);
        let whole = document(&text);
        let mut pending = vec![whole.datum()];
        while let Some(datum) = pending.pop() {
            let span = datum.span().unwrap();
            let piece = &text[span.start.offset as usize..span.end.offset as usize];
            if !["'", "`", ",", ",@", "#'"].contains(&piece) {
                assert_eq!(document(piece).to_string(), datum.to_string(), "{text}");
            }
            match datum.value() {
                Value::Vector(elements) => pending.extend(elements),
                Value::Box(content) => pending.push(content),
                _ => pending.extend(datum.split_tail().0),
            }
        }
    }
}
