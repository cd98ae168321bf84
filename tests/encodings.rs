//! Each encoding gives the same text on every kind of port, under any chunking.

use std::io::{self, Read};

use ssexp::{Dialect, Encoding, ErrorKind, Input, Next, Options, Output, Reader, Store};

struct Chunked<'a>(&'a [u8], usize);

impl Read for Chunked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

/// All the characters of a port, with `?` for each encoding error, and the offset at its end.
fn drain(
    mut input: Input,
    encoding: Encoding,
    mut chunks: std::slice::Chunks<u8>,
) -> (String, u64) {
    input.set_encoding(encoding).unwrap();
    let mut text = String::new();
    loop {
        match input.read_char() {
            Ok(Next::Item(c)) => text.push(c),
            Ok(Next::NeedInput) => match chunks.next() {
                Some(chunk) => input.push(chunk).unwrap(),
                None => input.push_eof().unwrap(),
            },
            Ok(_) => return (text, input.position().offset),
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Encoding);
                if !text.ends_with('?') {
                    text.push('?');
                }
            }
        }
    }
}

#[track_caller]
fn assert_decodes(bytes: &[u8], encoding: Encoding, text: &str) {
    for size in [1, 2, 3, 5, usize::MAX] {
        let stream = Input::from_reader(Chunked(bytes, size)).unwrap();
        for input in [Input::from_bytes(bytes), stream, Input::pushed()] {
            let found = drain(input, encoding, bytes.chunks(size));
            assert!(found == (text.into(), bytes.len() as u64), "chunks of {size}: {found:.60?}");
        }
    }
}

fn encoded(text: &str, encoding: Encoding) -> Vec<u8> {
    let mut output = Output::in_memory();
    output.set_encoding(encoding).unwrap();
    output.write_str(text).unwrap();
    output.bytes().unwrap().to_vec()
}

#[test]
fn a_mark_is_dropped_only_at_the_start() {
    assert_decodes("\u{FEFF}\u{FEFF}a".as_bytes(), Encoding::Utf8, "\u{FEFF}a");
    assert_decodes(b"\xEF\xBB\xBF", Encoding::Utf8, "");
    assert_decodes(b"", Encoding::Utf8, "");
    assert_decodes(b"\xEF\xBB\x80", Encoding::Utf8, "\u{FEC0}");
    assert_decodes(b"\xEF\xBB", Encoding::Latin1, "ï»");
    assert_decodes(b"\xEF\xBB\xBF\0", Encoding::Utf16Le, "\u{BBEF}¿");
}

#[test]
fn utf16_agrees_with_the_standard_library() {
    let text: String = ('@'..=char::MAX).step_by(37).collect();
    let units = || "\u{FEFF}".encode_utf16().chain(text.encode_utf16());
    let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
    for (bytes, encoding) in [(little, Encoding::Utf16Le), (big, Encoding::Utf16Be)] {
        assert!(encoded(&text, encoding) == bytes);
        assert_decodes(&bytes, Encoding::Utf8, &text);
        assert_decodes(&bytes[2..], encoding, &text);
    }
}

#[test]
fn latin1_is_every_byte() {
    let bytes: Vec<u8> = (0..=255).collect();
    let text: String = bytes.iter().copied().map(char::from).collect();
    assert_decodes(&bytes, Encoding::Latin1, &text);
    assert_eq!(encoded(&text, Encoding::Latin1), bytes);
}

#[test]
fn malformed_text_is_an_error_and_reading_goes_on() {
    assert_decodes(b"a\xE9b\xE2\x82", Encoding::Utf8, "a?b?");
    assert_decodes(b"a\0\x00\xD8b\0\x00\xDCc\0d", Encoding::Utf16Le, "a?b?c?");
    assert_decodes(b"\0a\xD8\x00", Encoding::Utf16Be, "a?");
}

#[test]
fn the_reader_names_a_flaw_in_utf16() {
    for (bytes, flaw) in [
        (&b"\xFF\xFEa\0\0\xD8"[..], "half of a surrogate pair stands alone"),
        (b"\xFF\xFEa\0b", "an odd byte is left at the end"),
    ] {
        let error = ssexp::parse(&mut Store::new(), bytes, &Options::new()).unwrap_err();
        assert_eq!(error.to_string(), format!("1:2: the text is not valid utf-16le: {flaw}"));
    }
}

#[test]
fn a_character_that_latin1_lacks_leaves_the_port_as_it_was() {
    let mut output = Output::in_memory();
    output.set_encoding(Encoding::Latin1).unwrap();
    output.write_str("é").unwrap();
    let error = output.write_str("aλ").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Encoding);
    assert_eq!(error.message(), "the character λ (U+03BB) has no place in latin-1");
    assert_eq!(output.set_encoding(Encoding::Utf8).unwrap_err().kind(), ErrorKind::Port);
    output.write_str("b").unwrap();
    assert_eq!(output.bytes().unwrap(), b"\xE9b");
}

#[test]
fn names_have_their_usual_spellings() {
    for encoding in Encoding::all() {
        assert_eq!(Encoding::from_name(encoding.name()), Some(encoding));
    }
    assert_eq!(Encoding::from_name("UTF8"), Some(Encoding::Utf8));
    assert_eq!(Encoding::from_name("ISO_8859-1"), Some(Encoding::Latin1));
    assert_eq!(Encoding::from_name("iso-8859-15"), None);
}

#[test]
fn an_encoding_that_was_asked_for_stands() {
    assert_decodes(b"\xFE\xFFa", Encoding::Latin1, "þÿa");
    assert_decodes(b"\xEF\xBB\xBFa", Encoding::Latin1, "ï»¿a");
    assert_decodes(b"\xFF\xFEa", Encoding::Utf8Only, "?a");
    assert_decodes(b"\xEF\xBB\xBFa", Encoding::Utf8Only, "a");
    assert_decodes(b"\xFF\xFE\0a", Encoding::Utf16Be, "\u{FFFE}a");
    for bytes in [&b"\xFE\xFF\0a"[..], b"\xFF\xFEa\0", b"a\0"] {
        assert_decodes(bytes, Encoding::Utf16, "a");
    }
    assert_eq!(encoded("a", Encoding::Utf16), b"\xFF\xFEa\0");
}

/// Each datum of Guile's text with the offset and column of its end, or the error, as it comes in chunks.
fn guile_data(bytes: &[u8], size: usize) -> Vec<String> {
    let input = match size {
        0 => Input::from_bytes(bytes),
        _ => Input::from_reader(Chunked(bytes, size)).unwrap(),
    };
    let (mut reader, mut store, mut options) = (Reader::new(input), Store::new(), Options::new());
    options.set_dialect(Dialect::Guile);
    let next = || match reader.read(&mut store, &options) {
        Ok(Next::Item(node)) => {
            let (text, end) = (ssexp::format(&store, node, &options), reader.input().position());
            Some(format!("{} {} {}", text.unwrap(), end.offset, end.column))
        }
        Ok(_) => None,
        Err(error) => Some(error.to_string()),
    };
    std::iter::from_fn(next).collect()
}

#[test]
fn a_coding_line_is_obeyed_however_it_is_cut() {
    let text = b"(a #|\xFC\xA9|# b ;\xE9 coding: latin1 \xE9\n \xE9) \"\xC3\xA9\"";
    for size in 0..text.len() {
        assert_eq!(guile_data(text, size), ["(a b é) 35 4", "\"Ã©\" 40 9"], "chunks of {size}");
    }
}

#[test]
fn a_coding_line_that_comes_too_late_is_an_error() {
    let text = b"\"\xC3\xA9\" ; coding: latin1\n";
    assert_eq!(guile_data(text, 0), ["\"Ã©\" 4 5"]);
    let late = "1:15: the coding latin1 is named after some of the text has been read as UTF-8";
    assert_eq!(guile_data(text, 4)[..2], ["\"é\" 4 4", late]);
}
