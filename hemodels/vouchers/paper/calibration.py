"""Fit the inputs that the paper leaves out, to its benchmark at θ = 0 alone."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.numerics.arrays import Array
from hemodels.replication.executors import Workers
from hemodels.replication.fitting import fit_in_parallel
from hemodels.replication.records import curve, read
from hemodels.vouchers.economy import AGES, WORKING_AGES, Economy, Grid
from hemodels.vouchers.equilibrium import Equilibrium, solve
from hemodels.vouchers.paper.specifications import DEAR_COVER, READINGS, grid_of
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
# A minimum of care adds precautionary saving, so its fit has the interest rate as a target too.
WITH_INTEREST = SCALES | {("Table 4", "interest rate"): 0.1}
# Each input's start, least and most, in each specification that has a fit of its own.
INPUTS = {
    "minimum of care": {
        "efficiency_unit": (2.69, 1, 10),
        "initial_health": (0.8, 0.01, 3),
        "shock_ageing": (1.55, 0.03, 4),
        "premium_growth": (9, 1, 10),
        "top_income": (2.31, 1, 5),
        "replacement_rate": (0.408, 0.3, 0.5),
        # The minimum of care grows geometrically from 25 to 60, and again from 65 to 85.
        "minimum at 20": (0.25, 0.01, 10),
        "minimum at 25": (1.74, 0.01, 10),
        "minimum at 60": (2.45, 0.01, 10),
        "minimum at 65": (3.55, 0.01, 10),
        "minimum at 85": (5.4, 0.01, 10),
    },
    "losses paid": {
        "efficiency_unit": (2.7, 1, 10),
        "lowest_health": (1.6, 0.5, 2.9),
        "entrants' place in the range": (0.15, 0, 1),
        "shock_ageing": (0.1, 0.03, 2),
        "premium_growth": (3, 1, 10),
        "top_income": (2.3, 1, 5),
        "replacement_rate": (0.41, 0.3, 0.5),
        "cost_recovery": (0.6, 0.3, 1),
    },
    # This fit has many local optima, and its start was the best of eight.
    "break-even": {
        "efficiency_unit": (2.69, 1, 10),
        "lowest_health": (1.6, 0.5, 2.9),
        "entrants' place in the range": (0.6, 0, 1),
        "shock_ageing": (0.055, 0.03, 2),
        "premium_growth": (6.4, 1, 10),
        "top_income": (2.32, 1, 5),
        "replacement_rate": (0.41, 0.3, 0.5),
        "width of the range": (0.31, 0.05, 2),
    },
}
GUESSES = {"break-even": DEAR_COVER}
REPORTED = (
    *("efficiency_unit", "shock_ageing", "premium_growth", "top_income", "replacement_rate"),
    *("minimum_care", "lowest_health", "initial_health", "highest_health", "cost_recovery"),
)


def misses(result: Equilibrium) -> pd.Series:
    """Return the benchmark's scaled distance from each target."""
    printed = read("vouchers", "published.csv").query("column == 'benchmark'")
    targets = printed.set_index(["exhibit", "row"])["published"].to_dict()
    ours, profiles = benchmark_moments(result), result.profiles
    scales = WITH_INTEREST if any(result.economy.minimum_care) else SCALES
    scaled = {key[1]: (ours[key[1]] - targets[key]) / scale for key, scale in scales.items()}
    cover = (100 * profiles["take_up"] - curve("vouchers", "Figure 2", "take-up")).loc[25:60] / 8
    spending = curve("vouchers", "Figure 2", "spending over income")
    spending = (100 * profiles["medical_spending"] / profiles["income"] - spending) / (
        1.5 + spending / 10
    )
    by_age = cover.add_prefix("take-up at "), spending.add_prefix("spending at ")
    return pd.concat([pd.Series(scaled), *by_age])


def _inputs(trial: Array, reading: str) -> tuple[Economy, Policy]:
    economy, policy = READINGS[reading]
    inputs: dict[str, Any] = dict(zip(INPUTS[reading], trial.tolist(), strict=True))
    law = {name: inputs.pop(name) for name in ("top_income", "replacement_rate")}
    if reading == "minimum of care":
        first, *ends = (inputs.pop(f"minimum at {age}") for age in (20, 25, 60, 65, 85))
        workers = np.geomspace(ends[0], ends[1], WORKING_AGES - 1)
        retired = np.geomspace(ends[2], ends[3], AGES - WORKING_AGES)
        inputs["minimum_care"] = (first, *workers, *retired)
    else:
        lowest = inputs["lowest_health"]
        width = inputs.pop("width of the range", economy.highest_health - lowest)
        inputs["highest_health"] = lowest + width
        inputs["initial_health"] = lowest + inputs.pop("entrants' place in the range") * width
    return replace(economy, **inputs), replace(policy, **law)


def _distance(reading: str, grid: Grid | None, trial: Array) -> Array:
    return misses(solve(*_inputs(trial, reading), grid=grid, guess=GUESSES.get(reading))).to_numpy()


def calibrate(
    reading: str = "minimum of care", *, grid: Grid | None = None, executor: Workers | None = None
) -> tuple[Economy, Policy]:
    """Fit a specification to moments of the benchmark, and to its insurance and spending by age.

    With ``reading="minimum of care"`` eleven inputs are fitted, five of them for that minimum,
    and the result is the default economy. The other two fits have no minimum, and eight inputs.
    With ``"losses paid"`` insurers may lose money, and with ``"break-even"`` the top of the health
    range is fitted instead. An ``executor``, as in :func:`hemodels.sweep`, solves one trial for
    each input at a time.
    """
    _checks.one_of("reading", reading, INPUTS)
    grid = grid or grid_of(reading)
    start, least, most = np.array(list(INPUTS[reading].values())).T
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
    for reading in INPUTS:
        economy, policy = calibrate(reading, executor=executor)
        fitted = vars(economy) | vars(policy)
        missed = misses(solve(economy, policy, grid=grid_of(reading), guess=GUESSES.get(reading)))
        lines += [f"{reading}: the sum of squared misses is {missed @ missed:.1f}"]
        lines += [f"  {name}: {np.round(fitted[name], 4).tolist()}" for name in REPORTED]
    return "\n".join(lines)
