"""What the government does: taxes, pensions, the standard contracts, and the vouchers."""

from dataclasses import dataclass

import numpy as np

from hemodels.core.declarations import CHOSEN, FITTED, NUMBER, parameter, switch
from hemodels.core.parameters import Parameters
from hemodels.numerics.arrays import Array

TAXES = ("payroll", "consumption", "lump_sum")


@dataclass(frozen=True, kw_only=True)
class Policy(Parameters):
    """The government and the standard contracts; by default, the benchmark's.

    Sources refer to Jung and Tran's paper of 5 April 2010. Override a schedule to go further.
    """

    # fmt: off
    vouchers: bool = switch(
        False, "whether all but entrants hold the private contract for free, and Medicare ends",
        source="the paper's benchmark")
    financing: str = parameter(
        "lump_sum", TAXES, "",
        "the tax that pays for vouchers, insurers' losses and public insurance, less penalties; "
        "the consumption tax balances the rest of the budget", unit="option", source=CHOSEN)
    deductible: float = parameter(
        0.017, "[0, 2]", "D", "private deductible",
        unit="share of median income", source="Table 1", printed_as="γ", plausible=1)
    coinsurance: float = parameter(
        0.34, "[0, 1]", "ρ", "private coinsurance rate", unit="share of the bill", source="Table 1")
    medicare_deductible: float = parameter(
        0.06, "[0, 2]", "", "Medicare's deductible",
        unit="share of median income", source="section 4.6", plausible=1)
    medicare_coinsurance: float = parameter(
        0.3, "[0, 1]", "", "Medicare's coinsurance rate",
        unit="share of the bill", source="Table 1")
    medicare_premiums: float = parameter(
        0.01, "[0, 1)", "", "all of Medicare's premiums", unit="share of output", source="Table 2")
    government_spending: float = parameter(
        0.1786, "[0, 1)", "G", "government purchases",
        unit="share of output",
        source="inferred by us from the printed revenues; Table 3 rounds it to 0.18")
    replacement_rate: float = parameter(
        0.4085, "[0, 2]", "Ψ", "pension",
        unit="share of mean earnings at 60", source="fitted by us; Table 2 has 0.45")
    tax_intercept: float = parameter(
        0.3411, "[0, 1]", "t_0",
        "the average income tax rate is this + tax_slope × log(income / top income)",
        unit="share of income", source="equation 27")
    tax_slope: float = parameter(
        0.0659, "[0, 1]", "t_1", "slope of the average tax rate in log income", unit=NUMBER,
        source="equation 27")
    top_tax_rate: float = parameter(
        0.35, "[0, 1)", "", "cap on the average tax rate", unit="share of income",
        source="section 4.6")
    top_income: float = parameter(
        2.304, "(0, inf)", "y^top", "top income in the average tax rate",
        unit="multiple of the highest earnings", source=FITTED)
    consumption_floor: float = parameter(
        0.098, "(0, 1)", "c̲", "consumption that the government guarantees",
        unit="share of median income", source="section 4.6")
    penalty: float = parameter(
        0.0, "[0, 0.5]", "ψ", "penalty on a worker who chooses no insurance",
        unit="share of taxable income", source="chosen by us; the paper has no mandate", added=True)
    medicaid_income_limit: float = parameter(
        0.0, "[0, inf)", "",
        "taxable income below which the government pays a worker's individual premium; that is "
        "withdrawn from 10% below the limit to 10% above",
        unit="share of median income", source="chosen by us; the paper has no Medicaid", added=True,
        plausible=5)
    vouchers_keep_deduction: bool = switch(
        False,
        "whether half of payroll taxes, the voucher tax included, still comes off taxable income "
        "under vouchers",
        source="the paper's taxable income under vouchers", added=(True,))
    last_medicare_claims: str = parameter(
        "medicare_tax", ("medicare_tax", "financing"), "",
        "the tax that pays the claims of those who are retired when vouchers begin, for whom "
        "nothing was set aside",
        unit="option", source="chosen by us, from the consumption tax at date 0 in Figure 5",
        added=("financing",))
    # fmt: on

    def income_tax(self, income: Array, highest_wage: float) -> Array:
        """Return the tax on a period's taxable income (the paper's equation 27)."""
        relative = np.maximum(income, 1e-12) / (self.top_income * highest_wage)
        rate = self.tax_intercept + self.tax_slope * np.log(relative)
        return np.clip(rate, 0, self.top_tax_rate) * np.maximum(income, 0)

    def fine(self, income: Array) -> Array:
        """Return what a worker with this taxable income pays for choosing no insurance."""
        return self.penalty * income

    def deduction(self, group_premium: Array) -> Array:
        """Return the part of a group premium that escapes income and payroll taxes."""
        return group_premium


POLICIES = {"benchmark": Policy()} | {tax: Policy(vouchers=True, financing=tax) for tax in TAXES}
