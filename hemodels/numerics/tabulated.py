"""The upper envelope of ``envelope.py``, for any concave utility that is given as a table.

Both utility and the continuation value are linear between their points, and the maximum is exact.
"""

import numpy as np

from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel

# Stands for −∞, which could not be multiplied by a weight of zero.
IMPOSSIBLE = -1e30


@kernel
def _split(
    cash: Array,
    spend: Array,
    utility: Array,
    marginal: Array,
    grid: Array,
    continuation: Array,
    saving: Array,
    value: Array,
) -> None:
    saving[:], value[:] = grid[-1], IMPOSSIBLE
    # k is the consumption at which the first-order condition holds on the interval above point j.
    i, k, low, last = 0, 0, 0, spend.size - 1
    for j in range(grid.size):
        if continuation[j] == IMPOSSIBLE:
            continue
        top = j == grid.size - 1 or continuation[j + 1] == IMPOSSIBLE
        slope = -1.0 if top else (continuation[j + 1] - continuation[j]) / (grid[j + 1] - grid[j])
        low = k
        while k < last and marginal[k] > slope:
            k += 1
        while k > 0 and marginal[k - 1] <= slope:
            k -= 1
        low = min(low, k)
        start, end = grid[j] + spend[low], spend[k] + grid[j if top else j + 1]
        while i > 0 and cash[i - 1] >= start:
            i -= 1
        while i < cash.size and cash[i] <= end:
            if cash[i] >= start:
                step = cash[i] - grid[j] - spend[k]
                if step >= 0:
                    total = utility[k] + continuation[j] + slope * step
                else:
                    # Saving stays at the point, and consumption takes the rest.
                    step = 0.0
                    while low < k - 1 and spend[low + 1] < cash[i] - grid[j]:
                        low += 1
                    total = (
                        utility[low]
                        + marginal[low] * (cash[i] - grid[j] - spend[low])
                        + continuation[j]
                    )
                if total > value[i]:
                    saving[i], value[i] = grid[j] + step, total
            i += 1
        # After a gap in what is possible, the next point may be best at any consumption.
        k = 0 if top else k


@kernel
def _split_all(
    cash: Array,
    spend: Array,
    utility: Array,
    grid: Array,
    continuation: Array,
    saving: Array,
    value: Array,
) -> None:
    marginal = np.empty(spend.size - 1)
    for row in range(len(continuation)):
        for k in range(marginal.size):
            marginal[k] = (utility[row, k + 1] - utility[row, k]) / (spend[k + 1] - spend[k])
        for n in range(continuation.shape[1]):
            _split(
                cash,
                spend,
                utility[row],
                marginal,
                grid,
                continuation[row, n],
                saving[row, n],
                value[row, n],
            )


def split_cash(
    cash: Array, spend: Array, utility: Array, grid: Array, continuation: Array
) -> tuple[Array, Array]:
    """Maximize utility(c) + continuation(cash − c) at each rising cash. Return a′ and the value.

    Each row of ``utility``, on the points ``spend``, serves the problems in that row of
    ``continuation``, whose last axis is on ``grid``.
    """
    problems = np.ascontiguousarray(continuation).reshape(len(utility), -1, grid.size)
    saving, value = np.empty((2, *problems.shape[:2], cash.size))
    _split_all(cash, spend, utility, grid, problems, saving, value)
    return saving.reshape(*continuation.shape[:-1], -1), value.reshape(*continuation.shape[:-1], -1)
