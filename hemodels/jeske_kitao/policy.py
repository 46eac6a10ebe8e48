"""The tax treatment of health insurance, and the paper's experiments."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hemodels import _checks
from hemodels.numerics import schedules
from hemodels.numerics.arrays import Array

# Income tax over taxable income in our benchmark; `calibrate` reports it.
AVERAGE_TAX_RATE = 0.199


class Purchase(NamedTuple):
    """A contract as the tax code sees it. The arrays broadcast against each other.

    Attributes
    ----------
    group
        True for the employer's plan, False for an individual contract.
    offered
        Whether the buyer's employer has a plan.
    premium, employer_pays
        The whole premium and the employer's part of it, in mean salaries.
    income
        Salary and interest, in mean salaries.
    dollars
        Dollars in a mean salary.
    """

    group: bool
    offered: Array
    premium: Array | float
    employer_pays: float
    income: Array
    dollars: float


@dataclass(frozen=True, kw_only=True)
class Policy:
    """The tax code. The defaults are the benchmark's. Override a schedule to go further.

    Attributes
    ----------
    group_income_deduction, group_payroll_deduction
        Whether the group premium escapes each tax. If not, the employer's part is taxed as pay.
    group_credit
        A refundable credit, as a share of the group premium.
    individual_deduction
        Whether those with no offer may deduct an individual premium from both taxes.
    individual_credit_dollars
        A refundable credit for those with no offer, up to the premium.
    credit_income_limit_dollars
        The salary and interest above which that credit is lost; None for no limit.
    top_tax_rate, tax_curvature, tax_scale
        a₀, a₁ and a₂ of the progressive tax (Table 1).
    penalty
        Our mandate: the share of taxable income that a worker pays for choosing no cover. It takes
        nobody below the floor.
    medicaid_income_limit
        Our public cover: the government pays the individual premium of workers with less income
        than this, in mean salaries. It is withdrawn from 10% below the limit to 10% above.
    """

    group_income_deduction: bool = True
    group_payroll_deduction: bool = True
    group_credit: float = 0.0
    individual_deduction: bool = False
    individual_credit_dollars: float = 0.0
    credit_income_limit_dollars: float | None = None
    top_tax_rate: float = 0.258
    tax_curvature: float = 0.768
    tax_scale: float = 0.715
    penalty: float = _checks.added(0.0)
    medicaid_income_limit: float = _checks.added(0.0)

    def __post_init__(self) -> None:
        for name in ("group_income_deduction", "group_payroll_deduction", "individual_deduction"):
            _checks.flag(name, getattr(self, name))
        _checks.field(self, "group_credit", "[0, 1]")
        _checks.field(self, "individual_credit_dollars", "[0, inf)")
        if self.credit_income_limit_dollars is not None:
            _checks.field(self, "credit_income_limit_dollars", "[0, inf)")
        _checks.field(self, "top_tax_rate", "[0, 1)")
        _checks.field(self, "tax_curvature", "(0, 10]")
        _checks.field(self, "tax_scale", "[0, inf)")
        _checks.field(self, "penalty", "[0, 0.5]")
        _checks.field(self, "medicaid_income_limit", "[0, inf)")
        _checks.fractions(self, medicaid_income_limit=5)

    def progressive_tax(self, income: Array) -> Array:
        """Return the progressive part of the income tax (the paper's equation 13)."""
        terms = self.top_tax_rate, self.tax_curvature, self.tax_scale
        return schedules.progressive_tax(income, *terms)

    def fine(self, income: Array) -> Array:
        """Return what a worker with this taxable income pays for choosing no cover."""
        return self.penalty * income

    def deductions(self, purchase: Purchase) -> tuple[Array | float, Array | float]:
        """Return what a purchase takes off the bases of the income tax and of the payroll tax."""
        own = purchase.premium - purchase.employer_pays
        if purchase.group:
            taxed = -purchase.employer_pays
            return (
                own if self.group_income_deduction else taxed,
                own if self.group_payroll_deduction else taxed,
            )
        deducted = own * ~purchase.offered if self.individual_deduction else 0.0
        return deducted, deducted

    def credit(self, purchase: Purchase) -> Array | float:
        """Return the refundable credit for a purchase, in mean salaries."""
        if purchase.group:
            return self.group_credit * purchase.premium
        eligible = ~purchase.offered
        if self.credit_income_limit_dollars is not None:
            income = purchase.income * purchase.dollars
            eligible = eligible & (income < self.credit_income_limit_dollars)
        most = self.individual_credit_dollars / purchase.dollars
        return eligible * np.minimum(most, purchase.premium)


POLICIES = {
    "benchmark": Policy(),
    "1-A": Policy(group_income_deduction=False, group_payroll_deduction=False),
    "1-B": Policy(group_income_deduction=False, group_credit=AVERAGE_TAX_RATE),
    "2-A": Policy(individual_deduction=True),
    "2-B": Policy(individual_credit_dollars=1000),
    "2-C": Policy(individual_credit_dollars=1000, credit_income_limit_dollars=30_000),
    "3-A": Policy(
        group_income_deduction=False, group_credit=AVERAGE_TAX_RATE, individual_credit_dollars=1000
    ),
    "3-B": Policy(
        group_income_deduction=False,
        group_credit=AVERAGE_TAX_RATE,
        individual_credit_dollars=1000,
        credit_income_limit_dollars=30_000,
    ),
}
