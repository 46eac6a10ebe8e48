"""The book's plot style. It changes none of matplotlib's global settings."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's palette. Dashes tell the lines apart as well, so color is never the only cue.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#222222", "#E69F00", "#56B4E9", "#888888")
DASHES = ("-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)), "-", "--", "-.")


def canvas(columns: int = 1, rows: int = 1) -> tuple["Figure", Any]:
    """Return a figure in the book's style, and its axes: one, or a flat array of several."""
    from hemodels.display._figure import NotebookFigure

    size = (5.8, 3.6) if columns == rows == 1 else (7.6, 0.6 + 2.9 * rows)
    # An opaque background keeps the figure legible in the dark theme.
    figure = NotebookFigure(figsize=size, layout="constrained", facecolor="white")
    panels = figure.subplots(rows, columns, squeeze=False).ravel()
    for axes in panels:
        axes.set_prop_cycle(color=COLORS, linestyle=DASHES, linewidth=[2] * len(COLORS))
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e8e8e8")
        axes.set_axisbelow(True)
    return figure, panels[0] if panels.size == 1 else panels


def shared_legend(figure: "Figure") -> None:
    """Put one legend below all panels, with each label once."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= zip(labels, handles, strict=True)
    if entries:
        # At ten points, a label of n letters and its key are about (n + 8) / 14 inches wide.
        columns = max(1, int(14 * figure.get_figwidth() / (max(map(len, entries)) + 8)))
        figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=columns, frameon=False
        )


def draw_timeline(axes: Any, events: tuple[str, ...]) -> None:
    """Draw seven events along an arrow, by turns above it and below."""
    axes.annotate("", (7, 0), (-0.8, 0), arrowprops={"arrowstyle": "->", "linewidth": 1.5})
    for step, event in enumerate(events):
        side = 1 if step % 2 == 0 else -1
        axes.plot([step, step], [0, 0.35 * side], "-o", color="#0072B2", markevery=[0])
        axes.text(step, 0.45 * side, event, ha="center", va="bottom" if side > 0 else "top")
    axes.set(xlim=(-0.9, 7.1), ylim=(-1.2, 1.2))
    axes.set_axis_off()
    axes.figure.set_size_inches(7.2, 2)
