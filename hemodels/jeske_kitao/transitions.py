"""The perfect-foresight path from one steady state to another, after an unannounced reform."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels._results import Summary
from hemodels.display.progress import progress
from hemodels.jeske_kitao import accounts
from hemodels.jeske_kitao.budget import cash_on_hand, draw_up
from hemodels.jeske_kitao.distribution import step_forward
from hemodels.jeske_kitao.economy import Prices
from hemodels.jeske_kitao.equilibrium import MARKET_NAMES, STEP, in_consumption, respond
from hemodels.jeske_kitao.household import cover_shares, step_back
from hemodels.jeske_kitao.measures import entrants_gain
from hemodels.jeske_kitao.policy import Policy
from hemodels.jeske_kitao.results import Equilibrium, headline_moments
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
        The worst gap in each market over all years, and ``terminal_gap``: how far the last year's
        saving is from the new steady state's capital, relatively.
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
    totals: list[accounts.Accounts]
    gaps: Array
    edge_mass: float


def back_and_forth(
    model: Model, policy: Policy, path: list[Prices], value: Array, base: Equilibrium
) -> _Pass:
    """Step back from the last price and its ``value``, then forward from the base."""
    plans, entrants = [], []
    for prices, later in zip(path[-2::-1], path[:0:-1], strict=True):
        budget = draw_up(model, policy, prices, later.interest_rate)
        cash = cash_on_hand(model, budget)
        choices = step_back(model, cash, mix(model.chain, value))
        value = choices.value
        plans.append((prices, budget, choices.saving, cover_shares(model, cash, choices)))
        entrants.append(value[:, :, :1, :1].copy())

    mass, totals, gaps, edge = base.distribution, [base._accounts], [], 0.0
    while plans:
        prices, budget, saving, shares = plans.pop()
        cash = cash_on_hand(model, budget)
        totals.append(accounts.add_up(model, prices, budget, mass, cash, saving, shares))
        gaps.append(accounts.market_gaps(model, prices, totals[-1], totals[-2]))
        mass = step_forward(model, mass, saving, shares)
        edge = max(edge, mass[..., -1].sum())
    return _Pass(value, entrants[::-1], totals, np.array(gaps), edge)


def transition(reform: Equilibrium, base: Equilibrium, *, years: int = YEARS) -> Transition:
    """Solve the path from ``base`` to ``reform``, with every market and budget cleared each year.

    Both must be equilibria of the same economy and grid. After ``years``, prices are the reform's;
    a warning says so if the economy has not arrived by then.
    """
    for name, each in (("reform", reform), ("base", base)):
        if _checks.instance(name, each, Equilibrium).accuracy["max_residual"] > 1e-3:
            raise ValueError(f"{name} must be an equilibrium, not a solution at given prices")
    if (reform.economy, reform.grid) != (base.economy, base.grid):
        raise ValueError(
            "reform and base must share their economy and grid; only policy may differ"
        )
    _checks.count("years", years, 2)
    model = build(base.economy, base.grid)
    _checks.fits_in_memory(f"years={years} on {base.grid}", 9 * years * base.distribution.size)
    found: _Pass

    def gaps(trial: Array) -> Array:
        nonlocal found
        bar.update()
        path = [*(Prices(*year) for year in trial.tolist()), reform.prices]
        found = back_and_forth(model, reform.policy, path, end, base)
        return found.gaps

    # Capital starts at the base's level, and closes about a twentieth of the gap each year.
    guess = np.tile(reform.prices, (years, 1))
    guess[:, 0] += (base.prices.interest_rate - guess[:, 0]) * 0.95 ** np.arange(years)
    with one_thread(), progress("Clearing each year's markets") as bar:
        end = respond(model, reform.policy, reform.prices, None, 1e-6).choices.value
        cleared = clear_markets(
            gaps,
            guess,
            STEP,
            MARKET_NAMES,
            tolerance=TOLERANCE,
            memory=20,
            max_iterations=MAX_ITERATIONS,
        )
    result = _report(model, reform, base, cleared.prices, found)
    if (gap := result.accuracy["terminal_gap"]) > MOST_TERMINAL_GAP:
        message = (
            f"capital is still {gap:.2%} from its steady state after {years} years: raise years"
        )
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return result


def _report(
    model: Model, reform: Equilibrium, base: Equilibrium, prices: Array, found: _Pass
) -> Transition:
    years = list(zip(prices, found.gaps, found.totals[1:], found.totals, strict=False))
    path = pd.DataFrame(headline_moments(model, Prices(*each), now) for each, _, now, _ in years)
    path["entrants_gain"] = [
        entrants_gain(model, in_consumption(model, each), base.values) for each in found.entrants
    ]
    residuals = pd.DataFrame(accounts.residuals(model, *year[1:]) for year in years).abs().max()
    residuals["terminal_gap"] = abs(found.totals[-1].next_capital / reform.moments["capital"] - 1)
    residuals["edge_mass"] = found.edge_mass
    return Transition(
        reform=reform,
        base=base,
        path=path.rename_axis("year"),
        prices=pd.DataFrame(prices, columns=Prices._fields).rename_axis("year"),
        values=in_consumption(model, found.value),
        moments=path.iloc[0].rename(None),
        accuracy=residuals,
    )
