"""The choice among no cover, an individual contract, and the group plan or Medicaid (equation 10).

These run once for every household, so they work on scalars.
"""

import numpy as np

from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined
from hemodels.numerics.grids import find
from hemodels.numerics.tabulated import IMPOSSIBLE

# The options are the three covers, with the last split by who pays. Medicaid replaces the group
# plan for those who qualify, since it covers alike and is free.
NONE, INDIVIDUAL, GROUP, MEDICAID = range(4)


@inlined
def _look_up(
    worth: Array, plan: int, grid: Array, finder: Array, cash: float
) -> tuple[float, float]:
    """Return the value of a plan at some cash, and its slope there."""
    if not cash > grid[0]:
        return IMPOSSIBLE, 0.0
    j = find(grid, finder, cash)
    slope = (worth[plan, j + 1] - worth[plan, j]) / (grid[j + 1] - grid[j])
    if worth[plan, j] == IMPOSSIBLE:
        return IMPOSSIBLE, 0.0
    return worth[plan, j] + slope * (min(cash, grid[-1]) - grid[j]), slope


@inlined
def choose_cover(
    worth: Array,
    first_plan: int,
    grid: Array,
    finder: Array,
    cash: float,
    premium: float,
    group_cost: float,
    width: float,
) -> tuple[float, float, float]:
    """Return the value, and the shares who buy the second cover and the third.

    Those within ``width`` in money of their best choice are split, so that demand has no jumps.
    """
    bare, slope = _look_up(worth, first_plan, grid, finder, cash)
    if premium == np.inf:
        return bare, 0.0, 0.0
    alone, second = _look_up(worth, first_plan + 1, grid, finder, cash - premium)
    pooled, third = _look_up(worth, first_plan + 2, grid, finder, cash - group_cost)
    best = max(bare, alone, pooled)
    band = width * (slope if best == bare else second if best == alone else third) + 1e-12
    stay, buy, join = (
        max(band - (best - bare), 0),
        max(band - (best - alone), 0),
        max(band - (best - pooled), 0),
    )
    scale = 1 / (stay + buy + join)
    return (stay * bare + buy * alone + join * pooled) * scale, buy * scale, join * scale
