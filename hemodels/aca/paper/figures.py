"""The paper's figures, with its own curves beside ours."""

from typing import TYPE_CHECKING, Any

import pandas as pd

from hemodels import _checks, facts
from hemodels.aca.equilibrium import Equilibrium
from hemodels.aca.paper import studies
from hemodels.aca.paper.details import COVERS, income_quantiles, life_cycle
from hemodels.display.style import COLORS, canvas, shared_legend
from hemodels.replication.records import curve

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The survey column of the paper's Table 2, in thousands of dollars, by percentile.
SURVEY_INCOMES = {10: 11.02, 20: 18.17, 30: 24.88, 40: 31.14, 50: 37.98, 60: 45.75, 80: 68.82}


def printed_profiles() -> pd.DataFrame:
    """Return the age profiles of the paper's model, as read off its Figure 4.

    The columns are ``"spending over income"`` and the coverage by ``"individual"``, ``"group"`` and
    ``"Medicaid"`` insurance, all in percent, ``"weekly hours"`` and ``"health over entrants"``.
    """
    names = "spending over income", *COVERS, "weekly hours", "health over entrants"
    return pd.DataFrame({name: curve("aca", "Figure 4", name) for name in names}).rename_axis("age")


def _benchmark(result: Equilibrium) -> "Figure":
    drawing, panels = canvas(3, 3)
    drawing.set_size_inches(7.6, 7.6)
    titles = ["Spending (% of income)", "People (%) by spending", "Health (entrants = 1)"]
    titles += [f"{name.capitalize()} coverage (%)" for name in COVERS]
    survey = facts.data("take_up")
    for panel, title, (name, ours) in zip(
        panels, (*titles, "Hours a week"), life_cycle(result).items(), strict=False
    ):
        panel.plot(ours, label="ours")
        panel.plot(curve("aca", "Figure 4", name), label="the paper's model")
        data = (
            100 * survey[COVERS[name]]
            if name in COVERS
            else curve("aca", "Figure 4", name, "survey")
        )
        panel.plot(data, label="the paper's data", linewidth=1)
        panel.set(xlabel="Thousands of dollars" if "distribution" in name else "Age", ylim=0)
        panel.set_title(title, fontsize=10)
    years = 5 * result.economy.dollars / 1000
    extras = {
        "At work (%)": 100 * result.profiles.loc[:60, "participation"],
        "Assets ($1,000)": years * result.profiles["assets"],
    }
    for panel, (title, ours) in zip(panels[-2:], extras.items(), strict=True):
        panel.plot(ours)
        panel.set(xlabel="Age", ylim=0)
        panel.set_title(title, fontsize=10)
    return drawing


def _incomes(result: Equilibrium) -> "Figure":
    drawing, (left, right) = canvas(2)
    bins = result.incomes.groupby(result.incomes.index // 2500 * 2.5).sum().loc[:150]
    left.bar(bins.index, 100 * bins, 2.5, align="edge", color=COLORS[6])
    limit = result.policy.medicaid_income_limit * result.policy.poverty_line_dollars / 1000
    left.axvline(limit, color=COLORS[4], linewidth=1, label="Medicaid's limit")
    left.set(xlabel="Gross income (thousands of dollars)", ylabel="Workers (percent)")
    right.plot(list(SURVEY_INCOMES), income_quantiles(result).iloc[:-1], label="ours")
    right.plot(pd.Series(SURVEY_INCOMES), "o", linestyle="none", label="the paper's data")
    right.set(xlabel="Percentile", ylabel="Income (thousands of dollars)", ylim=0)
    return drawing


def take_up_by_age(outcome: pd.Series) -> pd.DataFrame:
    """Return percentages by age and insurance, from a column of ``outcomes``."""
    ages = range(25, 65, 5)
    return 100 * pd.DataFrame(
        {name: [outcome[f"{cover} at {age}"] for age in ages] for name, cover in COVERS.items()},
        ages,
    )


def _reform() -> "Figure":
    drawing, panels = canvas(2, 2)
    outcomes = studies.outcomes()
    for color, law, exhibit in (
        (COLORS[0], "benchmark", "Figure 4"),
        (COLORS[1], "aca", "Figure 6"),
    ):
        paper = pd.DataFrame({name: curve("aca", exhibit, name) for name in COVERS})
        label = "before" if law == "benchmark" else "ACA"
        lines: list[tuple[pd.DataFrame, dict[str, Any]]] = [
            (
                take_up_by_age(outcomes[law]),
                {"label": f"ours, {label}", "linestyle": "-" if law == "benchmark" else "--"},
            ),
            (
                paper,
                {
                    "label": f"paper, {label}",
                    "linestyle": "none",
                    "marker": "o" if law == "benchmark" else "x",
                },
            ),
        ]
        for rates, style in lines:
            rates.insert(0, "any", rates.sum(axis=1))
            for panel, name in zip(panels, rates.columns, strict=True):
                panel.plot(rates[name], color=color, **style)
                panel.set(title=f"{name.capitalize()} coverage", xlabel="Age", ylabel="Percent")
    return drawing


def figure(number: int, *, result: Equilibrium | None = None) -> "Figure":
    """Draw our version of the paper's Figure 4, 5 or 6.

    The first two are of ``result``, by default the benchmark. Figure 6 is always the default's.
    """
    _checks.one_of("number", number, (4, 5, 6))
    if number == 6:
        if result is not None:
            raise ValueError("Figure 6 compares two economies, so result must be None")
        drawing = _reform()
    else:
        result = _checks.instance("result", result or studies.baseline(), Equilibrium)
        drawing = _benchmark(result) if number == 4 else _incomes(result)
    shared_legend(drawing)
    return drawing
