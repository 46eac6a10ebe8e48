"""The small life-cycle economy of the two tools chapters. It is ours, and from no paper.

Arrays end in the axes (productivity, new cover, old cover, bill, assets). Values have no
new cover.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hemodels import _checks
from hemodels.numerics import best_saving
from hemodels.numerics.arrays import Array
from hemodels.numerics.chains import rouwenhorst

__all__ = ["Economy", "Plan", "Prices", "cash_on_hand", "expect", "solve_household"]


@dataclass(frozen=True, kw_only=True)
class Economy:
    """Every value was chosen by us. A period is a year, and money is in about a year's wage.

    Attributes
    ----------
    risk_aversion, discount
        σ and β.
    working_years, retired_years
        The length of life, which is certain.
    persistence, wage_risk
        Of log productivity, an AR(1) on three states: its coefficient and its shock's deviation.
    pension, consumption_floor
        Paid for by a tax on wages.
    bills, bill_probability, bill_growth
        Three medical bills at the first age, their chances, and their growth with each year.
    coverage, insurance_markup
        The share of a bill that insurance pays, and the insurer's running cost over claims.
    capital_share, depreciation, productivity
        α, δ and A of a Cobb–Douglas firm.
    """

    risk_aversion: float = 2.0
    discount: float = 0.97
    working_years: int = 40
    retired_years: int = 20
    persistence: float = 0.95
    wage_risk: float = 0.18
    pension: float = 0.4
    consumption_floor: float = 0.2
    bills: tuple[float, ...] = (0.0, 0.06, 1.0)
    bill_probability: tuple[float, ...] = (0.7, 0.27, 0.03)
    bill_growth: float = 0.02
    coverage: float = 0.8
    insurance_markup: float = 0.1
    capital_share: float = 0.36
    depreciation: float = 0.06
    productivity: float = 0.9

    def __post_init__(self) -> None:
        for interval, names in {
            "[0.1, 10]": "risk_aversion",
            "(0, inf)": "discount consumption_floor productivity",
            "(0, 1)": "persistence wage_risk",
            "(0, 0.99]": "capital_share",
            "[0, 1]": "coverage depreciation bill_growth",
            "[0, inf)": "pension insurance_markup",
        }.items():
            for name in names.split():
                _checks.field(self, name, interval)
        _checks.count("working_years", self.working_years, 1)
        _checks.count("retired_years", self.retired_years, 0)
        _checks.field(self, "bills", "[0, inf)", (3,))
        _checks.field(self, "bill_probability", "[0, 1]", (3,))
        _checks.numbers(
            "the sum of bill_probability", round(sum(self.bill_probability), 9), "[1, 1]"
        )
        _checks.fractions(self, discount=2, pension=2, consumption_floor=2, insurance_markup=1)

    @property
    def years(self) -> int:
        """The length of life."""
        return self.working_years + self.retired_years

    def income_process(self) -> tuple[Array, Array, Array]:
        """Return productivity's levels, with mean one, its transitions and its long-run shares."""
        return rouwenhorst(3, self.persistence, self.wage_risk)

    def wage(self, interest_rate: float) -> float:
        """Return the firm's wage at an interest rate."""
        alpha = self.capital_share
        return (1 - alpha) * self.productivity * self.capital_per_worker(interest_rate) ** alpha

    def capital_per_worker(self, interest_rate: float) -> float:
        """Return the firm's demand for capital at an interest rate."""
        rent = interest_rate + self.depreciation
        return (self.capital_share * self.productivity / rent) ** (1 / (1 - self.capital_share))

    def bills_at(self, age: int) -> Array:
        """Return the three bills at an age, counted from zero."""
        return np.array(self.bills) * (1 + self.bill_growth) ** age

    def premium(self, age: int, interest_rate: float) -> float:
        """Return the price, at an age, of cover for the next year."""
        claims = self.coverage * self.bills_at(age + 1) @ self.bill_probability
        return float((1 + self.insurance_markup) * claims / (1 + interest_rate))


class Prices(NamedTuple):
    """The interest rate, and the tax rate on wages."""

    interest_rate: float = 0.03
    tax: float = 0.2


class Plan(NamedTuple):
    """Cash, best saving and its value, by age and under each new cover."""

    cash: Array
    saving: Array
    worth: Array


def means(economy: Economy, prices: Prices, age: int, assets: Array) -> Array:
    """Return wealth and income less the bill, on axes (productivity, old cover, bill, assets)."""
    wages = (1 - prices.tax) * economy.wage(prices.interest_rate) * economy.income_process()[0]
    income = wages if age < economy.working_years else np.full(3, economy.pension)
    own_bill = np.outer([1, 1 - economy.coverage], economy.bills_at(age))
    return (1 + prices.interest_rate) * assets + income[:, None, None, None] - own_bill[..., None]


def cash_on_hand(economy: Economy, prices: Prices, age: int, assets: Array) -> Array:
    """Return what is left to consume or save: means, topped up to the floor, less any premium."""
    topped_up = np.maximum(means(economy, prices, age, assets), economy.consumption_floor)
    return np.stack([topped_up, topped_up - economy.premium(age, prices.interest_rate)], axis=1)


def expect(economy: Economy, value: Array) -> Array:
    """Return the discounted mean of next year's value, on axes (productivity, cover, assets)."""
    over_bills = np.einsum("b,zcba->zca", economy.bill_probability, value)
    return economy.discount * np.einsum("yz,zca->yca", economy.income_process()[1], over_bills)


def solve_household(
    economy: Economy, prices: Prices, assets: Array, *, curved: bool = True
) -> Plan:
    """Step back from the last age to the first, on a grid of assets that starts at zero."""
    _checks.numbers("interest_rate", prices.interest_rate, f"({-economy.depreciation}, inf)")
    _checks.numbers("tax", prices.tax, "(-inf, 1)")
    _checks.fractions(prices, interest_rate=0.99, tax=1)
    assets = np.asarray(assets, dtype=float)
    if assets.ndim != 1 or len(assets) < 3 or assets[0] != 0 or not np.all(np.diff(assets) > 0):
        raise ValueError("assets must be a grid of three or more points that rises from zero")
    _checks.fits_in_memory(f"a grid of {len(assets)} points", 220 * economy.years * len(assets))
    value, ages = np.zeros((3, 2, 3, len(assets))), []
    for age in reversed(range(economy.years)):
        cash = cash_on_hand(economy, prices, age, assets)
        later = expect(economy, value)
        saving, worth = best_saving(cash, assets, later, economy.risk_aversion, curved=curved)
        value = worth.max(axis=1)
        ages.append((cash, saving, worth))
    return Plan(*(np.stack(each) for each in zip(*ages[::-1], strict=True)))
