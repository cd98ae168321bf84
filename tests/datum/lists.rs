//! Loops over lists and vectors.

use ssexp::{Datum, ErrorKind, Kind, Node, Store};

use crate::support::graph::{Graph, Kinds};
use crate::support::seeds;
use crate::{check, document};

#[test]
fn only_a_proper_list_is_a_list() {
    let table = "
        () => []
        (a (b) . (c)) => [a, (b), c]
        #1=(a #1#) => [a, #1=(a #1#)]
        (a . b) => WrongKind: 1:1: expected a proper list, not one with a symbol after a dot
        (a . #1=(b . #1#)) => Cycle: 1:1: expected a proper list, not a circular one
        #(a) => WrongKind: 1:1: expected a list, not a vector";
    check(table, |datum| Ok(format!("{:?}", datum.list()?)));
}

#[test]
fn any_list_splits_into_elements_and_a_tail() {
    let table = "
        () => ([], ())
        a => ([], a)
        #(a) => ([], #(a))
        (a b) => ([a, b], ())
        (a b . c) => ([a, b], c)
        (a . #1=(b c . #1#)) => ([a, b, c], #1=(b c . #1#))";
    check(table, |datum| Ok(format!("{:?}", datum.split_tail())));
}

#[test]
fn only_a_vector_is_a_vector() {
    let table = "
        #() => []
        #(a (b)) => [a, (b)]
        (a) => WrongKind: 1:1: expected a vector, not a pair
        #u8(1) => WrongKind: 1:1: expected a vector, not a bytevector";
    check(table, |datum| Ok(format!("{:?}", datum.vector()?)));
}

#[test]
fn elements_know_their_count_and_can_be_skipped() {
    let (list, vector) = (document("(0 1 2 3 4)"), document("#(0 1 2 3 4)"));
    for mut elements in [list.datum().list().unwrap(), vector.datum().vector().unwrap()] {
        assert_eq!(elements.len(), 5);
        assert_eq!(elements.nth(2).unwrap().to_string(), "2");
        assert_eq!((elements.len(), format!("{elements:?}")), (2, "[3, 4]".into()));
        assert!(elements.nth(usize::MAX).is_none() && elements.next().is_none());
    }
}

#[test]
fn each_element_of_a_circular_list_comes_once() {
    let shapes = (0..20).flat_map(|lead| (1..20).map(move |lap| (lead, lap)));
    for (lead, lap) in shapes.chain([(100_000, 1), (1, 100_000)]) {
        let mut store = Store::new();
        let mut pairs = vec![Node::NIL; lead + lap + 1];
        for index in (0..lead + lap).rev() {
            let number = store.new_integer(index as i64).unwrap();
            pairs[index] = store.new_pair(number, pairs[index + 1]).unwrap();
        }
        store.set_cdr(pairs[lead + lap - 1], pairs[lead]).unwrap();
        let (elements, tail) = store.datum(pairs[0]).unwrap().split_tail();
        assert!(elements.map(|it| it.integer::<usize>().unwrap()).eq(0..lead + lap));
        assert_eq!(tail.node(), pairs[lead]);
    }
}

#[test]
fn a_loop_agrees_with_one_that_remembers_every_pair() {
    for mut rng in seeds(2000) {
        let mut store = Store::new();
        let root = Graph::random(&mut rng, 30, Kinds::All).build(&mut store);
        let (mut pairs, mut rest) = (Vec::new(), root);
        while store.kind(rest).unwrap() == Kind::Pair && !pairs.contains(&rest) {
            pairs.push(rest);
            rest = store.cdr(rest).unwrap();
        }
        let datum = store.datum(root).unwrap();
        let (elements, tail) = datum.split_tail();
        assert!(elements.map(Datum::node).eq(pairs.iter().map(|&it| store.car(it).unwrap())));
        assert_eq!(tail.node(), rest);
        let wanted = match tail.kind() {
            Kind::Nil => Ok(pairs.len()),
            Kind::Pair => Err(ErrorKind::Cycle),
            _ => Err(ErrorKind::WrongKind),
        };
        assert_eq!(datum.list().map(Iterator::count).map_err(|error| error.kind()), wanted);
    }
}
