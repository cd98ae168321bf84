"""Random graphs, and a comparison that counts sharing."""

import struct
from fractions import Fraction

from ssexp import (
    Array,
    Box,
    Char,
    Complex,
    Constant,
    ElementType,
    Keyword,
    Pair,
    Symbol,
    Vector,
)

ATOMS = [
    *[True, False, 0, -17, 2**63, -(7**60), Fraction(-2, 3), 1.5, -0.0, 1e300, 1.5 - 2j],
    *[Complex(1, Fraction(1, 2)), "", 'a "λ"\n\0', Char("水"), Constant(0), Keyword("key")],
    *[Symbol(name) for name in ["a", "quote", "two words", "", "1+", "λ", "long-" * 10]],
]


def random_graph(rng, size):
    """The first of `size` objects, each of which may hold any other."""
    makers = [
        list,
        list,
        list,
        lambda: Vector([0]),
        lambda: bytearray(1),
        lambda: Pair(0, 0),
        lambda: Pair(0, 0),
        lambda: Box(0),
    ]
    makers += [
        lambda: Array(0, (1, 2), []),
        lambda: Array(ElementType.FLOR32B, (1,), struct.pack("f", 1.5)),
    ]
    objects = [rng.choice(makers)() for _ in range(size)]

    def child():
        return rng.choice(objects if rng.random() < 0.5 else ATOMS)

    for made in objects:
        if isinstance(made, list):
            made += [child() for _ in range(rng.randrange(5))]
        elif isinstance(made, Pair):
            made.car, made.cdr = child(), child()
        elif isinstance(made, Box):
            made.content = child()
        elif isinstance(made, Array) and not made.element:
            made.items += [child(), child()]
    return objects[0]


def outline(root):
    """The graph in prefix order, with each list spelled as pairs and each later meeting as a number."""
    numbers, told, pending = {}, [], [(root, 0)]
    while pending:
        datum, start = pending.pop()
        is_list = isinstance(datum, list) and not isinstance(datum, Vector)
        if is_list and start == len(datum):
            told.append("()")
        elif not isinstance(datum, (list, Pair, Box, Array, bytearray)):
            told.append(repr(datum))
        elif (id(datum), start) in numbers:
            told.append(numbers[id(datum), start])
        else:
            numbers[id(datum), start] = len(numbers)
            if is_list:
                told.append("pair")
                pending += [(datum, start + 1), (datum[start], 0)]
            else:
                label, children = _label_and_children(datum)
                told.append(label)
                pending += [(child, 0) for child in reversed(children)]
    return told


def _label_and_children(datum):
    match datum:
        case Pair(car, cdr):
            return "pair", [car, cdr]
        case Box(content):
            return "box", [content]
        case Array(element, shape, items):
            return (element, shape), items if isinstance(items, list) else [items]
    return (type(datum), len(datum)), list(datum)
