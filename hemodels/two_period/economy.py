"""Parameters and primitives of the two-period model (Jung and Tran 2009, section 1).

The paper gives no values for this model. Every default here was chosen by us, to illustrate.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from hemodels import _checks
from hemodels.numerics.arrays import Array


@dataclass(frozen=True, kw_only=True)
class Economy:
    """Preferences, prices and the population. Money is in units of the median young wage.

    Attributes
    ----------
    risk_aversion
        σ. One gives log utility.
    discount
        β, from youth to old age.
    health_weight
        χ, the weight on health in the utility of the old.
    gross_return
        R, on saving and on borrowing, from youth to old age.
    consumption_tax, labor_tax
        τᶜ and τᴸ, as fractions.
    lump_sum_tax
        τ, paid in both periods.
    care_price
        pₘ, for a unit of medical care.
    coinsurance
        ρ, the share of the bill that the insured pay themselves.
    premium
        p, paid when young. ``choose`` takes it as given; ``solve`` finds its own.
    sickness_probability
        π. In a market, its mean over the population.
    care_efficiency_sick, care_efficiency_well
        zᴮ and zᴳ, the health that a unit of care buys.
    productivity_exponent
        θ. The old earn their wage times h^θ: 0 makes health a consumption good, 1 an investment.
    wage_spread
        The highest young wage over the lowest. Log wages are uniform between them.
    old_wage_ratio
        A person's old wage over their young wage, in a market.
    risk_spread
        Risks are uniform on π ± risk_spread × min(π, 1 − π), and unknown to the insurer.
    insurance_markup
        The insurer's running costs, as a fraction of claims.
    """

    risk_aversion: float = 3.0
    discount: float = 0.6
    health_weight: float = 0.005
    gross_return: float = 1.8
    consumption_tax: float = 0.05
    labor_tax: float = 0.15
    lump_sum_tax: float = 0.0
    care_price: float = 1.0
    coinsurance: float = 0.3
    premium: float = 0.14
    sickness_probability: float = 0.3
    care_efficiency_sick: float = 0.05
    care_efficiency_well: float = 2.0
    productivity_exponent: float = 0.0
    wage_spread: float = 2.0
    old_wage_ratio: float = 0.1
    risk_spread: float = 0.4
    insurance_markup: float = 0.15

    def __post_init__(self) -> None:
        for interval, names in {
            "(0, inf)": "discount health_weight gross_return care_price "
            "care_efficiency_sick care_efficiency_well",
            "[0, inf)": "premium old_wage_ratio insurance_markup",
            "[0, 1]": "sickness_probability risk_spread productivity_exponent",
            "[0.1, 50]": "risk_aversion",
            "(0, 1]": "coinsurance",
            "(-1, inf)": "consumption_tax",
            "(-inf, 1)": "labor_tax",
            "(-inf, inf)": "lump_sum_tax",
            "[1, inf)": "wage_spread",
        }.items():
            for name in names.split():
                _checks.field(self, name, interval)
        # Only these two values have closed forms.
        _checks.one_of("productivity_exponent", self.productivity_exponent, (0, 1))
        _checks.fractions(
            self,
            discount=2,
            gross_return=20,
            consumption_tax=1,
            labor_tax=1,
            lump_sum_tax=1,
            premium=2,
            old_wage_ratio=5,
            insurance_markup=1,
        )


@dataclass(frozen=True, kw_only=True)
class Policy:
    """What the government does in the insurance market. Override a schedule to go further.

    Attributes
    ----------
    mandate
        Everyone must buy.
    penalty
        Paid when young by those who do not buy.
    voucher
        The share of the premium that the government pays.
    financing
        ``"wage"`` or ``"lump_sum"``: the levy on the young that pays for vouchers, or that hands
        penalties back.
    """

    mandate: bool = False
    penalty: float = 0.0
    voucher: float = 0.0
    financing: str = "wage"

    def __post_init__(self) -> None:
        _checks.flag("mandate", self.mandate)
        _checks.field(self, "penalty", "[0, inf)")
        _checks.field(self, "voucher", "[0, 1]")
        _checks.one_of("financing", self.financing, ("wage", "lump_sum"))
        _checks.fractions(self, penalty=1)

    def subsidy(self, premium: float, wage: Array) -> Array:
        """Return what the government pays toward the premium of a buyer, by young wage."""
        return np.full_like(wage, self.voucher * premium)

    def fine(self, wage: Array) -> Array:
        """Return what the uninsured pay, by young wage."""
        return np.full_like(wage, self.penalty)

    def tax_base(self, wage: Array) -> Array:
        """Return what the levy is charged on, by young wage."""
        return wage if self.financing == "wage" else np.ones_like(wage)


@dataclass(frozen=True, kw_only=True)
class Grid:
    """How finely the population is divided.

    Attributes
    ----------
    wage_points, risk_points
        The number of equally large groups of each.
    """

    wage_points: int = 60
    risk_points: int = 60

    def __post_init__(self) -> None:
        _checks.count("wage_points", self.wage_points, 1)
        _checks.count("risk_points", self.risk_points, 1)
        _checks.fits_in_memory(self, 80 * int(self.wage_points) * int(self.risk_points))

    def refined(self, factor: float) -> Self:
        """Return a grid with ``factor`` times the points in each direction."""
        return replace(
            self,
            wage_points=_checks.scaled(self.wage_points, factor),
            risk_points=_checks.scaled(self.risk_points, factor),
        )


class Prices(NamedTuple):
    """The premium, and the rate of the levy that balances the policy's budget."""

    premium: float
    levy: float = 0.0


POLICIES = {
    "market": Policy(),
    "mandate": Policy(mandate=True),
    "voucher": Policy(voucher=1.0),
}


def net_health_price(economy: Economy, efficiency: float, insured: bool, wage_old: Array) -> Array:
    """Return the cost of a unit of health, less the earnings that it brings when θ = 1."""
    own_share = economy.coinsurance if insured else 1.0
    earnings = economy.productivity_exponent * (1 - economy.labor_tax) * wage_old
    price = own_share * economy.care_price / efficiency - earnings
    if np.any(price <= 0):
        limit = own_share * economy.care_price / efficiency / (1 - economy.labor_tax)
        raise ValueError(
            f"wage_old must be in [0, {limit:.4g}) when productivity_exponent is 1, not "
            f"{np.max(wage_old):.4g}: the net price of health is not positive, so demand has no "
            "bound. Lower the old wage (old_wage_ratio, in a market) or raise coinsurance"
        )
    return price


def old_income(economy: Economy, wage_old: Array) -> Array:
    """Return the income of the old that depends on neither saving nor health."""
    earnings = (1 - economy.productivity_exponent) * (1 - economy.labor_tax) * wage_old
    return earnings - economy.lump_sum_tax


def lifetime_wealth(economy: Economy, wage_young: Array, wage_old: Array) -> Array:
    """Return the present value of income after taxes, before any premium."""
    young = (1 - economy.labor_tax) * wage_young - economy.lump_sum_tax
    return young + old_income(economy, wage_old) / economy.gross_return
