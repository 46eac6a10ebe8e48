"""Repay or default (equations 31 and 32), with the expense shock ζ integrated out.

Repaying is worth more the more cash one has, so there is a threshold of cash. ζ is uniform, which
makes the chance of repaying exact and continuous. Arrays here are for one wage.
"""

from typing import NamedTuple

import numpy as np

from hemodels.jang.cover import GROUP, INDIVIDUAL, MEDICAID, NONE, choose_cover
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined, kernel
from hemodels.numerics.grids import find
from hemodels.numerics.tabulated import IMPOSSIBLE

# Gauss–Legendre's two nodes on (0, 1), for ζ among those who repay.
FIRST_NODE, NODE_GAP = 0.5 - 0.5 / np.sqrt(3), 1 / np.sqrt(3)


class Situation(NamedTuple):
    """All that the decision depends on. Budgets are by (record, health, offer, assets)."""

    worth: Array  # Of repaying, by (health, cover, plan, cash).
    default_value: Array  # By (record, health, offer, qualifies, cover).
    means: Array
    group_cost: Array
    eligible: Array
    eligible_in_default: Array
    offer: Array  # By (health, offer).
    premium: Array  # By health.
    own_bill: Array  # By (cover, event).
    cash: Array
    finder: Array
    first_assets: Array  # By record: a bad one has no debts.
    largest_expense: float
    smoothing: float


@kernel
def thresholds(worth: Array, default_value: Array, cash: Array) -> Array:
    """Return the cash at which repaying is as good as defaulting, under each new cover."""
    found = np.full((*default_value.shape, 3), np.inf)
    covers = worth.shape[2] // len(default_value)
    for state in np.ndindex(default_value.shape):
        record, health, _, _, cover = state
        for new in range(covers):
            values = worth[health, cover, record * covers + new]
            j = np.searchsorted(values, default_value[state], side="right")
            if j < cash.size:
                found[state][new] = cash[j]
                if j > 0 and values[j - 1] > IMPOSSIBLE:
                    short = (values[j] - default_value[state]) / (values[j] - values[j - 1])
                    found[state][new] -= short * (cash[j] - cash[j - 1])
    return found


@inlined
def _access(case: int, repaying: float, defaulting: float) -> float:
    """Return the odds of a case: its bits say if one qualifies on repaying, and on defaulting."""
    both = min(repaying, defaulting)
    if case == 0:
        return 1 - max(repaying, defaulting)
    return repaying - both if case == 1 else defaulting - both if case == 2 else both


@inlined
def _nodes(cash: float, largest_expense: float) -> tuple[int, float]:
    """Return the number of nodes for ζ, and the first. To the rich it is too small to need two."""
    return (1, 0.5) if cash > 25 * largest_expense else (2, FIRST_NODE)


@kernel
def decide(now: Situation, limits: Array, value: Array, repays: Array) -> None:
    """Fill the value and the chance of repaying, by (record, cover, event, health, assets)."""
    worth, means, eligible, own_bill = now.worth, now.means, now.eligible, now.own_bill
    grid, finder, spread, covers = (
        now.cash,
        now.finder,
        now.largest_expense,
        now.worth.shape[2] // len(means),
    )
    group_cost, default_value = now.group_cost, now.default_value
    value[:], repays[:] = 0, 0
    for record, health, offer, cover in np.ndindex((*means.shape[:3], len(own_bill))):
        plans, premium = worth[health, cover], float(now.premium[health])
        in_default, offered = (
            now.eligible_in_default[record, health, offer, 0],
            now.offer[health, offer],
        )
        for a in range(now.first_assets[record], means.shape[3]):
            for case in range(4):
                odds = offered * _access(case, eligible[record, health, offer, a], in_default)
                if odds == 0:
                    continue
                state = (record, health, offer, case // 2, cover)
                cost = 0.0 if case % 2 else group_cost[record, health, offer, a]
                limit = min(
                    limits[(*state, 0)], limits[(*state, 1)] + premium, limits[(*state, 2)] + cost
                )
                for event in range(3):
                    cash = means[record, health, offer, a] - own_bill[cover, event]
                    chance = min(max((cash - limit) / spread, 0.0), 1.0)
                    total = (1 - chance) * default_value[state]
                    nodes, first = _nodes(cash, spread)
                    for node in range(nodes if chance > 0 else 0):
                        left = cash - chance * spread * (first + node * NODE_GAP)
                        found = choose_cover(
                            plans, record * covers, grid, finder, left, premium, cost, now.smoothing
                        )
                        total += chance / nodes * found[0]
                    value[record, cover, event, health, a] += odds * total
                    repays[record, cover, event, health, a] += odds * chance


@inlined
def _land(
    target: Array, holding: int, option: int, grid: Array, finder: Array, cash: float, people: float
) -> None:
    if people > 0:
        j = find(grid, finder, cash)
        upper = people * min((cash - grid[j]) / (grid[j + 1] - grid[j]), 1.0)
        target[holding, option, j] += people - upper
        target[holding, option, j + 1] += upper


@kernel
def sort_people(
    now: Situation,
    limits: Array,
    mass: Array,
    cover_of: Array,
    by_cash: Array,
    defaulters: Array,
    by_assets: Array,
) -> float:
    """Carry out that decision for ``mass``, by (record, holding, event, health, assets).

    Add repayers to ``by_cash`` (record, health, holding, option, cash); the others to
    ``defaulters`` (record, health, offer, qualifies, holding, event); and (repayers, members of the
    group plan, defaulters) to ``by_assets``, shaped as the budget. Return the ζ that is paid.
    """
    worth, means, eligible, own_bill = now.worth, now.means, now.eligible, now.own_bill
    grid, finder, spread, covers = (
        now.cash,
        now.finder,
        now.largest_expense,
        now.worth.shape[2] // len(means),
    )
    group_cost, paid = now.group_cost, 0.0
    for record, health, offer, holding in np.ndindex((*means.shape[:3], mass.shape[1])):
        cover, target = cover_of[holding], by_cash[record, health]
        premium = float(now.premium[health])
        plans = worth[health, cover]
        in_default, offered = (
            now.eligible_in_default[record, health, offer, 0],
            now.offer[health, offer],
        )
        for a in range(means.shape[3]):
            # The tails are very long, and nothing that we report could see them.
            if (
                mass[record, holding, 0, health, a]
                + mass[record, holding, 1, health, a]
                + mass[record, holding, 2, health, a]
                < 1e-11
            ):
                continue
            for case in range(4):
                odds = offered * _access(case, eligible[record, health, offer, a], in_default)
                if odds == 0:
                    continue
                state = (record, health, offer, case // 2, cover)
                cost = 0.0 if case % 2 else group_cost[record, health, offer, a]
                limit = min(
                    limits[(*state, 0)], limits[(*state, 1)] + premium, limits[(*state, 2)] + cost
                )
                for event in range(3):
                    people = odds * mass[record, holding, event, health, a]
                    if people == 0:
                        continue
                    cash = means[record, health, offer, a] - own_bill[cover, event]
                    chance = min(max((cash - limit) / spread, 0.0), 1.0)
                    defaulters[record, health, offer, case // 2, holding, event] += people * (
                        1 - chance
                    )
                    by_assets[0, record, health, offer, a] += people * chance
                    by_assets[2, record, health, offer, a] += people * (1 - chance)
                    paid += people * chance**2 * spread / 2
                    nodes, first = _nodes(cash, spread)
                    for node in range(nodes if chance > 0 else 0):
                        left, part = (
                            cash - chance * spread * (first + node * NODE_GAP),
                            people * chance / nodes,
                        )
                        _, buy, join = choose_cover(
                            plans, record * covers, grid, finder, left, premium, cost, now.smoothing
                        )
                        stay = 1 - buy - join
                        _land(
                            target, holding, NONE, grid, finder, left, part * stay * (stay > 1e-12)
                        )
                        _land(target, holding, INDIVIDUAL, grid, finder, left - premium, part * buy)
                        _land(
                            target,
                            holding,
                            MEDICAID if case % 2 else GROUP,
                            grid,
                            finder,
                            left - cost,
                            part * join,
                        )
                        by_assets[1, record, health, offer, a] += 0.0 if case % 2 else part * join
    return paid
