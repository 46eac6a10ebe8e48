"""The innermost choice: how much to save, given an option and a level of health."""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital.continuation import Continuation
from hemodels.health_capital.lookups import look_up
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined

# Stands for −∞, from which nothing could be subtracted.
IMPOSSIBLE = -1e250
# A curve through three points is not trusted if they bend by over this share of a period's living.
SHARP = 0.5


class Tables(NamedTuple):
    """What every search of an age reads. ``outlay`` is the cost of each point of saving."""

    living: Array
    utility: Array
    outlay: Array
    later: Continuation
    menu_points: int
    now: float
    power: float


class Search(NamedTuple):
    """Where one search starts in each table, the bill to pay, and health's factor on living."""

    living: int
    utility: int
    later: int
    points_per_outlay: float
    bill: float
    factor: float


@inlined
def worth(tables: Tables, search: Search, point: int) -> float:
    """Return the right-hand side of the Bellman equation, at one point of saving."""
    place = (search.bill + tables.outlay[np.uint64(point)]) * search.points_per_outlay
    if not place < tables.menu_points - 1:
        return IMPOSSIBLE
    below = np.uint64(search.living + int(place))
    living = tables.living[below]
    living += (place - int(place)) * (tables.living[below + np.uint64(1)] - living)
    felt = look_up(tables.utility, search.utility, living * search.factor)
    return tables.now * felt + tables.later.value[np.uint64(search.later + point)]


@inlined
def _climb(tables: Tables, search: Search, point: int) -> tuple[int, float, float, float]:
    last = tables.outlay.size - 1
    point = min(max(point, 1), last - 1)
    below, here = worth(tables, search, point - 1), worth(tables, search, point)
    above = worth(tables, search, point + 1)
    while above > here and point < last - 1:
        point, below, here = point + 1, here, above
        above = worth(tables, search, point + 1)
    while below >= here and point > 1:
        point, above, here = point - 1, here, below
        below = worth(tables, search, point - 1)
    return point, below, here, above


@inlined
def best_saving(tables: Tables, search: Search, start: int) -> tuple[float, float, int]:
    """Climb from ``start`` to the peak. Return its value, its saving and its point."""
    if not search.bill * search.points_per_outlay < tables.menu_points - 1:
        return IMPOSSIBLE, 0.0, start
    point, below, here, above = _climb(tables, search, start)
    # Only a dip in the continuation value can hide a higher peak, so look across it.
    top = np.uint64(search.later + point - (below > here) + (above > here))
    first, last = tables.later.first[top], tables.later.last[top]
    if first < last:
        rival, highest = -1, max(below, here, above)
        for other in range(first, last + 1):
            found = worth(tables, search, other)
            if found > highest:
                rival, highest = other, found
        if rival >= 0:
            point, below, here, above = _climb(tables, search, rival)

    bend, saving = 2 * here - below - above, tables.later.saving
    if 0 < bend < SHARP * tables.now * (1 + tables.power * here):
        step = min(max((above - below) / (2 * bend), -1.0), 1.0)
        value = here + step * (above - below - step * bend) / 2
    else:
        value = max(below, here, above)
        step = -1.0 if below == value else 0.0 if here == value else 1.0
    neighbour = saving[np.uint64(point + 1 if step > 0 else point - 1)]
    return value, saving[np.uint64(point)] + abs(step) * (neighbour - saving[point]), point
