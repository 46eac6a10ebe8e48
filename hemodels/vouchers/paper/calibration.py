"""Fit the inputs that the paper leaves out, to its benchmark at θ = 0 alone."""

from functools import partial

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.numerics.arrays import Array
from hemodels.replication.executors import Workers
from hemodels.replication.fitting import fit_in_parallel
from hemodels.replication.records import curve, read
from hemodels.vouchers.economy import Economy, Grid
from hemodels.vouchers.equilibrium import Equilibrium, solve
from hemodels.vouchers.paper.specifications import DEAR_COVER
from hemodels.vouchers.paper.tables import benchmark_moments
from hemodels.vouchers.policy import Policy

# A miss of this size counts as one, in the units of the tables.
SCALES = {
    ("Table 3", "workers insured"): 1.0,
    ("Table 4", "medical spending / output"): 0.15,
    ("Table 4", "gross income"): 0.15,
    ("Table 4", "pension tax"): 0.1,
    ("Table 4", "Medicare tax"): 0.1,
    ("Table 4", "income tax / output"): 0.1,
}
# Start, least and most. Entrants' health is a share of the way up its range. The last input is
# the width of that range if insurers break even, and otherwise the share of claims charged.
INPUTS = {
    "efficiency_unit": (2.7, 1, 10),
    "lowest_health": (1.6, 0.5, 2.9),
    "initial_health": (0.15, 0, 1),
    "shock_ageing": (0.1, 0.03, 2),
    "premium_growth": (3, 1, 10),
    "top_income": (2.3, 1, 5),
    "replacement_rate": (0.41, 0.3, 0.5),
}
LAST_INPUT = {"losses paid": (0.6, 0.3, 1), "break-even": (0.3, 0.05, 2)}
# The break-even fit has many local optima. This start was the best of eight.
BREAK_EVEN_START = 2.69, 1.6, 0.6, 0.055, 6.4, 2.32, 0.41, 0.31


GUESSES = {"losses paid": None, "break-even": DEAR_COVER}


def misses(result: Equilibrium) -> pd.Series:
    """Return the benchmark's scaled distance from each target."""
    printed = read("vouchers", "published.csv").query("column == 'benchmark'")
    targets = printed.set_index(["exhibit", "row"])["published"].to_dict()
    ours, profiles = benchmark_moments(result), result.profiles
    scaled = {key[1]: (ours[key[1]] - targets[key]) / scale for key, scale in SCALES.items()}
    cover = (100 * profiles["take_up"] - curve("vouchers", "Figure 2", "take-up")).loc[25:60] / 8
    spending = curve("vouchers", "Figure 2", "spending over income")
    spending = (100 * profiles["medical_spending"] / profiles["income"] - spending) / (
        1.5 + spending / 10
    )
    by_age = cover.add_prefix("take-up at "), spending.add_prefix("spending at ")
    return pd.concat([pd.Series(scaled), *by_age])


def _inputs(trial: Array, reading: str) -> tuple[Economy, Policy]:
    unit, lowest, initial, ageing, growth, top_income, replacement, last = trial.tolist()
    breaks_even = reading == "break-even"
    highest = lowest + last if breaks_even else 3.5
    economy = Economy(
        efficiency_unit=unit,
        lowest_health=lowest,
        initial_health=min(lowest + initial * (highest - lowest), highest),
        highest_health=highest,
        shock_ageing=ageing,
        premium_growth=growth,
        cost_recovery=1 if breaks_even else last,
    )
    return economy, Policy(top_income=top_income, replacement_rate=replacement)


def _distance(reading: str, grid: Grid | None, trial: Array) -> Array:
    return misses(solve(*_inputs(trial, reading), grid=grid, guess=GUESSES[reading])).to_numpy()


def calibrate(
    reading: str = "losses paid", *, grid: Grid | None = None, executor: Workers | None = None
) -> tuple[Economy, Policy]:
    """Fit eight inputs to six moments of the benchmark and to its insurance and spending by age.

    With ``reading="losses paid"`` insurers may lose money, and the result is the default economy.
    With ``"break-even"`` they may not, and the top of the health range is fitted instead.
    An ``executor``, as in :func:`hemodels.sweep`, solves eight trials at a time.
    """
    _checks.one_of("reading", reading, LAST_INPUT)
    start, least, most = np.array([*INPUTS.values(), LAST_INPUT[reading]]).T
    if reading == "break-even":
        start = np.array(BREAK_EVEN_START)
    fit = fit_in_parallel(
        "Fitting",
        partial(_distance, reading, grid),
        start,
        executor,
        bounds=(least, most),
        diff_step=0.02,
        ftol=0.002,
        x_scale="jac",
        max_nfev=20,
    )
    return _inputs(fit.x, reading)


def report(executor: Workers | None = None) -> str:
    lines = []
    for reading in LAST_INPUT:
        economy, policy = calibrate(reading, executor=executor)
        fitted, missed = (
            vars(economy) | vars(policy),
            misses(solve(economy, policy, guess=GUESSES[reading])),
        )
        lines += [f"{reading}: the sum of squared misses is {missed @ missed:.1f}"]
        lines += [
            f"  {name}: {fitted[name]:.4g}" for name in (*INPUTS, "highest_health", "cost_recovery")
        ]
    return "\n".join(lines)
