"""Repay or default (equations 31 and 32), with the expense shock ζ integrated out.

For one age and wage, the problem is E_ζ max{V^N(cash − ζ), V^D}, where V^N is the value of repaying
with the best insurance, and ζ is uniform from zero to ``largest_expense``. ``decide`` computes that
value, and ``sort_people`` moves a distribution through the same decision. They take three
shortcuts:

- **A threshold.** V^D does not depend on cash, so a household repays if its cash net of ζ is above
  a threshold. This is exact if V^N rises with cash, as it does when consumption has any value. The
  probability of repaying is then linear in cash, and so is continuous in prices.
- **Quadrature.** The mean of V^N over the ζ at which one repays uses two Gauss–Legendre nodes,
  which is exact if V^N is a cubic there. It is furthest from one for those who repay with almost
  nothing left, as some do under costly default. Those with more than ``RICH`` times the largest
  expense get one node, which is exact if V^N is linear.
- **Empty states.** ``sort_people`` skips states whose mass is below ``NEGLIGIBLE``.

``tests/jang/test_shortcuts.py`` checks them against a fine sum over ζ, at random parameters.
"""

from typing import NamedTuple

import numpy as np

from hemodels.jang.household.insurance import (
    CONTRACTS,
    GROUP,
    INDIVIDUAL,
    MEDICAID,
    NONE,
    Costs,
    choose_insurance,
)
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined, kernel
from hemodels.numerics.grids import find
from hemodels.numerics.tabulated import IMPOSSIBLE

# Gauss–Legendre's two nodes on (0, 1).
FIRST_NODE, NODE_SPACING = 0.5 - 0.5 / np.sqrt(3), 1 / np.sqrt(3)
RICH, NEGLIGIBLE = 25, 1e-11
# No emergency, a mild one, or a severe one.
EVENTS = 3
# One qualifies for Medicaid or not, both on defaulting and on repaying.
ELIGIBILITY_CASES = 4


class Situation(NamedTuple):
    """All that the decision depends on. Budgets are by (history, health, offer, assets)."""

    value_of_repaying: Array  # By (health, insurance held, plan, cash).
    value_of_default: Array  # By (history, health, offer, eligible for Medicaid, insurance held).
    resources: Array  # Assets and income after taxes, before bills and premiums.
    group_cost: Array
    penalty: Array
    eligible: Array  # The share who qualify for Medicaid if they repay,
    eligible_in_default: Array  # and if they default.
    offer_probability: Array  # By (health, offer).
    individual_premium: Array  # By health.
    emergency_bill: Array  # Out of pocket, by (insurance held, event).
    cash: Array  # The grid of cash on hand,
    cash_finder: Array  # and the table with which ``find`` locates a number on it.
    first_asset_index: Array  # By history. A bad one has no debt, so it starts at zero assets.
    largest_expense: float
    smoothing: float


class Counts(NamedTuple):
    """The mass that takes each decision, by (history, health, offer, assets)."""

    repayers: Array
    group_members: Array  # Repayers who buy the employer's plan.
    uninsured: Array  # Repayers who buy nothing, and so pay the penalty.
    defaulters: Array


@kernel
def default_thresholds(value_of_repaying: Array, value_of_default: Array, cash: Array) -> Array:
    """Return the cash at which repaying is as good as defaulting, under each new insurance."""
    thresholds = np.full((*value_of_default.shape, CONTRACTS), np.inf)
    contracts = value_of_repaying.shape[2] // len(value_of_default)
    for state in np.ndindex(value_of_default.shape):
        history, health, _, _, held = state
        for bought in range(contracts):
            values = value_of_repaying[health, held, history * contracts + bought]
            j = np.searchsorted(values, value_of_default[state], side="right")
            if j < cash.size:
                thresholds[state][bought] = cash[j]
                if j > 0 and values[j - 1] > IMPOSSIBLE:
                    excess = (values[j] - value_of_default[state]) / (values[j] - values[j - 1])
                    thresholds[state][bought] -= excess * (cash[j] - cash[j - 1])
    return thresholds


@inlined
def _eligibility_odds(
    if_repaying: int, if_defaulting: int, share_repaying: float, share_defaulting: float
) -> float:
    """Return the probability that one qualifies for Medicaid, or not, under each decision.

    Both tests rank people by the same income, so the smaller share lies within the larger.
    """
    both = min(share_repaying, share_defaulting)
    if if_repaying:
        return both if if_defaulting else share_repaying - both
    return share_defaulting - both if if_defaulting else 1 - max(share_repaying, share_defaulting)


@inlined
def _costs(
    situation: Situation, thresholds: Array, state: tuple[int, ...], asset: int, on_medicaid: int
) -> Costs:
    """``state`` indexes the value of default. Medicaid is the group plan at no cost."""
    history, health, offer, _, _ = state
    penalty = situation.penalty[history, health, offer, asset]
    individual = situation.individual_premium[health]
    group = 0.0 if on_medicaid else situation.group_cost[history, health, offer, asset]
    threshold = min(
        thresholds[(*state, NONE)] + penalty,
        thresholds[(*state, INDIVIDUAL)] + individual,
        thresholds[(*state, GROUP)] + group,
    )
    return Costs(penalty, individual - penalty, group - penalty, threshold)


@inlined
def _repaying(cash: float, costs: Costs, largest_expense: float) -> tuple[float, int]:
    """Return the probability of repaying, and the number of nodes for ζ among those who do."""
    probability = min(max((cash - costs.threshold) / largest_expense, 0.0), 1.0)
    return probability, (1 if cash > RICH * largest_expense else 2) * (probability > 0)


@inlined
def _after_expense(cash: float, highest_expense: float, node: int, nodes: int) -> float:
    """Return what is left at one node of ζ, which is uniform up to the highest that is repaid."""
    first = highest_expense * (0.5 if nodes == 1 else FIRST_NODE)
    return cash - first - highest_expense * node * NODE_SPACING


@kernel
def decide(situation: Situation, thresholds: Array, value: Array, repays: Array) -> None:
    """Fill the value and the probability of repaying, by (history, held, event, health, assets)."""
    resources, eligible, bills = situation.resources, situation.eligible, situation.emergency_bill
    grid, finder, largest = situation.cash, situation.cash_finder, situation.largest_expense
    contracts, width = situation.value_of_repaying.shape[2] // len(resources), situation.smoothing
    value[:], repays[:] = 0, 0
    for history, health, offer, held in np.ndindex((*resources.shape[:3], len(bills))):
        plans, first_plan = situation.value_of_repaying[health, held], history * contracts
        offered = situation.offer_probability[health, offer]
        in_default = situation.eligible_in_default[history, health, offer, 0]
        for asset in range(situation.first_asset_index[history], resources.shape[3]):
            share = eligible[history, health, offer, asset]
            for case in range(ELIGIBILITY_CASES):
                if_defaulting, if_repaying = case // 2, case % 2
                odds = offered * _eligibility_odds(if_repaying, if_defaulting, share, in_default)
                if odds == 0:
                    continue
                state = (history, health, offer, if_defaulting, held)
                costs = _costs(situation, thresholds, state, asset, if_repaying)
                for event in range(EVENTS):
                    cash = resources[history, health, offer, asset] - bills[held, event]
                    repaid, nodes = _repaying(cash, costs, largest)
                    expected = (1 - repaid) * situation.value_of_default[state]
                    for node in range(nodes):
                        left = _after_expense(cash - costs.penalty, repaid * largest, node, nodes)
                        choice = choose_insurance(
                            plans, first_plan, grid, finder, left, costs, width
                        )
                        expected += repaid / nodes * choice.value
                    value[history, held, event, health, asset] += odds * expected
                    repays[history, held, event, health, asset] += odds * repaid


@inlined
def _place(
    target: Array, option: int, grid: Array, finder: Array, cash: float, people: float
) -> None:
    """Split people between the two points of the grid around their cash."""
    if people > 0:
        j = find(grid, finder, cash)
        upper = people * min((cash - grid[j]) / (grid[j + 1] - grid[j]), 1.0)
        target[option, j] += people - upper
        target[option, j + 1] += upper


@kernel
def sort_people(
    situation: Situation,
    thresholds: Array,
    mass: Array,
    cover_of_holding: Array,
    by_cash: Array,
    defaulters: Array,
    counts: Counts,
) -> float:
    """Carry out the decision for ``mass``, by (history, holding, event, health, assets).

    Add those who repay to ``by_cash``, by (history, health, holding, option, cash); the others to
    ``defaulters``, by (history, health, offer, eligible, holding, event); and both to ``counts``.
    Return the total of the expense shocks that are paid.
    """
    resources, eligible, bills = situation.resources, situation.eligible, situation.emergency_bill
    grid, finder, largest = situation.cash, situation.cash_finder, situation.largest_expense
    contracts, width = situation.value_of_repaying.shape[2] // len(resources), situation.smoothing
    expenses = 0.0
    for history, health, offer, holding in np.ndindex((*resources.shape[:3], mass.shape[1])):
        held, target = int(cover_of_holding[holding]), by_cash[history, health, holding]
        plans, first_plan = situation.value_of_repaying[health, held], history * contracts
        offered, by_event = (
            situation.offer_probability[health, offer],
            mass[history, holding, :, health],
        )
        in_default = situation.eligible_in_default[history, health, offer, 0]
        for asset in range(resources.shape[3]):
            if by_event[0, asset] + by_event[1, asset] + by_event[2, asset] < NEGLIGIBLE:
                continue
            cell = (history, health, offer, asset)
            for case in range(ELIGIBILITY_CASES):
                if_defaulting, if_repaying = case // 2, case % 2
                odds = _eligibility_odds(if_repaying, if_defaulting, eligible[cell], in_default)
                if offered * odds == 0:
                    continue
                state = (history, health, offer, if_defaulting, held)
                costs = _costs(situation, thresholds, state, asset, if_repaying)
                pooled = MEDICAID if if_repaying else GROUP
                for event in range(EVENTS):
                    people = offered * odds * by_event[event, asset]
                    if people == 0:
                        continue
                    cash = resources[cell] - bills[held, event]
                    repaid, nodes = _repaying(cash, costs, largest)
                    filing = people * (1 - repaid)
                    defaulters[history, health, offer, if_defaulting, holding, event] += filing
                    counts.repayers[cell] += people * repaid
                    counts.defaulters[cell] += filing
                    expenses += people * repaid**2 * largest / 2
                    for node in range(nodes):
                        left = _after_expense(cash - costs.penalty, repaid * largest, node, nodes)
                        _, buy, join = choose_insurance(
                            plans, first_plan, grid, finder, left, costs, width
                        )
                        part, stay = people * repaid / nodes, 1 - buy - join
                        _place(target, NONE, grid, finder, left, part * stay * (stay > 1e-12))
                        _place(target, INDIVIDUAL, grid, finder, left - costs.premium, part * buy)
                        _place(target, pooled, grid, finder, left - costs.group_cost, part * join)
                        counts.group_members[cell] += part * join * (pooled == GROUP)
                        counts.uninsured[cell] += part * stay
    return expenses
