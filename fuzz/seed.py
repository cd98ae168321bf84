"""Puts the texts of tests/cases, and the kept inputs, in each target's corpus."""

import hashlib
import json
from pathlib import Path

FUZZ = Path(__file__).parent
DIALECTS = ["default", "r5rs", "r6rs", "r7rs", "guile", "chez", "gambit", "chicken"]
DIALECTS += ["mit", "racket", "chibi", "s7", "gauche", "guix", "plain"]


def seeds(target: str) -> list[bytes]:
    """See src/choices.rs for the header, and src/calls.rs for a call."""
    found = [path.read_bytes() for path in FUZZ.glob(f"regressions/{target}/*")]
    for path in FUZZ.glob("../tests/cases/*.jsonl"):
        for line in filter(None, path.read_bytes().splitlines()):
            case = json.loads(line)
            text = case.get("in", "").encode(errors="surrogatepass")
            words = str(case.get("args", ""))
            dialect = next((n for n, name in enumerate(DIALECTS) if name in words), 0)
            if target == "calls":
                found.append(b"0" + text + b"\0")
            else:
                found.append(bytes([dialect ^ ord("0")]).ljust(16, b"0") + text)
    return found


for source in FUZZ.glob("targets/*.rs"):
    corpus = FUZZ / "corpus" / source.stem
    corpus.mkdir(parents=True, exist_ok=True)
    for seed in seeds(source.stem):
        (corpus / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
