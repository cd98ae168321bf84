//! Hostile inputs, through the tool, under a bound on memory and a 1 MiB stack. Each must get its answer
//! or the refusal that is meant for it. To run out of memory is to fail.
//!
//! The inputs and the limits are a hundredth of their size, unless `SSEXP_FULL_SIZE` is set. Then each
//! run's CPU time is shown too. docs/safety.md has the command.

use std::fs::{self, File};
use std::path::Path;
use std::process::{self, Command, Stdio};
use std::{env, io, thread};

/// What the tool must make of an input.
#[derive(Clone, Copy)]
enum Outcome<'a> {
    /// The input itself, and a newline.
    Echo,
    Prints(&'a str),
    /// Any output at all.
    Passes,
    /// An error with this in its message.
    Refuses(&'a str),
}
use Outcome::{Echo, Passes, Prints, Refuses};

const DEPTH: Outcome = Refuses("the depth limit");
const READ_EXPANSION: Outcome = Refuses("the read-expansion limit");
const WRITE_EXPANSION: Outcome = Refuses("the write-expansion limit");

fn is_full_size() -> bool {
    env::var_os("SSEXP_FULL_SIZE").is_some()
}

fn scaled(size: usize) -> usize {
    if is_full_size() { size } else { size / 100 }
}

/// The options that scale the limits as the inputs are scaled.
fn scaled_limits() -> Vec<String> {
    let defaults = [
        ("depth", 10_000_000),
        ("integer-digits", 1_000_000),
        ("ratio-digits", 100_000),
        ("exact-exponent", 100_000),
        ("read-expansion", 16 << 20),
        ("write-expansion", 16_000_000),
    ];
    let option = |(name, value)| ["--limit".into(), format!("{name}={}", scaled(value))];
    defaults.into_iter().filter(|_| !is_full_size()).flat_map(option).collect()
}

#[track_caller]
fn check(name: &str, command: &str, input: &str, outcome: Outcome) {
    check_within(2, name, command, input, outcome);
}

#[track_caller]
fn check_within(gibibytes: u64, name: &str, command: &str, input: &str, outcome: Outcome) {
    let file = format!("hostile-{}-{:?}", process::id(), thread::current().id());
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    fs::write(&path, input).unwrap();
    let tool = env::var("SSEXP_LIBRARY_DIR")
        .map_or(env!("CARGO_BIN_EXE_ssexp").into(), |dir| dir + "/ssexp");
    // The bound on CPU time only keeps a hang from stopping the other tests.
    let bounds = format!("ulimit -v {}; ulimit -s 1024; ulimit -t 60", gibibytes << 20);
    let script = bounds + r#"; "$@"; s=$?; times >&2; exit $s"#;
    let mut child = Command::new("sh")
        .args(["-c", &script, "sh", &tool])
        .args(command.split(' '))
        .args(scaled_limits())
        .stdin(File::open(&path).unwrap())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    if matches!(outcome, Passes | Refuses(_)) {
        io::copy(child.stdout.as_mut().unwrap(), &mut io::sink()).unwrap();
    }
    let output = child.wait_with_output().unwrap();
    fs::remove_file(&path).unwrap();

    let report = String::from_utf8_lossy(&output.stderr);
    let (code, message) = (output.status.code(), report.lines().next().unwrap());
    let printed = output.stdout.strip_suffix(b"\n").unwrap_or_default();
    let is_right = match outcome {
        Echo => code == Some(0) && printed == input.as_bytes(),
        Prints(text) => code == Some(0) && printed == text.as_bytes(),
        Passes => code == Some(0),
        Refuses(reason) => {
            code == Some(1) && message.contains(reason) && !message.contains("out of memory")
        }
    };
    if is_full_size() {
        let seconds = seconds(report.lines().last().unwrap());
        println!("{seconds:6.2} s {:9} bytes  {name}: {command}", input.len());
    }
    assert!(is_right, "{name}: {command} gives {code:?}: {message}");
}

/// The sum of the two times in a line such as `0m1.25s 0m0.50s`.
fn seconds(line: &str) -> f64 {
    let parts = line.split(['m', 's', ' ']).filter_map(|part| part.parse::<f64>().ok());
    parts.zip([60.0, 1.0, 60.0, 1.0]).map(|(count, unit)| count * unit).sum()
}

fn nest(open: &str, middle: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + middle + &close.repeat(depth)
}

fn each(range: impl Iterator<Item = usize>, item: impl Fn(usize) -> String) -> String {
    range.map(item).collect()
}

fn list(item: &str, count: usize) -> String {
    format!("({}{item})", format!("{item} ").repeat(count - 1))
}

/// `leaf` stands 2^`levels` times in the tree that this unfolds to.
fn doubling(leaf: &str, levels: usize) -> String {
    (1..=levels).rev().fold(leaf.into(), |inner, label| format!("(#{label}={inner} #{label}#)"))
}

/// Digits with no pattern that would make arithmetic on them easy.
fn digits(count: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(count as u64);
    (0..count).map(|_| rng.char('1'..='9')).collect()
}

const REPEATING: [&str; 4] = [
    "print --labels cycles",
    "print --labels none",
    "print --labels cycles --pretty",
    "print --labels none --pretty",
];

#[test]
fn nesting_at_and_past_the_limit() {
    let most = scaled(10_000_000);
    // An open array or a pretty printed list takes some hundreds of bytes.
    let check = |name: &str, command, input: &str, outcome: Outcome<'_>| {
        check_within(6, name, command, input, outcome)
    };
    // Each with how many levels of depth one repetition takes, and how it is written.
    for (open, close, levels, written) in [
        ("(", ")", 1, ("(", ")")),
        ("#(", ")", 1, ("#(", ")")),
        ("(a . ", ")", 1, ("", "")),
        ("'", "", 1, ("(quote ", ")")),
        ("#&", "", 1, ("#&", "")),
        ("#0A ", "", 1, ("#0A ", "")),
        ("#1A(", ")", 2, ("#(", ")")),
        ("#2A((", "))", 3, ("#2A((", "))")),
    ] {
        let depth = most / levels;
        let text = nest(open, "x", close, depth);
        let wanted = match written {
            ("", "") => nest("(", &("a ".repeat(depth) + ". x"), ")", 1),
            (open, close) => nest(open, "x", close, depth),
        };
        check(open, "print", &text, Prints(&wanted));
        check(open, "print --pretty", &text, Passes);
        check(open, "graph", &text, Passes);
        check(open, "check", &nest(open, "x", close, depth + 1), DEPTH);
        check(open, "check", &open.repeat(depth), Refuses(""));
    }
    let cycle = format!("#1={}", nest("(", "#1#", ")", most - 1));
    check("a deep cycle", "print", &cycle, Echo);
    check("a deep cycle", "print --labels cycles", &cycle, Echo);
    check("a deep cycle", "print --labels none", &cycle, Refuses("cycle"));
}

#[test]
fn nested_extensions_and_dots() {
    let million = scaled(1_000_000);
    for (dialect, open, close) in [
        ("racket", "#hash((k . ", "))"),
        ("racket", "#s(p ", ")"),
        ("racket", "(a . b . ", ")"),
        ("chez", "#[r ", "]"),
        ("gauche", "#,(f ", ")"),
    ] {
        let text = nest(open, "x", close, million);
        for command in ["print", "print --pretty", "graph"] {
            check(open, &format!("{command} --from {dialect}"), &text, Passes);
        }
        let deeper = open.repeat(scaled(10_000_000) + 1);
        check_within(6, open, &format!("check --from {dialect}"), &deeper, DEPTH);
    }
    let entries = format!("(#1=(k . v) #hash{})", list("(k . #1#)", million));
    check("entries", "print --from racket", &entries, Passes);
    for token in ["#rx\"@\"", "#rx#\"@\"", "@.0t0"] {
        let long = token.replace('@', &"1".repeat(million));
        let text = format!("(#1={long} . {})", list("#1#", million));
        check(token, "print --from racket", &text, Passes);
        check(token, "print --from racket --labels none", &text, WRITE_EXPANSION);
    }
}

#[test]
fn nested_comments() {
    let most = scaled(10_000_000);
    for (open, middle, close) in [("#|", " ", "|#"), ("#;", "", " a")] {
        check(open, "print", &(nest(open, middle, close, most) + " x"), Prints("x"));
        check(open, "print", &(nest(open, middle, close, most + 1) + " x"), DEPTH);
    }
    check("#;(", "print", &(nest("#;(", "", ")", most / 2) + "x"), Prints("x"));
}

#[test]
fn labels() {
    let (most, million) = (scaled(10_000_000), scaled(1_000_000));
    let chain = |count| each(0..count, |label| format!("#{label}="));
    check("labels on labels", "print", &(chain(most) + "x"), Prints("x"));
    check("labels on labels", "print", &(chain(most + 1) + "x"), DEPTH);
    let uses = each((0..million).rev(), |label| format!(" #{label}#"));
    let wanted = format!("#1=(x{})", " #1#".repeat(million));
    check(
        "labels used inside out",
        "print",
        &format!("{}(x{uses})", chain(million)),
        Prints(&wanted),
    );
    let rings =
        each(1..=million, |label| format!("#{label}=(#{label}# ")) + "x" + &")".repeat(million);
    check("nested rings", "print", &rings, Echo);
    check("nested rings", "print --pretty", &rings, Passes);

    let pairs = |number: &dyn Fn(usize) -> String| {
        format!("({}x)", each(1..=million, |n| format!("#{0}=(a) #{0}# ", number(n))))
    };
    let wanted = pairs(&|n| n.to_string());
    for (name, text) in [
        ("sparse labels", pairs(&|n| (n * 997).to_string())),
        ("labels that differ in high bits", pairs(&|n| ((n as u128) << 64).to_string())),
        ("labels in descending order", pairs(&|n| (million - n).to_string())),
    ] {
        check(name, "print", &text, Prints(&wanted));
    }
    let long = digits(most);
    check("a long label", "print", &format!("#{long}=(#{long}#)"), Prints("#1=(#1#)"));
}

#[test]
fn numbers() {
    let (million, part) = (scaled(1_000_000), scaled(100_000));
    let huge = "9".repeat(million);
    check("an integer", "print", &digits(million), Echo);
    check("an integer", "print", &digits(million + 1), Refuses("integer-digits"));
    check("a hex integer", "print", &format!("#x{}", digits(million / 5 * 4)), Passes);
    check("a hex integer", "print", &format!("#x{}", digits(million)), Refuses("integer-digits"));
    check("a ratio", "print", &format!("{}/{}", digits(part), digits(part - 1)), Passes);
    check("a ratio", "print", &format!("1/{}", digits(part + 1)), Refuses("ratio-digits"));
    let inexact = format!("#i{}/{}", digits(million), digits(million - 1));
    check("an inexact ratio", "print", &inexact, Refuses("ratio-digits"));
    check("an exact decimal", "print", &format!("#e.{}", digits(million)), Refuses("limit"));
    check("a long decimal", "print", &format!("0.{}", "3".repeat(10 * million)), Passes);
    let exponents = format!("(1e{huge} 1e-{huge} 0e{huge})");
    check("exponents", "print", &exponents, Prints("(+inf.0 0.0 0.0)"));
    for sign in ["", "-"] {
        check("an exponent", "print", &format!("#e1e{sign}{huge}"), Refuses("exact-exponent"));
        let most = format!("#e7e{sign}{}", part - 1);
        check("exponents", "print", &list(&most, 100), Passes);
        check("exponents", "print", &list(&most, 100_000), READ_EXPANSION);
        let padded = format!("(\"{}\" . {})", "x".repeat(million), list(&most, 1000));
        check("exponents after padding", "print", &padded, Passes);
    }
    for sign in ["", "-"] {
        for prefix in ["1/3e", "#x1.8s", "#b1e"] {
            let (command, exponent) = ("print --from racket", "1".repeat(million));
            check("an exponent", command, &format!("{prefix}{sign}{exponent}"), Passes);
            let exact = format!("#e{prefix}{sign}{exponent}");
            check("an exponent", command, &exact, Refuses("exact-exponent"));
        }
    }
    let text = format!("#36r{}", "z".repeat(million));
    check("radix 36", "print --from chez", &text, Refuses("integer-digits"));
    check("a hex fraction", "print --from chez", &format!("#x.{}", digits(million)), Passes);
    check("polar", "print", &format!("#e1e{}@1", part - 1), Refuses(""));
    for element in ["1e4900", "1e-4950"] {
        let wide = format!("#1A:flor128b{}", list(element, million / 8));
        check("128-bit floats", "print", &wide, Passes);
    }
    let decimals = format!("#1A:flor128d{}", list("1e6000", million / 8));
    check("128-bit decimals", "print", &decimals, Passes);
    let long = format!("#1A:flor16b(0.{})", digits(10 * million));
    check("a long element", "print", &long, Passes);
}

#[test]
fn ranks_and_fills() {
    let million = scaled(1_000_000);
    for huge in ["4294967296", "18446744073709551615", &"9".repeat(100)] {
        for (command, text) in [
            ("print", format!("#{huge}A()")),
            ("print", format!("#2A{huge}*{huge}()")),
            ("print", format!("#1A{huge}:fixn8b(1)")),
            ("print --from guile", format!("#{huge}()")),
            ("print --from guile", format!("#1u8:{huge}(1)")),
            ("print --from chez", format!("#{huge}(a)")),
            ("print --from chez", format!("#{huge}vu8(1)")),
            ("print --from chez", format!("#{huge}vfx(1)")),
            ("print --from chez", format!("#{huge}r1")),
            ("print --from racket", format!("#fl{huge}(1.0)")),
            ("print --from s7", format!("#{huge}d(1)")),
            ("print --from gauche", format!("#{huge}a(1)")),
        ] {
            check("a huge size", command, &text, Refuses(""));
        }
    }
    for command in ["print", "print --pretty", "graph", "print --to guile"] {
        check("no elements", command, "#3A0*4294967295*4294967295()", Passes);
        check("a high rank", command, &format!("#{}A()", 2 * million), Passes);
        check(
            "a high rank",
            command,
            &format!("#{million}A{}", nest("(", "x", ")", million)),
            Passes,
        );
    }
    check("ranks", "print", &list(&format!("#{million}A()"), 1000), READ_EXPANSION);
    check("fills", "print --from chez", &list(&format!("#{million}(a)"), 1000), READ_EXPANSION);
    let nested = nest("#1000(", "a", ")", 10);
    check("nested fills", "print --from chez", &nested, Passes);
    check("nested fills", "print --from chez --labels none", &nested, WRITE_EXPANSION);
}

#[test]
fn doubling_at_each_level() {
    for element in ["", ":fixn8b", ":flor64b", ":floc128b", ":flor128d"] {
        check("rows", "print", &format!("#60A{element}{}", doubling("1", 60)), READ_EXPANSION);
    }
    check("empty rows", "print", &format!("#61A{}", doubling("()", 60)), READ_EXPANSION);
    check(
        "slow rows",
        "print",
        &format!("#60A:flor128b{}", doubling("1e4900", 60)),
        READ_EXPANSION,
    );
    let levels = scaled(400_000).ilog2() as usize;
    let text = format!("#{levels}A:flor128b{}", doubling("1e4900", levels));
    check("slow rows within the limit", "print", &text, Passes);

    for leaf in [
        "(a)".into(),
        "(1.2345678901234567e-300)".into(),
        "#1A:flor128b(1e4900)".into(),
        "#1A:flor128d(1e6000)".into(),
        "#1A:flor16b(1.1 1.1 1.1 1.1 1.1 1.1 1.1)".into(),
        format!("#{}A()", scaled(100_000)),
        format!("\"{}\"", "\\x1;".repeat(1000)),
        format!("(|{}|)", "λ ".repeat(1000)),
        format!("({})", digits(scaled(1_000_000))),
        format!("({})", digits(scaled(10_000))),
    ] {
        let (name, text) = (format!("output of {leaf:.20}"), doubling(&leaf, 60));
        check(&name, "print", &text, Passes);
        check(&name, "print --pretty", &text, Passes);
        check(&name, "graph", &text, Passes);
        for command in &REPEATING[1..3] {
            check(&name, command, &text, WRITE_EXPANSION);
        }
    }
    for command in REPEATING {
        check("output", command, &doubling("(a)", 60), WRITE_EXPANSION);
        let padded = format!("({} {})", list("a", scaled(1_000_000)), doubling("(a)", 60));
        check("output after padding", command, &padded, WRITE_EXPANSION);
    }
    let escapes = doubling(&format!("\"{}\"", "\\x1;".repeat(1000)), levels - 4);
    check("escapes within the limit", "print --labels none", &escapes, Passes);
    let most = format!("(#{}(0) {})", scaled(2_000_000), doubling("(a)", levels + 8));
    check("output within the limit", "print --from chez --labels none", &most, Passes);
    let filled = format!("(#{}(0) {})", scaled(2_000_000), doubling("(a)", 60));
    check("output after a fill", "print --from chez --labels none", &filled, WRITE_EXPANSION);
}

#[test]
fn huge_atoms_repeated() {
    let million = scaled(1_000_000);
    let symbol = "a".repeat(million);
    let ratio = format!("{}/{}", digits(million / 10), digits(million / 10 - 1));
    let keyword = format!("#:{symbol}");
    for (atom, admitted) in [(&symbol, 90), (&keyword, 90), (&digits(million), 7), (&ratio, 7)] {
        let name = format!("{atom:.5}... repeated");
        let repeated = |count| format!("(#1={atom} . {})", list("#1#", count));
        check(&name, "print", &repeated(million), READ_EXPANSION);
        for command in ["print", "print --pretty", "graph"] {
            check(&name, command, &repeated(admitted), Passes);
        }
    }
    let rows = format!("(#1=({ratio}) #2A:flor128b{})", list("#1#", million));
    check("a ratio as an element", "check", &rows, READ_EXPANSION);
    check("a filled vector", "print --from chez", &format!("#{million}({symbol})"), READ_EXPANSION);
    let strings = format!("(#1=\"{symbol}\" . {})", list("#1#", million));
    check("a string repeated", "print", &strings, Passes);
    check("a string repeated", "graph", &strings, Passes);
    check("a string repeated", "print --labels none", &strings, WRITE_EXPANSION);
}

#[test]
fn the_same_in_many_data() {
    let (million, count) = (scaled(1_000_000), 10_000);
    let levels = million.ilog2() as usize - 1;
    for (name, command, datum) in [
        ("fills", "check --from chez", format!("#{}(0)", 2 * million)),
        ("ranks", "check", format!("#{}A()", 2 * million)),
        ("rows", "check", format!("#{levels}A{}", doubling("1", levels))),
    ] {
        check(name, command, &format!("{datum}\n").repeat(count), READ_EXPANSION);
        check(name, command, &format!("#;{datum}\n").repeat(count), READ_EXPANSION);
    }
    let exponents = format!("#e7e{}\n", million / 10).repeat(count);
    check("exponents", "print", &exponents, READ_EXPANSION);
}

#[test]
fn small_data_after_a_large_one() {
    let million = scaled(1_000_000);
    let large = each(0..million, |n| format!("#{}=(s{n} \"\") ", n * 997));
    let text = format!("({large}){}", "#997=(a . #997#)".repeat(million));
    for command in ["print", "print --pretty", "print --labels cycles"] {
        check("scratch memory", command, &text, Passes);
    }
}

#[test]
fn long_tokens_and_lines() {
    let size = scaled(20_000_000);
    for (command, open, body, close) in [
        ("print", "", "a", ""),
        ("print", "\"", "\\n", "\""),
        ("print", "\"\\", " ", "\n\""),
        ("print", "\"\\x", "0", "41;\""),
        ("print", "#\\x", "0", "41"),
        ("print", "|", "λ", "|"),
        ("print", "#*", "1", ""),
        ("print", ";", "a", "\nx"),
        ("print", "#|", "#", " |#x"),
        ("print", "", "#!r6rs ", "x"),
        ("print --from r5rs", "", "A", ""),
        ("print --from guile", "#{", "}", "}#"),
        ("print --from guile", "#! ", "!", "!#x"),
        ("print --from chez", "", "a|b|", ""),
        ("print --from chez", "1", "#", "."),
        ("print --from racket", "#lang racket", " a", ""),
        ("print --from racket", "#rx\"", "\\n", "\""),
        ("print --from gauche", "#/", "\\/", "/"),
        ("print --from gauche", "#[", "[:alpha:]", "]"),
        ("print --from plain", "", "1", ""),
        ("print --from chicken", "#<<E\n", "EE\n", "E\n"),
    ] {
        let text = format!("{open}{}", body.repeat(size / body.len()));
        check(&format!("{open:?} {body:?}..."), command, &(text + close), Passes);
    }
    let tag = "E".repeat(size / 20);
    let here = format!("#<<{tag}\n{}{tag}\n", "\n".repeat(size / 20));
    check("a long tag", "print --from chicken", &here, Passes);
    check("a late error", "check", &("a ".repeat(size / 2) + ")"), Refuses(")"));
    let head = format!("({} . {})", "a".repeat(size / 20), list("(b c)", size / 20));
    check("a long head", "print --width 100000000", &head, Passes);
    check("a long head", "print --width 2000000", &head, Passes);
    check("a wide page", "print --width 1000000", &nest("(a ", "x", " b)", size / 20), Passes);
}
