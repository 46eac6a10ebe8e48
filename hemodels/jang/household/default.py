"""The defaulter's problem (equations 34 and 36): no saving, so only care and insurance are chosen.

The search over the menu of care takes one shortcut. Utility lies below its tangent at the best
choice so far, so a choice whose tangent value is lower need not be evaluated. That is exact because
utility is concave in consumption, at any risk aversion and elasticity of substitution.
"""

from typing import NamedTuple

import numpy as np

from hemodels.jang.budget import Budget
from hemodels.jang.household.insurance import CONTRACTS, GROUP, INDIVIDUAL
from hemodels.jang.primitives import felicity, flow_constant
from hemodels.jang.states import AgeGroup, Model
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined, kernel
from hemodels.numerics.tabulated import IMPOSSIBLE
from hemodels.numerics.utility import NEAR_COBB_DOUGLAS


class Default(NamedTuple):
    """By (history, health, offer, eligible, held), and all but ``value`` by insurance bought."""

    value: Array
    share: Array
    care_choice: Array
    consumption: Array


class Tastes(NamedTuple):
    """The terms of equation 1."""

    weight: float  # λ_u
    power: float  # 1 − 1/v
    curvature: float  # 1 − σ


@inlined
def _utility(tastes: Tastes, consumption: float, health: float) -> tuple[float, float]:
    """Return equation 1 less its value at a bundle of one, and its slope in consumption."""
    weight, power, curvature = tastes
    if power == 0:
        log_bundle, share = weight * np.log(consumption) + (1 - weight) * np.log(health), weight
    elif abs(power) < NEAR_COBB_DOUGLAS:
        goods = weight * np.expm1(power * np.log(consumption))
        both = goods + (1 - weight) * np.expm1(power * np.log(health))
        log_bundle, share = np.log1p(both) / power, (weight + goods) / (1 + both)
    else:
        goods = weight * consumption**power
        both = goods + (1 - weight) * health**power
        log_bundle, share = np.log(both) / power, goods / both
    rise = np.expm1(curvature * log_bundle)
    return log_bundle if curvature == 0 else rise / curvature, (1 + rise) * share / consumption


@kernel
def _choose_care(
    cash: Array,
    bills: Array,
    future: Array,
    healths: Array,
    tastes: Tastes,
    least_consumption: float,
    out: tuple[Array, Array, Array],
) -> None:
    """Search the menu of care, trying the last state's choice first, and then the rest in order.

    ``bills`` are out of pocket, by (held, health, choice of care), and ``future`` is the discounted
    value by (bought, health, choice of care).
    """
    value, consumed, care_choice = out
    choice = 0
    for history, health, offer, eligible, bought in np.ndindex(cash.shape):
        resources = cash[history, health, offer, eligible, bought]
        for held in range(len(bills)):
            first, choice, best = choice, 0, IMPOSSIBLE
            tangent_point, height, slope = 0.0, np.inf, 0.0
            for turn in range(bills.shape[2]):
                # After the first turn, count from zero and skip the choice that was tried first.
                care = first if turn == 0 else turn - (turn <= first)
                consumption = resources - bills[held, health, care]
                next_value = future[bought, health, care]
                ceiling = height + slope * (consumption - tangent_point) + next_value
                if consumption <= least_consumption or ceiling < best:
                    continue
                utility, marginal = _utility(tastes, consumption, float(healths[health]))
                if utility + next_value > best or (utility + next_value == best and care < choice):
                    choice, best = care, utility + next_value
                    tangent_point, height, slope = consumption, utility, marginal
            state = history, health, offer, eligible, held, bought
            value[state], care_choice[state] = best, choice
            consumed[state] = resources - bills[held, health, choice]


def choose_in_default(
    model: Model, age_group: AgeGroup, budget: Budget, wage: int, next_value: Array
) -> Default:
    """Solve one wage, given a bad credit history's value at no assets by (insurance, capital)."""
    resources, group_cost = budget.defaulting.resources[wage], budget.defaulting.group_cost[wage]
    # By (history, health, offer, eligible, held, bought). Medicaid is the group plan at no cost.
    costs = np.zeros((*resources.shape[:3], 2, 1, CONTRACTS))
    costs[..., INDIVIDUAL] = budget.individual_premium[:, None, None, None]
    costs[..., 0, :, GROUP] = group_cost
    cash = (resources[..., None, None] - costs[..., : len(next_value)])[..., 0, :]

    below, weight = age_group.capital_below[wage], age_group.capital_weight[wage]
    future = (1 - weight) * next_value[:, below] + weight * next_value[:, below + 1]
    future *= model.economy.discount * age_group.survival[:, None]
    economy, health = model.economy, model.health.reshape(-1, 1, 1, 1, 1)
    tastes = Tastes(
        economy.consumption_weight, 1 - 1 / economy.substitution, 1 - economy.risk_aversion
    )
    shape = *cash.shape[:-1], len(budget.own_care), len(next_value)
    value, consumed, care_choice = np.empty(shape), np.empty(shape), np.empty(shape, dtype=np.int16)
    _choose_care(
        np.ascontiguousarray(cash),
        budget.own_care[:, None, None] * age_group.care[wage],
        np.ascontiguousarray(future + flow_constant(economy)),
        model.health,
        tastes,
        model.consumption[0],
        (value, consumed, care_choice),
    )

    # Those within a little money of their best contract are split, as repayers are.
    best, consumed = value.max(axis=-1, keepdims=True), np.maximum(consumed, model.consumption[0])
    uninsured, width = consumed[..., :1], model.grid.choice_smoothing
    band = felicity(economy, uninsured + width, health) - felicity(economy, uninsured, health)
    share = np.maximum(band + 1e-12 - (best - value), 0)
    share /= share.sum(axis=-1, keepdims=True)
    return Default(np.sum(share * value, axis=-1), share, care_choice, consumed)
