"""The systems that are tested from x86-64 Linux: how to build for each, and how to run what is built."""

from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Target:
    name: str
    """Rust's name for it."""
    how: str
    """Whether its programs are run, emulated or only linked."""
    runner: list[str] | None
    """What goes before a program to run it, or None if nothing here can."""
    gnu: str = ""
    """The prefix of its compiler and binary tools, where Debian has those."""
    zig: str = ""
    """Zig's name for it, where Zig compiles and links."""
    has_plain_tool: bool = False
    """Whether the tool is not optimised, which is quicker to build, and checks for overflow. Such a tool is very
    slow under an emulator or Node.js, and on Windows needs a DLL that Wine 8 lacks."""
    rust_flags: str = ""
    c_flags: list[str] = field(default_factory=list)
    link_flags: list[str] = field(default_factory=list)
    skipped: tuple[str, ...] = ()
    """The C tests of what the system does not have."""
    rust_tests: list[str] = field(default_factory=list)
    """Arguments for `cargo test`, where arithmetic is checked for overflow."""


WORD_SIZE_SUITES = ("reading", "writing", "arrays", "store", "out_of_memory", "fuzz_regressions")

# Its faults are made with glibc's fopencookie.
GLIBC_ONLY = ("stream_faults",)

TARGETS = [
    Target(
        "i686-unknown-linux-gnu",
        "run",
        ["/usr/i686-linux-gnu/lib/ld-linux.so.2", "--library-path", "/usr/i686-linux-gnu/lib:."],
        gnu="i686-linux-gnu-",
        has_plain_tool=True,
        # Without these the tests' own arithmetic has excess precision.
        c_flags=["-msse2", "-mfpmath=sse"],
        rust_tests=[f"--test={name}" for name in WORD_SIZE_SUITES],
    ),
    Target(
        "x86_64-pc-windows-gnu",
        "emulated by Wine",
        ["wine"],
        gnu="x86_64-w64-mingw32-",
        skipped=(*GLIBC_ONLY, "process"),
    ),
    Target(
        "aarch64-unknown-linux-gnu",
        "emulated by QEMU",
        ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", "-E", "LD_LIBRARY_PATH=."],
        gnu="aarch64-linux-gnu-",
        # These compare NEON with the portable lanes.
        rust_tests=["--lib", "--", "simd::", "scan::", "write::", "store::", "hash::"],
    ),
    Target(
        "s390x-unknown-linux-gnu",
        "emulated by QEMU",
        ["qemu-s390x", "-L", "/usr/s390x-linux-gnu", "-E", "LD_LIBRARY_PATH=."],
        gnu="s390x-linux-gnu-",
    ),
    Target(
        "x86_64-unknown-linux-musl",
        "run",
        [],
        zig="x86_64-linux-musl",
        has_plain_tool=True,
        rust_flags="-C link-self-contained=no",
        link_flags=["-lunwind"],
        skipped=(*GLIBC_ONLY, "dlopen"),
    ),
    Target(
        "wasm32-wasip1",
        "run by Node.js",
        # Node.js 20 can abort if it collects garbage inside a fast call of WASI.
        ["node", "--no-warnings", "--no-turbo-fast-api-calls", str(HERE / "wasi.mjs")],
        zig="wasm32-wasi",
        rust_flags="-C link-self-contained=no",
        c_flags=["-mexception-handling", "-mllvm", "-wasm-enable-sjlj", str(HERE / "longjmp.c")],
        skipped=(*GLIBC_ONLY, "dlopen", "floats", "process", "threads", "panics"),
    ),
    Target(
        "aarch64-apple-darwin",
        "only linked",
        None,
        zig="aarch64-macos",
        has_plain_tool=True,
        # Debian's Rust has no tool to strip Mach-O.
        rust_flags="-C strip=none",
        link_flags=["-lunwind"],
        skipped=(*GLIBC_ONLY, "process"),
    ),
]
