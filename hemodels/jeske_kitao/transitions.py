"""The perfect-foresight path from one steady state to another, after an unannounced reform."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.core.results import Summary
from hemodels.core.solving import check_arrival, check_ends
from hemodels.display.progress import progress
from hemodels.jeske_kitao import markets
from hemodels.jeske_kitao.budget import build_budget, cash_on_hand
from hemodels.jeske_kitao.distribution import step_forward
from hemodels.jeske_kitao.economy import Prices
from hemodels.jeske_kitao.equilibrium import MARKET_NAMES, STEP, Equilibrium
from hemodels.jeske_kitao.household import in_consumption, insurance_shares, step_back
from hemodels.jeske_kitao.markets import respond
from hemodels.jeske_kitao.moments import entrants_gain, headline_moments
from hemodels.jeske_kitao.policy import Policy
from hemodels.jeske_kitao.states import Model, build, mix
from hemodels.numerics import clear_markets
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import one_thread

YEARS = 120
TOLERANCE = 2e-5
MAX_ITERATIONS = 60
MOST_TERMINAL_GAP = 3e-4


@dataclass(frozen=True, eq=False, repr=False)
class Transition(Summary):
    """A path between steady states. The reform is announced, and takes effect, in year 0.

    Attributes
    ----------
    reform, base
        The steady states at its two ends.
    path
        By year: the moments of a steady state, and ``entrants_gain``, the welfare of that year's
        entrants against the base, in percent.
    prices
        By year, with the fields of :class:`Prices` as columns.
    values
        Of those alive in year 0, on the axes of ``base.distribution``.
    moments
        The path's year 0.
    accuracy
        The worst excess demand in each market over all years, and ``terminal_gap``: how far the
        last year's saving is from the new steady state's capital, relatively.
    """

    reform: Equilibrium
    base: Equilibrium
    path: pd.DataFrame
    prices: pd.DataFrame
    values: Array
    moments: pd.Series
    accuracy: pd.Series

    def _title(self) -> str:
        return f"{self.reform._title()}, year 0 of a transition of {len(self.path)} years"


@dataclass
class _Pass:
    """What one pass over the years finds."""

    value: Array
    entrants: list[Array]
    totals: list[markets.Accounts]
    excess_demand: Array
    edge_mass: float


def back_and_forth(
    model: Model, policy: Policy, path: list[Prices], value: Array, base: Equilibrium
) -> _Pass:
    """Step back from the last price and its ``value``, then forward from the base."""
    plans, entrants = [], []
    for prices, next_prices in zip(path[-2::-1], path[:0:-1], strict=True):
        budget = build_budget(model, policy, prices, next_prices.interest_rate)
        cash = cash_on_hand(model, budget)
        choices = step_back(model, cash, mix(model.chain, value))
        value = choices.value
        plans.append((prices, budget, choices.saving, insurance_shares(model, cash, choices)))
        entrants.append(value[:, :, :1, :1].copy())

    mass, totals, excess_demand, edge = base.distribution, [base._accounts], [], 0.0
    while plans:
        prices, budget, saving, shares = plans.pop()
        cash = cash_on_hand(model, budget)
        totals.append(markets.add_up(model, prices, budget, mass, cash, saving, shares))
        excess_demand.append(markets.excess_demand_of(model, prices, totals[-1], totals[-2]))
        mass = step_forward(model, mass, saving, shares)
        edge = max(edge, mass[..., -1].sum())
    return _Pass(value, entrants[::-1], totals, np.array(excess_demand), edge)


def transition(reform: Equilibrium, base: Equilibrium, *, years: int = YEARS) -> Transition:
    """Solve the path from ``base`` to ``reform``, with every market and budget cleared each year.

    Both must be equilibria of the same economy and grid. After ``years``, prices are the reform's;
    a warning says so if the economy has not arrived by then.
    """
    check_ends(reform, base, Equilibrium)
    _checks.count("years", years, 2)
    model = build(base.economy, base.grid)
    _checks.fits_in_memory(f"years={years} on {base.grid}", 9 * years * base.distribution.size)
    last_pass: _Pass

    def excess_demand(trial: Array) -> Array:
        nonlocal last_pass
        bar.update()
        path = [*(Prices(*year) for year in trial.tolist()), reform.prices]
        last_pass = back_and_forth(model, reform.policy, path, end, base)
        return last_pass.excess_demand

    # Capital starts at the base's level, and closes about a twentieth of the distance each year.
    guess = np.tile(reform.prices, (years, 1))
    distance = base.prices.interest_rate - reform.prices.interest_rate
    guess[:, Prices._fields.index("interest_rate")] += distance * 0.95 ** np.arange(years)
    with one_thread(), progress("Clearing each year's markets") as bar:
        end = respond(model, reform.policy, reform.prices, None, 1e-6).choices.value
        cleared = clear_markets(
            excess_demand,
            guess,
            STEP,
            MARKET_NAMES,
            tolerance=TOLERANCE,
            memory=20,
            max_iterations=MAX_ITERATIONS,
        )
    result = _report(model, reform, base, cleared.prices, last_pass)
    return check_arrival(result, years, "years", MOST_TERMINAL_GAP)


def _report(
    model: Model, reform: Equilibrium, base: Equilibrium, prices: Array, last_pass: _Pass
) -> Transition:
    years = list(
        zip(prices, last_pass.excess_demand, last_pass.totals[1:], last_pass.totals, strict=False)
    )
    path = pd.DataFrame(
        headline_moments(model, Prices(*row), totals) for row, _, totals, _ in years
    )
    path["entrants_gain"] = [
        entrants_gain(model, in_consumption(model, value), base.values)
        for value in last_pass.entrants
    ]
    residuals = pd.DataFrame(markets.residuals(model, *year[1:]) for year in years).abs().max()
    residuals["terminal_gap"] = abs(
        last_pass.totals[-1].next_capital / reform.moments["capital"] - 1
    )
    residuals["edge_mass"] = last_pass.edge_mass
    return Transition(
        reform=reform,
        base=base,
        path=path.rename_axis("year"),
        prices=pd.DataFrame(prices, columns=Prices._fields).rename_axis("year"),
        values=in_consumption(model, last_pass.value),
        moments=path.iloc[0].rename(None),
        accuracy=residuals,
    )
