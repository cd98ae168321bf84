"""Reading and writing."""

from __future__ import annotations

import errno
import io
import operator
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._options import options
from ._sources import chunks, utf8
from ._stand_ins import stand_in

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, SupportsRead, SupportsWrite

_DEFAULT_WIDTH = 80


def loads(
    text: str | ReadableBuffer,
    dialect: str = "default",
    *,
    switches: Mapping[str, bool] | None = None,
    limits: Mapping[str, int] | None = None,
) -> Any:
    """The one datum in `text`. Bytes are UTF-8, or UTF-16 with a byte-order mark.

    `switches` change the dialect, as `{"fold-case": True}` does, and `limits` what a datum may cost,
    as `{"depth": 100}` does. Bad text, no datum and a second datum each raise `Error`.
    """
    return _native.read_text(utf8(text), options(dialect, switches, limits))


def load(
    file: SupportsRead[str] | SupportsRead[bytes],
    dialect: str = "default",
    *,
    switches: Mapping[str, bool] | None = None,
    limits: Mapping[str, int] | None = None,
) -> Any:
    """`loads` of the rest of a text or binary file."""
    return loads(file.read(), dialect, switches=switches, limits=limits)


def iterload(
    source: SupportsRead[str] | SupportsRead[bytes] | str | ReadableBuffer,
    dialect: str = "default",
    *,
    switches: Mapping[str, bool] | None = None,
    limits: Mapping[str, int] | None = None,
) -> Iterator[Any]:
    """Each datum of a text or binary file, or of a text, with the options of `loads`.

    A file takes no more memory than its largest datum does. It is read ahead, and is left open. The
    iterator ends after an error.
    """
    return _each_datum(chunks(source), options(dialect, switches, limits))


def _each_datum(text: Iterator[bytes], chosen: _native.Options) -> Iterator[Any]:
    stream = _native.new_stream()
    while (datum := _native.read_next(stream, text, chosen)) is not None:
        yield datum
        del datum  # It need not live while the next is read.


def dumps(
    datum: object,
    dialect: str = "default",
    *,
    labels: Literal["all", "cycles", "none"] = "all",
    pretty: bool = False,
    width: int | None = None,
    default: Callable[[Any], object] | None = None,
    none: object = False,
    switches: Mapping[str, bool] | None = None,
    limits: Mapping[str, int] | None = None,
) -> str:
    """The text of `datum`, with no newline after it.

    `labels` says which shared parts get a label. `pretty` breaks and indents lines, to 80 columns; a
    `width` does so to that many. A tuple is written as a list, a dict as an association list, `None` as
    `none`, and a typed buffer as an array. `default` gets any other object, once, and gives what to
    write in its place. Without it such an object raises `TypeError`. A datum that the dialect cannot
    spell raises `Error`.
    """
    if width is None:
        width = _DEFAULT_WIDTH if pretty else 0
    elif operator.index(width) < 1:
        raise ValueError("the width must be at least 1")
    chosen = options(dialect, switches, limits, labels, width)
    return _native.write_text(datum, chosen, partial(stand_in, none, default))


def dump(
    datum: object,
    file: SupportsWrite[str] | SupportsWrite[bytes],
    dialect: str = "default",
    *,
    labels: Literal["all", "cycles", "none"] = "all",
    pretty: bool = False,
    width: int | None = None,
    default: Callable[[Any], object] | None = None,
    none: object = False,
    switches: Mapping[str, bool] | None = None,
    limits: Mapping[str, int] | None = None,
) -> None:
    """Writes `dumps` of `datum` to a text file, or in UTF-8 to a binary one. If `dumps` fails, the
    file has got nothing."""
    text = dumps(
        datum,
        dialect,
        labels=labels,
        pretty=pretty,
        width=width,
        default=default,
        none=none,
        switches=switches,
        limits=limits,
    )
    _write(file, text)


def _write(file: Any, text: str) -> None:
    if isinstance(file, io.RawIOBase):
        rest = memoryview(text.encode())
        while rest:
            if (count := file.write(rest)) is None:
                raise BlockingIOError(errno.EAGAIN, "the file is full, and does not wait")
            rest = rest[count:]
        return
    # Many files are of no class of `io`, so the one way to tell a binary one is that it refuses text.
    try:
        file.write(text)
    except TypeError:
        if isinstance(file, io.TextIOBase):
            raise
        file.write(text.encode())
