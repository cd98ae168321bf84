//! Data that own their stores, and the loop over a reader.

use std::io::{self, Read};

use ssexp::{Document, ErrorKind, Input, Next, Node, Options, Reader};

use crate::document;
use crate::support::{kind_of, options, show};

/// What one loop gives. It must stay ended.
fn texts(reader: &mut Reader, options: &Options) -> Vec<String> {
    let mut documents = reader.documents(options);
    let text = |next: ssexp::Result<Document>| match next {
        Ok(document) => document.to_string(),
        Err(error) => format!("{:?}", error.kind()),
    };
    let texts = documents.by_ref().take(100).map(text).collect();
    assert!(documents.next().is_none());
    texts
}

#[test]
fn a_document_is_one_datum() {
    assert_eq!(kind_of(Document::parse(" ", &Options::new())), ErrorKind::Incomplete);
    assert_eq!(kind_of(Document::parse("a b", &Options::new())), ErrorKind::Syntax);
}

#[test]
fn a_document_can_be_sent_and_taken_apart() {
    let (mut store, node) = std::thread::spawn(|| document("(a b)")).join().unwrap().into_parts();
    store.set_car(node, Node::NIL).unwrap();
    assert_eq!(show(&store, node), "(() b)");
}

#[test]
fn the_documents_of_a_reader_can_be_kept_with_their_places() {
    let (mut reader, options) =
        (Reader::new(Input::from_bytes(b"a\n (b) #;c")), options(|it| it.set_spans(true)));
    let all: Vec<_> = reader.documents(&options).map(Result::unwrap).collect();
    assert_eq!(format!("{all:?}"), "[a, (b)]");
    let error = all[1].datum().get("key").unwrap_err();
    assert_eq!(error.to_string(), "2:2: the list has no entry for key");
}

#[test]
fn the_loop_ends_after_an_error_and_another_can_follow() {
    let (mut reader, options) =
        (Reader::new(Input::from_bytes(b"a (#\\bad b) c (")), Options::new());
    assert_eq!(texts(&mut reader, &options), ["a", "Syntax"]);
    reader.recover(&options).unwrap();
    assert_eq!(texts(&mut reader, &options), ["c", "Incomplete"]);
}

#[test]
fn a_stream_that_always_fails_gives_one_error() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::BrokenPipe.into())
        }
    }
    let mut reader = Reader::new(Input::from_reader(b"a ".chain(Broken)).unwrap());
    assert_eq!(texts(&mut reader, &Options::new()), ["a", "Io"]);
}

#[test]
fn a_stop_in_mid_datum_is_an_error_and_not_the_end() {
    let options = options(|it| it.set_host_syntax(true));
    let mut reader = Reader::new(Input::pushed());
    reader.input().push(b"a (b ").unwrap();
    assert_eq!(texts(&mut reader, &options), ["a", "Port"]);
    reader.input().push(b"c) d (#? e) f").unwrap();
    reader.input().push_eof().unwrap();
    assert_eq!(reader.recover(&options).unwrap(), Next::Item(()));
    assert_eq!(texts(&mut reader, &options), ["d", "Port"]);
    assert_eq!(reader.recover(&options).unwrap(), Next::Item(()));
    assert_eq!(texts(&mut reader, &options), ["f"]);
}
