"""The totals of each age, and the excess demand in every market and budget (appendix E)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels.core.solving import (
    Ranges,
    check_ranges,
)
from hemodels.jang import states
from hemodels.jang.distribution import Flows, follow_cohort
from hemodels.jang.economy import GROUP_OF_PERIOD, HEALTH_POOLS, WORKING_PERIODS, Prices
from hemodels.jang.household import Age, bond_grid, insurance, solve_households
from hemodels.jang.policy import Policy
from hemodels.jang.primitives import capital_per_labor, wage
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

    repayers, members, uninsured, defaulters = map(
        np.stack, zip(*(flows.counts for flows in by_wage), strict=True)
    )
    people, unpaid = repayers + defaulters, stacked("defaulters").sum(axis=(0, 2, 3))
    shocked, options = stacked("after_shocks").sum(axis=0), stacked("options").sum(axis=0)
    in_default, repaying, defaulting = (
        defaulters.sum(axis=-1, keepdims=True),
        budget.repaying,
        budget.defaulting,
    )
    # Defaulters who do not qualify for Medicaid, and buy the group plan.
    unqualified = stacked("default_choices")[:, :, :, :, 0]
    defaulting_members = unqualified[..., insurance.GROUP :].sum(axis=(-2, -1))[..., None]

    def over_both(item: str) -> float:
        return np.vdot(repayers, getattr(repaying, item)) + np.vdot(
            in_default, getattr(defaulting, item)
        )

    bills = np.array([0, *economy.emergency_bill])
    care = np.einsum("wohc,whc->o", stacked("care"), model.groups[GROUP_OF_PERIOD[period]].care)
    # Nobody, the insurer included, pays any part of a defaulter's emergency bill (equation 24).
    paid_bills = (shocked.sum(axis=2) - unpaid.sum(axis=0)) @ bills
    coverage = budget.coverage[COVER_OF_HOLDING[: len(care)]]
    claims = prices.care_price * (coverage[:, 0] * care + coverage[:, 1] * paid_bills)
    present = people.sum(axis=-1, keepdims=True)
    punished = (
        present[:, BAD:].sum(axis=1, keepdims=True)
        + (economy.credit != "benchmark") * in_default[:, :1]
    )
    starves = np.stack([choices.default.value < IMPOSSIBLE / 2 for choices in age.choices])
    totals = {
        "population": shocked.sum(),
        "labor": np.sum(present * budget.labor),
        "offered_labor": np.sum(present[:, :, :, 1:] * budget.labor),
        "earnings": np.sum(present * budget.earnings),
        "health_factor": shocked.sum(axis=(0, 1)) @ model.health**economy.health_elasticity,
        "lost_earnings": np.sum(punished * budget.lost_earnings),
        "income": over_both("income"),
        "income_tax": over_both("income_tax")
        - np.vdot(members, repaying.tax_saved)
        - np.vdot(defaulting_members, defaulting.tax_saved),
        "payroll_tax": over_both("payroll_tax"),
        "fines": np.vdot(uninsured, repaying.penalty),
        "pensions": np.sum(present * budget.pension),
        "medicare_premiums": (not working) * economy.medicare_premium * shocked.sum(),
        "medical": care.sum() + shocked.sum(axis=(0, 2)) @ bills,
        "unpaid_bills": unpaid.sum(axis=(0, 1)) @ bills,
        "seized": np.sum(defaulters * np.maximum(model.assets, 0)),
        "expenses": stacked("expenses").sum(),
        "debt_repaid": -np.sum(repayers * np.minimum(model.assets, 0)),
        "debt": -np.sum(people * np.minimum(model.assets, 0)),
        "assets": np.sum(people * model.assets),
        "bonds": stacked("bonds").sum(axis=0) @ model.assets / (1 + prices.interest_rate),
        "loans": -stacked("bonds").sum(axis=0)
        @ np.minimum(model.assets, 0)
        / (1 + prices.interest_rate),
        "estates": stacked("estates").sum(),
        "group_buyers": options[:, insurance.GROUP].sum(),
        "filers": unpaid[GOOD].sum(),
        "medical_filers": unpaid[GOOD, :, 1:].sum(),
        "emergencies": shocked[:, 1:].sum(),
        "emergency_defaults": unpaid[:, :, 1:].sum(),
        "starving": np.sum(stacked("default_choices").sum(axis=-1) * starves),
        "edge_mass": people[..., -1].sum() + people[..., 0].sum(),
    }
    totals |= dict(
        zip(
            (f"{pool} buyers" for pool in POOLS),
            options[:, insurance.INDIVIDUAL] @ model.pools,
            strict=True,
        )
    )
    # No premium was paid for an entrant's insurance, so the government meets those claims.
    if not 0 < period < WORKING_PERIODS:
        return totals | {"public_claims": claims.sum()}
    totals |= {
        f"{pool} claims": amount
        for pool, amount in zip(POOLS, claims[states.INDIVIDUAL :], strict=True)
    }
    return totals | {"public_claims": claims[states.MEDICAID], "group_claims": claims[states.GROUP]}


def _individual_pools(model: Model, prices: Prices, ages: pd.DataFrame) -> tuple[Array, Array]:
    """Return each pool's buyers, and its costs discounted to the period of purchase."""
    economy = model.economy
    discount = (1 + economy.population_growth) / (1 + prices.interest_rate)
    claims = ages[[f"{pool} claims" for pool in POOLS]].shift(-1).fillna(0)
    buyers, costs = (
        by_age.groupby(list(GROUP_OF_PERIOD)).sum().to_numpy()[:4].ravel()
        for by_age in (ages[[f"{pool} buyers" for pool in POOLS]], claims)
    )
    return buyers, (1 + economy.individual_markup) * discount * costs


def economy_wide(model: Model, prices: Prices, ages: pd.DataFrame) -> pd.Series:
    """Return the totals over ages, with output, capital and each insurer's accounts."""
    economy, total = model.economy, ages.sum()
    buyers, _ = _individual_pools(model, prices, ages)
    premiums = total["group_buyers"] * prices.group_premium + buyers @ prices.individual_premiums
    extra = {
        "output": wage(economy, prices.interest_rate)
        * total["labor"]
        / (1 - economy.capital_share),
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
    growth, gross = 1 + economy.population_growth, 1 + prices.interest_rate
    spending = (
        economy.government_share * total["output"] + total["pensions"] + total["public_claims"]
    )
    revenue = total[["income_tax", "payroll_tax", "medicare_premiums", "fines"]].sum()
    hospital = prices.care_price * (total["medical"] - total["unpaid_bills"]) + total["seized"]
    premiums, last = total["group_buyers"] * prices.group_premium, ages.iloc[WORKING_PERIODS - 1]
    buyers, costs = _individual_pools(model, prices, ages)
    money = [
        spending - revenue,
        total["estates"] * gross / growth - prices.bequest,
        economy.employer_share * premiums - prices.wage_deduction * total["offered_labor"],
        total["group_claims"] * growth / gross - premiums,
        total["medical"] / economy.hospital_markup - hospital,
        total["earnings"] / total["workers"] - prices.mean_earnings,
    ]
    excess_demand = [
        [total["next_capital"] / growth / total["capital"] - 1],
        np.array(money) / total["output"],
        [last["health_factor"] / last["population"] - prices.final_health],
        (costs - buyers * prices.individual_premiums) / total["output"],
    ]
    return np.concatenate(excess_demand), buyers


RANGES: Ranges = {
    "interest_rate": "(-0.2, 3)",
    "proportional_tax": "(-1, 1)",
    "bequest": "(0, inf)",
    "wage_deduction": "(-1, 1)",
    "group_premium": "(0, inf)",
    "care_price": "(0, inf)",
    "mean_earnings": "(0, inf)",
    "final_health": "(0, 2)",
    "individual_premiums": ("(0, inf)", 4 * HEALTH_POOLS),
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
    check_ranges(prices, RANGES)
    check_ranges(prices, {"interest_rate": f"({-model.economy.depreciation}, 3)"})


def respond(model: Model, policy: Policy, prices: Prices) -> Response:
    """Solve the households at these prices, follow a cohort through life, and add it up."""
    check_prices(model, prices)
    ages = solve_households(model, policy, prices)
    cohort = enumerate(follow_cohort(model, bond_grid(model, prices), ages))
    totals = pd.DataFrame([add_up(model, prices, n, ages[n], flows) for n, (_, flows) in cohort])
    totals = totals.fillna(0) / totals["population"].sum()
    if (starving := totals["starving"].sum()) > 1e-9:
        raise ValueError(
            f"{starving:.2g} of households can afford no consumption: raise pension_base, or lower "
            "default_penalty, largest_expense or emergency_bill"
        )
    return Response(model, prices, ages, totals, *excess_demand_of(model, prices, totals))
