"""The distribution of households: one forward step, and its steady state."""

from collections.abc import Callable

import numpy as np

from hemodels import ConvergenceError
from hemodels.jeske_kitao.states import BILLS, GENERATIONS, KINDS, Model, mix, moves
from hemodels.numerics import lottery
from hemodels.numerics.arrays import Array

MAX_ITERATIONS = 5000


def entrants(model: Model) -> Array:
    """Return each year's newcomers: no assets, no cover, and the smallest bill."""
    mass = np.zeros((KINDS, BILLS, 2, model.assets.size))
    mass[:, :, 0, 0] = model.entrants
    return mass


def carry_over(model: Model, saving: Array, shares: Array) -> Callable[[Array], Array]:
    """Return the map from mass by last year's cover and assets to mass by the new ones."""
    rows = saving.shape[0] * BILLS * 2
    row = np.arange(rows).reshape(-1, BILLS, 2, 1, 1)
    landing = lottery(model.assets, saving, row=row, rows=rows)
    return lambda mass: landing.push(shares * mass[:, :, None]).reshape(mass.shape)


def step_forward(model: Model, mass: Array, saving: Array, shares: Array) -> Array:
    """Return next year's distribution: choices first, then shocks, ageing, deaths and births."""
    return mix(model.chain.T, carry_over(model, saving, shares)(mass)) + entrants(model)


def stationary(
    model: Model, saving: Array, shares: Array, guess: Array | None, tolerance: float
) -> Array:
    """Find the stationary distribution, from the youngest generation to the oldest."""
    mass, inflow = np.zeros_like(saving[:, :, 0]), entrants(model)
    if guess is None:
        guess = mass.copy()
        guess[:, :, :1, :1] = model.population
    for kinds in GENERATIONS:
        carry, stay = carry_over(model, saving[kinds], shares[kinds]), moves(model, kinds, kinds).T
        now = guess[kinds]
        for iteration in range(MAX_ITERATIONS):
            before, now = now, mix(stay, carry(now)) + inflow[kinds]
            if iteration % 4 == 1 and (residual := np.abs(now - before).sum()) < tolerance:
                break
        else:
            raise ConvergenceError("the distribution of households", float(residual))
        mass[kinds] = now
        if kinds.stop < KINDS:
            older = slice(kinds.stop, KINDS)
            inflow[older] += mix(moves(model, kinds, older).T, carry(now))
    return mass
