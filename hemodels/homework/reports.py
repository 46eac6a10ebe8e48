"""The table of marks, and the page on which the instructor reads the written answers."""

import csv
import io
from html import escape

from hemodels.homework.checks import listed
from hemodels.homework.grading import Grade, Key, written_answer
from hemodels.homework.masters import Assignment, hidden_tests, points

LONGEST_NOTES = 2000
LONGEST_ANSWER = 20_000
STYLE = """
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 sans-serif }
h3 { border-top: 1px solid #888; padding-top: 0.5rem; font-size: 1rem }
p, li { white-space: pre-wrap; overflow-wrap: anywhere }
img { max-width: 100% }
"""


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
        total = {"code_total": sum(grade.marks[name] for name in code)} if grade.work else {}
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


def written_answers(assignment: Assignment, key: Key, grades: list[Grade]) -> bytes:
    """Return a web page with one question at a time, and its answers in the table's order."""
    title = escape(f"Written answers to {assignment.name}, seed {assignment.seed}")
    page = [
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>',
        f"<style>{STYLE}</style><h1>{title}</h1><h2>This seed's numbers</h2>",
        f"<pre>{escape(assignment.parameters)}</pre><ul>",
    ]
    for question in assignment.questions("code"):
        for test, values in zip(hidden_tests(question), key[question.id], strict=True):
            page.append(f"<li><code>{escape(test)}</code>: {listed(values)}</li>")
    page.append("</ul>")
    for question in assignment.questions("markdown"):
        page += [
            f"<h2>{escape(question.id)} ({points(question)})</h2>",
            f"<p>{escape(assignment.prompt(question).source)}</p>",
            f"<h3>Model answer</h3><p>{escape(question.source)}</p>",
        ]
        for grade in grades:
            if grade.work:
                text, pictures = written_answer(assignment, grade.work, question)
                if len(text) > LONGEST_ANSWER:
                    text = text[:LONGEST_ANSWER] + "\n[The rest is in the notebook.]"
                heading = ": ".join(filter(None, [grade.file, grade.work.student]))
                page.append(f"<h3>{escape(heading)}</h3><p>{escape(text or '[No answer.]')}</p>")
                page += [f'<img alt="Attached picture" src="{escape(each)}">' for each in pictures]
    return "\n".join(page).encode("utf-8", "backslashreplace")
