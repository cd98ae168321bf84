//! Data so large that a port drops their text while they are open, and that arenas grow many
//! times.

use ssexp::{Input, Options, Reader, Store};

use super::support::text::{pushed_transcript, random_datum, transcript};
use super::support::{error_of, options, seeds};

#[test]
fn a_large_datum_reads_the_same_by_every_route() {
    for mut rng in seeds(12) {
        let mut text = Vec::new();
        let (mut open, closes) = (0, rng.bool());
        while text.len() < 150_000 {
            match rng.u16(..400) {
                0 => {
                    text.extend(rng.choice(["(", "#(", "\n'("]).unwrap().bytes());
                    open += 1;
                }
                1 if open > 1 => {
                    text.push(b')');
                    open -= 1;
                }
                _ if open > 0 => text.extend(random_datum(&mut rng, false).bytes().chain(*b" \n")),
                _ => {}
            }
        }
        text.extend(std::iter::repeat_n(if closes { b')' } else { b' ' }, open));
        let whole = transcript(&text, &Options::new());
        assert_eq!(transcript(&text, &options(|options| options.set_spans(true))), whole);
        assert_eq!(pushed_transcript(text.chunks(rng.usize(1..30_000)), &Options::new()), whole);
    }
}

#[test]
fn an_error_points_back_at_text_that_was_dropped() {
    let filler = "(many small items 1 2.5 \"λ\")\r\n".repeat(20_000);
    let deep = "(".repeat(100);
    for (text, place, line, message) in [
        (format!("(a\n λ (unclosed {filler}"), (7, 2, 4), " λ (unclosed (many", "close this list"),
        (format!("(a\n  [b {filler})"), (620_008, 20_002, 1), ")", "at line 2, column 3"),
        (format!("(a . b\n #({filler}))"), (8, 2, 2), " #((many", "only one datum"),
        (format!("#2A((1)\n (2 ({filler})))"), (12, 2, 5), " (2 ((many", "row (1)"),
        (format!("(x {filler}{deep}{filler}"), (620_102, 20_001, 100), "((((", "close this list"),
    ] {
        let read = |input| error_of(Reader::new(input).read(&mut Store::new(), &Options::new()));
        let streamed = read(Input::from_reader(text.as_bytes()).unwrap());
        let whole = read(Input::from_bytes(text.as_bytes()));
        assert_eq!(
            (streamed.to_string(), streamed.excerpt()),
            (whole.to_string(), whole.excerpt())
        );
        assert!(streamed.message().contains(message), "{streamed}");
        assert!(streamed.excerpt().unwrap().0.starts_with(line), "{:?}", streamed.excerpt());
        let at = streamed.position().unwrap();
        assert_eq!((at.offset, at.line, at.column), place);
    }
}
