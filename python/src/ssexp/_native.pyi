"""The C in native/. Each handle is a capsule."""

from collections.abc import Callable, Iterator
from typing import Any, NewType

Options = NewType("Options", object)
Stream = NewType("Stream", object)

VERSION: str
# The constants of ssexp.h, by name.
CONSTANTS: dict[str, int]
# The bits in the significand of C's long double.
LONG_DOUBLE_DIGITS: int

class Exporter:
    """Offers the buffer that the method `_layout` of a subclass describes."""

    def __buffer__(self, flags: int, /) -> memoryview: ...

def new_options(
    dialect: str,
    switches: tuple[tuple[int, int], ...],
    limits: tuple[tuple[int, int], ...],
    labels: int,
    width: int,
    /,
) -> Options: ...
def read_text(utf8: bytes, options: Options, /) -> Any: ...
def new_stream() -> Stream: ...
def read_next(stream: Stream, chunks: Iterator[bytes], options: Options, /) -> Any:
    """The next datum, or None at the end."""

def write_text(datum: object, options: Options, convert: Callable[[Any], object], /) -> str:
    """`convert` gets each object that is no datum and no plain dict, and gives another."""
