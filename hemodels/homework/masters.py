"""Read a master notebook, and draw its parameters from the instructor's seed."""

import ast
import random
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import jupytext
from jupytext.myst import MystMetadataParsingError
from nbformat import NotebookNode, ValidationError
from nbgrader import utils
from nbgrader.nbgraderformat import SCHEMA_VERSION, MetadataValidator

PARAMETERS = "parameters"
_NUMBER = r"-?\d+(?:\.\d+)?"
_DRAWN = re.compile(rf"= ?{_NUMBER}(,?) +# drawn from ({_NUMBER}) to ({_NUMBER}) *$", re.MULTILINE)
_HIDDEN = re.compile(r"^### BEGIN HIDDEN TESTS$(.*?)^### END HIDDEN TESTS$", re.M | re.DOTALL)


class HomeworkError(ValueError):
    """A mistake that the instructor can mend, and that needs no traceback."""


@dataclass(frozen=True)
class Assignment:
    """A master with one seed's parameters. Every cell's ``id`` is its nbgrader ``grade_id``."""

    name: str
    seed: int
    notebook: NotebookNode

    @property
    def parameters(self) -> str:
        return next(cell.source for cell in self.notebook.cells if cell.id == PARAMETERS)

    def questions(self, cell_type: str) -> list[NotebookNode]:
        """Return the cells that carry marks: ``"code"`` for checks, ``"markdown"`` for writing."""
        cells = self.notebook.cells
        return [cell for cell in cells if utils.is_grade(cell) and cell.cell_type == cell_type]

    def prompt(self, question: NotebookNode) -> NotebookNode:
        """Return the cell that asks a written question, which is the one above its answer."""
        return self.notebook.cells[self.notebook.cells.index(question) - 1]


def points(cell: NotebookNode) -> int:
    return cell.metadata.nbgrader.points


def hidden_tests(cell: NotebookNode) -> tuple[str, ...]:
    """Return the expressions whose values a student must share with the master."""
    statements = ast.parse("\n".join(_HIDDEN.findall(cell.source))).body
    if not statements or not all(isinstance(each, ast.Expr) for each in statements):
        raise ValueError(f"the hidden tests of {cell.id} must be one or more expressions")
    return tuple(map(ast.unparse, statements))


def draw(source: str, uniform: Callable[[], float]) -> str:
    """Replace each value that is marked ``# drawn from LOW to HIGH``, to as many decimals."""

    def drawn(match: re.Match[str]) -> str:
        comma, low, high = match.groups()
        decimals = max(len(end.partition(".")[2]) for end in (low, high))
        value = float(low) + uniform() * (float(high) - float(low))
        return f"{'= ' if match[0][1] == ' ' else '='}{value:.{decimals}f}{comma}"

    source, count = _DRAWN.subn(drawn, source)
    if not count or "drawn from" in source:
        raise ValueError("a drawn parameter must read like `bill=0.45,  # drawn from 0.40 to 0.50`")
    return source


def _complete(notebook: NotebookNode) -> None:
    """Fill in the metadata that a master may leave out, and refuse what could not be graded."""
    for index, cell in enumerate(notebook.cells):
        given = cell.metadata.get("nbgrader", {})
        defaults = {"grade_id": f"cell_{index}", "grade": False, "solution": False}
        locked = not given.get("solution", False)
        cell.metadata = {}
        cell.metadata["nbgrader"] = {
            **defaults,
            "locked": locked,
            "schema_version": SCHEMA_VERSION,
            **given,
        }
        cell.id = cell.metadata.nbgrader.grade_id
        if utils.is_grade(cell) and not (type(given.get("points")) is int and points(cell) > 0):
            raise ValueError(f"{cell.id} needs a whole, positive number of points")
        if utils.is_grade(cell) and cell.cell_type == "code":
            hidden_tests(cell)
    MetadataValidator().validate_nb(notebook)


def read_master(path: Path, seed: int) -> Assignment:
    if not path.is_file():
        raise HomeworkError(f"there is no master at {path}; give a path like homework/part_1.md")
    try:
        notebook = jupytext.reads(path.read_text(encoding="utf-8-sig"), fmt="md:myst")
        _complete(notebook)
        cell = next((cell for cell in notebook.cells if cell.id == PARAMETERS), None)
        if cell is None:
            raise ValueError(f"no cell has the grade_id {PARAMETERS}")
        # Python, unlike NumPy, promises the same stream in every later release.
        cell.source = draw(cell.source, random.Random(f"{path.stem} {seed}").random)
    except (ValueError, SyntaxError, MystMetadataParsingError, ValidationError) as error:
        raise HomeworkError(f"{path} is not a valid master: {error}") from error
    return Assignment(path.stem, seed, notebook)
