"""The tools chapter's kinked saving problem, by our upper envelope and by ConSav's."""

from functools import cache, partial

import numba
import numpy as np
from consav import upperenvelope
from life_race import PRICES, marginal_value, year_ahead

from hemodels import life_cycle
from hemodels.numerics import best_saving, power_grid

# A poor, uninsured retiree under a generous floor.
ECONOMY, AGE, WHO = life_cycle.Economy(consumption_floor=0.35), 50, (0, 0)


@cache
def continuation(points):
    """Return a grid, and the continuation value and its slope there, from a far finer solution."""
    grid, (fine, plan) = power_grid(0, 30, points), _fine_plan()
    cash, saving, worth = year_ahead(ECONOMY, fine, plan, AGE, grid)
    value = life_cycle.expect(ECONOMY, worth.max(axis=1))
    return grid, value[WHO].copy(), marginal_value(ECONOMY, cash, saving, worth)[WHO].copy()


@cache
def _fine_plan():
    fine = power_grid(0, 30, 3000)
    return fine, life_cycle.solve_household(ECONOMY, PRICES, fine)


def searched(cash):
    """Return saving and value by a search that cannot be fooled."""
    grid, later, _ = continuation(100_000)
    found = []
    for amount in cash:
        affordable = np.searchsorted(grid, amount)
        totals = later[:affordable] - 1 / (amount - grid[:affordable])
        found.append((grid[totals.argmax()], totals.max()))
    return np.transpose(found)


def errors(cash, truth, saving, value):
    """Return the mean relative errors in consumption and in value."""
    gaps = (saving - truth[0]) / (cash - truth[0]), value / truth[1] - 1
    return np.abs(gaps).mean(axis=1)


def ours(cash, points):
    """Return the call to time, and its saving and value."""
    grid, later, _ = continuation(points)
    call = partial(best_saving, cash, grid, later, 2)
    return call, call()


@cache
def _their_envelope():
    # Their option to interpolate −1/W is several times slower, and gives the same consumption.
    return upperenvelope.create(numba.njit(lambda consumption: -1 / consumption))


def theirs(cash, points):
    """Do as ``ours``. The peer gets its endogenous grid and its output arrays off the clock."""
    grid, later, slope = continuation(points)
    wanted, consumption, value = slope**-0.5, np.empty_like(cash), np.empty_like(cash)
    if (np.diff(grid + wanted) > 0).all():
        raise AssertionError("the problem is concave, and needs no envelope")
    call = partial(_their_envelope(), grid, grid + wanted, wanted, later, cash, consumption, value)
    call()
    return call, (cash - consumption, value)
