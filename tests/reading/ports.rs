//! Where a read leaves its port, and that text reads the same by both scanners.

use ssexp::{Dialect, Next};

use crate::Session;
use crate::support::text::{damaged_text, pushed_transcript, random_datum, transcript};
use crate::support::{options, seeds};

#[test]
fn the_input_example_of_srfi_6() {
    let mut session = Session::of("(a . (b . (c . ()))) 34");
    assert_eq!([session.next(), session.next()], ["(a b c)", "34"]);
    assert_eq!(session.reader.input().peek_char().unwrap(), Next::End);
}

#[test]
fn the_end_comes_again_and_again() {
    for text in ["", " \n", "; c", "#| c |#", "#;(a b)", "#!fold-case"] {
        let mut session = Session::of(text);
        assert_eq!([session.next(), session.next(), session.next()], ["End"; 3], "{text}");
        assert_eq!(session.store.memory_used(), 0);
    }
}

#[test]
fn the_port_is_left_at_the_first_character_past_the_datum() {
    for datum in [
        "a",
        "12",
        "1.5",
        "#t",
        "\"s\"",
        "(a)",
        "#(a)",
        "'a",
        "#1=(#1#)",
        "#u8(1)",
        "#0A:fixz8b 1",
        "#\\a",
    ] {
        for after in [' ', '\n', '(', ')', ';', '"'] {
            let text = format!("{datum}{after} and more text than one vector register holds");
            let mut session = Session::of(&text);
            session.node();
            assert_eq!(session.read_char(), Next::Item(after), "{text}");
        }
    }
}

#[test]
fn a_fold_case_directive_lasts_on_its_port_alone() {
    let mut folding = Session::of("(Aa #!fold-case Bb) Cc #9# (Dd |Ee| \"Ff\") #!no-fold-case Gg");
    assert_eq!([folding.next(), folding.next()], ["(Aa bb)", "cc"]);

    let mut other = Session { store: std::mem::take(&mut folding.store), ..Session::of("Cc ") };
    assert_eq!(other.next(), "Cc");

    folding.read().unwrap_err();
    assert_eq!([folding.next(), folding.next()], ["(dd Ee \"Ff\")", "Gg"]);
}

/// Pushed a byte at a time, every atom goes through the general scanner.
#[test]
fn the_everyday_scanner_agrees_with_the_general_one() {
    let dialects: Vec<_> = Dialect::all().collect();
    for mut rng in seeds(6000) {
        let dialect =
            if rng.bool() { Dialect::Default } else { dialects[rng.usize(..dialects.len())] };
        let text = damaged_text(&mut rng);
        assert_eq!(
            transcript(&text, &options(|o| o.set_dialect(dialect))),
            pushed_transcript(text.chunks(1), &options(|o| o.set_dialect(dialect).set_spans(true))),
            "{dialect:?}: {:?}",
            String::from_utf8_lossy(&text)
        );
    }
}

#[test]
fn well_formed_text_is_read_to_its_end() {
    for mut rng in seeds(1000) {
        let text = random_datum(&mut rng, true);
        let mut session = Session::of(&text);
        assert!(matches!(session.read(), Ok(Next::Item(_))), "{text}");
        assert_eq!(session.read_char(), Next::End, "{text}");
    }
}
