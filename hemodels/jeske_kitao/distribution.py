"""The distribution of households: one forward step, and its steady state."""

from collections.abc import Callable
from functools import partial

import numpy as np

from hemodels.jeske_kitao.states import BILLS, GENERATIONS, KINDS, Model, mix, moves
from hemodels.numerics import lottery
from hemodels.numerics.arrays import Array
from hemodels.numerics.stationary import settle_mass


def entrants(model: Model) -> Array:
    """Return each year's newcomers: no assets, no insurance, and the smallest bill."""
    mass = np.zeros((KINDS, BILLS, 2, model.assets.size))
    mass[:, :, 0, 0] = model.entrants
    return mass


def carry_over(model: Model, saving: Array, shares: Array) -> Callable[[Array], Array]:
    """Return the map from mass by last year's insurance and assets to mass by the new ones."""
    rows = saving.shape[0] * BILLS * 2
    row = np.arange(rows).reshape(-1, BILLS, 2, 1, 1)
    landing = lottery(model.assets, saving, row=row, rows=rows)
    return lambda mass: landing.push(shares * mass[:, :, None]).reshape(mass.shape)


def step_forward(model: Model, mass: Array, saving: Array, shares: Array) -> Array:
    """Return next year's distribution: choices first, then shocks, aging, deaths and births."""
    return mix(model.chain.T, carry_over(model, saving, shares)(mass)) + entrants(model)


def _step_within(carry: Callable[[Array], Array], stay: Array, inflow: Array, mass: Array) -> Array:
    return mix(stay, carry(mass)) + inflow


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
        step = partial(_step_within, carry, stay, inflow[kinds])
        mass[kinds] = settle_mass(step, guess[kinds], tolerance)
        if kinds.stop < KINDS:
            older = slice(kinds.stop, KINDS)
            inflow[older] += mix(moves(model, kinds, older).T, carry(mass[kinds]))
    return mass
