"""The innermost choice: next period's assets, for one option and one level of health.

The problem is to maximize w·u(Q(bill + cost of a′)) + continuation(a′) on the fine grid of a′. The
search climbs from the last answer to a peak, which is the maximum if the objective is concave.
Utility is concave in the outlay, except where hours jump at a cliff in the budget. The continuation
value is not, because of the floor and the discrete choices. So when the peak lies at a dip below
its concave hull, every point across that dip is tried too. A parabola through the best point and
its neighbors then places the peak between them.
"""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital.continuation import Continuation
from hemodels.health_capital.lookups import look_up
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined

# The value of an unaffordable choice. With −∞ itself, a difference of two values could be NaN.
IMPOSSIBLE = -1e250
# Three points that bend by more than this share of a period's living straddle a kink, so no curve
# is fitted through them.
SHARP = 0.5


class Tables(NamedTuple):
    """What every search at one age reads. Arrays are flat, and are indexed by offsets for speed."""

    living: Array  # By (menu, health, assets, outlay).
    utility: Array  # By (exponent, point of the lookup table).
    saving_cost: Array  # By point of the fine grid of a′.
    continuation: Continuation
    outlay_points: int
    current_weight: float
    power: float


class SavingProblem(NamedTuple):
    """Where one problem's rows start in ``Tables``, and what its level of health costs and adds."""

    living_start: int
    utility_start: int
    continuation_start: int
    points_per_outlay: float
    bill: float
    health_factor: float


@inlined
def in_utility(share: float, tables: Tables, value: float) -> float:
    """Convert a small share of one period's living into units of value, near ``value``.

    It uses Q·u′(Q) = 1 + power·u(Q), at the constant standard of living that gives that value.
    """
    return share * tables.current_weight * max(1 + tables.power * value, 1e-300)


# Indices are cast to unsigned integers throughout, which spares numba a test for negative ones.
@inlined
def objective(tables: Tables, problem: SavingProblem, point: int) -> float:
    """Return the right-hand side of the Bellman equation, at one point of a′."""
    position = (problem.bill + tables.saving_cost[np.uint64(point)]) * problem.points_per_outlay
    if not position < tables.outlay_points - 1:
        return IMPOSSIBLE
    below = np.uint64(problem.living_start + int(position))
    living = tables.living[below]
    living += (position - int(position)) * (tables.living[below + np.uint64(1)] - living)
    utility = look_up(tables.utility, problem.utility_start, living * problem.health_factor)
    continuation = tables.continuation.value[np.uint64(problem.continuation_start + point)]
    return tables.current_weight * utility + continuation


@inlined
def _climb(tables: Tables, problem: SavingProblem, point: int) -> tuple[int, float, float, float]:
    """Return the inner point nearest to a peak, and the objective below, at and above it."""
    last = tables.saving_cost.size - 1
    point = min(max(point, 1), last - 1)
    below, here = objective(tables, problem, point - 1), objective(tables, problem, point)
    above = objective(tables, problem, point + 1)
    while above > here and point < last - 1:
        point, below, here = point + 1, here, above
        above = objective(tables, problem, point + 1)
    while below >= here and point > 1:
        point, above, here = point - 1, here, below
        below = objective(tables, problem, point - 1)
    return point, below, here, above


@inlined
def best_saving(tables: Tables, problem: SavingProblem, start: int) -> tuple[float, float, int]:
    """Search from the point ``start``. Return the best value, its a′, and the point nearest it."""
    if not problem.bill * problem.points_per_outlay < tables.outlay_points - 1:
        return IMPOSSIBLE, 0.0, start
    point, below, here, above = _climb(tables, problem, start)
    peak = np.uint64(problem.continuation_start + point - (below > here) + (above > here))
    dip_start, dip_end = tables.continuation.dip_start[peak], tables.continuation.dip_end[peak]
    if dip_start < dip_end:
        rival, highest = -1, max(below, here, above)
        for other in range(dip_start, dip_end + 1):
            value = objective(tables, problem, other)
            if value > highest:
                rival, highest = other, value
        if rival >= 0:
            point, below, here, above = _climb(tables, problem, rival)

    # The peak lies this step, from −1 to 1, toward a neighboring point.
    bend, grid = 2 * here - below - above, tables.continuation.saving
    if 0 < bend < in_utility(SHARP, tables, here):
        step = min(max((above - below) / (2 * bend), -1.0), 1.0)
        value = here + step * (above - below - step * bend) / 2
    else:
        value = max(below, here, above)
        step = -1.0 if below == value else 0.0 if here == value else 1.0
    neighbor = grid[np.uint64(point + 1 if step > 0 else point - 1)]
    return value, grid[np.uint64(point)] + abs(step) * (neighbor - grid[point]), point
