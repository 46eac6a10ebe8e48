"""Utility with constant relative risk aversion."""

import numpy as np

from hemodels.numerics.arrays import Array


def utility(consumption: Array, risk_aversion: float) -> Array:
    """Return c^(1−σ)/(1−σ), or log c when σ = 1."""
    if risk_aversion == 1:
        return np.log(consumption)
    return consumption ** (1 - risk_aversion) / (1 - risk_aversion)


def equivalent_percent(
    new: Array, old: Array, risk_aversion: float, weight: Array | float
) -> Array:
    """Return the percent by which all of consumption must rise to turn utility old into new.

    ``weight`` is the sum of the weights on log terms, and matters only when σ = 1.
    """
    if risk_aversion == 1:
        return 100 * np.expm1((new - old) / weight)
    return 100 * ((new / old) ** (1 / (1 - risk_aversion)) - 1)
