"""The search for the twenty prices that clear the markets."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.jang import accounts
from hemodels.jang.distribution import follow_cohort
from hemodels.jang.economy import AGE_GROUPS, HEALTH_POOLS, Prices
from hemodels.jang.household import Age, bond_grid, solve_households
from hemodels.jang.policy import Policy
from hemodels.jang.states import Model
from hemodels.numerics.arrays import Array
from hemodels.numerics.search import search

TOLERANCE, ROUGH_TOLERANCE = 4e-5, 5e-4
GUESS = Prices(
    0.125,
    0.088,
    0.054,
    0.025,
    0.089,
    1.0,
    0.74,
    0.733,
    (0.13, 0.04, 0.033, 0.32, 0.1, 0.095, 0.39, 0.14, 0.14, 0.35, 0.175, 0.18),
)
MARKETS = {
    "capital": "the capital market",
    "government": "the government's budget",
    "bequests": "the bequest account",
    "employers": "the employers' budget",
    "group_insurer": "the group insurance market",
    "hospital": "the hospital's budget",
    "mean_earnings": "mean earnings",
    "final_health": "health before retirement",
}
NAMES = [*MARKETS.values()]
NAMES += [f"the individual market at {g}" for g in AGE_GROUPS[:4] for _ in range(HEALTH_POOLS)]
RANGES = (
    "(-0.2, 3)",
    "(-1, 1)",
    "(0, inf)",
    "(-1, 1)",
    "(0, inf)",
    "(0, inf)",
    "(0, inf)",
    "(0, 2)",
)

# Individual pools are small, so each is judged by its relative gap, times this weight.
POOL_WEIGHT = 0.003
# A pool with far fewer buyers than this has unravelled, and its premium is left where it is.
TRACE = 1e-4
# How far each price, or the log of an individual premium, moves for a unit of its gap.
STEP = np.array([-0.13, 1.2, 1.0, 0.65, 1.9, 5.5, 1.0, 1.0, *[1.2 / POOL_WEIGHT] * 12])


class Pass(NamedTuple):
    """Households' response to prices. ``totals`` are by age, per head of the whole population."""

    model: Model
    prices: Prices
    ages: list[Age]
    totals: pd.DataFrame
    gaps: Array
    buyers: Array


def checked(prices: Prices, model: Model) -> Prices:
    for name, value, interval in zip(Prices._fields, prices, RANGES, strict=False):
        _checks.numbers(name, value, interval)
    _checks.numbers("interest_rate", prices.interest_rate, f"({-model.economy.depreciation}, 3)")
    _checks.numbers("individual_premiums", prices.individual_premiums, "(0, inf)", (12,))
    return prices


def respond(model: Model, policy: Policy, prices: Prices) -> Pass:
    ages = solve_households(model, policy, checked(prices, model))
    cohort = enumerate(follow_cohort(model, bond_grid(model, prices), ages))
    totals = pd.DataFrame(
        [accounts.add_up(model, prices, n, ages[n], flows) for n, (_, flows) in cohort]
    )
    totals = totals.fillna(0) / totals["population"].sum()
    if (starving := totals["starving"].sum()) > 1e-9:
        raise ValueError(
            f"{starving:.2g} of households can afford no consumption: raise pension_base, or lower "
            "default_penalty, largest_expense or emergency_bill"
        )
    return Pass(model, prices, ages, totals, *accounts.market_gaps(model, prices, totals))


def revived(prices: Prices, base: Prices) -> Prices:
    """Return a guess in which no individual premium starts above the base's.

    A pool that unravelled in one economy would otherwise stay empty in the next.
    """
    premiums = np.minimum(prices.individual_premiums, base.individual_premiums)
    return prices._replace(individual_premiums=tuple(premiums.tolist()))


def clear(
    model: Model,
    policy: Policy,
    guess: Prices,
    *,
    normalise: bool = False,
    frozen_deduction: bool = False,
    tolerance: float = TOLERANCE,
    secants: list[Array] | None = None,
    rough: bool = False,
) -> Pass:
    """Find an equilibrium. To ``normalise`` is also to set z and Λ so that Y and care cost one.

    A ``frozen_deduction`` keeps the guess's c_EHI, which loses resources: it is for diagnosis only.
    """

    def respond_to(trial: Array) -> tuple[Pass, Array]:
        prices, current = (
            Prices._make([*trial[:8].tolist(), tuple(np.exp(trial[8:20]).tolist())]),
            model,
        )
        if normalise:
            economy = replace(model.economy, productivity=trial[20], hospital_markup=trial[5])
            prices, current = prices._replace(care_price=1.0), model._replace(economy=economy)
        found = respond(current, policy, prices)
        output = accounts.economy_wide(current, prices, found.totals)["output"]
        pools = found.gaps[8:] * output / ((found.buyers + TRACE) * prices.individual_premiums)
        scaled = [found.gaps[:8].copy(), POOL_WEIGHT * np.tanh(pools), [1 - output] * normalise]
        scaled[0][3] *= not frozen_deduction
        return found, np.concatenate(scaled)

    start = np.array([*guess[:8], *np.log(guess.individual_premiums)])
    step, names = STEP, NAMES
    if normalise:
        start[5] = model.economy.hospital_markup
        start = np.append(start, model.economy.productivity)
        step, names = np.append(STEP, 0.4), [*NAMES, "the level of output"]
    tolerance = ROUGH_TOLERANCE if rough else tolerance
    return search(
        respond_to, start, step, names, tolerance=tolerance, memory=12, secants=secants, rough=rough
    )
