"""The choice of effort: one backward step, which serves workers and the planner alike."""

import numpy as np

from hemodels.cole_kim_krueger.economy import AGES, Economy, Grid
from hemodels.cole_kim_krueger.primitives import disutility, moves, transition
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel


@kernel
def _slope(effort: float, reward: Array, power: Array, cost: float, enjoyment: float) -> float:
    benefit = 0.0
    for move in range(reward.size):
        if reward[move] != 0:
            benefit += reward[move] * power[move] * effort ** (power[move] - 1)
    return benefit - cost * (1 / (1 - effort) ** 2 - 1 - enjoyment)


@kernel
def best_effort(reward: Array, power: Array, cost: float, enjoyment: float, points: int) -> float:
    """Maximize Σ reward·e^power − cost·(q(e) − ηe) over e in [0, 1).

    The objective need not be concave, so every peak is found and compared with doing nothing.
    """
    best, best_value = 0.0, 0.0
    # The slope is infinite at both ends, so stay just inside them.
    left = 1e-30
    left_rises = _slope(left, reward, power, cost, enjoyment) > 0
    for point in range(-3, points + 1):
        # Powers below one can fit a trough and a peak into the first interval, so it is divided.
        right = min(point / points, 1 - 1e-12) if point > 0 else 8.0 ** (point - 1) / points
        right_rises = _slope(right, reward, power, cost, enjoyment) > 0
        if left_rises and not right_rises:
            low, high = left, right
            for _ in range(50):
                middle = (low + high) / 2
                if _slope(middle, reward, power, cost, enjoyment) > 0:
                    low = middle
                else:
                    high = middle
            value = -cost * (high**2 / (1 - high) - enjoyment * high)
            for move in range(reward.size):
                value += reward[move] * high ** power[move]
            if value > best_value:
                best, best_value = high, value
        left, left_rises = right, right_rises
    return best


def choose_effort(economy: Economy, grid: Grid, next_value: Array) -> Array:
    """Return effort by (type, health), given next period's value by (type, health)."""
    _, gain, power, fallback = moves(economy)
    # A favored move is worth its value less that of the moves it displaces. Measuring from the
    # first state makes that exactly zero when health does not matter.
    relative = next_value - next_value[:, :1]
    advantage = relative[:, None, :] - (relative @ fallback.T)[:, :, None]
    reward = economy.discount * gain * advantage
    cost, enjoyment = np.ravel(economy.effort_cost).tolist(), economy.effort_enjoyment
    effort = np.empty_like(next_value)
    for kind, health in np.ndindex(effort.shape):
        effort[kind, health] = best_effort(
            reward[kind, health], power[health], cost[kind], enjoyment, grid.effort_points
        )
    return effort


def value_of(economy: Economy, flow: Array, effort: Array, next_value: Array) -> Array:
    """Return the right side of the Bellman equation at a given effort."""
    # Q is so steep at zero that a rounding error between equal values would move the cohort.
    first = next_value[:, :1]
    expected = first + np.einsum("khn,kn->kh", transition(economy, effort), next_value - first)
    return flow - disutility(economy, effort) + economy.discount * expected


def solve_life(
    economy: Economy, grid: Grid, flow: Array, given_effort: Array | None = None
) -> tuple[Array, Array]:
    """Step back from retirement. Return effort and values on axes (type, age, health)."""
    effort, values = np.empty_like(flow), np.empty_like(flow)
    next_value = np.tile(economy.terminal_value, (len(flow), 1))
    for age in reversed(range(len(AGES))):
        if given_effort is None:
            effort[:, age] = choose_effort(economy, grid, next_value)
        else:
            effort[:, age] = given_effort[:, age]
        next_value = values[:, age] = value_of(economy, flow[:, age], effort[:, age], next_value)
    return effort, values
