"""The totals of each age, and the excess demand in every market and budget (appendix E)."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels.core.solving import Ranges, check_ranges
from hemodels.jang import states
from hemodels.jang.distribution import Flows, follow_cohort
from hemodels.jang.economy import GROUP_OF_PERIOD, HEALTH_POOLS, WORKING_PERIODS, Prices
from hemodels.jang.household import Age, insurance, solve_households
from hemodels.jang.policy import Policy
from hemodels.jang.primitives import (
    capital_per_labor,
    filing_costs_earnings,
    rated_ages,
    rating_group,
    wage,
)
from hemodels.jang.states import BAD, COVER_OF_HOLDING, GOOD, Model
from hemodels.numerics.arrays import Array
from hemodels.numerics.tabulated import IMPOSSIBLE

POOLS = [f"pool {number}" for number in range(HEALTH_POOLS)]


# In the order of the prices that clear them. The individual pools follow.
MARKETS = {
    "capital": "the capital market",
    "government": "the government's budget",
    "bequests": "the bequest account",
    "employers": "the employers' budget",
    "group_insurer": "the group insurance market",
    "hospital": "the hospital's budget",
    "mean_earnings": "mean earnings",
    "final_health": "health before retirement",
}


def add_up(
    model: Model, prices: Prices, period: int, age: Age, by_wage: list[Flows]
) -> dict[str, float]:
    """Return one age's totals. Care and bills are in quantities, and claims in money."""
    economy, budget, working = model.economy, age.budget, period < WORKING_PERIODS

    def stacked(name: str) -> Array:
        return np.stack([getattr(flows, name) for flows in by_wage])

    # These four are by (wage, history, health, offer, assets).
    counts = zip(*(flows.counts for flows in by_wage), strict=True)
    repayers, members, uninsured, defaulters = map(np.stack, counts)
    people, in_default = repayers + defaulters, defaulters.sum(axis=-1, keepdims=True)
    unpaid = stacked("defaulters").sum(axis=(0, 2, 3))  # By (history, holding, event).
    shocked = stacked("after_shocks").sum(axis=0)  # By (holding, event, health).
    options, bonds = stacked("options").sum(axis=0), stacked("bonds").sum(axis=0)
    repaying, defaulting = budget.repaying, budget.defaulting
    # Defaulters are by (wage, history, health, offer, eligible, held, bought). Count those who are
    # not eligible for Medicaid and buy the group plan, which retirees do not have.
    unqualified = stacked("default_choices")[:, :, :, :, 0]
    defaulting_members = unqualified[..., insurance.GROUP :].sum(axis=(-2, -1))[..., None]

    def over_both(item: str) -> float:
        """Add up an item of the budget over those who repay and those who default."""
        of_defaulters = np.vdot(in_default, getattr(defaulting, item))
        return np.vdot(repayers, getattr(repaying, item)) + of_defaulters

    bills, emergency = np.array([0, *economy.emergency_bill]), slice(1, None)
    care = np.einsum("wohc,whc->o", stacked("care"), model.groups[GROUP_OF_PERIOD[period]].care)
    # Nobody, the insurer included, pays any part of a defaulter's emergency bill (equation 24).
    paid_bills = (shocked.sum(axis=2) - unpaid.sum(axis=0)) @ bills
    of_care, of_emergencies = budget.coverage[COVER_OF_HOLDING[: len(care)]].T
    claims = prices.care_price * (of_care * care + of_emergencies * paid_bills)
    present = people.sum(axis=-1, keepdims=True)
    # A bad history costs earnings, and under costly default so does the default itself.
    punished = present[:, BAD:].sum(axis=1, keepdims=True)
    punished += filing_costs_earnings(economy) * in_default[:, :BAD]
    starves = np.stack([choices.default.value < IMPOSSIBLE / 2 for choices in age.choices])
    totals = {
        "population": shocked.sum(),
        "labor": np.sum(present * budget.labor),
        # Those with an offer are at the second point of its axis, which retirees lack.
        "offered_labor": np.sum(present[:, :, :, 1:] * budget.labor),
        "earnings": np.sum(present * budget.earnings),
        "health_factor": shocked.sum(axis=(0, 1)) @ model.health**economy.health_elasticity,
        "lost_earnings": np.sum(punished * budget.lost_earnings),
        "income": over_both("income"),
        "income_tax": over_both("income_tax")
        - np.vdot(members, repaying.tax_saved)
        - np.vdot(defaulting_members, defaulting.tax_saved),
        "payroll_tax": over_both("payroll_tax"),
        "penalties": np.vdot(uninsured, repaying.penalty),
        "pensions": np.sum(present * budget.pension),
        "medicare_premiums": (not working) * economy.medicare_premium * shocked.sum(),
        "medical": care.sum() + shocked.sum(axis=(0, 2)) @ bills,
        "unpaid_bills": unpaid.sum(axis=(0, 1)) @ bills,
        "seized": np.sum(defaulters * np.maximum(model.assets, 0)),
        "expenses": stacked("expenses").sum(),
        "debt_repaid": -np.sum(repayers * np.minimum(model.assets, 0)),
        "debt": -np.sum(people * np.minimum(model.assets, 0)),
        "assets": np.sum(people * model.assets),
        "bonds": bonds.sum(),
        "loans": -bonds[: model.zero].sum(),
        "estates": stacked("estates").sum(),
        "group_buyers": options[:, insurance.GROUP].sum(),
        "filers": unpaid[GOOD].sum(),
        "medical_filers": unpaid[GOOD, :, emergency].sum(),
        "emergencies": shocked[:, emergency].sum(),
        "emergency_defaults": unpaid[:, :, emergency].sum(),
        "starving": np.sum(stacked("default_choices").sum(axis=-1) * starves),
        "edge_mass": people[..., -1].sum() + people[..., 0].sum(),
    }
    buyers = options[:, insurance.INDIVIDUAL] @ model.pools
    totals |= {f"{pool} buyers": mass for pool, mass in zip(POOLS, buyers, strict=True)}
    # No premium was paid for an entrant's insurance, so the government meets those claims.
    if not 0 < period < WORKING_PERIODS:
        return totals | {"public_claims": claims.sum()}
    totals |= {
        f"{pool} claims": amount
        for pool, amount in zip(POOLS, claims[states.HOLDS_INDIVIDUAL :], strict=True)
    }
    return totals | {
        "public_claims": claims[states.HOLDS_MEDICAID],
        "group_claims": claims[states.HOLDS_GROUP],
    }


def _individual_pools(model: Model, prices: Prices, ages: pd.DataFrame) -> tuple[Array, Array]:
    """Return each pool's buyers, and its costs discounted to the period of purchase."""
    economy = model.economy
    discount = (1 + economy.population_growth) / (1 + prices.interest_rate)
    claims = ages[[f"{pool} claims" for pool in POOLS]].shift(-1).fillna(0)
    groups = [rating_group(economy, period) for period in range(len(ages))]
    buyers, costs = (
        by_age.groupby(groups).sum().to_numpy().ravel()
        for by_age in (ages[[f"{pool} buyers" for pool in POOLS]], claims)
    )
    return buyers, (1 + economy.individual_markup) * discount * costs


def economy_wide(model: Model, prices: Prices, ages: pd.DataFrame) -> pd.Series:
    """Return the totals over ages, with output, capital and each insurer's accounts."""
    economy, total = model.economy, ages.sum()
    buyers, _ = _individual_pools(model, prices, ages)
    premiums = total["group_buyers"] * prices.group_premium + buyers @ prices.individual_premiums
    labor_income = wage(economy, prices.interest_rate) * total["labor"]
    extra = {
        "output": labor_income / (1 - economy.capital_share),
        "capital": capital_per_labor(economy, prices.interest_rate) * total["labor"],
        "next_capital": total["bonds"] + total["estates"] + premiums,
        "workers": ages["population"][:WORKING_PERIODS].sum(),
        "overhead": economy.individual_markup * total[[f"{pool} claims" for pool in POOLS]].sum(),
    }
    return pd.concat([total, pd.Series(extra)])


def excess_demand_of(model: Model, prices: Prices, ages: pd.DataFrame) -> tuple[Array, Array]:
    """Return excess demands in the order of ``Prices``, and the buyers in each individual pool.

    Money is over output. Each is positive when its price is too low, except that of capital.
    """
    economy, total = model.economy, economy_wide(model, prices, ages)
    growth, gross, output = 1 + economy.population_growth, 1 + prices.interest_rate, total["output"]
    spending = economy.government_share * output + total["pensions"] + total["public_claims"]
    revenue = total[["income_tax", "payroll_tax", "medicare_premiums", "penalties"]].sum()
    premiums = total["group_buyers"] * prices.group_premium
    deducted = prices.wage_deduction * total["offered_labor"]
    # The hospital gets the bills that are paid, and the assets of those who default (equation 24).
    collected = prices.care_price * (total["medical"] - total["unpaid_bills"]) + total["seized"]
    last_workers = ages.iloc[WORKING_PERIODS - 1]
    final_health = last_workers["health_factor"] / last_workers["population"]
    excess = {
        "capital": total["next_capital"] / growth / total["capital"] - 1,
        "government": (spending - revenue) / output,
        "bequests": (total["estates"] * gross / growth - prices.bequest) / output,
        # Equation 20: the wage deduction pays for the employers' share of the group premium.
        "employers": (economy.employer_share * premiums - deducted) / output,
        "group_insurer": (total["group_claims"] * growth / gross - premiums) / output,
        # Equation 25: the hospital makes no profit.
        "hospital": (total["medical"] / economy.hospital_markup - collected) / output,
        "mean_earnings": (total["earnings"] / total["workers"] - prices.mean_earnings) / output,
        "final_health": final_health - prices.final_health,
    }
    buyers, costs = _individual_pools(model, prices, ages)
    in_pools = (costs - buyers * prices.individual_premiums) / output
    return np.append([excess[market] for market in MARKETS], in_pools), buyers


RANGES: Ranges = {
    "interest_rate": "(-0.2, 3)",
    "proportional_tax": "(-1, 1)",
    "bequest": "(0, inf)",
    "wage_deduction": "(-1, 1)",
    "group_premium": "(0, inf)",
    "care_price": "(0, inf)",
    "mean_earnings": "(0, inf)",
    "final_health": "(0, 2)",
}


class Response(NamedTuple):
    """Households' response to prices. ``totals`` are by age, per head of the whole population."""

    model: Model
    prices: Prices
    ages: list[Age]
    totals: pd.DataFrame
    excess_demand: Array
    buyers: Array


def check_prices(model: Model, prices: Prices) -> None:
    pools = HEALTH_POOLS * len(rated_ages(model.economy))
    check_ranges(prices, {**RANGES, "individual_premiums": ("(0, inf)", pools)})
    check_ranges(prices, {"interest_rate": f"({-model.economy.depreciation}, 3)"})


def respond(model: Model, policy: Policy, prices: Prices) -> Response:
    """Solve the households at these prices, follow a cohort through life, and add it up."""
    check_prices(model, prices)
    ages = solve_households(model, policy, prices)
    cohort = enumerate(follow_cohort(model, ages))
    totals = pd.DataFrame([add_up(model, prices, n, ages[n], flows) for n, flows in cohort])
    totals = totals.fillna(0) / totals["population"].sum()
    if (starving := totals["starving"].sum()) > 1e-9:
        raise ValueError(
            f"{starving:.2g} of households can afford no consumption: raise pension_base, or lower "
            "default_penalty, largest_expense or emergency_bill"
        )
    return Response(model, prices, ages, totals, *excess_demand_of(model, prices, totals))


def with_purchases(response: Response, share_of_output: float) -> Response:
    """Return the accounts with other government purchases, on which no choice depends."""
    model = response.model
    model = model._replace(economy=replace(model.economy, government_share=share_of_output))
    excess_demand, _ = excess_demand_of(model, response.prices, response.totals)
    return response._replace(model=model, excess_demand=excess_demand)
