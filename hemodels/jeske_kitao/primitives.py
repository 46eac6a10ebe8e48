"""The firm and the individual insurer: one function for each equation."""

from typing import NamedTuple

from hemodels.jeske_kitao.economy import Economy
from hemodels.numerics.arrays import Array


class Firm(NamedTuple):
    capital: float
    output: float
    wage: float


def firm(economy: Economy, labor: float, interest_rate: float) -> Firm:
    """Return the capital that firms demand at this rate, its output and the wage (equation 1)."""
    alpha, rent = economy.capital_share, interest_rate + economy.depreciation
    capital = labor * (alpha * economy.productivity / rent) ** (1 / (1 - alpha))
    output = economy.productivity * capital**alpha * labor ** (1 - alpha)
    return Firm(capital, output, (1 - alpha) * output / labor)


def individual_premium(economy: Economy, claims: Array, next_interest_rate: float) -> Array:
    """Return the price of individual insurance, given next year's expected claims (equation 12)."""
    return (1 + economy.insurance_markup) * claims / (1 + next_interest_rate)
