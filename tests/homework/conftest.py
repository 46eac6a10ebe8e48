import csv
import json
from pathlib import Path

import pytest

pytest.importorskip("nbgrader", reason="install requirements-homework.txt")

from hemodels.homework import running
from hemodels.homework.__main__ import main
from hemodels.homework.checks import as_numbers
from hemodels.homework.handouts import student_copy
from hemodels.homework.masters import read_master

RIGHT = {
    "q1_answer": "def premium(risk, bill):\n    return bill * risk",
    "q2_answer": "def variance(risk, bill):\n    return (risk - risk**2) * bill * bill",
    "q3_why": "Risk is unpleasant.",
}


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


@pytest.fixture
def work(small_master):
    def filled(seed=1, answers=RIGHT, **changes):
        notebook = json.loads(json.dumps(student_copy(read_master(small_master, seed))))
        for cell in notebook["cells"]:
            cell["source"] = (answers | changes).get(cell["id"], cell["source"])
        return notebook

    return filled


@pytest.fixture
def grade(small_master, tmp_path):
    def rows(files, *options):
        folder, output = tmp_path / "handed in", tmp_path / "out"
        contents = {
            folder / name: each if isinstance(each, bytes) else json.dumps(each).encode()
            for name, each in files.items()
        }
        for path, content in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        arguments = [small_master, folder, "--seed", 1, "--output", output, *options]
        main(["grade", *map(str, arguments)])
        assert {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()} == contents
        assert (output / "small.csv").read_bytes().startswith(b"\xef\xbb\xbffile,student,status,")
        with (output / "small.csv").open(encoding="utf-8-sig", newline="") as file:
            found = list(csv.DictReader(file))
        assert len(found) == len(files)
        return {row["file"]: row for row in found}

    return rows
