"""The tools chapter's household, as quantecon's DiscreteDP and ConSav need it to be posed."""

import time

import numpy as np
from quantecon.markov import DiscreteDP
from scipy import sparse

from hemodels import life_cycle
from hemodels.numerics import best_saving, lottery

PRICES = life_cycle.Prices()


def discrete_plan(economy, assets):
    """Solve by DiscreteDP. Return the plan, and the seconds in its Bellman operator alone.

    A state is (productivity, old cover, bill, assets), and an action is (new cover, saving).
    Each age has only its feasible pairs, in the sparse form that quantecon advises.
    """
    points, chain = len(assets), economy.income_process()[1]
    # A row for each (productivity, new cover, saving), which is all that the future depends on.
    bills = sparse.kron([economy.bill_probability], sparse.eye(points))
    odds = sparse.kron(chain, sparse.kron(sparse.eye(2), bills), format="csr")
    value, ages, seconds = np.zeros(18 * points), [], 0.0
    for age in reversed(range(economy.years)):
        cash = life_cycle.cash_on_hand(economy, PRICES, age, assets)
        spent = (np.moveaxis(cash, 1, -1)[..., None] - assets).reshape(len(value), -1)
        states, actions = np.nonzero(spent > 0)
        rows = states // (6 * points) * 2 * points + actions
        problem = DiscreteDP(
            -1 / spent[states, actions], odds[rows], economy.discount, states, actions
        )
        choice, start = np.empty(len(value), dtype=int), time.process_time()
        value = problem.bellman_operator(value, sigma=choice)
        seconds += time.process_time() - start
        cover, point = np.divmod(choice.reshape(3, 1, 2, 3, points), points)
        taken = cover == np.arange(2).reshape(2, 1, 1, 1)
        worth = np.where(taken, value.reshape(cover.shape), -np.inf)
        ages.append((cash, np.broadcast_to(assets[point], cash.shape), worth))
    plan = life_cycle.Plan(*(np.stack(each) for each in zip(*ages[::-1], strict=True)))
    return plan, seconds


def under_best_cover(worth, array):
    return np.where(worth[:, 1] > worth[:, 0], array[:, 1], array[:, 0])


def marginal_value(economy, cash, saving, worth):
    """Return the slope of the continuation value, from next year's choices: the envelope rule."""
    marginal = under_best_cover(worth, cash - saving) ** -economy.risk_aversion
    marginal *= cash[:, 0] > economy.consumption_floor
    return (1 + PRICES.interest_rate) * life_cycle.expect(economy, marginal)


def year_ahead(economy, grid, plan, age, saving):
    """Return next year's cash, saving and worth at any saving of this year, solved afresh."""
    later = life_cycle.expect(economy, plan.worth[age + 2].max(axis=1))
    cash = life_cycle.cash_on_hand(economy, PRICES, age + 1, saving)
    return cash, *best_saving(cash, grid, later, economy.risk_aversion)


def cohort(economy, grid, plan):
    """Return the mass of people by age, under the cover that they choose."""
    _, chain, shares = economy.income_process()
    carried, masses = np.zeros((3, 2, len(grid))), []
    carried[:, 0, 0] = shares
    for saving, worth in zip(plan.saving, plan.worth, strict=True):
        mass = np.einsum("zca,b->zcba", carried, economy.bill_probability)
        buys = worth[:, 1] > worth[:, 0]
        masses.append(mass[:, None] * np.stack([~buys, buys], axis=1))
        landing = lottery(grid, saving, row=np.arange(6).reshape(3, 2, 1, 1, 1), rows=6)
        carried = np.einsum("yz,yca->zca", chain, landing.push(masses[-1]).reshape(3, 2, -1))
    return np.array(masses)


def euler_error(economy, grid, plan, *, on_grid):
    """Return the chapter's mean of |ĉ/c − 1| over a cohort's savers, at every fifth age."""
    savers, total, weight = cohort(economy, grid, plan) * (plan.saving > 0), 0.0, 0.0
    for age in range(0, economy.years - 2, 5):
        for each in np.ndindex(3, 2):
            people = savers[age][each] > 0
            saving, mass = plan.saving[age][each][people], savers[age][each][people]
            if on_grid:
                ahead = [part[age + 1][..., np.searchsorted(grid, saving)] for part in plan]
            else:
                ahead = year_ahead(economy, grid, plan, age, saving)
            wanted = marginal_value(economy, *ahead)[each] ** (-1 / economy.risk_aversion)
            total += mass @ np.abs(wanted / (plan.cash[age][each][people] - saving) - 1)
            weight += mass.sum()
    return total / weight
