"""The firm's prices and the household's budget: the paper's equations 1, 2 and 5 to 10."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from hemodels.jeske_kitao.economy import Prices
from hemodels.jeske_kitao.policy import Policy, Purchase
from hemodels.jeske_kitao.states import OFFERED, WORKING, Model
from hemodels.numerics.arrays import Array
from hemodels.numerics.schedules import share_below


class Firm(NamedTuple):
    capital: float
    output: float
    wage: float


class Terms(NamedTuple):
    """What one choice of cover costs, and what the government sees. A fine is a negative credit."""

    cost: Array
    income_tax: Array
    taxable_income: Array
    payroll_base: Array
    credit: Array


class Budget(NamedTuple):
    """Each household's accounts for a year, by state."""

    firm: Firm
    pay: Array
    salary: Array
    pension: float
    individual_premium: Array
    means: Array
    transfer: Array
    uninsured: Terms
    group: Terms
    individual: Terms
    prefers_group: Array


def firm(model: Model, interest_rate: float) -> Firm:
    """Return the capital that firms demand at an interest rate, with its output and wage."""
    economy, labor = model.economy, np.sum(model.population * model.efficiency)
    alpha, rent = economy.capital_share, interest_rate + economy.depreciation
    capital = labor * (alpha * economy.productivity / rent) ** (1 / (1 - alpha))
    output = economy.productivity * capital**alpha * labor ** (1 - alpha)
    return Firm(capital, output, (1 - alpha) * output / labor)


def individual_premium(model: Model, next_interest_rate: float) -> Array:
    return (1 + model.economy.insurance_markup) * model.priced_claims / (1 + next_interest_rate)


def draw_up(model: Model, policy: Policy, prices: Prices, next_interest_rate: float) -> Budget:
    economy, business = model.economy, firm(model, prices.interest_rate)
    half_payroll = (prices.pension_tax + prices.medicare_tax) / 2
    pay = (business.wage - OFFERED * prices.wage_deduction) * model.efficiency
    salary = (1 - half_payroll) * pay
    mean_salary = np.sum(model.population * salary) / np.sum(model.population * WORKING)
    pension = economy.replacement_rate * mean_salary
    wealth = model.assets + prices.bequest
    income = salary + prices.interest_rate * wealth

    def terms(premium: Array | float, deductions: tuple, credit: Array | float) -> Terms:
        taxable = np.maximum(income - deductions[0], 0)
        tax = policy.progressive_tax(taxable) + prices.proportional_tax * taxable
        if "payroll" in economy.leaks:
            base = salary - deductions[1]
        else:
            base = np.maximum(pay - deductions[1], 0)
        cost = premium + tax + half_payroll * base - credit
        return Terms(cost, tax, taxable, base, np.asarray(credit))

    def buy(group: bool, premium: Array | float, employer_pays: float) -> Terms:
        purchase = Purchase(group, OFFERED, premium, employer_pays, income, economy.dollars)
        credit = policy.credit(purchase)
        if policy.medicaid_income_limit and not group:
            credit = np.maximum(credit, premium * share_below(income, policy.medicaid_income_limit))
        return terms(premium - employer_pays, policy.deductions(purchase), credit)

    premium = individual_premium(model, next_interest_rate)
    uninsured = terms(0.0, (0.0, 0.0), 0.0)
    group = buy(True, prices.group_premium, economy.employer_share * prices.group_premium)
    individual = buy(False, premium, 0.0)
    # Both contracts cover alike, so a buyer with an offer takes the cheaper.
    saved = (individual.cost - group.cost) * economy.dollars

    benefits = ~WORKING * (pension - economy.medicare_premium * business.output)
    means = wealth + income + benefits - model.out_of_pocket
    # The floor looks at neither the payroll tax nor a new premium (equation 10).
    floor = (1 + economy.consumption_tax) * economy.consumption_floor + uninsured.income_tax
    fine = WORKING * policy.fine(uninsured.taxable_income)
    # Hardship is judged on the whole of this year's bill, whatever cover was held.
    fine = np.minimum(fine, np.maximum(means[:, :, :1] - floor, 0))
    uninsured = uninsured._replace(cost=uninsured.cost + fine, credit=-fine)
    return Budget(
        firm=business,
        pay=pay,
        salary=salary,
        pension=pension,
        individual_premium=premium,
        means=np.maximum(means, floor),
        transfer=np.maximum(floor - means, 0),
        uninsured=uninsured,
        group=group,
        individual=individual,
        prefers_group=OFFERED * expit(saved / model.grid.choice_smoothing),
    )


def cash_on_hand(model: Model, budget: Budget) -> Array:
    """Return what is left to consume or save, by (kind, bill, new cover, old cover, assets)."""
    cost = budget.individual.cost + budget.prefers_group * (
        budget.group.cost - budget.individual.cost
    )
    cash = np.stack([budget.means - budget.uninsured.cost, budget.means - cost], axis=2)
    # Retirees cannot buy: with no cash, that choice is worth −∞.
    cash[~WORKING.ravel(), :, 1] = 0
    if not cash[:, :, 0].min() > 0:
        raise ValueError(
            f"consumption_floor={model.economy.consumption_floor:g} is too low: it must exceed the "
            "payroll tax of the best paid, which comes out of it, and some are left with "
            f"{cash[:, :, 0].min():.3g}"
        )
    return cash
