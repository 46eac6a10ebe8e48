"""Jung and Tran's figures of the survey data, redrawn from the shipped tables."""

from typing import TYPE_CHECKING, Any

import pandas as pd

from hemodels import _checks
from hemodels.display import canvas
from hemodels.display.style import shared_legend
from hemodels.facts.tables import data

if TYPE_CHECKING:
    from matplotlib.figure import Figure

THOUSANDS = "Thousands of 2004 dollars"
HEADS = "Percent of heads of households"


def _draw(axes: Any, lines: dict[str, pd.Series], unit: str, title: str = "") -> None:
    for label, line in lines.items():
        axes.plot(line, label=label)
    axes.set(xlabel="Age", ylabel=unit, title=title, ylim=(0, None))


def _shares(lines: dict[str, pd.Series]) -> "Figure":
    drawing, axes = canvas()
    _draw(axes, {label: 100 * line for label, line in lines.items()}, HEADS)
    axes.set_ylim(0, 100)
    shared_legend(drawing)
    return drawing


def _spending() -> "Figure":
    ages, kinds = data("life_cycle"), ("mean", "median")
    spending = {kind: ages[f"{kind}_spending"] / 1000 for kind in kinds}
    income = {kind: ages[f"{kind}_income"] / 1000 for kind in kinds}
    ratios = {f"of the {kind}s": 100 * spending[kind] / income[kind] for kind in kinds}
    hours = {"everyone": ages["hours"], "those who work": ages["hours_of_workers"]}
    drawing, panels = canvas(columns=2, rows=2)
    _draw(panels[0], spending, THOUSANDS, "Medical spending in a year")
    _draw(panels[1], income, THOUSANDS, "Income in a year")
    _draw(panels[2], ratios, "Percent", "Ratio of spending to income")
    _draw(panels[3], hours, "Hours a week", "Work")
    for axes in panels:
        axes.legend(frameon=False)
    return drawing


def _health() -> "Figure":
    return _shares({"in good, very good or excellent health": data("life_cycle")["healthy"]})


def _cover() -> "Figure":
    ages = data("life_cycle")
    private = 1 - ages["public_only"] - ages["uninsured"]
    return _shares(
        {"some private": private, "public only": ages["public_only"], "none": ages["uninsured"]}
    )


def _private_cover() -> "Figure":
    ages = data("life_cycle")
    return _shares({"group, from own job": ages["group"], "other private": ages["individual"]})


def _payers() -> "Figure":
    groups = data("payments_by_age") / 1000
    own, middles = groups["out_of_pocket"], groups.index + 2
    drawing, axes = canvas()
    axes.bar(middles, own, 4, label="out of pocket")
    others = {"label": "all other payers", "hatch": "//", "edgecolor": "white"}
    axes.bar(middles, groups["spending"] - own, 4, bottom=own, **others)
    axes.set(xlabel="Age", ylabel=f"{THOUSANDS} a year")
    axes.legend(frameon=False)
    return drawing


def _take_up() -> "Figure":
    ages = data("take_up")
    lines = {"group": ages["group"], "individual": ages["individual"]}
    return _shares(lines | {"Medicaid": ages["medicaid"], "none of these": 1 - ages.sum(axis=1)})


FIGURES = {
    "supplement": {1: _spending, 2: _health, 3: _cover, 4: _private_cover},
    "aca": {2: _payers, 3: _take_up},
}


def figure(number: int, *, paper: str = "supplement") -> "Figure":
    """Return Figure 1 to 4 of the 2009 supplement or, with ``paper="aca"``, 2 or 3 of 2014.

    The supplement's are approximate, being read off the printed plots. The other two are the
    nearest that our data allow: Figure 2 is of 2004 alone, and splits payers only into the family
    and all others; Figure 3 uses the survey lines of that paper's Figure 4.
    """
    _checks.one_of("paper", paper, FIGURES)
    _checks.count("number", number, 1)
    _checks.one_of("number", number, FIGURES[paper])
    return FIGURES[paper][number]()
