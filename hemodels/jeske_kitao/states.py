"""The exogenous states, and the one Markov chain that moves them all.

A *kind* is a generation, an offer and an income bin: ten kinds in each working generation, then
the newly retired, then the old. Arrays run over (kind, bill, insured last year, assets). The two
files of transitions are the paper's appendix A.
"""

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hemodels.jeske_kitao.economy import Economy, Grid
from hemodels.numerics import power_grid
from hemodels.numerics.arrays import Array

KINDS, BILLS = 32, 5
NEWLY_RETIRED, OLD = 30, 31
GENERATIONS = (slice(0, 10), slice(10, 20), slice(20, 30), slice(30, 31), slice(31, 32))
GENERATION = np.repeat(range(5), [10, 10, 10, 1, 1])
WORKING = (GENERATION < 3).reshape(-1, 1, 1, 1)
OFFERED = WORKING & (np.arange(KINDS) % 10 < 5).reshape(-1, 1, 1, 1)


class Model(NamedTuple):
    """All that does not depend on prices. Claims are next year's, in expectation."""

    economy: Economy
    grid: Grid
    assets: Array
    chain: Array
    entrants: Array
    population: Array
    efficiency: Array
    bill: Array
    out_of_pocket: Array
    claims: Array
    priced_claims: Array
    last_bill: Array


def _matrices(name: str, size: int) -> Array:
    path = Path(__file__).with_name(name)
    printed = np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(2, 2 + size))
    return (printed / printed.sum(axis=1, keepdims=True)).reshape(-1, size, size)


def _chain(economy: Economy, income: Array, bills: Array) -> Array:
    """Return transitions over (kind, bill). Aging uses the older generation's matrices."""
    ageing, kinds = economy.ageing_probability, np.zeros((KINDS, KINDS))
    for generation, block in enumerate(GENERATIONS[:3]):
        kinds[block, block] = (1 - ageing) * income[generation]
        kinds[block, GENERATIONS[generation + 1]] = ageing * (
            income[generation + 1] if generation < 2 else 1
        )
    # The dead leave, so these rows sum to less than one.
    kinds[NEWLY_RETIRED:, OLD] = 1 - economy.death_probability
    chain = np.einsum("kn,nxy->kxny", kinds, bills[np.minimum(GENERATION, 3)])
    return chain.reshape(KINDS * BILLS, -1)


@lru_cache(maxsize=8)
def build(economy: Economy, grid: Grid) -> Model:
    income, bills = _matrices("income_transitions.csv", 10), _matrices("bill_transitions.csv", 5)
    chain = _chain(economy, income, bills)
    entrants = np.zeros((KINDS, BILLS))
    entrants[:10, 0] = np.linalg.matrix_power(income[0], 1024)[0]
    population = np.linalg.solve(np.eye(len(chain)) - chain.T, entrants.ravel())

    efficiency = np.append(np.tile(economy.efficiency, 2), [0, 0])
    bill = np.array(economy.bills)[np.minimum(GENERATION, 3)]
    coverage = np.array(economy.coverage)[np.minimum(GENERATION, 3)]
    covered = np.stack([np.zeros_like(bill), coverage], axis=-1)
    covered[OLD] = np.array(economy.medicare_coverage)[:, None]
    moves = chain.reshape(KINDS, BILLS, KINDS, BILLS) * WORKING
    claims = np.einsum("kxny,ny->kx", moves, coverage * bill)
    priced = np.einsum("kxny,ky,ny->kx", moves, coverage, bill)
    own = bill[..., None] * (1 - covered)
    return Model(
        economy=economy,
        grid=grid,
        assets=power_grid(0, grid.largest_assets, grid.asset_points, 2.5),
        chain=chain,
        entrants=entrants / population.sum(),
        population=population.reshape(KINDS, BILLS, 1, 1) / population.sum(),
        efficiency=efficiency.reshape(-1, 1, 1, 1),
        bill=bill[..., None, None],
        out_of_pocket=own[..., None],
        claims=claims[..., None, None],
        priced_claims=(priced if "premiums" in economy.leaks else claims)[..., None, None],
        last_bill=(bills[3] @ own[OLD, :, 0])[:, None, None],
    )


def years_left(model: Model) -> Array:
    """Return the discounted sum of the chances of being alive, by (kind, bill)."""
    discounting = np.eye(len(model.chain)) - model.economy.discount * model.chain
    return np.linalg.solve(discounting, np.ones(len(discounting))).reshape(KINDS, BILLS, 1, 1)


def moves(model: Model, origin: slice, destination: slice) -> Array:
    """Return the part of the chain that leads from some kinds to others."""
    rows, columns = (
        slice(BILLS * kinds.start, BILLS * kinds.stop) for kinds in (origin, destination)
    )
    return model.chain[rows, columns]


def mix(matrix: Array, values: Array) -> Array:
    """Apply a matrix over (kind, bill) to an array over the whole state."""
    return (matrix @ values.reshape(matrix.shape[1], -1)).reshape(-1, *values.shape[1:])
