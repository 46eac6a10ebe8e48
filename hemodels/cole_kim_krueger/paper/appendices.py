"""Appendix B.1's wage law with unregulated insurance, and Appendix H.1's subsamples."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from hemodels import ConvergenceError
from hemodels.cole_kim_krueger.economy import Economy, Grid, Prices
from hemodels.cole_kim_krueger.equilibrium import SHAPE, solve
from hemodels.cole_kim_krueger.paper.benchmark import benchmark_moments
from hemodels.cole_kim_krueger.paper.data import survey_table
from hemodels.cole_kim_krueger.primitives import expected_claims, expected_output
from hemodels.numerics.arrays import Array


def common_wages(economy: Economy) -> tuple[Array, Array]:
    """Return the lowest and highest output that every state of health can reach, by type and age.

    Where the first exceeds the second, no choice of coverage makes workers equally productive.
    """
    untreated, treated = (expected_output(economy, np.full(SHAPE, end), Grid()) for end in (1, 0))
    return untreated.max(axis=-1, keepdims=True), treated.min(axis=-1, keepdims=True)


def unregulated_contracts(economy: Economy, wage: Array) -> Prices:
    """Return equation (52)'s contracts: each worker buys the coverage that makes them worth it.

    A worker whose output cannot equal ``wage`` is at a corner, with full coverage or none.
    """
    low, high = np.zeros(SHAPE), np.ones(SHAPE)
    for _ in range(45):
        cutoff = (low + high) / 2
        too_productive = expected_output(economy, cutoff, Grid()) > wage
        low, high = np.where(too_productive, cutoff, low), np.where(too_productive, high, cutoff)
    return Prices(cutoff, np.broadcast_to(wage, SHAPE), expected_claims(economy, cutoff))


def subsample_economy(subsample: str) -> tuple[Economy, pd.Series]:
    """Refit A(t, educ) to a subsample of Table 17; return the economy and the 14 misses.

    Each of the model's wage moments is asked to move by the subsample's difference from the full
    sample, so that the paper's own misses of the full sample are not counted as a difference.
    """
    default, printed = Economy(), survey_table(17).filter(like="log wage", axis=0)
    shift = printed[subsample] - printed["all"]
    targets = benchmark_moments(solve(default))[shift.index] + shift

    def with_returns(returns: Array) -> Economy:
        return replace(default, health_return=tuple(map(tuple, returns.reshape(2, -1))))

    def misses(returns: Array) -> Array:
        return (benchmark_moments(solve(with_returns(returns)))[shift.index] - targets).to_numpy()

    fit = least_squares(misses, np.ravel(default.health_return), bounds=(0, np.inf), ftol=1e-4)
    if not fit.success:
        raise ConvergenceError(f"the fit to Table 17's {subsample}", float(np.abs(fit.fun).max()))
    return with_returns(fit.x), pd.Series(fit.fun, shift.index)
