"""Buffers, files and streams."""

import array
import codecs
import gzip
import io
import mmap
import os
import random
import tempfile

import pytest
from ssexp import Error, Symbol, dump, dumps, iterload, load, loads
from support import outline, random_graph

TEXT, DATUM = '(λ "😀"\r\n 1)', [Symbol("λ"), "😀", 1]


class Trickle:
    """A file that has only `read`, and gives little at a time."""

    def __init__(self, text, size=lambda: 1):
        self.text, self.size = text, size

    def read(self, most):
        size = self.size()
        piece, self.text = self.text[:size], self.text[size:]
        return piece


@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview, lambda data: array.array("B", data)])
def test_any_buffer(kind):
    assert loads(kind(TEXT.encode())) == DATUM
    assert list(iterload(kind(2 * TEXT.encode()))) == [DATUM, DATUM]


def test_a_buffer_with_gaps():
    assert loads(memoryview(b"(.1.)")[::2]) == [1]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_byte_order_mark(encoding):
    data = f"\ufeff{TEXT}".encode(encoding)
    assert loads(data) == load(io.BytesIO(data)) == loads(f"\ufeff{TEXT}") == DATUM
    assert list(iterload(Trickle(data))) == [DATUM]


def test_utf16_that_is_cut_short():
    with pytest.raises(Error, match="UTF-16"):
        loads("12".encode("utf-16")[:-1])


OPENERS = {
    "text": lambda path, mode: open(path, mode, encoding="utf-8"),  # noqa: SIM115
    "utf-16": lambda path, mode: open(path, mode, encoding="utf-16"),  # noqa: SIM115
    "binary": lambda path, mode: open(path, mode + "b"),  # noqa: SIM115
    "raw": lambda path, mode: io.FileIO(path, mode),
    "gzip": lambda path, mode: gzip.open(path, mode),  # noqa: SIM115
}


@pytest.mark.parametrize("kind", OPENERS)
def test_a_file(kind, tmp_path):
    with OPENERS[kind](tmp_path / "data", "w") as file:
        dump(DATUM, file)
    with OPENERS[kind](tmp_path / "data", "r") as file:
        assert load(file) == DATUM
        file.seek(0)
        assert list(iterload(file)) == [DATUM] and not file.closed


def test_files_of_no_class_of_io():
    with tempfile.NamedTemporaryFile() as file:
        dump(DATUM, file, "r7rs", pretty=True)
        file.seek(0)
        assert list(iterload(file)) == [DATUM]
        with mmap.mmap(file.fileno(), 0) as mapped:
            assert [loads(mapped)] == list(iterload(mapped)) == [DATUM]
    assert list(iterload(codecs.getreader("latin-1")(io.BytesIO(b'"\xe9"')))) == ["é"]


def test_a_raw_file_may_take_little_at_a_time():
    class Slow(io.RawIOBase):
        got = b""

        def write(self, data):
            self.got += data[:2]
            return len(data[:2])

    dump(DATUM, file := Slow())
    assert file.got.decode() == dumps(DATUM)


def test_a_dump_that_fails_writes_nothing():
    with pytest.raises(TypeError):
        dump([1, object()], file := io.StringIO())
    assert file.getvalue() == ""


def test_any_cuts_give_the_same_data():
    rng = random.Random(58)
    graphs = [random_graph(rng, 8) for _ in range(400)]
    text = " ; λ\n".join(map(dumps, graphs))
    for whole in text, text.encode():
        read = iterload(Trickle(whole, lambda: rng.randrange(1, 40)))
        assert list(map(outline, read)) == list(map(outline, graphs))


def test_a_directive_lasts_for_its_stream_alone():
    folded, plain = iterload("#!fold-case A B"), iterload("C D")
    assert [next(data).name for data in (folded, plain, folded, plain)] == ["a", "C", "b", "D"]


def test_the_data_before_an_error_are_given_and_then_none():
    data = iterload("#f () (#5#) 3")
    assert [next(data), next(data)] == [False, []]
    with pytest.raises(Error):
        next(data)
    assert list(data) == list(iterload("")) == list(iterload(io.BytesIO())) == []


def test_a_files_own_exception_gets_through():
    with pytest.raises(ZeroDivisionError):
        next(iterload(Trickle("(a b)", map(lambda n: 1 // n, [1, 1, 0]).__next__)))  # noqa: C417


@pytest.mark.parametrize("mode", ["r", "rb"])
def test_a_datum_from_a_pipe_is_given_once_it_has_come(mode):
    source, sink = os.pipe()
    with open(source, mode) as file, open(sink, "wb", buffering=0) as writer:
        # A read that asked for too much would then find the end, and not wait for ever.
        os.set_blocking(source, False)
        data = iterload(file)
        for number in range(3):
            writer.write(b"(%d)\n" % number)
            assert next(data) == [number]


def test_a_raw_file_that_does_not_wait_is_not_taken_to_have_ended():
    source, sink = os.pipe()
    os.set_blocking(source, False)
    with io.FileIO(source) as file, io.FileIO(sink, "w"), pytest.raises(BlockingIOError):
        next(iterload(file))
