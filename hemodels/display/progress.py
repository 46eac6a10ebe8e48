"""Progress bars for work that takes longer than two seconds."""

from functools import lru_cache
from html import escape
from typing import Any

from tqdm import tqdm

from hemodels._site import building_site
from hemodels.display._kernel import notebook_shell
from hemodels.numerics.threads import in_task


class _Board:
    """One output that holds all the bars of a notebook's cell, and is empty when they have ended.

    A notebook cannot erase standard error, where each bar would leave a pink box.
    """

    def __init__(self) -> None:
        self.lines: dict[object, str] = {}
        self.handle: Any = None

    def show(self, bar: object, line: str) -> None:
        from IPython.display import display

        self.lines[bar] = line
        self.lines = {each: text for each, text in self.lines.items() if text}
        text = "\n".join(self.lines.values())
        output = {"text/plain": text, "text/html": text and f"<pre>{escape(text)}</pre>"}
        if self.handle is not None:
            self.handle.update(output, raw=True)
        elif text:
            self.handle = display(output, raw=True, display_id=True)


@lru_cache(maxsize=1)
def _board(_execution_count: int) -> _Board:
    return _Board()


class _Line:
    """The file to which tqdm writes one bar."""

    encoding = "utf-8"

    def __init__(self, board: _Board) -> None:
        self.board = board

    def write(self, text: str) -> None:
        if text:
            self.board.show(self, text.strip())

    def flush(self) -> None:
        pass


def progress(description: str, total: int | None = None) -> "tqdm[Any]":
    """Return a bar that appears after two seconds, but not in a worker or a build of the site."""
    options: dict[str, Any] = {"disable": building_site() or in_task()}
    if shell := notebook_shell():
        options |= {"file": _Line(_board(shell.execution_count)), "position": 0}
    return tqdm(desc=description, total=total, delay=2, leave=False, **options)
