"""Utility with constant relative risk aversion, accurate on both sides of log utility.

c^(1−σ)/(1−σ) is the constant 1/(1−σ), plus a term that tends to log c as σ nears one. The constant
affects no choice, but it grows without limit, and would round the other term away. So within
``NEAR_LOG`` of one, utility and every value made from it leave the constant out.
"""

import numpy as np

from hemodels.numerics.arrays import Array

# At this distance the constant costs five of a float's sixteen digits.
NEAR_LOG = 5e-6
# Beyond this power the plain formula of a CES bundle, which is faster, loses two digits at most.
NEAR_COBB_DOUGLAS = 0.01


def near_log(risk_aversion: float) -> bool:
    """Say whether utility leaves out the constant 1/(1−σ)."""
    return abs(1 - risk_aversion) < NEAR_LOG


def box_cox(amount: Array | float, power: float) -> Array:
    """Return (amount^power − 1) / power, which is log amount at a power of zero."""
    return np.log(amount) if power == 0 else np.expm1(power * np.log(amount)) / power


def inverse_box_cox(value: Array, power: float) -> Array:
    return np.exp(value if power == 0 else np.log1p(power * value) / power)


def ces(first: Array, second: Array, weight: float, power: float) -> Array:
    """Return (weight × first^power + (1 − weight) × second^power)^(1/power), or its limit."""
    if abs(power) >= NEAR_COBB_DOUGLAS:
        return (weight * first**power + (1 - weight) * second**power) ** (1 / power)
    mean = weight * box_cox(first, power) + (1 - weight) * box_cox(second, power)
    return inverse_box_cox(mean, power)


def utility(consumption: Array, risk_aversion: float) -> Array:
    """Return c^(1−σ)/(1−σ), less its constant near σ = 1, where it is log c."""
    if near_log(risk_aversion):
        return box_cox(consumption, 1 - risk_aversion)
    return consumption ** (1 - risk_aversion) / (1 - risk_aversion)


def scaled_value(
    value: Array, factor: Array | float, risk_aversion: float, weight: Array | float
) -> Array:
    """Return what a weighted sum of utilities becomes when all consumption is scaled by a factor.

    ``weight`` is the sum of the weights, and matters only near σ = 1.
    """
    scaled = value * factor ** (1 - risk_aversion)
    if near_log(risk_aversion):
        return scaled + weight * box_cox(factor, 1 - risk_aversion)
    return scaled


def equivalent_percent(
    new: Array, old: Array, risk_aversion: float, weight: Array | float
) -> Array:
    """Return the percent by which all of consumption must rise to turn utility old into new.

    It inverts ``scaled_value``.
    """
    power = 1 - risk_aversion
    if near_log(risk_aversion):
        return 100 * (inverse_box_cox((new - old) / (weight + power * old), power) - 1)
    return 100 * ((new / old) ** (1 / power) - 1)
