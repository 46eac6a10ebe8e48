"""The inputs of Jung and Tran's (2014) economy."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from hemodels import _checks
from hemodels.aca.estimates import HEALTH_SCORES, POPULATION, SURVIVAL
from hemodels.health_capital.estimates import OFFER_TRANSITIONS, WAGES

Row = tuple[float, ...]
Table = tuple[Row, ...]

AGES, WORKING_AGES, YEARS = 15, 9, 5
# The last workers move on to Medicare, so they buy nothing.
BUYING_AGES = WORKING_AGES - 1
SKILLS, WAGE_SHOCKS, HEALTH_SHOCKS = 4, 5, 4
HOURS_IN_A_WEEK = 112


@dataclass(frozen=True, kw_only=True)
class Economy:
    """Preferences, technology and insurers. Inputs are printed, unless marked otherwise.

    Attributes
    ----------
    risk_aversion, consumption_weight, goods_weight
        σ, η and κ: consumption's weight against leisure, and theirs against health.
    discount, work_cost
        β for a period, and the share of time that any work costs, by age. Both are fitted.
    care_time_cost
        η_m, by which care takes leisure. Chosen: the paper's text has under one, and its table 1.5.
    survival, population, population_growth
        The chance of living five more years, and each age's share, from the authors' slides of
        2016; and n, a year. Only ``population`` sets the cohorts' sizes, and bequests are whatever
        savings their successors do not hold.
    capital_share, medical_capital_share, medical_productivity, depreciation
        α, α_m, A_m, and δ a year.
    wages, mean_wage, wage_exponent
        Hourly wages by age and third, from the authors' 2010 supplement, which we spread over four
        skills and scale to the mean; and χ.
    wage_shocks, wage_persistence, wage_variance
        The five rising levels, and the annual process by which we move among them.
    offer_transitions, offer_rate
        Tables 12 to 14 of the 2009 supplement, which we spread over four skills, and shift to give
        this share an offer of group cover. The share is chosen; Table 12 has 63%.
    care_efficiency, care_curvature
        φ by age, which is fitted, and ξ, which is chosen; the paper's is 0.175.
    health_depreciation
        δ^h in the first and last periods. We take it to be linear between them.
    health_scores, shock_persistence
        Survey scores by age and quarter, which give the shocks; and the chance that a shock is
        kept and not drawn afresh, which is chosen.
    lowest_health, highest_health, initial_health
        Health's range, and entrants' health. The first and last are chosen; the paper's lowest
        is 0.01.
    care_markups
        ν: what providers add to the base price, with no, individual, group, Medicaid and Medicare
        cover.
    individual_markups, group_discounts
        ω by the buyer's age, and the share of the group premium that the two youngest ages pay.
        Both are fitted.
    pooled_markup
        ω without screening. Fitted, as the benchmark's mean.
    profits_fund_group
        If True, individual insurers' profits lower the group premium, as in the authors' slides of
        March 2014. If False they are paid out to all, as the paper says.
    dollars
        A year's dollars for a unit of a period's income. Fitted.
    """

    risk_aversion: float = 3.0
    consumption_weight: float = 0.43
    goods_weight: float = 0.75
    discount: float = 0.8441
    work_cost: Row = (0.3612, 0.3254, 0.2932, 0.2678, 0.2515, 0.2506, 0.2591, 0.2742, 0.2772)
    care_time_cost: float = 0.9
    survival: Row = SURVIVAL
    population: Row = POPULATION
    population_growth: float = 0.012
    capital_share: float = 0.33
    medical_capital_share: float = 0.26
    medical_productivity: float = 0.4
    depreciation: float = 0.1
    wages: Table = WAGES
    mean_wage: float = 20.0
    wage_exponent: float = 0.85
    wage_shocks: Row = (1.89, 2.37, 2.88, 3.51, 4.41)
    wage_persistence: float = 0.935
    wage_variance: float = 0.061
    offer_transitions: tuple[Table, ...] = OFFER_TRANSITIONS
    offer_rate: float = 0.7
    care_efficiency: Row = (
        *(1.0578, 1.1897, 1.063, 1.2795, 1.1977, 1.4232, 1.4027, 1.6116),
        *(1.4839, 1.3136, 1.2989, 1.2559, 1.3232, 1.2946, 1.2297),
    )
    care_curvature: float = 0.3
    health_depreciation: Row = (0.006, 0.0213)
    health_scores: Table = HEALTH_SCORES
    shock_persistence: float = 0.05
    lowest_health: float = 3.22
    highest_health: float = 3.5
    initial_health: float = 3.4
    care_markups: Row = (0.7, 0.25, 0.1, 0.0, -0.1)
    individual_markups: Row = (0.6934, 1.1891, 1.216, 1.2377, 1.0457, 1.3514, 1.6451, 2.0561)
    group_discounts: Row = (0.363, 0.5045)
    pooled_markup: float = 1.2248
    profits_fund_group: bool = True
    dollars: float = 8232.0

    def __post_init__(self) -> None:
        _checks.fields(self, _RANGES)
        _checks.rows_sum_to_one("offer_transitions", self.offer_transitions)
        _checks.field(self, "highest_health", f"({self.lowest_health}, inf)")
        _checks.field(self, "initial_health", f"[{self.lowest_health}, {self.highest_health}]")
        if list(self.wage_shocks) != sorted(set(self.wage_shocks)):
            raise ValueError(f"wage_shocks must rise, not be {self.wage_shocks}")
        _checks.flag("profits_fund_group", self.profits_fund_group)
        _checks.fractions(self, care_markups=3, individual_markups=5, pooled_markup=5)


# Table 14's technology of health. The table gives only the range of φ, which we take to be linear.
PRINTED_TECHNOLOGY: dict[str, Any] = {
    "care_efficiency": tuple(0.7 + 0.29 * age / (AGES - 1) for age in range(AGES)),
    "care_curvature": 0.175,
    "care_time_cost": 1.5,
    "lowest_health": 0.01,
}

_RANGES: dict[str, tuple[str, tuple[int, ...]]] = {
    "risk_aversion": ("[0.5, 6]", ()),
    "consumption_weight": ("[0.2, 0.9]", ()),
    "goods_weight": ("[0.3, 1)", ()),
    "discount": ("(0, 2]", ()),
    "work_cost": ("[0, 0.9]", (WORKING_AGES,)),
    "care_time_cost": ("[0, 3]", ()),
    "survival": ("(0, 1]", (AGES - 1,)),
    "population": ("(0, 1]", (AGES,)),
    "population_growth": ("[-0.05, 0.05]", ()),
    "capital_share": ("(0, 0.99]", ()),
    "medical_capital_share": ("(0, 1)", ()),
    "medical_productivity": ("(0, inf)", ()),
    "depreciation": ("(0, 1)", ()),
    "wages": ("(0, inf)", (WORKING_AGES, 3)),
    "mean_wage": ("(0, inf)", ()),
    "wage_exponent": ("[0, 1]", ()),
    "wage_shocks": ("(0, inf)", (WAGE_SHOCKS,)),
    "wage_persistence": ("[0, 1)", ()),
    "wage_variance": ("[0.001, 1]", ()),
    "offer_transitions": ("(0, 1)", (3, 2, 2)),
    "offer_rate": ("[0.001, 0.999]", ()),
    "care_efficiency": ("(0, inf)", (AGES,)),
    "care_curvature": ("[0.1, 0.9]", ()),
    "health_depreciation": ("[0, 1]", (2,)),
    "health_scores": ("(0, inf)", (AGES, HEALTH_SHOCKS)),
    "shock_persistence": ("[0, 1]", ()),
    "lowest_health": ("(0, inf)", ()),
    "care_markups": ("(-1, 10]", (5,)),
    "individual_markups": ("(-1, 50]", (BUYING_AGES,)),
    "group_discounts": ("(0, 5]", (2,)),
    "pooled_markup": ("(-1, 50]", ()),
    "dollars": ("(0, inf)", ()),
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
    earnings_points, outlay_points
        Taxes are linear between the first, on which hours are exact. The best hours are tabulated
        at the second: amounts spent on bills and saving.
    choice_smoothing
        As a share of a period's consumption. People within about this much of indifference
        between covers, or between work and none, are split between them.
    """

    asset_points: int = 36
    largest_assets: float = 80.0
    health_points: int = 5
    earnings_points: int = 30
    outlay_points: int = 20
    choice_smoothing: float = 0.006

    def __post_init__(self) -> None:
        for name in _POINTS:
            _checks.count(name, getattr(self, name), 3 if name == "health_points" else 5)
        _checks.field(self, "largest_assets", "(0, inf)")
        _checks.field(self, "choice_smoothing", "(0, 1]")
        each = 160_000 + 4000 * int(self.outlay_points) + 500 * int(self.earnings_points)
        _checks.fits_in_memory(self, each * int(self.asset_points) * int(self.health_points))

    def refined(self, factor: float) -> Self:
        """Return a grid with ``factor`` times the points of each kind."""
        return replace(
            self, **{name: _checks.scaled(getattr(self, name), factor) for name in _POINTS}
        )


_POINTS = ("asset_points", "health_points", "earnings_points", "outlay_points")


class Prices(NamedTuple):
    """What households take as given. The interest rate is for a year, and levels are for a period.

    ``reform_tax`` is the rate of what ``Policy.financing`` names. Individual premiums are by the
    buyer's age, at the highest health. Their logs rise by the ``premium_slopes`` on the way to the
    lowest. Pensions are by skill.
    """

    interest_rate: float
    reform_tax: float
    pension_tax: float
    bequest: float
    profits: float
    medicare_premium: float
    group_premium: float
    individual_premiums: Row
    premium_slopes: Row
    pensions: Row
