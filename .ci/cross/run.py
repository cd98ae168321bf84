#!/usr/bin/env python3
"""Builds and installs ssexp for other systems with the oldest Rust that we support, and tests it there.

    run.py DIRECTORY TOOL [NAME...]

DIRECTORY/tools has been filled by `fetch`. TOOL is the tool as built for this machine. Each NAME is part of
the name of a target; with none, all are tested. `make test-cross` runs this.
"""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from targets import TARGETS
from texts import ROOT, Question, questions
from workshop import Failure, Workshop

Answer = tuple[int, bytes, bytes]

C_FLAGS = ["-std=c99", "-O1", "-Wall", "-Wextra", "-Werror"]

# Between them these call every function, share the C library's state with it, and unwind in it.
LINKED_BOTH_WAYS = ("misuse", "ports", "panics", "threads")


def ask(tool: list[str], question: Question, env: dict[str, str] | None = None, cwd: Path = ROOT) -> Answer:
    arguments, source = question
    done = subprocess.run(tool + arguments, input=source, capture_output=True, env=env, cwd=cwd, check=False)
    return done.returncode, done.stdout, done.stderr


class Trial(Workshop):
    """The tests of one target."""

    def c_test(self, source: Path) -> None:
        """Links it with the static library, and perhaps the shared one too, and runs it."""
        libraries = self.prefix / "lib"
        places = ("lib/libssexp.so.0", "lib/libssexp.0.dylib", "bin/ssexp.dll")
        shared = next((self.prefix / place for place in places if (self.prefix / place).exists()), None)
        needs = self.run("pkg-config", "--static", "--libs-only-l", "ssexp").split()
        links = {"static": [str(libraries / "libssexp.a"), *(word for word in needs if word != "-lssexp")]}
        if source.stem == "dlopen":
            links = {"dlopen": []}
        elif shared and source.stem in LINKED_BOTH_WAYS:
            links["shared"] = ["-DSS_SHARED", *self.run("pkg-config", "--libs", "ssexp").split()]
        for link, flags in links.items():
            place = self.scratch / f"{source.stem}-{link}"
            place.mkdir()
            program = place / ("program.exe" if self.is_windows else "program")
            threads = [] if "wasi" in self.target.name else ["-pthread"]
            self.run(
                self.cc, *C_FLAGS, *self.target.c_flags, f"-I{self.prefix / 'include'}", f'-DSOURCE_DIR="{ROOT}"',
                source, "-o", program, *flags, *self.target.link_flags, "-lm", *threads,
            )  # fmt: skip
            if self.target.runner is not None:
                if shared and link != "static":
                    shutil.copy(shared, place)
                argument = [f"./{shared.name}"] if shared and link == "dlopen" else []
                self.run(*self.target.runner, program, *argument, cwd=place, env={"SSEXP_LIBRARY_DIR": str(libraries)})

    def c_tests(self) -> None:
        sources = [path for path in sorted(ROOT.glob("c-tests/*.c")) if path.stem not in self.target.skipped]
        failures = []
        for source in sources:
            try:
                self.c_test(source)
            except Failure as failure:
                failures.append(str(failure))
        if failures:
            raise Failure("\n".join(failures))
        self.say(f"{len(sources)} C tests {'link' if self.target.runner is None else 'pass'}")

    def cases(self, runner: list[str], wanted: list[tuple[Question, Answer]]) -> None:
        tool = [*runner, str(next((self.prefix / "bin").glob("ssexp.[ew]*"), self.prefix / "bin" / "ssexp"))]
        (self.scratch / "λ水.scm").write_bytes(b'("\r\n\x1a" \xce\xbb)')
        by_name: Question = (["print", "λ水.scm"], b"")
        failures = []
        for question, answer in [*wanted, (by_name, (0, '("\\n\\x1a;" λ)\n'.encode(), b""))]:
            found = ask(tool, question, self.env, self.scratch)
            if found != answer:
                lines = zip(*(repr(each).split("\\n") for each in (answer, found)), strict=False)
                first = next((pair for pair in lines if pair[0] != pair[1]), (answer, found))
                failures.append(f"{question!r:.200}\n  x86-64: {first[0]!s:.300}\n  here:   {first[1]!s:.300}")
        if failures:
            raise Failure("\n".join(failures))
        self.say(f"{len(wanted)} cases give what x86-64 does")

    def test(self, wanted: list[tuple[Question, Answer]]) -> bool:
        self.say("building")
        try:
            self.add_standard_library()
            self.install()
            self.say("built and installed")
            if self.is_windows:
                self.start_wine()
            self.c_tests()
            if self.target.runner is not None:
                self.cases(self.target.runner, wanted)
            if self.target.rust_tests:
                self.run("cargo", "test", "--locked", *self.target.rust_tests)
                self.say("the Rust tests pass")
        except Failure as failure:
            self.say(f"FAILED\n{failure}")
            return False
        finally:
            if self.is_windows:
                self.stop_wine()
        return True


def main() -> int:
    names = sys.argv[3:]
    chosen = [target for target in TARGETS if not names or any(name in target.name for name in names)]
    if len(sys.argv) < 3 or not chosen:
        print(__doc__, file=sys.stderr)
        return 2
    home, tool = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
    wanted = [(question, ask([str(tool)], question)) for question in questions()]
    # Most of a build keeps only one processor busy.
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        passed = list(pool.map(lambda target: Trial(target, home).test(wanted), chosen))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
