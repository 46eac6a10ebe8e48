"""The paper's figures, from results.

It does not tabulate its survey curves. In their place we show the Medical Expenditure Panel Survey
of 2004 (Agency for Healthcare Research and Quality), in the extract of Deb, Norton and Manning
(2017). Bankruptcies by age are those of 2004 in the New York Fed Consumer Credit Panel/Equifax.
"""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.display.style import COLORS, DASHES, canvas, draw_timeline, shared_legend
from hemodels.jang import primitives
from hemodels.jang.economy import AGES, CREDIT, DOLLARS, GROUP_OF_PERIOD, YEARS, Economy
from hemodels.jang.paper.rows import Results
from hemodels.jang.paper.specifications import ECONOMIES
from hemodels.jang.paper.studies import medicaid_sweep
from hemodels.jang.paper.tables import result_of
from hemodels.replication.records import read

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Panel = Callable[[Any, Results | None], None]
AGE, WORKING = "Age (years)", slice(23, 62)
THOUSANDS = DOLLARS / 1000
SURVEY = {"color": "#222222", "linestyle": "none", "marker": "o", "label": "MEPS 2004"}
SPENDING_PERCENTILES = {0.25: 211, 0.5: 1116, 0.75: 3642, 0.9: 9154, 0.95: 15462, 0.99: 41505}


def meps() -> pd.DataFrame:
    """Return the survey's means by the middle of an age group and by quintile of family income."""
    table = read("jang", "meps.csv")
    # The survey codes everyone over 85 as 85.
    table["age"] = (
        table.pop("ages")
        .replace("77+", "77-85")
        .str.split("-", expand=True)
        .astype(int)
        .mean(axis=1)
    )
    return table.set_index(["age", "income_fifth"])


def meps_by_age() -> pd.DataFrame:
    """Return the survey's means and standard errors for the bottom and top income quintiles.

    The age groups are six years wide, but for the last, and are labeled by their middle.
    """
    table = read("jang", "meps_by_age.csv")
    table["age"] = (table["first_age"] + table["last_age"]) / 2
    return table.set_index(["income_fifth", "age"])


def _line(credit: str) -> dict[str, Any]:
    index = CREDIT.index(credit)
    return {"color": COLORS[index], "linestyle": DASHES[index], "label": credit.replace("_", " ")}


def _by_age(axes: Any, label: str) -> None:
    """Mark the borders of the age groups, at which the parameters of health jump."""
    left, right = axes.get_xlim()
    for border in np.array(AGES)[1:][np.diff(GROUP_OF_PERIOD) > 0] - YEARS / 2:
        axes.axvline(border, color="#bbbbbb", linewidth=0.8, linestyle="-", zorder=0)
    axes.grid(axis="x", visible=False)
    axes.set(xlabel=AGE, ylabel=label, xticks=range(30, 100, 10), xlim=(left, right))


def shock_density(axes: Any, results: Results | None) -> None:
    economy = Economy() if results is None else result_of("benchmark", results).economy
    shocks, odds = primitives.shock_distribution(economy, 0, np.array([0.95, 0.6]))
    for capital, chances in zip((0.95, 0.6), odds, strict=True):
        axes.plot(shocks[:-1], chances[:-1] / (shocks[1] - shocks[0]), label=f"h = {capital}")
    axes.set(xlabel="Share of health lost, at ages 23–34", ylabel="Density")


def timeline(axes: Any, _results: Results | None) -> None:
    events = (
        "Assets, coverage\nand health capital",
        "Emergency and\nother health shocks",
        "Wage, offer and\nexpense shock",
        "Default\nor repay",
        "Next period's\ninsurance",
        "Consumption, medical\ncare, saving or a loan",
        "Survival",
    )
    draw_timeline(axes, events)


def benchmark_profile(
    columns: dict[str, str],
    scale: float,
    label: str,
    survey: str | None,
    axes: Any,
    results: Results | None,
) -> None:
    profiles = result_of("benchmark", results).profiles
    for column, name in columns.items():
        axes.plot(
            scale * profiles[column].loc[WORKING if "take_up" in column else slice(None)],
            label=name,
        )
    if survey:
        axes.plot(
            meps()[survey].groupby("age").mean() * (1e-3 if "spending" in survey else 100), **SURVEY
        )
    _by_age(axes, label)


def spending_distribution(axes: Any, results: Results | None) -> None:
    shares = result_of("benchmark", results).spending_distribution
    axes.semilogx(shares.index * DOLLARS, shares, label="model")
    axes.plot(SPENDING_PERCENTILES.values(), SPENDING_PERCENTILES.keys(), **SURVEY)
    axes.set(xlabel="Medical spending (dollars a year)", ylabel="Share who spend less")


def loan_prices(credit: str, age: int, axes: Any, results: Results | None) -> None:
    result = result_of(credit, results)
    debts, wages = -result.axes["assets"] * YEARS * THOUSANDS, len(result.axes["wage"])
    prices = result.decisions.loan_price[result.axes["age"].get_loc(age), :, 0, 0, -1]
    for rank, name in ((0.7, "high"), (0.5, "median"), (0.3, "low")):
        wage = round(rank * (wages - 1))
        axes.plot(debts[debts > 0], prices[wage, debts > 0], label=f"{name} productivity")
    axes.set(xlabel="Debt (thousand dollars)", ylabel="Loan price q", xlim=(0, 60), ylim=(0, 1))
    axes.set_title(f"{credit.replace('_', ' ').capitalize()}, age {age}", fontsize=10)


def across_credit(
    column: str, scale: float, label: str, axes: Any, results: Results | None
) -> None:
    for credit in CREDIT:
        axes.plot(scale * result_of(credit, results).profiles[column].loc[WORKING], **_line(credit))
    _by_age(axes, label)


def against_benchmark(
    suffix: str, column: str, label: str, axes: Any, results: Results | None
) -> None:
    """Those with a good credit history, against everyone in the endogenous-shock benchmark."""
    everyone = result_of("benchmark", results).profiles[column].loc[WORKING]
    for credit in CREDIT[0 if suffix else 1 :]:
        own = result_of(credit + suffix, results).profiles[f"good_{column}"].loc[WORKING]
        axes.plot(100 * (own / everyone - 1), **_line(credit))
    _by_age(axes, f"{label} (percent change)")


def cover_lost(column: str, label: str, axes: Any, results: Results | None) -> None:
    for credit in CREDIT:
        after, before = (
            result_of(n, results).profiles[column] for n in (f"{credit}, exogenous", credit)
        )
        axes.plot(100 * (after - before).loc[WORKING], **_line(credit))
    _by_age(axes, f"{label} (points change)")


def welfare_curves(suffix: str, frozen: bool, axes: Any, results: Results | None) -> None:
    for credit in CREDIT:
        economy = (
            ECONOMIES[credit + suffix]
            if results is None
            else result_of(credit + suffix, results).economy
        )
        gains = medicaid_sweep(economy, frozen_accounts=frozen)["welfare"]
        axes.plot(gains, marker="o", markevery=[int(gains.argmax())], **_line(credit))
    axes.set(xlabel="Income limit (output per head)", ylabel="Gain (percent of consumption)")
    title = "Purchases and wage deduction frozen" if frozen else "All budgets balance"
    axes.set_title(title, fontsize=10)
    if frozen:
        axes.sharey(axes.figure.axes[0])
        axes.autoscale()


def filings(axes: Any, results: Results | None) -> None:
    """Draw shares for a year of age, so that groups of unequal width can be compared."""
    profiles = result_of("benchmark", results).profiles.loc[WORKING]
    filers = profiles["bankruptcy_rate"] * profiles["population"]
    edges = np.append(filers.index, filers.index[-1] + YEARS)
    axes.stairs(100 * filers / filers.sum() / YEARS, edges, label="model", linewidth=2)
    data = read("jang", "filings_by_age.csv")
    # The last group has no upper end, so it counts in the total and is not drawn.
    shares, edges = (data["people"] / data["people"].sum())[:-1], data["first_age"]
    style = {"color": SURVEY["color"], "linestyle": "--", "linewidth": 1.5}
    axes.stairs(100 * shares / np.diff(edges), edges, label="credit reports, 2004", **style)
    axes.set(xlabel=AGE, ylabel="Share of filings (percent per year of age)")


def by_income(
    name: str, scale: float, label: str, survey: str | None, axes: Any, results: Results | None
) -> None:
    profiles = result_of("benchmark", results).profiles.loc[:80]
    for color, fifth, end in zip(COLORS, (1, 5), ("bottom", "top"), strict=False):
        means, dashes = scale * profiles[f"{name}_{end}_fifth"], DASHES[end == "top"]
        axes.plot(means, color=color, linestyle=dashes, label=f"{end} quintile, model")
        if survey:
            style = SURVEY | {"color": color, "label": f"{end} quintile, MEPS 2004"}
            axes.plot(scale * meps()[survey].xs(fifth, level=1), **style)
    _by_age(axes, label)


def health_ratio(axes: Any, results: Results | None) -> None:
    profiles, scores = result_of("benchmark", results).profiles.loc[:80], meps()["mean_pcs12"]
    ratio = profiles["health_bottom_fifth"] / profiles["health_top_fifth"]
    axes.plot(ratio, color=COLORS[2], label="ratio, model")
    axes.plot(
        scores.xs(1, level=1) / scores.xs(5, level=1), **SURVEY | {"label": "ratio, MEPS 2004"}
    )
    _by_age(axes, "Health, bottom over top quintile")


def surveyed_with_errors(
    column: str, scale: float, label: str, axes: Any, _results: Results | None
) -> None:
    for fifth, name in ((1, "bottom income quintile"), (5, "top income quintile")):
        rows = meps_by_age().xs(fifth)
        mean, margin = scale * rows[column], 1.96 * scale * rows[f"{column}_error"]
        (line,) = axes.plot(mean, marker="o", label=name)
        axes.fill_between(
            mean.index, mean - margin, mean + margin, color=line.get_color(), alpha=0.15, lw=0
        )
    axes.set(xlabel=AGE, ylabel=label)


COVERS = {
    "take_up_individual": "Individual",
    "take_up_group": "Group",
    "take_up_medicaid": "Medicaid",
}
HEALTH = {
    "medical_spending": "Medical spending",
    "health": "Health",
    "log_health_deviation": "S.d. of log health",
}
PANELS: dict[int, list[Panel]] = {
    1: [shock_density],
    2: [timeline],
    3: [
        partial(
            benchmark_profile,
            {"medical_spending": "model"},
            THOUSANDS,
            "Mean spending ($1,000 a year)",
            "mean_spending",
        ),
        partial(
            benchmark_profile,
            {"medical_deviation": "model"},
            THOUSANDS,
            "Its s.d. ($1,000 a year)",
            None,
        ),
        partial(
            benchmark_profile,
            {"emergency_use": "model"},
            100,
            "Emergency use (percent a year)",
            "share_er_visit",
        ),
        partial(
            benchmark_profile,
            {"health_shock": "model"},
            100,
            "Health lost to shocks (percent)",
            None,
        ),
    ],
    4: [spending_distribution],
    5: [partial(loan_prices, credit, age) for age in (23, 44) for credit in CREDIT[:2]],
    6: [
        partial(
            across_credit, f"assets_percentile_{p}", YEARS * THOUSANDS, f"{p}th percentile ($1,000)"
        )
        for p in (20, 40, 60, 80)
    ],
    7: [partial(against_benchmark, "", *each) for each in HEALTH.items()],
    8: [partial(against_benchmark, ", exogenous", *each) for each in HEALTH.items()],
    9: [
        partial(across_credit, column, 100, f"{label} (percent)")
        for column, label in COVERS.items()
    ],
    10: [partial(cover_lost, *each) for each in COVERS.items()],
    11: [partial(welfare_curves, "", frozen) for frozen in (False, True)],
    12: [partial(welfare_curves, ", exogenous", frozen) for frozen in (False, True)],
    13: [partial(surveyed_with_errors, "mean_pcs12", 1, "SF-12 physical score (higher is better)")],
    14: [partial(surveyed_with_errors, "share_er_visit", 100, "Visited in the year (percent)")],
    15: [
        partial(
            benchmark_profile,
            {"consumption": "consumption", "earnings": "earnings or pension", "assets": "assets"},
            1,
            "Output per head in a period",
            None,
        )
    ],
    16: [filings],
    17: [partial(benchmark_profile, COVERS, 100, "Take-up (percent)", None)],
    18: [
        partial(by_income, "emergency_use", 100, "Emergency use (percent a year)", "share_er_visit")
    ],
    19: [partial(by_income, "health_shock", 100, "Health lost (percent)", None), health_ratio],
}


def figure(number: int, *, results: Results | None = None) -> "Figure":
    """Draw our version of the paper's Figure 1 to 19.

    ``results`` are solved economies, by the keys of ``ECONOMIES``; by default, the baselines.
    Figures 11 and 12 have a second panel, with the ``frozen_accounts`` of :func:`medicaid_sweep`.
    Figures 13 and 14 are of MEPS 2004 alone, and in the first the SF-12 physical score stands in
    for the paper's index of medical conditions.
    """
    _checks.one_of("number", number, PANELS)
    panels = PANELS[number]
    drawing, _ = canvas(*((2, 2) if len(panels) == 4 else (len(panels), 1)))
    for axes, draw in zip(drawing.axes, panels, strict=True):
        draw(axes, results)
    shared_legend(drawing)
    return drawing
