"""Fit the inputs that the lost appendix held, to the paper's benchmark alone.

Each input has a target of its own, so the fit is more markets for the same search to clear.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from hemodels import _checks
from hemodels.aca import equilibrium, markets
from hemodels.aca.economy import AGES, BUYING_AGES, WORKING_AGES, Economy, Grid
from hemodels.aca.moments import workers_incomes, workers_mean
from hemodels.aca.policy import POLICIES, Policy
from hemodels.aca.states import build
from hemodels.core.search import search
from hemodels.core.solving import read_policy
from hemodels.numerics.arrays import Array
from hemodels.numerics.quantiles import mean_between
from hemodels.replication.records import curve

# Tables 15, 2 and 3.
INTEREST_RATE, MEDIAN_DOLLARS, MEDICAID = 0.042, 38_000, 0.0962
CURVES = "spending over income", "health over entrants", "weekly hours", "individual", "group"
# How many of each input there are, and how far its log moves for a log miss of its target.
STEPS = {
    "dollars": (1, -0.7),
    "asset_limit_dollars": (1, -2.0),
    "care_efficiency": (AGES, 0.13),
    "minimum_care": (AGES, -0.9),
    "shock_scale": (1, 0.3),
    "work_cost": (WORKING_AGES, 0.55),
    "group_discounts": (2, 0.8),
}
# Spending by age sets the minimum of care where there is one, and otherwise the efficiency of care.
# Only with a minimum is the range of health wide enough for the shocks' size to be fitted.
UNUSED = {True: ("care_efficiency",), False: ("minimum_care", "shock_scale")}
PREMIUM_STEP = 0.1
PREMIUMS = np.array(markets.MARKETS) == "individual_market"
# A target's log miss counts this much beside a market's excess demand.
SCALE, TOLERANCE = 0.1, 2e-4


def _fitted(economy: Economy) -> dict[str, tuple[int, float]]:
    unused = UNUSED[all(economy.minimum_care)]
    return {name: step for name, step in STEPS.items() if name not in unused}


def _split(vector: Array, economy: Economy, policy: Policy) -> tuple[Economy, Policy, Array]:
    """The discount factor and spending stand in for the interest rate and tax, which are set."""
    prices, logs = vector[: PREMIUMS.size].copy(), vector[PREMIUMS.size :]
    fitted = _fitted(economy)
    parts = np.split(np.exp(logs), np.cumsum([size for size, _ in fitted.values()])[:-1])
    inputs: dict[str, Any] = {name: x.squeeze() for name, x in zip(fitted, parts, strict=True)}
    limit = inputs.pop("asset_limit_dollars")
    policy = replace(policy, government_spending=prices[1], asset_limit_dollars=limit)
    economy = replace(economy, discount=prices[0], **inputs)
    prices[:2], prices[PREMIUMS] = (INTEREST_RATE, 0), np.exp(prices[PREMIUMS])
    return economy, policy, prices


def _fit(
    vector: Array,
    economy: Economy,
    policy: Policy,
    grid: Grid,
    tolerance: float,
    keep: Collection[str],
) -> tuple[Array, markets.Accounts]:
    spending, health, hours, individual, group = (
        curve("aca", "Figure 4", measure).to_numpy() for measure in CURVES
    )
    fitted = _fitted(economy)
    sizes, moves = zip(*fitted.values(), strict=True)
    inputs = np.repeat(list(fitted), sizes)

    def trial(vector: Array) -> tuple[tuple[Array, markets.Accounts], Array]:
        tried, law, prices = _split(vector, economy, policy)
        model = build(tried, grid)
        response = markets.respond(model, law, markets.unflatten(prices))
        accounts = response.accounts
        ages: Any = accounts.by_age
        median = mean_between(*workers_incomes(model, response), [0.48, 0.52])
        spent = 100 * ages.medical_spending / ages.income / spending
        over_target = {
            "dollars": median / MEDIAN_DOLLARS,
            "asset_limit_dollars": workers_mean(model, accounts).take_up_medicaid / MEDICAID,
            "care_efficiency": spent,
            "minimum_care": spent,
            "shock_scale": ages.health[-1] / ages.health[0] / health[-1],
            "work_cost": ages.weekly_hours[:WORKING_AGES] / hours,
            "group_discounts": 100 * ages.take_up_group[1:3] / group[:2],
        }
        buying = 100 * ages.take_up_individual[1:WORKING_AGES] / individual
        ratios = np.hstack([buying, *(over_target[name] for name in fitted)])
        misses, excess_demand = (
            SCALE * np.log(np.clip(ratios, 0.4, 2.5)),
            accounts.excess_demand.copy(),
        )
        excess_demand[PREMIUMS] = misses[:BUYING_AGES]
        return (vector, accounts), np.append(
            excess_demand, misses[BUYING_AGES:] * np.isin(inputs, list(keep), invert=True)
        )

    steps = equilibrium.steps(policy)
    steps[:2], steps[PREMIUMS] = (-0.15, -1), PREMIUM_STEP / SCALE
    names = [*markets.MARKETS, *(f"the fit of {name}" for name in inputs)]
    steps = np.append(steps, np.repeat(moves, sizes) / SCALE)
    return search(trial, vector, steps, names, tolerance=tolerance, memory=20)


def calibrate(
    economy: Economy | None = None,
    policy: Policy | str | None = None,
    *,
    grid: Grid | None = None,
    keep: Collection[str] = (),
) -> tuple[Economy, Policy]:
    """Return ``economy`` and a benchmark ``policy``, with every input marked "fitted" fitted anew.

    The targets are the interest rate, the median income, the share on Medicaid, a balanced budget,
    and Figure 4's spending, hours and individual take-up by age and group take-up at 25 and 30.
    The search starts from the values given, so a large change is best made in steps. ``keep``
    names inputs to leave as they are, of "dollars", "asset_limit_dollars", "care_efficiency",
    "work_cost" and "group_discounts"; their targets are then dropped.
    """
    economy = _checks.or_default("economy", economy, Economy)
    policy = read_policy(policy, Policy, POLICIES)
    grid = _checks.or_default("grid", grid, Grid)
    for name in keep:
        _checks.one_of("each of keep", name, STEPS)
    inputs, prices = vars(economy) | vars(policy), markets.flatten(equilibrium.GUESS)
    prices[:2] = economy.discount, policy.government_spending
    prices[PREMIUMS] = np.log(prices[PREMIUMS])
    vector = np.hstack([prices, *(np.log(inputs[name]) for name in _fitted(economy))])
    # A coarser grid does most of the work, if there is one.
    if (
        grid.health_points > 3
        and min(grid.asset_points, grid.earnings_points, grid.outlay_points) > 6
    ):
        vector, _ = _fit(vector, economy, policy, grid.refined(0.6), 5 * TOLERANCE, keep)
    vector, accounts = _fit(vector, economy, policy, grid, TOLERANCE, keep)
    economy, policy, _ = _split(vector, economy, policy)
    return replace(
        economy, individual_markups=tuple(accounts.markups), pooled_markup=accounts.pooled_markup
    ), policy


def report() -> str:
    economy, policy = calibrate()
    fitted = vars(economy) | vars(policy)
    names = (
        "discount",
        "government_spending",
        *_fitted(economy),
        "individual_markups",
        "pooled_markup",
    )
    return "\n".join(f"{name}: {np.round(fitted[name], 4).tolist()}" for name in names)
