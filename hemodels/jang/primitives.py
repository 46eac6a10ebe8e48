"""Preferences, health, pensions, offers and the firm: one function for each equation.

``group`` is the number of an age group.
"""

import numpy as np
from scipy.special import erf, expit

from hemodels.jang.economy import (
    AGE_GROUPS,
    AGES,
    GROUP_OF_PERIOD,
    LOG_BAND,
    WORKING_GROUPS,
    WORKING_PERIODS,
    Economy,
    Prices,
)
from hemodels.numerics.arrays import Array
from hemodels.numerics.utility import box_cox, ces


def flow_constant(economy: Economy) -> float:
    """Return the utility of a bundle of one: B_u, and 1/(1−σ) unless σ is close to one."""
    power = 1 - economy.risk_aversion
    return economy.value_of_life + (0 if abs(power) < LOG_BAND else 1 / power)


def felicity(economy: Economy, consumption: Array, health: Array) -> Array:
    """Equation 1."""
    bundle = ces(consumption, health, economy.consumption_weight, 1 - 1 / economy.substitution)
    return box_cox(bundle, 1 - economy.risk_aversion) + flow_constant(economy)


def age_efficiency(economy: Economy, age: int) -> float:
    """ω̄ of equation 2."""
    linear, square = economy.age_earnings
    return float(np.exp(linear * (age - 22) + square * (age - 22) ** 2))


def pension(economy: Economy, prices: Prices, productivity: Array) -> Array:
    """Equation 12: a flat part, and a part that follows earnings in the last working period.

    Those earnings are taken at the cohort's mean health, and before the wage deduction, so that the
    last wage is the only state that a retiree needs.
    """
    unit_wage = wage(economy, prices.interest_rate)
    last_wage = unit_wage * age_efficiency(economy, AGES[WORKING_PERIODS - 1])
    earned = economy.pension_slope * last_wage * prices.final_health * productivity
    return economy.pension_base * prices.mean_earnings + earned


def health_after_shocks(economy: Economy, capital: Array, shocks: Array) -> Array:
    """Equation 3, by (capital, event, shock). An event is no emergency, a mild or a severe one."""
    kept = np.outer(1 - np.append(0, economy.emergency_loss), 1 - shocks)
    return capital[:, None, None] * kept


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
    odds = np.diff(erf(edges / (np.sqrt(2) * dispersion(economy, group, capital)[:, None])))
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


def rated_ages(economy: Economy) -> tuple[str, ...]:
    """Return the ages of each group that has individual premiums of its own."""
    if economy.age_rating == "single_age":
        return tuple(map(str, AGES[1:WORKING_PERIODS]))
    return AGE_GROUPS[:WORKING_GROUPS]


def rating_group(economy: Economy, period: int) -> int:
    """Return the place in ``rated_ages`` of the premiums that a buyer in this period pays."""
    if economy.age_rating == "single_age":
        return min(period, WORKING_PERIODS - 2)
    rated_at = period + (economy.age_rating == "coverage")
    return GROUP_OF_PERIOD[min(rated_at, WORKING_PERIODS - 1)]


def loans_allowed(economy: Economy) -> bool:
    return economy.lending and economy.credit != "no_borrowing"


def filing_costs_earnings(economy: Economy) -> bool:
    """Say whether earnings are lost in the period of filing, before the history turns bad."""
    return economy.credit != "benchmark" and not economy.filers_keep_earnings


def capital_per_labor(economy: Economy, interest_rate: float) -> float:
    rent = interest_rate + economy.depreciation
    return (economy.capital_share * economy.productivity / rent) ** (
        1 / (1 - economy.capital_share)
    )


def wage(economy: Economy, interest_rate: float) -> float:
    """Equation 19."""
    ratio = capital_per_labor(economy, interest_rate)
    return (1 - economy.capital_share) * economy.productivity * ratio**economy.capital_share
