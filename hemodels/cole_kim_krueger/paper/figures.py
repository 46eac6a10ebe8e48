"""The paper's figures, from results."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from hemodels import _checks
from hemodels.cole_kim_krueger.distribution import average
from hemodels.cole_kim_krueger.economy import AGES, HEALTH
from hemodels.cole_kim_krueger.measures import subsidies
from hemodels.cole_kim_krueger.paper import diagrams
from hemodels.cole_kim_krueger.paper.data import survey, surveyed_transitions
from hemodels.cole_kim_krueger.paper.tables import REGIMES, Results, or_default
from hemodels.cole_kim_krueger.primitives import transition
from hemodels.display.style import COLORS, DASHES, canvas, shared_legend

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Panel = Callable[[Any, Results], None]
AGE_AXIS = {"xlabel": "Age (years)", "xticks": AGES}
SURVEY = {"color": "#222222", "linestyle": "none", "marker": "o"}


def _line(regime: str) -> dict[str, Any]:
    """Give a regime the same look in every figure."""
    index = (4, 0, 1, 2, 3)[REGIMES.index(regime)]
    return {"color": COLORS[index], "linestyle": DASHES[index], "label": regime}


def profile(column: str, label: str, axes: Any, results: Results) -> None:
    for regime in REGIMES:
        axes.plot(results[regime].profiles[column], **_line(regime))
    axes.set(ylabel=label, **AGE_AXIS)


def cutoffs(axes: Any, results: Results) -> None:
    for regime in REGIMES:
        result = results[regime]
        first = average(result.prices.cutoff[:, 0], result.distribution[:, 0], 0)
        axes.plot(HEALTH, first, marker="o", markersize=4, **_line(regime))
    axes.set(xlabel="Health", ylabel="Cutoff at ages 24–29 (goods)", ylim=(0, 1))


def transfers(health: str, axes: Any, results: Results) -> None:
    for kind, law in (("premium", "no prior conditions"), ("wage", "no wage discrimination")):
        for regime in (law, "both"):
            axes.plot(subsidies(results[regime])[kind][health], label=f"{kind}, {regime}")
    axes.axhline(0, color="#888888", linewidth=0.8)
    axes.set(ylabel=f"Subsidy, {health} health (goods)", ylim=(-0.6, 0.6), **AGE_AXIS)


def mean_effort(axes: Any, results: Results) -> None:
    printed = survey()
    axes.plot(results["competitive"].profiles["effort"], label="model")
    mean, deviation = (printed[f"effort at 24, {each}"] for each in ("mean", "standard deviation"))
    axes.errorbar(24, mean, deviation, capsize=4, label="survey, ± one deviation", **SURVEY)
    for education, marker in (("diploma", "^"), ("no diploma", "v")):
        style = SURVEY | {"marker": marker, "label": f"survey, {education}"}
        axes.plot(60, printed[f"effort at 60, {education}"], **style)
    axes.set(ylabel="Mean effort (share of days)", ylim=(0.2, 1), **AGE_AXIS)


def effort_by_health(health: int, axes: Any, results: Results) -> None:
    base, printed = results["competitive"], survey()
    axes.plot(AGES, average(base.decisions.effort, base.distribution, 0)[:, health], label="model")
    points = [printed.get(f"effort at {age}, {HEALTH[health]}", np.nan) for age in AGES]
    axes.plot(AGES, points, label="survey, where printed", **SURVEY)
    axes.set(ylabel=f"Effort, {HEALTH[health]} (share of days)", ylim=(0, 1), **AGE_AXIS)


def transitions(health: int, axes: Any, results: Results) -> None:
    effort = np.linspace(0, 1, 200) ** 3
    chances = transition(results["competitive"].economy, np.tile(effort[:, None], 4))[:, health]
    for name, chance in zip(HEALTH, chances.T, strict=True):
        axes.plot(effort, chance, label=f"to {name}")
    typical = [survey()["light activity, mean"]] * 4
    axes.scatter(typical, surveyed_transitions()[health], c=COLORS[:4], edgecolors="k", zorder=3)
    axes.plot([], [], label="survey (Table 5)", **SURVEY | {"markerfacecolor": "white"})
    axes.set(xlabel="Effort (share of days)", ylabel=f"Probability, from {HEALTH[health]}")


PANELS: dict[int, list[Panel]] = {
    1: [diagrams.output_by_shock],
    2: [diagrams.output_by_care],
    3: [diagrams.timeline],
    4: [diagrams.tangency, diagrams.care_by_shock, diagrams.output_after_care],
    5: [mean_effort],
    6: [partial(profile, "consumption_dispersion", "Coefficient of variation")],
    7: [partial(transfers, "excellent")],
    8: [partial(transfers, "fair")],
    9: [partial(profile, "effort", "Mean effort (share of days)")],
    10: [partial(profile, "health", "Mean health h")],
    11: [cutoffs],
    12: [partial(profile, "medical_spending", "Medical spending (goods)")],
    13: [partial(profile, "output", "Output (goods)")],
    14: [partial(profile, "consumption", "Consumption (goods)")],
    **{26 - health: [partial(transitions, health)] for health in (3, 2, 1, 0)},
    **{27 + health: [partial(effort_by_health, health)] for health in range(4)},
}


def figure(number: int, *more: int, results: Results | None = None) -> "Figure":
    """Draw our version of the paper's Figure 1 to 14 or 23 to 30; several make panels of one.

    ``results`` come from :func:`regimes`; by default they are the default economy's.
    """
    for each in (number, *more):
        _checks.one_of("number", each, PANELS)
    results = or_default(results)
    panels = [(each, draw) for each in (number, *more) for draw in PANELS[each]]
    columns = len(panels) if len(panels) <= 3 else 2
    drawing, _ = canvas(columns, -(-len(panels) // columns))
    for axes in drawing.axes[len(panels) :]:
        axes.remove()
    for axes, (each, draw) in zip(drawing.axes, panels, strict=True):
        draw(axes, results)
        if more:
            axes.set_title(f"Figure {each}", fontsize=10)
    shared_legend(drawing)
    return drawing
