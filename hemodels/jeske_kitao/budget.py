"""The household's budget: the paper's equations 2 and 5 to 10."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from hemodels.core.schedules import share_below
from hemodels.jeske_kitao.economy import Prices
from hemodels.jeske_kitao.policy import Policy, Purchase
from hemodels.jeske_kitao.primitives import Firm, firm, individual_premium
from hemodels.jeske_kitao.states import OFFERED, WORKING, Model
from hemodels.numerics.arrays import Array


class Terms(NamedTuple):
    """What one choice of insurance costs, and its taxes. A penalty is a negative credit."""

    cost: Array
    income_tax: Array
    taxable_income: Array
    payroll_base: Array
    credit: Array


class Budget(NamedTuple):
    """Each household's accounts for a year, by state."""

    firm: Firm
    earnings: Array
    salary: Array
    pension: float
    individual_premium: Array
    resources: Array
    transfer: Array
    uninsured: Terms
    group: Terms
    individual: Terms
    prefers_group: Array
    taxed_contributions: float = 0.0


def build_budget(model: Model, policy: Policy, prices: Prices, next_interest_rate: float) -> Budget:
    """Return every state's income, taxes and transfers, and what each contract costs it."""
    economy = model.economy
    business = firm(economy, np.sum(model.population * model.efficiency), prices.interest_rate)
    half_payroll = (prices.pension_tax + prices.medicare_tax) / 2
    deduction, taxed_contributions = prices.wage_deduction, 0.0
    if economy.taxed_contribution and not policy.group_payroll_deduction:
        # The employer passes on its payroll tax on the contribution, too.
        deduction /= 1 - half_payroll
        taxed_contributions = deduction * np.sum(model.population * OFFERED * model.efficiency)
    earnings = (business.wage - OFFERED * deduction) * model.efficiency
    salary = (1 - half_payroll) * earnings
    mean_salary = np.sum(model.population * salary) / np.sum(model.population * WORKING)
    pension = economy.replacement_rate * mean_salary
    wealth = model.assets + prices.bequest
    income = salary + prices.interest_rate * wealth

    def terms(premium: Array | float, deductions: tuple, credit: Array | float) -> Terms:
        off_income, off_payroll = deductions
        taxable = np.maximum(income - off_income, 0)
        tax = policy.progressive_tax(taxable) + prices.proportional_tax * taxable
        base = (salary if "payroll" in economy.leaks else earnings) - off_payroll
        if economy.bounded_payroll_base or "payroll" not in economy.leaks:
            base = np.maximum(base, 0)
        cost = premium + tax + half_payroll * base - credit
        return Terms(cost, tax, taxable, base, np.asarray(credit))

    def buy(group: bool, premium: Array | float, employer_pays: float) -> Terms:
        purchase = Purchase(group, OFFERED, premium, employer_pays, income, economy.dollars)
        credit = policy.credit(purchase)
        if policy.medicaid_income_limit and not group:
            credit = np.maximum(credit, premium * share_below(income, policy.medicaid_income_limit))
        return terms(premium - employer_pays, policy.deductions(purchase), credit)

    premium = individual_premium(economy, model.priced_claims, next_interest_rate)
    uninsured = terms(0.0, (0.0, 0.0), 0.0)
    group = buy(True, prices.group_premium, economy.employer_share * prices.group_premium)
    individual = buy(False, premium, 0.0)
    # Both contracts pay the same share, so a buyer with an offer takes the cheaper.
    saved = (individual.cost - group.cost) * economy.dollars

    benefits = ~WORKING * (pension - economy.medicare_premium * business.output)
    resources = wealth + income + benefits - model.out_of_pocket
    # The floor looks at neither the payroll tax nor a new premium (equation 10).
    floor = (1 + economy.consumption_tax) * economy.consumption_floor + uninsured.income_tax
    penalty = WORKING * policy.fine(uninsured.taxable_income)
    # The penalty takes nobody below the floor, judged as if they paid all of this year's bill.
    penalty = np.minimum(penalty, np.maximum(resources[:, :, :1] - floor, 0))
    uninsured = uninsured._replace(cost=uninsured.cost + penalty, credit=-penalty)
    return Budget(
        firm=business,
        earnings=earnings,
        salary=salary,
        pension=pension,
        individual_premium=premium,
        resources=np.maximum(resources, floor),
        transfer=np.maximum(floor - resources, 0),
        uninsured=uninsured,
        group=group,
        individual=individual,
        prefers_group=OFFERED * expit(saved / model.grid.choice_smoothing),
        taxed_contributions=taxed_contributions,
    )


def cash_on_hand(model: Model, budget: Budget) -> Array:
    """Return cash on hand, by (kind, bill, insurance bought, insurance held, assets)."""
    cost = budget.individual.cost + budget.prefers_group * (
        budget.group.cost - budget.individual.cost
    )
    cash = np.stack([budget.resources - budget.uninsured.cost, budget.resources - cost], axis=2)
    # Retirees cannot buy: with no cash, that choice is worth −∞.
    cash[~WORKING.ravel(), :, 1] = 0
    if not cash[:, :, 0].min() > 0:
        raise ValueError(
            f"consumption_floor={model.economy.consumption_floor:g} is too low: it must exceed the "
            "payroll tax of the best paid, which comes out of it, and some are left with "
            f"{cash[:, :, 0].min():.3g}"
        )
    return cash
