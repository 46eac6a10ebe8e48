"""One year's aggregates, the excess demand in each market, and the resource constraint."""

from typing import NamedTuple

import numpy as np

from hemodels.core.results import max_residual
from hemodels.core.solving import Ranges, check_ranges
from hemodels.jeske_kitao.budget import Budget, build_budget, cash_on_hand
from hemodels.jeske_kitao.distribution import stationary
from hemodels.jeske_kitao.economy import LEAKS, Prices
from hemodels.jeske_kitao.household import Choices, insurance_shares, solve_households
from hemodels.jeske_kitao.policy import Policy
from hemodels.jeske_kitao.states import OFFERED, OLD, WORKING, Model
from hemodels.numerics.arrays import Array

# In the order of the prices that clear them.
MARKETS = (
    "capital",
    "government",
    "group_insurer",
    "bequests",
    "employers",
    "pensions",
    "medicare",
)


RANGES: Ranges = dict.fromkeys(Prices._fields, "(-1, 1)") | {
    "interest_rate": "(-0.5, 1)",
    "group_premium": "(0, inf)",
    "bequest": "(-1, inf)",
}


class Accounts(NamedTuple):
    """Totals per head of the whole population. Those that start with "next" are carried over."""

    output: float
    capital: float
    offered_labor: float
    earnings: float
    salary: float
    consumption: float
    medical_spending: float
    overhead: float
    group: float
    individual: float
    individual_offered: float
    break_even_premium: float
    employers_bill: float
    income_tax: float
    taxable_income: float
    credits: float
    transfers: float
    on_floor: float
    payroll_base: float
    pensions: float
    medicare: float
    wages_leak: float
    payroll_leak: float
    next_premiums_leak: float
    next_bequest: float
    next_capital: float


def _total(mass: Array, amount: Array | float) -> float:
    """Sum first over the axes along which the amount is constant, which is far cheaper."""
    amount = np.asarray(amount)
    shape = (1,) * (mass.ndim - amount.ndim) + amount.shape
    constant = tuple(axis for axis, length in enumerate(shape) if length == 1)
    return float(np.vdot(mass.sum(axis=constant) if constant else mass, amount))


def _charged_for(model: Model, mass: Array) -> float:
    """Return the number of contributions that the wage deduction recovers under footnote 7."""
    insured = _total(mass[:, :, 1:], OFFERED)
    if model.economy.deduction_per_worker:
        offered = model.population * OFFERED
        insured *= _total(offered, model.efficiency) / offered.sum()
    return insured


def add_up(
    model: Model,
    prices: Prices,
    budget: Budget,
    mass: Array,
    cash: Array,
    saving: Array,
    shares: Array,
) -> Accounts:
    economy, people = model.economy, model.population
    choosing = shares * mass[:, :, None]
    uninsured, buyers = (choosing[:, :, cover].sum(axis=2, keepdims=True) for cover in (0, 1))
    group = buyers * budget.prefers_group
    individual = buyers - group
    contracts = (
        (uninsured, budget.uninsured),
        (group, budget.group),
        (individual, budget.individual),
    )

    def over_contracts(item: str) -> float:
        return sum(_total(takers, getattr(terms, item)) for takers, terms in contracts)

    # A trace of the most expensive risk prices a pool that everyone has left.
    members, premium = group.sum(), budget.individual_premium
    break_even = (_total(group, premium) + 1e-9 * premium.max()) / (members + 1e-9)
    charged_for = _charged_for(model, mass) if "wages" in economy.leaks else members
    per_member = economy.employer_share * prices.group_premium
    earnings, salary = _total(people, budget.earnings), _total(people, budget.salary)
    # Employers and workers each pay half of the payroll tax, on a base of their own.
    paid_base = (earnings + budget.taxed_contributions + over_contracts("payroll_base")) / 2
    unpaid_base = 0.0
    if "payroll" in economy.leaks:
        excess = salary - earnings if economy.funds_credited_on_salary else earnings - salary
        unpaid_base = (excess - budget.taxed_contributions) / 2

    saved, retired = np.vdot(choosing, saving), ~WORKING
    # An estate pays its owner's share of a last bill before it is handed on.
    last_bills = economy.death_probability * _total(people * retired, model.last_bill)
    estates = economy.death_probability * np.vdot(
        choosing[retired.ravel()], saving[retired.ravel()]
    )
    premiums = members * prices.group_premium + _total(individual, premium)
    covered = model.bill - model.out_of_pocket
    medicare_premiums = economy.medicare_premium * budget.firm.output * _total(people, retired)
    mispriced = _total(buyers, model.priced_claims - model.claims)
    return Accounts(
        output=budget.firm.output,
        capital=budget.firm.capital,
        offered_labor=_total(people * OFFERED, model.efficiency),
        earnings=earnings,
        salary=salary,
        consumption=(np.vdot(choosing, cash) - saved) / (1 + economy.consumption_tax),
        medical_spending=_total(people, model.bill) + last_bills,
        overhead=economy.insurance_markup * _total(mass[:OLD], covered[:OLD]),
        group=members,
        individual=individual.sum(),
        individual_offered=_total(individual, OFFERED),
        break_even_premium=break_even,
        employers_bill=per_member * charged_for,
        income_tax=over_contracts("income_tax"),
        taxable_income=over_contracts("taxable_income"),
        credits=over_contracts("credit"),
        transfers=_total(mass, budget.transfer),
        on_floor=float(mass[budget.transfer > 0].sum()),
        payroll_base=paid_base + unpaid_base,
        pensions=budget.pension * _total(people, retired),
        medicare=_total(mass[OLD:], covered[OLD:]) - medicare_premiums,
        wages_leak=per_member * (charged_for - members),
        payroll_leak=-(prices.pension_tax + prices.medicare_tax) * unpaid_base,
        next_premiums_leak=(1 + economy.insurance_markup) * mispriced,
        next_bequest=estates - last_bills,
        next_capital=saved - last_bills + premiums,
    )


def excess_demand_of(model: Model, prices: Prices, year: Accounts, last_year: Accounts) -> Array:
    """Return the excess demand in each of ``MARKETS``. In a steady state both years are alike."""
    economy, output = model.economy, year.output
    revenue = year.income_tax + economy.consumption_tax * year.consumption
    spending = economy.government_spending + year.transfers + year.credits
    excess = {
        "capital": last_year.next_capital / year.capital - 1,
        "government": (spending - revenue) / output,
        # Equation 11: the group premium pays for its members' claims and the markup.
        "group_insurer": year.break_even_premium / prices.group_premium - 1,
        "bequests": (last_year.next_bequest - prices.bequest) / output,
        # Equation 3: the wage deduction pays for the employers' share of that premium.
        "employers": (year.employers_bill - prices.wage_deduction * year.offered_labor) / output,
        "pensions": (year.pensions - prices.pension_tax * year.payroll_base) / output,
        "medicare": (year.medicare - prices.medicare_tax * year.payroll_base) / output,
    }
    return np.array([excess[market] for market in MARKETS])


def residuals(
    model: Model, excess_demand: Array, year: Accounts, last_year: Accounts
) -> dict[str, float]:
    """Return each market's excess demand, and the violations of the resource constraint.

    Each violation, or ``leak``, is computed from its cause, and a negative one makes goods from
    nothing. No solver imposes the goods market.
    """
    economy = model.economy
    investment = year.next_capital - (1 - economy.depreciation) * last_year.next_capital
    uses = year.consumption + year.medical_spending + year.overhead + economy.government_spending
    lost = (
        np.array([year.wages_leak, last_year.next_premiums_leak, year.payroll_leak]) / year.output
    )
    report = dict(zip(MARKETS, excess_demand.tolist(), strict=True))
    report["goods_market"] = 1 - (uses + investment) / year.output - lost.sum()
    leaks = {f"leak_{name}": amount for name, amount in zip(LEAKS, lost, strict=True)}
    return report | max_residual(report) | {"leak": lost.sum()} | leaks


class Response(NamedTuple):
    """Households' response to constant prices."""

    prices: Prices
    budget: Budget
    cash: Array
    choices: Choices
    shares: Array
    mass: Array
    totals: Accounts
    excess_demand: Array


def check_prices(model: Model, prices: Prices) -> None:
    check_ranges(prices, RANGES)
    check_ranges(prices, {"interest_rate": f"({-model.economy.depreciation}, 1)"})


def respond(
    model: Model, policy: Policy, prices: Prices, last: Response | None, error: float
) -> Response:
    """Solve households and their distribution, well enough to tell residuals of size ``error``."""
    budget = build_budget(model, policy, prices, prices.interest_rate)
    cash = cash_on_hand(model, budget)
    choices = solve_households(model, cash, last.choices.value if last else None, 0.05 * error)
    shares = insurance_shares(model, cash, choices)
    mass = stationary(model, choices.saving, shares, last.mass if last else None, 0.005 * error)
    totals = add_up(model, prices, budget, mass, cash, choices.saving, shares)
    excess_demand = excess_demand_of(model, prices, totals, totals)
    return Response(prices, budget, cash, choices, shares, mass, totals, excess_demand)
