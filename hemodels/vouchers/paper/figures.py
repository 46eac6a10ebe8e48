"""The voucher paper's figures, with its own curves beside ours."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from hemodels import _checks
from hemodels.display.style import COLORS, canvas, shared_legend
from hemodels.replication.records import curve, read
from hemodels.vouchers.equilibrium import Equilibrium, solve
from hemodels.vouchers.paper.studies import transition_tables
from hemodels.vouchers.paper.tables import Results, checked

if TYPE_CHECKING:
    from matplotlib.figure import Figure

TAX_OF_FIGURE = {4: "payroll", 6: "consumption", 8: "lump_sum"}
# Each of these figures is followed by that of welfare under the same tax.
TAX_OF_PATHS = {number - 1: tax for number, tax in TAX_OF_FIGURE.items()}
INDICES, RATES = (
    ("output", "capital", "consumption", "medical_spending"),
    ("interest_rate", "consumption_tax"),
)


def life_cycle(base: Equilibrium) -> pd.DataFrame:
    profiles = base.profiles
    return pd.DataFrame(
        {
            "take-up": 100 * profiles["take_up"].iloc[1:],
            "spending over income": 100 * profiles["medical_spending"] / profiles["income"],
            "assets over their peak": profiles["assets"] / profiles["assets"].max(),
        }
    )


def _benchmark(base: Equilibrium) -> "Figure":
    drawing, panels = canvas(3)
    labels = "Insured (percent)", "Medical spending (percent of income)", "Assets (peak = 1)"
    for panel, label, (measure, ours) in zip(panels, labels, life_cycle(base).items(), strict=True):
        panel.plot(ours, label="ours")
        panel.plot(curve("vouchers", "Figure 2", str(measure)), label="the paper's model")
        survey = curve("vouchers", "Figure 2", str(measure), "survey")
        panel.plot(survey, label="the paper's data", linewidth=1)
        panel.set(xlabel="Age", ylabel=label, ylim=0)
    return drawing


def _paths(number: int, base: Equilibrium) -> "Figure":
    drawing, panels = canvas(3, 2)
    economy = replace(base.economy, productivity_exponent=0)
    path = transition_tables(economy, base.policy, grid=base.grid)[0].loc[TAX_OF_PATHS[number]]
    start = base if economy == base.economy else solve(economy, base.policy, grid=base.grid)
    for panel, name in zip(panels, (*INDICES, *RATES), strict=True):
        label = name.replace("_", " ")
        theirs = curve("vouchers", f"Figure {number}", label, "θ = 0")
        ours = 100 * path[name] / (start.moments[name] if name in INDICES else 1)
        panel.plot(ours.loc[theirs.index], label="ours")
        panel.plot(theirs, "o", markersize=3, linestyle="none", label="the paper's")
        unit = "Benchmark = 100" if name in INDICES else "Percent"
        panel.set(title=label.capitalize(), xlabel="Date", ylabel=unit)
    drawing.set_size_inches(7.6, 4.8)
    return drawing


def _welfare(number: int, base: Equilibrium) -> "Figure":
    drawing, panels = canvas(2)
    exhibit, tax = f"Figure {number}", TAX_OF_FIGURE[number]
    printed = read("vouchers", "published.csv").query("exhibit == @exhibit")
    printed = printed[printed["row"].str.startswith("generation")]
    for exponent in (0, 1):
        economy, series = replace(base.economy, productivity_exponent=exponent), f"θ = {exponent}"
        tables = transition_tables(economy, base.policy, grid=base.grid)
        rows = printed[printed["column"] == series]
        entries = rows["row"].str.removeprefix("generation ").astype(int)
        theirs = (
            curve("vouchers", exhibit, "compensation by date", series),
            rows["published"].set_axis(entries),
        )
        style: dict[str, Any] = {"color": COLORS[exponent], "linestyle": ("-", "--")[exponent]}
        for panel, ours, paper in zip(panels, tables, theirs, strict=True):
            panel.plot(ours.loc[tax, "compensation"], label=f"ours, {series}", **style)
            style_of_points = style | {
                "linestyle": "none",
                "marker": "ox"[exponent],
                "markersize": 3,
            }
            panel.plot(paper, label=f"paper, {series}", **style_of_points)
            panel.axhline(0, color="#888888", linewidth=0.8)
    panels[0].set(xlabel="Date", ylabel="Compensation (percent of output)")
    panels[1].set(xlabel="Generation (date of entry)", ylabel="Percent of its consumption")
    return drawing


def figure(number: int, *, results: Results | None = None) -> "Figure":
    """Draw the voucher paper's Figure 2, 3, 4, 5, 6, 7 or 8, for the benchmark in ``results``.

    Figure 2 is the life cycle. Figures 3, 5 and 7 are the transitions at θ = 0 under the payroll,
    consumption and lump-sum tax, and Figures 4, 6 and 8 are welfare along them.
    """
    _checks.one_of("number", number, tuple(range(2, 9)))
    base = checked(results)["benchmark"]
    draw = _paths if number in TAX_OF_PATHS else _welfare
    drawing = _benchmark(base) if number == 2 else draw(number, base)
    shared_legend(drawing)
    return drawing
