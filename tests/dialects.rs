//! Whatever is written under some switches reads back under them as the same graph, and the table
//! of switches is true.

mod dialects_data;

use dialects_data::{Mix, datum, options};
use fastrand::Rng;
use ssexp::{Dialect, ErrorKind, Options, Store, Switch, format, parse};

const EVERYTHING: Mix = Mix { labels: true, arrays: true };
const PAGE: &str = include_str!("../docs/switches.md");

/// Whether `text` can be written under `options`. If it can, it must come back the same.
fn survives(store: &mut Store, text: &str, options: &Options) -> bool {
    let plain = Options::new();
    let original = parse(store, text, &plain).unwrap_or_else(|error| panic!("{text}: {error}"));
    let on = || Switch::all().filter(|&switch| options.switch(switch)).collect::<Vec<_>>();
    let written = match format(store, original, options) {
        Ok(written) => written,
        Err(error) if matches!(error.kind(), ErrorKind::Unwritable | ErrorKind::Cycle) => {
            return false;
        }
        Err(error) => panic!("{text}: {error}"),
    };
    let back = parse(store, &written, options)
        .unwrap_or_else(|error| panic!("{text} became {written:?}: {error}, under {:?}", on()));
    // The default dialect labels all sharing, so the same text means the same graph.
    let [original, back] = [original, back].map(|node| format(store, node, &plain).unwrap());
    assert_eq!(original, back, "by way of {written:?}, under {:?}", on());
    true
}

/// Varies what does not change the meaning of the text.
fn vary_style(options: &mut Options, random: &mut Rng) {
    options.set_ascii(random.u8(..4) == 0);
    options.set_abbreviations(random.bool()).set_array_dimensions(random.bool());
    options.set_pretty_width((random.u8(..4) == 0).then_some(12)).set_spans(random.u8(..4) == 0);
}

#[test]
fn random_data_survive_each_dialect() {
    const COUNT: usize = 20_000;
    let (mut random, mut store) = (Rng::with_seed(5), Store::new());
    for dialect in Dialect::all() {
        let mut options = options(dialect);
        let mut written = 0;
        for _ in 0..COUNT {
            vary_style(&mut options, &mut random);
            let text = datum(&mut random, EVERYTHING).text;
            written += usize::from(survives(&mut store, &text, &options));
        }
        let least = if dialect == Dialect::Default { COUNT } else { COUNT / 10 };
        assert!(written >= least, "{dialect:?} wrote only {written}");
    }
}

#[test]
fn random_data_survive_random_switches() {
    let (mut random, mut store) = (Rng::with_seed(6), Store::new());
    let mut written = 0;
    for dialect in Dialect::all().collect::<Vec<_>>().into_iter().cycle().take(4000) {
        let mut options = options(dialect);
        let odds = random.u8(2..20);
        for switch in Switch::all().filter(|_| random.u8(..odds) == 0) {
            options.set_switch(switch, !options.switch(switch));
        }
        vary_style(&mut options, &mut random);
        for _ in 0..50 {
            let text = datum(&mut random, EVERYTHING).text;
            written += usize::from(survives(&mut store, &text, &options));
        }
    }
    assert!(written > 50_000, "only {written} were written");
}

#[test]
fn every_short_ascii_name_survives_each_dialect() {
    let mut store = Store::new();
    for options in Dialect::all().map(options) {
        let pairs = (0..128).flat_map(|a| (0..128).map(move |b| format!("\\x{a:x};\\x{b:x};")));
        for name in (0..128).map(|a| format!("\\x{a:x};")).chain(pairs) {
            let written = survives(&mut store, &format!("|{name}|"), &options);
            let can_quote = [Switch::BarSymbols, Switch::SymbolHexEscapes, Switch::BraceSymbols];
            assert!(written || !can_quote.iter().any(|&it| options.switch(it)), "|{name}|");
            survives(&mut store, &format!("#:|{name}|"), &options);
        }
    }
}

#[test]
fn names_are_distinct_and_numbers_have_no_gaps() {
    assert!(Dialect::all().all(|dialect| Dialect::from_name(dialect.name()) == Some(dialect)));
    assert!(Dialect::all().zip(0..).all(|(dialect, number)| dialect as i32 == number));
    assert!(Switch::all().zip(0..).all(|(switch, number)| switch as i32 == number));
    assert!(ssexp::Constant::all().zip(0..).all(|(constant, number)| constant as i32 == number));
    assert!(Switch::all().all(|a| Switch::all().all(|b| a == b || a.name() != b.name())));
}

#[test]
fn the_page_lists_each_switch_with_its_dialects() {
    for switch in Switch::all() {
        let has = |dialect| options(dialect).switch(switch);
        let on =
            Dialect::all().filter(|&it| has(it) && !(it == Dialect::Guix && has(Dialect::Guile)));
        let names = match on.map(Dialect::name).collect::<Vec<_>>() {
            names if names.is_empty() => "none".to_owned(),
            names => names.join(", "),
        };
        let (start, end) = (format!("| `{}` |", switch.name()), format!("| {names} |"));
        let listed = PAGE.lines().any(|row| row.starts_with(&start) && row.ends_with(&end));
        assert!(listed, "no row {start} ... {end}");
    }
}

#[test]
fn unicode_line_ends_hold_in_long_text() {
    let padding = " ".repeat(100);
    let text = format!("(\"a\u{85}b\u{2028}é\" ;é\u{2029}c ;\u{85}d\n ;plain\ne{padding})");
    let mut store = Store::new();
    for spans in [false, true] {
        let mut options = options(Dialect::R6rs);
        let node = parse(&mut store, &text, options.set_spans(spans)).unwrap();
        assert_eq!(format(&store, node, &options).unwrap(), "(\"a\\nb\\né\" c d e)");
    }
}
