//! Seeded random data that is awkward to spell, for the tests of the dialects.
//!
//! Each datum comes as text in the default dialect, with every character escaped, and as a recipe:
//! lists of integers and plain symbols that any Scheme reads, and that say what the datum is.

use std::fmt::Write;

use fastrand::Rng;
use ssexp::{Dialect, Options};

/// Pieces of names and strings that mean something in some dialect.
#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "a", "a", "b", "x", "Z", "e", "i", "+", "-", ".", "...", "->", "@", "#", "##", "#%", "#!", ":",
    ":", "0", "1", "1/2", "1e2", "inf.0", "nan.0", "|", "\\", "\\x41;", "}#", "#{", "|#", "!#", " ",
    "\r\n", "nil", "λ", "Σ", "ß", "é", "水", "😀", "→", "«", "\u{301}", "\u{661}", "\u{85}", "\u{a0}",
    "\u{200b}", "\u{2028}", "\u{feff}", "\u{10ffff}", "\u{e0041}", "\u{93e}", "₁", "1t0", "1p2", "1_0",
    "snan.1", "inf.f", "/0",
];

#[rustfmt::skip]
const FLONUMS: &[f64] = &[
    0.0, -0.0, 1.0, -1.5, 0.1, 1e21, 1.5e-10, 5e-324, f64::MAX, f64::INFINITY, f64::NEG_INFINITY,
    f64::NAN,
];

const CONSTANTS: &[&str] =
    &["#!eof", "#!void", "#!optional", "#!unbound", "#!bwp", "#!aux", "#nil"];

/// SRFI 58's type, Guile's tag, and an element.
#[rustfmt::skip]
const TYPED: &[(&str, &str, &str)] = &[
    ("fixn8b", "u8", "255"), ("fixz16b", "s16", "-32768"), ("fixn32b", "u32", "4294967295"),
    ("fixz64b", "s64", "-5"), ("flor32b", "f32", "0.5"), ("flor64b", "f64", "-2.25"),
    ("floc64b", "c64", "1.0+2.0i"), ("bool", "b", "#t"), ("flor16b", "f16", "1.0"),
];

pub fn options(dialect: Dialect) -> Options {
    let mut options = Options::new();
    options.set_dialect(dialect);
    options
}

#[derive(Default)]
pub struct Datum {
    pub text: String,
    pub recipe: String,
}

/// What a datum may hold.
#[derive(Clone, Copy)]
pub struct Mix {
    pub labels: bool,
    pub arrays: bool,
}

pub fn datum(random: &mut Rng, mix: Mix) -> Datum {
    let mut maker = Maker { random, mix, labels: 0, made: Datum::default() };
    maker.datum(2);
    maker.made
}

struct Maker<'a> {
    random: &'a mut Rng,
    mix: Mix,
    labels: usize,
    made: Datum,
}

impl Maker<'_> {
    fn put(&mut self, text: &str, recipe: &str) {
        write!(self.made.text, "{text} ").unwrap();
        write!(self.made.recipe, "{recipe} ").unwrap();
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    fn datum(&mut self, depth: u32) {
        if self.labels > 0 && self.random.u8(..4) == 0 {
            let label = self.random.usize(..self.labels);
            return self.put(&format!("#{label}#"), &format!("(same {label})"));
        }
        if depth == 0 || self.random.bool() {
            return self.atom();
        }
        let labelled = self.mix.labels && self.random.bool();
        if labelled {
            self.put(&format!("#{}=", self.labels), &format!("(label {}", self.labels));
            self.labels += 1;
        }
        self.container(depth - 1);
        if labelled {
            self.put("", ")");
        }
    }

    fn container(&mut self, depth: u32) {
        match self.random.u8(..16) {
            0..6 => {
                self.put("(", "(pair");
                self.datum(depth);
                self.put(".", "");
                self.datum(depth);
                self.put(")", ")");
            }
            6..8 => {
                let head = self.pick(&["quote", "unquote", "syntax", "unsyntax", "quasisyntax"]);
                let recipe = format!("(pair (symbol{}) (pair", codes(head));
                self.put(&format!("({head}"), &recipe);
                self.datum(depth);
                self.put(")", "(plain ())))");
            }
            8..12 => {
                self.put("#(", "(vector");
                (0..self.random.u8(1..4)).for_each(|_| self.datum(depth));
                self.put(")", ")");
            }
            12 => {
                self.put("#&", "(box");
                self.datum(depth);
                self.put("", ")");
            }
            13 if self.mix.arrays => {
                let (open, close, shape) =
                    self.pick(&[("#0A", "", "()"), ("#2A((", "))", "(1 1)")]);
                self.put(open, &format!("(array any {shape}"));
                self.datum(depth);
                self.put(close, ")");
            }
            14 if self.mix.arrays => self.typed_array(),
            _ => {
                let bytes = format!("{} {}", self.random.u8(..), self.random.u8(..));
                self.put(&format!("#u8({bytes})"), &format!("(bytevector {bytes})"));
            }
        }
    }

    fn typed_array(&mut self) {
        let (name, tag, x) = self.pick(TYPED);
        let element = format!("(plain {x})");
        let (prefix, rows, shape, count) = match self.random.u8(..6) {
            0 => ("#0A", format!(" {x}"), "()", 1),
            1 => ("#2A", format!("(({x}) ({x}))"), "(2 1)", 2),
            2 if self.labels == 0 => ("#A0*2", "()".to_owned(), "(0 2)", 0),
            _ => ("#1A", format!("({x} {x})"), "(2)", 2),
        };
        let recipe = format!("(array {tag} {shape} {})", element.repeat(count));
        self.put(&format!("{prefix}:{name}{rows}"), &recipe);
    }

    fn atom(&mut self) {
        let (text, recipe) = match self.random.u8(..20) {
            0..8 => self.spelled("|", "|", "symbol"),
            8..10 => self.spelled("#:|", "|", "keyword"),
            10..13 => self.spelled("\"", "\"", "string"),
            13..16 => {
                let code = u32::from(self.character());
                (format!("#\\x{code:x}"), format!("(char {code})"))
            }
            16 => {
                let plain = ["()", "#()", "#t", "#f", "0", "-7", "-1/3", "18446744073709551616"];
                let text = self.pick(&plain);
                (text.to_owned(), format!("(plain {text})"))
            }
            17 => self.flonum(),
            18 if self.random.u8(..4) == 0 => {
                ("1/2-i".to_owned(), "(complex (plain 1/2) (plain -1))".to_owned())
            }
            18 => {
                let (real, imaginary) = (self.flonum(), self.flonum());
                let recipe = format!("(complex {} {})", real.1, imaginary.1);
                (format!("{}{}i", real.0, imaginary.0), recipe)
            }
            _ => {
                let text = self.pick(CONSTANTS);
                (text.to_owned(), format!("(constant \"{text}\")"))
            }
        };
        self.put(&text, &recipe);
    }

    /// The text has a sign. The recipe has a sign, a significand and a power of two.
    fn flonum(&mut self) -> (String, String) {
        let any = f64::from_bits(self.random.u64(..));
        let value = if self.random.bool() { any } else { self.pick(FLONUMS) };
        let sign = if value.is_sign_negative() { '-' } else { '+' };
        let (field, fraction) = (value.to_bits() >> 52 & 0x7ff, value.to_bits() & ((1 << 52) - 1));
        let significand = fraction | u64::from(field != 0) << 52;
        let exponent = field.max(1) as i64 - 1075;
        match value {
            _ if value.is_nan() => ("+nan.0".to_owned(), "(nan)".to_owned()),
            _ if value.is_infinite() => (format!("{sign}inf.0"), format!("(plain {sign}inf.0)")),
            _ => (format!("{value:+e}"), format!("(flonum {sign}1 {significand} {exponent})")),
        }
    }

    fn character(&mut self) -> char {
        match self.random.u8(..4) {
            0 => self.random.char(..),
            1 => self.pick(FRAGMENTS).chars().next().unwrap(),
            _ => self.random.char('\0'..='\u{7f}'),
        }
    }

    fn spelled(&mut self, open: &str, close: &str, kind: &str) -> (String, String) {
        let mut name = String::new();
        for _ in 0..self.random.u8(..4) + self.random.u8(..2) {
            match self.random.u8(..5) {
                0 => name.push(self.character()),
                _ => name.push_str(self.pick(FRAGMENTS)),
            }
        }
        let escaped: String = name.chars().map(|c| format!("\\x{:x};", u32::from(c))).collect();
        (format!("{open}{escaped}{close}"), format!("({kind}{})", codes(&name)))
    }
}

fn codes(text: &str) -> String {
    text.chars().map(|c| format!(" {}", u32::from(c))).collect()
}
