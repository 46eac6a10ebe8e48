"""One year's aggregates: every budget and market, and the resources that the accounts lose."""

from typing import NamedTuple

import numpy as np

from hemodels.jeske_kitao.budget import Budget
from hemodels.jeske_kitao.economy import LEAKS, Prices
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


class Accounts(NamedTuple):
    """Totals per head of the whole population. Those that start with "next" are carried over."""

    output: float
    capital: float
    offered_labor: float
    pay: float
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
    bare, buyers = (choosing[:, :, cover].sum(axis=2, keepdims=True) for cover in (0, 1))
    group = buyers * budget.prefers_group
    individual = buyers - group
    contracts = ((bare, budget.uninsured), (group, budget.group), (individual, budget.individual))

    def over_contracts(item: str) -> float:
        return sum(_total(takers, getattr(terms, item)) for takers, terms in contracts)

    # A trace of the dearest risk prices a pool that everyone has left.
    members, premium = group.sum(), budget.individual_premium
    break_even = (_total(group, premium) + 1e-9 * premium.max()) / (members + 1e-9)
    charged_for = _total(mass[:, :, 1:], OFFERED) if "wages" in economy.leaks else members
    per_member = economy.employer_share * prices.group_premium
    pay, salary = _total(people, budget.pay), _total(people, budget.salary)
    unpaid_base = (pay - salary) / 2 if "payroll" in economy.leaks else 0.0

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
        pay=pay,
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
        payroll_base=(pay + over_contracts("payroll_base")) / 2 + unpaid_base,
        pensions=budget.pension * _total(people, retired),
        medicare=_total(mass[OLD:], covered[OLD:]) - medicare_premiums,
        wages_leak=per_member * (charged_for - members),
        payroll_leak=-(prices.pension_tax + prices.medicare_tax) * unpaid_base,
        next_premiums_leak=(1 + economy.insurance_markup) * mispriced,
        next_bequest=estates - last_bills,
        next_capital=saved - last_bills + premiums,
    )


def market_gaps(model: Model, prices: Prices, now: Accounts, before: Accounts) -> Array:
    """Return the gap in each of ``MARKETS``. In a steady state, ``before`` is ``now``."""
    economy = model.economy
    revenue = now.income_tax + economy.consumption_tax * now.consumption
    return np.array([
        before.next_capital / now.capital - 1,
        (economy.government_spending + now.transfers + now.credits - revenue) / now.output,
        now.break_even_premium / prices.group_premium - 1,
        (before.next_bequest - prices.bequest) / now.output,
        (now.employers_bill - prices.wage_deduction * now.offered_labor) / now.output,
        (now.pensions - prices.pension_tax * now.payroll_base) / now.output,
        (now.medicare - prices.medicare_tax * now.payroll_base) / now.output,
    ])  # fmt: skip


def residuals(model: Model, gaps: Array, now: Accounts, before: Accounts) -> dict[str, float]:
    """Return every market's gap, and the leaks. A negative leak makes goods from nothing.

    No solver imposes the goods market, and each leak is computed from its cause.
    """
    economy = model.economy
    investment = now.next_capital - (1 - economy.depreciation) * before.next_capital
    uses = now.consumption + now.medical_spending + now.overhead + economy.government_spending
    lost = np.array([now.wages_leak, before.next_premiums_leak, now.payroll_leak]) / now.output
    found = dict(zip(MARKETS, gaps.tolist(), strict=True))
    found["goods_market"] = 1 - (uses + investment) / now.output - lost.sum()
    found["max_residual"] = max(map(abs, found.values()))
    return found | {"leak": lost.sum()} | {f"leak_{n}": x for n, x in zip(LEAKS, lost, strict=True)}
