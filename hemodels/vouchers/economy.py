"""The inputs of Jung and Tran's voucher economy. "Printed" is their paper of 5 April 2010."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from hemodels import _checks
from hemodels.health_capital.estimates import OFFER_TRANSITIONS, WAGE_TRANSITIONS, WAGES

Row = tuple[float, ...]
Table = tuple[Row, ...]

AGES, WORKING_AGES = 14, 9
# The paper's fourteen periods span 72 years.
YEARS = 72 / AGES
# Social Security Administration, period life table for 2003, both sexes, at 25, 30, ..., 85.
MORTALITY = (
    *(0.000980, 0.001027, 0.001356, 0.002040, 0.003094, 0.004469, 0.006458),
    *(0.009875, 0.015354, 0.023750, 0.037247, 0.059262, 0.098235),
)


@dataclass(frozen=True, kw_only=True)
class Economy:
    """Preferences, technology and insurers. Inputs are printed, unless marked otherwise.

    Attributes
    ----------
    risk_aversion, discount, consumption_weight
        σ, β for a period, and η, consumption's weight against health's.
    population_growth, growth
        n and g, a year. g is from the authors' slides of May 2010.
    mortality
        The chance of dying within a year, after each of the first thirteen periods. From the
        Social Security Administration's life table.
    capital_share, depreciation
        α, and δ a year.
    wages, wage_exponent, efficiency_unit, productivity_exponent
        Efficiency is unit × wage^χ × h^(θ(1 − χ)), with χ and θ the two exponents. Hourly wages by
        age and third are from the authors' 2010 supplement. The unit is fitted.
    wage_transitions, offer_transitions
        Tables 4 to 11 and 12 to 14 of the 2009 supplement.
    care_efficiency, care_curvature
        φ and ξ in health's law of motion.
    health_depreciation
        δ_j in the first and last periods. We take it to be linear between them.
    health_shocks, shock_transitions, shock_ageing
        The two shocks ε, and their transitions at entry and in retirement. Between them these
        follow the share of working life gone, raised to the third field, which is fitted.
    initial_health, lowest_health, highest_health
        Entrants' health and the least allowed, both fitted, and the most, from the 2010 supplement.
        The 2009 supplement's range is 0.01 to 3.
    insured_price, uninsured_price
        Of care, in units of consumption.
    premium_growth
        The last individual premium over the first, with geometric growth between. Fitted.
    cost_recovery, losses_paid
        The share of expected claims that private premiums cover. Fitted; the paper's insurers break
        even, at one. If ``losses_paid``, the financing tax covers the rest. If not, it leaks.
    """

    risk_aversion: float = 2.5
    discount: float = 1.01
    consumption_weight: float = 0.9
    population_growth: float = 0.012
    growth: float = 0.015
    mortality: Row = MORTALITY
    capital_share: float = 0.36
    depreciation: float = 0.15
    wages: Table = WAGES
    wage_exponent: float = 0.9
    efficiency_unit: float = 2.682
    productivity_exponent: float = 0.0
    wage_transitions: tuple[Table, ...] = WAGE_TRANSITIONS
    offer_transitions: tuple[Table, ...] = OFFER_TRANSITIONS
    care_efficiency: float = 1.0
    care_curvature: float = 0.32
    health_depreciation: Row = (0.0675, 0.52)
    health_shocks: Row = (-0.01, -0.91)
    shock_transitions: tuple[Table, ...] = (((0.85, 0.15), (0.6, 0.4)), ((0.4, 0.6), (0.4, 0.6)))
    shock_ageing: float = 0.432
    initial_health: float = 1.696
    lowest_health: float = 1.632
    highest_health: float = 3.5
    insured_price: float = 1.15
    uninsured_price: float = 1.55
    premium_growth: float = 3.08
    cost_recovery: float = 0.534
    losses_paid: bool = True

    def __post_init__(self) -> None:
        _checks.fields(self, _RANGES)
        for name in ("wage_transitions", "offer_transitions", "shock_transitions"):
            _checks.rows_sum_to_one(name, getattr(self, name))
        _checks.field(self, "highest_health", f"({self.lowest_health}, inf)")
        _checks.field(self, "initial_health", f"[{self.lowest_health}, {self.highest_health}]")
        _checks.flag("losses_paid", self.losses_paid)
        _checks.fractions(self, premium_growth=50)


_RANGES: dict[str, tuple[str, tuple[int, ...]]] = {
    "risk_aversion": ("[0.5, 6]", ()),
    "discount": ("(0, 2]", ()),
    "consumption_weight": ("[0.2, 1)", ()),
    "population_growth": ("[-0.05, 0.05]", ()),
    "growth": ("[-0.05, 0.05]", ()),
    "mortality": ("[0, 1)", (AGES - 1,)),
    "capital_share": ("(0, 0.99]", ()),
    "depreciation": ("(0, 1)", ()),
    "wages": ("(0, inf)", (WORKING_AGES, 3)),
    "wage_exponent": ("[0, 1]", ()),
    "efficiency_unit": ("(0, inf)", ()),
    "productivity_exponent": ("[0, 5]", ()),
    "wage_transitions": ("[0, 1]", (WORKING_AGES - 1, 3, 3)),
    "offer_transitions": ("[0, 1]", (3, 2, 2)),
    "care_efficiency": ("(0, inf)", ()),
    "care_curvature": ("[0.1, 0.9]", ()),
    "health_depreciation": ("[0, 1]", (2,)),
    "health_shocks": ("(-inf, 0]", (2,)),
    "shock_transitions": ("[0, 1]", (2, 2, 2)),
    "shock_ageing": ("(0, 10]", ()),
    "lowest_health": ("(0, inf)", ()),
    "insured_price": ("(0, inf)", ()),
    "uninsured_price": ("(0, inf)", ()),
    "premium_growth": ("(0, inf)", ()),
    "cost_recovery": ("(0, 5]", ()),
}


@dataclass(frozen=True, kw_only=True)
class Grid:
    """Numerical settings.

    Attributes
    ----------
    asset_points, largest_assets
        The size and the top of the asset grid, which crowds toward zero.
    health_points
        Evenly spaced. People choose between them too, and move there by lottery.
    choice_smoothing
        As a share of a period's consumption. People within about this much of indifference
        between covers are split between them, so that demand has no jumps.
    """

    asset_points: int = 30
    largest_assets: float = 80.0
    health_points: int = 18
    choice_smoothing: float = 0.003

    def __post_init__(self) -> None:
        _checks.count("asset_points", self.asset_points, 5)
        _checks.count("health_points", self.health_points, 3)
        _checks.field(self, "largest_assets", "(0, inf)")
        _checks.field(self, "choice_smoothing", "(0, 1]")
        points = int(self.health_points)
        _checks.fits_in_memory(self, 15_000 * int(self.asset_points) * points + 50 * points**2)

    def refined(self, factor: float) -> Self:
        """Return a grid with ``factor`` times the points of assets and of health."""
        return replace(
            self,
            asset_points=_checks.scaled(self.asset_points, factor),
            health_points=_checks.scaled(self.health_points, factor),
        )


class Prices(NamedTuple):
    """What households take as given. The interest rate is for a year, and levels are for a period.

    The individual premium is that of the youngest buyers. The median income sets the deductibles
    and the floor.
    """

    interest_rate: float
    consumption_tax: float
    pension_tax: float
    medicare_tax: float
    voucher_tax: float
    lump_sum_tax: float
    bequest: float
    individual_premium: float
    group_premium: float
    medicare_premium: float
    median_income: float
