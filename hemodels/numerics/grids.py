"""Grids for a continuous state."""

import numpy as np
from numpy.typing import ArrayLike

from hemodels import _checks
from hemodels.numerics.arrays import Array


def power_grid(low: float, high: float, points: int, power: float = 2.0) -> Array:
    """Return points from ``low`` to ``high`` that crowd toward ``low``, unless ``power`` is 1."""
    low = _checks.numbers("low", low, "(-inf, inf)")
    high = _checks.numbers("high", high, f"({low}, inf)")
    _checks.count("points", points, 2)
    _checks.numbers("power", power, "(0, 10]")
    return low + (high - low) * np.linspace(0, 1, points) ** power


def checked_grid(grid: ArrayLike) -> Array:
    points = np.ascontiguousarray(grid, dtype=float)
    if points.ndim != 1 or points.size < 2 or not (points[1:] > points[:-1]).all():
        raise ValueError(f"grid must be two or more strictly rising points, not {points}")
    if not np.isfinite(points[-1] - points[0]):
        raise ValueError(f"grid must be finite, not {points}")
    return points
