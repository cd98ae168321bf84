//! Arrays as text.

use ssexp::{ElementType, ErrorKind, Options, Store};

use crate::support::{check_table, datum, kind_of, options, reprint, seeds};

#[test]
fn every_prefix_with_every_type() {
    for element in ElementType::all() {
        let rows = match element.name() {
            "any" => "((a \"b\" (c)) (1 #(d) ()))",
            "bool" => "((#t #f #t) (#f #f #t))",
            "char" => "((#\\a #\\λ #\\space) (#\\😀 #\\( #\\null))",
            name if name.starts_with("fixz") => "((0 -1 2) (-128 127 4))",
            name if name.starts_with("fixn") => "((0 1 2) (3 255 4))",
            name if name.starts_with("floc") => {
                "((0.1+0.0i 1.0-2.5i 0.0+1.0i) (3.0+0.0i +inf.0+nan.0i 4.0-0.0i))"
            }
            _ => "((0.1 -1.0 2.5) (0.0 100.0 0.001))",
        };
        let suffix = if element == ElementType::Any {
            String::new()
        } else {
            format!(":{}", element.name())
        };
        for prefix in ["#2A", "#2A2*3", "#A2*3", "#2*3"] {
            let prefix = format!("{prefix}{suffix}");
            for prefix in [prefix.to_uppercase(), prefix.to_lowercase() + " ;\n"] {
                let text = format!("{prefix}{rows}");
                assert_eq!(reprint(&text, &Options::new()).unwrap(), format!("#2A{suffix}{rows}"));
                let sized = reprint(&text, &options(|o| o.set_array_dimensions(true))).unwrap();
                assert_eq!(sized, format!("#2A2*3{suffix}{rows}"));
            }
        }
    }
}

#[test]
fn rows_come_in_any_form_and_shapes_may_be_empty() {
    check_table(
        &Options::new(),
        r#"
        '#2a:FIXN16b((0 1 2) (3 5 4))  => (quote #2A:fixn16b((0 1 2) (3 5 4)))
        (#0a sym #0A:flor32b 237.0)    => (#0A sym #0A:flor32b 237.0)
        (#0A(1 2) #0A #0A 1 . #0A:char #\a) => (#0A (1 2) #0A #0A 1 . #0A:char #\a)
        #2A#([a b] #(c d))             => #2A((a b) (c d))
        #2A((a . (b)) . ((c d . ())))  => #2A((a b) (c d))
        #2A('a 'b)                     => #2A((quote a) (quote b))
        #2A((#1A(a) #2A:bool((#t))))   => #2A((#(a) #2A:bool((#t))))
        #1A:fixz8b(1 #;300 #|c|# #x-10 #e2.0) => #1A:fixz8b(1 -16 2)
        #1A:fixz8b(1 #;#1A:flor32b(0.5) 2) => #1A:fixz8b(1 2)
        (#2A() #3A(()) #A0*2() #A2*0*3(() ())) => (#2A() #3A(()) #2A0*2() #3A2*0*3(() ()))
        (#1A() #1A:char() #1A:bool())  => (#() "" #1A:bool())
        (#f64(1) #s8(-1) #*10 #1At(#t) #1A\(#\a)) => (#1A:flor64b(1.0) #1A:fixz8b(-1) #1A:bool(#t #f) #1A:bool(#t) "a")
        "#,
    );
}

#[test]
fn a_labelled_row_only_supplies_elements() {
    check_table(
        &Options::new(),
        r#"
        #2A(#1=((a) b) #1#)                => #2A((#1=(a) b) (#1# b))
        (#2A(#1=#(a b)) #1# #1#)           => (#2A((a b)) #1=#(a b) #1#)
        (#1=((1) (2)) #2A:fixz8b #1#)      => (((1) (2)) #2A:fixz8b((1) (2)))
        #2A((a . #1=(b)) (c . #1#))        => #2A((a b) (c b))
        #1=#1A(a #1#)                      => #1=#(a #1#)
        #1=(#2A((#1#)))                    => #1=(#2A((#1#)))
        #u8(#1=7 #1#)                      => #u8(7 7)
        "#,
    );
}

#[test]
fn labelled_numbers_are_converted_from_their_text() {
    // As a double, the first is exactly halfway between two singles, and would round down.
    check_table(
        &Options::new(),
        r#"
        #2A:flor32b(#1=(16777217.0000000001) #1#) => #2A:flor32b((16777218.0) (16777218.0))
        #1A:flor128b(#1=1.000000000000000000000000000001 #1#) => #1A:flor128b(1.000000000000000000000000000001 1.000000000000000000000000000001)
        #1A:flor128b(0.5 . (1e400 1/4))           => #1A:flor128b(0.5 1e400 0.25)
        #2A:flor128d(#1=#(0.12345678901234567890123) #1#) => #2A:flor128d((0.12345678901234567890123) (0.12345678901234567890123))
        #1A:floc128b(#1=1.00000000000000000001+0.1i) => #1A:floc128b(1.00000000000000000001+0.1i)
        (#1=(1.1) #1A:flor32d #1#)                => ((1.1) #1A:flor32d(1.1))
        "#,
    );
}

/// A plain element comes from the everyday scanner, or from the general one if a rare space ends it,
/// and a labelled one takes a third route.
#[test]
fn an_element_is_the_same_by_every_route() {
    let fixed = "0 -0 -0.0 1. 2.0 #e2.0 #i2 #i1/3 6/3 1/4 -129 255 256 #xff 65520 1e2 1e-400 1e400 +inf.0 +nan.0
        16777217 9007199254740993 18446744073709551615 1+0i 1+0.0i +i 1@0 2@0.5 1#.# 1.00048828125 1.0004882812500001";
    let random = seeds(200).map(|mut rng| {
        let [whole, fraction] =
            [rng.u32(1..9), rng.u32(1..18)].map(|digits| rng.u64(..10u64.pow(digits)));
        format!("{whole}.{fraction}")
    });
    let mut wrong = Vec::new();
    for number in fixed.split_whitespace().map(String::from).chain(random) {
        for element in ElementType::all().skip(1) {
            let outcomes = [["", ""], ["", "\u{a0}"], ["#1=", ""]].map(|[label, space]| {
                let text = format!("#1A:{}({label}{number}{space})", element.name());
                reprint(&text, &Options::new()).map_err(|error| error.kind())
            });
            if outcomes[0] != outcomes[1] || outcomes[0] != outcomes[2] {
                wrong.push(format!("{number} in {}: {outcomes:?}", element.name()));
            }
        }
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn an_error_says_which_row_or_element_and_where() {
    check_table(
        &Options::new(),
        r#"
        #2A((1 2) (3))  => 1:11: row (1) is too short: its length must be 2, not 1
        #2A((1 2) (3 4 5)) => 1:16: row (1) is too long: its length must be 2
        #2A:fixz8b((1 2) (3 4 5)) => 1:23: row (1) is too long: its length must be 2
        #3A(((1) (2)) ((3) ())) => 1:20: row (1 1) is too short: its length must be 1, not 0
        #2A2*2((1 2))   => 1:7: the outermost row is too short: its length must be 2, not 1
        #2A1*1((1) (2)) => 1:12: the outermost row is too long: its length must be 1
        #3A2*2((1 2) (3 4)) => 1:1: #3A2*2 has rank 3 but 2 dimensions
        #2A((1) 2)      => 1:9: at rank 2, row (1) must be a list or a vector, not an integer
        #2A "ab"        => 1:5: at rank 2, the outermost row must be a list or a vector, not a string
        #2A((1 . 2))    => 1:10: row (0) is not a proper list
        #2A(#1=(1 2) (3 . #1#)) => 1:19: row (1) is too long: its length must be 2
        #1A #1=(a . #1#) => 1:5: the outermost row is a circular list
        #1=#2A(#1#)     => 1:8: an array cannot take elements from a datum that holds it
        #1=(1 #1A:fixz8b #1#) => 1:18: an array cannot take elements from a datum that holds it
        #1=#1A:fixz8b(#1#) => 1:15: #1# stands for the typed array that it is in
        #2A:fixn8b((1 2) (3 256)) => 1:21: element (1 1): 256 does not fit the type fixn8b, which holds exact integers from 0 to 255
        #2A:fixn8b(#1=(1 -1)) => 1:12: element (0 1): -1 does not fit the type fixn8b, which holds exact integers from 0 to 255
        #1A:fixn8b(1.5) => 1:12: element (0): 1.5 does not fit the type fixn8b, which holds exact integers from 0 to 255
        #1A:flor32b(1 a) => 1:15: element (1): a symbol does not fit the type flor32b
        #1A:flor32b(1+2i) => 1:13: element (0): 1+2i does not fit the type flor32b, which holds real numbers
        #1A:flor32b((1)) => 1:13: element (0): a pair does not fit the type flor32b
        #1A:flor32d(1/3) => 1:13: element (0): 1/3 does not fit the type flor32d, which holds exact decimals of up to 7 digits, in the places from 1e-101 to 1e96
        #1A:bool(#t 1)  => 1:13: element (1): an integer does not fit the type bool
        #0A:char "a"    => 1:10: the element: a string does not fit the type char
        #1A:fixn7b(1)   => 1:1: unknown element type in the prefix #1A:fixn7b
        #2A((1) (2      => 1:9: the input ends before the ) that would close this row of an array
        (#2A)           => 1:5: a datum is missing between the array prefix and this )
        #4294967296*4294967296(()) => 1:1: the size of the array overflows
        "#,
    );
}

#[test]
fn a_huge_shape_is_refused_before_anything_is_allocated() {
    for (text, kind) in [
        ("#4294967296*4294967296(())", ErrorKind::Syntax),
        ("#100000*100000:flor64b(())", ErrorKind::Limit),
        ("#4000000000A()", ErrorKind::Limit),
        // This shape is allowed, but takes no memory before its elements come.
        ("#10000*10000:flor64b((1))", ErrorKind::Syntax),
    ] {
        let mut store = Store::new();
        assert_eq!(kind_of(ssexp::parse(&mut store, text, &Options::new())), kind, "{text}");
        assert_eq!(store.memory_reserved(), 0, "{text}");
    }
}

/// An array with no elements takes no label, so each use of it is written in full.
#[test]
fn repeating_many_empty_rows_counts_as_expansion() {
    let text = format!("(#1=#2A({}) {})", "()".repeat(10_000), "#1# ".repeat(10_000));
    assert_eq!(kind_of(ssexp::parse(&mut Store::new(), text, &Options::new())), ErrorKind::Limit);
}

#[test]
fn every_half_float_survives_in_an_array() {
    let mut store = Store::new();
    let bytes: Vec<u8> = (0..=u16::MAX).flat_map(u16::to_ne_bytes).collect();
    let array = store.new_array_from_data(ElementType::Flor16b, &[256, 256], &bytes).unwrap();
    let text = ssexp::format(&store, array, &Options::new()).unwrap();
    let back = datum(&mut store, &text);
    for (bits, found) in (0..=u16::MAX).zip(store.array_data(back).unwrap().chunks(2)) {
        let found = u16::from_ne_bytes([found[0], found[1]]);
        let is_nan = |bits: u16| bits & 0x7fff > 0x7c00;
        assert!(
            found == bits || is_nan(found) && is_nan(bits),
            "{bits:#x} came back as {found:#x}"
        );
    }
}

#[test]
fn a_million_doubles_take_little_more_than_their_8_mb() {
    let row: String = (0..1000).map(|column| format!("{column}.25 ")).collect();
    let mut store = Store::new();
    let array = datum(&mut store, &format!("#2A:flor64b({})", format!("({row})\n").repeat(1000)));
    assert!((8_000_000..=8_800_000).contains(&store.memory_reserved()));
    let last = store.array_ref(array, &[999, 999]).unwrap();
    assert_eq!(store.real_value(last).unwrap(), 999.25);
}
