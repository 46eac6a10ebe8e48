"""The continuation value: next period's expected value, on a finer grid of a′ than the assets'."""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital.lookups import look_up, utility_tables
from hemodels.health_capital.stage import Stage, standard
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined, kernel

SUBDIVISIONS = 3
# A dip below the concave hull that is worth less than this share of a period's living is ignored.
SHALLOW = 1e-4


class Continuation(NamedTuple):
    """Rows of (kind, next insurance, health) on the points ``saving``, flattened.

    Where a row dips below its concave hull, ``dip_start`` and ``dip_end`` are the dip's ends.
    """

    saving: Array
    value: Array
    dip_start: Array
    dip_end: Array
    covers: int


def asset_grid(largest: float, bend: float, points: int) -> Array:
    """Return points from zero that are evenly spaced in log(assets + bend)."""
    grid = bend * np.expm1(np.linspace(0, np.log1p(largest / bend), points))
    grid[-1] = largest
    return grid


def subdivide(assets: Array) -> Array:
    # Each step of the grid is the last one times a fixed ratio, and so are its parts.
    ratio = ((assets[2] - assets[1]) / (assets[1] - assets[0])) ** (1 / SUBDIVISIONS)
    steps = ratio ** np.arange(SUBDIVISIONS)
    inner = assets[:-1, None] + np.diff(assets)[:, None] * (steps.cumsum() - steps) / steps.sum()
    return np.append(inner, assets[-1])


@inlined
def _slope(assets: Array, row: Array, point: int) -> float:
    """A weighted harmonic mean of the neighboring slopes keeps a cubic from overshooting."""
    below, above = max(point - 1, 0), min(point, assets.size - 2)
    left, right = assets[below + 1] - assets[below], assets[above + 1] - assets[above]
    before, after = (row[below + 1] - row[below]) / left, (row[above + 1] - row[above]) / right
    if before * after <= 0:
        return 0.0
    return 3 * (left + right) / ((left + 2 * right) / before + (2 * left + right) / after)


@kernel
def _interpolate(assets: Array, coarse: Array, saving: Array, tables: Array, fine: Array) -> None:
    for row in range(len(coarse)):
        level, end = coarse[row], _slope(assets, coarse[row], 0)
        for point in range(assets.size - 1):
            start, end = end, _slope(assets, level, point + 1)
            width, rise = assets[point + 1] - assets[point], level[point + 1] - level[point]
            for i in range(SUBDIVISIONS * point, SUBDIVISIONS * (point + 1) + 1):
                step = (saving[i] - assets[point]) / width
                bulge = (1 - step) * (start * width - rise) - step * (end * width - rise)
                fine[row, i] = look_up(tables, 0, level[point] + step * (rise + (1 - step) * bulge))


@kernel
def _find_dips(saving: Array, fine: Array, power: float, dip_start: Array, dip_end: Array) -> None:
    hull = np.empty(saving.size, dtype=np.int64)
    for row in range(len(fine)):
        value, size = fine[row], 0
        for i in range(saving.size):
            while size > 1:
                low, middle = hull[size - 2], hull[size - 1]
                chord = (value[i] - value[low]) * (saving[middle] - saving[low])
                if (value[middle] - value[low]) * (saving[i] - saving[low]) >= chord:
                    break
                size -= 1
            hull[size], dip_start[row, i], dip_end[row, i] = i, i, i
            size += 1
        for corner in range(size - 1):
            low, high = hull[corner], hull[corner + 1]
            slope, depth = (value[high] - value[low]) / (saving[high] - saving[low]), 0.0
            for i in range(low + 1, high):
                depth = max(depth, value[low] + slope * (saving[i] - saving[low]) - value[i])
            if depth > SHALLOW * (1 + power * value[low]):
                dip_start[row, low + 1 : high + 1], dip_end[row, low:high] = low, high


def continuation(stage: Stage, next_value: Array | None) -> Continuation:
    """Take the expectation over the next kind, and interpolate its standard of living."""
    saving, power = subdivide(stage.assets), stage.tastes.power
    covers = 1 if next_value is None else next_value.shape[1]
    fine = np.zeros((len(stage.shock) * covers * stage.health.size, saving.size))
    if next_value is not None:
        expected = stage.chain @ next_value.reshape(len(next_value), -1)
        coarse = standard(expected, power).reshape(len(fine), -1)
        _interpolate(stage.assets, coarse, saving, utility_tables(power, (1.0,)), fine)
    dip_start, dip_end = np.empty((2, *fine.shape), dtype=np.int32)
    _find_dips(saving, fine, power, dip_start, dip_end)
    fine *= 1 - stage.tastes.current_weight
    return Continuation(saving, fine.ravel(), dip_start.ravel(), dip_end.ravel(), covers)
