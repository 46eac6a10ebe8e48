"""Parameters of Cole, Kim and Krueger (2012), each with its source."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from hemodels import _checks
from hemodels.numerics.arrays import Array

Row = tuple[float, ...]
Matrix = tuple[Row, ...]

HEALTH = ("fair", "good", "very good", "excellent")
TYPES = ("no diploma, low cost", "no diploma, high cost", "diploma, low cost", "diploma, high cost")
AGES = (24, 30, 36, 42, 48, 54, 60)
YOUNG_PERIODS = 3

PRINTED_NO_SHOCK_PROBABILITY = (0.34, 0.29, 0.32, 0.40)


@dataclass(frozen=True, kw_only=True)
class Economy:
    """Preferences, technology and the entering cohort. A period is six years.

    Rows of four run from fair to excellent health. Pairs of rows are for workers without and
    with a high-school diploma. Values are printed in the paper unless marked as fitted.

    Attributes
    ----------
    risk_aversion, discount
        σ, and β per period (section 5.2.1).
    health_levels
        h (Table 11).
    health_return
        A, by education and period: output per unit of h (Table 11).
    care_curvature, health_protection
        φ and ξ, by education and for (young, old) (Table 11).
    shock_mean, shock_variance
        μ_ε and σ_ε (Table 11), read as the mean and variance of the lognormal shock before it is
        truncated at k = 1.
    no_shock_probability
        g(h). **Fitted by us** to Table 11. Table 7's are ``PRINTED_NO_SHOCK_PROBABILITY``.
    catastrophe_probability, catastrophe_cost, catastrophe_productivity
        κ(h) (Table 7), the expected bill μ_z(h) (Table 11) and ρ (appendix F.4).
    baseline_transition
        G, health transitions without effort (appendix F.4). Rows are rescaled to sum to one.
    effort_scale, effort_curvature
        φ(h) and λ(h) of the transition function (appendix F.4).
    transition_exponents
        α, placed by (health, next health) (appendix F.4). Zero marks the moves that effort makes
        less likely.
    effort_cost
        γ, by education and for (low, high) cost (Table 11). The third is printed as 0.0001; its
        further digits are **fitted by us** to Table 11.
    effort_enjoyment
        θ of appendix H.2, the direct utility of effort. Zero in the paper's calibration.
    terminal_value
        v at retirement: Table 11's Δ, read as levels.
    initial_mass
        The entering cohort by education and health, rescaled to sum to one. **Fitted by us** to
        Table 11; the paper does not print it.
    low_cost_share
        p(γ₁ | education, health) (Table 11).
    """

    risk_aversion: float = 2.0
    discount: float = 0.96**6
    health_levels: Row = (0.0740, 0.1271, 0.1983, 0.2194)
    health_return: Matrix = (
        (1.0472, 2.0529, 2.3091, 2.6729, 1.9297, 0.7790, 0.6939),
        (2.6970, 4.0000, 4.4284, 6.6842, 6.8899, 6.0985, 3.2487),
    )
    care_curvature: Matrix = ((0.4727, 0.4917), (0.5435, 0.6326))
    health_protection: Matrix = ((0.0103, 0.0050), (0.0122, 0.0085))
    shock_mean: float = 0.9239
    shock_variance: float = 0.1048
    no_shock_probability: Row = (0.2192, 0.2699, 0.2822, 0.3789)
    catastrophe_probability: Row = (0.21, 0.07, 0.05, 0.03)
    catastrophe_cost: Row = (0.3657, 0.2272, 0.1974, 0.1799)
    catastrophe_productivity: float = 0.4235
    baseline_transition: Matrix = (
        (0.8742, 0.0927, 0.0230, 0.0101),
        (0.6597, 0.2547, 0.0609, 0.0249),
        (0.1404, 0.3949, 0.3442, 0.1204),
        (0.0850, 0.3170, 0.5406, 0.0573),
    )
    effort_scale: Row = (2.2796, 1.1063, 0.5179, 8.4123)
    effort_curvature: Row = (0.3308, 0.0193, 0.5939, 0.1878)
    transition_exponents: Matrix = (
        (0.0, 1.0, 1.3274, 0.8035),
        (0.0, 1.0, 12.8747, 5.8693),
        (0.0, 0.0, 1.0, 7.0260),
        (0.0, 0.0, 0.0, 1.0),
    )
    effort_cost: Matrix = ((0.0024, 0.0928), (0.0000683, 0.0984))
    effort_enjoyment: float = 0.0
    terminal_value: Row = (0.0, 0.0015, 2.0313, 3.1129)
    initial_mass: Matrix = ((0.0273, 0.0735, 0.0729, 0.0400), (0.0441, 0.1970, 0.3069, 0.2382))
    low_cost_share: Matrix = ((0.0473, 0.5015, 0.1656, 0.3229), (0.0544, 0.0712, 0.5109, 0.4884))

    def __post_init__(self) -> None:
        _checks.fields(self, _RANGES)
        _checks.fractions(self, catastrophe_cost=5)
        if np.any(np.add(self.no_shock_probability, self.catastrophe_probability) > 1):
            raise ValueError(
                "no_shock_probability must be in [0, 1 − catastrophe_probability], not "
                f"{self.no_shock_probability} beside {self.catastrophe_probability}"
            )
        baseline, exponents = (
            np.array(self.baseline_transition),
            np.array(self.transition_exponents),
        )
        _checks.numbers(
            "the rows' sums of baseline_transition", baseline.sum(1), "[.99, 1.01]", (4,)
        )
        most = baseline * (1 + np.array(self.effort_scale)[:, None] ** exponents)
        raised = np.sum(most * (exponents > 0), axis=1) / baseline.sum(axis=1)
        if np.any(raised >= 1):
            raise ValueError(
                f"effort_scale={self.effort_scale} must keep the moves that effort makes likelier "
                f"in [0, 1) in sum, but at full effort they reach {raised.round(3).tolist()}"
            )


_RANGES: dict[str, tuple[str, tuple[int, ...]]] = {
    "risk_aversion": ("[0.1, 20]", ()),
    "discount": ("[0, 2]", ()),
    "health_levels": ("(0, inf)", (4,)),
    "health_return": ("[0, inf)", (2, 7)),
    "care_curvature": ("(0, 1)", (2, 2)),
    "health_protection": ("[0, 1)", (2, 2)),
    "shock_mean": ("[0.05, 2]", ()),
    "shock_variance": ("[0.01, 10]", ()),
    "no_shock_probability": ("[0, 1]", (4,)),
    "catastrophe_probability": ("[0, 1]", (4,)),
    "catastrophe_cost": ("[0, inf)", (4,)),
    "catastrophe_productivity": ("[0, 1]", ()),
    "baseline_transition": ("(0, 1)", (4, 4)),
    "effort_scale": ("[0, inf)", (4,)),
    "effort_curvature": ("(0, inf)", (4,)),
    "transition_exponents": ("[0, 100]", (4, 4)),
    "effort_cost": ("[1e-9, inf)", (2, 2)),
    "effort_enjoyment": ("[0, 1e6]", ()),
    "terminal_value": ("(-inf, inf)", (4,)),
    "initial_mass": ("(0, inf)", (2, 4)),
    "low_cost_share": ("(0, 1)", (2, 4)),
}


@dataclass(frozen=True, kw_only=True)
class Policy:
    """The two laws. Each pools workers of one age, education and cost of effort.

    Attributes
    ----------
    no_prior_conditions
        Premiums may not depend on health.
    no_wage_discrimination
        Wages may not depend on health.
    discrimination_penalty
        C of appendix B. None is the main text, where the wage law is obeyed at no cost. A number
        lets firms pay a wage gap d at a real cost C·d²; with both laws, d is the gap in wages net
        of premiums. Care then follows the competitive cutoffs.
    """

    no_prior_conditions: bool = False
    no_wage_discrimination: bool = False
    discrimination_penalty: float | None = None

    def __post_init__(self) -> None:
        _checks.flag("no_prior_conditions", self.no_prior_conditions)
        _checks.flag("no_wage_discrimination", self.no_wage_discrimination)
        if self.discrimination_penalty is not None:
            _checks.field(self, "discrimination_penalty", "[0, inf)")
            if not self.no_wage_discrimination:
                raise ValueError(
                    "discrimination_penalty must be None unless no_wage_discrimination is True, "
                    f"not {self.discrimination_penalty!r}"
                )

    def premium_pooling(self) -> float:
        """Return the weight in a premium on the pool's claims, against one's own: 0 or 1.

        Override it with a number in between for a partial law.
        """
        return float(self.no_prior_conditions)

    def wage_pooling(self) -> float:
        """Return the weight in a wage on the pool's output, against one's own: 0 or 1."""
        return float(self.no_wage_discrimination)


@dataclass(frozen=True, kw_only=True)
class Grid:
    """Numerical settings. Health is discrete in the model itself.

    Attributes
    ----------
    shock_points
        Gauss–Legendre nodes for the untreated shocks.
    effort_points
        Intervals searched for a peak. Each peak is then found to machine precision.
    """

    shock_points: int = 32
    effort_points: int = 32

    def __post_init__(self) -> None:
        _checks.count("shock_points", self.shock_points, 2)
        _checks.count("effort_points", self.effort_points, 2)
        # Finding n Gauss–Legendre nodes takes an n × n matrix.
        _checks.fits_in_memory(self, 2 * int(self.shock_points) ** 2 + 1000 * self.effort_points)

    def refined(self, factor: float) -> Self:
        """Return a grid with ``factor`` times the points."""
        return replace(
            self,
            shock_points=_checks.scaled(self.shock_points, factor),
            effort_points=_checks.scaled(self.effort_points, factor),
        )


class Prices(NamedTuple):
    """The terms of the contracts, on axes (type, age, health)."""

    cutoff: Array
    wage: Array
    premium: Array


POLICIES = {
    "competitive": Policy(),
    "no prior conditions": Policy(no_prior_conditions=True),
    "no wage discrimination": Policy(no_wage_discrimination=True),
    "both": Policy(no_prior_conditions=True, no_wage_discrimination=True),
}
