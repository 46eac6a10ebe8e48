"""The steady state: prices at which every market and budget clears."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels import ConvergenceError, _checks, _results
from hemodels.display.progress import progress
from hemodels.jeske_kitao import accounts, results
from hemodels.jeske_kitao.budget import Budget, cash_on_hand, draw_up
from hemodels.jeske_kitao.distribution import stationary
from hemodels.jeske_kitao.economy import Economy, Grid, Prices
from hemodels.jeske_kitao.household import Choices, cover_shares, solve_households
from hemodels.jeske_kitao.policy import Policy
from hemodels.jeske_kitao.states import Model, build, years_left
from hemodels.numerics import clear_markets
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import one_thread
from hemodels.numerics.utility import near_log, scaled_value

TOLERANCE = 1e-5
MAX_ITERATIONS = 80
GUESS = Prices(0.06, 0.045, 0.0614, 0.05, 0.04, 0.106, 0.018)
# How far each price moves for a unit of its gap: about one over the gap's slope, damped for r.
STEP = np.array(Prices(-0.025, 1.3, 0.06, 1.4, 2.2, 1.6, 1.6))
MARKET_NAMES = (
    "the capital market",
    "the government's budget",
    "the group insurance market",
    "the bequest account",
    "the employers' budget",
    "the pension budget",
    "Medicare's budget",
)
RANGES = ("(-0.5, 1)", "(-1, 1)", "(0, inf)", "(-1, inf)", "(-1, 1)", "(-1, 1)", "(-1, 1)")


class Year(NamedTuple):
    """Households' response to constant prices."""

    prices: Prices
    budget: Budget
    cash: Array
    choices: Choices
    shares: Array
    mass: Array
    totals: accounts.Accounts
    gaps: Array


def respond(model: Model, policy: Policy, prices: Prices, last: Year | None, error: float) -> Year:
    """Solve households and their distribution, well enough to tell gaps of size ``error``."""
    budget = draw_up(model, policy, prices, prices.interest_rate)
    cash = cash_on_hand(model, budget)
    choices = solve_households(model, cash, last.choices.value if last else None, 0.05 * error)
    shares = cover_shares(model, cash, choices)
    mass = stationary(model, choices.saving, shares, last.mass if last else None, 0.005 * error)
    totals = accounts.add_up(model, prices, budget, mass, cash, choices.saving, shares)
    gaps = accounts.market_gaps(model, prices, totals, totals)
    return Year(prices, budget, cash, choices, shares, mass, totals, gaps)


def _search(
    model: Model, policy: Policy, guess: Prices, fixed_premium: bool, length: float
) -> Year:
    last: Year | None = None
    error = 0.01
    cleared = np.array(Prices(1, 1, not fixed_premium, 1, 1, 1, 1))

    def gaps(trial: Array) -> Array:
        nonlocal last, error
        bar.update()
        prices = Prices(*trial.tolist())
        try:
            _check(prices, model.economy)
            last = respond(model, policy, prices, last, error)
        except ValueError as problem:
            if last is None:
                raise
            worst = np.abs(last.gaps * cleared).argmax()
            raise ConvergenceError(MARKET_NAMES[worst], float(abs(last.gaps[worst]))) from problem
        error = float(np.clip(np.abs(last.gaps * cleared).max() / 10, TOLERANCE, error))
        # The premium's gap is relative, so a high premium needs a longer step. And tanh keeps a
        # far-off supply of capital from throwing the next interest rate out of all range.
        scale = Prices(1, 1, max(prices.group_premium / GUESS.group_premium, 1), 1, 1, 1, 1)
        return np.tanh(last.gaps * cleared) * scale

    with progress("Clearing markets") as bar:
        clear_markets(
            gaps,
            guess,
            length * STEP,
            MARKET_NAMES,
            tolerance=TOLERANCE,
            accelerate_below=0.03,
            max_iterations=round(MAX_ITERATIONS / length**0.5),
        )
    assert last is not None
    return last


def _clear(model: Model, policy: Policy, guess: Prices, fixed_premium: bool) -> Year:
    """Search with full steps, and if they overshoot, again with short ones."""
    try:
        return _search(model, policy, guess, fixed_premium, 1.0)
    except ConvergenceError:
        pass
    try:
        return _search(model, policy, guess, fixed_premium, 0.3)
    except ConvergenceError as error:
        error.add_note(
            "If people are impatient or poor, no tax may be able to pay for government_spending "
            "and the consumption_floor, which are fixed amounts. There is then no steady state."
        )
        raise


def _check(prices: Prices, economy: Economy) -> None:
    for name, value, interval in zip(Prices._fields, prices, RANGES, strict=True):
        _checks.numbers(name, value, interval)
    _checks.numbers("interest_rate", prices.interest_rate, f"({-economy.depreciation}, 1)")


def solve(
    economy: Economy | None = None,
    policy: Policy | None = None,
    *,
    grid: Grid | None = None,
    prices: Prices | None = None,
    guess: Prices | None = None,
    group_premium_dollars: float | None = None,
) -> results.Equilibrium:
    """Solve for a steady state; by default, the paper's benchmark.

    Parameters
    ----------
    prices
        If given, households face these and nothing is cleared: ``accuracy`` shows the gaps.
    guess
        Where the search starts; by default near the benchmark. Adverse selection can give several
        equilibria, and the search ends at a stable one near its start.
    group_premium_dollars
        If given, this premium is imposed and every other market is cleared.
    """
    economy = _checks.or_default("economy", economy, Economy)
    policy = _checks.or_default("policy", policy, Policy)
    model = build(economy, _checks.or_default("grid", grid, Grid))
    if prices is not None and (guess is not None or group_premium_dollars is not None):
        raise ValueError(
            "prices fixes every price, so guess and group_premium_dollars must be None"
        )
    start = _checks.instance("prices or guess", prices or guess or GUESS, Prices)
    if group_premium_dollars is not None:
        premium = _checks.numbers("group_premium_dollars", group_premium_dollars, "(0, inf)")
        start = start._replace(group_premium=premium / economy.dollars)
    _check(start, economy)
    with one_thread():
        if prices is None:
            year = _clear(model, policy, start, group_premium_dollars is not None)
        else:
            year = respond(model, policy, prices, None, TOLERANCE)
        result = _report(model, policy, year)
    return _results.vouched(result, cleared=prices is None and group_premium_dollars is None)


def in_consumption(model: Model, value: Array) -> Array:
    """Turn the utility of spending into that of consumption."""
    bought = 1 / (1 + model.economy.consumption_tax)
    weight = years_left(model) if near_log(model.economy.risk_aversion) else 0.0
    return scaled_value(value, bought, model.economy.risk_aversion, weight)


def _report(model: Model, policy: Policy, year: Year) -> results.Equilibrium:
    prices, budget, cash, (saving, _), shares, mass, totals, gaps = year
    buys = shares[:, :, 1]
    decisions = results.Decisions(
        saving=np.sum(shares * saving, axis=2),
        consumption=np.sum(shares * (cash - saving), axis=2) / (1 + model.economy.consumption_tax),
        group=buys * budget.prefers_group,
        individual=buys * (1 - budget.prefers_group),
    )
    moments = results.headline_moments(model, prices, totals) | results.wealth_moments(model, mass)
    accuracy = accounts.residuals(model, gaps, totals, totals) | {
        "euler_error": results.euler_error(model, mass, cash, saving, shares),
        "edge_mass": mass[..., -1].sum(),
    }
    axes = results.axes_of(model)
    premiums = budget.individual_premium[:30:10, :, 0, 0].T
    return results.Equilibrium(
        economy=model.economy,
        policy=policy,
        grid=model.grid,
        prices=prices,
        unravelled=bool(prices.group_premium > 0.99 * premiums.max() or totals.group < 1e-6),
        moments=pd.Series(moments),
        profiles=results.profiles_of(model, mass, decisions),
        individual_premiums=pd.DataFrame(premiums, axes["bill"], list(results.AGES[:3])),
        decisions=decisions,
        values=in_consumption(model, year.choices.value),
        distribution=mass,
        axes=axes,
        accuracy=pd.Series(accuracy),
        _accounts=totals,
    )
