"""Fit the two levels that the paper does not print, to its benchmark alone."""

from dataclasses import replace

import numpy as np

from hemodels.jeske_kitao.economy import Economy
from hemodels.jeske_kitao.equilibrium import solve
from hemodels.numerics import clear_markets
from hemodels.numerics.arrays import Array
from hemodels.replication.records import read


def _fit(economy: Economy, start: list[float], share: float | None, tolerance: float) -> Economy:
    printed = read("jeske_kitao", "published.csv").query("exhibit == 'Table 1' and targeted")

    def with_levels(levels: Array) -> Economy:
        return replace(economy, productivity=float(levels[0]), government_spending=float(levels[1]))

    def misses(levels: Array) -> Array:
        moments = solve(with_levels(levels)).moments
        if share is None:
            spending = printed["published"].item() / 100 - moments["proportional_tax"]
        else:
            spending = share * moments["output"] - levels[1]
        return np.array([1 - moments["mean_salary"], spending])

    names = ["the fit of the mean salary", "the fit of government spending"]
    return with_levels(clear_markets(misses, start, [0.6, 0.8], names, tolerance=tolerance).prices)


def refit(economy: Economy, spending_share: float | None = None) -> Economy:
    """Fit both levels again under another specification, or set spending as a share of output."""
    return _fit(economy, [economy.productivity, economy.government_spending], spending_share, 5e-5)


def calibrate() -> Economy:
    """Fit productivity to a mean salary of one, and government spending to the printed τ_y.

    The defaults of :class:`Economy` are this fit, rounded.
    """
    return _fit(Economy(), [1, 0.25], None, 1e-5)


def report() -> str:
    fitted = calibrate()
    moments = solve(fitted).moments
    share = fitted.government_spending / moments["output"]
    return (
        f"productivity: {fitted.productivity:.4f}\n"
        f"government_spending: {fitted.government_spending:.4f} "
        f"({share:.2%} of output; printed 18%)\n"
        f"average income tax rate, the credit of 1-B: {moments['average_tax_rate']:.4f}"
    )
