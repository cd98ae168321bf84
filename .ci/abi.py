#!/usr/bin/env python3
"""Holds the headers to the record of the ABI in packaging/abi.txt.

    abi.py check   fails if anything in the record is gone from the headers, or has changed
    abi.py add     does the same, then adds to the record what is new

The record has a line for each constant, type, field and function. Sizes and offsets are those of
a 64-bit system, and are given again for each of two 32-bit layouts. That needs Debian's
gcc-i686-linux-gnu and libc6-dev-i386-cross.
"""

import copy
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pycparser import c_ast, c_generator, c_parser  # type: ignore[import-untyped, unused-ignore]

ROOT = Path(__file__).resolve().parent.parent
RECORD = ROOT / "packaging" / "abi.txt"
HEADERS = sorted((ROOT / "include").glob("*.h"))
INCLUDES = "".join(f'#include "{header}"\n' for header in HEADERS)
CC = [*shlex.split(os.environ.get("CC", "cc")), "-std=c99", "-I", str(ROOT / "include")]

# A 64-bit field is aligned to 4 bytes on i686, and to 8 on wasm32 and most other 32-bit systems.
CC_32 = ["i686-linux-gnu-gcc", "-static", "-std=c99", "-I", str(ROOT / "include")]
LAYOUTS_32 = {"i686": CC_32, "wasm32": [*CC_32, "-malign-double"]}

# The parser cannot take the system's headers, and needs only to know which names are types.
SYSTEM_TYPES = ["bool", "FILE", "size_t", "ptrdiff_t"] + [
    f"{sign}int{width}_t" for sign in ("", "u") for width in (8, 16, 32, 64, "ptr", "max")
]


def output_of(command: list[str], stdin: str = "") -> str:
    return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, text=True, check=True).stdout


def preprocess(*flags: str) -> str:
    """The headers' text in standard C, with an empty file for each system header."""
    with tempfile.TemporaryDirectory() as stubs:
        for header in (ROOT / "include").rglob("*.h"):
            for name in re.findall(r"#\s*include\s*<(.+?)>", header.read_text("utf-8")):
                Path(stubs, name).parent.mkdir(parents=True, exist_ok=True)
                Path(stubs, name).touch()
        options = ["-E", "-nostdinc", "-I", stubs, "-U__GNUC__", *flags]
        return output_of([*CC, *options, "-xc", "-"], INCLUDES)


def descendants(node: Any) -> Iterator[Any]:
    yield node
    for child in node:
        yield from descendants(child)


def spelling(type_: Any) -> str:
    """A type as C spells it, without what a caller cannot depend on: the names in it."""
    type_ = copy.deepcopy(type_)
    for node in descendants(type_):
        if isinstance(node, c_ast.TypeDecl):
            node.declname = None
        elif isinstance(node, c_ast.Decl):
            node.name = None
        elif isinstance(node, (c_ast.Struct, c_ast.Union)):
            node.decls = None
    generator: Any = c_generator.CGenerator()
    return re.sub(r"\bstruct (?=ss_)", "", generator.visit(type_)).strip()


def report(text: str, *values: str) -> str:
    """A C statement that prints a line of the record, with a value in the place of each %lld."""
    arguments = "".join(f", (long long)({value})" for value in values)
    return f'printf("{text}\\n"{arguments});\n'


def field_reports(record: str, body: Any, prefix: str = "") -> Iterator[str]:
    for field in body.decls:
        path = prefix + field.name
        text = f"field {record}.{path}: {spelling(field.type)} at %lld"
        yield report(text, f"offsetof({record}, {path})")
        if getattr(field.type.type, "decls", None):
            yield from field_reports(record, field.type.type, path + ".")


def declaration_reports(node: Any) -> Iterator[str]:
    if isinstance(node, c_ast.FuncDef):
        yield report(f"inline {node.decl.name}: {spelling(node.decl.type)}")
    elif isinstance(node, c_ast.Typedef):
        yield report(f"type {node.name}: {spelling(node.type)}")
    elif isinstance(node.type, c_ast.FuncDecl) and "static" not in node.storage:
        yield report(f"function {node.name}: {spelling(node.type)}")
    if isinstance(node, c_ast.FuncDef):
        return
    body = node.type.type if isinstance(node.type, c_ast.TypeDecl) else node.type
    if getattr(body, "decls", None):
        record = node.name or f"struct {body.name}"
        yield report(f"size {record}: %lld", f"sizeof({record})")
        yield from field_reports(record, body)
    elif isinstance(body, c_ast.Enum) and body.values:
        yield from (report(f"constant {item.name}: %lld", item.name) for item in body.values)


def printed_by(compiler: list[str], source: str) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        program = str(Path(scratch, "report"))
        output_of([*compiler, "-O1", "-o", program, "-xc", "-"], source)
        return output_of([program]).splitlines()


def current() -> set[str]:
    """The lines of the record, as the compiler finds them in today's headers."""
    names = re.findall(r"^#define (SS_(?!VERSION_|API)\w+) +\S", preprocess("-dM"), re.MULTILINE)
    reports = [report(f"constant {name}: %lld", name) for name in names]
    known = "".join(f"typedef int {name};\n" for name in SYSTEM_TYPES)
    parser: Any = c_parser.CParser()
    for node in parser.parse(known + preprocess()).ext[len(SYSTEM_TYPES) :]:
        reports += declaration_reports(node)
    source = f"{INCLUDES}int main(void) {{\n{''.join(reports)}}}\n"
    lines = printed_by(CC, source)
    for layout, compiler in LAYOUTS_32.items():
        for line in printed_by(compiler, source):
            if found := re.fullmatch(r"((?:size|field) .+?):.* (\d+)", line):
                lines.append(f"{found[1]} on {layout}: {found[2]}")
    # A name that ends in an underscore is private to its header. So is the size of a struct that
    # is defined apart from its typedef, and of a tape, since programs only point to one. A heap and
    # an output may grow too: only the inline code that is compiled with a program sees them.
    private = re.compile(r"\w+ (struct )?[\w.]+_[.: ]|size (struct |ss_(tape|heap|output)\b)")
    return {line for line in lines if not private.match(line)}


def main() -> int:
    if sys.argv[1:] not in (["check"], ["add"]):
        print(__doc__, file=sys.stderr)
        return 2
    recorded, found = set(RECORD.read_text("utf-8").splitlines()), current()
    if broken := sorted(recorded - found):
        now = {line.partition(":")[0]: line for line in found}
        for line in broken:
            print(f"was: {line}\nnow: {now.get(line.partition(':')[0], 'gone')}", file=sys.stderr)
        print("The ABI may only grow.", file=sys.stderr)
        return 1
    if sys.argv[1] == "add":
        RECORD.write_text("".join(f"{line}\n" for line in sorted(found)), "utf-8")
    elif found - recorded:
        print(f"{len(found - recorded)} additions to the ABI are not recorded yet: run `make abi`.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
