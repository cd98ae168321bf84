"""From strings, buffers and files to the UTF-8 that the library reads."""

import codecs
import errno
import io
from collections.abc import Iterator
from typing import Any

from ._data import Error

_CHUNK = 1 << 16
_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)

# A lone surrogate is passed on, so that the reader refuses it with a line and a column.
_ERRORS = "surrogatepass"


def utf8(text: Any) -> bytes:
    """All of a `str` or a buffer."""
    if isinstance(text, str):
        return text.encode("utf-8", _ERRORS)
    data = _bytes(text)
    return b"".join(_from_utf16(data, iter(()))) if data.startswith(_UTF16_MARKS) else data


def chunks(source: Any) -> Iterator[bytes]:
    """The text of a file, a `str` or a buffer. A file is not read until a chunk is asked for."""
    if hasattr(source, "read"):
        return _decoded(_pieces(source))
    data = utf8(source)
    return (data[start : start + _CHUNK] for start in range(0, len(data), _CHUNK))


def _bytes(text: Any) -> bytes:
    if isinstance(text, str):
        return text.encode("utf-8", _ERRORS)
    if isinstance(text, bytes):
        return text
    try:
        return memoryview(text).tobytes()
    except TypeError:
        raise TypeError(f"the text must be a str or a buffer, not {type(text).__name__}") from None


def _pieces(file: Any) -> Iterator[bytes]:
    """It waits for no more than it must, so that a datum from a pipe is given when it has come."""
    read = file.read
    if getattr(type(file), "read1", io.BufferedIOBase.read1) is not io.BufferedIOBase.read1:
        read = file.read1
    elif isinstance(file, io.TextIOWrapper) and not file.seekable():
        read = file.readline
    while piece := read(_CHUNK):
        yield _bytes(piece)
    if piece is None:
        raise BlockingIOError(errno.EAGAIN, "the file has no text yet, and does not wait for it")


def _decoded(pieces: Iterator[bytes]) -> Iterator[bytes]:
    start = next(pieces, b"")
    if start in (b"\xfe", b"\xff"):
        start += next(pieces, b"")
    if start.startswith(_UTF16_MARKS):
        yield from _from_utf16(start, pieces)
    else:
        yield start
        yield from pieces


def _from_utf16(start: bytes, rest: Iterator[bytes]) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder("utf-16")(_ERRORS)
    yield _bytes(decoder.decode(start))
    for piece in rest:
        yield _bytes(decoder.decode(piece))
    if decoder.getstate()[0]:
        raise Error("the text ends inside a character of UTF-16")
