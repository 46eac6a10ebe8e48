"""The defaulter's problem (equations 34 and 36): no saving, so only care and cover are chosen."""

from typing import NamedTuple

import numpy as np

from hemodels.jang.budget import Budget
from hemodels.jang.primitives import felicity
from hemodels.jang.states import Group, Model
from hemodels.numerics.arrays import Array
from hemodels.numerics.tabulated import IMPOSSIBLE


class Default(NamedTuple):
    """By (record, health, offer, qualifies, cover), and for all but ``value`` by new cover too."""

    value: Array
    share: Array
    pick: Array
    consumption: Array


def choose_in_default(
    model: Model, group: Group, budget: Budget, wage: int, later: Array
) -> Default:
    """Solve one wage, given a bad record's value at no assets by (cover, capital)."""
    means, plan_cost = budget.defaulting.means[wage], budget.defaulting.group_cost[wage]
    costs = np.zeros((*means.shape[:3], 2, 1, 3))
    costs[..., 1] = budget.individual_premium[:, None, None, None]
    costs[..., 0, :, 2] = plan_cost
    bills = budget.own_care[:, None, None] * group.care[wage][:, None, None, None, None, :]
    consumption = (means[..., None, None] - costs[..., : len(later)])[..., None] - bills

    below, weight = group.capital_below[wage], group.capital_weight[wage]
    future = (1 - weight) * later[:, below] + weight * later[:, below + 1]
    future = model.economy.discount * group.survival[:, None, None] * future.swapaxes(0, 1)
    health = model.health.reshape(-1, 1, 1, 1, 1, 1)
    felt = felicity(model.economy, np.maximum(consumption, model.consumption[0]), health)
    total = np.where(
        consumption > model.consumption[0], felt + future[:, None, None, None], IMPOSSIBLE
    )

    pick = total.argmax(axis=-1)
    worth, eaten = (
        np.take_along_axis(each, pick[..., None], -1)[..., 0] for each in (total, consumption)
    )
    # Those within a little money of their best cover are split, as repayers are.
    best, eaten = worth.max(axis=-1, keepdims=True), np.maximum(eaten, model.consumption[0])
    bare, width = eaten[..., :1], model.grid.choice_smoothing
    band = felicity(model.economy, bare + width, health[..., 0]) - felicity(
        model.economy, bare, health[..., 0]
    )
    share = np.maximum(band + 1e-12 - (best - worth), 0)
    share /= share.sum(axis=-1, keepdims=True)
    return Default(np.sum(share * worth, axis=-1), share, pick.astype(np.int16), eaten)
