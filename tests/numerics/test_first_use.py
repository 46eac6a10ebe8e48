"""What a new user meets: an empty cache, perhaps shared, perhaps nowhere to keep one."""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

HEADER = "from hemodels.numerics.compiling import kernel\n"
KERNELS = f"""{HEADER}
@kernel
def double(x):
    return 2 * x

@kernel
def square(x):
    return x * x
"""
# Both processes read the empty index before either writes, and then write in opposite orders: the
# whole number's index is the last, but the fraction's machine code is.
RACE = """
import sys, time
from pathlib import Path
from numba.core.caching import IndexDataCacheFile as Files

def in_turn(name, before, after):
    original = getattr(Files, name)
    def step(*arguments):
        Path(f"at {name} {sys.argv[1]}").touch()
        while not Path(before).exists():
            time.sleep(0.01)
        original(*arguments)
        Path(after).touch()
    setattr(Files, name, step)

if sys.argv[1] == "3":
    in_turn("_save_index", "1", "2")
    in_turn("_save_data", "2", "3")
else:
    in_turn("_save_index", "at _save_index 3", "1")
    in_turn("_save_data", "3", "4")
from kernels import double
print(double(eval(sys.argv[1])))
"""


@pytest.fixture
def python(tmp_path):
    """Start Python beside two small kernels, with a cache of its own and notices on."""
    (tmp_path / "kernels.py").write_text(KERNELS)
    jobs = []

    def start(code, *arguments, **settings):
        base = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "HEMODELS_STATIC": ""}
        environment = {k: v for k, v in (os.environ | base | settings).items() if v}
        command = [sys.executable, "-B", "-W", "error", "-c", code, *arguments]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        jobs.append(subprocess.Popen(command, cwd=tmp_path, env=environment, text=True, **pipes))
        return jobs[-1]

    yield start
    for job in jobs:
        with job:
            job.kill()


def output(job):
    printed, said = job.communicate(timeout=200)
    assert job.returncode == 0, said
    return printed.split(), said


def test_compiling_is_announced_once_and_only_while_the_cache_is_empty(python):
    code = "from kernels import *; print(double(3), square(3))"
    printed, said = output(python(code))
    assert printed == ["6", "9"] and said.count("\n") == 1 and "is compiling" in said
    assert output(python(code)) == (["6", "9"], "")


def test_nothing_is_announced_in_a_book_build_or_for_a_function_of_the_user(python):
    assert output(python("from kernels import *; double(3)", HEMODELS_STATIC="1")) == ([], "")
    assert output(python("import kernels, numba; numba.njit(lambda: 1)()")) == ([], "")


def test_two_processes_that_compile_at_once_leave_a_sound_cache(python):
    jobs = [python(RACE, number) for number in ("3", "0.25")]
    assert [output(job)[0] for job in jobs] == [["6"], ["0.5"]]
    code = "from kernels import double; print(double(3), len(double.stats.cache_hits))"
    assert output(python(code))[0][0] == "6"
    assert output(python(code)) == (["6", "1"], "")


def test_a_change_to_a_kernel_in_another_package_is_noticed(python, tmp_path):
    (tmp_path / "other").mkdir()
    (tmp_path / "caller.py").write_text(
        f"{HEADER}from other.callee import inner\n@kernel\ndef outer():\n    return inner()\n"
    )
    for number in "12":
        callee = f"{HEADER}@kernel\ndef inner():\n    return {number}\n"
        (tmp_path / "other" / "callee.py").write_text(callee)
        assert output(python("from caller import outer; print(outer())"))[0] == [number]


def test_a_read_only_install_with_no_home_works(python, tmp_path):
    """Permissions do not bind root, so a file stands wherever a cache folder would be made."""
    site = tmp_path / "site"
    for name in ("hemodels", "quantecon"):
        source = Path(find_spec(name).origin).parent
        shutil.copytree(source, site / name, ignore=shutil.ignore_patterns("__pycache__"))
    for folder in {path.parent for path in site.rglob("*.py")}:
        (folder / "__pycache__").touch()
    (home := tmp_path / "home").touch()
    files = set(tmp_path.rglob("*"))
    code = """
from hemodels import cole_kim_krueger as model
from hemodels.numerics.chains import rouwenhorst
print(model.solve().accuracy["max_residual"] < 1e-6, rouwenhorst(2, 0.5, 0.1)[1][0, 0])
print(model.__file__)
"""
    settings = {"HOME": str(home), "XDG_CACHE_HOME": "", "NUMBA_CACHE_DIR": ""}
    printed, said = output(python(code, PYTHONPATH=str(site), **settings))
    assert printed[:2] == ["True", "0.75"] and Path(printed[2]).is_relative_to(site)
    assert "set NUMBA_CACHE_DIR" in said
    assert set(tmp_path.rglob("*")) == files
