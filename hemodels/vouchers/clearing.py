"""The search for a steady state's prices."""

from typing import NamedTuple

import numpy as np

from hemodels import _checks
from hemodels.numerics.arrays import Array
from hemodels.numerics.search import search
from hemodels.vouchers import accounts
from hemodels.vouchers.distribution import Cohort, Date, add_up, step_forward
from hemodels.vouchers.economy import WORKING_AGES, YEARS, Prices
from hemodels.vouchers.household import Plan, solve_life
from hemodels.vouchers.policy import Policy
from hemodels.vouchers.states import Model, firms

RANGES = (
    *("(-0.5, 0.5)", "(-0.9, 5)", "(-1, 1)", "(-1, 1)", "(-1, 1)", "(-inf, inf)"),
    *("(-inf, inf)", "(0, inf)", "(0, inf)", "(-inf, inf)", "(0, inf)"),
)


class Period(NamedTuple):
    """Households' response to constant prices."""

    prices: Prices
    plans: list[Plan]
    masses: list[Array]
    date: Date
    accounts: accounts.Accounts


def check(model: Model, prices: Prices) -> None:
    for name, value, interval in zip(Prices._fields, prices, RANGES, strict=True):
        _checks.numbers(name, value, interval)
    lowest = (1 - model.depreciation) ** (1 / YEARS) - 1
    _checks.numbers("interest_rate", prices.interest_rate, f"({lowest}, 0.5)")


def respond(model: Model, policy: Policy, prices: Prices) -> Period:
    check(model, prices)
    plans, masses = solve_life(model, policy, prices), [model.entrants]
    cohorts: list[Cohort] = []
    for age, plan in enumerate(plans):
        cohorts.append(step_forward(model, prices, age, plan, masses[-1]))
        masses.append(cohorts[-1].next_mass)
    date = add_up(model, cohorts)
    vouchers = accounts.vouchers_bought(model, policy, date.totals, prices)
    inherited = accounts.carry(model, date.totals, vouchers)
    books = accounts.settle(model, policy, prices, date, inherited, (date.totals, prices))
    return Period(prices, plans, masses[:-1], date, books)


def _typical_output(model: Model) -> float:
    labor = model.population[:WORKING_AGES] @ model.typical_efficiency.mean(axis=1)
    return 0.85 * labor * firms(model, 0.04)[1] / (1 - model.economy.capital_share)


def first_guess(model: Model, policy: Policy) -> Prices:
    """Premiums start low, so that the search finds the equilibrium with the most buyers."""
    output, private = _typical_output(model), not policy.vouchers
    cost = {"payroll": 0.0, "consumption": 0.0, "lump_sum": 0.0}
    cost[policy.financing] = 0.05 * policy.vouchers
    return Prices(
        interest_rate=0.038,
        consumption_tax=0.05 + 2.5 * cost["consumption"],
        pension_tax=0.095,
        medicare_tax=0.02 * private,
        voucher_tax=1.6 * cost["payroll"],
        lump_sum_tax=output * cost["lump_sum"],
        bequest=0.025 * output,
        individual_premium=0.02 * output,
        group_premium=0.03 * output,
        medicare_premium=0.057 * output * private,
        median_income=0.7 * output,
    )


def steps(model: Model) -> Array:
    """Return how far each price moves for a unit of its gap: about one over the gap's slope."""
    output = _typical_output(model)
    return np.array([-0.022, 2.3, 1.55, 1.55, 1.55, *[output] * 5, output / accounts.MEDIAN_SCALE])


def clear(model: Model, policy: Policy, guess: Prices) -> Period:
    def trial(prices: Array) -> tuple[Period, Array]:
        period = respond(model, policy, Prices(*prices.tolist()))
        return period, period.accounts.gaps

    return search(trial, guess, steps(model), accounts.MARKETS)
