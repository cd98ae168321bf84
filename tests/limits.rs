//! Each limit admits what is at it, refuses what is past it, and says how to raise it.

mod command;
mod support;

use ssexp::{Dialect, ErrorKind, Labels, Limit, Options, Store};
use support::{error_of, options, reprint};

fn limited(limit: Limit, value: u64) -> Options {
    options(|options| options.set_labels(Labels::None).set_limit(limit, value))
}

/// Fifteen levels, each of which holds the next twice.
fn doubling() -> String {
    (1..=15).fold("(a)".into(), |inner, label| format!("(#{label}={inner} #{label}#)"))
}

#[test]
fn each_count_is_exact() {
    for (limit, needed, text) in [
        (Limit::Depth, 3, "((()))"),
        (Limit::Depth, 3, "(a (b) #((c)) (d))"),
        (Limit::Depth, 3, "'#&`a"),
        (Limit::Depth, 3, "#1=#2=(a)"),
        (Limit::Depth, 3, "#| #| #| |# |# |# a"),
        (Limit::Depth, 3, "#;#;#; a b c d"),
        (Limit::Depth, 3, "#3A()"),
        (Limit::IntegerDigits, 3, "-123"),
        (Limit::IntegerDigits, 3, "(123 4)"),
        (Limit::IntegerDigits, 3, "#b101"),
        (Limit::IntegerDigits, 4, "#xfff"),
        (Limit::IntegerDigits, 30, "123456789012345678901234567890"),
        (Limit::RatioDigits, 3, "123/4"),
        (Limit::RatioDigits, 3, "4/123"),
        (Limit::ExactExponent, 30, "#e1e30"),
        (Limit::ExactExponent, 30, "#e1e-30"),
    ] {
        assert!(reprint(text, &limited(limit, needed)).is_ok(), "{text}");
        let error = reprint(text, &limited(limit, needed - 1)).expect_err(text);
        assert_eq!(error.kind(), ErrorKind::Limit, "{text}");
        assert!(error.message().contains(limit.name()), "{text}: {error}");
    }
}

#[test]
fn lifted_limits_refuse_no_value_but_still_refuse_a_bomb() {
    let tiny = format!("1/1{}", "0".repeat(100_001));
    let row = format!("#({})", ["a"; 5000].join(" "));
    let table = format!("#(#1={row}{})", " #1#".repeat(4999));
    let (usual, lifted) = (
        options(|it| it.set_labels(Labels::Cycles)),
        options(|it| it.set_labels(Labels::Cycles).lift_limits()),
    );
    for (text, len) in [(&tiny, tiny.len()), (&table, 5000 * (row.len() + 1) + 2)] {
        assert_eq!(reprint(text, &usual).unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(reprint(text, &lifted).unwrap().len(), len);
    }
    for bomb in ["#e1e999999999999", "#999999999999A()"] {
        assert_eq!(reprint(bomb, &lifted).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn each_form_of_expansion_is_counted() {
    let repeated = format!("(#1={} {})", "a".repeat(2000), "#1# ".repeat(300));
    for (dialect, text) in [
        (Dialect::Default, "#e1e5000"),
        (Dialect::Default, "#5000A()"),
        (Dialect::Default, &format!("#16A{}", doubling())),
        (Dialect::Default, &repeated),
        (Dialect::Chez, "#5000(a)"),
        (Dialect::Chez, "#5000vu8(1)"),
    ] {
        let read = |bytes| {
            let options =
                options(|o| o.set_dialect(dialect).set_limit(Limit::ReadExpansion, bytes));
            ssexp::parse(&mut Store::new(), text, &options)
        };
        assert!(error_of(read(0)).message().contains("read-expansion"), "{text}");
        assert!(read(1 << 22).is_ok() && read(u64::MAX).is_ok(), "{text}");
    }
}

/// A print limit makes the printer count as it goes, and without one the size is worked out first.
#[test]
fn both_counts_of_the_output_agree() {
    let (tree, long) = (doubling(), "λ".repeat(100));
    for text in [
        tree.clone(),
        tree.replace("(a)", &format!("#(\"{long}\" {long} (a . b))")),
        tree.replace(" #", " . #"),
        format!("#0=(#20=({tree} #0#) #20# #21=#(#21# #15#) #21#)"),
    ] {
        let mut store = Store::new();
        let node = support::datum(&mut store, &text);
        let fits = |limit, length| {
            let mut options = limited(Limit::WriteExpansion, limit);
            options.set_labels(Labels::Cycles).set_print_length(length);
            ssexp::format(&store, node, &options).is_ok()
        };
        let larger = |limit: u64, bit: u32| limit | u64::from(!fits(limit | 1 << bit, None)) << bit;
        let refused = (0..23).rev().fold(0, larger);
        assert!(!fits(refused, Some(u64::MAX)) && fits(refused + 1, Some(u64::MAX)), "{text}");
    }
}

#[test]
fn the_advice_of_each_refusal_works() {
    let header = include_str!("../include/ssexp.h");
    for limit in Limit::all().map(Limit::name).chain(["memory"]) {
        let text = match limit {
            "write-expansion" => doubling(),
            _ => "((123 123/4 #e1e5000))".into(),
        };
        let run = |value: u64| {
            let option = format!("{limit}={value}");
            command::ssexp(&["print", "--labels", "none", "--limit", &option], &text)
        };
        let refusal = run(1);
        let (_, advice) = refusal.stderr.split_once("; raise it with ").expect(limit);
        let (in_c, in_the_tool) = advice.lines().next().unwrap().split_once(" or ").unwrap();
        assert_eq!((refusal.code, in_the_tool), (1, format!("--limit {limit}=N").as_str()));
        assert!(header.contains(in_c), "{in_c}");
        assert_eq!(run(1 << 20).code, 0, "{limit}");
    }
}

#[test]
fn a_store_keeps_within_its_memory_limit() {
    let symbols: String = (0..3000).map(|n| format!("s{n} ")).collect();
    let strings = "\"some text\" ".repeat(3000);
    for (text, spans) in [(&symbols, false), (&strings, false), (&strings, true)] {
        let (text, options) = (format!("({text})"), options(|options| options.set_spans(spans)));
        let fits = |limit: usize| {
            let mut store = Store::new();
            store.set_memory_limit(limit);
            let outcome = ssexp::parse(&mut store, &text, &options);
            assert!(store.memory_reserved() <= limit, "{} of {limit}", store.memory_reserved());
            let refused = |error: ssexp::Error| (error.kind(), store.memory_used());
            outcome.map_err(|error| assert_eq!(refused(error), (ErrorKind::Limit, 0))).is_ok()
        };
        let fitting = (0..100).filter(|step| fits(step * step * 100)).count();
        assert!((1..100).contains(&fitting));
    }
}
