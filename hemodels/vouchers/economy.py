"""Parameters of Jung and Tran's voucher economy, each with its source."""

from dataclasses import dataclass
from typing import NamedTuple

from hemodels import _checks
from hemodels.core.declarations import CHOSEN, FITTED, NUMBER, parameter, points, switch
from hemodels.core.parameters import GridParameters, Parameters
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
class Economy(Parameters):
    """Preferences, technology and insurers. A period is about five years.

    Sources refer to Jung and Tran's paper of 5 April 2010, unless they name a supplement. Labor
    efficiency is efficiency_unit × wage^χ × h^(θ(1 − χ)).
    """

    # fmt: off
    risk_aversion: float = parameter(
        2.5, "[0.5, 6]", "σ", "relative risk aversion", unit=NUMBER, source="Table 2")
    discount: float = parameter(
        1.01, "(0, 2]", "β", "discount factor",
        unit="per period", source="Table 2; section 4.3 calls it annual")
    consumption_weight: float = parameter(
        0.9, "[0.2, 1)", "η", "weight on consumption against health", unit=NUMBER, source="Table 2")
    population_growth: float = parameter(
        0.012, "[-0.05, 0.05]", "n", "growth of the population", unit="per year", source="Table 1")
    growth: float = parameter(
        0.015, "[-0.05, 0.05]", "g", "growth of productivity",
        unit="per year", source="the authors' slides of May 2010")
    mortality: Row = parameter(
        MORTALITY, "[0, 1)", "", "probability of dying, after each of the first thirteen periods",
        unit="per year", source="the Social Security Administration's life table for 2003")
    capital_share: float = parameter(
        0.36, "(0, 0.99]", "α", "capital's share", unit="share of output", source="Table 1")
    depreciation: float = parameter(
        0.15, "(0, 1)", "δ", "depreciation rate of capital", unit="per year", source="Table 1")
    wages: Table = parameter(
        WAGES, "(0, inf)", "", "wages by age and tercile",
        unit="dollars an hour", source="read off Figure 5 of the 2010 supplement")
    wage_exponent: float = parameter(
        0.9, "[0, 1]", "χ", "exponent on the wage in labor efficiency",
        unit=NUMBER, source="Table 2")
    efficiency_unit: float = parameter(
        2.701, "(0, inf)", "ē", "scale of labor efficiency", unit="efficiency units", source=FITTED)
    productivity_exponent: float = parameter(
        0.0, "[0, 5]", "θ", "effect of health on labor efficiency", unit=NUMBER, source="Table 2")
    wage_transitions: tuple[Table, ...] = parameter(
        WAGE_TRANSITIONS, "[0, 1]", "", "transitions among wage terciles, by age",
        unit="probability", source="Tables 4 to 11 of the 2009 supplement")
    offer_transitions: tuple[Table, ...] = parameter(
        OFFER_TRANSITIONS, "[0, 1]", "",
        "transitions between no offer of group insurance and an offer, by wage tercile",
        unit="probability", source="Tables 12 to 14 of the 2009 supplement")
    care_efficiency: float = parameter(
        1.0, "(0, inf)", "φ", "productivity of medical care in health's law of motion",
        unit=NUMBER, source="Table 2")
    care_curvature: float = parameter(
        0.32, "[0.1, 0.9]", "ξ", "exponent on medical care in health's law of motion",
        unit=NUMBER, source="Table 2")
    health_depreciation: Row = parameter(
        (0.0675, 0.52), "[0, 1]", "δ_j", "depreciation of health at the first and last ages",
        unit="per period", source="Table 2; we take it to be linear between them")
    health_shocks: Row = parameter(
        (-0.01, -0.91), "(-inf, 0]", "ε", "the small and the large health shock",
        unit="units of health", source="section 4.4.2")
    shock_transitions: tuple[Table, ...] = parameter(
        (((0.85, 0.15), (0.6, 0.4)), ((0.4, 0.6), (0.4, 0.6))), "[0, 1]", "Π",
        "transitions between health shocks, at entry and in retirement",
        unit="probability", source="section 4.4.1")
    shock_ageing: float = parameter(
        1.389, "(0, 10]", "ζ",
        "between entry and retirement, shock_transitions follow the share of working life gone, "
        "raised to this power", unit=NUMBER, source=FITTED)
    minimum_care: Row = parameter(
        (0.184, 1.702, 1.785, 1.872, 1.964, 2.06, 2.161, 2.267, 2.378, 3.608, 3.973, 4.376, 4.819,
         5.307), "[0, inf)", "m̲", "medical care that the large shock makes necessary, by age",
        unit="units of care", source="fitted by us; the paper has none", added=((0.0,) * AGES,))
    minimum_care_by_shock: Row = parameter(
        (0.0, 1.0), "[0, inf)", "", "necessary care after the small and the large shock",
        unit="multiple of minimum_care", source=CHOSEN, added=True)
    initial_health: float = parameter(
        0.698, "(0, inf)", "h_0", "entrants' health, from lowest_health to highest_health",
        unit="units of health", source=FITTED)
    lowest_health: float = parameter(
        0.01, "(0, inf)", "h̲", "lowest health allowed",
        unit="units of health", source="the 2009 supplement")
    highest_health: float = parameter(
        3.0, "(0, inf)", "h̄", "highest health allowed",
        unit="units of health", source="the 2009 supplement; that of 2010 has 3.5")
    insured_price: float = parameter(
        1.15, "(0, inf)", "p_m", "price of medical care for the insured",
        unit="goods", source="Table 1")
    uninsured_price: float = parameter(
        1.55, "(0, inf)", "p_m", "price of medical care for the uninsured",
        unit="goods", source="Table 1")
    premium_growth: float = parameter(
        6.95, "(0, inf)", "κ",
        "last individual premium over the first, with geometric growth between",
        unit="ratio", source=FITTED, plausible=50)
    cost_recovery: float = parameter(
        1.0, "(0, 5]", "", "private premiums",
        unit="share of expected claims", source="section 5 of the 2009 supplement")
    losses_paid: bool = switch(
        True,
        "whether the financing tax pays insurers' losses; if not, they violate the resource "
        "constraint", source=CHOSEN)
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("wage_transitions", "offer_transitions", "shock_transitions"):
            _checks.rows_sum_to_one(name, getattr(self, name))
        _checks.numbers("highest_health", self.highest_health, f"({self.lowest_health}, inf)")
        ends = f"[{self.lowest_health}, {self.highest_health}]"
        _checks.numbers("initial_health", self.initial_health, ends)


@dataclass(frozen=True, kw_only=True)
class Grid(GridParameters):
    """Numerical settings."""

    # fmt: off
    asset_points: int = points(30, 5, "size of the asset grid, which crowds toward zero")
    largest_assets: float = parameter(
        80.0, "(0, inf)", "", "top of the asset grid", unit="goods", source=CHOSEN)
    health_points: int = points(
        18, 3, "evenly spaced levels of health; a choice between two is reached by lottery")
    choice_smoothing: float = parameter(
        0.01, "(0, 1]", "",
        "people about this close to indifference are split between contracts, so that demand has "
        "no jumps", unit="share of a period's consumption", source=CHOSEN)
    # fmt: on

    def _floats(self) -> int:
        healths = int(self.health_points)
        return 15_000 * int(self.asset_points) * healths + 50 * healths**2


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
