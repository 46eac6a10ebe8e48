"""The table of marks."""

import csv
import io

from hemodels.homework.grading import Grade
from hemodels.homework.masters import Assignment, points

LONGEST_NOTES = 2000


def _as_text(text: str) -> str:
    """Keep a spreadsheet from running a student's text as a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def marks_table(assignment: Assignment, grades: list[Grade]) -> bytes:
    """Return a CSV file, with the byte-order mark by which Excel knows UTF-8."""
    code, written = (
        {cell.id: points(cell) for cell in assignment.questions(kind)}
        for kind in ("code", "markdown")
    )
    columns = code | {"code_total": sum(code.values())} | written
    writer = csv.writer(table := io.StringIO())
    headings = [f"{name} ({most})" for name, most in columns.items()]
    writer.writerow(["file", "student", "status", *headings, "notes"])
    for grade in grades:
        whole = grade.work and code.keys() <= grade.marks.keys()
        total = {"code_total": sum(grade.marks[name] for name in code)} if whole else {}
        writer.writerow(
            [
                _as_text(grade.file),
                _as_text(grade.work.student if grade.work else ""),
                "graded" if grade.work else "not graded",
                *((grade.marks | total).get(name, "") for name in columns),
                _as_text(" | ".join(dict.fromkeys(grade.notes))[:LONGEST_NOTES]),
            ]
        )
    return table.getvalue().encode("utf-8-sig", "backslashreplace")
