"""The package as it is installed, and the pages that python/check puts beside the tests."""

import ctypes
import doctest
import importlib.metadata
import re
import subprocess
import sys
from pathlib import Path

import pytest
import ssexp

HERE = Path(__file__).parent


def test_it_has_its_version_and_its_licences():
    assert ssexp.__version__ == importlib.metadata.version("ssexp")
    assert {"LICENSE-APACHE", "LICENSE-MIT", "NOTICES"} <= {
        file.name for file in importlib.metadata.files("ssexp")
    }


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_library_is_inside_it_and_hidden():
    assert "libssexp" not in Path("/proc/self/maps").read_text()
    module = ctypes.CDLL(ssexp._native.__file__)
    assert hasattr(module, "PyInit__native") and not hasattr(module, "ss_version")


def test_a_type_checker_sees_its_types(tmp_path):
    (tmp_path / "user.py").write_text(
        "import io, sys, ssexp\n"
        "text: str = ssexp.dumps(ssexp.Pair(ssexp.loads(bytearray()), list(ssexp.iterload(sys.stdin))))\n"
        "ssexp.dump(memoryview(ssexp.Array(ssexp.ElementType.BOOL, (1,), b'1')), io.BytesIO())\n"
        "ssexp.dumps(1, labels='some')\n"
    )
    command = [sys.executable, "-m", "mypy", "--strict", "user.py"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False).stdout
    assert re.findall(r"^user.py:(\d+): error", output, re.MULTILINE) == ["4"], output


@pytest.mark.parametrize("page", ["README.md", "python.md"])
def test_the_sessions_in_a_page_are_true(page):
    if not (HERE / page).exists():
        pytest.skip("only python/check provides the page")
    sessions = "\n".join(re.findall(r"```pycon\n(.*?)```", (HERE / page).read_text("utf-8"), re.DOTALL))
    failed, tried = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(sessions, {}, page, None, 0)
    )
    assert (failed, tried > 0) == (0, True)


def test_the_session_in_its_docstring_is_true():
    assert tuple(doctest.testmod(ssexp)) == (0, 3)
