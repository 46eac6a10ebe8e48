"""Fit the inputs that the paper leaves out or rounds away, to its benchmark alone."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from hemodels import ConvergenceError
from hemodels.cole_kim_krueger.economy import HEALTH, PRINTED_NO_SHOCK_PROBABILITY, Economy
from hemodels.cole_kim_krueger.equilibrium import solve
from hemodels.cole_kim_krueger.paper.benchmark import benchmark_moments
from hemodels.numerics.arrays import Array
from hemodels.replication.executors import Workers
from hemodels.replication.fitting import fit_in_parallel
from hemodels.replication.records import read

PRINTED_LOWEST_COST = 0.0001


def misses(economy: Economy, targets: pd.Series) -> pd.Series:
    return benchmark_moments(solve(economy))[targets.index] - targets


def printed_targets() -> pd.Series:
    printed = read("cole_kim_krueger", "published.csv").query("exhibit == 'Table 11' and targeted")
    return printed.set_index("row")["published"]


def _economy(economy: Economy, guess: Array) -> Economy:
    """Unpack four probabilities, seven log masses relative to the first, and one cost."""
    mass = np.exp(np.append(0, guess[4:11]))
    no_diploma, (_, high_cost) = economy.effort_cost
    return replace(
        economy,
        no_shock_probability=guess[:4].tolist(),
        initial_mass=(mass / mass.sum()).reshape(2, 4).tolist(),
        effort_cost=(no_diploma, (guess[11] * PRINTED_LOWEST_COST, high_cost)),
    )


def _residuals(targets: pd.Series, economy: Economy, held: Array, free: Array) -> Array:
    return misses(_economy(economy, np.append(held, free)), targets).to_numpy()


def refit(
    economy: Economy, *, hold_table_7: bool = False, executor: Workers | None = None
) -> Economy:
    """Run :func:`calibrate`'s fit on any economy, if asked without moving g(h) from Table 7."""
    start = np.concatenate([PRINTED_NO_SHOCK_PROBABILITY, np.zeros(7), [1]])
    bounds = np.array([[0] * 4 + [-9] * 7 + [0.5], [0.75] * 4 + [9] * 7 + [1.5]])
    first = len(HEALTH) * hold_table_7
    residuals = partial(_residuals, printed_targets(), economy, start[:first])
    fit = fit_in_parallel(
        "Fitting Table 11", residuals, start[first:], executor, bounds=tuple(bounds[:, first:])
    )
    if not fit.success:
        raise ConvergenceError("the fit to Table 11", float(np.abs(fit.fun).max()))
    return _economy(economy, np.append(start[:first], fit.x))


def calibrate(*, executor: Workers | None = None) -> Economy:
    """Fit g(h), the entering cohort and the lowest cost of effort to 45 moments of Table 11.

    The search starts from Table 7 and a uniform cohort, and the cost must still round to the
    printed 0.0001. No reform is used. The defaults of :class:`Economy` are this fit, rounded.
    An ``executor``, as in :func:`hemodels.sweep`, solves twelve trials at a time.
    """
    return refit(Economy(), executor=executor)


def report(executor: Workers | None = None) -> str:
    fitted, targets = calibrate(executor=executor), printed_targets()
    printed = replace(fitted, no_shock_probability=PRINTED_NO_SHOCK_PROBABILITY)
    rows = {
        "no_shock_probability, Table 7": PRINTED_NO_SHOCK_PROBABILITY,
        "no_shock_probability, fitted": fitted.no_shock_probability,
        "initial_mass, no diploma": fitted.initial_mass[0],
        "initial_mass, diploma": fitted.initial_mass[1],
    }
    return (
        f"{pd.DataFrame(rows, index=HEALTH).T.round(4)}\n"
        f"lowest effort_cost: {fitted.effort_cost[1][0]:.7f} (printed {PRINTED_LOWEST_COST})\n"
        f"largest miss in {len(targets)} moments: {misses(fitted, targets).abs().max():.4f} "
        f"({misses(printed, targets).abs().max():.4f} with Table 7's probabilities)"
    )
