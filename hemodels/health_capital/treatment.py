"""The middle choice: what level of health to buy, given an option."""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital.saving import IMPOSSIBLE, SHARP, Search, Tables, best_saving
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined

UNKNOWN = 1e250
# A corner of health is taken without a search if a neighbour's slopes favour it by this factor.
CLEARLY = 1.5


class Levels(NamedTuple):
    """For one person and option, by level of health: the search to run, and what it found."""

    points_per_outlay: Array
    bill: Array
    factor: Array
    start: Array
    value: Array
    saving: Array


class Place(NamedTuple):
    """Where a person and option are in the arrays of ``Levels`` and ``Tables``."""

    menu: int
    menu_step: int
    bill: int
    factor: int
    start: int
    utility: int
    later: int


@inlined
def value_at(tables: Tables, levels: Levels, place: Place, level: int) -> float:
    """Return the value of a level of health with the best saving, searching only once."""
    known = np.uint64(level)
    if levels.value[known] == UNKNOWN:
        menu, start = (
            np.uint64(place.menu + level * place.menu_step),
            np.uint64(place.start + level),
        )
        search = Search(
            (place.menu + level * place.menu_step) * tables.menu_points,
            place.utility,
            place.later + level * tables.outlay.size,
            levels.points_per_outlay[menu],
            levels.bill[np.uint64(place.bill + level)],
            levels.factor[np.uint64(place.factor + level)],
        )
        levels.value[known], levels.saving[known], levels.start[start] = best_saving(
            tables, search, levels.start[start]
        )
    return levels.value[known]


@inlined
def climb_levels(
    tables: Tables, levels: Levels, place: Place, level: int, cutoff: float, settled: bool
) -> int:
    """Climb to a peak over health, unless ``settled``. Return −1 if it starts below ``cutoff``."""
    last, trial, highest, step = levels.value.size - 1, level, -np.inf, 1
    # One call of value_at serves both directions, since each call is a copy of its machine code.
    while True:
        value = value_at(tables, levels, place, trial) if 0 <= trial <= last else -np.inf
        if highest == -np.inf and IMPOSSIBLE < value < cutoff:
            return -1
        if settled and value > IMPOSSIBLE:
            return level
        settled = False
        if value > highest or (step < 0 and value == IMPOSSIBLE == highest):
            level, highest = trial, value
        elif step > 0:
            step = -1
        else:
            # The curve of `between_levels` needs three points at either end of the grid too.
            inner = 2 if level == 0 else last - 2 if level == last else level
            if levels.value[inner] != UNKNOWN:
                return level
            trial = inner
            continue
        trial = level + step


@inlined
def between_levels(
    tables: Tables,
    levels: Levels,
    health: Array,
    care: Array,
    level: int,
    technology: tuple[float, float, float],
) -> tuple[float, float, float, float, float]:
    """Return the value, saving, health and care at the peak near ``level``, and gain over cost.

    Near it, value is close to a + gain × health − cost × care. Three levels give the three
    coefficients, and the first-order condition then has a closed form.
    """
    untreated, efficiency, curvature = technology
    value, saving, middle = levels.value, levels.saving, min(max(level, 1), health.size - 2)
    bend = 2 * value[middle] - value[middle - 1] - value[middle + 1]
    convexity = care[middle - 1] + care[middle + 1] - 2 * care[middle]
    ratio = 0.0 if level == 0 else np.nan
    if convexity > 0 and 0 < bend < SHARP * tables.now * (1 + tables.power * value[level]):
        cost, step = bend / convexity, health[1] - health[0]
        gain = (value[middle + 1] - value[middle] + cost * (care[middle + 1] - care[middle])) / step
        ratio = gain / cost
        # At a corner, which is common, the slope there settles it without a power.
        slope = gain * curvature * (health[level] - untreated) - cost * care[level]
        other = level + 1 if slope > 0 or care[level] == 0 else level - 1
        if gain > 0 and 0 <= other < health.size:
            bought = (gain * curvature * efficiency / cost) ** (1 / (1 - curvature))
            reached = untreated + bought * cost / (gain * curvature)
            if (reached - health[level]) * (reached - health[other]) < 0:
                share = (bought - care[level]) / (care[other] - care[level])
                return (
                    value[level] + gain * (reached - health[level]) - cost * (bought - care[level]),
                    saving[level] + share * (saving[other] - saving[level]),
                    reached,
                    bought,
                    ratio,
                )
    return value[level], saving[level], max(health[level], untreated), care[level], ratio


@inlined
def corner(ratio: float, health: Array, care: Array, untreated: float, curvature: float) -> int:
    """Return the end of the grid at which this gain over cost clearly puts health, or else −1."""
    if ratio * curvature * (health[-1] - untreated) > CLEARLY * care[-1]:
        return health.size - 1
    return 0 if care[0] > max(ratio * curvature * (health[0] - untreated), 0) and ratio >= 0 else -1
