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
    felt: Array,
    marginal: Array,
    grid: Array,
    later: Array,
    saving: Array,
    value: Array,
) -> None:
    saving[:], value[:] = grid[-1], IMPOSSIBLE
    # k is the consumption at which the first-order condition holds on the interval above point j.
    i, k, low, last = 0, 0, 0, spend.size - 1
    for j in range(grid.size):
        if later[j] == IMPOSSIBLE:
            continue
        top = j == grid.size - 1 or later[j + 1] == IMPOSSIBLE
        slope = -1.0 if top else (later[j + 1] - later[j]) / (grid[j + 1] - grid[j])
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
                    total = felt[k] + later[j] + slope * step
                else:
                    # Saving stays at the point, and consumption takes the rest.
                    step = 0.0
                    while low < k - 1 and spend[low + 1] < cash[i] - grid[j]:
                        low += 1
                    total = felt[low] + marginal[low] * (cash[i] - grid[j] - spend[low]) + later[j]
                if total > value[i]:
                    saving[i], value[i] = grid[j] + step, total
            i += 1
        # After a gap in what is possible, the next point may be best at any consumption.
        k = 0 if top else k


@kernel
def _split_all(
    cash: Array, spend: Array, felt: Array, grid: Array, later: Array, saving: Array, value: Array
) -> None:
    marginal = np.empty(spend.size - 1)
    for row in range(len(later)):
        for k in range(marginal.size):
            marginal[k] = (felt[row, k + 1] - felt[row, k]) / (spend[k + 1] - spend[k])
        for n in range(later.shape[1]):
            _split(
                cash, spend, felt[row], marginal, grid, later[row, n], saving[row, n], value[row, n]
            )


def split_cash(
    cash: Array, spend: Array, felt: Array, grid: Array, later: Array
) -> tuple[Array, Array]:
    """Maximise felt(c) + later(cash − c) at each rising cash. Return the saving and the value.

    Each row of ``felt``, on the points ``spend``, serves the problems in that row of ``later``,
    whose last axis is on ``grid``.
    """
    problems = np.ascontiguousarray(later).reshape(len(felt), -1, grid.size)
    saving, value = np.empty((2, *problems.shape[:2], cash.size))
    _split_all(cash, spend, felt, grid, problems, saving, value)
    return saving.reshape(*later.shape[:-1], -1), value.reshape(*later.shape[:-1], -1)
