"""Bad text, data that cannot be written, and wrong arguments."""

import io
import pickle
import traceback

import pytest
from ssexp import *


def failure(function, *arguments, **options):
    with pytest.raises(Error) as caught:
        function(*arguments, **options)
    return caught.value


def every(source):
    return list(iterload(source))


@pytest.mark.parametrize(
    "text, line, column, excerpt",
    [
        ("(a\n  #5# b)", 2, 3, "  #5# b)"),
        ("(λ 水 #5#)", 1, 6, "(λ 水 #5#)"),
        ("\r\n\r\n )", 3, 2, " )"),
        ('(a "b', 1, 4, '(a "b'),
        (" (open\n" + "(a b)\n" * 3000, 1, 2, " (open"),
        (b'(a "\xff")', 1, 5, '(a "\ufffd")'),
    ],
)
@pytest.mark.parametrize("read", [loads, every])
def test_an_error_has_its_place(read, text, line, column, excerpt):
    error = failure(read, text)
    assert (error.line, error.column, error.excerpt, error.caret) == (line, column, excerpt, column - 1)
    assert str(error) == f"{line}:{column}: {error.message}"


def test_a_text_holds_one_datum():
    assert loads("; one\n 1 #| two |# #;(3) ") == 1
    assert failure(loads, " ; none").message == "the text holds no datum"
    error = failure(loads, "(a) ; b\n #1=(c d)")
    assert (str(error), error.excerpt) == ("2:2: there is more text after the datum", " #1=(c d)")
    assert failure(loads, "a)").column == 2


def test_a_lone_surrogate_is_refused():
    assert failure(loads, '(a\n "\ud800")').line == 2
    with pytest.raises(UnicodeEncodeError):
        dumps("\ud800")


def test_an_error_late_in_a_stream_has_its_whole_line():
    error = failure(every, io.BytesIO(b"(a b)\n" * 100_000 + b"(c) (d #5#) e\n"))
    assert (error.line, error.column, error.excerpt, error.caret) == (100_001, 8, "(c) (d #5#) e", 7)


def test_a_traceback_shows_the_excerpt_and_a_pickle_keeps_it():
    error = pickle.loads(pickle.dumps(failure(loads, "(a #5#)")))
    assert isinstance(error, ValueError) and (error.line, error.column) == (1, 4)
    shown = "".join(traceback.format_exception_only(error))
    assert shown == f"ssexp.Error: 1:4: {error.message}\n    (a #5#)\n       ^\n"


def test_limits():
    assert loads("((()))", limits={"depth": 3}) == [[[]]]
    assert "depth" in failure(loads, "(((())))", limits={"depth": 3}).message


@pytest.mark.parametrize(
    "datum",
    [
        Array(0, (2, 2), [1]),
        Array(0, (1,), [1, 2]),
        Array(0, (-1,), []),
        Array(0, (1,), b"a"),
        Array(ElementType.FIXZ16B, (1,), [1, 0]),
        Array(ElementType.FIXZ16B, (1,), b"a"),
        Array(99, (1,), b"a"),
        Char("\ud800"),
        Constant(99),
        Extension(99, []),
        Extension(ExtensionType.HASH, [1, 2]),
    ],
)
def test_a_datum_with_no_text(datum):
    assert failure(dumps, [0, datum]).line == 0


def test_a_dialect_may_lack_a_kind():
    assert "keyword" in failure(dumps, Keyword("k"), "r7rs").message


@pytest.mark.parametrize(
    "datum",
    [object(), {1}, Symbol(1), Char("ab"), Char(1), Constant("a"), Complex([], 1), Extension(4, 1)],
)
def test_an_object_of_the_wrong_type(datum):
    with pytest.raises(TypeError):
        dumps([datum])


def test_a_number_cannot_hold_itself():
    number = Complex(1, 2)
    object.__setattr__(number, "real", number)
    with pytest.raises(TypeError):
        dumps(number)


@pytest.mark.parametrize(
    "exception, call",
    [
        (LookupError, lambda: loads("a", "cobol")),
        (LookupError, lambda: iterload("a", "cobol")),
        (LookupError, lambda: loads("a", switches={"nosuch": True})),
        (LookupError, lambda: loads("a", limits={"nosuch": 1})),
        (OverflowError, lambda: loads("a", limits={"depth": -1})),
        (TypeError, lambda: loads(5)),
        (TypeError, lambda: iterload(5)),
        (ValueError, lambda: dumps(1, labels="some")),
        (ValueError, lambda: dumps(1, width=0)),
        (ZeroDivisionError, lambda: dumps([[object()]], default=lambda unknown: 1 / 0)),
    ],
)
def test_a_call_fails_and_the_next_works(exception, call):
    with pytest.raises(exception):
        call()
    assert dumps(loads("(a (b))")) == "(a (b))"
