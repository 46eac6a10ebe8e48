"""The student's copy of an assignment."""

from copy import deepcopy

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions, LockCells

from hemodels.homework.checks import TOLERANCE
from hemodels.homework.masters import Assignment, HomeworkError

STAMP = "hemodels_homework"
FORMAT = 1
INSTRUCTIONS_CELL = "instructions"
NAME_CELL = "student"
NAME_STUB = "YOUR NAME HERE"
TEXT_STUB = "YOUR ANSWER HERE"

INSTRUCTIONS = f"""\
**How to work.** Replace each `raise NotImplementedError()` with your code, and each
"{TEXT_STUB}" with a paragraph. You may add cells. Changes to the cells that are given
are ignored. Any method will do, if each number is within {TOLERANCE}.

The checks try your functions on the economy `practice`. Your marks come from `economy` and from
other arguments, so use what each function is passed, and think about cases that the checks leave
out. Written answers should quote your numbers for `economy`.

**Before you hand in** this `.ipynb` file, restart the kernel and run all cells: each should take
seconds. Binder forgets your work when you leave it idle, so download the file often.

Double-click the next cell, and type your name."""


def student_copy(assignment: Assignment) -> NotebookNode:
    """Return the notebook without its solutions and hidden tests."""
    notebook = deepcopy(assignment.notebook)
    notebook.metadata = {}
    # Without jupytext's metadata, JupyterLab keeps it as a plain notebook.
    notebook.metadata.update(
        kernelspec={"display_name": "Python 3", "language": "python", "name": "python3"},
        **{STAMP: {"format": FORMAT, "assignment": assignment.name, "seed": assignment.seed}},
    )
    try:
        for step in (ClearSolutions(text_stub=TEXT_STUB), ClearHiddenTests(), LockCells()):
            notebook, _ = step.preprocess(notebook, {})
    except RuntimeError as error:
        raise HomeworkError(f"{assignment.name} is not a valid master: {error}") from error
    notebook.cells[1:1] = [
        new_markdown_cell(INSTRUCTIONS, id=INSTRUCTIONS_CELL, metadata={"editable": False}),
        new_markdown_cell(NAME_STUB, id=NAME_CELL, metadata={"deletable": False, NAME_CELL: True}),
    ]
    return notebook
