"""Medicaid and the income tax."""

from dataclasses import dataclass

import numpy as np

from hemodels.core import schedules
from hemodels.core.declarations import NUMBER, parameter
from hemodels.core.parameters import Parameters
from hemodels.numerics.arrays import Array


@dataclass(frozen=True, kw_only=True)
class Policy(Parameters):
    """By default, the baseline of Jang (2022). Override a schedule to go further."""

    # fmt: off
    medicaid_income_limit: float = parameter(
        0.104, "[0, inf)", "ȳ", "Medicaid's income limit",
        unit="output per head", source="Table 1", plausible=5)
    medicaid_asset_limit: float | None = parameter(
        0.65, "[0, inf)", "ā",
        "Medicaid's asset limit, or None for no asset test, as in the paper's reforms (its "
        "footnote 23)", unit="output per head", source="Table 1", plausible=20, optional=True)
    top_tax_rate: float = parameter(
        0.258, "[0, 1)", "t₀", "limit of the progressive tax's marginal rate",
        unit="share of income", source="Table 1", printed_as="a₀")
    tax_curvature: float = parameter(
        0.768, "(0, 10]", "t₁", "curvature of the progressive tax", unit=NUMBER, source="Table 1",
        printed_as="a₁")
    tax_scale: float = parameter(
        1.402, "[0, inf)", "t₂", "scale of the progressive tax", unit=NUMBER, source="Table 1",
        printed_as="a₂")
    penalty: float = parameter(
        0.0, "[0, 0.5]", "", "penalty on a worker who chooses no insurance and does not default",
        unit="share of income", source="chosen by us; the paper has no mandate", added=True)
    # fmt: on

    def progressive_tax(self, income: Array) -> Array:
        """Return the progressive part of the income tax (the paper's equation 13)."""
        terms = self.top_tax_rate, self.tax_curvature, self.tax_scale
        return schedules.progressive_tax(income, *terms)

    def fine(self, income: Array) -> Array:
        """Return what a worker with this taxable income pays for choosing no insurance."""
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
