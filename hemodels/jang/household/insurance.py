"""The choice among no insurance, an individual contract, and the group plan (equation 10).

Medicaid replaces the group plan for those who qualify, since it pays the same share and is free.
These functions run once for every household, so they work on scalars.
"""

from typing import NamedTuple

import numpy as np

from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined
from hemodels.numerics.grids import find
from hemodels.numerics.tabulated import IMPOSSIBLE

# An *option* is one of the three contracts, with the last split by who pays for it.
CONTRACTS, OPTIONS = 3, 4
NONE, INDIVIDUAL, GROUP, MEDICAID = range(OPTIONS)


class Costs(NamedTuple):
    """What insurance costs at one state, and the least cash at which repaying is best.

    The penalty is subtracted from everyone's cash on hand, so each premium is passed net of it. A
    contract that is not on offer costs infinity.
    """

    penalty: float
    premium: float  # Of an individual contract.
    group_cost: float
    threshold: float


class Choice(NamedTuple):
    """The value of the choice, and the shares who buy each contract."""

    value: float
    individual: float
    group: float


@inlined
def _interpolate(
    values: Array, plan: int, grid: Array, finder: Array, cash: float
) -> tuple[float, float]:
    """Return the value of a plan at some cash, and its slope there."""
    if not cash > grid[0]:
        return IMPOSSIBLE, 0.0
    j = find(grid, finder, cash)
    slope = (values[plan, j + 1] - values[plan, j]) / (grid[j + 1] - grid[j])
    if values[plan, j] == IMPOSSIBLE:
        return IMPOSSIBLE, 0.0
    return values[plan, j] + slope * (min(cash, grid[-1]) - grid[j]), slope


@inlined
def choose_insurance(
    values: Array,
    first_plan: int,
    grid: Array,
    finder: Array,
    cash: float,
    costs: Costs,
    smoothing: float,
) -> Choice:
    """Compare the three plans that start at ``first_plan`` in ``values``, by (plan, cash).

    People within ``smoothing`` in money of indifference are split, so that demand has no jumps.
    """
    uninsured, slope = _interpolate(values, first_plan + NONE, grid, finder, cash)
    if costs.premium == np.inf:
        return Choice(uninsured, 0.0, 0.0)
    individual, individual_slope = _interpolate(
        values, first_plan + INDIVIDUAL, grid, finder, cash - costs.premium
    )
    group, group_slope = _interpolate(
        values, first_plan + GROUP, grid, finder, cash - costs.group_cost
    )
    best = max(uninsured, individual, group)
    if best != uninsured:
        slope = individual_slope if best == individual else group_slope
    # Each choice's weight falls linearly with its distance from the best, to zero at this one.
    band = smoothing * slope + 1e-12
    stay, buy = max(band - (best - uninsured), 0), max(band - (best - individual), 0)
    join = max(band - (best - group), 0)
    scale = 1 / (stay + buy + join)
    value = (stay * uninsured + buy * individual + join * group) * scale
    return Choice(value, buy * scale, join * scale)
