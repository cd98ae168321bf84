//! What a store holds, or once held, changes no result. `c-tests/history.c` has the same for exports.

use fastrand::Rng;
use ssexp::{Dialect, ErrorKind, Labels, Limit, Options, Store, format, parse};

use crate::support::{datum, kind_of, options, seeds, show, text};

fn random_options(rng: &mut Rng) -> Options {
    let mut options = Options::new();
    if rng.bool() {
        options.set_dialect(rng.choice(Vec::from_iter(Dialect::all())).unwrap());
    }
    options.set_labels(rng.choice([Labels::All, Labels::Cycles, Labels::None]).unwrap());
    options.set_spans(rng.bool()).set_frozen(rng.bool()).set_abbreviations(rng.bool());
    options.set_print_depth((rng.u8(..4) == 0).then_some(3));
    options.set_print_length((rng.u8(..4) == 0).then_some(3));
    options.set_pretty_width((rng.u8(..4) == 0).then_some(20));
    options.set_limit(Limit::WriteExpansion, rng.u64(..100));
    options.set_host_prefix('#', rng.bool()).unwrap();
    options
}

/// Reads and writes `text`, and says all that came of it.
fn outcome(store: &mut Store, text: &[u8], options: &Options) -> String {
    let read = parse(store, text, options).map(|node| {
        let span = store.child_span(node, 0).ok();
        (format(store, node, options), store.is_frozen(node), span)
    });
    format!("{read:?}")
}

#[test]
fn a_used_store_reads_and_writes_as_a_fresh_one_does() {
    let mut used = Store::new();
    datum(&mut used, "#0=(##car |a b| #:a . #0#)");
    for mut rng in seeds(3000) {
        let options = random_options(&mut rng);
        let text = match rng.bool() {
            true => text::damaged_text(&mut rng),
            false => text::random_datum(&mut rng, true).into_bytes(),
        };
        let wanted = outcome(&mut Store::new(), &text, &options);
        assert_eq!(outcome(&mut used, &text, &options), wanted, "{}", text.escape_ascii());
    }
}

/// Adds data of one random make-up until the limit refuses one, and says how each fared.
fn fill(store: &mut Store, mut rng: Rng, limit: usize) -> Vec<String> {
    let options = options(|options| options.set_spans(rng.u8(..4) == 0));
    let kinds = [(); 2].map(|()| rng.u8(..5));
    let mut outcomes = Vec::<String>::new();
    while outcomes.last().is_none_or(|last| !last.contains("memory limit")) {
        let size = rng.usize(1..limit / 40);
        let text = match rng.choice(kinds).unwrap() {
            0 => format!("\"{}\"", "x".repeat(4 * size)),
            1 => format!("({})", "1.5 ".repeat(size / 8 + 1)),
            2 => format!(
                "#({})",
                String::from_iter((0..=size / 16).map(|_| format!("s{} ", rng.u32(..))))
            ),
            3 => format!("#u8({})", "1 ".repeat(size)),
            _ => text::random_datum(&mut rng, true),
        };
        let read = parse(store, text, &options).map(|_| store.memory_used());
        outcomes.push(format!("{read:?}"));
        assert!(store.memory_reserved() <= limit);
    }
    outcomes
}

#[test]
fn after_a_reset_the_limit_is_met_at_the_same_byte() {
    for mut rng in seeds(40) {
        let (mut used, limit) = (Store::new(), rng.usize(1000..200_000));
        used.set_memory_limit(limit);
        for _ in 0..5 {
            let (mut fresh, rng) = (Store::new(), rng.fork());
            fresh.set_memory_limit(limit);
            assert_eq!(fill(&mut used, rng.clone(), limit), fill(&mut fresh, rng, limit));
            used.reset();
        }
    }
}

#[test]
fn one_large_object_leaves_a_store_all_its_limit() {
    let (mut store, limit, small) = (Store::new(), 100 << 20, "a".repeat(1000));
    store.set_memory_limit(limit);
    store.new_bytevector(&vec![0; 95 << 20]).unwrap();
    store.reset();
    while store.new_string(&small).is_ok() {}
    assert!(store.memory_used() > limit / 100 * 95);
}

#[test]
fn a_frozen_foreign_object_keeps_its_text() {
    let mut store = Store::new();
    let piece = store.new_string("#<point>").unwrap();
    let object = store.new_foreign(1, [piece], false).unwrap();
    let holder = store.new_box(object).unwrap();
    store.freeze(holder).unwrap();
    assert_eq!(kind_of(store.string_set(piece, 2, 'X')), ErrorKind::Frozen);
    assert_eq!(show(&store, object), "#<point>");
}

#[test]
fn a_number_that_was_read_can_be_written_and_read_under_the_same_limits() {
    let options =
        options(|it| it.set_limit(Limit::IntegerDigits, 30).set_limit(Limit::RatioDigits, 20));
    let mut store = Store::new();
    let mut is_read = |text: &str| match parse(&mut store, text, &options) {
        Ok(number) => {
            let written = format(&store, number, &options).unwrap();
            parse(&mut store, &written, &options).map(|_| true).expect(text)
        }
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::Limit, "{text}");
            false
        }
    };
    let nines = |count| format!("{:x}", 10u128.pow(count) - 1);
    let power = |count| format!("{:x}", 10u128.pow(count));
    for (last, too_long) in [
        ("#e1e-19".into(), "#e1e-20".into()),
        ("#e9e29".into(), "#e1e30".into()),
        ("#e1+1e-19i".into(), "#e1+1e-20i".into()),
        ("#e1@0".into(), "#e1e-9@1".into()),
        (format!("#x{}", nines(30)), format!("#x{}", power(30))),
        (format!("#x-1/{}", nines(20)), format!("#x-1/{}", power(20))),
    ] as [(String, String); 6]
    {
        assert!(is_read(&last) && !is_read(&too_long), "{last}");
    }
}
