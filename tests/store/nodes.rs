//! Making, taking apart and changing each kind of node.

use ssexp::{Constant, ErrorKind, Kind, Node, Options, Result, Store};

use crate::support::{datum, error_of, kind_of, seeds, show};

#[test]
fn each_datum_has_its_kind_and_only_that_kind_s_accessors() {
    type Accessor = fn(&Store, Node) -> Result<()>;
    let table: [(&str, Kind, Accessor); 11] = [
        ("#t", Kind::Boolean, |store, node| store.boolean_value(node).map(drop)),
        ("#\\a", Kind::Char, |store, node| store.char_value(node).map(drop)),
        ("#!eof", Kind::Constant, |store, node| store.constant_value(node).map(drop)),
        ("7", Kind::Integer, |store, node| store.integer_value(node).map(drop)),
        ("1/2", Kind::Ratio, |store, node| store.ratio_parts(node).map(drop)),
        ("+i", Kind::Complex, |store, node| store.complex_parts(node).map(drop)),
        ("\"s\"", Kind::String, |store, node| store.string_ref(node, 0).map(drop)),
        ("(a)", Kind::Pair, |store, node| store.cdr(node).map(drop)),
        ("#(a)", Kind::Vector, |store, node| store.vector_ref(node, 0).map(drop)),
        ("#u8(1)", Kind::Bytevector, |store, node| store.bytevector_bytes(node).map(drop)),
        ("#&a", Kind::Box, |store, node| store.box_ref(node).map(drop)),
    ];
    let others = [
        ("()", Kind::Nil),
        ("1.5", Kind::Flonum),
        ("a", Kind::Symbol),
        ("#:a", Kind::Keyword),
        ("#0A a", Kind::Array),
    ];
    let mut store = Store::new();
    for (text, kind) in table.map(|row| (row.0, row.1)).into_iter().chain(others) {
        let node = datum(&mut store, text);
        assert_eq!(store.kind(node).unwrap(), kind);
        for (_, wanted, accessor) in table {
            let refusal = accessor(&store, node).err().map(|error| error.message().to_owned());
            assert_eq!(refusal, (kind != wanted).then(|| format!("expected {wanted}, not {kind}")));
        }
    }
}

#[test]
fn immediates_are_good_in_any_store() -> Result<()> {
    let (small, store) = (Store::new().new_integer(-(1 << 55))?, Store::new());
    assert_eq!(store.integer_value(small)?, -(1 << 55));
    assert!(
        store.boolean_value(Node::boolean(true))? && !store.boolean_value(Node::boolean(false))?
    );
    assert_eq!(store.char_value(Node::char(char::MAX))?, char::MAX);
    for constant in Constant::all() {
        assert_eq!(store.constant_value(Node::constant(constant))?, constant);
    }
    Ok(())
}

#[test]
fn containers_are_made_read_and_changed() -> Result<()> {
    let mut store = Store::new();
    let (a, b) = (store.new_symbol("a")?, store.new_symbol("b")?);
    let (pair, vector) = (store.new_pair(a, a)?, store.new_vector(2, a)?);
    let (boxed, bytes) = (store.new_box(a)?, store.new_bytevector(&[1, 2])?);
    let list = store.new_list([pair, vector, boxed], bytes)?;
    assert_eq!(show(&store, list), "((a . a) #(a a) #&a . #u8(1 2))");
    assert_eq!(store.new_list([], a)?, a);

    store.set_car(pair, b)?;
    store.set_cdr(pair, Node::NIL)?;
    store.vector_set(vector, 1, b)?;
    store.box_set(boxed, b)?;
    store.bytevector_set(bytes, 1, 255)?;
    assert_eq!(show(&store, list), "((b) #(a b) #&b . #u8(1 255))");
    assert_eq!([store.car(pair)?, store.vector_ref(vector, 1)?, store.box_ref(boxed)?], [b; 3]);
    assert_eq!((store.vector_length(vector)?, store.bytevector_bytes(bytes)?), (2, &[1, 255][..]));

    let error = error_of(store.vector_ref(vector, 2));
    assert_eq!(error.message(), "index 2 is out of range for a vector of length 2");
    assert_eq!(kind_of(store.vector_set(vector, 2, a)), ErrorKind::Range);
    assert_eq!(kind_of(store.bytevector_set(bytes, 2, 0)), ErrorKind::Range);
    Ok(())
}

#[test]
fn a_foreign_object_has_an_id_and_children() -> Result<()> {
    let mut store = Store::new();
    let pieces = [store.new_string("#<")?, store.new_string(">")?];
    let object = store.new_foreign(u64::MAX, pieces, false)?;
    assert_eq!((store.foreign_id(object)?, store.foreign_length(object)?), (u64::MAX, 1));
    store.foreign_set(object, 0, Node::NIL)?;
    assert_eq!(store.foreign_ref(object, 0)?, Node::NIL);
    assert_eq!(kind_of(store.foreign_ref(object, 1)), ErrorKind::Range);
    assert_eq!(kind_of(store.new_foreign(1, [], false)), ErrorKind::Argument);
    assert_eq!(kind_of(store.new_foreign(1, [Node::NIL], false)), ErrorKind::WrongKind);
    Ok(())
}

#[test]
fn a_name_gives_the_same_node_however_it_comes() -> Result<()> {
    let mut store = Store::new();
    let names: Vec<_> =
        (0..70).flat_map(|len| ["", "\0", "λ"].map(|end| "x".repeat(len) + end)).collect();
    let symbols: Vec<_> = names.iter().map(|name| store.new_symbol(name)).collect::<Result<_>>()?;
    for (name, symbol) in names.iter().zip(symbols) {
        let (keyword, text) = (store.new_keyword(name)?, show(&store, symbol) + " ");
        assert_eq!([store.new_symbol(name)?, datum(&mut store, &text)], [symbol; 2]);
        assert_eq!([store.text(symbol)?, store.text(keyword)?], [name; 2]);
        assert_ne!(keyword, symbol);
    }
    Ok(())
}

#[test]
fn a_string_takes_characters_of_any_width() -> Result<()> {
    const CHARACTERS: [char; 6] = ['a', '\0', '"', 'λ', '水', '😀'];
    for mut rng in seeds(200) {
        let (mut store, widths) = (Store::new(), rng.usize(1..=6));
        let mut model: Vec<_> =
            (0..rng.usize(1..40)).map(|_| CHARACTERS[rng.usize(..widths)]).collect();
        let string = store.new_string(&String::from_iter(&model))?;
        let neighbour = store.new_string("next")?;
        for _ in 0..40 {
            let (index, new) = (rng.usize(..model.len()), CHARACTERS[rng.usize(..6)]);
            assert_eq!(store.string_ref(string, index)?, std::mem::replace(&mut model[index], new));
            store.string_set(string, index, new)?;
            assert_eq!(store.text(string)?, String::from_iter(&model));
            assert_eq!(store.string_length(string)?, model.len());
        }
        assert_eq!(kind_of(store.string_set(string, model.len(), 'x')), ErrorKind::Range);
        assert_eq!(store.text(neighbour)?, "next");
        let text = show(&store, string);
        let back = datum(&mut store, &text);
        assert!(store.equal(string, &store, back)?);
    }
    Ok(())
}

#[test]
fn integers_agree_as_values_limbs_and_text() -> Result<()> {
    let mut store = Store::new();
    let edges = [0, 55, 56, 63, 64, 126]
        .into_iter()
        .flat_map(|bits| [-1, 0, 1].map(|step| (1i128 << bits) + step));
    for value in edges.flat_map(|value| [value, -value]) {
        let limbs = [value.unsigned_abs() as u64, (value.unsigned_abs() >> 64) as u64, 0];
        let node = store.new_integer_from_limbs(value <= 0, &limbs)?;
        assert_eq!(show(&store, node), value.to_string());
        assert_eq!(store.integer_value(node).ok(), i64::try_from(value).ok());
        assert_eq!(store.real_value(node)?, value as f64);

        let count = (128 - value.unsigned_abs().leading_zeros()).div_ceil(64) as usize;
        let (negative, found) = store.integer_limbs(node)?;
        assert_eq!((negative, found.collect::<Vec<_>>()), (value < 0, limbs[..count].to_vec()));

        let read = datum(&mut store, &value.to_string());
        let made = i64::try_from(value).map_or(Ok(read), |value| store.new_integer(value))?;
        assert!(store.equal(node, &store, read)? && store.equal(node, &store, made)?);
    }
    Ok(())
}

#[test]
fn ratios_and_complex_numbers_are_normal() -> Result<()> {
    let mut store = Store::new();
    let mut make = |maker: fn(&mut Store, Node, Node) -> Result<Node>, left, right| {
        let (left, right) = (datum(&mut store, left), datum(&mut store, right));
        maker(&mut store, left, right).map(|node| show(&store, node))
    };
    assert_eq!(make(Store::new_ratio, "6", "-4")?, "-3/2");
    assert_eq!(make(Store::new_ratio, "-9223372036854775808", "-1")?, "9223372036854775808");
    assert_eq!(make(Store::new_ratio, "#e1e30", "#e3e30")?, "1/3");
    assert_eq!(kind_of(make(Store::new_ratio, "1", "0")), ErrorKind::Range);
    assert_eq!(kind_of(make(Store::new_ratio, "1.0", "2")), ErrorKind::WrongKind);
    assert_eq!(make(Store::new_complex, "1/2", "0")?, "1/2");
    assert_eq!(make(Store::new_complex, "1/2", "0.0")?, "0.5+0.0i");
    assert_eq!(kind_of(make(Store::new_complex, "+i", "1")), ErrorKind::WrongKind);

    let number = datum(&mut store, "-1/8+2i");
    let (real, imaginary) = store.complex_parts(number)?;
    let (numerator, denominator) = store.ratio_parts(real)?;
    assert_eq!(
        [numerator, denominator, imaginary].map(|part| show(&store, part)),
        ["-1", "8", "2"]
    );
    assert_eq!(store.real_value(real)?, -0.125);
    Ok(())
}

#[test]
fn numbers_go_to_text_and_back_in_each_radix() -> Result<()> {
    let (mut store, options) = (Store::new(), Options::new());
    for text in
        ["0", "-255", "#e1e40", "-22/7", "0.1", "-0.0", "1e300", "+inf.0", "1/2-3i", "1.5+0.1i"]
    {
        let number = datum(&mut store, text);
        for radix in 2..=36 {
            let digits = ssexp::format_number(&store, number, radix)?;
            let back = ssexp::parse_number(&mut store, &digits, radix, &options)?;
            assert!(store.equal(number, &store, back)?, "{text} is {digits} in radix {radix}");
        }
    }
    let number = ssexp::parse_number(&mut store, "#b-11111111", 8, &options)?;
    assert_eq!(ssexp::format_number(&store, number, 16)?, "-ff");
    assert_eq!(kind_of(ssexp::format_number(&store, number, 37)), ErrorKind::Argument);
    for text in ["", "2", " 1", "1 ", "a"] {
        assert_eq!(kind_of(ssexp::parse_number(&mut store, text, 2, &options)), ErrorKind::Syntax);
    }
    Ok(())
}
