"""Grids for a continuous state."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from hemodels import _checks
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined, kernel


def power_grid(low: float, high: float, points: int, power: float = 2.0) -> Array:
    """Return points from ``low`` to ``high`` that crowd toward ``low``, unless ``power`` is 1."""
    low = _checks.numbers("low", low, "(-inf, inf)")
    high = _checks.numbers("high", high, f"({low}, inf)")
    _checks.count("points", points, 2)
    _checks.numbers("power", power, "(0, 10]")
    return low + (high - low) * np.linspace(0, 1, points) ** power


@kernel
def _rises(points: Array) -> bool:
    rising = True
    for j in range(points.size - 1):
        rising &= points[j] < points[j + 1]
    return rising


def checked_grid(grid: ArrayLike) -> Array:
    points = np.ascontiguousarray(grid, dtype=float)
    if points.ndim != 1 or points.size < 2 or not _rises(points):
        raise ValueError(f"grid must be two or more strictly rising points, not {points}")
    if not math.isfinite(points[-1] - points[0]):
        raise ValueError(f"grid must be finite, not {points}")
    return points


def even_in(scale: Callable[[Array], Array], low: float, high: float, points: int) -> Array:
    """Return points from ``low`` to ``high`` that are evenly spaced on a rising ``scale``."""
    first, last = scale(np.array([low, high], dtype=float))
    targets = np.linspace(first, last, points)
    below, above = np.full(points, float(low)), np.full(points, float(high))
    for _ in range(60):
        middle = (below + above) / 2
        short = scale(middle) < targets
        below, above = np.where(short, middle, below), np.where(short, above, middle)
    above[0], above[-1] = low, high
    return above


def finder(grid: Array) -> Array:
    """Return a table with which ``find`` locates any number on the grid without a search."""
    steps = int((grid[-1] - grid[0]) / np.diff(grid).min()) + 2
    marks = np.linspace(grid[0], grid[-1], steps + 1)[:-1]
    return (np.searchsorted(grid, marks, side="right") - 1).astype(np.uint16)


@inlined
def find(grid: Array, table: Array, number: float) -> int:
    """Return the interval that holds a number above the first point; beyond the grid, the last."""
    mark = int((number - grid[0]) * (table.size / (grid[-1] - grid[0])))
    j = np.int64(table[min(mark, table.size - 1)])
    return min(j + (number >= grid[j + 1]), grid.size - 2)
