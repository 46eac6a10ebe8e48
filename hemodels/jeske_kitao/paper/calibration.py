"""Fit the two levels that the paper does not print, to its benchmark alone."""

import numpy as np

from hemodels.jeske_kitao.economy import Economy
from hemodels.jeske_kitao.equilibrium import solve
from hemodels.numerics import clear_markets
from hemodels.numerics.arrays import Array
from hemodels.replication.records import read


def _economy(levels: Array) -> Economy:
    return Economy(productivity=float(levels[0]), government_spending=float(levels[1]))


def calibrate() -> Economy:
    """Fit productivity to a mean salary of one, and government spending to the printed τ_y.

    The defaults of :class:`Economy` are this fit, rounded.
    """
    printed = read("jeske_kitao", "published.csv").query("exhibit == 'Table 1' and targeted")

    def misses(levels: Array) -> Array:
        moments = solve(_economy(levels)).moments
        tax = printed["published"].item() / 100
        return np.array([1 - moments["mean_salary"], tax - moments["proportional_tax"]])

    names = ["the fit of the mean salary", "the fit of the proportional tax"]
    return _economy(clear_markets(misses, [1, 0.25], [0.6, 0.8], names, tolerance=1e-5).prices)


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
