"""The paper's Figures 1 to 4, which it sketches and we draw for young workers with a diploma."""

from typing import Any

import numpy as np

from hemodels.cole_kim_krueger.economy import HEALTH
from hemodels.cole_kim_krueger.paper.tables import Results
from hemodels.cole_kim_krueger.primitives import output
from hemodels.display.style import draw_timeline
from hemodels.numerics.arrays import Array

SHOCKS = np.linspace(0, 1, 201)
DIPLOMA, FIRST_AGE = 2, 0
FAIR_AND_EXCELLENT = (0, 3)


def produced(results: Results, untreated: Array, health: int) -> Array:
    values = output(results["competitive"].economy, untreated[:, None, None, None])
    return values[:, DIPLOMA, FIRST_AGE, health]


def _cutoff(results: Results, health: int) -> float:
    return float(results["competitive"].prices.cutoff[DIPLOMA, FIRST_AGE, health])


def output_by_shock(axes: Any, results: Results) -> None:
    untreated = np.linspace(-0.2, 1, 241)
    for health in FAIR_AND_EXCELLENT:
        axes.plot(untreated, produced(results, untreated, health), label=f"{HEALTH[health]} health")
    axes.set(xlabel="Untreated shock ε − m (goods)", ylabel="Output (goods)")


def output_by_care(axes: Any, results: Results) -> None:
    for shock, color, dash in ((0.9, "#009E73", "-."), (0.5, "#CC79A7", ":")):
        made = produced(results, shock - SHOCKS, 0)
        axes.plot(SHOCKS, made, color=color, linestyle=dash, label=f"fair health, ε = {shock}")
    axes.set(xlabel="Care m (goods)", ylabel="Output (goods)")


def timeline(axes: Any, _results: Results) -> None:
    events = (
        "Health h\nis known",
        "Worker picks\neffort e",
        "Firm offers wage,\npremium and care",
        "Shock ε\nis drawn",
        "Care m\nis given",
        "Output and\nconsumption",
        "Next health drawn\nfrom Q(e)",
    )
    draw_timeline(axes, events)


def tangency(axes: Any, results: Results) -> None:
    for health in FAIR_AND_EXCELLENT:
        axes.plot(SHOCKS, produced(results, SHOCKS, health), label=f"{HEALTH[health]} health")
        near = _cutoff(results, health) + np.array([-0.25, 0, 0.25])
        height = produced(results, near, health)[1] + near[1] - near
        style = {"color": "#222222", "linewidth": 0.8, "markevery": [1], "markersize": 4}
        axes.plot(near, height, "-o", label="slope −1, at the cutoff", **style)
    axes.set(xlabel="Untreated shock (goods)", ylabel="Output (goods)")


def care_by_shock(axes: Any, results: Results) -> None:
    for health in FAIR_AND_EXCELLENT:
        axes.plot(SHOCKS, np.maximum(SHOCKS - _cutoff(results, health), 0))
    axes.set(xlabel="Shock ε (goods)", ylabel="Care (goods)")


def output_after_care(axes: Any, results: Results) -> None:
    for health in FAIR_AND_EXCELLENT:
        axes.plot(SHOCKS, produced(results, np.minimum(SHOCKS, _cutoff(results, health)), health))
    axes.set(xlabel="Shock ε (goods)", ylabel="Output after care (goods)")
