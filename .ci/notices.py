#!/usr/bin/env python3
"""Holds the end of NOTICES to the licences of the crates that are linked in, on any system.

    notices.py check     fails if it is stale
    notices.py refresh   rewrites it
"""

import json
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOTICES = ROOT / "NOTICES"
MARK = "What follows is made by `make notices`.\n"
SYSTEMS = ["x86_64-unknown-linux-gnu", "x86_64-pc-windows-gnu", "aarch64-apple-darwin", "wasm32-wasip1"]


def cargo(command: str, *arguments: str) -> str:
    words = [os.environ.get("CARGO", "cargo"), command, "--locked", *arguments]
    return subprocess.run(words, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout


def crate_notices() -> str:
    tree = cargo("tree", "--edges=normal", "--prefix=none", *(f"--target={name}" for name in SYSTEMS))
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    text = ""
    for package in json.loads(cargo("metadata", "--format-version=1"))["packages"]:
        name, version = package["name"], package["version"]
        if package["source"] and (name, f"v{version}") in linked:
            if "MIT" not in package["license"].replace("/", " OR ").split(" OR "):
                sys.exit(f"{name} is under {package['license']}, and NOTICES says that each is under MIT.")
            licence = Path(package["manifest_path"]).with_name("LICENSE-MIT").read_text("utf-8")
            text += f"\n\n==== {name} {version} ====\n\n{licence.strip()}\n"
    return text


def main() -> int:
    if sys.argv[1:] not in (["check"], ["refresh"]):
        print(__doc__, file=sys.stderr)
        return 2
    found = NOTICES.read_text("utf-8")
    wanted = found[: found.index(MARK)] + MARK + crate_notices()
    if sys.argv[1] == "refresh":
        NOTICES.write_text(wanted, "utf-8")
    elif found != wanted:
        print("NOTICES is stale: run `make notices`.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
