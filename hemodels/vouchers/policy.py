"""What the government does: taxes, pensions, the standard contracts, and the vouchers."""

from dataclasses import dataclass

import numpy as np

from hemodels import _checks
from hemodels.numerics.arrays import Array

TAXES = ("payroll", "consumption", "lump_sum")


@dataclass(frozen=True, kw_only=True)
class Policy:
    """By default, the benchmark. Inputs are printed, unless marked otherwise.

    Attributes
    ----------
    vouchers
        If True, all but entrants hold the private contract for free, and Medicare ends.
    financing
        The tax that pays for vouchers, insurers' losses and public cover, less fines: "payroll",
        "consumption" or "lump_sum". The consumption tax balances the rest of the budget.
    deductible, coinsurance, medicare_deductible, medicare_coinsurance
        The two contracts. Deductibles are shares of the median income.
    medicare_premiums, government_spending
        As shares of output. Spending is what the printed revenues imply; the paper rounds it.
    replacement_rate
        The pension over the mean last wage. Fitted; the paper prints 0.45.
    tax_intercept, tax_slope, top_tax_rate, top_income
        The average income tax rate is intercept + slope × log(income / top income), from zero to
        the top rate. The top income is a multiple of the highest wage, and is fitted.
    consumption_floor
        As a share of the median income.
    penalty
        Our mandate: the share of taxable income that a worker pays for choosing no cover.
    medicaid_income_limit
        Our public cover: the government pays the individual premium of workers with less taxable
        income than this share of the median. It is withdrawn from 10% below the limit to 10% above.
    """

    vouchers: bool = False
    financing: str = "lump_sum"
    deductible: float = 0.017
    coinsurance: float = 0.34
    medicare_deductible: float = 0.06
    medicare_coinsurance: float = 0.3
    medicare_premiums: float = 0.01
    government_spending: float = 0.1786
    replacement_rate: float = 0.412
    tax_intercept: float = 0.3411
    tax_slope: float = 0.0659
    top_tax_rate: float = 0.35
    top_income: float = 2.416
    consumption_floor: float = 0.098
    penalty: float = _checks.added(0.0)
    medicaid_income_limit: float = _checks.added(0.0)

    def __post_init__(self) -> None:
        _checks.flag("vouchers", self.vouchers)
        _checks.one_of("financing", self.financing, TAXES)
        for name in ("coinsurance", "medicare_coinsurance", "tax_intercept", "tax_slope"):
            _checks.field(self, name, "[0, 1]")
        for name in ("deductible", "medicare_deductible", "replacement_rate"):
            _checks.field(self, name, "[0, 2]")
        for name in ("medicare_premiums", "government_spending", "top_tax_rate"):
            _checks.field(self, name, "[0, 1)")
        _checks.field(self, "top_income", "(0, inf)")
        _checks.field(self, "consumption_floor", "(0, 1)")
        _checks.field(self, "penalty", "[0, 0.5]")
        _checks.field(self, "medicaid_income_limit", "[0, inf)")
        _checks.fractions(self, deductible=1, medicare_deductible=1, medicaid_income_limit=5)

    def income_tax(self, income: Array, highest_wage: float) -> Array:
        """Return the tax on a period's taxable income (the paper's equation 27)."""
        relative = np.maximum(income, 1e-12) / (self.top_income * highest_wage)
        rate = self.tax_intercept + self.tax_slope * np.log(relative)
        return np.clip(rate, 0, self.top_tax_rate) * np.maximum(income, 0)

    def fine(self, income: Array) -> Array:
        """Return what a worker with this taxable income pays for choosing no cover."""
        return self.penalty * income

    def deduction(self, group_premium: Array) -> Array:
        """Return the part of a group premium that escapes income and payroll taxes."""
        return group_premium


POLICIES = {"benchmark": Policy()} | {tax: Policy(vouchers=True, financing=tax) for tax in TAXES}
