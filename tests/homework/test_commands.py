"""The instructor's mistakes, and what a student needs."""

import subprocess
import sys

import nbformat
import numpy as np
import pandas as pd
import pytest

from hemodels.homework import check
from hemodels.homework.__main__ import main
from hemodels.homework.masters import read_master

pytestmark = pytest.mark.usefixtures("no_kernel")


@pytest.fixture
def course(small_master, tmp_path, monkeypatch):
    (tmp_path / "homework").mkdir()
    (tmp_path / "homework/small.md").write_bytes(small_master.read_bytes())
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_assigning_twice_is_harmless_and_an_edited_copy_is_kept(course, capsys):
    main(["assign", "--seed", "7"])
    main(["assign", "--seed", "7"])
    assert "up to date" in capsys.readouterr().out
    path = course / "assignments/7/small.ipynb"
    nbformat.validate(nbformat.read(path, 4))
    path.write_text("edited")
    with pytest.raises(SystemExit, match="exists already"):
        main(["assign", "--seed", "7"])
    assert path.read_text() == "edited"


def test_the_instructors_marks_are_never_overwritten(course):
    main(["assign", "--seed", "7"])
    command = ["grade", "homework/small.md", "assignments", "--seed", "7"]
    main(command)
    (course / "grades/7/small.csv").write_text("my marks")
    (course / "grades/7/small.html").unlink()
    with pytest.raises(SystemExit, match=r"small\.csv exists already"):
        main(command)
    assert (course / "grades/7/small.csv").read_text() == "my marks"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("assign part_9", "no master at part_9"),
        ("grade homework/small.md missing", "not a folder"),
        ("grade homework/small.md empty", "has no files"),
        ("grade homework/small.md .", "among the submissions"),
    ],
)
def test_a_wrong_path_is_explained(course, command, message):
    (course / "empty").mkdir()
    with pytest.raises(SystemExit, match=message):
        main([*command.split(), "--seed", "7"])
    assert not (course / "grades").exists()


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("0.200 to 0.300", "0.2-0.3", "must read like"),
        ("grade_id: parameters", "grade_id: values", "no cell has the grade_id parameters"),
        ("points: 2", "points: 0.5", "whole, positive number"),
        ("grade_id: q2_answer", "grade_id: q1_answer", "Duplicate"),
        ("q2_answer, solution: true", "q2_answer", "non-solution cell"),
        ("q2_answer, solution: true}", "q2_answer, solution: true", "not a valid master"),
        ("premium(risk, 7)", "assert premium(risk, 7)", "must be one or more expressions"),
        ("premium(risk, 7)", "premium(risk, 1e999)", "no finite value"),
        ("premium(0.5, 4), 2", "premium(0.5, 4), 3", "fails at q1_premium with seed 7"),
    ],
)
def test_a_faulty_master_is_not_handed_out(course, right, wrong, message):
    master = course / "homework/small.md"
    master.write_text(master.read_text().replace(right, wrong))
    with pytest.raises(SystemExit, match=message):
        main(["assign", "--seed", "7"])
    assert not list(course.rglob("*.ipynb"))


def test_a_seed_keeps_its_parameters_from_release_to_release(small_master):
    assert read_master(small_master, 2026).parameters.endswith("risk = 0.254")


def test_checks_need_nothing_that_binder_lacks(root):
    code = "import sys; from hemodels.homework import check; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "nbgrader" not in loaded
    assert "nbgrader" not in (root / "requirements.txt").read_text()


def test_a_check_accepts_any_container_within_the_tolerance_and_no_more(capsys):
    for answer in [(1.0009, 9e-5), np.array([[1], [0]]), pd.Series([1, 0]), [np.ones(1), 0]]:
        check(answer, [1, 0], "Think again.")
    assert capsys.readouterr().out == "Passed.\n" * 4
    for answer in [(1.0011, 0), (1, 1.1e-4), (np.nan, 0), 1, (1, 0, 0), []]:
        with pytest.raises(AssertionError, match="Hint: Think again"):
            check(answer, [1, 0], "Think again.")
    with pytest.raises(TypeError, match="`return` missing"):
        check(None, 1, "Think again.")
