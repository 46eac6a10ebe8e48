"""The household's income and wealth, and the price at which it buys health."""

import numpy as np

from hemodels.numerics.arrays import Array
from hemodels.two_period.economy import Economy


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
