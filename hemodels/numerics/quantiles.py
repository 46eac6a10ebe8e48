"""Quantiles of a distribution that sits on grid points."""

import numpy as np
from numpy.typing import ArrayLike

from hemodels.numerics.arrays import Array


def mean_between(values: Array, weights: Array, ranks: ArrayLike) -> Array:
    """Return the mean value between each rank and the next. Unlike a quantile, it never jumps."""
    order = np.argsort(values, kind="stable")
    people = np.append(0, weights[order].cumsum()) / weights.sum()
    held = np.append(0, (values * weights)[order].cumsum()) / weights.sum()
    return np.diff(np.interp(np.asarray(ranks), people, held)) / np.diff(ranks)


def gini(values: Array, weights: Array) -> float:
    ranks = np.linspace(0, 1, 1001)
    means = mean_between(values, weights, ranks)
    return float(means @ (ranks[1:] + ranks[:-1] - 1) / means.sum())
