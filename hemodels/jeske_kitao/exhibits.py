"""The paper's figures and tables, from results."""

from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.display.style import canvas, shared_legend
from hemodels.jeske_kitao.economy import Economy, Grid
from hemodels.jeske_kitao.equilibrium import solve
from hemodels.jeske_kitao.measures import gains, take_up, welfare
from hemodels.jeske_kitao.policy import POLICIES
from hemodels.jeske_kitao.results import AGES, Equilibrium
from hemodels.jeske_kitao.states import KINDS, OFFERED, WORKING, build
from hemodels.replication.sweeps import sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Results = dict[str, Equilibrium]
COLUMNS = {2: ("1-A", "1-B"), 3: ("2-A", "2-B", "2-C"), 4: ("3-A", "3-B")}
OFFERS = {True: "offered", False: "not offered"}
# Take-up in the Medical Expenditure Panel Survey, in percent (the paper's section 4.1).
SURVEY = {True: 97.3, False: 49.3}
ASSET_BINS = np.array([-1, 0.05, 0.25, 0.5, 1, 2, 3, 4, 5, 7.5, 10, 12.5, 15, 17.5, 20])


def experiments(economy: Economy | None = None, *, grid: Grid | None = None) -> Results:
    """Solve the benchmark and the paper's seven reforms."""
    economy = _checks.or_default("economy", economy, Economy)
    grid = _checks.or_default("grid", grid, Grid)
    return sweep(lambda policy: solve(economy, policy, grid=grid), POLICIES)


@cache
def _default(name: str) -> Equilibrium:
    return solve(policy=POLICIES[name])


def result_of(name: str, results: Results | None) -> Equilibrium:
    if results is None:
        return _default(name)
    if not isinstance(results, dict) or name not in results:
        raise ValueError(
            f"results must be a dict like that of experiments(), with the key {name!r}"
        )
    return results[name]


def _column(result: Equilibrium, base: Equilibrium, breakdowns: bool) -> dict[str, float]:
    percent, ratio = 100 * result.moments, result.moments / base.moments
    column = {
        "group premium, $": result.moments["group_premium_dollars"],
        "take-up": percent["take_up"],
        "take-up, not offered": percent["take_up_not_offered"],
        "take-up, offered": percent["take_up_offered"],
        "offered, in the group": percent["group_share_offered"],
        "offered, individual": percent["take_up_offered"] - percent["group_share_offered"],
        "output": ratio["output"],
        "capital": ratio["capital"],
        "interest rate": percent["interest_rate"],
        "wage": ratio["wage"],
        "mean salary": ratio["mean_salary"],
        "proportional tax": percent["proportional_tax"],
        "pension tax": percent["pension_tax"],
        "welfare": np.nan if result is base else welfare(result, base),
        "winners": np.nan if result is base else 100 * gains(result, base)["winners"].item(),
        "wealth Gini": result.moments["wealth_gini"],
    }
    if breakdowns:
        by_income = take_up(result, ["offered", "income"]).loc[False, "take_up"]
        column |= {f"not offered, income {n}": 100 * each for n, each in by_income.items()}
        by_bill = take_up_by_coming_bill(result)
        column |= {f"not offered, bill {n}": 100 * each for n, each in by_bill.items()}
    return column


def take_up_by_coming_bill(result: Equilibrium) -> pd.Series:
    """Return take-up without an offer, by the bill that the cover turns out to meet."""
    model = build(result.economy, result.grid)
    mass = result.distribution * (WORKING & ~OFFERED)
    people, buyers = (
        (each.sum(axis=(2, 3)).ravel() @ model.chain).reshape(KINDS, -1).sum(axis=0)
        for each in (mass, mass * result.decisions.individual)
    )
    return pd.Series(buyers / people, result.axes["bill"])


def table(number: int | str, *, results: Results | None = None) -> pd.DataFrame:
    """Return our version of the paper's Table 1 to 4, or of its table of ``"premiums"``.

    Rates and shares are in percent, and output, capital and wages relative to the benchmark. Of
    Table 1 these are the entries that the model determines; the rest are in :class:`Economy`.
    ``results`` come from :func:`experiments`; by default they are the default economy's.
    """
    _checks.one_of("number", number, (1, 2, 3, 4, "premiums"))
    base = result_of("benchmark", results)
    if number == "premiums":
        return base.individual_premiums.copy()
    if number == 1:
        names = ("proportional_tax", "pension_tax", "medicare_tax", "group_premium")
        found = {name.replace("_", " "): 100 * getattr(base.prices, name) for name in names}
        return pd.Series(found).to_frame("benchmark")
    names_in_table = ("benchmark", *COLUMNS[int(number)])
    return pd.DataFrame(
        {n: _column(result_of(n, results), base, number == 3) for n in names_in_table}
    )


def take_up_by_assets(result: Equilibrium) -> pd.DataFrame:
    """Return take-up by offer, in bins of assets that are labelled by their mean."""
    cells = take_up(result, ["assets", "offered"]).reset_index()
    cells["bin"] = np.digitize(cells["assets"], ASSET_BINS)
    cells = cells[cells["bin"] < len(ASSET_BINS)]

    def mean(rows: pd.DataFrame, column: str = "take_up") -> pd.Series:
        people = rows["population"].groupby(rows["bin"]).sum()
        return (rows[column] * rows["population"]).groupby(rows["bin"]).sum() / people

    columns = {label: mean(cells[cells["offered"] == offer]) for offer, label in OFFERS.items()}
    return pd.DataFrame(columns | {"all": mean(cells)}).set_axis(mean(cells, "assets"))


def _by_income(axes: Any, result: Equilibrium, age: str, offered: bool | None, label: str) -> None:
    rates = take_up(result, ["age", "income"] if offered is None else ["age", "offered", "income"])
    rates = rates.loc[age if offered is None else (age, offered), "take_up"]
    income = result.economy.efficiency[AGES.index(age)]
    axes.plot(income, 100 * rates, marker="o", markersize=4, label=label)
    axes.set(xlabel="Income (mean salaries)", ylabel="Take-up (percent)", ylim=(0, 103))


def figure(number: int, *, results: Results | None = None) -> "Figure":
    """Draw our version of the paper's Figure 1, 2 or 3, from the benchmark in ``results``."""
    _checks.one_of("number", number, (1, 2, 3))
    base = result_of("benchmark", results)
    drawing, axes = canvas(3 if number == 2 else 1)
    if number == 1:
        for age in AGES[:3]:
            _by_income(axes, base, age, None, f"ages {age}")
    elif number == 2:
        for panel, age in zip(axes, AGES, strict=False):
            _by_income(panel, base, age, None, "all")
            for offered, label in OFFERS.items():
                _by_income(panel, base, age, offered, label)
            panel.hlines(list(SURVEY.values()), 0, 2.7, "#888888", lw=1, label="survey means")
            panel.set_title(f"Ages {age}", fontsize=10)
    else:
        for label, rates in take_up_by_assets(base).items():
            axes.plot(100 * rates, label=label)
        axes.set(xlabel="Assets (mean salaries)", ylabel="Take-up (percent)", ylim=(0, 103))
    shared_legend(drawing)
    return drawing
