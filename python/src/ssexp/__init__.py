"""Reads and writes Scheme data. Identity and cycles are kept, at any depth.

>>> ring = loads("#0=(1 two #0#)")
>>> ring[2] is ring
True
>>> dumps(ring)
'#1=(1 two #1#)'

A proper list is a `list`, and a bytevector a `bytearray`. Booleans, numbers and strings are Python's
own. The rest are the classes of this module.
"""

from ._data import (
    Array,
    Box,
    Char,
    Complex,
    Constant,
    Error,
    Extension,
    Keyword,
    Pair,
    Symbol,
    Vector,
    equal,
)
from ._enums import ElementType, ExtensionType
from ._functions import dump, dumps, iterload, load, loads
from ._native import VERSION

__version__ = VERSION
del VERSION

__all__ = [
    "Array",
    "Box",
    "Char",
    "Complex",
    "Constant",
    "ElementType",
    "Error",
    "Extension",
    "ExtensionType",
    "Keyword",
    "Pair",
    "Symbol",
    "Vector",
    "dump",
    "dumps",
    "equal",
    "iterload",
    "load",
    "loads",
]

# Tracebacks and pickles then have the names that programs use.
for _name in __all__:
    globals()[_name].__module__ = __name__
