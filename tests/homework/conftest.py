from pathlib import Path

import pytest

pytest.importorskip("nbgrader", reason="install requirements-homework.txt")

from hemodels.homework import running
from hemodels.homework.checks import as_numbers


def run_here(steps, seconds):
    """Stand in for a kernel where the cells are the point, since one takes seconds to start."""
    names, outcomes = {}, []
    for step in steps:
        try:
            exec(step.code, names)
            values = tuple(as_numbers(eval(each, names)) for each in step.expressions)
            outcomes.append(running.Outcome(values=values))
        except Exception as error:
            message = f"{type(error).__name__}: {error}"
            outcomes.append(running.Outcome(message.removesuffix(": ")))
    return outcomes


@pytest.fixture
def no_kernel(monkeypatch):
    monkeypatch.setattr(running, "run", run_here)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def small_master():
    return Path(__file__).with_name("small.md")
