"""Take a student's own work out of whatever they handed in. Nothing here runs it."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader import utils

from hemodels.homework.handouts import FORMAT, NAME_CELL, NAME_STUB, STAMP, TEXT_STUB

LARGEST_BYTES = 200e6
PICTURES = ("image/png", "image/jpeg")


class Unusable(Exception):
    """The reason why a file cannot be graded."""


@dataclass
class Submission:
    """A student's cells, each filed under the nearest cell of the handout at or above it."""

    student: str = ""
    code: dict[str, list[str]] = field(default_factory=dict)
    text: dict[str, list[str]] = field(default_factory=dict)
    pictures: dict[str, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def _inside(value: Any, *keys: str) -> Any:
    """Look into JSON that may have any shape."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _joined(lines: Any) -> str:
    text = "".join(map(str, lines)) if isinstance(lines, list) else str(lines or "")
    # JSON can hold half of a character, which nothing could then send or write.
    return text.encode(errors="replace").decode().replace("\r\n", "\n")


def _load(path: Path) -> dict[str, Any]:
    if ".ipynb_checkpoints" in path.parts:
        raise Unusable("a backup made by Jupyter")
    if not path.is_file():
        raise Unusable("not an ordinary file")
    try:
        size = path.stat().st_size
        if not 0 < size <= LARGEST_BYTES:
            raise Unusable(f"too large, at {size / 1e6:,.0f} MB" if size else "an empty file")
        # Given bytes, json detects a byte-order mark and UTF-16.
        notebook = json.loads(path.read_bytes())
    except OSError as error:
        raise Unusable(f"cannot be read: {error.strerror}") from error
    except (ValueError, RecursionError) as error:
        if path.suffix.lower() == ".ipynb":
            raise Unusable(f"not a notebook, or a damaged one: {error}") from error
        raise Unusable("not a notebook: ask for the .ipynb file, or unpack it") from error
    if not isinstance(_inside(notebook, "cells"), list):
        raise Unusable("not a notebook: it has no list of cells")
    return notebook


def _check_stamp(stamp: Any, wanted: dict[str, Any]) -> None:
    if _inside(stamp, "format") != FORMAT:
        raise Unusable(f"in format {_inside(stamp, 'format')}; this release reads format {FORMAT}")
    for key in ("assignment", "seed"):
        if stamp.get(key) != wanted[key]:
            raise Unusable(f"made for {key} {stamp.get(key)}, not {wanted[key]}")


def _identify(cell: Any, handed_out: dict[str, NotebookNode]) -> str | None:
    """Editors drop metadata or renew ids, but seldom both."""
    if _inside(cell, "metadata", NAME_CELL) is True:
        return NAME_CELL
    names = _inside(cell, "metadata", "nbgrader", "grade_id"), _inside(cell, "id")
    return next((name for name in names if isinstance(name, str) and name in handed_out), None)


def _pictures(cell: Any) -> list[str]:
    attachments = _inside(cell, "attachments")
    return [
        f"data:{kind};base64,{_joined(data)}"
        for bundle in (attachments.values() if isinstance(attachments, dict) else [])
        for kind in PICTURES
        if (data := _inside(bundle, kind))
    ]


def read_submission(path: Path, handout: NotebookNode) -> Submission:
    notebook, work = _load(path), Submission()
    if (stamp := _inside(notebook, "metadata", STAMP)) is None:
        work.notes.append("it does not say which seed it was made with")
    else:
        _check_stamp(stamp, handout.metadata[STAMP])

    handed_out = {cell.id: cell for cell in handout.cells}
    place, seen = handout.cells[0].id, set()
    for cell in notebook["cells"]:
        name, source = _identify(cell, handed_out), _joined(_inside(cell, "source"))
        place = name or place
        seen.add(name)
        if name == NAME_CELL:
            work.student = work.student or " ".join(source.replace(NAME_STUB, "").split())[:100]
        elif name and not utils.is_solution(handed_out[name]):
            if handed_out[name].cell_type == "code" and source.strip() != handed_out[name].source:
                work.notes.append(f"{name} was changed, and the original was used")
        elif _inside(cell, "cell_type") == "code" and not _is_written(handed_out.get(name or "")):
            work.code.setdefault(place, []).append(source)
        else:
            work.text.setdefault(place, []).append(source.replace(TEXT_STUB, "").strip())
            work.pictures.setdefault(place, []).extend(_pictures(cell))

    answers = [cell.id for cell in handout.cells if utils.is_solution(cell)]
    if not seen.intersection(answers):
        raise Unusable("it has none of this assignment's answer cells")
    work.notes += [f"{name} was deleted" for name in answers if name not in seen]
    return work


def _is_written(cell: NotebookNode | None) -> bool:
    return cell is not None and cell.cell_type == "markdown"
