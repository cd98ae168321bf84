"""Times the Python package: python_values.py STEM, for STEM.scm and its twin STEM.json.

It prints the milliseconds to load and to dump of ssexp, json and sexpdata, and then the microseconds
of the first two for one top-level datum a call.
"""

import gc
import json
import re
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import sexpdata  # type: ignore[import-untyped, import-not-found, unused-ignore]
import ssexp

ROUNDS = 9

# Like ssexp, it then writes no needless space or escape.
json_dumps = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def seconds(work: Callable[[], object]) -> float:
    """Collecting the newest objects counts, since that may have been put off. Freeing them does not."""
    gc.collect()
    start = time.process_time()
    result = work()
    gc.collect(0)
    taken = time.process_time() - start
    del result
    return taken


def in_turns(rounds: int, *contenders: Callable[[], object]) -> list[float]:
    """The best time of each."""
    return [
        min(times) for times in zip(*([seconds(work) for work in contenders] for _ in range(rounds)))
    ]


def each(function: Callable[[Any], object], arguments: list[Any]) -> None:
    for argument in arguments:
        function(argument)


def for_sexpdata(text: str) -> str:
    """It has no vectors, characters or bars. As in the twin, those become lists and strings."""
    token = r'"(?:[^"\\]|\\.)*"|(\|(?:[^|\\]|\\.)*\||#\\.[^\s()]*)|(#[\w:*]*\()'
    return re.sub(
        token, lambda found: json_dumps(found[1]) if found[1] else "(" if found[2] else found[0], text
    )


def main() -> None:
    ours, twin = (Path(f"{sys.argv[1]}.{suffix}").read_text("utf-8") for suffix in ("scm", "json"))
    loaded = in_turns(ROUNDS, partial(ssexp.loads, ours), partial(json.loads, twin))
    loaded += in_turns(1, partial(sexpdata.loads, for_sexpdata(ours)))
    theirs = in_turns(1, partial(sexpdata.dumps, sexpdata.loads(for_sexpdata(ours))))
    data, twins = ssexp.loads(ours), json.loads(twin)
    dumped = in_turns(ROUNDS, partial(ssexp.dumps, data), partial(json_dumps, twins)) + theirs
    print(*(f"{1e3 * taken:.2f}" for pair in zip(loaded, dumped) for taken in pair))
    small = in_turns(
        ROUNDS,
        partial(each, ssexp.loads, [ssexp.dumps(datum) for datum in data]),
        partial(each, ssexp.dumps, data),
        partial(each, json.loads, [json_dumps(datum) for datum in twins]),
        partial(each, json_dumps, twins),
    )
    print(*(f"{1e6 * taken / len(data):.2f}" for taken in small))


if __name__ == "__main__":
    main()
