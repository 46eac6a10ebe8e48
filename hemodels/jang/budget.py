"""What a household has and owes before it chooses: the budgets of equations 33 to 37."""

from typing import NamedTuple

import numpy as np

from hemodels.jang import primitives
from hemodels.jang.economy import (
    AGES,
    GROUP_OF_PERIOD,
    HEALTH_POOLS,
    WORKING_GROUPS,
    WORKING_PERIODS,
    Prices,
)
from hemodels.jang.policy import Policy
from hemodels.jang.primitives import wage
from hemodels.jang.states import Model
from hemodels.numerics.arrays import Array


class Budget(NamedTuple):
    """One period's budgets, on axes (wage, history, health, offer, assets), some of length one.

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
    own_care: Array  # The price of a unit of care, by insurance.
    own_bill: Array  # By (insurance, event).
    coverage: Array  # By (insurance, other or emergency).


class Terms(NamedTuple):
    """The budget of those who repay, or of those who default."""

    resources: Array  # Assets and income after taxes, before bills and premiums.
    income: Array  # The base of the income tax.
    income_tax: Array
    payroll_tax: Array
    group_cost: Array  # The worker's part of the group premium, less the tax that it saves.
    tax_saved: Array
    eligible: Array  # The share who qualify for Medicaid.
    penalty: Array  # For choosing no insurance.


def build_budget(model: Model, policy: Policy, prices: Prices, period: int, gift: float) -> Budget:
    """Return the budgets of a period of life. ``gift`` is the lump sum of the welfare measure."""
    economy, age_group, rate = model.economy, GROUP_OF_PERIOD[period], prices.interest_rate
    working, insuring = period < WORKING_PERIODS, period < WORKING_PERIODS - 1
    productivity, unit_wage = model.wages.reshape(-1, 1, 1, 1, 1), wage(economy, rate)
    health = model.health[:, None, None] ** economy.health_elasticity
    labor = working * primitives.age_efficiency(economy, AGES[period]) * health * productivity
    # Each is an axis of zero and one for workers, and of zero alone for retirees.
    offered = np.arange(1 + working)[:, None]
    bad_history = np.arange(1 + working).reshape(-1, 1, 1, 1)
    earnings = (unit_wage - prices.wage_deduction * offered) * labor
    working_group = min(age_group, WORKING_GROUPS - 1)
    offer = primitives.offer_probability(economy, working_group, unit_wage * labor)

    pension = (not working) * primitives.pension(economy, prices, productivity)
    transfers = pension + prices.bequest + gift - (not working) * economy.medicare_premium
    own_premium = (1 - economy.employer_share) * prices.group_premium
    costly, wage_band = economy.credit != "benchmark", np.log(model.wages[1] / model.wages[0])

    def tax(income: Array) -> Array:
        return policy.progressive_tax(income) + prices.proportional_tax * income

    def terms(assets: Array, punished: Array) -> Terms:
        kept = earnings * (1 - punished * (1.0 if costly else economy.default_penalty))
        # The cost of a bad history comes out of taxed earnings. Costly default leaves none to tax.
        income = (
            (kept if costly else earnings) + pension + rate / (1 + rate) * np.maximum(assets, 0)
        )
        income_tax, payroll_tax = tax(income), economy.payroll_tax * kept
        tax_saved = income_tax - tax(np.maximum(income - own_premium, 0))
        resources = kept - payroll_tax + assets + transfers - income_tax
        cost = np.where(insuring & (offered == 1), own_premium - tax_saved, np.inf)
        eligible = insuring * np.clip(policy.medicaid_eligibility(income, assets, wage_band), 0, 1)
        items = Terms(
            resources=resources,
            income=income,
            income_tax=income_tax,
            payroll_tax=payroll_tax,
            group_cost=cost,
            tax_saved=tax_saved,
            eligible=eligible,
            penalty=insuring * policy.fine(income),
        )
        return Terms(*(np.broadcast_to(item, resources.shape).copy() for item in items))

    repaying = terms(model.assets, bad_history)
    defaulting = terms(np.zeros(1), bad_history | primitives.filing_costs_earnings(economy))
    rates = [(0, 0), economy.individual_coverage, economy.group_coverage]
    coverage = np.array(rates if working else [economy.medicare_coverage], dtype=float)
    by_group = np.reshape(prices.individual_premiums, (-1, HEALTH_POOLS))
    premiums = model.pools @ by_group[primitives.rating_group(economy, period)]
    return Budget(
        labor=labor,
        earnings=earnings,
        lost_earnings=earnings * (1.0 if costly else economy.default_penalty),
        pension=pension,
        offer=np.concatenate([1 - offer, offer], axis=3) if working else np.ones_like(offer),
        repaying=repaying,
        defaulting=defaulting,
        individual_premium=np.where(insuring, premiums, np.inf),
        own_care=prices.care_price * (1 - coverage[:, 0]),
        own_bill=prices.care_price * np.outer(1 - coverage[:, 1], [0, *economy.emergency_bill]),
        coverage=coverage,
    )
