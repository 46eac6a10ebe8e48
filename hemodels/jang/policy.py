"""Medicaid and the income tax."""

from dataclasses import dataclass

import numpy as np

from hemodels import _checks
from hemodels.numerics import schedules
from hemodels.numerics.arrays import Array


@dataclass(frozen=True, kw_only=True)
class Policy:
    """The defaults are the baseline's (Table 1). Override a schedule to go further.

    Attributes
    ----------
    medicaid_income_limit
        ȳ, in output per head of the benchmark.
    medicaid_asset_limit
        ā, or None for no asset test, as in the paper's reforms (its footnote 23).
    top_tax_rate, tax_curvature, tax_scale
        a₀, a₁ and a₂ of the progressive tax.
    penalty
        Our mandate: the share of income that a worker pays for choosing no cover. Those who default
        are let off.
    """

    medicaid_income_limit: float = 0.104
    medicaid_asset_limit: float | None = 0.65
    top_tax_rate: float = 0.258
    tax_curvature: float = 0.768
    tax_scale: float = 1.402
    penalty: float = _checks.added(0.0)

    def __post_init__(self) -> None:
        _checks.field(self, "medicaid_income_limit", "[0, inf)")
        if self.medicaid_asset_limit is not None:
            _checks.field(self, "medicaid_asset_limit", "[0, inf)")
        _checks.field(self, "top_tax_rate", "[0, 1)")
        _checks.field(self, "tax_curvature", "(0, 10]")
        _checks.field(self, "tax_scale", "[0, inf)")
        _checks.field(self, "penalty", "[0, 0.5]")
        _checks.fractions(self, medicaid_income_limit=5, medicaid_asset_limit=20)

    def progressive_tax(self, income: Array) -> Array:
        """Return the progressive part of the income tax (the paper's equation 13)."""
        terms = self.top_tax_rate, self.tax_curvature, self.tax_scale
        return schedules.progressive_tax(income, *terms)

    def fine(self, income: Array) -> Array:
        """Return what a worker with this taxable income pays for choosing no cover."""
        return self.penalty * income

    def medicaid_eligibility(self, income: Array, assets: Array, spread: float) -> Array:
        """Return the share who qualify (equation 10).

        A state of productivity stands for a band of incomes, ``spread`` wide in logs. Those in the
        part of the band below the limit qualify, so that take-up is smooth in the limit.
        """
        limit = np.inf if self.medicaid_asset_limit is None else self.medicaid_asset_limit
        return schedules.share_below(income, self.medicaid_income_limit, spread) * (assets <= limit)


def expansion(income_limit: float) -> Policy:
    """Return the paper's reform: Medicaid up to an income limit, with no asset test."""
    return Policy(medicaid_income_limit=income_limit, medicaid_asset_limit=None)


POLICIES = {"baseline": Policy(), "0.25": expansion(0.25), "0.44": expansion(0.44)}
