"""The classes of the data that Python has none for, and `equal`.

native/ makes and reads these by the names of their fields, and passes over `__init__`.
"""

import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ._enums import ElementType, ExtensionType
from ._formats import FORMATS
from ._native import Exporter


class Error(ValueError):
    """Text that cannot be read, or a datum that cannot be written, for which `line` is 0.

    `line` and `column` count from 1. `excerpt` is the text of that line, clipped if it is long, and
    `caret` is the index of the place in it.
    """

    def __init__(
        self, message: str, line: int = 0, column: int = 0, excerpt: str = "", caret: int = 0
    ) -> None:
        super().__init__(f"{line}:{column}: {message}" if line else message)
        self.message, self.line, self.column = message, line, column
        self.excerpt, self.caret = excerpt, caret
        if excerpt:
            self.add_note(f"    {excerpt}\n    {' ' * caret}^")


@dataclass(frozen=True, slots=True, weakref_slot=True)
class Symbol:
    """A name, such as `define`."""

    name: str


@dataclass(frozen=True, slots=True, weakref_slot=True)
class Keyword:
    """A name such as `#:key`, without its marks."""

    name: str


@dataclass(frozen=True, slots=True, weakref_slot=True)
class Char:
    """A character, as a `str` of length 1."""

    char: str


@dataclass(frozen=True, slots=True, weakref_slot=True)
class Constant:
    """An object such as `#!eof`, by its SS_CONSTANT_ number in ssexp.h."""

    number: int


class _ComparedByEqual:
    """`==` is `equal`. Such an object can change, so it has no hash."""

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        # Left to themselves, a list would take a Vector for its equal, and a bytearray an Array.
        if isinstance(other, (_ComparedByEqual, list, bytearray)):
            return equal(self, other)
        return NotImplemented

    # A subclass of `list` would get that of `list`.
    def __ne__(self, other: object) -> bool:
        same = self.__eq__(other)
        return same if same is NotImplemented else not same


@dataclass(frozen=True, eq=False, slots=True, weakref_slot=True)
class Complex:
    """A complex number with an exact part, which `complex` would round."""

    real: int | Fraction | float
    imag: int | Fraction | float

    def __eq__(self, other: object) -> bool:
        return equal(self, other) if isinstance(other, Complex) else NotImplemented

    def __hash__(self) -> int:
        parts = self.real, self.imag
        return hash(
            tuple(0 if isinstance(part, float) and math.isnan(part) else part for part in parts)
        )


@dataclass(eq=False, slots=True, weakref_slot=True)
class Pair(_ComparedByEqual):
    """A pair that starts no `list`: its list is dotted or circular, or has a shared tail."""

    car: Any
    cdr: Any


@dataclass(eq=False, slots=True, weakref_slot=True)
class Box(_ComparedByEqual):
    """A box, `#&content`."""

    content: Any


class Vector(_ComparedByEqual, list[Any]):
    """A vector, `#(1 2)`. It equals no plain `list`."""

    __slots__ = ("__weakref__",)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({super().__repr__()})"


class CyclicList(_ComparedByEqual, list[Any]):
    """The list that closes a cycle which was read. A plain one would make `==` recurse for ever."""

    __slots__ = ()


@dataclass(eq=False, slots=True, weakref_slot=True)
class Array(_ComparedByEqual, Exporter):
    """An array. `items` are in row-major order: a list if `element` is `ElementType.ANY`, and else
    packed in the machine's byte order. A typed array is a buffer of its shape and type."""

    element: int
    shape: tuple[int, ...]
    items: list[Any] | bytes | bytearray

    def _checked(self) -> tuple[int, tuple[int, ...], bytes]:
        """What native/writing.c describes. The library checks the rest."""
        shape = tuple(map(operator.index, self.shape))
        if not all(0 <= length < 2**64 for length in shape):
            raise Error(f"no array has the shape {shape}")
        if isinstance(self.items, list) != (self.element == ElementType.ANY):
            raise Error("the items of an array are a list if it is untyped, and else packed bytes")
        if not isinstance(self.items, list):
            packed = self.items if type(self.items) is bytes else memoryview(self.items).tobytes()
            return self.element, shape, packed
        if len(self.items) != math.prod(shape):
            raise Error(f"the shape has {math.prod(shape)} elements, not {len(self.items)}")
        return self.element, shape, b""

    def _layout(self) -> tuple[str, int, tuple[int, ...], object]:
        """What native/exporter.c offers."""
        if self.element not in FORMATS:
            raise BufferError(f"no buffer has elements of type {ElementType(self.element).name}")
        return *FORMATS[self.element], tuple(self.shape), self.items


@dataclass(eq=False, slots=True, weakref_slot=True)
class Extension(_ComparedByEqual):
    """A form that only some dialects have, such as Racket's `#hash((a . 1))`."""

    type: ExtensionType
    children: list[Any]


def equal(first: object, second: object) -> bool:
    """Scheme's `equal?`, for cycles and at any depth. A tuple is taken for a list.

    Unlike `==` on plain lists, it tells `1`, `1.0` and `True` apart, and `0.0` from `-0.0`, and
    takes a NaN to equal itself. What is no datum is compared with `==`.
    """
    # Two containers are assumed equal while their children are compared. Those assumed so form sets,
    # in which each id leads to the same last one. The object is there to keep its id its own.
    leads_to: dict[int, object] = {}
    met: list[object] = []

    def last_of(container: object) -> object:
        while (further := leads_to.get(id(container))) is not None:
            leads_to[id(container)] = container = leads_to.get(id(further), further)
        return container

    pending = [(first, second)]
    while pending:
        a, b = pending.pop()
        if a is b:
            continue
        if not isinstance(a, _CONTAINERS) or not isinstance(b, _CONTAINERS):
            if isinstance(a, _CONTAINERS) or isinstance(b, _CONTAINERS) or not _same_atom(a, b):
                return False
        elif (last_a := last_of(a)) is not (last_b := last_of(b)):
            leads_to[id(last_a)] = last_b
            met.append(last_a)
            if (children := _children_to_compare(a, b)) is None:
                return False
            pending += children
    return True


_CONTAINERS = (list, tuple, _ComparedByEqual)


def _children_to_compare(a: Any, b: Any) -> Iterable[tuple[Any, Any]] | None:
    """None if two containers differ whatever their children are."""
    if isinstance(b, Pair):
        a, b = b, a
    if isinstance(a, Pair) and isinstance(b, Pair):
        return (a.cdr, b.cdr), (a.car, b.car)
    label_b, items_b = _label_and_items(b)
    if isinstance(a, Pair):
        cars: list[Any] = []
        while label_b is list and isinstance(a, Pair) and len(cars) < len(items_b):
            cars.append(a.car)
            a = a.cdr
        return [*zip(cars, items_b), (a, items_b[len(cars) :])] if cars else None
    label_a, items_a = _label_and_items(a)
    return zip(items_a, items_b) if (label_a, len(items_a)) == (label_b, len(items_b)) else None


def _label_and_items(container: Any) -> tuple[object, Any]:
    """All that a container other than a pair is, apart from its children, and then those."""
    if isinstance(container, (list, tuple)):
        return Vector if isinstance(container, Vector) else list, container
    if isinstance(container, Box):
        return Box, [container.content]
    if isinstance(container, Extension):
        return (Extension, container.type), container.children
    items = container.items if isinstance(container.items, list) else [bytes(container.items)]
    return (Array, container.element, tuple(container.shape)), items


def _same_atom(a: Any, b: Any) -> bool:
    for classes in bool, float, (complex, Complex):
        if isinstance(a, classes) != isinstance(b, classes):
            return False
    if isinstance(a, float):
        return math.isnan(b) if math.isnan(a) else a == b and math.copysign(1, a) == math.copysign(1, b)
    if isinstance(a, (complex, Complex)):
        return _same_atom(a.real, b.real) and _same_atom(a.imag, b.imag)
    return bool(a == b)
