//! Matching on a datum, and asking for an atom of one kind.

use ssexp::{Dialect, ErrorKind, Kind, Node, Store, Value};

use crate::support::{datum, kind_of};
use crate::{check, document, document_in};

#[test]
fn each_kind_has_its_value() {
    let table = r#"
        () => Nil
        #f => Boolean(false)
        #\λ => Char('λ')
        -7 => Integer(-7)
        -9223372036854775808 => Integer(-9223372036854775808)
        9223372036854775808 => BigInteger
        -2/3 => Ratio(-2, 3)
        1.5 => Flonum(1.5)
        1/2+3i => Complex(1/2, 3)
        |a b| => Symbol("a b")
        #:key => Keyword("key")
        "λ\n" => String("λ\n")
        (a b c) => Pair(a, (b c))
        #1=(a . #1#) => Pair(a, #1=(a . #1#))
        #(1 (2)) => Vector([1, (2)])
        #1=#(#1#) => Vector([#1=#(#1#)])
        #u8(1 2) => Bytevector([1, 2])
        #2A((a)) => Array
        #&x => Box(x)
        #!eof => Constant(Eof)"#;
    check(table, |datum| Ok(format!("{:?}", datum.value())));
}

#[test]
fn extensions_and_foreign_objects_have_their_children() {
    let table = document_in(Dialect::Racket, "#hash((a . 1))");
    assert_eq!(format!("{:?}", table.datum().value()), "Extension(Hash, [a, 1])");

    let mut store = Store::new();
    let pieces = [store.new_string("#<cell ").unwrap(), store.new_string(">").unwrap()];
    let cell = store.new_foreign(9, pieces, false).unwrap();
    assert_eq!(format!("{:?}", store.datum(cell).unwrap().value()), "Foreign(9, [#f])");
}

#[test]
fn an_atom_of_another_kind_is_refused() {
    check("#t => true\n0 => WrongKind: 1:1: expected a boolean, not an integer", |datum| {
        Ok(datum.boolean()?.to_string())
    });
    check("\"a\" => a\na => WrongKind: 1:1: expected a string, not a symbol", |datum| {
        Ok(datum.string()?.into())
    });
    check("a => a\n#:a => WrongKind: 1:1: expected a symbol, not a keyword", |datum| {
        Ok(datum.symbol()?.into())
    });
    let reals = "
        2 => 2
        1/4 => 0.25
        -1.5 => -1.5
        +i => WrongKind: 1:1: expected a real number, not a complex number";
    check(reals, |datum| Ok(datum.real()?.to_string()));
}

#[test]
fn an_integer_must_fit_its_type() {
    let table = "
        65535 => 65535
        65536 => Range: 1:1: the integer is out of range for u16
        -1 => Range: 1:1: the integer is out of range for u16
        1.0 => WrongKind: 1:1: expected an integer, not a flonum";
    check(table, |datum| Ok(datum.integer::<u16>()?.to_string()));
    for value in [i128::MIN, i64::MIN.into(), -1 << 64, 0, 1 << 55, u64::MAX.into(), i128::MAX] {
        assert_eq!(document(&value.to_string()).datum().integer::<i128>().unwrap(), value);
    }
    let (past_most, past_least) = (1u128 << 127, (1u128 << 127) + 1);
    for text in [format!("{past_most}"), format!("-{past_least}"), format!("#x1{:032}", 0)] {
        assert_eq!(kind_of(document(&text).datum().integer::<i128>()), ErrorKind::Range, "{text}");
    }
}

#[test]
fn a_datum_leads_back_to_its_store() {
    let mut store = Store::new();
    let node = datum(&mut store, "(#f64(1.5 2.5))");
    let Value::Pair(array, rest) = store.datum(node).unwrap().value() else { panic!("no pair") };
    assert_eq!((array.node(), rest.node()), (store.car(node).unwrap(), Node::NIL));
    assert_eq!(array.kind(), Kind::Array);
    assert_eq!(array.store().array_dimension(array.node(), 0).unwrap(), 2);

    assert_eq!(kind_of(Store::new().datum(node)), ErrorKind::BadNode);
    store.reset();
    assert_eq!(kind_of(store.datum(node)), ErrorKind::BadNode);
}
