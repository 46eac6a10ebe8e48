"""What the government does. Each provision of the Affordable Care Act is a field of its own."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from hemodels import _checks
from hemodels.numerics.arrays import Array
from hemodels.numerics.schedules import progressive_tax

TAXES = ("payroll", "top_incomes", "consumption", "lump_sum", "government_spending")
# The paper's equation 15: from each multiple of the poverty line, the share of the premium paid.
SUBSIDIES = {1.33: 0.94, 1.5: 0.77, 2.0: 0.62, 2.5: 0.42, 3.0: 0.25, 3.5: 0.13, 4.0: 0.0}
TOP_INCOME_DOLLARS = 200_000


@dataclass(frozen=True, kw_only=True)
class Policy:
    """By default, the law before the ACA. Inputs are printed, unless marked otherwise.

    The methods are the law's schedules. They take and return dollars a year, and a subclass may
    replace them.

    Attributes
    ----------
    penalty
        The mandate: the share of taxable income that a worker pays for choosing no cover.
    subsidy_scale
        Subsidies for individual cover, as a multiple of the ACA's. None exceeds the premium.
    medicaid_income_limit
        The highest taxable income for Medicaid, as a multiple of ``poverty_line_dollars``.
    asset_test
        Whether Medicaid also tests assets.
    screening
        Whether individual premiums may depend on age and health.
    financing
        What balances the budget: a flat tax on all workers' taxable income ("payroll"), the same
        on incomes over $200,000 alone ("top_incomes"), a higher "consumption" tax, a "lump_sum" tax
        on all, or a cut in "government_spending".
    poverty_line_dollars
        The paper's FPL_Maid, 70% of the federal line, as its Figure 5 marks it.
    asset_limit_dollars, asset_limit_spread
        The median limit, which is fitted. Limits differ among states, so we spread them by this
        standard deviation in logs.
    coinsurance
        ρ with individual, group, Medicaid and Medicare cover.
    medicare_premiums, government_spending
        A retiree's premium over output per head, and spending over output. The last is fitted, to
        balance the benchmark's budget.
    consumption_tax, medicare_tax, payroll_cap_dollars, replacement_rate
        τ^C, τ^Med, the most earnings that pay the pension tax, and Ψ.
    income_tax_terms
        Gouveia and Strauss's a₀, a₁ and a₂, for incomes in thousands of dollars.
    consumption_floor_dollars
        Chosen.
    """

    penalty: float = 0.0
    subsidy_scale: float = 0.0
    medicaid_income_limit: float = 1.0
    asset_test: bool = True
    screening: bool = True
    financing: str = "payroll"
    poverty_line_dollars: float = 8145.0
    asset_limit_dollars: float = 27_330.0
    asset_limit_spread: float = 0.5
    coinsurance: tuple[float, ...] = (0.5, 0.32, 0.17, 0.2)
    medicare_premiums: float = 0.0211
    government_spending: float = 0.1038
    consumption_tax: float = 0.05
    medicare_tax: float = 0.029
    payroll_cap_dollars: float = 106_800.0
    replacement_rate: float = 0.4
    income_tax_terms: tuple[float, ...] = (0.258, 0.768, 0.031)
    consumption_floor_dollars: float = 2500.0

    def __post_init__(self) -> None:
        _checks.fields(self, _RANGES)
        _checks.flag("asset_test", self.asset_test)
        _checks.flag("screening", self.screening)
        _checks.one_of("financing", self.financing, TAXES)
        _checks.fractions(self, medicaid_income_limit=20)

    def income_tax(self, income: Array) -> Array:
        """Return the progressive tax on a taxable income."""
        return 1000 * progressive_tax(income / 1000, *self.income_tax_terms)

    def fine(self, income: Array) -> Array:
        """Return what a worker pays for choosing no cover."""
        return self.penalty * income

    def subsidy(self, income: Array, premium: Array) -> Array:
        """Return what the government pays toward an individual premium (equation 15)."""
        bracket = np.digitize(income / self.poverty_line_dollars, list(SUBSIDIES))
        shares = np.minimum(self.subsidy_scale * np.array([0, *SUBSIDIES.values()]), 1)
        return shares[bracket] * premium

    def cliffs(self) -> list[float]:
        """Return the taxable incomes at which a schedule jumps, so that people can stop there."""
        steps = [self.poverty_line_dollars * each for each in SUBSIDIES if self.subsidy_scale]
        return steps + [TOP_INCOME_DOLLARS] * (self.financing == "top_incomes")

    def passes_asset_test(self, assets: Array) -> Array:
        """Return the share of those with these assets whom the test lets through."""
        if not self.asset_test:
            return np.ones_like(assets)
        room = np.log(self.asset_limit_dollars / np.maximum(assets, 1e-9))
        return np.clip(ndtr(room / self.asset_limit_spread) * 1.002 - 0.001, 0, 1)


_RANGES: dict[str, tuple[str, tuple[int, ...]]] = {
    "penalty": ("[0, 0.5]", ()),
    "subsidy_scale": ("[0, 10]", ()),
    "medicaid_income_limit": ("[0, 1000]", ()),
    "poverty_line_dollars": ("(0, inf)", ()),
    "asset_limit_dollars": ("(0, inf)", ()),
    "asset_limit_spread": ("(0, 5]", ()),
    "coinsurance": ("[0, 1]", (4,)),
    "medicare_premiums": ("[0, 1)", ()),
    "government_spending": ("[0, 1)", ()),
    "consumption_tax": ("(-0.5, 1]", ()),
    "medicare_tax": ("[0, 0.5]", ()),
    "payroll_cap_dollars": ("(0, inf)", ()),
    "replacement_rate": ("[0, 2]", ()),
    "income_tax_terms": ("(0, 1)", (3,)),
    "consumption_floor_dollars": ("(0, inf)", ()),
}

# Each provision of the act, as the field that enacts it.
PROVISIONS: dict[str, dict] = {
    "mandate": {"penalty": 0.025},
    "subsidies": {"subsidy_scale": 1.0},
    "wider Medicaid": {"medicaid_income_limit": 1.33},
    "no asset test": {"asset_test": False},
    "no screening": {"screening": False},
}


def enact(*provisions: str, policy: Policy | None = None) -> Policy:
    """Return ``policy``, by default the benchmark's, with the named ``PROVISIONS`` added."""
    policy = _checks.or_default("policy", policy, Policy)
    for name in provisions:
        _checks.one_of("each provision", name, PROVISIONS)
        policy = replace(policy, **PROVISIONS[name])
    return policy


_ACA = enact(*PROVISIONS)
# Tables 3 and 8 show no new tax, so there the consumption tax balances the budget.
_ALONE = Policy(financing="consumption")
POLICIES = {
    "benchmark": Policy(),
    "aca": _ACA,
    **{f"penalty {n:g}%": replace(_ALONE, penalty=n / 100) for n in (2.5, 5, 10, 15)},
    **{f"subsidies {n}%": Policy(subsidy_scale=n / 100) for n in (100, 120, 135, 150)},
    **{f"Medicaid {n}%": Policy(medicaid_income_limit=n / 100) for n in (133, 150, 200, 300)},
    "no screening": replace(_ALONE, screening=False),
    "no asset test": replace(_ALONE, asset_test=False),
    **{f"aca, penalty {n}%": replace(_ACA, penalty=n / 100) for n in (5, 15)},
    **{f"aca, subsidies {n}%": replace(_ACA, subsidy_scale=n / 100) for n in (120, 150)},
    **{f"aca, Medicaid {n}%": replace(_ACA, medicaid_income_limit=n / 100) for n in (150, 300)},
    **{f"aca, {tax}": replace(_ACA, financing=tax) for tax in TAXES[2:]},
}
