"""Parameters of Jang (2022), each with its source."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from hemodels import _checks

Row = tuple[float, ...]

CREDIT = ("benchmark", "costly_default", "no_borrowing")
YEARS = 3
AGES = tuple(range(23, 101, YEARS))
WORKING_PERIODS = 14
AGE_GROUPS = ("23-34", "35-46", "47-55", "56-64", "65-76", "77-91", "92-100")
GROUP_OF_PERIOD = tuple(g for g, length in enumerate((4, 4, 3, 3, 4, 5, 3)) for _ in range(length))
HEALTH_POOLS = 3
DOLLARS = 36_432.5
# Survival depends on health, so the constant 1/(1−σ) in utility is part of the value of life, and
# the model has no limit at σ = 1. Within the first distance of one the constant is left out, as it
# is from log utility. Within the second it earns a warning.
LOG_BAND, POLE_BAND = 0.005, 0.05


@dataclass(frozen=True, kw_only=True)
class Economy:
    """Preferences, health, insurance, credit and the firm. A period is three years.

    Money is in the benchmark's output per head in a period. Rates are per period. Values are from
    the paper's Table 1 unless marked. Rows of seven run over age groups; where the paper prints
    six values, the oldest group repeats the sixth. Pairs are for (mild, severe) emergencies, or for
    cover of (other, emergency) care.

    Attributes
    ----------
    credit
        ``"benchmark"``; ``"costly_default"``, where a default or a bad record takes all earnings;
        or ``"no_borrowing"``, which adds to that a ban on loans.
    exogenous_shocks
        Whether health capital has no effect on the odds of shocks.
    risk_aversion, discount, consumption_weight, substitution, value_of_life
        σ, β, λ_u, v and B_u. The paper prints β as 0.99 a year; within that rounding it is
        **fitted by us**. Utility's constant term 1/(1−σ) adds to B_u, and has no limit at σ = 1.
        Within 0.005 of one it is left out, so that the economy is continuous through log utility.
    population_growth
        n.
    age_earnings, health_elasticity, persistence
        The linear and square terms of log ω̄, φ_h and ρ_η.
    wage_dispersion
        The standard deviation of log η. **Fitted by us**; the printed σ_ε implies 1.039.
    emergency_scale, emergency_by_age, severe_share
        ι_e, A and p_se.
    emergency_loss, emergency_bill
        ε_e and m_e, which are not printed. **Fitted by us.**
    shock_scale, shock_curvature, shock_by_age
        ι_n, α_n and B.
    largest_shock
        Where ε_n is censored; not printed. **Fitted by us.** At one, expected utility is −∞.
    mean_emergency_probability, mean_dispersion
        The benchmark's means by age group, **computed by us**, for ``exogenous_shocks``.
    care_efficiency, care_curvature
        ψ and φ.
    mortality, mortality_slope
        Γ and ν.
    individual_coverage, group_coverage, medicare_coverage
        q. Medicaid covers as the employer's plan does.
    individual_markup, employer_share, medicare_premium
        ξ_IHI less one, ψ_EHI and p_med.
    health_pool_borders
        The health at which individual premiums change. **Chosen by us.**
    offer_shift, offer_coefficients
        β_EHI, and Table 12 by working age group.
    entrants_cover
        The shares who enter with individual cover, with Medicaid and with an employer's plan. Read
        off Jung and Tran (2009), Figures 3 and 4, at age 23; the paper does not print its own.
    default_penalty, record_clearing, largest_expense
        ξ, λ and ζ̄.
    pension_base, pension_slope, payroll_tax, government_share
        ss₀, ss₁, τ_ss + τ_med, and G over output.
    capital_share, depreciation
        θ and δ.
    productivity, hospital_markup
        z and Λ. **Fitted by us**, as in the paper, so that output and the price of care are one.
    """

    credit: str = "benchmark"
    exogenous_shocks: bool = False
    risk_aversion: float = 3.0
    discount: float = 0.9917**YEARS
    consumption_weight: float = 0.641
    substitution: float = 0.321
    value_of_life: float = 35.573
    population_growth: float = 1.012**YEARS - 1
    age_earnings: Row = (0.0905, -0.0016)
    health_elasticity: float = 0.594
    persistence: float = 0.963**YEARS
    wage_dispersion: float = 0.725
    emergency_scale: float = 0.314
    emergency_by_age: Row = (1, 1.227, 1.293, 1.324, 1.270, 1.194, 1.194)
    severe_share: float = 0.2
    emergency_loss: Row = (0.023, 0.076)
    emergency_bill: Row = (0.090, 0.172)
    shock_scale: float = 0.02
    shock_curvature: float = 0.54
    shock_by_age: Row = (1, 0.682, 0.445, 0.311, 0.203, 0.080, 0.080)
    largest_shock: float = 0.893
    mean_emergency_probability: Row = (0.318, 0.268, 0.266, 0.280, 0.329, 0.422, 0.534)
    mean_dispersion: Row = (0.129, 0.220, 0.397, 0.722, 1.521, 5.894, 9.156)
    care_efficiency: Row = (0.371, 0.426, 0.534, 0.593, 0.635, 0.574, 0.574)
    care_curvature: Row = (0.197, 0.159, 0.241, 0.221, 0.323, 0.434, 0.434)
    mortality: Row = (0.003, 0.01, 0.019, 0.049, 0.107, 0.295, 0.62)
    mortality_slope: float = 0.226
    individual_coverage: Row = (0.55, 0.7)
    group_coverage: Row = (0.7, 0.8)
    medicare_coverage: Row = (0.55, 0.75)
    individual_markup: float = 0.02
    employer_share: float = 0.8
    medicare_premium: float = 0.021
    health_pool_borders: Row = (0.5, 0.8)
    offer_shift: float = 0.156
    offer_coefficients: tuple[Row, ...] = (
        (-1.378, 5.735, -2.412, 0.297),
        (-1.196, 5.209, -2.217, 0.283),
        (-0.888, 4.655, -1.936, 0.241),
        (-0.934, 4.338, -1.910, 0.248),
    )
    entrants_cover: Row = (0.177, 0.178, 0.308)
    default_penalty: float = 0.137
    record_clearing: float = 0.1 * YEARS
    largest_expense: float = 0.043
    pension_base: float = 0.168
    pension_slope: float = 0.3546
    payroll_tax: float = 0.125 + 0.029
    government_share: float = 0.18
    capital_share: float = 0.36
    depreciation: float = 0.08 * YEARS
    productivity: float = 0.6819
    hospital_markup: float = 1.0415

    def __post_init__(self) -> None:
        _checks.one_of("credit", self.credit, CREDIT)
        _checks.flag("exogenous_shocks", self.exogenous_shocks)
        for (interval, shape), names in _RANGES.items():
            for name in names.split():
                _checks.field(self, name, interval, shape)
        _checks.numbers("the sum of entrants_cover", sum(self.entrants_cover), "[0, 1]")
        years = AGES[WORKING_PERIODS - 1] - 22
        rise = self.age_earnings[0] * years + self.age_earnings[1] * years**2
        _checks.numbers("the rise in log pay that age_earnings gives by 62", rise, "[-20, 20]")
        low, high = self.health_pool_borders
        _checks.numbers("the second of health_pool_borders", high, f"({low}, 1)")
        _checks.fractions(
            self,
            individual_markup=1,
            hospital_markup=5,
            pension_base=2,
            largest_expense=1,
            emergency_bill=5,
            emergency_scale=5,
        )
        power = 1 - self.risk_aversion
        if LOG_BAND <= abs(power) < POLE_BAND and abs(1 / power) > self.value_of_life:
            _checks.warn(
                f"at risk_aversion={self.risk_aversion:g} utility has the constant term "
                f"{1 / power:.0f}, which outweighs value_of_life={self.value_of_life:g} and so "
                "changes the demand for care. For log utility, pass risk_aversion=1"
            )


_RANGES: dict[tuple[str, tuple[int, ...]], str] = {
    ("[0.5, 6]", ()): "risk_aversion",
    ("[0.1, 5]", ()): "substitution",
    ("(0, 2)", ()): "discount wage_dispersion shock_curvature",
    ("(0, 1)", ()): "consumption_weight persistence largest_shock depreciation",
    ("(0, 0.99]", ()): "capital_share",
    ("[0, 1]", ()): "severe_share employer_share default_penalty record_clearing pension_slope",
    ("[0, 1)", ()): "medicare_premium payroll_tax government_share population_growth",
    ("[0, inf)", ()): "value_of_life health_elasticity emergency_scale mortality_slope "
    "individual_markup pension_base",
    ("(0, inf)", ()): "shock_scale largest_expense productivity hospital_markup",
    ("(-inf, inf)", ()): "offer_shift",
    ("(-1, 1)", (2,)): "age_earnings",
    ("[0, 1)", (2,)): "emergency_loss individual_coverage group_coverage medicare_coverage "
    "health_pool_borders",
    ("[0, inf)", (2,)): "emergency_bill",
    ("[0, 1]", (3,)): "entrants_cover",
    ("(0, inf)", (7,)): "emergency_by_age shock_by_age care_efficiency mean_dispersion",
    ("[0.05, 1]", (7,)): "care_curvature",
    ("[0, 1]", (7,)): "mortality mean_emergency_probability",
    ("(-inf, inf)", (4, 4)): "offer_coefficients",
}


@dataclass(frozen=True, kw_only=True)
class Grid:
    """Numerical settings.

    Attributes
    ----------
    saving_points, debt_points, largest_assets, largest_debt
        The asset grid on each side of zero, where it is densest.
    cash_points
        For cash on hand.
    capital_points, health_points
        For health capital h, and for health after the shocks h_c.
    care_points
        The amounts of care among which a household chooses.
    wage_points
        The states of η. They are part of the model, and ``refined`` keeps them.
    choice_smoothing
        People within this much money of indifference are split between contracts.
    """

    saving_points: int = 40
    debt_points: int = 22
    largest_assets: float = 40.0
    largest_debt: float = 2.0
    cash_points: int = 120
    capital_points: int = 16
    health_points: int = 16
    care_points: int = 18
    wage_points: int = 10
    choice_smoothing: float = 0.001

    def __post_init__(self) -> None:
        for name in (*_REFINED, "wage_points"):
            _checks.count(name, getattr(self, name), 3)
        for name in ("largest_assets", "largest_debt", "choice_smoothing"):
            _checks.field(self, name, "(0, inf)")
        assets, wages = int(self.saving_points) + int(self.debt_points), int(self.wage_points)
        per_wage = 900 * int(self.health_points) * int(self.cash_points)
        per_wage += assets * (1500 * int(self.capital_points) + 300 * int(self.health_points))
        _checks.fits_in_memory(self, wages * per_wage + 20_000 * int(self.care_points))

    def refined(self, factor: float) -> Self:
        """Return a grid with ``factor`` times the points for each choice and endogenous state."""
        points = {name: _checks.scaled(getattr(self, name), factor) for name in _REFINED}
        return replace(self, **points)


_REFINED = (
    "saving_points",
    "debt_points",
    "cash_points",
    "capital_points",
    "health_points",
    "care_points",
)


class Prices(NamedTuple):
    """What households take as given, per period. Loan prices follow from these.

    Attributes
    ----------
    interest_rate, proportional_tax, bequest, wage_deduction, group_premium
        r, τ_y, κ, c_EHI and p_EHI.
    care_price
        The scale of medical bills at which the hospital breaks even.
    mean_earnings, final_health
        What pensions are reckoned from: AE, and the mean of h_c^φ_h in the last working period.
    individual_premiums
        By working age group, and within it from the lowest health pool to the highest.
    """

    interest_rate: float
    proportional_tax: float
    bequest: float
    wage_deduction: float
    group_premium: float
    care_price: float
    mean_earnings: float
    final_health: float
    individual_premiums: Row
