"""Parameters of Jung and Tran's (2014) economy, each with its source."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from hemodels import _checks
from hemodels.aca.estimates import HEALTH_SCORES, POPULATION, SURVIVAL
from hemodels.core.declarations import CHOSEN, NUMBER, parameter, points, switch
from hemodels.core.parameters import GridParameters, Parameters
from hemodels.health_capital.estimates import OFFER_TRANSITIONS, WAGES

Row = tuple[float, ...]
Table = tuple[Row, ...]

AGES, WORKING_AGES, YEARS = 15, 9, 5
# The last workers move on to Medicare, so they buy nothing.
BUYING_AGES = WORKING_AGES - 1
SKILLS, WAGE_SHOCKS, HEALTH_SHOCKS = 4, 5, 4
HOURS_IN_A_WEEK = 112


@dataclass(frozen=True, kw_only=True)
class Economy(Parameters):
    """Preferences, technology and insurers, from Jung and Tran (2014). A period is five years."""

    # fmt: off
    risk_aversion: float = parameter(
        3.0, "[0.5, 6]", "σ", "relative risk aversion",
        unit=NUMBER, source="Table 14; the text has 3.5")
    consumption_weight: float = parameter(
        0.43, "[0.2, 0.9]", "η", "weight on consumption against leisure",
        unit=NUMBER, source="Table 14")
    goods_weight: float = parameter(
        0.75, "[0.3, 1)", "κ", "weight on consumption and leisure against health",
        unit=NUMBER, source="Table 11; Table 14 has 0.89")
    discount: float = parameter(
        0.8432, "(0, 2]", "β", "discount factor",
        unit="per period",
        source="fitted by us to the interest rate; Table 14 has 1, and section 4.2 has 1.025")
    work_cost: Row = parameter(
        (0.3599, 0.3244, 0.2849, 0.2562, 0.2407, 0.2401, 0.2516, 0.2648, 0.2758), "[0, 0.9]",
        "l̄_j", "fixed time cost of work, by age",
        unit="share of time", source="fitted by us to hours by age")
    care_time_cost: float = parameter(
        0.9, "[0, 3]", "η_m", "exponent by which medical care takes leisure",
        unit=NUMBER, source="chosen by us; the text has under 1, and Table 14 has 1.5")
    survival: Row = parameter(
        SURVIVAL, "(0, 1]", "π_j", "probability of living five more years, by age",
        unit="probability", source="read off the authors' slides of 2016")
    population: Row = parameter(
        POPULATION, "(0, 1]", "",
        "size of each cohort; bequests are whatever savings its successor does not hold",
        unit="share of the population", source="read off the authors' slides of 2016")
    population_growth: float = parameter(
        0.012, "[-0.05, 0.05]", "n",
        "growth of the population, which does not set the cohorts' sizes",
        unit="per year", source="Table 13")
    capital_share: float = parameter(
        0.33, "(0, 0.99]", "α", "capital's share in goods",
        unit="share of output", source="Table 13")
    medical_capital_share: float = parameter(
        0.26, "(0, 1)", "α_m", "capital's share in medical care",
        unit="share of output", source="Table 13")
    medical_productivity: float = parameter(
        0.4, "(0, inf)", "A_m", "total factor productivity in medical care",
        unit=NUMBER, source="Table 14")
    depreciation: float = parameter(
        0.1, "(0, 1)", "δ", "depreciation rate of capital", unit="per year", source="Table 13")
    wages: Table = parameter(
        WAGES, "(0, inf)", "", "wages by age and tercile, which we spread over four skills",
        unit="dollars an hour", source="read off Figure 5 of the authors' 2010 supplement")
    mean_wage: float = parameter(
        20.0, "(0, inf)", "", "mean to which wages are scaled",
        unit="dollars an hour", source="Table 12")
    wage_exponent: float = parameter(
        0.85, "[0, 1]", "χ", "exponent on the wage in labor efficiency",
        unit=NUMBER, source="section 4.2; Table 14 has 0.26")
    wage_shocks: Row = parameter(
        (1.89, 2.37, 2.88, 3.51, 4.41), "(0, inf)", "z", "the five rising levels of the wage shock",
        unit="efficiency units", source="section 4.2", printed_as="ϵ")
    wage_persistence: float = parameter(
        0.935, "[0, 1)", "", "AR(1) coefficient of the log wage shock",
        unit="per year", source="section 4.2")
    wage_variance: float = parameter(
        0.061, "[0.001, 1]", "", "variance of the log wage shock's innovation",
        unit="per year", source="section 4.2")
    offer_transitions: tuple[Table, ...] = parameter(
        OFFER_TRANSITIONS, "(0, 1)", "",
        "transitions between no offer of group insurance and an offer, by wage tercile, which we "
        "spread over four skills",
        unit="probability", source="Tables 12 to 14 of the authors' 2009 supplement")
    offer_rate: float = parameter(
        0.7, "[0.001, 0.999]", "",
        "long-run share with an offer, to which offer_transitions are shifted",
        unit="share of workers",
        source="chosen by us, to allow the group coverage of Table 3; Table 12 has 0.63")
    care_efficiency: Row = parameter(
        (
            *(1.0295, 1.1662, 1.0602, 1.2602, 1.1808, 1.4019, 1.3831, 1.5794),
            *(1.463, 1.3114, 1.2965, 1.2536, 1.3212, 1.292, 1.2289),
        ), "(0, inf)", "φ", "productivity of medical care in health's law of motion, by age",
        unit=NUMBER, source="fitted by us to spending by age; Table 14 has 0.7 to 0.99")
    care_curvature: float = parameter(
        0.3, "[0.1, 0.9]", "ξ", "exponent on medical care in health's law of motion",
        unit=NUMBER, source="chosen by us; Table 14 has 0.175")
    health_depreciation: Row = parameter(
        (0.006, 0.0213), "[0, 1]", "δ_j", "depreciation of health at the first and last ages",
        unit="per period", source="Table 13; we take it to be linear between them")
    health_scores: Table = parameter(
        HEALTH_SCORES, "(0, inf)", "",
        "physical health by age and quartile, from which section 4.3 derives the shocks",
        unit="SF-12 score", source="the 2004 MEPS extract of Deb, Norton and Manning (2017)")
    shock_persistence: float = parameter(
        0.05, "[0, 1]", "", "probability that a health shock is kept and not drawn afresh",
        unit="per period", source=CHOSEN)
    shock_scale: float = parameter(
        1.0, "[0, 2]", "", "size of the health shocks",
        unit="multiple of what health_scores imply", source="section 4.3", added=(1.0,))
    minimum_care: Row = parameter(
        (0.0,) * AGES, "[0, inf)", "m̲", "medical care that a shock makes necessary, by age",
        unit="units of care", source="the paper has none", added=((0.0,) * AGES,))
    minimum_care_by_shock: Row = parameter(
        (0.0, 0.0, 1.0, 1.0), "[0, inf)", "",
        "necessary care after no shock, and after a small, a moderate and a large one",
        unit="multiple of minimum_care", source=CHOSEN, added=True)
    lowest_health: float = parameter(
        3.22, "(0, inf)", "h̲", "lowest health allowed",
        unit="units of health", source="chosen by us; Table 14 has 0.01")
    highest_health: float = parameter(
        3.5, "(0, inf)", "h̄", "highest health allowed",
        unit="units of health", source="section 4.3")
    initial_health: float = parameter(
        3.4, "(0, inf)", "", "entrants' health, from lowest_health to highest_health",
        unit="units of health", source=CHOSEN)
    care_markups: Row = parameter(
        (0.7, 0.25, 0.1, 0.0, -0.1), "(-1, 10]", "ν",
        "providers' markups under no, individual, group, Medicaid and Medicare coverage",
        unit="share of the base price", source="Table 13", plausible=3)
    individual_markups: Row = parameter(
        (0.6979, 1.1978, 1.2736, 1.2712, 1.0911, 1.381, 1.6844, 2.0464), "(-1, 50]", "μ",
        "individual insurers' markups, by the buyer's age",
        unit="share of claims", source="fitted by us to individual take-up by age",
        printed_as="ω", plausible=5)
    group_discounts: Row = parameter(
        (0.3786, 0.4751), "(0, 5]", "d_1, d_2",
        "what the two youngest ages pay for group insurance",
        unit="share of the group premium", source="fitted by us to group take-up at 25 and 30")
    pooled_markup: float = parameter(
        1.2712, "(-1, 50]", "", "individual insurers' markup under community rating",
        unit="share of claims", source="fitted by us, as the benchmark's mean", plausible=5)
    profits_fund_group: bool = switch(
        True,
        "whether individual insurers' profits lower the group premium, or are paid out to all as "
        "the paper says",
        source="the authors' slides of March 2014; chosen with Table 3's group premium in view")
    bequests_are_income: bool = switch(
        True, "whether gross income includes the bequest received",
        source="inferred by us from Figure 5", added=(False,))
    dollars: float = parameter(
        7683.0, "(0, inf)", "", "value of one unit of a period's income",
        unit="dollars a year", source="fitted by us to the median income")
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        _checks.rows_sum_to_one("offer_transitions", self.offer_transitions)
        _checks.numbers("highest_health", self.highest_health, f"({self.lowest_health}, inf)")
        ends = f"[{self.lowest_health}, {self.highest_health}]"
        _checks.numbers("initial_health", self.initial_health, ends)
        if list(self.wage_shocks) != sorted(set(self.wage_shocks)):
            raise ValueError(f"wage_shocks must rise, not be {self.wage_shocks}")


# Table 14's technology of health. The table gives only the range of φ, which we take to be linear.
PRINTED_TECHNOLOGY: dict[str, Any] = {
    "care_efficiency": tuple(0.7 + 0.29 * age / (AGES - 1) for age in range(AGES)),
    "care_curvature": 0.175,
    "care_time_cost": 1.5,
    "lowest_health": 0.01,
}


@dataclass(frozen=True, kw_only=True)
class Grid(GridParameters):
    """Numerical settings."""

    # fmt: off
    asset_points: int = points(36, 5, "size of the asset grid, which crowds toward zero")
    largest_assets: float = parameter(
        80.0, "(0, inf)", "", "top of the asset grid", unit="goods", source=CHOSEN)
    health_points: int = points(
        5, 3, "evenly spaced levels of health; a choice between two is reached by lottery")
    earnings_points: int = points(
        30, 5, "levels of earnings, between which taxes are linear and hours are exact")
    outlay_points: int = points(
        20, 5, "outlays on bills and saving at which the best hours are tabulated")
    choice_smoothing: float = parameter(
        0.006, "(0, 1]", "",
        "people about this close to indifference are split between contracts, or between work "
        "and none", unit="share of a period's consumption", source=CHOSEN)
    # fmt: on

    def _floats(self) -> int:
        per_state = 160_000 + 4000 * int(self.outlay_points) + 500 * int(self.earnings_points)
        return per_state * int(self.asset_points) * int(self.health_points)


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
