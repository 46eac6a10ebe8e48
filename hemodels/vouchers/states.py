"""The grids, the shocks and the population: all that prices do not change."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hemodels.health_capital.continuation import asset_grid
from hemodels.health_capital.stage import current_weights
from hemodels.numerics import lottery
from hemodels.numerics.arrays import Array
from hemodels.vouchers.economy import AGES, WORKING_AGES, YEARS, Economy, Grid
from hemodels.vouchers.primitives import depreciation, efficiency, untreated_health


class Model(NamedTuple):
    """Lists and first axes are by age. A kind is (wage tercile, offer, health shock), flattened.

    An axis that cannot matter has one point: wages and offers in retirement, and offers under
    vouchers. ``growth``, ``births`` and ``depreciation`` are for a period. Typical efficiency
    is that at the middle of the health grid, and ``last_efficiency`` is its mean before retirement.
    """

    economy: Economy
    grid: Grid
    assets: Array
    health: Array
    kinds: list[tuple[int, int, int]]
    chains: list[Array]
    entrants: Array
    survival: Array
    population: Array
    current_weight: Array
    untreated: Array
    efficiency: Array
    typical_efficiency: Array
    last_efficiency: float
    growth: float
    births: float
    depreciation: float


def _stochastic(matrices: object) -> Array:
    array = np.array(matrices)
    return array / array.sum(axis=-1, keepdims=True)


def shock_chains(economy: Economy) -> Array:
    young, old = _stochastic(economy.shock_transitions)
    aged = np.minimum(np.arange(AGES) / WORKING_AGES, 1)[:, None, None] ** economy.shock_ageing
    return young + aged * (old - young)


def _long_run(chain: Array) -> Array:
    """Return the long-run shares of two states, or halves if nobody ever moves."""
    moves = np.stack([chain[..., 1, 0], chain[..., 0, 1]], axis=-1) + 1e-15
    return moves / moves.sum(axis=-1, keepdims=True)


@lru_cache(maxsize=4)
def build(economy: Economy, grid: Grid, has_offers: bool) -> Model:
    assets = asset_grid(grid.largest_assets, grid.largest_assets / 25, grid.asset_points)
    health = np.linspace(economy.lowest_health, economy.highest_health, grid.health_points)
    shocks, wages = shock_chains(economy), _stochastic(economy.wage_transitions)
    offers = _stochastic(economy.offer_transitions) if has_offers else np.ones((3, 1, 1))
    working = 3, offers.shape[1], 2
    chains = [
        np.einsum("ab,acd,ef->acebdf", wages[age], offers, shocks[age]).reshape(
            np.prod(working), -1
        )
        for age in range(WORKING_AGES - 1)
    ]
    chains += [np.tile(shocks[WORKING_AGES - 1], (3 * working[1], 1)), *shocks[WORKING_AGES:]]

    offered = _long_run(offers) if has_offers else np.ones((3, 1))
    entrants = np.zeros((np.prod(working), 1, health.size, assets.size))
    entrants[:, 0, :, 0] = np.outer(
        offered[..., None] * _long_run(shocks[0]) / 3,
        lottery(health, [economy.initial_health]).push([1.0]),
    )
    survival = np.append((1 - np.array(economy.mortality)) ** YEARS, 0)
    births = (1 + economy.population_growth) ** YEARS
    population = np.cumprod([1, *survival[:-1] / births])
    typical = efficiency(economy, health[[0, -1]].mean())[..., 0]
    return Model(
        economy=economy,
        grid=grid,
        assets=assets,
        health=health,
        kinds=[working] * WORKING_AGES + [(1, 1, 2)] * (AGES - WORKING_AGES),
        chains=chains,
        entrants=entrants,
        survival=survival,
        population=population / population.sum(),
        current_weight=current_weights(economy.discount, survival),
        untreated=untreated_health(economy, health),
        efficiency=efficiency(economy, health),
        typical_efficiency=typical,
        last_efficiency=np.linalg.multi_dot([*wages, typical[-1]]).mean(),
        growth=(1 + economy.growth) ** YEARS,
        births=births,
        depreciation=depreciation(economy),
    )
