"""Figures with captions and alt text, and listings of the package's own source."""

import inspect
import sys
from base64 import b64encode
from collections.abc import Callable
from html import escape
from io import BytesIO
from textwrap import dedent
from typing import TYPE_CHECKING, Any

from hemodels._site import building_site

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


def picture(figure: "Figure", dots_per_inch: int) -> tuple[str, int]:
    """Return a figure as a data address, and the width in pixels at which to show it."""
    if not hasattr(figure, "savefig"):
        raise TypeError(f"expected a matplotlib Figure, not {type(figure).__name__}")
    figure.savefig(
        buffer := BytesIO(), format="webp", dpi=dots_per_inch, pil_kwargs={"quality": 75}
    )
    # A figure made with pyplot would otherwise show a second time, and stay in memory.
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)
    address = f"data:image/webp;base64,{b64encode(buffer.getvalue()).decode()}"
    return address, round(96 * figure.get_figwidth())


def figure_html(address: str, width: int, caption: str, alt: str) -> str:
    return (
        '<figure class="hemodels-figure" style="margin: 0.5em 0">'
        f'<img src="{address}" alt="{escape(alt)}" style="width: {width}px; max-width: 100%">'
        f'<figcaption class="tex2jax_ignore mathjax_ignore">{escape(caption)}</figcaption></figure>'
    )


def publish(html: str, text: str) -> None:
    from IPython.display import display

    display({"text/html": html, "text/plain": text}, raw=True)


def show(figure: "Figure", *, caption: str, alt: str) -> None:
    """Display a figure with a caption, and with alt text that says what it shows."""
    publish(figure_html(*picture(figure, 140), caption, alt), alt)


def show_source(*functions: Callable[..., Any]) -> None:
    """Display the source of functions, compiled kernels included."""
    from pygments import highlight
    from pygments.formatters import HtmlFormatter
    from pygments.lexers import PythonLexer

    source = "\n\n".join(
        dedent(inspect.getsource(getattr(each, "py_func", each))) for each in functions
    )
    # The site colors the classes for either theme; a notebook has no such style sheet.
    formatter = HtmlFormatter(noclasses=not building_site())
    publish(
        f'<div class="hemodels-source">{highlight(source, PythonLexer(), formatter)}</div>', source
    )


def show_table(table: "DataFrame", *, folded: str | None = None) -> None:
    """Display every row and word of a table without its index, under a fold if that is named."""
    html = table.to_html(index=False, border=0, classes="prose tex2jax_ignore mathjax_ignore")
    if folded is not None:
        html = f"<details><summary>{escape(folded)}</summary>{html}</details>"
    publish(html, folded or table.to_string(index=False))
