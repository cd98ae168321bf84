"""Leaks, memory and threads."""

import contextlib
import gc
import io
import random
import subprocess
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from ssexp import *
from support import outline, random_graph

EVERY_KIND = """#1=(() #t #\\a -7 -123456789012345678901234567890 2/3 1.5 1/2+3i 1.5+2.0i name #:key #2="text"
    #3=#(#2# #3# #()) #u8(1 2) #2A((a #1#) (c d)) #1A:flor64b(1.0) #4=#&#4# #!eof #5=(x . #5#) #6=(#6#) . #1#)"""


def use_everything():
    datum = loads(EVERY_KIND)
    dumps([datum, {1: None}, (2,), {3}, memoryview(b"ab")], pretty=True, default=list)
    dumps(loads("#1=#s(a #1# #hash((b . 1)))", "racket"), "racket")
    memoryview(loads("#1A:fixz8b(1)")).tolist()
    next(iterload(io.StringIO(EVERY_KIND * 2)))
    for failing in [
        lambda: loads(EVERY_KIND[:-1]),
        lambda: loads(EVERY_KIND * 2),
        lambda: list(iterload(EVERY_KIND + ")")),
        lambda: dumps(datum, "r5rs"),
        lambda: dumps([datum, {1: object()}]),
        lambda: dumps([Char("ab")]),
        lambda: loads("a", "cobol"),
        lambda: memoryview(Array(3, (2,), b"a")),
    ]:
        with contextlib.suppress(Error, TypeError, LookupError, BufferError):
            failing()


def test_no_object_leaks():
    def counts_after(rounds):
        for _ in range(rounds):
            use_everything()
        gc.collect()
        # From 3.12 on, the counts of Python's constants mean nothing.
        counted = [Symbol, Pair, Error, *([None, True, 1] if sys.version_info < (3, 12) else [])]
        return [sys.getallocatedblocks(), *map(sys.getrefcount, counted)]

    before, after = counts_after(200), counts_after(1000)
    assert all(abs(later - earlier) < 300 for earlier, later in zip(before, after)), (before, after)


def test_nothing_is_kept_alive_after_a_call():
    datum = loads("#(#&1)")
    dumps({1: datum})
    references = [weakref.ref(datum), weakref.ref(datum[0])]
    del datum
    assert [reference() for reference in references] == [None, None]


def growth_of_peak(warm_up, work):
    """In MiB, in a new process. It counts the library's memory, which Python cannot see."""
    program = f"""from test_resources import *
def peak(): return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
{warm_up}
before = peak()
{work}
print(peak() - before)"""
    return (
        int(subprocess.check_output([sys.executable, "-c", program], cwd=Path(__file__).parent)) / 1024
    )


on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


@on_linux
def test_no_memory_leaks():
    assert (
        growth_of_peak(*(f"for _ in range({rounds}): use_everything()" for rounds in (500, 5000))) < 1
    )


class Endless:
    """A file of `count` pieces, in each of which `%d` is its number."""

    def __init__(self, piece, count):
        self.pieces = (piece % number for number in range(count))

    def read(self, most):
        return next(self.pieces, b"")


@on_linux
@pytest.mark.parametrize(
    "piece, count",
    [('b"(name-%d \\"" + b"x" * 200 + b"\\")"', 200_000), ('b"; %d" + b" " * 50_000', 200)],
    ids=["new names", "one comment"],
)
def test_a_stream_takes_constant_memory(piece, count):
    read = "for datum in iterload(Endless({}, {})): pass".format
    assert growth_of_peak(read(piece, count), read(piece, 4 * count)) < 4


@pytest.mark.parametrize("is_on", [True, False])
def test_the_collector_is_as_it_was_whenever_python_code_runs(is_on):
    seen = set()
    try:
        (gc.enable if is_on else gc.disable)()
        sys.setprofile(lambda frame, event, argument: event == "call" and seen.add(gc.isenabled()))
        use_everything()
    finally:
        sys.setprofile(None)
        gc.enable()
    assert seen == {is_on}


@pytest.fixture
def threads():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    with ThreadPoolExecutor(8) as pool:
        yield pool
    sys.setswitchinterval(interval)


def test_threads_read_and_write_at_once(threads):
    def work(seed):
        rng = random.Random(seed)
        graphs = [random_graph(rng, 12) for _ in range(150)]
        text = dumps([range(seed), graphs], default=lambda unknown: loads(dumps(list(unknown))))
        return (
            outline(loads(text))
            == outline(next(iterload(io.StringIO(text))))
            == outline([[*range(seed)], graphs])
        )

    assert all(threads.map(work, range(32))) and gc.isenabled()


def test_a_datum_may_change_while_it_is_written(threads):
    shared = []

    def change(seed):
        rng = random.Random(seed)
        for _ in range(2000):
            shared[:] = [[{0}, random_graph(rng, 3), {1: {2}}] for _ in range(rng.randrange(4))]

    changes, written = [threads.submit(change, seed) for seed in range(2)], 0
    while not written or not all(future.done() for future in changes):
        with contextlib.suppress(IndexError):
            written += isinstance(loads(dumps(shared, default=lambda unknown: len(unknown))), list)
    assert [future.result() for future in changes] == [None, None]
