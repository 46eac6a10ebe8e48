"""Mark submissions against the master.

nbgrader's own autograder trusts an assertion that runs beside the student's code. Here a kernel
only reports numbers, and they are compared outside it with those that the master gave.
"""

import math
import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from nbformat import NotebookNode
from nbgrader import utils

from hemodels.homework import running
from hemodels.homework.checks import agrees
from hemodels.homework.masters import PARAMETERS, Assignment, HomeworkError, hidden_tests, points
from hemodels.homework.running import Step
from hemodels.homework.submissions import Submission, Unusable, read_submission

Key = dict[str, tuple[list[float], ...]]
# What browsers, Jupyter and file managers add to the name of a second copy.
_COPY = re.compile(r"( ?\(\d+\)|[ -]+copy ?\d*)+$")


@dataclass
class Grade:
    """One file's marks. ``work`` is None if it could not be graded, and a note then says why."""

    file: str
    work: Submission | None = None
    marks: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def answer_key(assignment: Assignment) -> Key:
    """Run the master, visible checks included, and return the values of its hidden tests."""
    steps = [
        Step(cell.id, cell.source, hidden_tests(cell) if utils.is_grade(cell) else (), given=True)
        for cell in assignment.notebook.cells
        if cell.cell_type == "code"
    ]
    key = {}
    for step, (error, values) in zip(steps, running.run(steps, 1), strict=True):
        if error or not all(each and all(map(math.isfinite, each)) for each in values):
            raise HomeworkError(
                f"{assignment.name} fails at {step.name} with seed {assignment.seed}: "
                f"{error or 'a hidden test has no finite value'}"
            )
        if step.expressions:
            key[step.name] = values
    return key


def _steps(assignment: Assignment, work: Submission) -> list[Step]:
    """Put the student's code among the master's given cells, in the master's order."""
    cells = assignment.notebook.cells
    own = {cell.id for cell in cells}
    # Cells added under the instructions or the name come before everything else.
    opening = [code for place, codes in work.code.items() if place not in own for code in codes]
    steps = [Step("an added cell", code) for code in opening]
    for cell in cells:
        if cell.cell_type == "code" and utils.is_grade(cell):
            # An experiment with `economy` should not cost the marks of later questions.
            steps.append(Step(PARAMETERS, assignment.parameters))
            steps.append(Step(cell.id, "", hidden_tests(cell)))
        elif cell.cell_type == "code" and not utils.is_solution(cell):
            steps.append(Step(cell.id, cell.source, given=True))
        name = cell.id if utils.is_solution(cell) else "an added cell"
        steps += [Step(name, code) for code in work.code.get(cell.id, [])]
    return steps


def written_answer(
    assignment: Assignment, work: Submission, question: NotebookNode
) -> tuple[str, list[str]]:
    """Return the text and the pictures that stand under one written question."""
    places = assignment.prompt(question).id, question.id
    text = "\n\n".join(each for place in places for each in work.text.get(place, []) if each)
    return text, [each for place in places for each in work.pictures.get(place, [])]


def _mark(grade: Grade, work: Submission, assignment: Assignment, key: Key, seconds: int) -> None:
    worth = {cell.id: points(cell) for cell in assignment.questions("code")}
    steps = _steps(assignment, work)
    for step, (error, values) in zip(steps, running.run(steps, seconds), strict=True):
        if step.expressions:
            wanted = key[step.name]
            right = len(values) == len(wanted) and all(map(agrees, values, wanted))
            grade.marks[step.name] = worth[step.name] * right
            error = "" if right else error or "wrong answer"
        if error:
            grade.notes.append(f"{step.name}: {error.replace('NotImplementedError', 'no answer')}")
    for question in assignment.questions("markdown"):
        if not any(written_answer(assignment, work, question)):
            grade.marks[question.id] = 0


def grade_file(
    path: Path, name: str, assignment: Assignment, handout: NotebookNode, key: Key, seconds: int
) -> Grade:
    try:
        work = read_submission(path, handout)
        grade = Grade(name, work, notes=list(work.notes))
        _mark(grade, work, assignment, key, seconds)
    except Unusable as reason:
        return Grade(name, notes=[str(reason)[:200]])
    except Exception as error:
        # Students' code can do anything to a kernel, and the rest of the class must be graded.
        return Grade(name, notes=[f"the grader failed: {error!r}"[:200]])
    return grade


def note_repeats(grades: list[Grade]) -> None:
    """Point out files from one student: by the name inside or, failing that, by the file's."""
    files = defaultdict(list)
    for grade in grades:
        student = grade.work.student if grade.work else ""
        name = student or _COPY.sub("", str(Path(grade.file).with_suffix("")).casefold())
        files[unicodedata.normalize("NFC", name.casefold())].append(grade)
    for group in files.values():
        for grade in group:
            if others := [other.file for other in group if other is not grade]:
                grade.notes.insert(0, f"seems to be the same student as {', '.join(others[:5])}")
