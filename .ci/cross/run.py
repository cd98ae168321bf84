#!/usr/bin/env python3
"""Builds and installs ssexp for other systems with the oldest Rust that we support, and tests it there.

    run.py DIRECTORY TOOL [NAME...]

DIRECTORY/tools has been filled by `fetch`. TOOL is the tool as built for this machine. Each NAME is part of
the name of a target; with none, all are tested. `make test-cross` runs this.
"""

import os
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from targets import HERE, TARGETS, Target
from texts import ROOT, Question, questions

Answer = tuple[int, bytes, bytes]

WARNINGS = ["-std=c99", "-O1", "-Wall", "-Wextra", "-Werror"]

# Between them these call every function, share the C library's state with it, and unwind in it.
LINKED_BOTH_WAYS = ("misuse", "ports", "panics", "threads")


class Failure(Exception):
    pass


def ask(tool: list[str], question: Question, env: dict[str, str] | None = None, cwd: Path = ROOT) -> Answer:
    arguments, source = question
    done = subprocess.run(tool + arguments, input=source, capture_output=True, env=env, cwd=cwd, check=False)
    return done.returncode, done.stdout, done.stderr


class Trial:
    """The work on one target, in a directory of its own."""

    def __init__(self, target: Target, home: Path) -> None:
        self.target, self.dir = target, home / target.name
        self.prefix, self.scratch = self.dir / "prefix", self.dir / "scratch"
        self.is_windows = "windows" in target.name
        for stale in (self.prefix, self.scratch):
            shutil.rmtree(stale, ignore_errors=True)
        self.scratch.mkdir(parents=True)
        self.cc = self.zig_compiler() if target.zig else f"{target.gnu}gcc"
        cargo_key = "CARGO_TARGET_" + target.name.upper().replace("-", "_")
        self.env = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")} | {
            "PATH": f"{home / 'tools' / 'bin'}:{os.environ['PATH']}",
            "CARGO_BUILD_TARGET": target.name,
            "CARGO_TARGET_DIR": str(self.dir / "build"),
            f"{cargo_key}_LINKER": self.cc,
            f"{cargo_key}_RUSTFLAGS": f"-D warnings {target.rust_flags}",
            "PKG_CONFIG_LIBDIR": str(self.prefix / "lib" / "pkgconfig"),
            "WINEDEBUG": "-all",
            "WINEPREFIX": str(self.dir / "wine"),
            "WINEPATH": f"{self.scratch};/usr/x86_64-w64-mingw32/lib",
            "LC_ALL": "C.UTF-8",
            "ZIG_GLOBAL_CACHE_DIR": str(home / "zig-cache"),
        }
        if target.runner:
            self.env[f"{cargo_key}_RUNNER"] = " ".join(target.runner)
        if "QEMU" in target.how:
            self.env["SSEXP_EMULATED"] = "1"

    def say(self, what: str) -> None:
        print(f"{self.target.name} ({self.target.how}): {what}", flush=True)

    def run(self, *command: str | Path, cwd: Path = ROOT, env: dict[str, str] | None = None) -> str:
        words = [str(word) for word in command]
        done = subprocess.run(
            words, cwd=cwd, env=self.env | (env or {}), stdin=subprocess.DEVNULL, capture_output=True, check=False
        )
        out, errors = done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")
        if done.returncode != 0:
            raise Failure(f"{shlex.join(words)} gave {done.returncode}:\n{out[-4000:]}{errors[-4000:]}")
        return out

    def zig_compiler(self) -> str:
        """Cargo wants a linker to be one word, and rustc goes by its name."""
        path = self.dir / "clang"
        path.write_text(f'#!/bin/sh\nexec "{HERE / "zig-cc"}" {self.target.zig} "$@"\n')
        path.chmod(0o755)
        return str(path)

    def add_standard_library(self) -> None:
        """Builds Rust's, where Debian has none, and puts it where rustup would."""
        place = Path(self.run("rustc", "--print=target-libdir", f"--target={self.target.name}").strip())
        if any(place.glob("libstd-*.rlib")):
            return
        empty = self.scratch / "empty"
        (empty / "src").mkdir(parents=True)
        (empty / "src" / "lib.rs").touch()
        (empty / "Cargo.toml").write_text('[package]\nname = "empty"\nedition = "2024"\n[workspace]\n')
        env = {"RUSTC_BOOTSTRAP": "1", "RUSTFLAGS": "-C embed-bitcode=yes", "CARGO_TARGET_DIR": str(empty)}
        parts = ["-Zbuild-std=std,panic_abort", "-Zbuild-std-features=panic-unwind"]
        self.run("cargo", "build", "--release", *parts, cwd=empty, env=env)
        place.mkdir(parents=True, exist_ok=True)
        for library in (empty / self.target.name / "release" / "deps").glob("*.rlib"):
            shutil.copy(library, place)

    def install(self) -> None:
        # This machine's binary tools know its own processor, and those for ELF alone are not asked to do more.
        tools = [f"{name.upper()}={self.target.gnu}{name}" for name in ("ld", "objcopy", "ar", "strip")]
        if "linux" not in self.target.name:
            tools += ["LD=false", "OBJCOPY=false", *(["STRIP=true"] if self.target.zig else [])]
        self.run("make", "install", f"PREFIX={self.prefix}", *tools)
        self.say("built and installed")

    def start_wine(self) -> None:
        self.run(self.cc, *WARNINGS, "-shared", HERE / "prng.c", "-o", self.scratch / "bcryptprimitives.dll")
        # A server that stays makes each start ten times as quick. What it starts would hold a pipe open.
        Path(self.env["WINEPREFIX"]).mkdir(exist_ok=True)
        for command in (["wineserver", "--persistent=600"], ["wineboot", "--init"]):
            subprocess.run(command, env=self.env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)

    def c_test(self, source: Path) -> None:
        """Links it with the static library, and perhaps the shared one too, and runs it."""
        libraries = self.prefix / "lib"
        places = ("lib/libssexp.so.0", "lib/libssexp.0.dylib", "bin/ssexp.dll")
        shared = next((self.prefix / place for place in places if (self.prefix / place).exists()), None)
        needs = self.run("pkg-config", "--static", "--libs-only-l", "ssexp").split()
        links = {"static": [str(libraries / "libssexp.a"), *(word for word in needs if word != "-lssexp")]}
        if source.stem == "dlopen":
            links = {"dlopen": []} if shared else {}
        elif shared and source.stem in LINKED_BOTH_WAYS:
            links["shared"] = ["-DSS_SHARED", *self.run("pkg-config", "--libs", "ssexp").split()]
        for link, flags in links.items():
            place = self.scratch / f"{source.stem}-{link}"
            place.mkdir()
            program = place / ("program.exe" if self.is_windows else "program")
            threads = [] if "wasi" in self.target.name else ["-pthread"]
            self.run(
                self.cc, *WARNINGS, *self.target.c_flags, f"-I{self.prefix / 'include'}", f'-DSOURCE_DIR="{ROOT}"',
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
                subprocess.run(["wineserver", "--kill"], env=self.env, check=False)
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
