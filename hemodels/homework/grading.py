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
from hemodels.homework.misplaced import CodeQuestion, names_question
from hemodels.homework.passages import Passage
from hemodels.homework.running import Step
from hemodels.homework.submissions import Submission, Unusable, read_submission

Key = dict[str, tuple[list[float], ...]]
# What browsers, Jupyter and file managers add to the name of a second copy.
_COPY = re.compile(r"( ?\(\d+\)|[ -]+copy ?\d*)+$")


@dataclass
class Grade:
    """One file's marks. ``work`` is None if it could not be graded, and a note then says why.

    A question that is not in ``marks`` is left to the instructor, who reads what is ``written``
    under each written question, and what is ``unplaced``.
    """

    file: str
    work: Submission | None = None
    marks: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    written: dict[str, list[Passage]] = field(default_factory=dict)
    unplaced: list[Passage] = field(default_factory=list)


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


def _explained(error: str) -> str:
    if error.startswith("StdinNotImplementedError"):
        return "it calls input(), which nobody can answer during grading"
    return "no answer" if error == "NotImplementedError" else error


def _mark_code(
    grade: Grade, work: Submission, assignment: Assignment, key: Key, seconds: int
) -> list[Passage]:
    """Mark the questions in code, and return the untested passages that could change a mark."""
    questions = {cell.id: CodeQuestion(cell, assignment) for cell in assignment.questions("code")}
    steps = _steps(assignment, work)
    untested: list[Passage] = []
    errors: list[str] = []
    in_doubt: set[str] = set()
    for step, outcome in zip(steps, running.run(steps, seconds), strict=True):
        errors.append(error := _explained(outcome.error))
        if step.expressions:
            wanted, values, question = key[step.name], outcome.values, questions[step.name]
            if len(values) == len(wanted) and all(map(agrees, values, wanted)):
                grade.marks[step.name], error = points(question.check), ""
            elif outcome.error.startswith(running.NOT_RUN):
                error += ", so its mark is left empty"
            elif versions := question.untested(work, errors):
                error = "its mark is left empty, since the answer may be outside its cell"
                untested += versions
                in_doubt |= question.names
            elif question.uses(in_doubt, work):
                error = "its mark is left empty, since it uses an answer that may be misplaced"
                in_doubt |= question.names
            else:
                grade.marks[step.name], error = 0, error or "wrong answer"
            errors = []
        if error:
            grade.notes.append(f"{step.name}: {error}")
    return untested


def _mark_writing(
    grade: Grade, work: Submission, assignment: Assignment, untested: list[Passage]
) -> None:
    """Give zero to a blank answer only if nothing else in the notebook could be that answer."""
    others = work.passages
    for question in assignment.questions("markdown"):
        places = assignment.prompt(question).id, question.id
        grade.written[question.id] = [each for each in others if each.place in places]
        others = [each for each in others if each.place not in places]
    blank = [name for name, passages in grade.written.items() if not passages]
    # Comments and figures in code that ran are worth reading only if an answer is missing.
    grade.unplaced = [
        each._replace(found=each.found or f"Typed in {each.place}")
        for each in others
        if not each.ran or each in untested or (blank and (each.pictures or each.has_words))
    ]
    placed = [each for passages in grade.written.values() for each in passages]
    if strays := [each.found for each in placed + grade.unplaced if each.found]:
        where = "; ".join(each[0].lower() + each[1:] for each in list(dict.fromkeys(strays))[:5])
        grade.notes.insert(0, f"text outside the answer cells is on the marking page ({where})")
        return
    for name in blank:
        if other := next((each.place for each in placed if names_question(each, name)), None):
            grade.notes.append(f"{name}: its mark is left empty, since {other} may answer it too")
        else:
            grade.marks[name] = 0


def grade_file(
    path: Path, name: str, assignment: Assignment, handout: NotebookNode, key: Key, seconds: int
) -> Grade:
    try:
        work = read_submission(path, handout)
        grade = Grade(name, work, notes=list(work.notes))
        untested = _mark_code(grade, work, assignment, key, seconds)
        _mark_writing(grade, work, assignment, untested)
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
