"""The totals of each age, and the gap in every market and budget (appendix E)."""

import numpy as np
import pandas as pd

from hemodels.jang import cover, states
from hemodels.jang.budget import capital_per_labor, wage
from hemodels.jang.distribution import Flows
from hemodels.jang.economy import GROUP_OF_PERIOD, HEALTH_POOLS, WORKING_PERIODS, Prices
from hemodels.jang.household import Age
from hemodels.jang.states import BAD, COVER_OF_HOLDING, GOOD, Model
from hemodels.numerics.arrays import Array
from hemodels.numerics.tabulated import IMPOSSIBLE

POOLS = [f"pool {number}" for number in range(HEALTH_POOLS)]


def add_up(
    model: Model, prices: Prices, period: int, age: Age, by_wage: list[Flows]
) -> dict[str, float]:
    """Return one age's totals. Care and bills are in quantities, and claims in money."""
    economy, budget, working = model.economy, age.budget, period < WORKING_PERIODS

    def stacked(name: str) -> Array:
        return np.stack([getattr(each, name) for each in by_wage])

    repayers, members, defaulters, fined = stacked("by_assets").swapaxes(0, 1)
    people, unpaid = repayers + defaulters, stacked("defaulters").sum(axis=(0, 2, 3))
    shocked, options = stacked("after_shocks").sum(axis=0), stacked("options").sum(axis=0)
    in_default, repaying, defaulting = (
        defaulters.sum(axis=-1, keepdims=True),
        budget.repaying,
        budget.defaulting,
    )
    defaulting_members = stacked("default_choices")[:, :, :, :, 0, :, 2:].sum(axis=(-2, -1))[
        ..., None
    ]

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
    starves = np.stack([each.default.value < IMPOSSIBLE / 2 for each in age.choices])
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
        "fines": np.vdot(fined, repaying.fine),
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
        "group_buyers": options[:, cover.GROUP].sum(),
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
            options[:, cover.INDIVIDUAL] @ model.pools,
            strict=True,
        )
    )
    # No premium was paid for an entrant's cover, so the government meets those claims.
    if not 0 < period < WORKING_PERIODS:
        return totals | {"public_claims": claims.sum()}
    totals |= {
        f"{pool} claims": each
        for pool, each in zip(POOLS, claims[states.INDIVIDUAL :], strict=True)
    }
    return totals | {"public_claims": claims[states.MEDICAID], "group_claims": claims[states.GROUP]}


def _individual_pools(model: Model, prices: Prices, ages: pd.DataFrame) -> tuple[Array, Array]:
    """Return each pool's buyers, and its costs discounted to the period of purchase."""
    economy = model.economy
    discount = (1 + economy.population_growth) / (1 + prices.interest_rate)
    claims = ages[[f"{pool} claims" for pool in POOLS]].shift(-1).fillna(0)
    buyers, costs = (
        each.groupby(list(GROUP_OF_PERIOD)).sum().to_numpy()[:4].ravel()
        for each in (ages[[f"{pool} buyers" for pool in POOLS]], claims)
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


def market_gaps(model: Model, prices: Prices, ages: pd.DataFrame) -> tuple[Array, Array]:
    """Return the gaps in the order of ``Prices``, and the buyers in each individual pool.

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
    gaps = [
        [total["next_capital"] / growth / total["capital"] - 1],
        np.array(money) / total["output"],
        [last["health_factor"] / last["population"] - prices.final_health],
        (costs - buyers * prices.individual_premiums) / total["output"],
    ]
    return np.concatenate(gaps), buyers
