"""The words and pictures in a cell of a student's notebook, whose JSON may have any shape."""

import ast
import re
import warnings
from base64 import b64encode
from difflib import SequenceMatcher
from typing import Any, NamedTuple

PICTURES = ("png", "jpeg", "jpg", "gif", "webp", "bmp", "svg+xml")
# Colab pastes a picture into the text itself, where Jupyter attaches it to the cell.
_INLINE = re.compile(
    rf"data:image/(?:{'|'.join(map(re.escape, PICTURES))});base64,"
    r"[A-Za-z0-9+/]+(?:\n[A-Za-z0-9+/]{60,})*(?:\n[A-Za-z0-9+/]+(?=[=)\"']))?=*",
    re.IGNORECASE,
)
_REMARK = re.compile(r"#.*|\"\"\"(?s:.*?)\"\"\"|'''(?s:.*?)'''|\"[^\"\n]*\"|'[^'\n]*'")


class Passage(NamedTuple):
    """Something that a student wrote, and the nearest cell of the handout at or above it.

    ``found`` says how it came to be there, and is empty for an answer in its own cell. Code
    that ``ran`` has been graded as code, but if it ``has_words``, those have not been read.
    """

    place: str
    text: str
    pictures: list[str]
    found: str = ""
    is_code: bool = False
    ran: bool = False
    has_words: bool = False


def inside(value: Any, *keys: str) -> Any:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def joined(lines: Any) -> str:
    text = "".join(map(str, lines)) if isinstance(lines, list) else str(lines or "")
    # JSON can hold half of a character, which nothing could then send or write.
    return text.encode(errors="replace").decode().replace("\r\n", "\n")


def _address(kind: str, data: str) -> str:
    if data.lstrip().startswith("<"):
        # SVG is often stored as it is. Inside an <img>, it can run no script.
        data = b64encode(data.encode()).decode()
    return f"data:image/{kind};base64,{''.join(data.split())}"


def _pictures(cell: Any) -> list[str]:
    """Return a cell's attachments, and any figures among its saved outputs."""
    attachments, outputs = inside(cell, "attachments"), inside(cell, "outputs")
    bundles = list(attachments.values()) if isinstance(attachments, dict) else []
    bundles += [inside(each, "data") for each in outputs] if isinstance(outputs, list) else []
    return [
        _address(kind, joined(data))
        for bundle in bundles
        for kind in PICTURES
        if (data := inside(bundle, f"image/{kind}"))
    ]


def passage(cell: Any, place: str, text: str, found: str = "") -> Passage | None:
    """Return some of a cell's text with all of its pictures, or None if there are neither."""
    pictures = _INLINE.findall(text) + _pictures(cell)
    text = _INLINE.sub("picture below", text).strip()
    return Passage(place, text, pictures, found) if text or pictures else None


def code_that_ran(cell: Any, place: str, found: str, given: str = "") -> Passage | None:
    """Return a cell of code, of which the handout had ``given`` some."""
    source = joined(inside(cell, "source"))
    has_words = bool(_remarks(source) - _remarks(given)) or not _is_python(source)
    code = passage(cell, place, source, found)
    return code and code._replace(is_code=True, ran=True, has_words=has_words)


def new_lines(source: str, original: str) -> str:
    """Return the lines that were added or changed. An editor's changes of spacing do not count."""
    if source.split() == original.split():
        return ""
    lines = source.splitlines()
    old, new = ([line.strip() for line in each] for each in (original.splitlines(), lines))
    changes = SequenceMatcher(None, old, new).get_opcodes()
    return "\n".join(line for tag, _, _, i, j in changes if tag != "equal" for line in lines[i:j])


def _remarks(code: str) -> set[str]:
    """Return the comments, and the strings of more than one word."""
    found = (each.strip() for each in _REMARK.findall(code))
    return {each for each in found if each.startswith("#") or len(each.split()) > 1}


def _is_python(code: str) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            ast.parse(re.sub(r"^[ \t]*[%!].*", "", code, flags=re.MULTILINE))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return True
