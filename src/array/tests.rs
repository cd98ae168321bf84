//! Element codecs: by example, and against `rustc_apfloat` and `dashu_int`.

use dashu_int::UBig;
use fastrand::Rng;
use rustc_apfloat::Float;
use rustc_apfloat::ieee::{Half, Quad, Single};

use super::ElementType::{self, *};
use super::element_count;
use crate::buffer::Buffer;
use crate::error::{ErrorKind, Result};
use crate::limit::{Expansion, Limits};
use crate::number::{self, Grammar, Number, Real};

fn try_parse(element: ElementType, text: &str) -> Result<Vec<u8>> {
    let mut out = vec![0xa5; element.size()];
    element.parse(
        text.as_bytes(),
        Grammar::ALL,
        &Limits::DEFAULT,
        &mut Expansion::default(),
        &mut out,
    )?;
    Ok(out)
}

fn parse(element: ElementType, text: &str) -> Vec<u8> {
    try_parse(element, text).unwrap()
}

fn encode(element: ElementType, number: &Number) -> Result<Vec<u8>> {
    let mut out = vec![0xa5; element.size()];
    element.encode(number, &mut out).map(|()| out)
}

fn text_of(write: impl FnOnce(&mut Buffer) -> Result<()>) -> String {
    let mut out = Buffer::default();
    write(&mut out).unwrap();
    String::from_utf8(out.to_vec()).unwrap()
}

fn written(element: ElementType, bytes: &[u8]) -> String {
    text_of(|out| element.write(bytes, out))
}

fn packed(element: ElementType, bits: u128) -> Vec<u8> {
    let mut bytes = bits.to_le_bytes()[..element.size()].to_vec();
    if cfg!(target_endian = "big") {
        bytes.reverse();
    }
    bytes
}

/// Each line is a type and then `text=expected`, or `text` alone if that is also what is expected.
fn cases(table: &str) -> impl Iterator<Item = (ElementType, &str, &str)> {
    table.trim().lines().flat_map(|line| {
        let mut words = line.split_whitespace();
        let element = ElementType::from_name(words.next().unwrap()).unwrap();
        words.map(move |case| {
            let (text, expected) = case.split_once('=').unwrap_or((case, case));
            (element, text, expected)
        })
    })
}

#[test]
fn types_are_found_by_every_name() {
    for (index, element) in ElementType::all().enumerate() {
        assert_eq!(element as usize, index);
        assert_eq!(element.name(), format!("{element:?}").to_lowercase());
        assert_eq!(ElementType::from_name(&element.name().to_uppercase()), Some(element));
        assert_eq!(
            ElementType::from_specifier(element.name().as_bytes()).is_some(),
            element != Any
        );
    }
    let aliases = "
        fixn16b A:fixn16b a:fixN16B A:fixn16 au16 AU16
        flor64d floQ64d A:floQ64d A:flor64d
        floc32b ac32
        flor64b ar64
        fixz8b as8
        bool at1 A:bool
        char string A:char
        any vector";
    for (element, name, _) in cases(aliases) {
        assert_eq!(ElementType::from_name(name), Some(element), "{name}");
    }
    for name in
        ["", "a", "A:", "fixn7b", "fixn8d", "flor64", "floQ16d", "floQ64b", "ar16", "at", "é"]
    {
        assert_eq!(ElementType::from_name(name), None, "{name}");
    }
    let suffixes =
        [&b"U16"[..], b"r64", b"t", b"\\", b"f64", b""].map(ElementType::from_legacy_suffix);
    assert_eq!(suffixes, [Some(Fixn16b), Some(Flor64b), Some(Bool), Some(Char), None, None]);
    let tags = [&b"s64"[..], b"F32", b"c64", b"r64", b""].map(ElementType::from_srfi4_tag);
    assert_eq!(tags, [Some(Fixz64b), Some(Flor32b), Some(Floc64b), None, None]);
    let sizes = [Any, Bool, Char, Fixz16b, Flor128b, Floc16b, Floc128b, Flor32d];
    assert_eq!(sizes.map(ElementType::size), [0, 1, 4, 2, 16, 4, 32, 4]);
}

#[test]
fn counts_elements_without_overflow() {
    assert_eq!(element_count(&[]), Some(1));
    assert_eq!(element_count(&[2, 3]), Some(6));
    assert_eq!(element_count(&[1 << 32, 1 << 32]), None);
    assert_eq!(element_count(&[u64::MAX, u64::MAX, 0]), Some(0));
}

#[test]
fn reads_and_writes_each_type() {
    let table = "
        fixn8b 0 255 #xff=255 +7=7 -0=0 4/2=2 #e1.0=1 3+0i=3
        fixz8b -128 127
        fixz16b -32768 32767
        fixz32b -2147483648 2147483647
        fixz64b -9223372036854775808 9223372036854775807
        fixn16b 65535
        fixn32b 4294967295
        fixn64b 18446744073709551615 9223372036854775808
        flor16b 0.1 2049=2048.0 1e5=+inf.0 65504=65500.0 65519.9=65500.0 65520=+inf.0 6e-8 2.9e-8=0.0 -0.0
        flor32b 237.0 0.1 1=1.0 16777217=16777216.0 1/3=0.33333334 1e15=1000000000000000.0 1e16 1e-6 1e-45
        flor32b 1.000000059604644776=1.0000001 1.000000059604644775=1.0 -nan.0=+nan.0 -inf.0 -0=0.0 #x1.8=1.5
        flor64b 0.1 -0=0.0 -0.0 9007199254740993=9007199254740992.0 1e400=+inf.0 1/4=0.25 #e1e400=+inf.0
        flor128b 0.1 1.000000000000000000000000000001 1e4932 6e-4966 1e4933=+inf.0 3e-4966=0.0
        flor128b 1/3=0.3333333333333333333333333333333333 1e99999999999999999999=+inf.0
        floc16b 0.1-0.1i -i=0.0-1.0i
        floc32b 1+2i=1.0+2.0i 0.1=0.1+0.0i +inf.0+nan.0i 2@0=2.0+0.0i 1@1=0.5403023+0.84147096i
        floc64b 1e21-0.0i
        floc128b 1.000000000000000000000000000001-1e-4000i
        flor32d 9.999999e96 1e96 1e-101 1.000001e-95 -0.0=0.0 0e99999999999=0.0 8388608.0 1234567000.0
        flor64d 1.10=1.1 3=3.0 1/8=0.125 #x.8=0.5 -1e21 1e-5=0.00001 9.999999999999999e384 1e-398 1.5+0i=1.5
        flor128d 0.1234567890123456789012345678901234 1e6144 1e-6176 47#.#=470.0";
    for (element, text, expected) in cases(table) {
        let bytes = parse(element, text);
        assert_eq!(written(element, &bytes), expected, "{element:?} {text}");
        assert_eq!(encode(element, &element.decode(&bytes).unwrap()).unwrap(), bytes, "{text}");
    }
}

#[test]
fn refusals_name_the_text_and_the_type() {
    let table = "
        fixn8b 256=Range -1=Range 1.5=WrongKind 1.0=WrongKind 1/2=WrongKind +i=WrongKind x=WrongKind
        fixz8b 128=Range -129=Range
        fixz64b 9223372036854775808=Range -9223372036854775809=Range
        fixn64b 18446744073709551616=Range #e1e50=Range
        flor32b 1+2i=WrongKind 1.0+0.0i=WrongKind 1@1=WrongKind
        floc64b 1+=WrongKind
        flor32d 1/3=Range 1e97=Range 1e-102=Range 1.5e-101=Range 1/4096=Range 1e99999999999999999999=Range
        flor64d +inf.0=WrongKind +nan.0=WrongKind #i1=WrongKind +i=WrongKind 1.5+2i=WrongKind
        bool 1=WrongKind";
    for (element, text, kind) in cases(table) {
        let error = try_parse(element, text).unwrap_err();
        assert_eq!(format!("{:?}", error.kind()), kind, "{error}");
        assert!(error.message().contains(element.name()), "{error}");
        assert!(element == Bool || error.message().starts_with(text), "{error}");
    }
    let double = |value| Number::Real(Real::Float(value));
    assert_eq!(encode(Flor32d, &double(0.5)).unwrap(), parse(Flor32d, "0.5"));
    assert_eq!(encode(Flor128d, &double(0.1)).unwrap_err().kind(), ErrorKind::Range);
    assert_eq!(encode(Fixn8b, &double(1.0)).unwrap_err().kind(), ErrorKind::WrongKind);
    assert_eq!(try_parse(Flor32b, "1/0").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn wide_elements_decode_without_loss() {
    let table = "
        flor32b 0.1=0.10000000149011612
        flor64d 1.1=11/10 3.0=3
        flor128b 0.5 -0.0 +nan.0 9007199254740993 9007199254740992.5=18014398509481985/2
        floc128b 0.5+1.0i 0.5+9007199254740993i=1/2+9007199254740993i";
    for (element, text, expected) in cases(table) {
        let number = element.decode(&parse(element, text)).unwrap();
        assert_eq!(text_of(|out| number::write(&number, 10, out)), expected);
    }
}

fn oracle<F: Float>(text: &str) -> u128 {
    text.parse::<F>().ok().unwrap().to_bits()
}

/// The text reads back by the oracle, and neither neighbour with a digit less does.
fn assert_shortest<F: Float>(element: ElementType, bits: u128) {
    let bytes = packed(element, bits);
    let text = written(element, &bytes);
    assert!(element.same_value(&parse(element, &text), &bytes), "{text}");
    if !F::from_bits(bits).is_finite_non_zero() {
        return;
    }
    assert_eq!(oracle::<F>(&text), bits, "{text}");
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with('-')));
    let (decimal, exponent) = unsigned.split_once('e').unwrap_or((unsigned, "0"));
    let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
    let mut digits: u128 = format!("{whole}{fraction}").parse().unwrap();
    let mut scale = exponent.parse::<i64>().unwrap() - fraction.len() as i64;
    while digits % 10 == 0 {
        (digits, scale) = (digits / 10, scale + 1);
    }
    for shorter in [digits / 10, digits / 10 + 1] {
        assert!(
            digits < 10 || oracle::<F>(&format!("{sign}{shorter}e{}", scale + 1)) != bits,
            "{text}"
        );
    }
}

#[test]
fn every_half_float_is_written_shortest_and_reads_back() {
    (0..=0xffff).for_each(|bits| assert_shortest::<Half>(Flor16b, bits));
}

#[test]
fn wider_floats_are_written_shortest_and_read_back() {
    let mut rng = Rng::with_seed(1);
    for bits in (0..256).map(|exponent| exponent << 23).chain((0..20_000).map(|_| rng.u32(..))) {
        assert_shortest::<Single>(Flor32b, bits.into());
    }
    for _ in 0..300 {
        let near_one = rng.u128(16_200..16_600) << 112 | rng.u128(..) >> 16;
        for bits in [rng.u128(..), rng.u128(..) >> rng.u32(15..128), rng.u128(..) << 112, near_one]
        {
            assert_shortest::<Quad>(Flor128b, bits);
        }
    }
}

/// Tries random decimals, and then points halfway between two values and just to each side.
fn assert_rounds_as<F: Float>(element: ElementType, count: usize) {
    let mut rng = Rng::with_seed(2);
    let check = |text: String| {
        let expected = oracle::<F>(&text);
        assert_eq!(parse(element, &text), packed(element, expected), "{text}");
        expected
    };
    let fraction_bits = F::PRECISION - 1;
    let infinity = F::INFINITY.to_bits();
    let reach = F::MAX_EXP / 3 + 45;
    let edges = [0, 1, (1 << fraction_bits) - 1, 1 << fraction_bits, infinity - 1];
    for index in 0..count {
        check(format!("{}e{}", rng.u128(..) >> rng.u32(..128), rng.i32(-reach..reach / 2 * 2)));

        let bits = edges.get(index).copied().unwrap_or_else(|| rng.u128(..infinity));
        let steps = (bits >> fraction_bits).saturating_sub(1);
        let odd = UBig::from(2 * (bits - (steps << fraction_bits)) + 1);
        let twos = i64::from(F::MIN_EXP) - F::PRECISION as i64 + steps as i64;
        let (halfway, scale) = match usize::try_from(twos) {
            Ok(twos) => (odd << twos, 0),
            Err(_) => (odd * UBig::from(5u8).pow(-twos as usize), twos),
        };
        assert_eq!(check(format!("{halfway}e{scale}")), bits + (bits & 1));
        let places = rng.usize(1..40);
        let finer = &halfway * UBig::from(10u8).pow(places);
        assert_eq!(check(format!("{}e{}", &finer - 1u8, scale - places as i64)), bits);
        assert_eq!(check(format!("{}e{}", &finer + 1u8, scale - places as i64)), bits + 1);
        let digits = halfway.to_string();
        let kept = rng.usize(1..=digits.len().min(140));
        check(format!("{}e{}", &digits[..kept], scale + (digits.len() - kept) as i64));
    }
}

#[test]
fn floats_round_as_the_oracle_does() {
    assert_rounds_as::<Half>(Flor16b, 10_000);
    assert_rounds_as::<Single>(Flor32b, 10_000);
    assert_rounds_as::<rustc_apfloat::ieee::Double>(Flor64b, 3_000);
    assert_rounds_as::<Quad>(Flor128b, 100);
}

#[test]
fn decimals_keep_all_their_digits_and_refuse_one_more() {
    let mut rng = Rng::with_seed(3);
    for (element, count, greatest) in [(Flor32d, 7, 96), (Flor64d, 16, 384), (Flor128d, 34, 6144)] {
        for _ in 0..1_000 {
            let digits: String = (0..count).map(|_| rng.char('1'..='9')).collect();
            let order = if rng.bool() { rng.i32(16..=greatest) } else { rng.i32(1 - greatest..-5) };
            let decimal = format!("{}{}.{}", ["", "-"][rng.usize(..2)], &digits[..1], &digits[1..]);
            let text = format!("{decimal}e{order}");
            let bytes = parse(element, &text);
            assert_eq!(written(element, &bytes), text);
            assert_eq!(parse(element, &format!("{decimal}000e{order}")), bytes);
            let exact = format!("#e{text}");
            let exact = number::parse(
                exact.as_bytes(),
                10,
                Grammar::ALL,
                &Limits::DEFAULT,
                &mut Expansion::default(),
            );
            let exact = exact.unwrap().unwrap();
            assert_eq!(element.decode(&bytes).unwrap(), exact);
            assert_eq!(encode(element, &exact).unwrap(), bytes);
            let error = try_parse(element, &format!("{decimal}1e{order}")).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Range);
        }
    }
}

/// The bits are what GCC gives these values as `_Decimal32`, `_Decimal64` and `_Decimal128`.
#[test]
fn decimals_have_the_standard_bits() {
    let known = [
        (Flor32d, "1", 0x3280_0001),
        (Flor32d, "-7.5", 0xb200_004b),
        (Flor32d, "9.999999e96", 0x77f8_967f),
        (Flor32d, "1e96", 0x5f8f_4240),
        (Flor64d, "1", 0x31c0_0000_0000_0001),
        (Flor64d, "9.999999999999999e384", 0x77fb_86f2_6fc0_ffff),
        (Flor128d, "1", 0x3040 << 112 | 1),
    ];
    for (element, text, bits) in known {
        assert_eq!(parse(element, text), packed(element, bits), "{text}");
    }
    assert!(Flor32d.same_value(&packed(Flor32d, 0x3200_000a), &parse(Flor32d, "1")));
    assert_eq!(written(Flor32d, &packed(Flor32d, 0x6cbf_ffff)), "0.0");
}

#[test]
fn any_bits_are_a_value_or_an_error() {
    let mut rng = Rng::with_seed(4);
    for element in ElementType::all().filter(|element| ![Any, Bool, Char].contains(element)) {
        for _ in 0..2_000 {
            let bytes: Vec<_> =
                (0..element.size()).map(|_| [0, 0xff, rng.u8(..)][rng.usize(..3)]).collect();
            let number = element.decode(&bytes).unwrap();
            let mut out = Buffer::default();
            if let Err(error) = element.write(&bytes, &mut out) {
                assert!(element.name().ends_with('d') && error.kind() == ErrorKind::Unwritable);
                assert!(matches!(number, Number::Real(Real::Float(value)) if !value.is_finite()));
                continue;
            }
            let text = std::str::from_utf8(&out).unwrap();
            assert!(element.same_value(&parse(element, text), &bytes), "{element:?} {text}");
        }
    }
    assert!(!Flor16b.same_value(&parse(Flor16b, "0.0"), &parse(Flor16b, "-0.0")));
    assert!(!Floc32b.same_value(&parse(Floc32b, "+nan.0+i"), &parse(Floc32b, "+nan.0-i")));
    assert!(!Flor32d.same_value(&parse(Flor32d, "1"), &parse(Flor32d, "10")));
}
