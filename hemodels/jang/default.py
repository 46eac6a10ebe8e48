"""The defaulter's problem (equations 34 and 36): no saving, so only care and cover are chosen."""

from typing import NamedTuple

import numpy as np

from hemodels.jang.budget import Budget
from hemodels.jang.primitives import felicity, flow_constant
from hemodels.jang.states import Group, Model
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined, kernel
from hemodels.numerics.tabulated import IMPOSSIBLE
from hemodels.numerics.utility import NEAR_COBB_DOUGLAS


class Default(NamedTuple):
    """By (record, health, offer, qualifies, cover), and for all but ``value`` by new cover too."""

    value: Array
    share: Array
    pick: Array
    consumption: Array


@inlined
def _felt(tastes: Array, consumption: float, health: float) -> tuple[float, float]:
    """Return equation 1 less its value at a bundle of one, and its slope in consumption."""
    weight, power, curvature = tastes[0], tastes[1], tastes[2]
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
    tastes: Array,
    least: float,
    out: tuple[Array, Array, Array],
) -> None:
    """Search the menu of care, starting from the last state's choice.

    Utility is concave, so its tangent there rules out most others without evaluating a power.
    """
    worth, eaten, pick = out
    choice = 0
    for record, health, offer, qualifies, new in np.ndindex(cash.shape):
        means = cash[record, health, offer, qualifies, new]
        for cover in range(len(bills)):
            first, choice, best = choice, 0, IMPOSSIBLE
            touching, height, slope = 0.0, np.inf, 0.0
            for turn in range(bills.shape[2]):
                care = first if turn == 0 else turn - (turn <= first)
                consumption, later = means - bills[cover, health, care], future[new, health, care]
                if consumption <= least or height + slope * (consumption - touching) + later < best:
                    continue
                felt, steepness = _felt(tastes, consumption, float(healths[health]))
                if felt + later > best or (felt + later == best and care < choice):
                    choice, best = care, felt + later
                    touching, height, slope = consumption, felt, steepness
            state = record, health, offer, qualifies, cover, new
            worth[state], pick[state] = best, choice
            eaten[state] = means - bills[cover, health, choice]


def choose_in_default(
    model: Model, group: Group, budget: Budget, wage: int, later: Array
) -> Default:
    """Solve one wage, given a bad record's value at no assets by (cover, capital)."""
    means, plan_cost = budget.defaulting.means[wage], budget.defaulting.group_cost[wage]
    costs = np.zeros((*means.shape[:3], 2, 1, 3))
    costs[..., 1] = budget.individual_premium[:, None, None, None]
    costs[..., 0, :, 2] = plan_cost
    cash = (means[..., None, None] - costs[..., : len(later)])[..., 0, :]

    below, weight = group.capital_below[wage], group.capital_weight[wage]
    future = (1 - weight) * later[:, below] + weight * later[:, below + 1]
    future *= model.economy.discount * group.survival[:, None]
    economy, health = model.economy, model.health.reshape(-1, 1, 1, 1, 1)
    tastes = economy.consumption_weight, 1 - 1 / economy.substitution, 1 - economy.risk_aversion
    shape = *cash.shape[:-1], len(budget.own_care), len(later)
    worth, eaten, pick = np.empty(shape), np.empty(shape), np.empty(shape, dtype=np.int16)
    _choose_care(
        np.ascontiguousarray(cash),
        budget.own_care[:, None, None] * group.care[wage],
        np.ascontiguousarray(future + flow_constant(economy)),
        model.health,
        np.array(tastes, dtype=float),
        model.consumption[0],
        (worth, eaten, pick),
    )

    # Those within a little money of their best cover are split, as repayers are.
    best, eaten = worth.max(axis=-1, keepdims=True), np.maximum(eaten, model.consumption[0])
    bare, width = eaten[..., :1], model.grid.choice_smoothing
    band = felicity(economy, bare + width, health) - felicity(economy, bare, health)
    share = np.maximum(band + 1e-12 - (best - worth), 0)
    share /= share.sum(axis=-1, keepdims=True)
    return Default(np.sum(share * worth, axis=-1), share, pick, eaten)
