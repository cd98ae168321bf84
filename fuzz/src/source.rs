//! The tokens of a text join to make it, however it is cut. A check and the formatter refuse just what a
//! read does. Formatting changes no token and no line end, and settles in one pass.

use ssexp::{Input, Next, Options, Reader, Span, Store, TokenKind, format_source};

use super::choices::Choices;
use super::transcript::check_error;

type Tokens = Vec<(TokenKind, Vec<u8>, Span)>;

/// The tokens of `text`, pushed `step` bytes at a time; or `None` if its coding line is refused.
fn tokens(text: &[u8], step: usize, options: &Options) -> Option<Tokens> {
    let (mut reader, mut chunks, mut all) =
        (Reader::new(Input::pushed()), text.chunks(step), Tokens::new());
    loop {
        match reader.read_token(options).ok()? {
            Next::Item(token) => {
                let is_bad = matches!(token.kind, TokenKind::Bad | TokenKind::Incomplete);
                assert!(!token.text.is_empty() && is_bad == token.error.is_some(), "{token:?}");
                token.error.inspect(check_error);
                all.push((token.kind, token.text.to_vec(), token.span));
            }
            Next::NeedInput => match chunks.next() {
                Some(chunk) => reader.input().push(chunk).unwrap(),
                None => reader.input().push_eof().unwrap(),
            },
            _ => return Some(all),
        }
    }
}

fn is_readable(text: &[u8], options: &Options) -> bool {
    let (mut reader, mut store) = (Reader::new(Input::from_bytes(text)), Store::new());
    loop {
        match reader.read(&mut store, options) {
            Ok(Next::Item(_)) => {}
            other => return other.is_ok(),
        }
    }
}

/// What formatting must leave as it is: the text of each token, but for spaces and tabs that end a line
/// comment or are in white space. A zero may be half of one in UTF-16.
fn substance(text: &[u8], options: &Options) -> Vec<Vec<u8>> {
    let tokens =
        tokens(text, usize::MAX, options).unwrap().into_iter().map(|(kind, mut text, _)| {
            if kind == TokenKind::Space || kind == TokenKind::Comment && text.contains(&b';') {
                text.retain(|byte| !b" \t\0".contains(byte));
            }
            text
        });
    tokens.filter(|text| !text.is_empty()).collect()
}

pub fn check(input: &[u8]) {
    let (mut choices, text) = Choices::and_text(input);
    let options = &choices.notation()();
    if let Some(whole) = tokens(text, usize::MAX, options) {
        let mut joined = Vec::new();
        for (_, text, span) in &whole {
            assert_eq!(span.start.offset, joined.len() as u64);
            joined.extend_from_slice(text);
            assert_eq!(span.end.offset, joined.len() as u64);
        }
        assert_eq!(joined, text);
        // A coding line is not waited for.
        if !text.windows(6).any(|word| word == b"coding") {
            assert_eq!(tokens(text, 1 + usize::from(choices.byte() % 8), options), Some(whole));
        }
    }

    let mut store = Store::new();
    let faults = ssexp::check(Input::from_bytes(text), &mut store, options, 100).unwrap();
    faults.iter().flat_map(|it| it.suggestion.iter().chain([&it.error])).for_each(check_error);
    assert_eq!((faults.is_empty(), store.memory_used()), (is_readable(text, options), 0));

    match format_source(Input::from_bytes(text), options) {
        Ok(new) => {
            assert!(faults.is_empty() && is_readable(&new, options));
            assert_eq!(substance(&new, options), substance(text, options));
            assert_eq!(format_source(Input::from_bytes(&new), options).unwrap(), new);
        }
        Err(error) => assert!(!faults.is_empty() || error.message().contains("coding line")),
    }
}
