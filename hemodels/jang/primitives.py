"""Preferences, health and offers: one function an equation. ``group`` is an age group."""

import numpy as np
from scipy.special import expit, ndtr

from hemodels.jang.economy import Economy
from hemodels.numerics.arrays import Array
from hemodels.numerics.utility import utility


def felicity(economy: Economy, consumption: Array, health: Array) -> Array:
    """Equation 1."""
    weight, power = economy.consumption_weight, 1 - 1 / economy.substitution
    if power == 0:
        bundle = consumption**weight * health ** (1 - weight)
    else:
        bundle = (weight * consumption**power + (1 - weight) * health**power) ** (1 / power)
    return utility(bundle, economy.risk_aversion) + economy.value_of_life


def age_efficiency(economy: Economy, age: int) -> float:
    """ω̄ of equation 2."""
    linear, square = economy.age_earnings
    return float(np.exp(linear * (age - 22) + square * (age - 22) ** 2))


def emergency_probability(economy: Economy, group: int, capital: Array) -> Array:
    """Equation 4."""
    if economy.exogenous_shocks:
        return np.full_like(capital, economy.mean_emergency_probability[group])
    return np.minimum((1 - capital + economy.emergency_scale) / economy.emergency_by_age[group], 1)


def dispersion(economy: Economy, group: int, capital: Array) -> Array:
    """The σ of equation 6."""
    if economy.exogenous_shocks:
        return np.full_like(capital, economy.mean_dispersion[group])
    spread = (1 / capital - 1 + economy.shock_scale) ** economy.shock_curvature
    return spread / economy.shock_by_age[group]


def shock_distribution(economy: Economy, group: int, capital: Array) -> tuple[Array, Array]:
    """Equation 6 in 400 steps. Return the shocks, and their odds by (capital, shock).

    All shocks beyond the largest count as the largest.
    """
    edges = np.append(np.linspace(0, economy.largest_shock, 400), 1)
    odds = np.diff(ndtr(edges / dispersion(economy, group, capital)[:, None]))
    shocks = np.minimum((edges[1:] + edges[:-1]) / 2, economy.largest_shock)
    return shocks, odds / odds.sum(axis=1, keepdims=True)


def health_gain(economy: Economy, group: int, care: Array) -> Array:
    """Equation 7: next period's health capital is health plus this."""
    return economy.care_efficiency[group] * care ** economy.care_curvature[group]


def care_needed(economy: Economy, group: int, gain: Array) -> Array:
    """Equation 7, inverted."""
    return (gain / economy.care_efficiency[group]) ** (1 / economy.care_curvature[group])


def survival(economy: Economy, group: int, health: Array) -> Array:
    """Equation 9."""
    return 1 - economy.mortality[group] * np.exp(-economy.mortality_slope * health)


def offer_probability(economy: Economy, group: int, earnings: Array) -> Array:
    """Equation 28."""
    index = np.polynomial.polynomial.polyval(earnings, economy.offer_coefficients[group])
    return expit(economy.offer_shift + index)
