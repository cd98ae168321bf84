"""A write stops at a limit or a signal, and never takes one object for another."""

import itertools
import signal
import sys
import threading

import pytest
from ssexp import *
from test_resources import growth_of_peak, on_linux


def doubled(value, times):
    for _ in range(times):
        value = (value, value)
    return value


@pytest.mark.parametrize("settings", [{}, {"pretty": True}, {"labels": "cycles"}])
@pytest.mark.parametrize("leaf", [1, "x" * 10_000, b"x" * 10_000, 10**10_000], ids=type)
def test_values_that_repeat_meet_the_limit(leaf, settings):
    with pytest.raises(Error, match="write-expansion"):
        dumps(doubled(leaf, 41), limits={"write-expansion": 1000}, **settings)


def test_many_values_that_differ_are_within_the_limit():
    rows = [(number, str(number)) for number in range(20_000)]
    assert loads(dumps(rows, limits={"write-expansion": 1000})) == [list(row) for row in rows]


@on_linux
@pytest.mark.parametrize(
    "datum", ["doubled(1, 41)", """loads('(#1="' + "x" * 200_000 + '"' + " #1#" * 50_000 + ")")"""]
)
def test_the_default_limits_bound_the_memory(datum):
    work = f"with pytest.raises(Error, match='expansion'): dumps({datum})"
    assert growth_of_peak("from test_limits import doubled", work) < 600


def test_an_object_that_is_dropped_during_a_write_is_not_taken_for_a_new_one():
    shared = [0]
    rows = [shared, shared, Vector([1]), Vector([]), range(0), None]

    def replace_rows(_):
        rows[2] = None
        rows[5] = Vector([2])
        return 0

    assert loads(dumps(rows, default=replace_rows))[5] == Vector([2])


def test_rows_that_another_thread_replaces_get_no_labels():
    shared, is_done = [0], threading.Event()
    rows = [shared, shared, *(Vector([range(1)]) for _ in range(2000))]

    def replace_rows():
        for index in itertools.takewhile(lambda _: not is_done.is_set(), itertools.cycle(range(2, len(rows)))):
            rows[index] = Vector([range(1)])

    def let_it_run(_):
        is_done.wait(1e-6)
        return 0

    thread = threading.Thread(target=replace_rows)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    thread.start()
    try:
        text = dumps(rows, default=let_it_run)
    finally:
        is_done.set()
        thread.join()
        sys.setswitchinterval(interval)
    assert text.count("=") == 1


@pytest.fixture
def run_soon():
    """Has a signal call a function, after a hundredth of a second of work."""

    def start(function):
        signal.signal(signal.SIGVTALRM, lambda *_: function())
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.01)

    handler = signal.getsignal(signal.SIGVTALRM)
    yield start
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    signal.signal(signal.SIGVTALRM, handler)


def test_a_signal_is_handled_during_a_write(run_soon):
    datum = [*[10**99_999] * 100, "before"]
    run_soon(lambda: datum.__setitem__(-1, "after"))
    assert dumps(datum).endswith('"after")')


def test_a_signal_ends_a_read(run_soon):
    def interrupt():
        made.append(sys.getallocatedblocks() - before)
        raise KeyboardInterrupt

    text, made, before = b"(" + b"(1.5) " * 3_000_000 + b")", [], sys.getallocatedblocks()
    with pytest.raises(KeyboardInterrupt):
        run_soon(interrupt)
        loads(text)
    assert 1000 < made[0] < 3_000_000
