"""Shapes of taxes and means tests that several economies use."""

import numpy as np

from hemodels.numerics.arrays import Array


def progressive_tax(income: Array, top_rate: float, curvature: float, scale: float) -> Array:
    """Return Gouveia and Strauss's tax, whose average rate rises from zero toward ``top_rate``."""
    return -top_rate * income * np.expm1(-np.log1p(scale * income**curvature) / curvature)


def share_below(income: Array, limit: float, band: float = 0.2) -> Array:
    """Return one for incomes well under ``limit``, falling to zero across a ``band`` in logs.

    A sharp line would fall between the points of a grid, and make totals jump as prices move.
    """
    if limit == 0:
        return np.zeros(np.shape(income))
    return np.clip(0.5 + np.log(limit / np.maximum(income, 1e-12)) / band, 0, 1)
