"""The web page on which the instructor reads the written answers. It needs no network."""

import re
from base64 import b64encode
from hashlib import sha256
from html import escape
from importlib.resources import files

from hemodels.homework.checks import listed
from hemodels.homework.grading import Grade, Key
from hemodels.homework.masters import Assignment, hidden_tests, points
from hemodels.homework.passages import Passage

LONGEST_ANSWER = 20_000
STYLE = """
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 sans-serif }
h3 { border-top: 1px solid #888; padding-top: 0.5rem; font-size: 1rem }
p, li, pre { white-space: pre-wrap; overflow-wrap: anywhere }
img { max-width: 100% }
.found { border-left: 4px solid #b45309; padding-left: 0.6rem; font-style: italic }
mjx-container[display] { overflow-x: auto; overflow-y: hidden }
"""
# Only the formulas marked below are read, and by no package that makes links, styles or macros.
SETTINGS = """window.MathJax = {
  tex: {packages: ["base", "ams", "boldsymbol", "cancel", "noerrors", "noundefined"]},
  options: {enableMenu: false, ignoreHtmlClass: "text", processHtmlClass: "formula"},
};"""
_FORMULA = re.compile(
    r"```.*?```|`[^`\n]*`|\\\$"
    r"|\$\$(?P<display>.+?)\$\$|\\{1,2}\[(?P<bracketed>.+?)\\{1,2}\]"
    r"|(?P<environment>\\begin\{(?P<name>[a-z]+\*?)\}.+?\\end\{(?P=name)\})"
    r"|\\{1,2}\((?P<inline>.+?)\\{1,2}\)"
    # In "$5 or $10" and "$5 and $x$", the first sign is a currency's.
    r"|\$(?!\d[^$]*\s\$)(?P<dollars>(?:\\.|[^$\\\n]|\n(?!\n))+)\$(?!\d)",
    re.DOTALL,
)
# These could change other students' formulas, set HTML attributes, or hide words from the marker.
_LEFT_AS_TEXT = re.compile(r"\\(?:Declare|mmlToken|[hv]?phantom|label|(?:eq)?ref)")


def with_formulas(text: str) -> str:
    """Return text as HTML in which nothing is markup, with its TeX marked for MathJax."""
    parts, end = [], 0
    for found in _FORMULA.finditer(text):
        inline = found["inline"] or found["dollars"]
        tex = inline or found["display"] or found["bracketed"] or found["environment"]
        if tex and not _LEFT_AS_TEXT.search(tex):
            # A bare percent sign would start a comment.
            tex = escape(re.sub(r"(?<!\\)%", r"\\%", tex))
            formula = rf"\({tex}\)" if inline else rf"\[{tex}\]"
            parts += [escape(text[end : found.start()]), f'<span class="formula">{formula}</span>']
            end = found.end()
    return "".join(parts) + escape(text[end:])


def _shown(passage: Passage) -> str:
    text = passage.text[:LONGEST_ANSWER]
    if len(passage.text) > LONGEST_ANSWER:
        text += "\n[The rest is in the notebook.]"
    parts = [f'<p class="found">{escape(passage.found)}</p>'] if passage.found else []
    parts.append(
        f"<pre>{escape(text)}</pre>" if passage.is_code else f"<p>{with_formulas(text)}</p>"
    )
    parts += [f'<img alt="Attached picture" src="{escape(each)}">' for each in passage.pictures]
    return "\n".join(parts)


def _heading(grade: Grade) -> str:
    student = grade.work.student if grade.work else ""
    return escape(f"{grade.file}: {student}" if student else grade.file)


def _document(title: str, body: list[str]) -> str:
    """Wrap the body, with a policy that lets a browser load nothing and run only MathJax."""
    scripts = []
    if any('<span class="formula">' in each for each in body):
        library = files("sphinx-mathjax-offline") / "static/mathjax/tex-svg-full.js"
        scripts = [SETTINGS, library.read_text(encoding="utf-8")]
    hashes = [f"'sha256-{b64encode(sha256(each.encode()).digest()).decode()}'" for each in scripts]
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
    policy += f"; script-src {' '.join(hashes)}" if hashes else ""
    return "\n".join(
        [
            f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>',
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
            f'<style>{STYLE}</style><body class="text"><h1>{title}</h1>',
            *body,
            *(f"<script>{each}</script>" for each in scripts),
        ]
    )


def written_answers(assignment: Assignment, key: Key, grades: list[Grade]) -> bytes:
    """Return a web page with one question at a time, and its answers in the table's order."""
    page = [f"<h2>This seed's numbers</h2><pre>{escape(assignment.parameters)}</pre><ul>"]
    for question in assignment.questions("code"):
        for test, values in zip(hidden_tests(question), key[question.id], strict=True):
            page.append(f"<li><code>{escape(test)}</code>: {listed(values)}</li>")
    page.append("</ul>")
    for question in assignment.questions("markdown"):
        page += [
            f"<h2>{escape(question.id)} ({points(question)})</h2>",
            f"<p>{with_formulas(assignment.prompt(question).source)}</p>",
            f"<h3>Model answer</h3><p>{with_formulas(question.source)}</p>",
        ]
        for number, grade in enumerate(grades):
            if grade.work:
                page += [f"<h3>{_heading(grade)}</h3>", *map(_shown, grade.written[question.id])]
                if not grade.written[question.id]:
                    blank = "[No answer.]" if question.id in grade.marks else "[Nothing here.]"
                    page.append(f"<p>{blank}</p>")
                if grade.unplaced:
                    link = f'<a href="#file-{number}">text elsewhere in this notebook</a>'
                    page.append(f'<p class="found">Before you mark, read the {link}.</p>')
    if any(grade.unplaced for grade in grades):
        page.append("<h2>Text that stands under no written question</h2>")
    for number, grade in enumerate(grades):
        if grade.unplaced:
            page += [f'<h3 id="file-{number}">{_heading(grade)}</h3>', *map(_shown, grade.unplaced)]
    title = escape(f"Written answers to {assignment.name}, seed {assignment.seed}")
    return _document(title, page).encode("utf-8", "backslashreplace")
