"""The buffer protocol, both ways."""

import array
import ctypes
import hashlib
import struct

import numpy
import pytest
from ssexp import Array, ElementType, dumps, loads

NAMES = {
    **{f"int{bits}": f"fixz{bits}b" for bits in (8, 16, 32, 64)},
    **{f"uint{bits}": f"fixn{bits}b" for bits in (8, 16, 32, 64)},
    **{f"float{bits}": f"flor{bits}b" for bits in (16, 32, 64)},
    "complex64": "floc32b",
    "complex128": "floc64b",
    "bool": "bool",
    "U1": "char",
}


def test_an_array_has_its_type_shape_and_bytes():
    read = loads("#2A:flor64b((1.0 2.0))")
    assert (read.element, read.shape, read.items) == (13, (1, 2), struct.pack("=2d", 1, 2))
    view = memoryview(read)
    assert (view.format, view.shape, view.strides, view.readonly) == ("d", (1, 2), (16, 8), True)
    assert view.tolist() == [[1.0, 2.0]] and view.obj is read
    assert hashlib.sha256(read).digest() == hashlib.sha256(read.items).digest()


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("shape", [(), (2, 3), (2, 0), (1, 2, 3)])
def test_numpy_arrays_go_both_ways(name, shape):
    given = numpy.arange(numpy.prod(shape, dtype=int)).reshape(shape).astype(name)
    text = dumps(given)
    assert f":{NAMES[name]}" in text
    back = numpy.asarray(loads(text))
    assert (back.dtype, back.shape, back.tolist()) == (given.dtype, shape, given.tolist())


@pytest.mark.parametrize("name", ["int16", "float64", "complex64", "U1"])
def test_any_layout_is_written_in_row_major_order(name):
    given = numpy.arange(12).reshape(3, 4).astype(name)
    swapped = given.astype(given.dtype.newbyteorder())
    assert dumps(swapped) == dumps(numpy.asfortranarray(given)) == dumps(given)
    assert numpy.asarray(loads(dumps(swapped[::-1, 1::2]))).tolist() == given[::-1, 1::2].tolist()


def test_buffers_of_the_standard_library():
    assert dumps(array.array("h", [1, -2])) == "#1A:fixz16b(1 -2)"
    assert dumps(memoryview(b"abcd").cast("B", (2, 2))) == "#2A:fixn8b((97 98) (99 100))"
    assert dumps((ctypes.c_float.__ctype_be__ * 2)(1.5, 2)) == "#1A:flor32b(1.5 2.0)"


def test_numpy_scalars_are_numbers():
    scalars = [
        numpy.int64(1),
        numpy.float32(0.5),
        numpy.float64(2),
        numpy.True_,
        numpy.complex64(1 + 2j),
    ]
    assert dumps(scalars) == "(1 0.5 2.0 #t 1.0+2.0i)"


def test_long_doubles_lose_nothing():
    numbers = numpy.array([0, -1.5, 1 + numpy.finfo(numpy.longdouble).eps, numpy.inf], numpy.longdouble)
    zero, negative, above_one, infinite = dumps(numbers).split("(")[1][:-1].split()
    assert (zero, negative, infinite) == ("0.0", "-1.5", "+inf.0")
    assert numpy.longdouble(above_one) == numbers[2] != 1


def test_an_array_of_objects_is_untyped():
    assert dumps(numpy.array([[1, "a"], [None, 2.5]], object)) == '#2A((1 "a") (#f 2.5))'


def test_a_shared_buffer_gets_a_label():
    assert dumps(2 * [numpy.zeros(1, "int8")]) == "(#1=#1A:fixz8b(0) #1#)"


@pytest.mark.parametrize(
    "other",
    [
        numpy.zeros(1, "i4,i4"),
        numpy.array(["ab"]),
        numpy.zeros(1, "datetime64[s]"),
        numpy.datetime64(0, "s"),
    ],
)
def test_other_buffers_go_to_the_hook(other):
    assert dumps([other], default=lambda unknown: unknown is other) == "(#t)"


def test_an_array_of_a_bytearray_can_be_changed_through_a_view():
    changed = Array(ElementType.FIXZ8B, (2, 1), bytearray(2))
    numpy.asarray(changed)[1, 0] = -1
    assert dumps(changed) == "#2A:fixz8b((0) (-1))"


def test_a_view_outlives_changes_to_its_array():
    read = loads("#1A:fixz32b(1 2)")
    view = memoryview(read)
    read.items, read.shape = b"", (0,)
    assert view.tolist() == [1, 2]


@pytest.mark.parametrize(
    "unfit",
    [
        Array(0, (1,), [1]),
        Array(ElementType.FLOR32D, (1,), bytes(4)),
        Array(ElementType.FIXZ16B, (3,), bytes(4)),
        Array(ElementType.FIXZ8B, (-1, -1), bytes(1)),
        Array(ElementType.FIXZ8B, (2**62, 4), b""),
        Array(ElementType.FIXZ8B, 65 * (1,), bytes(1)),
    ],
)
def test_an_array_that_is_no_buffer(unfit):
    with pytest.raises(BufferError):
        memoryview(unfit)
