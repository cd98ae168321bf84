//! Tokens. `fuzz/src/source.rs` has the properties of any text.

use ssexp::TokenKind::*;
use ssexp::{Dialect, ErrorKind, Input, Next, Options, Reader, Store, TokenKind};

use crate::support::{kind_of, options};
use crate::{dialect, utf16};

/// The tokens that `reader` has for now.
fn drain(reader: &mut Reader, options: &Options) -> Vec<(TokenKind, Vec<u8>)> {
    std::iter::from_fn(|| match reader.read_token(options).unwrap() {
        Next::Item(token) => Some((token.kind, token.text.to_vec())),
        _ => None,
    })
    .collect()
}

#[track_caller]
fn assert_tokens(options: &Options, wanted: &[(TokenKind, impl AsRef<[u8]>)]) {
    let wanted: Vec<_> =
        wanted.iter().map(|(kind, text)| (*kind, text.as_ref().to_vec())).collect();
    let text: Vec<u8> = wanted.iter().flat_map(|token| token.1.clone()).collect();
    assert_eq!(drain(&mut Reader::new(Input::from_bytes(&text)), options), wanted);
}

#[test]
#[rustfmt::skip]
fn each_kind_has_its_text() {
    assert_tokens(&Options::new(), &[
        (Space, "\u{feff}"), (Comment, "#!/bin/sh"), (Space, "\r\n"), (Space, "\n"), (Space, " \t"),
        (Directive, "#!fold-case"), (Open, "("), (Symbol, "Ab"), (Comment, "; c "), (Space, "\n"),
        (Comment, "#| #| d |# |#"), (DatumComment, "#;"), (Prefix, "#1="), (Open, "#u8("), (Number, "#x1"),
        (Close, ")"), (Prefix, ",@"), (String, r#""e\n""#), (Character, r"#\("), (Open, "["),
        (Boolean, "#t"), (Close, "]"), (Keyword, "#:k"), (Space, " "), (Dot, "."), (Space, " "),
        (Atom, "#1#"), (Close, ")"), (Close, ")"), (Bad, r"#\nosuch"), (Space, " "), (Prefix, "#2A"),
        (Incomplete, "\"cut\n"),
    ]);
}

#[test]
#[rustfmt::skip]
fn the_dialect_and_its_directives_decide() {
    assert_tokens(&dialect(Dialect::Racket), &[
        (Directive, "#lang racket"), (Space, "\n"), (Atom, "#rx\"a)\""), (Open, "#hash{"), (Close, "}"),
    ]);
    assert_tokens(&dialect(Dialect::R5rs), &[
        (Bad, "["), (Bad, "#| a #| \" |# ( |#"), (Bad, "#"), (String, "\"b\""),
    ]);
    assert_tokens(&dialect(Dialect::R7rs), &[
        (Bad, r"#\SPACE"), (Space, " "), (Directive, "#!fold-case"), (Space, " "), (Character, r"#\SPACE"),
    ]);
    assert_tokens(&options(|o| o.set_host_syntax(true)), &[(HostSyntax, "#"), (Symbol, "?a")]);
}

#[test]
fn the_text_is_in_the_encoding_of_the_source() {
    let unmarked = |text| utf16(text)[2..].to_vec();
    let wide = [(Space, utf16("")), (Symbol, unmarked("λ")), (String, unmarked("\"😀\""))];
    assert_tokens(&Options::new(), &wide);
    let latin: [(_, &[u8]); 3] =
        [(Comment, b";\xe9 coding: latin-1"), (Space, b"\n"), (Symbol, b"caf\xe9")];
    assert_tokens(&dialect(Dialect::Guile), &latin);
}

#[test]
fn a_token_has_its_place_and_a_bad_one_its_error() {
    let mut reader = Reader::new(Input::from_bytes("\"λ\r\nλ\" \"\\q\"".as_bytes()));
    let mut next = || match reader.read_token(&Options::new()).unwrap() {
        Next::Item(token) => (token.span.end, token.error.map(|error| error.to_string())),
        other => panic!("{other:?}"),
    };
    let (end, error) = next();
    assert_eq!((end.offset, end.line, end.column, error), (8, 2, 3, None));
    next();
    assert!(next().1.unwrap().starts_with("2:5: "));
}

#[test]
fn a_pushed_line_gives_all_its_tokens_and_a_cut_token_waits() {
    let (mut reader, options) = (Reader::new(Input::pushed()), Options::new());
    let mut type_in = |text: &str| {
        reader.input().push(text.as_bytes()).unwrap();
        drain(&mut reader, &options)
            .into_iter()
            .map(|token| token.1)
            .collect::<Vec<_>>()
            .join(&b'_')
    };
    assert_eq!(type_in("(a ;b\n"), b"(_a_ _;b_\n");
    assert_eq!(type_in("c #| d"), b"c_ ");
    assert_eq!(type_in(" |# "), b"#| d |#");
    assert_eq!(type_in(" )"), b"  _)");
}

#[test]
fn a_long_comment_or_run_of_spaces_is_one_token_from_a_stream() {
    let parts = [" ".repeat(300_000), format!(";{}", "x".repeat(300_000)), "\n".into()];
    let text = parts.concat();
    let mut reader = Reader::new(Input::from_reader(text.as_bytes()).unwrap());
    assert!(
        drain(&mut reader, &Options::new())
            .iter()
            .map(|it| &it.1[..])
            .eq(parts.iter().map(|it| it.as_bytes()))
    );
}

#[test]
fn tokens_and_data_take_turns_but_not_inside_a_datum() {
    let (mut reader, mut store, options) =
        (Reader::new(Input::pushed()), Store::new(), Options::new());
    reader.input().push(b"(a) ; b").unwrap();
    assert!(matches!(reader.read(&mut store, &options), Ok(Next::Item(_))));
    assert_eq!(drain(&mut reader, &options), [(Space, b" ".to_vec())]);
    reader.input().push(b" c\n(d").unwrap();
    assert_eq!(reader.read(&mut store, &options).unwrap(), Next::NeedInput);
    assert_eq!(kind_of(reader.read_token(&options)), ErrorKind::Port);
    reader.input().push(b")").unwrap();
    let Ok(Next::Item(datum)) = reader.read(&mut store, &options) else { panic!() };
    assert_eq!(crate::support::show(&store, datum), "(d)");
}
