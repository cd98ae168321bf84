//! Skipping the rest of a broken datum.

use ssexp::{Dialect, ErrorKind, Input, Limit, Next, Options, Reader, Store, TokenKind};

use crate::dialect;
use crate::support::text::damaged_text;
use crate::support::{options, rows, seeds, show};

/// What a REPL that recovers would be handed, with `!` for each error. The text comes `step` bytes at a time.
fn handed(text: &str, step: usize, options: &Options) -> String {
    let (mut reader, mut store) = (Reader::new(Input::pushed()), Store::new());
    let (mut chunks, mut seen) = (text.as_bytes().chunks(step), Vec::new());
    loop {
        match reader.read(&mut store, options) {
            Ok(Next::Item(datum)) => seen.push(show(&store, datum)),
            Ok(Next::End) => return seen.join(" "),
            Ok(Next::NeedInput) => match chunks.next() {
                Some(chunk) => reader.input().push(chunk).unwrap(),
                None => reader.input().push_eof().unwrap(),
            },
            Ok(_) | Err(_) => {
                seen.push("!".into());
                reader.recover(options).unwrap();
            }
        }
    }
}

#[track_caller]
fn check_table(options: &Options, table: &str) {
    for (text, wanted) in rows(table) {
        for step in [1, 3, usize::MAX] {
            assert_eq!(handed(text, step, options), wanted, "{text} in steps of {step}");
        }
    }
}

#[test]
fn no_part_of_a_broken_datum_is_handed_over() {
    let table = r#"
        #;(old #\nosuch (launch)) next => ! next
        (a "\q" ")" #\) |)| #| ) |# (launch) #\worse) next => ! next
        (a . b c (launch)) next => ! next
        (a . b (c) (launch)) next => ! next
        ((a .) (launch)) next => ! next
        (a [b) (launch)) next => ! next
        #u8(1 256 (launch)) next => ! next
        #2A((1) (2 3) (launch)) next => ! next
        (#1=a #1=(launch)) next => ! next
        (#1# (launch)) next => ! next
        #1=#1# next => ! next
        #; #; #\nosuch (launch) next => ! next
        ' #;(#\nosuch) (launch) next => ! next
        '#\nosuch next => ! next
        #nosuch(launch) next => ! next
        #"a b" next => ! next
        ) next => ! next
        ') next => ! next
        . next => ! next
        (#\nosuch #!fold-case) NEXT => ! next
        (#\nosuch (launch) => !"#;
    check_table(&Options::new(), table);
}

#[test]
fn nor_is_a_part_of_a_form_that_the_dialect_lacks() {
    let table = "
        #; (launch) next => ! next
        #' (launch) next => ! next
        #& (launch) next => ! next
        #u8(launch) next => ! next
        [a (launch)] next => ! next
        #| (launch) |# next => ! next";
    check_table(&dialect(Dialect::R5rs), table);
    let table = r"
        #+(or #\nosuch) (launch) next => ! next
        #+feature (#\nosuch) next => ! next";
    check_table(&dialect(Dialect::Chicken), table);
}

#[test]
fn a_host_can_give_up_on_its_syntax() {
    check_table(&options(|o| o.set_host_syntax(true)), "(a #?b (launch)) next => ! next");
}

#[test]
fn it_waits_for_the_rest_and_otherwise_does_nothing() {
    let (mut reader, mut store, options) =
        (Reader::new(Input::pushed()), Store::new(), Options::new());
    reader.input().push(b"a (#\\nosuch b\n").unwrap();
    assert!(reader.read(&mut store, &options).is_ok());
    assert_eq!(reader.recover(&options).unwrap(), Next::Item(()));
    assert!(reader.read(&mut store, &options).is_err());
    assert_eq!(reader.recover(&options).unwrap(), Next::NeedInput);
    assert!(reader.is_partway());
    reader.input().push(b"c)d").unwrap();
    assert_eq!(reader.recover(&options).unwrap(), Next::Item(()));
    assert_eq!(reader.recover(&options).unwrap(), Next::Item(()));
    assert_eq!(reader.input().read_char().unwrap(), Next::Item('d'));
}

/// Where each top-level datum ends, by its tokens alone; or `None` if some token is bad.
fn ends(text: &[u8], options: &Options) -> Option<Vec<u64>> {
    let (mut reader, mut ends) = (Reader::new(Input::from_bytes(text)), Vec::new());
    let mut open = Vec::new();
    while let Next::Item(token) = reader.read_token(options).unwrap() {
        match token.kind {
            TokenKind::Bad | TokenKind::Incomplete => return None,
            TokenKind::Space | TokenKind::Comment | TokenKind::Directive => continue,
            kind @ (TokenKind::Open | TokenKind::Prefix | TokenKind::DatumComment) => {
                open.push(kind)
            }
            TokenKind::Dot => {}
            kind => {
                if kind == TokenKind::Close {
                    while open.pop().is_some_and(|kind| kind != TokenKind::Open) {}
                }
                while open.last() == Some(&TokenKind::Prefix) {
                    open.pop();
                }
                if open.last() == Some(&TokenKind::DatumComment) {
                    open.pop();
                }
            }
        }
        ends.extend(open.is_empty().then_some(token.span.end.offset));
    }
    ends.push(text.len() as u64);
    Some(ends)
}

#[test]
fn it_stops_where_the_tokens_say_that_the_datum_ends() {
    let mut recoveries = 0;
    for mut rng in seeds(6000) {
        let (text, mut store) = (damaged_text(&mut rng), Store::new());
        let options = options(|o| o.set_limit(Limit::Depth, rng.u64(2..12)).set_spans(rng.bool()));
        let Some(ends) = ends(&text, &options) else { continue };
        let mut reader = Reader::new(Input::from_bytes(&text));
        loop {
            match reader.read(&mut store, &options) {
                Ok(Next::End) => break,
                Ok(_) => {}
                Err(error) => {
                    let failed_at = reader.input().position().offset;
                    reader.recover(&options).unwrap();
                    let wanted = ends.iter().find(|&&end| end >= failed_at).copied();
                    let stopped_at = Some(reader.input().position().offset);
                    assert_eq!(stopped_at, wanted, "{error} in {}", text.escape_ascii());
                    recoveries += usize::from(error.kind() != ErrorKind::Incomplete);
                }
            }
        }
    }
    assert!(recoveries > 500, "{recoveries}");
}
