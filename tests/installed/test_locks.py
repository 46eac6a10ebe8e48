"""The lock files pin everything, and need no compiler on any platform. This asks the index."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LOCKS = {"book": "requirements.txt", "homework": "requirements-homework.txt"}
LOCKS |= {"dev": "requirements-dev.txt"}
INTEL_MAC = "x86_64-apple-darwin"
PLATFORMS = ["x86_64-manylinux_2_28", "aarch64-manylinux_2_28", "x86_64-pc-windows-msvc"]
PLATFORMS += ["aarch64-apple-darwin", INTEL_MAC]


def pins(text):
    return set(re.findall(r"^[\w.-]+==[^\s;]+", text, re.MULTILINE))


def locked(name):
    return pins((ROOT / LOCKS[name]).read_text(encoding="utf-8"))


def resolved(platform, python, *files):
    command = [sys.executable, "-m", "uv", "pip", "compile", "--only-binary", ":all:", *files]
    command += ["--python-platform", platform, "--python-version", python]
    # Like pip behind a university's proxy, trust the certificates that this machine does.
    environment = os.environ | {"UV_NATIVE_TLS": "1"}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return pins(done.stdout)


@pytest.mark.parametrize("platform", PLATFORMS)
@pytest.mark.parametrize("name", LOCKS)
def test_a_lock_is_complete_and_current_and_has_wheels(name, platform):
    for python in ("3.11", "3.13" if platform == INTEL_MAC else "3.14"):
        files = LOCKS[name], f"requirements/{name}.in", "pyproject.toml"
        assert resolved(platform, python, *files) <= locked(name), "run `make lock`"


def test_each_lock_extends_the_last_and_binder_gets_no_grader():
    assert locked("book") < locked("homework") < locked("dev")
    assert not any(each.startswith("nbgrader") for each in locked("book"))
