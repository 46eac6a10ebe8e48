"""Sweeps whose function and classes are defined in a notebook or a script."""

import multiprocessing
import re
import subprocess
import sys
from pathlib import Path

import pytest

START = """
import dataclasses, multiprocessing, threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
import hemodels
from hemodels import two_period

def new_pool(method="spawn", **options):
    return ProcessPoolExecutor(1, multiprocessing.get_context(method), **options)
"""
forks = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")


@pytest.fixture
def printed(run_cells):
    def run(*cells):
        outputs = [each for cell in run_cells(START, *cells) for each in cell]
        assert [each.traceback for each in outputs if each.output_type == "error"] == []
        return "".join(each.text for each in outputs if each.get("name") == "stdout").splitlines()

    return run


def test_the_example_of_the_api_page_runs_in_a_cell_and_resumes(printed, tmp_path):
    page = (Path(__file__).parents[2] / "book/reference/api.md").read_text(encoding="utf-8")
    example = re.search(r"## Sweeps\n.*?```python\n(.+?)```", page, re.DOTALL)[1]
    check = "print(abs(rows[1] - moments(0.05)).max() < 1e-9)"
    spawn = "multiprocessing.set_start_method('spawn', force=True)"
    assert printed(spawn, example, example, check) == ["True"]
    assert len(list(tmp_path.glob("markups/*.csv"))) == 3


def test_a_notebooks_classes_go_to_a_worker_and_come_back_as_themselves(printed):
    definitions = """
@dataclasses.dataclass(frozen=True, kw_only=True)
class Flat(two_period.Policy):
    def subsidy(self, premium, wage):
        return SHARE * premium + 0 * wage

class Refusal(Exception):
    pass

def solve(policy):
    if policy is None:
        raise Refusal("no policy")
    return two_period.solve(policy=policy)

SHARE, pool = 0.5, new_pool()
"""
    sweeps = """
for SHARE in (0.2, 0.4):
    (result,) = hemodels.sweep(solve, [Flat()], pool)
    print(type(result.policy) is Flat, result.prices == solve(Flat()).prices)
SHARE = 0.75
print(result.policy.subsidy(4, 0))
try:
    hemodels.sweep(solve, [None, Flat()], pool)
except Refusal as error:
    print(error.results[1].policy == Flat(), "in solve" in str(error.__cause__))
print(hemodels.sweep(lambda x: x * SHARE, [4], pool))
pool.shutdown()
"""
    assert printed(definitions, sweeps) == ["True True", "True True", "3.0", "True True", "[3.0]"]


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_pool_that_is_already_running_gets_the_edited_function(printed, method):
    cell = "def f(x):\n    return {}\nprint(hemodels.sweep(f, [3], pool))"
    cells = [f"pool = new_pool({method!r})", cell.format("x"), cell.format("-x"), "pool.shutdown()"]
    assert printed(*cells) == ["[3]", "[-3]"]


LOCKED = """
lock = threading.Lock()
def f(x):
    with lock:
        return -x
"""


CACHED = """
from functools import cache
@cache
def negative(x):
    return -x
def f(x):
    return negative(x)
"""


@pytest.mark.parametrize("cell", [LOCKED, CACHED], ids=["lock", "cache"])
def test_what_cannot_be_sent_is_explained_and_spares_the_pool(printed, cell):
    sweeps = """
with new_pool() as pool:
    try:
        hemodels.sweep(f, [3], pool)
    except AttributeError as error:
        print("Put it in a module" in error.__notes__[0], hemodels.sweep(abs, [-1], pool))
with ThreadPoolExecutor() as pool:
    print(hemodels.sweep(f, [3], pool))
"""
    assert printed(cell, sweeps) == ["True [1]", "[-3]"]


INITIALIZED = """
SCALE = None
def set_scale():
    global SCALE
    SCALE = 10
def scaled(x):
    return SCALE * x
"""


@forks
def test_a_forked_worker_keeps_its_locks_and_what_its_initializer_set(printed):
    sweep = "with new_pool('fork'{}) as pool:\n    print(hemodels.sweep({}, [3], pool))"
    sweeps = [sweep.format("", "f"), sweep.format(", initializer=set_scale", "scaled")]
    assert printed(LOCKED, INITIALIZED, *sweeps) == ["[-3]", "[30]"]


def test_a_scripts_worker_keeps_its_variables_and_gets_what_it_lacks(tmp_path):
    main = """
if __name__ == "__main__":
    def guarded(x):
        return -x
    with new_pool(initializer=set_scale) as pool:
        print(hemodels.sweep(scaled, [3], pool), hemodels.sweep(guarded, [3], pool))
"""
    (script := tmp_path / "script.py").write_text(START + INITIALIZED + main)
    assert subprocess.check_output([sys.executable, script], text=True) == "[30] [-3]\n"
