"""The search for a steady state's prices."""

from typing import NamedTuple

import numpy as np

from hemodels import _checks
from hemodels.aca import accounts
from hemodels.aca.distribution import Cohort, step_forward
from hemodels.aca.economy import BUYING_AGES, SKILLS, Prices
from hemodels.aca.household import Plan, solve_life
from hemodels.aca.policy import Policy
from hemodels.aca.states import Model
from hemodels.numerics.arrays import Array
from hemodels.numerics.search import search

# Near the benchmark's prices and output.
GUESS = Prices(
    interest_rate=0.042,
    reform_tax=0.0,
    pension_tax=0.0956,
    bequest=0.264,
    profits=0.043,
    medicare_premium=0.137,
    group_premium=0.316,
    individual_premiums=(0.099, 0.159, 0.252, 0.392, 0.449, 0.637, 0.62, 0.948),
    premium_slopes=(1.13, 1.22, 0.92, 0.9, 0.73, 0.68, 0.59, 0.59),
    pensions=(0.91, 1.5, 2.24, 3.93),
)
GUESS_OUTPUT = 6.5
TOLERANCE, ROUGH_TOLERANCE = 2e-5, 3e-4
RANGES = {
    "reform_tax": ("(-0.9, 0.9)", ()),
    "pension_tax": ("(-0.5, 0.9)", ()),
    "bequest": ("(-inf, inf)", ()),
    "profits": ("(-inf, inf)", ()),
    "medicare_premium": ("(-inf, inf)", ()),
    "group_premium": ("(-inf, inf)", ()),
    "individual_premiums": ("(0, inf)", (BUYING_AGES,)),
    "premium_slopes": ("(-30, 30)", (BUYING_AGES,)),
    "pensions": ("(-inf, inf)", (SKILLS,)),
}
# The share of output on which each way of paying falls.
TAX_BASES = {"payroll": 0.6, "top_incomes": 0.04, "consumption": 0.5, "government_spending": 1.0}


class Period(NamedTuple):
    """Households' response to constant prices."""

    prices: Prices
    plans: list[Plan]
    masses: list[Array]
    cohorts: list[Cohort]
    accounts: accounts.Accounts


def check(model: Model, prices: Prices) -> None:
    _checks.numbers("interest_rate", prices.interest_rate, f"({-model.economy.depreciation}, 0.5)")
    for name, (interval, shape) in RANGES.items():
        _checks.numbers(name, getattr(prices, name), interval, shape)


def respond(model: Model, policy: Policy, prices: Prices) -> Period:
    check(model, prices)
    plans, masses, cohorts = solve_life(model, policy, prices), [model.entrants], []
    for age, plan in enumerate(plans):
        cohort, mass = step_forward(model, policy, prices, age, plan, masses[-1])
        cohorts.append(cohort)
        masses.append(mass)
    return Period(
        prices, plans, masses[:-1], cohorts, accounts.settle(model, policy, prices, cohorts)
    )


def steps(policy: Policy) -> Array:
    """Return how far each price moves for a unit of its gap: about one over the gap's slope."""
    output, tax = GUESS_OUTPUT, 1 / TAX_BASES.get(policy.financing, 1 / GUESS_OUTPUT)
    premiums = [output / accounts.INDIVIDUAL_SCALE] * BUYING_AGES
    slopes = [1 / accounts.SLOPE_SCALE] * BUYING_AGES
    return np.array([-0.03, tax, 1.6, *[output] * 4, *premiums, *slopes, *[output] * SKILLS])


def clear(
    model: Model,
    policy: Policy,
    guess: Prices,
    *,
    only_budget: bool = False,
    secants: list[Array] | None = None,
    rough: bool = False,
) -> Period:
    """Clear every market, or with ``only_budget`` move nothing but the reform's tax."""
    cleared = np.array(
        [name == "government_budget" or not only_budget for name in accounts.MARKETS]
    )

    def trial(prices: Array) -> tuple[Period, Array]:
        period = respond(model, policy, accounts.unflatten(prices))
        return period, period.accounts.gaps * cleared

    return search(
        trial,
        accounts.flatten(guess),
        steps(policy),
        accounts.MARKETS,
        tolerance=ROUGH_TOLERANCE if rough else TOLERANCE,
        memory=16,
        secants=secants,
        rough=rough,
    )
