"""Numerical tools that know no paper."""

from hemodels.numerics.envelope import best_saving
from hemodels.numerics.grids import power_grid
from hemodels.numerics.lotteries import Lottery, lottery
from hemodels.numerics.markets import Clearing, clear_markets

__all__ = ["Clearing", "Lottery", "best_saving", "clear_markets", "lottery", "power_grid"]
