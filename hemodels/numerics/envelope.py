"""The saving problem by endogenous grid points, with an upper envelope for the kinks.

Between grid points the continuation value is a line or a concave parabola. On each such piece, and
at each point itself, the first-order condition gives the range of cash for which it holds a local
optimum. Where ranges overlap, the best candidate wins. No root is ever searched for.
"""

import numpy as np
from numpy.typing import ArrayLike

from hemodels import _checks
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel
from hemodels.numerics.grids import checked_grid


@kernel
def _utility(consumption: float, sigma: float) -> float:
    # The usual σ = 2 is spelt out because a power costs several divisions.
    if sigma == 2:
        return -1 / consumption
    return np.log(consumption) if sigma == 1 else consumption ** (1 - sigma) / (1 - sigma)


@kernel
def _consumption(marginal: float, sigma: float) -> float:
    """Invert marginal utility. Nobody saves into a flat or falling stretch."""
    if marginal <= 0:
        return np.inf
    return 1 / np.sqrt(marginal) if sigma == 2 else marginal ** (-1 / sigma)


@kernel
def _shape(grid: Array, value: Array, curved: bool, slope: Array, bend: Array) -> None:
    """Fill each interval's slope, and its bend: minus half of the second derivative.

    The bend is the lesser of those seen at the interval's two ends, so a kink is never rounded
    off and no peak is invented.
    """
    last = grid.size - 2
    for j in range(last + 1):
        slope[j] = (value[j + 1] - value[j]) / (grid[j + 1] - grid[j])
    before = np.inf
    for j in range(last + 1):
        after = (slope[j] - slope[j + 1]) / (grid[j + 2] - grid[j]) if j < last else before
        # The cap keeps a rising interval rising to its end.
        cap = 0.5 * slope[j] / (grid[j + 1] - grid[j])
        bend[j] = max(min(before, after, cap), 0.0) if curved and last > 0 else 0.0
        before = after


@kernel
def _endogenous_cash(grid: Array, slope: Array, bend: Array, sigma: float, edges: Array) -> None:
    """Fill the cash at which each piece starts: point 0, interval 0, point 1, and so on."""
    edges[0], edges[-1] = grid[0], np.inf
    for j in range(grid.size - 1):
        tilt = bend[j] * (grid[j + 1] - grid[j])
        edges[2 * j + 1] = grid[j] + _consumption(slope[j] + tilt, sigma)
        edges[2 * j + 2] = grid[j + 1] + _consumption(slope[j] - tilt, sigma)


@kernel
def _envelope(
    cash: Array,
    grid: Array,
    continuation: Array,
    sigma: float,
    curved: bool,
    saving: Array,
    value: Array,
) -> None:
    """Solve each problem (first axis) at each of its rising rows of cash."""
    size, points = cash.shape[2], grid.size
    slope, bend, edges = np.zeros(points), np.zeros(points), np.empty(2 * points)
    for problem in range(len(cash)):
        later = continuation[problem]
        _shape(grid, later, curved, slope, bend)
        _endogenous_cash(grid, slope, bend, sigma, edges)
        for row in range(cash.shape[1]):
            have, saved, best = cash[problem, row], saving[problem, row], value[problem, row]
            saved[:], best[:] = grid[0], -np.inf
            i = 0
            for piece in range(2 * points - 1):
                low, high, j = edges[piece], edges[piece + 1], piece // 2
                # Cash falls back only at a convex kink, which is a local minimum.
                if high < low:
                    while i > 0 and have[i - 1] > high:
                        i -= 1
                    continue
                while i < size and have[i] <= high:
                    if have[i] > low:
                        step, gain = 0.0, 0.0
                        if piece % 2:
                            width = grid[j + 1] - grid[j]
                            step = width * (have[i] - low) / (high - low)
                            gain = step * (slope[j] + bend[j] * (width - step))
                        total = _utility(have[i] - grid[j] - step, sigma) + later[j] + gain
                        if total > best[i]:
                            saved[i], best[i] = grid[j] + step, total
                    i += 1


def best_saving(
    cash: ArrayLike,
    grid: ArrayLike,
    continuation: ArrayLike,
    risk_aversion: float,
    *,
    curved: bool = True,
) -> tuple[Array, Array]:
    """Maximise u(cash − a′) + W(a′) over a′ within the grid. W need not be concave.

    Parameters
    ----------
    cash
        Any amounts, in any order. Its leading axes must be those of ``continuation``.
    grid
        The rising values of a′ at which W is known. The first is the borrowing limit.
    continuation
        W, already discounted, with the grid on its last axis.
    risk_aversion
        σ in u(c) = c^(1−σ)/(1−σ); one gives log utility.
    curved
        Whether to bend W between grid points where it is concave, which is far more accurate.
        If False, W is linear between them and the maximum is exact.

    Returns
    -------
    saving, value
        Shaped like ``cash``. Where cash does not exceed the limit, the value is −∞.
    """
    points, sigma = checked_grid(grid), _checks.numbers("risk_aversion", risk_aversion, "(0, inf)")
    have, later = np.asarray(cash, dtype=float), np.ascontiguousarray(continuation, dtype=float)
    if (
        np.shape(continuation)[-1:] != points.shape
        or have.shape[: later.ndim - 1] != later.shape[:-1]
    ):
        raise ValueError(
            f"continuation must have the shape (*problems, {points.size}) and cash "
            f"(*problems, ...), not {later.shape} and {have.shape}"
        )
    if not (np.isfinite(later).all() and np.isfinite(have).all()):
        raise ValueError("cash and continuation must be finite")
    if have.size == 0:
        return have.copy(), have.copy()
    later = later.reshape(-1, points.size)
    length = have.shape[-1] if have.ndim >= np.ndim(continuation) else 1
    rows = np.ascontiguousarray(have).reshape(len(later), -1, length)

    # A means test can make cash fall as assets rise. Only such rows are sorted.
    unsorted = (rows[..., 1:] < rows[..., :-1]).any(axis=-1)
    order = np.argsort(rows[unsorted], axis=-1, kind="stable")
    if order.size:
        rows = rows.copy()
        rows[unsorted] = np.take_along_axis(rows[unsorted], order, axis=-1)
    saving, value = np.empty_like(rows), np.empty_like(rows)
    _envelope(rows, points, later, sigma, bool(curved), saving, value)
    for found in (saving, value) if order.size else ():
        restored = np.empty(order.shape)
        np.put_along_axis(restored, order, found[unsorted], axis=-1)
        found[unsorted] = restored
    return saving.reshape(have.shape), value.reshape(have.shape)
