//! Borrowed data and documents, which only Rust has.

use std::error::Error as _;
use std::io::{self, Cursor, Read, Write};

use ssexp::{Document, ErrorKind, Input, Options, Reader, Result};

use crate::SAMPLE;
use crate::allocator::{Plan, follow, ledger, watched};

/// Runs `scenario` with every allocation from the nth refused, for each n, and gives each outcome. In the
/// last, nothing was refused.
fn outcomes<T>(mut scenario: impl FnMut() -> T) -> Vec<T> {
    let mut outcomes = Vec::new();
    loop {
        follow(Plan::From(outcomes.len()));
        outcomes.push(watched(&mut scenario));
        if ledger().refusals == 0 {
            follow(Plan::Grant);
            return outcomes;
        }
    }
}

#[test]
fn a_datum_is_shown_or_says_that_memory_ran_out() {
    let document = Document::parse(SAMPLE, &Options::new()).unwrap();
    let (whole, mut room) = (format!("{document:#}"), [0; 4096]);
    let shown = outcomes(|| {
        let mut out = Cursor::new(&mut room[..]);
        write!(out, "{document:#}").unwrap();
        let len = out.position() as usize;
        [whole.as_bytes(), b"#<a pair: out of memory>"].map(|text| *text == room[..len])
    });
    assert_eq!((shown[0], shown[shown.len() - 1]), ([false, true], [true, false]));
    assert!(!shown.contains(&[false, false]));
}

#[test]
fn a_configuration_is_read_or_memory_runs_out() {
    let options = with_spans();
    let load = || -> Result<u8> {
        let mut reader = Reader::new(Input::from_bytes(b"((a 1 2)) ((b . 3))"));
        let sum_of = |document: Result<Document>| -> Result<u8> {
            document?.datum().get("a")?.list()?.map(|it| it.integer::<u8>()).sum()
        };
        reader.documents(&options).map(sum_of).sum()
    };
    let mut kinds = outcomes(|| load().map_err(|error| error.kind()));
    kinds.dedup();
    assert_eq!(kinds, [Err(ErrorKind::NoMemory), Err(ErrorKind::Range)]);
}

#[test]
fn a_long_stream_of_documents_takes_constant_memory() {
    let text: String = (0..60_000).map(|n| format!("(name-{n} \"text\" {n}.5)\n")).collect();
    let (options, before) = (with_spans(), ledger().held);
    watched(|| {
        let mut reader = Reader::new(Input::from_reader(text.as_bytes()).unwrap());
        let held = reader.documents(&options).map(|next| next.map(|_| ledger().held).unwrap());
        let (count, most) = held.fold((0, 0), |(count, most), held| (count + 1, held.max(most)));
        assert!(count == 60_000 && most - before < text.len() / 4, "{count} took {most}");
    });
    assert_eq!(ledger().held, before);
}

#[test]
fn the_source_of_an_error_is_freed_with_it() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    let before = ledger().held;
    watched(|| {
        let error = Input::from_reader(Broken).unwrap().read_char().unwrap_err();
        assert!(error.source().is_some());
    });
    assert_eq!(ledger().held, before);
}

fn with_spans() -> Options {
    let mut options = Options::new();
    options.set_spans(true);
    options
}
