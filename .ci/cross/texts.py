"""What the tool is asked on each system. It must answer as it does on x86-64."""

import json
import random
import struct
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent.parent

Question = tuple[list[str], bytes]
"""The tool's arguments, and its standard input."""


def cases() -> Iterator[Question]:
    for path in sorted((ROOT / "tests" / "cases").glob("*.jsonl")):
        for line in filter(None, path.read_text("utf-8").split("\n")):
            case = json.loads(line)
            source = bytes.fromhex(case["hex"]) if "hex" in case else case["in"].encode()
            yield ["print", *case.get("args", [])], source


def numbers() -> Iterator[str]:
    """Arithmetic is where processors and C libraries differ most."""
    rng = random.Random(13)

    def digits(most: int) -> str:
        return "".join(rng.choices("123456789", k=rng.randint(1, most)))

    for _ in range(3000):
        double = struct.unpack("d", rng.randbytes(8))[0]
        decimal = f"{digits(12)}.{digits(12)}e{rng.randint(-50, 25)}"
        yield f"({double!r} {decimal} {rng.uniform(-9, 9):.3f} -{digits(45)} {digits(30)}/{digits(30)} #x{digits(40)})"
        yield f"(#e{decimal} #i{digits(25)}/{digits(25)} {digits(20)}+1.0i 2@{rng.uniform(-9, 9)} 1@{double!r})"
        yield " ".join(f"#1A:{kind}({decimal})" for kind in ("flor16b", "flor32b", "flor64b", "flor128b", "floc32b"))
    yield f"{digits(200_000)} {digits(9000)}/{digits(9000)}"


def questions() -> list[Question]:
    written = [(["print"], "\n".join(numbers()).encode())]
    for path in sorted((ROOT / "examples" / "guile").rglob("*.scm")):
        written += [(["print", "--from=guile", "--pretty"], path.read_bytes())]
    return [*cases(), *written, (["graph"], b'#1=(ring #2=(shared "text") #(#2# 2.5) . #1#)')]
