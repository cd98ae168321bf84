"""Builds and installs ssexp for another system, and makes ready to run its programs."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path

from targets import HERE, Target
from texts import ROOT


class Failure(Exception):
    pass


class Workshop:
    """One target's tools and settings, with a directory of its own."""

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
            "CARGO_INCREMENTAL": "0",
            "CARGO_PROFILE_DEV_DEBUG": "false",
            "PKG_CONFIG_LIBDIR": str(self.prefix / "lib" / "pkgconfig"),
            "WINEDEBUG": "-all",
            # Or it would offer to download these.
            "WINEDLLOVERRIDES": "mscoree,mshtml=",
            "WINEPREFIX": str(self.dir / "wine"),
            # The tests of threads need a DLL from there.
            "WINEPATH": "/usr/x86_64-w64-mingw32/lib",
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
        """The libraries are as they ship. So is the tool, unless the target says otherwise."""
        if self.target.has_plain_tool:
            settings = {"CARGO_PROFILE_RELEASE_OPT_LEVEL": "0", "CARGO_PROFILE_RELEASE_OVERFLOW_CHECKS": "true"}
            self.run("make", "tool", env=settings)
        tools = [f"{name.upper()}={self.target.gnu}{name}" for name in ("ld", "objcopy", "ar", "strip")]
        if "linux" not in self.target.name:
            # The build must do without these.
            tools += ["LD=false", "OBJCOPY=false"]
        if "apple" in self.target.name:
            # Nothing here strips Mach-O.
            tools += ["STRIP=true"]
        self.run("make", "install", f"PREFIX={self.prefix}", *tools)

    def start_wine(self) -> None:
        # A server that stays makes each start ten times as quick. What it starts would hold a pipe open.
        Path(self.env["WINEPREFIX"]).mkdir(exist_ok=True)
        for command in (["wineserver", "--persistent=600"], ["wineboot", "--init"]):
            subprocess.run(command, env=self.env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)

    def stop_wine(self) -> None:
        subprocess.run(["wineserver", "--kill"], env=self.env, check=False)
