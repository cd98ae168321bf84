"""`equal`, and `==`."""

import random

import pytest
from ssexp import Array, Complex, Pair, Symbol, Vector, dumps, equal, iterload, loads
from support import random_graph

DISTINCT = """
    () (1) (1 2) (1 . 2) (1 2 . 3) ((a . 1)) ((a . 2)) ((a . 1.0)) #&1 #&(1) #u8(1) "1" |1| #:|1| #\\1 1+2i
    #() #(1) #(1.0) #(#t) #(0.0) #(-0.0) #(+nan.0) #(1.0+2.0i) #(1+2i) #(1/2) #(0.5)
    #2A((1)) #2A((1 1)) #2A((1) (1)) #1A:fixz8b(1) #1A:fixn8b(1) #1A:fixn8b(2)
    #1=(1 #1#) #1=(2 #1#) #1=(1 . #1#) #1=(1 2 . #1#) #1=#(1 #1#) (0 #1=(1 #1#))
"""


def test_each_datum_equals_its_copy_and_no_other():
    for row, first in enumerate(iterload(DISTINCT)):
        for column, second in enumerate(iterload(DISTINCT)):
            same = row == column
            assert equal(first, second) == same
            # A bytearray compares its bytes with those of any buffer.
            if not (isinstance(first, bytearray) and isinstance(second, Array)):
                assert (first == second, first != second) == (same, not same)


@pytest.mark.parametrize(
    "first, second",
    [
        ("#1=(a . #1#)", "(a . #1=(a a . #1#))"),
        ("#1=(a #1#)", "(a #1=(a (a #1#)))"),
        ("(#1=(b c) (a . #1#))", "((b c) (a b c))"),
        ("(#1=(#2=(#1#)) . #2#)", "(#1=(#1#) #1#)"),
    ],
)
def test_sharing_makes_no_difference(first, second):
    assert loads(first) == loads(second) and loads(second) == loads(first)


def test_pairs_are_compared_with_lists():
    assert Pair(1, Pair(2, [3])) == [1, 2, 3] and Pair(1, []) == [1]
    for other in [], [1], [1, 2], [1, 2, 3, 4], [1, 2, 4], Vector([1, 2, 3]), None:
        assert Pair(1, Pair(2, [3])) != other


def test_equal_is_exact_where_plain_lists_are_not():
    assert not equal([1], [1.0]) and not equal([1], [True]) and not equal([0.0], [-0.0])
    assert equal([float("nan")], (float("nan"),)) and equal(b"a", bytearray(b"a"))


def test_long_cycles_take_no_product_of_their_lengths():
    assert loads(f"#1=({'a ' * 20_011} . #1#)") == loads(f"#1=({'a ' * 20_021} . #1#)")


def test_only_what_cannot_change_has_a_hash():
    assert len({Symbol("a"), loads("a"), "a", Complex(1, 2), loads("1+2i"), Complex(1.0, 2)}) == 4
    for changeable in iterload("(a . b) #(1) #&1 #2A() #1=(#1#)"):
        with pytest.raises(TypeError):
            hash(changeable)


def test_random_graphs_are_equal_if_they_unfold_alike():
    rng, matches = random.Random(6), 0
    for _ in range(4000):
        first, second = random_graph(rng, 2), random_graph(rng, 2)
        texts = [dumps(graph, labels="cycles") for graph in (first, second)]
        if "=" not in "".join(texts):
            assert equal(first, second) == (texts[0] == texts[1]), texts
            matches += texts[0] == texts[1]
    assert matches > 20
