//! What the reader and the writer rely on, and the public interface cannot reach.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io;

use super::Places;
use super::{Encoding, Input, Next, Output, Sink, Source};
use crate::error::{Position, error};

fn random_text(rng: &mut fastrand::Rng, len: usize) -> String {
    let line_ends = if rng.bool() { 3 } else { 0 };
    let alphabet = &['a', ' ', 'é', 'λ', '€', '😀', '\r', '\n', '\r'][..6 + line_ends];
    (0..len).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

fn utf16(text: &str) -> Vec<u8> {
    "\u{FEFF}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

/// The offset in UTF-8 of each character, with its position in [`utf16`].
fn positions(text: &str) -> Vec<(u64, Position)> {
    let (mut position, mut last) = (Position { offset: 2, line: 1, column: 1 }, ' ');
    let step = |(index, c): (usize, char)| {
        let here = position;
        position.offset += 2 * c.len_utf16() as u64;
        position.line += u64::from(c == '\r' || c == '\n' && last != '\r');
        position.column = if matches!(c, '\r' | '\n') { 1 } else { position.column + 1 };
        last = c;
        (index as u64, here)
    };
    text.char_indices().map(step).collect()
}

#[test]
fn held_text_is_located_in_any_order_while_the_window_slides() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let text = random_text(&mut rng, 20_000);
        let places = positions(&text);
        let (mut input, mut held) = (Input::pushed(), 0);
        for chunk in utf16(&text).chunks(rng.usize(1..900)) {
            input.push(chunk).unwrap();
            while input.fill().unwrap() {}
            let window = input.window();
            let (base, len) = (window.base, window.text.len());
            assert_eq!(window.text, &text.as_bytes()[base as usize..][..len]);
            assert!(base <= places[held].0 && len < 16_000);
            let seen = places.partition_point(|place| place.0 < base + len as u64);
            for _ in held..seen.min(held + 4) {
                let (offset, position) = places[rng.usize(held..seen)];
                assert_eq!(input.window_and_places().1.locate(offset), position);
            }
            held = held.max(seen.saturating_sub(rng.usize(1..600)));
            input.set_at(len);
            input.hold(Some(places[held].0));
        }
    }
}

fn excerpt(text: &[u8], offset: usize) -> (String, usize) {
    let mut input = Input::from_bytes(text);
    input.fill().unwrap();
    let error = input.place(error!(Syntax, "wrong"), offset as u64);
    error.excerpt().map(|(line, caret)| (line.to_owned(), caret)).unwrap()
}

#[test]
fn an_excerpt_is_one_harmless_line() {
    assert_eq!(excerpt("a\r\n\tλ x y\rb".as_bytes(), 7), (" λ x y".into(), 3));
    assert_eq!(excerpt(b"\x1B[2J\0\xFF x", 7), ("\u{FFFD}[2J\u{FFFD}\u{FFFD} x".into(), 7));
    assert_eq!(excerpt(b"a\n", 2), (String::new(), 0));
}

#[test]
fn a_long_line_is_clipped_between_characters() {
    for padding in ["", "a", "aa"] {
        let side = format!("{padding}{}{padding}", "€".repeat(500));
        let (line, caret) = excerpt(format!("{side}x{side}").as_bytes(), side.len());
        assert!(line.starts_with("...€") && line.ends_with("€..."), "{line}");
        assert_eq!(line.chars().nth(caret), Some('x'));
    }
}

#[test]
fn a_datum_that_needs_input_keeps_what_it_has_seen() {
    let mut input = Input::pushed();
    input.push(b"(ab").unwrap();
    input.hold(Some(0));
    while input.fill().unwrap() {}
    input.set_seen(true);
    input.push(b"cd").unwrap();
    while input.fill().unwrap() {}
    assert_eq!(input.take_back().unwrap(), 2);
    assert_eq!(input.window().text, b"(ab");
}

struct Shared<'a>(&'a RefCell<VecDeque<u8>>);

impl Source for Shared<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::Read::read(&mut *self.0.borrow_mut(), &mut buffer[..7])
    }

    fn unread(&mut self, bytes: &[u8]) -> bool {
        bytes.iter().rev().for_each(|&byte| self.0.borrow_mut().push_front(byte));
        true
    }

    fn is_shared(&self) -> bool {
        true
    }
}

#[test]
fn a_shared_source_gets_back_its_own_bytes_even_malformed_ones() {
    let mut rng = fastrand::Rng::with_seed(2);
    for encoding in Encoding::all() {
        for _ in 0..200 {
            let byte = |_| rng.choice(*b"\0a\n\xD8\xDC\xCE\xBB\xF0").unwrap();
            let bytes: Vec<u8> = (0..31).map(byte).collect();
            let left = RefCell::new(VecDeque::from(bytes.clone()));
            let mut input = Input::from_source(Box::new(Shared(&left)));
            input.set_encoding(encoding).unwrap();
            while !matches!(input.read_char(), Ok(Next::End)) {
                let _ = input.peek_char();
                assert_eq!(*left.borrow(), &bytes[input.position().offset as usize..]);
            }
        }
    }
}

impl Sink for Shared<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::Write::write(&mut *self.0.borrow_mut(), bytes)
    }
}

#[test]
fn an_abandoned_datum_leaves_only_what_was_spilled() {
    let written = RefCell::default();
    let mut output = Output::from_sink(Box::new(Shared(&written)), false);
    for spill in [false, true] {
        output.write_str("a").unwrap();
        output.begin().unwrap();
        output.buffer().extend(b"b").unwrap();
        if spill {
            output.spill().unwrap();
        }
        output.buffer().extend(b"c").unwrap();
        output.abandon();
    }
    drop(output);
    assert_eq!(written.into_inner(), b"aab");
}
