"""One forward step, and each age's totals."""

from typing import NamedTuple

import numpy as np

from hemodels.aca.budget import consumption_price
from hemodels.aca.economy import BUYING_AGES, HOURS_IN_A_WEEK, SKILLS, WORKING_AGES, Prices
from hemodels.aca.hours import gather
from hemodels.aca.household import EARNERS, HELD, Plan
from hemodels.aca.policy import TOP_INCOME_DOLLARS, Policy
from hemodels.aca.states import Model
from hemodels.health_capital import distribution
from hemodels.health_capital.stage import GROUP, INDIVIDUAL, PUBLIC
from hemodels.numerics.arrays import Array

# Nearly all workers are within this much of the highest health, so premiums are rated over it.
RATED_SPAN = 0.5


class Totals(NamedTuple):
    """Amounts for a period, per head: of one age, or of everyone. Take-up is the insurance held."""

    consumption: float
    medical_spending: float
    care: float
    income: float
    assets: float
    health: float
    weekly_hours: float
    participation: float
    take_up: float
    take_up_individual: float
    take_up_group: float
    take_up_medicaid: float
    on_floor: float
    saving: float
    earnings: float
    pension_base: float
    pensions: float
    taxes: float
    reform_base: float
    top_incomes: float
    top_assets: float
    penalties: float
    subsidies: float
    transfers: float
    listed_premium: float
    individual_buyers: float
    individual_premiums: float
    group_premiums: float
    medicare_premiums: float
    individual_claims: float
    group_claims: float
    medicaid_claims: float
    medicare_claims: float


class Cohort(NamedTuple):
    """One age: its totals, mean earnings by skill, and its mass at each point of the menus.

    ``would_claim`` is on individual insurance, at the lowest and at the highest health. The first
    is extrapolated, in logs, if the range of health is wider than ``RATED_SPAN``.
    """

    totals: Totals
    earnings_by_skill: Array
    would_claim: Array
    by_outlay: Array


def _would_claim(plan: Plan, mass: Array) -> Array:
    """Average over the whole cohort, since a level of health may have next to no buyers."""
    health, terms = plan.stage.health, plan.stage.care
    care = distribution.by_state(plan.choices, plan.choices.care)[:, INDIVIDUAL]
    covered = terms.price[INDIVIDUAL] * (1 - terms.coinsurance[INDIVIDUAL])
    claims = covered * np.einsum("kha,ka->h", care, mass.sum(axis=(1, 2))) + 1e-9
    span = min(RATED_SPAN, health[-1] - health[0])
    ratio = np.interp(health[-1] - span, health, claims) / claims[-1]
    return claims[-1] * np.array([ratio ** ((health[-1] - health[0]) / span), 1])


def step_forward(
    model: Model, policy: Policy, prices: Prices, age: int, plan: Plan, mass: Array
) -> tuple[Cohort, Array]:
    """Return what one age does, and the next age's distribution."""
    flows, next_mass = distribution.step_forward(
        plan.stage, plan.choices, mass, HELD[age], HELD[age + 1]
    )
    people, care, bills, out_of_pocket, health, saving, transfers, on_floor = flows.sums
    budget, work, claims, working = (
        plan.budget,
        plan.work,
        bills - out_of_pocket,
        age < WORKING_AGES,
    )
    at_points = gather(
        work, flows.by_outlay, (len(budget.net), *mass.shape[2:], budget.net.shape[-1])
    )

    def mean(amount: Array) -> float:
        return (at_points * amount).sum()

    earned = np.einsum("mhao,mhao->mh", flows.by_outlay, work.earnings)
    by_skill = np.zeros(SKILLS)
    if working:
        by_earner = earned.sum(axis=1).reshape(-1, 1 + EARNERS)[:, 1:].sum(axis=0)
        by_skill = SKILLS * by_earner.reshape(SKILLS, -1).sum(axis=1)
    (premiums, buyers), listed = np.zeros((2, 4)), 0.0
    if age < BUYING_AGES:
        premiums, buyers = (
            (at_points * per_head).sum(axis=(1, 2, 3)) for per_head in (budget.premium, 1)
        )
        listed = mean(budget.premium[INDIVIDUAL])
    works = work.wage[:, 0] > 0
    at_top = budget.taxable * model.economy.dollars >= TOP_INCOME_DOLLARS
    totals = Totals(
        consumption=(mean(budget.net) + (transfers - out_of_pocket - saving).sum())
        / consumption_price(policy, prices),
        medical_spending=bills.sum(),
        care=care.sum(),
        income=mean(budget.income),
        assets=mean(model.assets[:, None]),
        health=health.sum(),
        weekly_hours=HOURS_IN_A_WEEK * (earned[works] / work.wage[works]).sum(),
        participation=flows.by_outlay.sum(axis=(1, 2, 3)) @ works,
        take_up=people[INDIVIDUAL:].sum(),
        take_up_individual=people[INDIVIDUAL],
        take_up_group=people[GROUP],
        take_up_medicaid=people[PUBLIC] * working,
        on_floor=on_floor.sum(),
        saving=saving.sum(),
        earnings=earned.sum(),
        pension_base=mean(budget.pension_base),
        pensions=mean(budget.pension),
        taxes=mean(budget.taxes),
        reform_base=mean(budget.reform_base),
        top_incomes=mean(budget.taxable * at_top),
        top_assets=mean(model.assets[:, None] * at_top),
        penalties=mean(budget.penalty),
        subsidies=mean(budget.subsidy),
        transfers=transfers.sum(),
        listed_premium=listed,
        individual_buyers=buyers[INDIVIDUAL],
        individual_premiums=premiums[INDIVIDUAL],
        group_premiums=premiums[GROUP],
        medicare_premiums=prices.medicare_premium * (not working),
        individual_claims=claims[INDIVIDUAL],
        group_claims=claims[GROUP],
        medicaid_claims=claims[PUBLIC] * working,
        medicare_claims=claims[PUBLIC] * (not working),
    )
    would_claim = (
        _would_claim(plan, mass) if len(HELD[age]) > 1 and policy.screening else np.ones(2)
    )
    return Cohort(totals, by_skill, would_claim, flows.by_outlay), next_mass
