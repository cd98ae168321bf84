//! Other calls between the halves of a read that needs input.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use ssexp::{Dialect, Input, Next};

use crate::Session;
use crate::support::{seeds, text};

#[test]
fn peeking_and_taking_back_change_no_result() {
    for mut rng in seeds(2000) {
        let text = text::damaged_text(&mut rng);
        let mut whole = Session::new(Input::from_bytes(&text));
        let (mut cut, mut given) = (Session::new(Input::pushed()), 0);
        loop {
            let next = cut.next();
            if next != "NeedInput" {
                assert_eq!(next, whole.next(), "{}", text.escape_ascii());
                if next == "End" {
                    break;
                }
                continue;
            }
            let (input, end) = (cut.reader.input(), text.len().min(given + rng.usize(1..9)));
            if given == text.len() {
                input.push_eof().unwrap();
                continue;
            }
            input.push(&text[given..end]).unwrap();
            given = end;
            if rng.bool() {
                let _ = (input.peek_char(), input.position());
            }
            if rng.bool() {
                let back = input.take_back_bytes().unwrap();
                assert!(text[..given].ends_with(back));
                given -= back.len();
            }
        }
    }
}

#[test]
fn what_a_paused_read_has_seen_is_not_taken_back_after_a_peek() {
    let mut session = Session::new(Input::pushed());
    session.reader.input().push(b"(\xe6\xb0").unwrap();
    assert_eq!(session.next(), "NeedInput");
    session.reader.input().push(b"\xb4x").unwrap();
    assert_eq!(session.reader.input().peek_char().unwrap(), Next::Item('水'));
    assert_eq!(session.reader.input().take_back_bytes().unwrap(), b"\xb4x");
    session.reader.input().push(b"\xb4)").unwrap();
    assert_eq!(session.next(), "(水)");
}

#[test]
fn a_token_is_measured_afresh_under_other_options() {
    let mut session = Session::new(Input::pushed());
    assert_eq!(session.push("(|a b").next(), "NeedInput");
    session.options.set_dialect(Dialect::Guile);
    assert_eq!(session.push(" c)").next(), "(|\\|a| b c)");
}

#[test]
fn reading_a_character_does_not_end_a_comment() {
    for (start, rest) in [("#| |", "(launch) |# a "), (";", "(launch)\n a ")] {
        let mut session = Session::new(Input::pushed());
        assert_eq!(session.push(start).next(), "NeedInput");
        assert!(matches!(session.push(" ").push(rest).read_char(), Next::Item(_)));
        assert_eq!(session.next(), "a");
    }
    let mut session = Session::new(Input::pushed());
    assert_eq!(session.push(";").next(), "NeedInput");
    assert_eq!(session.push("\na ").read_char(), Next::Item('\n'));
    assert_eq!(session.next(), "a");
}

#[test]
fn a_panic_drops_the_datum() {
    struct Pieces(std::vec::IntoIter<&'static str>);
    impl io::Read for Pieces {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let piece = self.0.next().unwrap_or_default();
            assert_ne!(piece, "panic");
            piece.as_bytes().read(buffer)
        }
    }
    let pieces = Pieces(vec!["(#1=(a) #(b ", "panic", "#1=(c) d"].into_iter());
    let mut session = Session::new(Input::from_reader(pieces).unwrap());
    assert!(catch_unwind(AssertUnwindSafe(|| session.read())).is_err());
    assert!(!session.reader.is_partway());
    assert_eq!(session.store.memory_used(), 0);
    assert_eq!([session.next(), session.next(), session.next()], ["(c)", "d", "End"]);
}
