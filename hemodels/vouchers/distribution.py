"""One forward step, and a date's totals."""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital import distribution
from hemodels.health_capital.stage import GROUP, INDIVIDUAL, PUBLIC
from hemodels.numerics.arrays import Array
from hemodels.numerics.quantiles import mean_between
from hemodels.vouchers.economy import WORKING_AGES, Prices
from hemodels.vouchers.household import Plan
from hemodels.vouchers.primitives import firms
from hemodels.vouchers.states import Model


class Totals(NamedTuple):
    """Amounts for a period, per head: of one age, or of everyone. Take-up is the insurance held."""

    consumption: float
    medical_spending: float
    income: float
    assets: float
    health: float
    take_up: float
    take_up_individual: float
    take_up_group: float
    saving: float
    bequests: float
    labor: float
    payroll: float
    pensions: float
    income_tax: float
    transfers: float
    on_floor: float
    individual_premiums: float
    group_premiums: float
    medicare_premiums: float
    individual_claims: float
    group_claims: float
    public_claims: float
    aid: float


class Cohort(NamedTuple):
    """One age at one date: its totals, its incomes with their shares, and its next distribution."""

    totals: Totals
    incomes: tuple[Array, Array]
    next_mass: Array


def step_forward(model: Model, prices: Prices, age: int, plan: Plan, mass: Array) -> Cohort:
    flows, next_mass = distribution.step_forward(
        plan.stage, plan.choices, mass, plan.held, plan.bought
    )
    people, _, bills, out_of_pocket, health, saving, transfers, on_floor = flows.sums
    budget, claims = plan.budget, bills - out_of_pocket
    # The mass at each point of the budget: by (insurance bought, wage, last health, assets).
    by_budget = flows.by_outlay[..., 0] + flows.by_outlay[..., 1]
    by_budget = by_budget.reshape(*budget.cash.shape[:2], *mass.shape[2:])
    if budget.cash.shape[2] == 1:
        by_budget = by_budget.sum(axis=2, keepdims=True)

    def mean(amount: Array) -> float:
        return (by_budget * amount).sum()

    premiums = np.zeros(3)
    premiums[: len(by_budget)] = by_budget.sum(axis=(1, 2, 3)) * budget.premium.ravel()
    spent = mean(budget.cash) + (transfers - out_of_pocket - model.growth * saving).sum()
    totals = Totals(
        consumption=spent / (1 + prices.consumption_tax),
        medical_spending=bills.sum(),
        income=mean(budget.income),
        assets=mean(model.assets),
        health=health.sum(),
        take_up=people[INDIVIDUAL:].sum(),
        take_up_individual=people[INDIVIDUAL],
        take_up_group=people[GROUP],
        saving=saving.sum(),
        bequests=(1 - model.survival[age]) * saving.sum(),
        labor=mean(budget.earnings) / firms(model.economy, prices.interest_rate).wage,
        payroll=mean(budget.payroll),
        pensions=budget.pension,
        income_tax=mean(budget.income_tax),
        transfers=transfers.sum(),
        on_floor=on_floor.sum(),
        individual_premiums=premiums[INDIVIDUAL],
        group_premiums=premiums[GROUP],
        medicare_premiums=premiums[0] * (age >= WORKING_AGES),
        individual_claims=claims[INDIVIDUAL],
        group_claims=claims[GROUP],
        public_claims=claims[PUBLIC],
        aid=mean(budget.aid),
    )
    shares = model.population[age] * by_budget.sum(axis=0).ravel()
    return Cohort(totals, (budget.income.ravel(), shares), next_mass)


class Date(NamedTuple):
    """Everyone at one date."""

    totals: Totals
    by_age: Array
    incomes: tuple[Array, Array]
    median_income: float


def add_up(model: Model, cohorts: list[Cohort]) -> Date:
    by_age = np.array([cohort.totals for cohort in cohorts])
    incomes, shares = map(np.concatenate, zip(*(cohort.incomes for cohort in cohorts), strict=True))
    median = mean_between(incomes, shares, [0.45, 0.55]).item()
    return Date(Totals(*(model.population @ by_age).tolist()), by_age, (incomes, shares), median)
