"""What a household has and owes before it chooses: the budgets of equations 33 to 37."""

from typing import NamedTuple

import numpy as np

from hemodels.jang import primitives
from hemodels.jang.economy import AGES, GROUP_OF_PERIOD, WORKING_PERIODS, Economy, Prices
from hemodels.jang.policy import Policy
from hemodels.jang.states import Model
from hemodels.numerics.arrays import Array


class Budget(NamedTuple):
    """One period's budgets, on axes (wage, record, health, offer, assets), some of length one.

    A defaulter's is that of zero assets, with the bills unpaid.
    """

    labor: Array
    earnings: Array
    lost_earnings: Array
    pension: Array
    offer: Array
    repaying: "Terms"
    defaulting: "Terms"
    individual_premium: Array  # By health; infinite if nobody may buy.
    own_care: Array  # The price of a unit of care, by cover.
    own_bill: Array  # By (cover, event).
    coverage: Array  # By (cover, other or emergency).


class Terms(NamedTuple):
    """Means before bills and premiums; taxes; the group plan's cost; Medicaid; and the fine."""

    means: Array
    income: Array
    income_tax: Array
    payroll_tax: Array
    group_cost: Array
    tax_saved: Array
    eligible: Array
    fine: Array


def capital_per_labor(economy: Economy, interest_rate: float) -> float:
    rent = interest_rate + economy.depreciation
    return (economy.capital_share * economy.productivity / rent) ** (
        1 / (1 - economy.capital_share)
    )


def wage(economy: Economy, interest_rate: float) -> float:
    """Equation 19."""
    ratio = capital_per_labor(economy, interest_rate)
    return (1 - economy.capital_share) * economy.productivity * ratio**economy.capital_share


def draw_up(model: Model, policy: Policy, prices: Prices, period: int, gift: float) -> Budget:
    """Return the budgets of a period of life. ``gift`` is the lump sum of the welfare measure."""
    economy, group, rate = model.economy, GROUP_OF_PERIOD[period], prices.interest_rate
    working, insuring = period < WORKING_PERIODS, period < WORKING_PERIODS - 1
    productivity, unit_wage = model.wages.reshape(-1, 1, 1, 1, 1), wage(economy, rate)
    health = model.health[:, None, None] ** economy.health_elasticity
    labor = working * primitives.age_efficiency(economy, AGES[period]) * health * productivity
    offered, flagged = np.arange(1 + working)[:, None], np.arange(1 + working).reshape(-1, 1, 1, 1)
    earnings = (unit_wage - prices.wage_deduction * offered) * labor
    chance = primitives.offer_probability(economy, min(group, 3), unit_wage * labor)

    last_pay = unit_wage * primitives.age_efficiency(economy, AGES[WORKING_PERIODS - 1])
    pension = economy.pension_slope * last_pay * prices.final_health * productivity
    pension = (not working) * (economy.pension_base * prices.mean_earnings + pension)
    transfers = pension + prices.bequest + gift - (not working) * economy.medicare_premium
    own_premium = (1 - economy.employer_share) * prices.group_premium
    costly, spread = economy.credit != "benchmark", np.log(model.wages[1] / model.wages[0])

    def tax(income: Array) -> Array:
        return policy.progressive_tax(income) + prices.proportional_tax * income

    def terms(assets: Array, punished: Array) -> Terms:
        kept = earnings * (1 - punished * (1.0 if costly else economy.default_penalty))
        # The penalty is paid out of taxed earnings, but earnings that are taken away are not taxed.
        income = (
            (kept if costly else earnings) + pension + rate / (1 + rate) * np.maximum(assets, 0)
        )
        income_tax, payroll_tax = tax(income), economy.payroll_tax * kept
        saved = income_tax - tax(np.maximum(income - own_premium, 0))
        means = kept - payroll_tax + assets + transfers - income_tax
        cost = np.where(insuring & (offered == 1), own_premium - saved, np.inf)
        eligible = insuring * np.clip(policy.medicaid_eligibility(income, assets, spread), 0, 1)
        items = (
            means,
            income,
            income_tax,
            payroll_tax,
            cost,
            saved,
            eligible,
            insuring * policy.fine(income),
        )
        return Terms(*(np.broadcast_to(each, means.shape).copy() for each in items))

    repaying = terms(model.assets, flagged)
    defaulting = terms(np.zeros(1), np.maximum(flagged, costly))
    rates = [(0, 0), economy.individual_coverage, economy.group_coverage]
    coverage = np.array(rates if working else [economy.medicare_coverage], dtype=float)
    premiums = model.pools @ np.reshape(prices.individual_premiums, (4, -1))[min(group, 3)]
    return Budget(
        labor=labor,
        earnings=earnings,
        lost_earnings=earnings * (1.0 if costly else economy.default_penalty),
        pension=pension,
        offer=np.concatenate([1 - chance, chance], axis=3) if working else np.ones_like(chance),
        repaying=repaying,
        defaulting=defaulting,
        individual_premium=np.where(insuring, premiums, np.inf),
        own_care=prices.care_price * (1 - coverage[:, 0]),
        own_bill=prices.care_price * np.outer(1 - coverage[:, 1], [0, *economy.emergency_bill]),
        coverage=coverage,
    )
