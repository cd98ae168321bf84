//! Numbers to and from text: by example, and against the standard library, `zmij` and `dashu_int`.

use dashu_int::UBig;
use fastrand::Rng;

use super::format::format_f64;
use super::powers::{log2_of_ten_to, log10_of_two_to, power_of_ten};
use super::*;
use crate::buffer::Buffer;
use crate::error::{ErrorKind, Result};
use crate::limit::{Expansion, Limit, Limits};

fn try_read(text: &str, radix: u32, limits: &Limits) -> Result<Option<Number>> {
    parse(text.as_bytes(), radix, Grammar::ALL, limits, &mut Expansion::default())
}

fn read(text: &str, radix: u32) -> Number {
    try_read(text, radix, &Limits::DEFAULT).unwrap().unwrap_or_else(|| panic!("{text}"))
}

fn read_alone(text: &str, radix: u32) -> Number {
    parse_alone(text.as_bytes(), radix, Grammar::ALL, &Limits::DEFAULT).unwrap()
}

fn read_bits(text: &str, radix: u32) -> u64 {
    match read(text, radix) {
        Number::Real(Real::Float(value)) => value.to_bits(),
        other => panic!("{text} gave {other:?}"),
    }
}

fn written(number: &Number, radix: u32) -> String {
    let mut out = Buffer::default();
    write(number, radix, &mut out).unwrap();
    String::from_utf8(out.to_vec()).unwrap()
}

fn random_digits(rng: &mut Rng, most: usize) -> String {
    (0..rng.usize(1..=most)).map(|_| rng.digit(10)).collect()
}

fn random_double(rng: &mut Rng) -> f64 {
    let value = match rng.u8(..5) {
        0 => f64::from_bits(rng.u64(..) >> rng.u32(..64)),
        1 => f64::from_bits(rng.u64(..) & u64::MAX << rng.u32(..53)),
        2 => (rng.f64() - 0.5) * 10f64.powi(rng.i32(-8..20)),
        3 => format!("{}e{}", random_digits(rng, 17), rng.i32(-24..24)).parse().unwrap(),
        _ => f64::from_bits(rng.u64(..)),
    };
    if value.is_finite() { value } else { -0.0 }
}

#[test]
fn reads_and_writes_each_form() {
    let cases = "
        #e1.1=11/10 #i1/4=0.25 6/4=3/2 #b-101=-5 #x#e1F=31 #E#X1f=31 #o17=15 #d10=10 -0=0 +5=5 -0/7=0
        #e1e25=10000000000000000000000000 #e-12.500e-1=-5/4 #e0.0e-9=0 #e1200e-2=12 #e.05=1/20 #e1#.#=10
        .5=0.5 100.=100.0 -0.=-0.0 #i-0=-0.0 1e21=1e21 1.5E-10=1.5e-10 5e-324=5e-324 1e400=+inf.0
        -1e400=-inf.0 1e-400=0.0 -1e-400=-0.0 -nan.0=+nan.0 +INF.0=+inf.0 1e16=1e16 1e-5=0.00001
        9.9e-6=9.9e-6 9999999999999998.0=9999999999999998.0 1e99999999999999999999999=+inf.0
        0e99999999999999999999999=0.0 1e-99999999999999999999999=0.0 #i0/5=0.0 #i1/3=0.3333333333333333
        9007199254740993.0=9007199254740992.0 9007199254740993.000000000000000000001=9007199254740994.0
        2.4703282292062327e-324=0.0 2.4703282292062328e-324=5e-324 1.7976931348623159e308=+inf.0
        1.7976931348623158e308=1.7976931348623157e308 1.0000000000000002=1.0000000000000002
        9223372036854775807=9223372036854775807 -9223372036854775809=-9223372036854775809
        #x-10000000000000001=-18446744073709551617 47#.#=470.0 1#/4=2.5 1/4#=0.025 .5#=0.5 1s2=100.0
        1F2=100.0 1d-1=0.1 1L0=1.0 1.5|53=1.5 1|24=1.0 #x1.8=1.5 #b1e10=4.0 #o.4=0.5 #x1e2=482 #e#x.1=1/16
        0+1i=+i -I=-i 1-2i=1-2i 3+0i=3 1.5+0i=1.5 1+2.5i=1+2.5i 1/2+3/4i=1/2+3/4i +2i=+2i -2.5i=-2.5i
        2.5+nan.0i=2.5+nan.0i +inf.0i=+inf.0i -inf.0-i=-inf.0-i 1+0.0i=1+0.0i 1-0.0i=1-0.0i
        #e1.5+0.0i=3/2 #i+i=0.0+1.0i #xa-bi=10-11i 1e2+1e-2i=100.0+0.01i 2@0=2 0@1.5=0 2@0.0=2.0+0.0i
        +inf.0@0.0=+inf.0+0.0i #e1.5@0.0=3/2 905=905 7.1=7.1 98765.43210987654=98765.43210987654
        9223372036854775808=9223372036854775808 #36rZ=35 #12r-3b=-47 #e#3r1.1=4/3 #3r#i12=5.0
        #3r.1=0.3333333333333333 #11r1e1=11.0 #19r+i=18 #18r+i=+i 1/2e2=50.0 #e1/3e-2=1/300 #x1/2s1=8.0
        1/2e99999999999999999999=+inf.0 1/2e-99999999999999999999=0.0 0/2e9999=0.0 #x1.8p1=3.0
        #e#x.8p-2=1/8 #x1p-1074=5e-324 #x1p-1075=0.0 #x1.0000001p-1075=5e-324 #x1p1024=+inf.0
        #x1.fffffffffffffp1023=1.7976931348623157e308 -inf.f=-inf.0";
    for case in cases.split_whitespace() {
        let (text, expected) = case.split_once('=').unwrap();
        assert!(is_number(text.as_bytes(), Grammar::ALL), "{text}");
        assert_eq!(written(&read(text, 10), 10), expected, "{text}");
    }
    let (real, imaginary) = (2.0 * 0.5f64.cos(), 2.0 * 0.5f64.sin());
    assert_eq!(read("2@1/2", 10), Number::Complex(Real::Float(real), Real::Float(imaginary)));
    let Number::Complex(exact, _) = read("#e2@1/2", 10) else { panic!() };
    assert!(exact.is_exact() && exact.to_f64().unwrap() == real);
}

#[test]
fn tells_numbers_from_other_tokens() {
    let others = "+ - . +. ... 1+ -1+ i 1i e1 .e1 1e 1e+ 1/ /2 1/-2 1.5/2 1/2.5 1/2e 1..2 # #x #e #x#x1 \
        #e#i1 #b2 #o8 #xg #t inf.0 +inf.00 +inf +inf.0x +nan. +snan.0 +nan.2251799813685248 \
        #1r0 #37r1 #3r3 #x#16r1 1p 1t0 1@ @1 1@+i +i@1 1@2i 1+2 1+2ii +i+i 1+2i3 \
        1#1 1#.1 .# +#.# 1| 1.5|5. 1/2|53 #x1|2 1_000 --1 ٣";
    for text in others.split_whitespace().chain([""]) {
        assert!(!is_number(text.as_bytes(), Grammar::ALL), "{text}");
        assert_eq!(try_read(text, 10, &Limits::DEFAULT).unwrap(), None, "{text}");
    }
    for text in ["7/0", "0/0", "#i1/0", "1+0/0i", "1/0#", "#e+inf.0", "#e1+nan.0i", "#e1e400@1"] {
        assert!(is_number(text.as_bytes(), Grammar::ALL), "{text}");
        let error = try_read(text, 10, &Limits::DEFAULT).unwrap_err();
        assert!(error.kind() == ErrorKind::Syntax && error.message().contains(text), "{error:?}");
    }
    assert_eq!(
        parse_alone(b"1", 37, Grammar::ALL, &Limits::DEFAULT).unwrap_err().kind(),
        ErrorKind::Argument
    );
}

#[test]
fn each_switch_governs_its_own_form() {
    let all = Grammar::ALL;
    let switches = [
        ("1d2", Grammar { exponent_letters: false, ..all }),
        ("47#.#", Grammar { hash_digits: false, ..all }),
        ("1.5|53", Grammar { mantissa_width: false, ..all }),
        ("-inf.0", Grammar { infinities: false, ..all }),
        ("#x1.8", Grammar { radix_points: false, ..all }),
        ("#36rZ", Grammar { any_radix: false, ..all }),
        ("1/2e2", Grammar { ratio_exponents: false, ..all }),
        ("#x1p1", Grammar { binary_exponents: false, ..all }),
        ("+nan.1", Grammar { nan_payloads: false, ..all }),
        ("+inf.f", Grammar { single_infinities: false, ..all }),
        ("+2i", Grammar { lone_imaginaries: false, ..all }),
    ];
    for (refused, grammar) in switches {
        for (text, _) in switches {
            let is_refused = text == refused || refused == "-inf.0" && text.contains('n');
            assert_eq!(is_number(text.as_bytes(), grammar), !is_refused, "{text}");
        }
    }
}

#[test]
fn constructors_normalise() {
    let limbs = |negative, limbs: &[u64]| Real::from_limbs(negative, limbs).unwrap();
    assert_eq!(limbs(true, &[]), Real::Small(0));
    assert_eq!(limbs(true, &[1 << 63, 0, 0]), Real::Small(i64::MIN));
    let natural = |limbs: &[u64]| Natural::from_limbs(limbs).unwrap();
    let big = |negative, limbs: &[u64]| Real::Big { negative, magnitude: natural(limbs) };
    assert_eq!(limbs(false, &[1 << 63]), big(false, &[1 << 63]));
    assert_eq!(limbs(true, &[1, 2, 3, 0]), big(true, &[1, 2, 3]));
    let ratio = |above, below| Real::ratio(Real::Small(above), Real::Small(below));
    assert_eq!(
        ratio(6, -4).unwrap(),
        Real::Ratio { negative: true, above: natural(&[3]), below: natural(&[2]) }
    );
    assert_eq!(ratio(i64::MIN, -1).unwrap(), limbs(false, &[1 << 63]));
    assert_eq!(ratio(0, -4).unwrap(), Real::Small(0));
    assert_eq!(ratio(1, 0).unwrap_err().kind(), ErrorKind::Range);
    assert_eq!(
        Real::ratio(Real::Float(1.0), Real::Small(2)).unwrap_err().kind(),
        ErrorKind::WrongKind
    );
}

#[test]
fn limits_are_exact_and_named() {
    let cases = [
        (Limit::IntegerDigits, "12300", "123000"),
        (Limit::RatioDigits, "12345/54321", "1/654321"),
        (Limit::RatioDigits, "#e1.2345", "#e.000001"),
        (Limit::RatioDigits, "#i12345/7", "#i123456/7"),
        (Limit::ExactExponent, "#e1e-5", "#e1e-6"),
        (Limit::ReadExpansion, "#e1e5", "#e1e3+1e3i"),
    ];
    for (limit, within, beyond) in cases {
        let mut limits = Limits::DEFAULT;
        limits.set(limit, 5);
        assert!(try_read(within, 10, &limits).unwrap().is_some());
        let error = try_read(beyond, 10, &limits).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Limit && error.message().contains(limit.name()),
            "{error:?}"
        );
    }
    let mut limits = Limits::DEFAULT;
    Limit::all().for_each(|limit| limits.set(limit, u64::MAX));
    let error = try_read("#e1e99999999999999999999", 10, &limits).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoMemory);
}

#[test]
fn decimals_round_as_the_standard_library_does() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..40_000 {
        let (whole, fraction) = (random_digits(&mut rng, 22), random_digits(&mut rng, 22));
        let text = format!("{whole}.{fraction}e{}", rng.i32(-360..330));
        assert_eq!(read_bits(&text, 10), text.parse::<f64>().unwrap().to_bits(), "{text}");
    }
}

#[test]
fn ratios_round_as_division_does() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..5_000 {
        let (above, below) = (rng.u64(..) >> rng.u32(11..64), (rng.u64(..) >> rng.u32(12..64)) + 1);
        let factor = random_digits(&mut rng, 90).parse::<UBig>().unwrap() + 1u8;
        let text = format!("{}/{}", &factor * above, &factor * below);
        let expected = above as f64 / below as f64;
        assert_eq!(read_bits(&format!("#i{text}"), 10), expected.to_bits(), "{text}");
        let Number::Real(exact) = read(&text, 10) else { panic!() };
        assert_eq!(exact.to_f64().unwrap(), expected, "{text}");
    }
}

#[test]
fn the_last_of_a_million_digits_breaks_a_tie() {
    let zeros = "0".repeat(1_000_000);
    let ties = [
        (2, format!("1.{}1", &zeros[..52])),
        (8, format!("1.{}2", &zeros[..17])),
        (10, format!("1.{:0>53}", UBig::from(5u8).pow(53).to_string())),
        (16, format!("1.{}8", &zeros[..13])),
    ];
    for (radix, tie) in ties {
        assert_eq!(read_bits(&format!("{tie}{zeros}"), radix), 1f64.to_bits());
        assert_eq!(read_bits(&format!("{tie}{zeros}1"), radix), 1f64.to_bits() + 1);
        assert_eq!(read_bits(&format!("#i1{zeros}1"), radix), f64::INFINITY.to_bits());
    }
    assert_eq!(read_bits(&format!("0.{zeros}25e1000001"), 10), 2.5f64.to_bits());
    assert_eq!(read_bits(&format!("25{zeros}e-1000001"), 10), 2.5f64.to_bits());
}

#[test]
fn every_radix_reads_back() {
    let mut rng = Rng::with_seed(3);
    let exact = |rng: &mut Rng| {
        let mut integer = || {
            let limbs: Vec<_> =
                (0..rng.usize(1..5)).map(|_| rng.u64(..) >> rng.u32(..63) | 1).collect();
            Real::from_limbs(rng.bool(), &limbs).unwrap()
        };
        let (above, below) = (integer(), integer());
        if rng.bool() { above } else { Real::ratio(above, below).unwrap() }
    };
    for _ in 0..3_000 {
        let double = random_double(&mut rng);
        let complex = Number::complex(exact(&mut rng), Real::Float(double)).unwrap();
        let others = [Number::complex(exact(&mut rng), exact(&mut rng)).unwrap(), complex];
        for radix in [10, rng.u32(2..=36)] {
            let text = written(&Number::Real(Real::Float(double)), radix);
            assert_eq!(read_bits(&text, radix), double.to_bits(), "{text}");
            for number in &others {
                assert_eq!(&read_alone(&written(number, radix), radix), number);
            }
        }
    }
    assert_eq!(written(&read("-255.5", 10), 16), "-ff.8");
    assert_eq!(written(&read("-255", 10), 16), "-ff");
    assert_eq!(written(&read("0.25", 10), 2), "0.01");
}

#[test]
fn a_double_has_the_fewest_digits_that_read_back() {
    assert_eq!(written(&read("#i1/3", 10), 3), "0.1");
    assert_eq!(written(&read("#i-73/36", 10), 36), "-2.1");
    assert_eq!(written(&read("#i7/1296", 10), 6), "0.0011");
    assert_eq!(written(&read("100000000000000000000000000.0", 7), 7).len(), 29);
    for double in [f64::MAX, f64::MIN_POSITIVE, 5e-324, 1.0, 2f64.powi(53), 2f64.powi(-500)] {
        for radix in 2..=36 {
            let text = written(&Number::Real(Real::Float(double)), radix);
            assert_eq!(read_bits(&text, radix), double.to_bits(), "{text}");
        }
    }
}

#[test]
fn letters_that_are_digits_are_not_taken_for_words() {
    assert_eq!(read_alone("+i", 19), read("18", 10));
    assert_eq!(written(&read("+i", 10), 19), "0+1i");
    assert_eq!(read_alone("1-i", 36), read("1-i", 10));
    assert_eq!(read_alone("i+ii", 36), read("18+18i", 10));
    for word in ["inf.0", "nan.0", "nan.1", "snan.1"] {
        let number = read_alone(&format!("-0{word}"), 36);
        assert_eq!(written(&number, 36), format!("-0{word}"));
    }
    assert_eq!(read_bits("-inf.0", 36), f64::NEG_INFINITY.to_bits());
}

#[test]
fn the_longest_numbers_fit_a_small_stack() {
    let work = || {
        let mut rng = Rng::with_seed(4);
        let mut digits = |count| (0..count).map(|_| rng.char('1'..='9')).collect::<String>();
        let integer = digits(1_000_000);
        assert!(written(&read(&integer, 10), 10) == integer);
        let ratio = read(&format!("{}/{}", digits(100_000), digits(100_000)), 10);
        assert!(read(&written(&ratio, 10), 10) == ratio);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn the_short_cut_agrees_with_the_full_parser() {
    let mut rng = Rng::with_seed(5);
    let mut taken = 0;
    for _ in 0..200_000 {
        let mut text = ["", "-", "0", "-0.00"][rng.usize(..4)].to_owned();
        match rng.u8(..4) {
            0 => text += &format!("{:?}", random_double(&mut rng)),
            1 => text.extend(
                (0..rng.usize(..9))
                    .map(|_| rng.choice(b"0159.eE+-/:\x7f").map_or('0', |&b| b.into())),
            ),
            _ => {
                let most = if rng.bool() { 20 } else { 4 };
                text += &random_digits(&mut rng, most);
                if rng.bool() {
                    text += &format!(".{}", random_digits(&mut rng, 12));
                }
                if rng.bool() {
                    text += &format!("e{}", rng.i32(-340..340));
                }
            }
        }
        let token_len = text.len();
        text +=
            ["", ")", " 12345678 1234567890123456789012345678901234567890", "é"][rng.usize(..4)];
        let Some((plain, len)) = scan_plain(text.as_bytes()) else { continue };
        assert!(len <= token_len, "{text}");
        taken += 1;
        match plain {
            Plain::Integer(value) => {
                assert_eq!(read(&text[..len], 10), Number::Real(Real::Small(value)))
            }
            Plain::Float(value) => {
                assert_eq!(read_bits(&text[..len], 10), value.to_bits(), "{text}")
            }
        }
    }
    assert!(taken > 100_000, "{taken}");
    for text in
        ["7", "-905", "123456789", "0.5", "-0.0", "998.25", "-179.12345678901234", "1.5e-10"]
    {
        assert_eq!(scan_plain(text.as_bytes()).map(|found| found.1), Some(text.len()), "{text}");
    }
}

#[test]
fn the_usual_numbers_are_scanned_as_they_are_parsed() {
    let mut rng = Rng::with_seed(8);
    let mut taken = 0;
    for _ in 0..100_000 {
        let (before, after) = (rng.usize(1..19), rng.usize(1..19));
        let mut token =
            ["", "-", "0", "-0"][rng.usize(..4)].to_owned() + &random_digits(&mut rng, before);
        if rng.bool() {
            token +=
                &format!(".{}", &random_digits(&mut rng, after)[usize::from(rng.u8(..20) == 0)..]);
        }
        let text = format!("{token}{}{}", [" ", ")", "e", "-"][rng.usize(..4)], "1.".repeat(20));
        let Some((plain, len)) =
            super::scan_usual(crate::simd::Portable, text.as_bytes().first_chunk().unwrap())
        else {
            continue;
        };
        assert_eq!(len, token.len(), "{text}");
        taken += 1;
        match plain {
            Plain::Integer(value) => assert_eq!(Ok(value), token.parse(), "{token}"),
            Plain::Float(value) => {
                assert_eq!(Ok(value.to_bits()), token.parse().map(f64::to_bits), "{token}")
            }
        }
    }
    assert!(taken > 80_000, "{taken}");
}

#[test]
fn integers_are_written_as_the_standard_library_does() {
    let mut rng = Rng::with_seed(6);
    let edges = (0..19).map(|power| 10i64.pow(power)).flat_map(|n| [n - 1, n, n + 1, -n]);
    let random = (0..100_000).map(|_| rng.i64(..) >> rng.u32(..64));
    for value in edges.chain([i64::MIN, i64::MAX]).chain(-1000..1100).chain(random) {
        let mut out = [b'?'; 40];
        let len = format_i64(value, &mut out);
        assert_eq!(std::str::from_utf8(&out[..len]).unwrap(), value.to_string());
    }
}

#[test]
fn doubles_are_written_as_zmij_does() {
    let mut rng = Rng::with_seed(7);
    let twos = (1..2047u64).map(|exponent| f64::from_bits(exponent << 52));
    let tens = (-323..309).map(|exponent| format!("1e{exponent}").parse::<f64>().unwrap());
    let edges = twos.chain(tens).flat_map(|value| {
        let [inner, outer] = neighbours(value);
        [inner, value, outer]
    });
    let random = (0..300_000).map(|_| random_double(&mut rng));
    for value in edges.chain((0..200).map(f64::from_bits)).chain([f64::MAX]).chain(random) {
        let mut out = [b'?'; 40];
        let len = format_f64(value, &mut out);
        assert_eq!(
            std::str::from_utf8(&out[..len]).unwrap(),
            zmij::Buffer::new().format(value).replace('+', "")
        );
    }
}

#[test]
fn the_writer_for_any_width_agrees_on_doubles() {
    let mut rng = Rng::with_seed(8);
    let twos = (1..2047u64).map(|exponent| f64::from_bits(exponent << 52));
    for value in
        twos.chain((0..30_000).map(|_| random_double(&mut rng))).filter(|&value| value != 0.0)
    {
        let (negative, Unpacked::Finite { significand, exponent }) =
            Binary::DOUBLE.unpack(value.to_bits().into())
        else {
            panic!()
        };
        let (digits, scale) = Binary::DOUBLE.shortest(significand, exponent).unwrap();
        let mut out = Buffer::default();
        write_decimal(negative, digits, scale, &mut out).unwrap();
        assert_eq!(
            std::str::from_utf8(&out).unwrap(),
            written(&Number::Real(Real::Float(value)), 10)
        );
    }
}

#[test]
fn powers_and_logarithms_are_right() {
    use dashu_int::ops::BitTest;
    let mut power = UBig::ONE;
    for exponent in 1..5_000 {
        power *= 10u8;
        let log = power.bit_len() as i64 - 1;
        assert_eq!((log2_of_ten_to(exponent), log2_of_ten_to(-exponent)), (log, -log - 1));
        assert_eq!((log10_of_two_to(log), log10_of_two_to(log + 1)), (exponent - 1, exponent));
        assert_eq!((log10_of_two_to(-log), log10_of_two_to(-log - 1)), (-exponent, -exponent - 1));
        if let Some(leading) = power_of_ten(exponent) {
            assert_eq!(UBig::from(leading), (&power << 127) >> log as usize);
        }
        if let Some(leading) = power_of_ten(-exponent) {
            assert_eq!(UBig::from(leading), (UBig::ONE << (128 + log as usize)) / &power);
        }
    }
}

#[test]
fn a_double_with_few_places_is_written_as_any_other_is() {
    let mut rng = Rng::with_seed(38);
    let edges = [0.0, 1e-6, 9e-6, 1e-5, 0.1, 1.0, 1e8, 999_999_999.999_999, 1e9];
    let typed = std::iter::repeat_with(|| {
        let (digits, places) = (rng.u32(1..=16), rng.u32(..=8));
        format!("{}e-{places}", rng.u64(..10u64.pow(digits))).parse::<f64>().unwrap()
    });
    for value in edges.into_iter().chain(typed.take(100_000)).filter(|&value| value < 1e15) {
        for value in [[value, -value], neighbours(value)].concat() {
            let mut out = [0; 40];
            let len = format_f64(value, &mut out);
            assert_eq!(std::str::from_utf8(&out[..len]), Ok(zmij::Buffer::new().format(value)));
        }
    }
}
