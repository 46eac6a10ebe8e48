"""The price of a loan (equations 21 to 23), and the debt that it takes to raise a sum.

The price is q = (1 − d) / (1 + r). The solver needs only its inverse, the a′ at which q·a′ is a
given sum; ``moments.by_state`` reports q itself.
"""

import numpy as np

from hemodels.jang.economy import WORKING_PERIODS
from hemodels.jang.primitives import loans_allowed
from hemodels.jang.states import GOOD, Model
from hemodels.numerics import lottery
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel
from hemodels.numerics.tabulated import IMPOSSIBLE

# Where nobody can borrow, the grid of loans still needs distinct points.
LEAST_LIMIT = 1e-6


@kernel
def _least_debt(assets: Array, zero: int, sums: Array, repayment: Array, debt: Array) -> None:
    for row in range(len(debt)):
        j = zero
        for target in range(zero - 1, -1, -1):
            while j >= 0 and repayment[row, j] * assets[j] > sums[target]:
                j -= 1
            if j < 0:
                # No debt raises this much: it is beyond the risky borrowing limit.
                debt[row, : target + 1] = -np.inf
                break
            outer, inner = repayment[row, j] * assets[j], repayment[row, j + 1] * assets[j + 1]
            weight = (sums[target] - inner) / (outer - inner)
            debt[row, target] = assets[j + 1] + weight * (assets[j] - assets[j + 1])


def repayment_grid(model: Model, repayment: Array) -> Array:
    """Return the expected repayments (1 − d)·a′ among which one age and wage chooses.

    Those of savers are the asset grid. Credit limits differ a hundredfold between wages, so one
    grid of loans for all would round each limit down by a large share. The loans therefore run
    from this age and wage's largest credit limit to zero.
    """
    if model.grid.layout == "fixed":
        return model.assets
    limit = min(np.min(repayment * np.minimum(model.assets, 0)), -LEAST_LIMIT)
    return np.append(np.linspace(limit, 0, model.zero, endpoint=False), model.assets[model.zero :])


def assets_for_bonds(model: Model, sums: Array, repayment: Array) -> Array:
    """Return the a′ whose expected repayment is each of ``sums``; −∞ if there is none.

    Lenders break even, so q·a′ is that sum over 1 + r. Since q·a′ is not monotone in a′, we take
    the least debt that will do. ``repayment`` is 1 − d, with a′ on its last axis.
    """
    next_assets = np.broadcast_to(model.assets, repayment.shape).copy()
    flat = (-1, model.assets.size)
    _least_debt(model.assets, model.zero, sums, repayment.reshape(flat), next_assets.reshape(flat))
    return next_assets


def value_by_bonds(
    model: Model, period: int, value: Array, repays: Array
) -> tuple[Array, Array, Array]:
    """Return the grid of expected repayments, and next period's value and a′ at each of them.

    The value is by (history, insurance bought, capital, bonds). A good credit history may borrow
    at the lenders' prices. A bad one may not, and is cleared with probability λ.
    """
    economy = model.economy
    lending = loans_allowed(economy) and period < WORKING_PERIODS - 1
    repayment = lending * repays[GOOD]
    sums = repayment_grid(model, repayment)
    next_assets = assets_for_bonds(model, sums, repayment)
    interpolated = lottery(model.assets, next_assets).expect(value[GOOD])
    good = np.where(next_assets > -np.inf, interpolated, IMPOSSIBLE)
    if period >= WORKING_PERIODS:
        return sums, good[None], next_assets
    # The last history is the bad one, unless the next age is retired and has only one.
    bad = economy.record_clearing * value[GOOD] + (1 - economy.record_clearing) * value[-1]
    return sums, np.stack([good, np.where(model.assets >= 0, bad, IMPOSSIBLE)]), next_assets
