//! The scanner alone: no byte is lost, its two parts agree, and cuts in the input change nothing and
//! cost nothing.

use super::everyday::{Flow, Sink};
use super::*;
use crate::buffer::Buffer;
use crate::limit::{Expansion, Limit};
use crate::number::{self, Number, Plain, Real};
use crate::options::Options;
use crate::port::Window;
use crate::simd::{self, Kernel, Lanes};
use crate::syntax::{Dialect, Switch};
use crate::unicode::fold;

/// A token or an error, and how many bytes had been given when it came.
struct Event {
    description: String,
    given: usize,
}

/// The tokens of `text` but for white space and comments. It comes in pieces that end at `cuts`, and
/// bytes are dropped once they may be. Each token must start where the last one ended.
fn scan(text: &[u8], rules: &Rules, mut cuts: impl Iterator<Item = usize>) -> Vec<Event> {
    let (mut scanner, mut events) = (Scanner::default(), Vec::new());
    let (mut base, mut given, mut ended) = (0, 0, false);
    loop {
        let window = Window { text: &text[base..given], base: base as u64, ended };
        let was_in_comment = scanner.is_in_line_comment();
        let (description, end) = match scanner.next(&window, 0, rules) {
            Ok(Lexeme { token: Token::End, extent, .. }) => {
                assert_eq!((base, extent.end), (text.len(), text.len() as u64));
                return events;
            }
            Ok(Lexeme { token: Token::NeedInput, extent, .. }) => {
                assert!(!ended && extent.end == base as u64, "asked for input in {text:?}");
                ended = given == text.len();
                given = cuts.next().unwrap_or(text.len());
                continue;
            }
            Ok(lexeme) => {
                assert_eq!(lexeme.extent.start, base as u64);
                if matches!(lexeme.token, Token::String | Token::Symbol | Token::Keyword) {
                    let is_utf8 = std::str::from_utf8(lexeme.text.bytes).is_ok();
                    assert!(is_utf8 || rules.host.text.takes_any_bytes(), "{text:?}");
                }
                let is_datum = !matches!(lexeme.token, Token::Space | Token::Comment);
                (is_datum.then(|| describe(&lexeme, rules)), lexeme.extent.end as usize)
            }
            Err(BadToken { error, at, resume }) => {
                (Some(format!("{error:?} at {at} to {}", base + resume)), base + resume)
            }
        };
        assert!(end > base || description.is_some() || was_in_comment, "no progress in {text:?}");
        base = end;
        let given = given + usize::from(ended);
        events.extend(description.map(|description| Event { description, given }));
        assert!(events.len() <= text.len(), "no progress in {text:?}");
    }
}

/// A short number is described by its value, however it was found.
fn describe(lexeme: &Lexeme, rules: &Rules) -> String {
    let Lexeme { token, extent: Extent { start, end }, text, .. } = *lexeme;
    let value = |text| {
        let (grammar, limits) = (rules.lexicon.switches.grammar(), &rules.options.limits);
        number::parse(text, 10, grammar, limits, &mut Expansion::default())
    };
    match token {
        Token::PlainNumber(plain) => format!("Number {start}..{end} {plain:?}"),
        Token::Number
            if text.bytes.len() < 64 && matches!(value(text.bytes), Ok(Some(Number::Real(_)))) =>
        {
            let plain = match value(text.bytes) {
                Ok(Some(Number::Real(Real::Small(value)))) => Some(Plain::Integer(value)),
                Ok(Some(Number::Real(Real::Float(value)))) => Some(Plain::Float(value)),
                _ => None,
            };
            format!(
                "Number {start}..{end} {}",
                plain.map_or(String::new(), |plain| format!("{plain:?}"))
            )
        }
        _ => {
            assert!(text.block.is_none_or(|block| block[..31].starts_with(text.bytes)));
            assert!(token != Token::String || text.is_ascii == text.bytes.is_ascii());
            let shape = if let Token::Array { .. } = token { lexeme.dimensions } else { &[] };
            let head = text.bytes[..text.bytes.len().min(200)].escape_ascii();
            format!("{token:?} {start}..{end} {} {shape:?} {head}", text.bytes.len())
        }
    }
}

fn descriptions(events: Vec<Event>) -> Vec<String> {
    events.into_iter().map(|event| event.description).collect()
}

fn options(dialect: Dialect) -> Options {
    let mut options = Options::new();
    options.set_dialect(dialect);
    options
}

fn rules(options: &Options) -> Rules<'_> {
    Rules { lexicon: &options.lexicon, options, host: &HostRules::NONE }
}

/// Any dialect, at times with any switches, and with any of what a host may add.
fn random_rules(random: &mut fastrand::Rng) -> (Options, HostRules) {
    let mut options = options(random.choice(Dialect::all().collect::<Vec<_>>()).unwrap());
    if random.u8(..3) == 0 {
        Switch::all().for_each(|switch| _ = options.set_switch(switch, random.bool()));
    }
    options.set_host_syntax(random.u8(..5) == 0);
    options.set_host_prefix(random.choice(['(', 't', '1']).unwrap(), random.u8(..9) == 0).unwrap();
    let claimed = u128::from(random.u8(..4) == 0) << random.choice(*b"{}['\",;@:a1.|").unwrap();
    let (is_bytes, is_loose) = (random.u8(..4) == 0, random.u8(..4) == 0);
    let text = crate::syntax::HostText { is_bytes, is_loose };
    (options, HostRules::new(claimed, text))
}

#[rustfmt::skip]
const FRAGMENTS: &[&[u8]] = &[
    b" ", b" ", b"\n", b"\r", b"\r\n", b"\x0b", b"(", b")", b"[", b"]", b"{", b"}", b"\"", b"|",
    b"|", b"\\", b"\\", b"\\x41;", b"\\x", b"\\u00e9", b"\\351", b";", b"#", b"#", b"#\\", b"#|",
    b"|#", b"#;", b"#!", b"!#", b"#{", b"}#", b"#:", b":", b"#<<", b"#<<a\n", b"\na\n", b"#${",
    b"#*", b"#%", b"##", b"#&", b"'", b"`", b",", b"@", b".", b"+", b"-", b"*", b"=", b"0", b"1",
    b"2", b"#1", b"#2A", b"#x", b"#e", b"a", b"A", b"e", b"i", b"t", b"x", b"u8", b"vu8", b"f64",
    b"vfx", b"nil", b"eof", b"r6rs", b"fold-case", b"space", b"inf.0", b":bool", b"1.5|", b"\0",
    b"\xe9", b"\xe2\x80", "λ".as_bytes(), "\u{a0}".as_bytes(), "\u{2028}".as_bytes(),
    "\u{85}".as_bytes(), b"\\X41;", "\u{2192}".as_bytes(), "😀".as_bytes(), "\u{feff}".as_bytes(),
    b"#rx", b"#\"", b"#/", b"/", b"#[", b"#hash", b"#s", b"#lang ", b"racket", b"#ci", b"#\\c-", b"#~",
    b"#$", b"#+", b"#?", b"#_", b"#<", b">", b"_", b"#36r", b"#i", b"#r", b"d", b"p", b"u", b"\\u",
];

#[test]
fn every_cut_gives_the_same_tokens_and_errors() {
    let mut random = fastrand::Rng::with_seed(38);
    for _ in 0..40_000 {
        let (options, host) = random_rules(&mut random);
        let mut changed = ChangedLexicon::default();
        let rules = Rules::new(&options, Directives::default(), &host, &mut changed);
        let pieces = (0..random.usize(1..9)).map(|_| FRAGMENTS[random.usize(..FRAGMENTS.len())]);
        let text = pieces.collect::<Vec<_>>().concat();
        let whole = descriptions(scan(&text, &rules, [].into_iter()));
        let context = format!("{} under {:?}", text.escape_ascii(), rules.lexicon.switches);
        assert_eq!(descriptions(scan(&text, &rules, 1..text.len())), whole, "{context}");
        for cut in 1..text.len() {
            assert_eq!(descriptions(scan(&text, &rules, [cut].into_iter())), whole, "{context}");
        }
    }
}

/// Runs the everyday scanner, and has the general one check each token and the white space before it.
#[derive(Clone)]
struct Checking<'a> {
    window: &'a Window<'a>,
    rules: &'a Rules<'a>,
    at: usize,
    count: usize,
}

impl Sink for Checking<'_> {
    type Unsettled = ();
    type Stop = ();

    fn take<const KIND: u8>(&mut self, _: impl Lanes, lexeme: Lexeme) -> Flow<()> {
        let (text, start) = (self.window.text, lexeme.extent.start as usize);
        let context =
            format!("{} under {:?}", text[start..].escape_ascii(), self.rules.lexicon.switches);
        assert!(text[self.at..start].iter().all(u8::is_ascii_whitespace), "{context}");
        let mut scanner = Scanner::default();
        let wanted = scanner.next(self.window, start, self.rules).expect(&context);
        assert_eq!(describe(&lexeme, self.rules), describe(&wanted, self.rules), "{context}");
        (self.at, self.count) = (lexeme.extent.end as usize, self.count + 1);
        Flow::Continue
    }
}

impl Kernel for Checking<'_> {
    /// How many tokens the everyday scanner gave.
    type Output = usize;

    fn run(mut self, lanes: impl Lanes) -> usize {
        let (window, rules) = (self.window, self.rules);
        while self.at < window.text.len() {
            let mut at = self.at;
            everyday::scan(lanes, window, &mut at, rules, &mut Buffer::default(), &mut self);
            assert!(window.text[self.at..at].iter().all(u8::is_ascii_whitespace));
            self.at = at + 1;
        }
        self.count
    }
}

#[test]
fn the_everyday_scanner_gives_only_what_the_general_one_would() {
    #[rustfmt::skip]
    const USUAL: &[&str] = &[
        " ", " ", " ", " ", "\n    ", "(", ")", "\t", "\x0c", "define", "a-long-name-of-thirty-letters", "Up",
        "->x", "...", "12", "-7", "3.25", "1e10", "#t", "#f", "#(", "#12=", "#12#", ",@", "; note", "\"",
        "\"text\"", "\"a\\n\\\"b\\t\"", "1234567890", "#:key", "#:", "#\\", "#\\a", "#'", "#,@", "#,", "#`",
    ];
    let (mut random, mut count) = (fastrand::Rng::with_seed(6), 0);
    for _ in 0..10_000 {
        let (options, host) = random_rules(&mut random);
        let mut changed = ChangedLexicon::default();
        let rules = &Rules::new(&options, Directives::default(), &host, &mut changed);
        let pieces = (0..random.usize(1..90)).map(|_| match random.u8(..4) {
            0 => FRAGMENTS[random.usize(..FRAGMENTS.len())],
            _ => USUAL[random.usize(..USUAL.len())].as_bytes(),
        });
        let text = pieces.collect::<Vec<_>>().concat();
        let window = &Window { text: &text, base: 0, ended: random.bool() };
        let counts = simd::with_each_kind(Checking { window, rules, at: 0, count: 0 });
        assert_eq!(counts, [counts[0]; 3], "{}", text.escape_ascii());
        count += counts[0];
    }
    assert!(count > 100_000, "{count}");
}

#[test]
fn no_byte_is_asked_for_without_need() {
    use Dialect::*;
    // Each token, and the bytes after it that it takes to know that it has ended.
    #[rustfmt::skip]
    let tokens = [
        (Default, ")", ""), (Default, "\"a\\\"\"", ""), (Default, "#1#", ""), (Default, "#1=", ""),
        (Default, "|a b|", ""), (Default, "#:|a b|", ""), (Default, "#\\(", ""),
        (Default, "#(", ""), (Default, ",", "a"),
        (Default, "#u8(", ""), (Default, "#;", ""), (Default, "'", ""), (Default, ",@", ""),
        (Default, "#|a|#]", ""), (Default, "abc", " "), (Default, "12", ")"), (Default, "#t", "\n"),
        (Default, "#\\a", "("), (Default, "λ", "\u{2003}"), (Default, "#2A", "("),
        (Default, "#!eof", " "), (Guile, "#{a}#", ""), (Gambit, "|a|", " "), (Gambit, "|a|:", ""),
        (Gambit, "#<<E\na\nE", "\n"), (Chicken, "#${00}", ""), (Chez, "#2%", ""), (R6rs, "a", "#"),
        (Racket, "#rx\"a\"", ""), (Racket, "#hash(", ""), (Racket, "#ci", ""), (Racket, "#\\101", ""),
        (Racket, "#\\a", "1"), (Gauche, "#/a/", " "), (Gauche, "#/a/i", ""), (Gauche, "#[a]", ""),
        (Chez, "#{a b}", ""), (Guix, "#$@", ""), (Guix, "#$", "a"), (Plain, "a'b", " "),
    ];
    for (dialect, token, after) in tokens {
        let text = format!("{token}{after}   ");
        let events = scan(text.as_bytes(), &rules(&options(dialect)), 1..text.len());
        assert_eq!(events[0].given, token.len() + after.len(), "{token}");
        assert!(events[0].description.contains(&format!("..{} ", token.len())), "{token}");
    }
}

/// At quadratic cost, this would take hours.
#[test]
fn long_tokens_come_a_byte_at_a_time() {
    use Dialect::*;
    #[rustfmt::skip]
    let tokens = [
        (Default, "\"", "a\\n", "\"", "String"), (Default, "", "aλ", "", "Symbol"),
        (Default, "|", "\\|", "|", "Symbol"), (Default, "", "1", "", "Number"),
        (Default, "#x", "f", "", "Number"), (Default, "#", "0", "=", "LabelDefinition"),
        (Default, "#*", "10", "", "Bits"), (Default, "#\\x", "0", "", "Character"),
        (Default, "#", "1*", "1", "Array"), (Default, "#:", "k", "", "Keyword"),
        (Default, ";", "c", "\n)", "Close"), (R6rs, "\\x", "0", "41;", "Symbol"),
        (Chez, "", "a|b|\\c", "", "Symbol"), (Guile, "#{", "}", "}#", "Symbol"),
        (Guile, "#! ", "!", "!#)", "Close"), (Gambit, "#<<E\n", "EE\r\n", "E", "String"),
        (Gambit, "#<<E\n", "E", "\nE", "String"), (Chicken, "#${", "00", "}", "Blob"),
        (Gauche, "#/", "\\/", "/", "Extension"), (Gauche, "#[", "[a]", "]", "Extension"),
        (Chez, "#{", "a", " b}", "Extension"), (Chez, "#{a", " ", "b}", "Extension"),
        (Chez, "#{a ", "|b|", "}", "Extension"), (Racket, "#\"", "\\1", "\"", "Blob"),
        (Racket, "#lang racket/", "a", "", "Directive"), (Mit, "#\\c-x", "0", "", "Extension"),
        (S7, "#_", "a", "", "Extension"), (Chez, "#36r", "z", "", "Number"),
        (Gauche, "", "1_", "1", "Number"), (Plain, "", "#.", "", "Symbol"),
    ];
    for (dialect, open, run, close, kind) in tokens {
        let text = format!("{open}{}{close}", run.repeat(1_000_000 / run.len()));
        let events = scan(text.as_bytes(), &rules(&options(dialect)), 1..text.len());
        assert!(events.len() == 1 && events[0].description.starts_with(kind), "{open}{run}{close}");
    }
}

/// These forms end before a delimiter, and so must not be measured up to one.
#[test]
fn runs_without_delimiters_are_linear() {
    for (run, tokens) in [("#!a!#", 0), ("#t", 200_000), ("#1=", 200_000), ("#{}#", 200_000)] {
        let text = run.repeat(200_000);
        let events = scan(text.as_bytes(), &rules(&options(Dialect::Guile)), [].into_iter());
        assert_eq!(events.len(), tokens, "{run}");
    }
}

#[test]
fn block_comments_nest_up_to_the_depth_limit() {
    let text = format!("{}{})", "#|".repeat(1_000_000), "|#".repeat(1_000_000));
    for (depth, expected) in [(1_000_000, "Close"), (999_999, "Limit")] {
        let mut options = Options::new();
        let rules = rules(options.set_limit(Limit::Depth, depth));
        let events = scan(text.as_bytes(), &rules, 1..text.len());
        assert!(events[0].description.starts_with(expected), "{}", events[0].description);
    }
}

#[test]
fn the_host_gets_what_is_unknown_switched_off_or_claimed() {
    let (r7rs, mut open, mut claiming) = [Dialect::R7rs; 3].map(options).into();
    let first = |text: &str, options: &Options| {
        descriptions(scan(text.as_bytes(), &rules(options), [].into_iter()))
    };
    open.set_host_syntax(true);
    for text in ["#[a]", "#rx\"a\"", "#date(1)", "#&a", "#!foo", "#:k", "#hash()", "#s(a)", "#<a>"]
    {
        assert!(first(text, &open)[0].starts_with("HostSyntax(35) 0..1"), "{text}");
        assert!(first(text, &r7rs)[0].starts_with("Syntax"), "{text}");
    }
    assert!(first("#t", &open)[0].starts_with("Boolean"));
    claiming.set_host_prefix('t', true).unwrap();
    assert!(first("#t", &claiming)[0].starts_with("HostSyntax(35) 0..1"));
}

#[test]
fn case_is_folded_in_full() {
    let folded: String = "Straße ẞ ΟΔΟΣ ς İ ı ſ ﬁ Ꭰꭰ ǅ".chars().flat_map(fold).collect();
    assert_eq!(folded, "strasse ss οδοσ σ i\u{307} ı s fi ᎠᎠ ǆ");
}
