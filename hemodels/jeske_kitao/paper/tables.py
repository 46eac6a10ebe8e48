"""The paper's tables, from results."""

from functools import cache

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.jeske_kitao.economy import Economy, Grid
from hemodels.jeske_kitao.equilibrium import Equilibrium, solve
from hemodels.jeske_kitao.measures import gains, take_up, welfare
from hemodels.jeske_kitao.paper.inputs import INPUTS
from hemodels.jeske_kitao.policy import POLICIES
from hemodels.jeske_kitao.states import KINDS, OFFERED, WORKING, build
from hemodels.replication.sweeps import sweep

Results = dict[str, Equilibrium]
COLUMNS = {2: ("1-A", "1-B"), 3: ("2-A", "2-B", "2-C"), 4: ("3-A", "3-B")}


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
    """Return take-up without an offer, by the bill that the insurance turns out to meet."""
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

    The paper's unnumbered tables of inputs are served as printed: ``"efficiency"``, ``"bills"``,
    ``"coverage"``, ``"medicare"``, ``"bill transitions"`` and ``"income transitions"``.
    """
    _checks.one_of("number", number, (1, 2, 3, 4, "premiums", *INPUTS))
    if number in INPUTS:
        return INPUTS[str(number)]()
    base = result_of("benchmark", results)
    if number == "premiums":
        return base.individual_premiums.copy()
    if number == 1:
        names = ("proportional_tax", "pension_tax", "medicare_tax", "group_premium")
        prices = {name.replace("_", " "): 100 * getattr(base.prices, name) for name in names}
        return pd.Series(prices).to_frame("benchmark")
    names_in_table = ("benchmark", *COLUMNS[int(number)])
    return pd.DataFrame(
        {n: _column(result_of(n, results), base, number == 3) for n in names_in_table}
    )
