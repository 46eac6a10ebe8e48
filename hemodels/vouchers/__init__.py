"""Universal medical vouchers over the life cycle, with health capital (Jung and Tran, 2009)."""

from hemodels.vouchers.economy import Economy, Grid, Prices
from hemodels.vouchers.policy import POLICIES, Policy

__all__ = ["POLICIES", "Economy", "Grid", "Policy", "Prices"]
