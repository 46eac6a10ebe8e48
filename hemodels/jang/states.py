"""The grids, and the odds of each shock on them: all that does not depend on prices."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hemodels.jang import primitives
from hemodels.jang.economy import AGE_GROUPS, Economy, Grid
from hemodels.numerics import lottery
from hemodels.numerics.arrays import Array
from hemodels.numerics.chains import rouwenhorst, tilt
from hemodels.numerics.grids import even_in, finder

# Utility falls like −1/h², so the very lowest health needs a floor.
LOWEST_HEALTH, LOWEST_CAPITAL = 0.02, 0.05

# What a household holds decides who pays its claims; its insurance is all that matters to its
# choices.
HOLDINGS = (
    "none",
    "medicaid",
    "group",
    "individual, low",
    "individual, middle",
    "individual, high",
)
HOLDS_NOTHING, HOLDS_MEDICAID, HOLDS_GROUP, HOLDS_INDIVIDUAL = range(4)
COVERS = ("none", "individual", "group or medicaid")
COVER_OF_HOLDING = np.array([0, 2, 2, 1, 1, 1])
GOOD, BAD = 0, 1


class AgeGroup(NamedTuple):
    """One age group. An event is no emergency, a mild one or a severe one."""

    odds: Array  # By (capital, event, health).
    mean_shock: Array  # By capital.
    survival: Array  # By health.
    care: Array  # The menu, by (wage, health, choice).
    capital_below: Array  # Where each choice of care lands on the grid of capital,
    capital_weight: Array  # and its weight on the point above.


class Model(NamedTuple):
    economy: Economy
    grid: Grid
    assets: Array
    zero: int
    cash: Array
    cash_finder: Array
    capital: Array
    health: Array
    pools: Array  # The share of each point of health in each pool of the individual market.
    wages: Array
    wage_chain: Array
    wage_shares: Array
    consumption: Array
    felicity: Array  # By (health, consumption).
    groups: tuple[AgeGroup, ...]


def _shock_odds(economy: Economy, group: int, capital: Array, health: Array) -> tuple[Array, Array]:
    """Put equations 3 to 6 on the grid, keeping the means of h_c and of 1/h_c² where it can."""
    shocks, chances = primitives.shock_distribution(economy, group, capital)
    after = np.maximum(primitives.health_after_shocks(economy, capital, shocks), LOWEST_HEALTH)
    chances = np.broadcast_to(chances[:, None], after.shape)
    odds = lottery(np.log(health), np.log(after)).push(chances)
    means = np.stack([(chances * after**power).sum(axis=-1) for power in (1, -2)], axis=-1)
    odds = tilt(odds, np.stack([health, health**-2], axis=-1), means)
    emergency = primitives.emergency_probability(economy, group, capital)
    severe = economy.severe_share * emergency
    events = np.stack([1 - emergency, emergency - severe, severe], axis=1)
    return events[..., None] * odds, chances[:, 0] @ shocks


def _group(
    economy: Economy, grid: Grid, group: int, capital: Array, health: Array, wages: Array
) -> AgeGroup:
    # The menu runs from nothing to what restores full health, or to far more than could be paid.
    most = np.minimum(
        primitives.care_needed(economy, group, 1 - health), 0.5 + 1.5 * wages[:, None]
    )
    least = np.minimum(0.002 * np.sqrt(wages[:, None]), most / 20)
    steps = np.linspace(0, 1, grid.care_points - 1)
    care = least[..., None] ** (1 - steps) * most[..., None] ** steps
    care = np.concatenate([np.zeros_like(care[..., :1]), care], axis=-1)
    reached = health[:, None] + primitives.health_gain(economy, group, care)
    # Care that restores full health must not fall a rounding error short, which would give a
    # little weight to the point below, where a plan may be impossible.
    reached[reached > 1 - 1e-12] = 1
    place = np.interp(-1 / np.maximum(reached, capital[0]), -1 / capital, np.arange(capital.size))
    below = np.minimum(place.astype(np.int64), capital.size - 2)
    odds, mean_shock = _shock_odds(economy, group, capital, health)
    alive = primitives.survival(economy, group, health)
    return AgeGroup(odds, mean_shock, alive, care, below, place - below)


@lru_cache(maxsize=4)
def build(economy: Economy, grid: Grid) -> Model:
    def money(amount: Array) -> Array:
        return np.arcsinh(amount / 0.03)

    debts = even_in(money, -grid.largest_debt, 0, grid.debt_points + 1)[:-1]
    assets = np.append(debts, even_in(money, 0, grid.largest_assets, grid.saving_points))
    cash = even_in(
        lambda x: money(x / 2), -grid.largest_debt, grid.largest_assets + 20, grid.cash_points
    )
    capital = even_in(
        lambda h: np.log(h) - 0.7 * np.log(1.04 - h), LOWEST_CAPITAL, 1, grid.capital_points
    )
    health = even_in(lambda h: np.log(h) + 6 * h, LOWEST_HEALTH, 1, grid.health_points)
    borders = np.concatenate([health[:1], (health[1:] + health[:-1]) / 2, health[-1:]])
    below = (np.array(economy.health_pool_borders) - borders[:-1, None]) / np.diff(borders)[:, None]
    deviation = economy.wage_dispersion * np.sqrt(1 - economy.persistence**2)
    wages, chain, shares = rouwenhorst(grid.wage_points, economy.persistence, deviation)
    consumption = np.geomspace(2e-3, cash[-1] - assets[0], 4 * grid.cash_points)
    return Model(
        economy=economy,
        grid=grid,
        assets=assets,
        zero=grid.debt_points,
        cash=cash,
        cash_finder=finder(cash),
        capital=capital,
        health=health,
        pools=np.diff(np.clip(below, 0, 1), prepend=0, append=1),
        wages=wages,
        wage_chain=chain,
        wage_shares=shares,
        consumption=consumption,
        felicity=primitives.felicity(economy, consumption, health[:, None]),
        groups=tuple(
            _group(economy, grid, g, capital, health, wages) for g in range(len(AGE_GROUPS))
        ),
    )
