"""Builds ssexp._native: Cargo makes the static library, and the C in native/ is linked with it."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent

# A source package has its own copy of what it needs from the repository.
LIBRARY = HERE / "library" if (HERE / "library").is_dir() else HERE.parent
LICENCES = ["LICENSE-APACHE", "LICENSE-MIT", "NOTICES"]
LIBRARY_FILES = ["Cargo.toml", "Cargo.lock", "build.rs", "header", "include", "src", *LICENCES]

# Only the module's entry is exported, so another copy of ssexp in the process does no harm.
LINK_FLAGS = {
    "darwin": ["-Wl,-exported_symbol,_PyInit__native", "-Wl,-dead_strip"],
    "win32": [],
}.get(sys.platform, ["-Wl,--exclude-libs,ALL", "-Wl,--gc-sections", "-s"])
COMPILE_FLAGS = [] if sys.platform == "win32" else ["-fvisibility=hidden"]


def build_library(directory: Path) -> list[str]:
    """Gives the linker's arguments for the static library and what it needs of the system."""
    cargo = os.environ.get("CARGO", "cargo")
    if not shutil.which(cargo):
        sys.exit("Building ssexp needs cargo 1.85 or later, which was not found.")
    needs = directory / "system-libraries.txt"
    command = [cargo, "rustc", "--release", "--locked", "--lib", "--crate-type", "staticlib"]
    command += ["--target-dir", str(directory), "--", "--cfg", "ssexp_c_library"]
    subprocess.run([*command, f"--print=native-static-libs={needs}"], cwd=LIBRARY, check=True)
    made = directory / os.environ.get("CARGO_BUILD_TARGET", "") / "release"
    archive = made / "libssexp.a" if (made / "libssexp.a").exists() else made / "ssexp.lib"
    return [str(archive), *needs.read_text("utf-8").split()]


class BuildExtension(build_ext):
    def build_extension(self, ext: Extension) -> None:
        scratch = Path(self.build_temp).resolve()
        scratch.mkdir(parents=True, exist_ok=True)
        declarations = (LIBRARY / "include" / "ssexp.cdef").read_text("utf-8")
        names = re.findall(r"^ +(SS_\w+) =", declarations, re.MULTILINE)
        (scratch / "constants.inc").write_text("".join(f"CONSTANT({name})\n" for name in names))
        ext.include_dirs = [str(LIBRARY / "include"), str(scratch)]
        ext.extra_link_args = build_library(scratch / "cargo") + LINK_FLAGS
        # setuptools cannot see that the library or its headers have changed.
        self.force = True
        super().build_extension(ext)
        if not self.editable_mode:
            for name in LICENCES:
                shutil.copy(LIBRARY / name, Path(self.get_ext_fullpath(ext.name)).parent)


class SourcePackage(sdist):
    def make_release_tree(self, base_dir: str | os.PathLike[str], files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        copy = Path(base_dir, "library")
        copy.mkdir()
        for name in LIBRARY_FILES:
            if (LIBRARY / name).is_dir():
                shutil.copytree(LIBRARY / name, copy / name)
            else:
                shutil.copy(LIBRARY / name, copy)


native = Extension(
    "ssexp._native",
    sources=sorted(f"native/{path.name}" for path in HERE.glob("native/*.c")),
    depends=["native/native.h"],
    define_macros=[("Py_LIMITED_API", "0x030B0000")],
    extra_compile_args=COMPILE_FLAGS,
    py_limited_api=True,
)
setup(
    version=tomllib.loads((LIBRARY / "Cargo.toml").read_text("utf-8"))["package"]["version"],
    ext_modules=[native],
    cmdclass={"build_ext": BuildExtension, "sdist": SourcePackage},
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
