//! Association lists.

use crate::check;

#[test]
fn a_key_gives_the_rest_of_its_first_entry() {
    let table = r#"
        ((a . 1) (key . 2)) => 2
        ((key 1 2) (key . 3)) => (1 2)
        ((key)) => ()
        (("key" . 1)) => 1
        ((#:key . 1)) => 1
        (key "key" () #(key 0) ((key) 0) (7 . 0) (key . 1)) => 1
        ((keys . 1) (Key . 2) (ke . 3)) => Range: 1:1: the list has no entry for key
        () => Range: 1:1: the list has no entry for key"#;
    check(table, |datum| Ok(datum.get("key")?.to_string()));
}

#[test]
fn a_missing_key_is_told_from_a_bad_list() {
    let table = "
        ((key . #f)) => Some(#f)
        ((a . 1)) => None
        ((key . 1) . 2) => WrongKind: 1:1: expected a proper list, not one with an integer after a dot
        #1=((key . 1) . #1#) => Cycle: 1:1: expected a proper list, not a circular one
        #1=((a . 1) . #1#) => Cycle: 1:1: expected a proper list, not a circular one
        key => WrongKind: 1:1: expected a list, not a symbol";
    check(table, |datum| Ok(format!("{:?}", datum.find("key")?)));
}

#[test]
fn a_single_value_may_stand_after_a_dot_or_not() {
    let table = "
        ((key . 1)) => 1
        ((key 1)) => 1
        ((key (1 2))) => (1 2)
        ((key . #(1))) => #(1)
        ((key)) => WrongKind: 1:2: expected one value, not 0
        ((key 1 2)) => WrongKind: 1:2: expected one value, not 2
        ((key 1 . 2)) => WrongKind: 1:2: expected a proper list, not one with an integer after a dot";
    check(table, |datum| Ok(datum.get("key")?.single()?.to_string()));
}
