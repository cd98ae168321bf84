"""Each kind of datum, both ways."""

import copy
import enum
import pickle
import random
from collections import OrderedDict, namedtuple
from decimal import Decimal
from fractions import Fraction

import pytest
import ssexp
from ssexp import *
from support import outline, random_graph

a, b = Symbol("a"), Symbol("b")


@pytest.mark.parametrize(
    "text, value",
    [
        ("()", []),
        ("(1 (2) ())", [1, [2], []]),
        ("(a . b)", Pair(a, b)),
        ("(1 2 . 3)", Pair(1, Pair(2, 3))),
        ("#(#t #f)", Vector([True, False])),
        ("#()", Vector()),
        ("#t", True),
        ("-9223372036854775808", -(2**63)),
        ("9223372036854775808", 2**63),
        ("-18446744073709551616", -(2**64)),
        (str(-(7**200)), -(7**200)),
        (f"-2/{3**50}", Fraction(-2, 3**50)),
        ("-1.5", -1.5),
        ("+inf.0", float("inf")),
        ("1.5+2.0i", 1.5 + 2j),
        ("1/2-3i", Complex(Fraction(1, 2), -3)),
        ('"λ\\x0;"', "λ\0"),
        ("|two words|", Symbol("two words")),
        ("#:key", Keyword("key")),
        ("#\\水", Char("水")),
        ("#!eof", Constant(0)),
        ("#u8(0 255)", bytearray([0, 255])),
        ("#u8()", bytearray()),
        ("#&(a)", Box([a])),
        ('#2A((1) ("a"))', Array(0, (2, 1), [1, "a"])),
    ],
)
def test_a_value_goes_both_ways(text, value):
    read = loads(text)
    assert (read, type(read)) == (value, type(value))
    assert dumps(value) == text
    assert dumps([0, value, [value]], labels="none") == f"(0 {text} ({text}))"
    assert pickle.loads(pickle.dumps(read)) == copy.deepcopy(read) == value


def test_an_integer_is_not_bound_by_pythons_limit_on_digits():
    assert loads(dumps(10**20_000)) == 10**20_000


@pytest.mark.parametrize("text", ["(a . (b))", "(a . (b . ()))", "(a . #1=(b))", "(a . (b) #;c)"])
def test_a_proper_list_is_a_list_however_it_is_written(text):
    assert repr(loads(text)) == repr([a, b])


def test_empty_lists_are_distinct():
    first, second = loads("(() ())")
    first.append(1)
    assert second == loads("()") == []


def test_identity_is_kept():
    ring = loads('#0=(#1=(a b) #1# #2="two words" #2# #0#)')
    assert ring[0] is ring[1] and ring[2] is ring[3] and ring[4] is ring
    circle = loads("#0=(1 2 . #0#)")
    assert circle.cdr.cdr is circle
    first, second = loads("((0 . #0=(1 2)) #0#)")
    assert first.cdr is second and type(second) is list and second == [1, 2]


def test_labels():
    inner = [1, 2]
    outer = [inner, Pair(0, inner), [1, 2]]
    assert dumps(outer, labels="none") == dumps(outer, labels="cycles") == "((1 2) (0 1 2) (1 2))"
    outer.append(outer)
    assert dumps(outer) == "#1=(#2=(1 2) (0 . #2#) (1 2) #1#)"
    assert dumps(outer, labels="cycles") == "#1=((1 2) (0 1 2) (1 2) #1#)"
    with pytest.raises(Error):
        dumps(outer, labels="none")


def test_values_get_no_labels():
    assert (
        dumps(2 * ["text", b"ab", (1, 2), []])
        == "(" + " ".join(2 * ['"text" #u8(97 98) (1 2) ()']) + ")"
    )


@pytest.mark.parametrize("labels", ["all", "cycles"])
def test_a_cycle_is_found_through_what_is_held_only_once(labels):
    ring = ([],)
    ring[0].append([[ring]])
    assert dumps(ring, labels=labels) == "(#1=((((#1#)))))"


def test_a_list_in_a_repeated_tuple_is_shared():
    assert dumps(2 * [([1],)]) == "((#1=(1)) (#1#))"


def test_random_graphs_come_back_the_same():
    rng = random.Random(38)
    for _ in range(3000):
        graph = random_graph(rng, rng.randrange(1, 25))
        text = dumps(graph, width=rng.choice([None, 30]))
        assert outline(loads(text)) == outline(graph), text
        assert equal(loads(dumps(graph, labels="cycles")), graph), text


DEPTH = 200_000
DEEP = {
    "lists": "(" * DEPTH + ")" * DEPTH,
    "vectors": "#(" * DEPTH + ")" * DEPTH,
    "boxes": "#&" * DEPTH + "a",
    "pairs": "(" + "a " * DEPTH + ". b)",
    "cycle": "#1=" + "(" * DEPTH + "#1#" + ")" * DEPTH,
}


@pytest.mark.parametrize("shape", DEEP)
def test_any_depth(shape):
    deep = loads(DEEP[shape])
    assert [dumps(deep) == DEEP[shape], equal(deep, loads(DEEP[shape]))] == [True, True]


def test_tails_within_tails_are_one_list():
    assert loads("(1 . " * DEPTH + "()" + ")" * DEPTH) == [1] * DEPTH


def test_more_names_than_a_bridge_remembers():
    names = [Symbol(f"name-{number}") for number in range(80_000)]
    for _ in range(2):
        assert loads(dumps(names + names[:9])) == names + names[:9]


def test_dialects_and_switches():
    assert dumps(loads("#vu8(1)", "chez"), "r7rs") == "#u8(1)"
    assert loads("A", switches={"fold-case": True}) == a
    assert loads("A") == Symbol("A")


@pytest.mark.parametrize(
    "text", ['(#rx"a+" #hash((a . 1)) #hash())', "#1=#s(node #1# (#1#))", "#1=#hash((a . #1#))"]
)
def test_extensions_come_back(text):
    assert dumps(loads(text, "racket"), "racket") == text


def test_an_extension_has_its_type_and_children():
    assert loads("#hash((a . 1))", "racket") == Extension(ExtensionType.HASH, [a, 1])


@pytest.mark.parametrize(
    "names, prefix", [(ElementType, "SS_ELEMENT_"), (ExtensionType, "SS_EXTENSION_")]
)
def test_enums_are_those_of_the_header(names, prefix):
    constants = {
        name: value for name, value in ssexp._native.CONSTANTS.items() if name.startswith(prefix)
    }
    assert {prefix + member.name: member for member in names} == constants


def test_pretty_printing():
    code = loads("(define (twice f) (lambda (x) (f (f x))))")
    assert dumps(code, width=24) == "(define (twice f)\n  (lambda (x)\n    (f (f x))))"
    assert dumps(20 * [code], pretty=True, labels="none") == dumps(20 * [code], width=80, labels="none")


def test_tuples_dicts_and_none():
    assert dumps({a: (1, 2), "b": None, 3: {}}) == '((a 1 2) ("b" . #f) (3))'
    assert dumps([None, {a: None}], none=[]) == "(() ((a)))"
    table = {}
    table[a] = [table]
    assert dumps(table) == "#1=((a #1#))"


def test_subclasses_are_written_as_their_bases():
    ordered = OrderedDict(a=1, b=2)
    ordered.move_to_end("a")
    values = [enum.IntEnum("E", "x").x, enum.StrEnum("S", "y").y, namedtuple("P", "x y")(1, 2), ordered]
    assert dumps(values) == '(1 "y" (1 2) (("b" . 2) ("a" . 1)))'


class Node:
    pass


def test_the_hook_gets_each_object_once():
    node, met = Node(), []
    node.next = node

    def hook(unknown):
        met.append(unknown)
        return vars(unknown) if isinstance(unknown, Node) else str(unknown)

    assert dumps([Decimal("1.10"), node, node], default=hook) == '("1.10" #1=(("next" . #1#)) #1#)'
    assert met == [Decimal("1.10"), node]


def test_what_the_hook_gives_may_need_it_too():
    assert (
        dumps(Node(), default=lambda unknown: {1} if isinstance(unknown, Node) else list(unknown))
        == "(1)"
    )
    assert dumps(Node(), default=lambda unknown: (unknown,)) == "#1=(#1#)"
    assert dumps(Node(), default=lambda unknown: dumps([a])) == '"(a)"'
    with pytest.raises(TypeError, match="hook gives nothing"):
        dumps(Node(), default=lambda unknown: unknown)


def test_a_hook_may_empty_what_is_being_written():
    outer = [[Node(), [1], [2]]]

    def hook(unknown):
        outer.pop().clear()
        return 0

    with pytest.raises(IndexError):
        dumps(outer, default=hook)
