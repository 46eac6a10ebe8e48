"""The grids, the shocks and the population: all that prices do not change."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, logit, ndtr

from hemodels.aca.economy import (
    AGES,
    HEALTH_SHOCKS,
    SKILLS,
    WAGE_SHOCKS,
    WORKING_AGES,
    YEARS,
    Economy,
    Grid,
)
from hemodels.aca.primitives import _to_quartiles, depreciation, efficiency, untreated_health
from hemodels.health_capital.continuation import asset_grid
from hemodels.health_capital.stage import current_weights
from hemodels.numerics import lottery
from hemodels.numerics.arrays import Array

WORKER, RETIREE = (SKILLS, WAGE_SHOCKS, 2, HEALTH_SHOCKS), (SKILLS, 1, 1, HEALTH_SHOCKS)
KINDS = [WORKER] * WORKING_AGES + [RETIREE] * (AGES - WORKING_AGES)


class Model(NamedTuple):
    """First axes are by age. A kind is (skill, wage shock, offer, health shock), flattened.

    ``efficiency`` is by (age, skill and wage shock, health). ``births`` and ``depreciation`` are
    for a period.
    """

    economy: Economy
    grid: Grid
    assets: Array
    health: Array
    chains: list[Array]
    entrants: Array
    population: Array
    current_weight: Array
    untreated: Array
    efficiency: Array
    births: float
    depreciation: float


def wage_chain(economy: Economy) -> Array:
    """Apply Tauchen's method to the printed levels, for five years of the annual process."""
    levels = np.log(economy.wage_shocks)
    levels -= levels.mean()
    deviation = np.sqrt(
        economy.wage_variance * np.sum(economy.wage_persistence ** (2 * np.arange(YEARS)))
    )
    borders = np.array([-np.inf, *(levels[1:] + levels[:-1]) / 2, np.inf])
    return np.diff(ndtr((borders - economy.wage_persistence**YEARS * levels[:, None]) / deviation))


def offer_chains(economy: Economy) -> tuple[Array, Array]:
    """Return each skill's moves between no offer and an offer, and its long-run shares."""
    odds = _to_quartiles(logit(np.array(economy.offer_transitions)[..., 1].T))

    def offered(shift: float) -> Array:
        gain, keep = expit(odds + shift)
        return gain / (gain + 1 - keep)

    shift = brentq(lambda shift: offered(shift).mean() - economy.offer_rate, -25, 25)
    chances, shares = expit(odds + shift).T, offered(shift)
    return np.stack([1 - chances, chances], axis=-1), np.stack([1 - shares, shares], axis=-1)


def health_shocks(economy: Economy) -> Array:
    """Return each quartile's shortfall from the healthiest, in the model's units (section 4.3)."""
    scores = np.array(economy.health_scores)
    shortfalls = scores / scores.max(axis=1, keepdims=True) - 1
    return economy.shock_scale * economy.highest_health * shortfalls


@lru_cache(maxsize=4)
def build(economy: Economy, grid: Grid) -> Model:
    assets = asset_grid(grid.largest_assets, grid.largest_assets / 80, grid.asset_points)
    health = np.linspace(economy.lowest_health, economy.highest_health, grid.health_points)
    wages, (offers, offered) = wage_chain(economy), offer_chains(economy)
    kept, skills = economy.shock_persistence, np.eye(SKILLS)
    shocks = kept * np.eye(HEALTH_SHOCKS) + (1 - kept) / HEALTH_SHOCKS
    working = np.einsum("ab,cd,aef,gh->acegbdfh", skills, wages, offers, shocks)
    retiring = np.einsum("ab,ce,gh->acegbh", skills, np.ones(WORKER[1:3]), shocks)
    workers = int(np.prod(WORKER))
    chains = [working.reshape(workers, -1)] * (WORKING_AGES - 1) + [retiring.reshape(workers, -1)]
    chains += [np.kron(skills, shocks)] * (AGES - WORKING_AGES)

    entrants = np.zeros((*WORKER, 1, health.size, assets.size))
    odds = np.linalg.matrix_power(wages, 1024)[0][:, None] * offered[:, None]
    healthy = lottery(health, [economy.initial_health]).push([1.0])
    entrants[..., 0, :, 0] = odds[..., None, None] * healthy / (odds.sum() * HEALTH_SHOCKS)
    return Model(
        economy=economy,
        grid=grid,
        assets=assets,
        health=health,
        chains=chains,
        entrants=entrants.reshape(workers, *entrants.shape[4:]),
        population=np.array(economy.population) / sum(economy.population),
        current_weight=current_weights(economy.discount, np.append(economy.survival, 0)),
        untreated=untreated_health(economy, health, health_shocks(economy)),
        efficiency=efficiency(economy, health),
        births=(1 + economy.population_growth) ** YEARS,
        depreciation=depreciation(economy),
    )
