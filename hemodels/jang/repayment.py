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

# A record, health, offer, whether one qualifies in default, and cover.
State = tuple[int, int, int, int, int]


class Situation(NamedTuple):
    """All that the decision depends on. Budgets are by (record, health, offer, assets)."""

    worth: Array  # Of repaying, by (health, cover, plan, cash).
    default_value: Array  # By (record, health, offer, qualifies, cover).
    means: Array
    group_cost: Array
    fine: Array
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
def _terms(
    now: Situation, limits: Array, state: State, a: int, case: int
) -> tuple[float, float, float, float]:
    """Return the fine, what each contract costs beyond it, and the least cash that repays.

    Everyone is charged the fine, and buyers get it back in their premium.
    """
    record, health, offer, _, _ = state
    fine, premium = now.fine[record, health, offer, a], now.premium[health]
    cost = 0.0 if case % 2 else now.group_cost[record, health, offer, a]
    bare, alone, pooled = limits[(*state, 0)], limits[(*state, 1)], limits[(*state, 2)]
    return fine, premium - fine, cost - fine, min(bare + fine, alone + premium, pooled + cost)


@inlined
def _repaying(cash: float, limit: float, spread: float) -> tuple[float, int, float]:
    """Return the chance of repaying, the number of nodes for ζ, and the first node's ζ."""
    chance = min(max((cash - limit) / spread, 0.0), 1.0)
    # To the rich ζ is too small to need two nodes.
    nodes, first = (1, 0.5) if cash > 25 * spread else (2, FIRST_NODE)
    return chance, nodes * (chance > 0), chance * spread * first


@kernel
def decide(now: Situation, limits: Array, value: Array, repays: Array) -> None:
    """Fill the value and the chance of repaying, by (record, cover, event, health, assets)."""
    means, eligible, own_bill, grid, finder = (
        now.means,
        now.eligible,
        now.own_bill,
        now.cash,
        now.finder,
    )
    spread, covers = now.largest_expense, now.worth.shape[2] // len(means)
    value[:], repays[:] = 0, 0
    for record, health, offer, cover in np.ndindex((*means.shape[:3], len(own_bill))):
        plans, offered = now.worth[health, cover], now.offer[health, offer]
        in_default = now.eligible_in_default[record, health, offer, 0]
        for a in range(now.first_assets[record], means.shape[3]):
            for case in range(4):
                odds = offered * _access(case, eligible[record, health, offer, a], in_default)
                if odds == 0:
                    continue
                state = (record, health, offer, case // 2, cover)
                fine, premium, cost, limit = _terms(now, limits, state, a, case)
                for event in range(3):
                    cash = means[record, health, offer, a] - own_bill[cover, event]
                    chance, nodes, expense = _repaying(cash, limit, spread)
                    total = (1 - chance) * now.default_value[state]
                    for node in range(nodes):
                        left = cash - fine - expense - chance * spread * node * NODE_GAP
                        found = choose_cover(
                            plans, record * covers, grid, finder, left, premium, cost, now.smoothing
                        )
                        total += chance / nodes * found[0]
                    value[record, cover, event, health, a] += odds * total
                    repays[record, cover, event, health, a] += odds * chance


@inlined
def _land(
    target: Array, option: int, grid: Array, finder: Array, cash: float, people: float
) -> None:
    if people > 0:
        j = find(grid, finder, cash)
        upper = people * min((cash - grid[j]) / (grid[j + 1] - grid[j]), 1.0)
        target[option, j] += people - upper
        target[option, j + 1] += upper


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
    group plan, defaulters, the fined) to ``by_assets``, shaped as the budget. Return the ζ paid.
    """
    means, eligible, own_bill, grid, finder = (
        now.means,
        now.eligible,
        now.own_bill,
        now.cash,
        now.finder,
    )
    spread, covers, paid = now.largest_expense, now.worth.shape[2] // len(means), 0.0
    for record, health, offer, holding in np.ndindex((*means.shape[:3], mass.shape[1])):
        cover, target = int(cover_of[holding]), by_cash[record, health, holding]
        plans, offered = now.worth[health, cover], now.offer[health, offer]
        in_default = now.eligible_in_default[record, health, offer, 0]
        here, counts = mass[record, holding, :, health], by_assets[:, record, health, offer]
        for a in range(means.shape[3]):
            # The tails are very long, and nothing that we report could see them.
            if here[0, a] + here[1, a] + here[2, a] < 1e-11:
                continue
            for case in range(4):
                odds = offered * _access(case, eligible[record, health, offer, a], in_default)
                if odds == 0:
                    continue
                state = (record, health, offer, case // 2, cover)
                fine, premium, cost, limit = _terms(now, limits, state, a, case)
                third = MEDICAID if case % 2 else GROUP
                for event in range(3):
                    people = odds * here[event, a]
                    if people == 0:
                        continue
                    cash = means[record, health, offer, a] - own_bill[cover, event]
                    chance, nodes, expense = _repaying(cash, limit, spread)
                    filing = people * (1 - chance)
                    defaulters[record, health, offer, case // 2, holding, event] += filing
                    counts[0, a] += people * chance
                    counts[2, a] += filing
                    paid += people * chance**2 * spread / 2
                    for node in range(nodes):
                        left = cash - fine - expense - chance * spread * node * NODE_GAP
                        _, buy, join = choose_cover(
                            plans, record * covers, grid, finder, left, premium, cost, now.smoothing
                        )
                        part, stay = people * chance / nodes, 1 - buy - join
                        _land(target, NONE, grid, finder, left, part * stay * (stay > 1e-12))
                        _land(target, INDIVIDUAL, grid, finder, left - premium, part * buy)
                        _land(target, third, grid, finder, left - cost, part * join)
                        counts[1, a] += part * join * (third == GROUP)
                        counts[3, a] += part * stay
    return paid
