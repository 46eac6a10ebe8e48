"""The cohort's health as it ages, and the averages over it."""

import numpy as np

from hemodels.cole_kim_krueger.economy import AGES, Economy
from hemodels.cole_kim_krueger.primitives import transition
from hemodels.numerics.arrays import Array


def entering_mass(economy: Economy) -> Array:
    """Return the cohort at 24 by (type, health)."""
    mass, low_cost = np.array(economy.initial_mass), np.array(economy.low_cost_share)
    return np.stack([mass * low_cost, mass * (1 - low_cost)], axis=1).reshape(4, 4) / mass.sum()


def step_forward(economy: Economy, mass: Array, effort: Array) -> Array:
    """Age the cohort by one period."""
    return np.einsum("kh,khn->kn", mass, transition(economy, effort))


def follow_cohort(economy: Economy, effort: Array) -> Array:
    """Return the mass by (type, age, health). Each age sums to one."""
    path = [entering_mass(economy)]
    for age in range(len(AGES) - 1):
        path.append(step_forward(economy, path[-1], effort[:, age]))
    return np.stack(path, axis=1)


def within_type(mass: Array) -> Array:
    """Return the shares of each health state in its type and age: the pool of either law."""
    return mass / mass.sum(axis=-1, keepdims=True)


def average(values: Array, mass: Array, axis: int | tuple[int, ...] | None = None) -> Array:
    return np.asarray(np.sum(values * mass, axis=axis) / np.sum(mass, axis=axis))
