"""Look for the answer to a question in the places where it does not belong."""

import re
from itertools import takewhile

from nbformat import NotebookNode
from nbgrader import utils

from hemodels.homework.masters import Assignment, hidden_tests
from hemodels.homework.passages import Passage
from hemodels.homework.submissions import Submission

_DEFINITION = re.compile(r"\b(?:def|class) +(\w+)|^(\w[\w, ]*)=(?!=)|\bimport +(.+)", re.MULTILINE)
_UNDEFINED = re.compile(r"name '(\w+)' is not defined")
_WORD = re.compile(r"\w+")


def _defined(text: str) -> set[str]:
    return set(_WORD.findall(" ".join(map("".join, _DEFINITION.findall(text)))))


class CodeQuestion:
    """A check, the cells between it and the question before, and the names that they define."""

    def __init__(self, check: NotebookNode, assignment: Assignment) -> None:
        cells = assignment.notebook.cells
        earlier = cells[: cells.index(check)][::-1]
        above = list(takewhile(lambda cell: not utils.is_grade(cell), earlier))
        answers = list(filter(utils.is_solution, above))
        self.check, self.places = check, {check.id, *(cell.id for cell in above)}
        self.answers = {cell.id for cell in answers}
        lines = [line for cell in answers for line in cell.source.splitlines()]
        own = (line for line in lines if not line.startswith((" ", "import ", "from ")))
        self.names = _defined("\n".join(own))

    def untested(self, work: Submission, errors: list[str]) -> list[Passage]:
        """Return the passages that could be the answer or a part of it, and were not tested."""
        undefined = set(_UNDEFINED.findall("\n".join(errors))) - self.names
        parts = [each for each in work.passages if each.found and _defined(each.text) & undefined]
        return parts + self._other_versions(work)

    def _other_versions(self, work: Submission) -> list[Passage]:
        others = [each for each in work.passages if each.found or each.place not in self.answers]
        versions = [each for each in others if _defined(each.text) & self.names]
        if self.answers & work.attempted:
            return versions
        if len(versions) == 1 and versions[0].ran and versions[0].place in self.answers:
            # It ran after the untouched answer cell, and took its place.
            versions = []
        return versions or [each for each in others if each.place in self.places and not each.ran]

    def uses(self, names: set[str], work: Submission) -> bool:
        code = [each for place in self.places for each in work.code.get(place, [])]
        return bool(names & set(_WORD.findall(" ".join([*code, *hidden_tests(self.check)]))))


def names_question(passage: Passage, question: str) -> bool:
    """Say whether a passage has a label, such as "Q6" or "6.", with the number in a cell's id."""
    if not (number := re.search(r"\d+", question)):
        return False
    label = rf"\b(?:q|question|problem)\.? ?{number[0]}\b|^[ #*(]*{number[0]}[.):](?!\d)"
    return bool(re.search(label, passage.text, re.IGNORECASE | re.MULTILINE))
