"""A picture of the ledger: our numbers against the printed ones."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.display.style import COLORS, canvas, shared_legend
from hemodels.replication.reports import tests_of
from hemodels.replication.scoring import CALIBRATED, default_findings
from hemodels.replication.standards import standards

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MARKS = {
    "matched": (COLORS[0], "o"),
    "diagnosed": (COLORS[2], "^"),
    "unexplained": (COLORS[1], "x"),
}
BAND = "#dddddd"
FARTHEST = 300
# On an axis that reaches further than this, the labels −1, 0 and 1 would overlap.
CROWDED = 50


def in_tolerances(economy: str) -> pd.DataFrame:
    """Return each numerical test's miss, and a reform's printed and own change, in tolerances."""
    printed, numbers = standards(economy), default_findings(economy).numbers
    rows = []
    for _, test in tests_of(economy).query("column != 'claim'").iterrows():
        standard = printed[test["exhibit"], test["row"], test["column"]]
        before = standard.benchmarks(numbers) or (np.nan, np.nan)
        theirs, ours = standard.published, test["ours"]
        distances = np.array([ours - theirs, theirs - before[0], ours - before[1]])
        # A printed zero with a relative tolerance allows no miss at all.
        scaled = np.clip(distances / max(standard.tolerance, 1e-300), -FARTHEST, FARTHEST)
        rows.append([test["exhibit"], test["status"], *scaled])
    return pd.DataFrame(rows, columns=["exhibit", "status", "miss", "printed", "ours"])


def _scale(axes: Any, axis: str, values: pd.DataFrame | pd.Series) -> float:
    """Make an axis nearly linear within two tolerances of zero, and logarithmic far beyond."""
    reach = max(1.6 * float(np.nanmax(np.abs(values.to_numpy()))), 4)
    ticks = [t for t in (-100, -10, -1, 0, 1, 10, 100) if abs(t) < reach]
    if reach > CROWDED:
        ticks = [t for t in ticks if abs(t) != 1]
    getattr(axes, f"set_{axis}scale")("asinh", linear_width=2)
    axes.minorticks_off()
    getattr(axes, f"set_{axis}ticks")(ticks, [str(t).replace("-", "\N{MINUS SIGN}") for t in ticks])
    getattr(axes, f"set_{axis}lim")(-reach, reach)
    return reach


def agreement_figure(economy: str) -> "Figure":
    """Plot our value against the printed one for every test that is a number.

    The left panel has each reform's change from its benchmark, and the right one every miss, by
    exhibit. Both are in units of the row's tolerance, so that the gray band is one tolerance.
    A point more than 300 tolerances out is drawn at 300.
    """
    _checks.one_of("economy", economy, CALIBRATED)
    tests = in_tolerances(economy)
    drawing, (changes, misses) = canvas(2)
    drawing.set_size_inches(7.6, 4.2)
    exhibits = list(tests["exhibit"].unique())
    # The rows of an exhibit are spread evenly over its line, so that few hide each other.
    spread = tests.groupby("exhibit").cumcount() + 0.5
    spread /= tests.groupby("exhibit")["miss"].transform("size")
    tests["line"] = tests["exhibit"].map(exhibits.index) + 0.7 * (spread - 0.5)
    for name, (color, marker) in MARKS.items():
        rows = tests[tests["status"] == name]
        if len(rows):
            style = {"color": color, "marker": marker, "s": 14, "linewidths": 0.9, "alpha": 0.75}
            changes.scatter(rows["printed"], rows["ours"], label=name, zorder=3, **style)
            misses.scatter(rows["miss"], rows["line"], zorder=3, **style)
    for axis in "xy":
        reach = _scale(changes, axis, tests[["printed", "ours"]])
    line = np.sinh(np.linspace(-1, 1, 401) * np.arcsinh(reach))
    changes.fill_between(line, line - 1, line + 1, color=BAND, label="within one tolerance")
    changes.set(
        title="Effects of reforms",
        xlabel="Printed change, in tolerances",
        ylabel="Our change, in tolerances",
    )
    _scale(misses, "x", tests["miss"])
    misses.axvspan(-1, 1, color=BAND)
    misses.set_yticks(range(len(exhibits)), exhibits)
    misses.set(
        title="All numerical tests",
        xlabel="Ours less printed, in tolerances",
        ylim=(len(exhibits) - 0.5, -0.5),
    )
    shared_legend(drawing)
    return drawing
