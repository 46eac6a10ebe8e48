"""Two least-squares fits to the benchmark alone.

The first finds what the paper leaves out, so as to match its model's moments. The second is a
recalibration: it moves the paper's internal parameters too, so as to match its data.
"""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from hemodels import ConvergenceError
from hemodels.display.progress import progress
from hemodels.jang import equilibrium
from hemodels.jang.economy import COARSE, YEARS, Economy, Grid, Prices
from hemodels.jang.equilibrium import Equilibrium
from hemodels.jang.equilibrium import report as report_on
from hemodels.jang.paper.tables import benchmark_numbers
from hemodels.jang.policy import Policy
from hemodels.jang.states import build
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import one_thread
from hemodels.replication.executors import Workers, one_task
from hemodels.replication.records import read
from hemodels.replication.sweeps import sweep

# Each unknown has a start and bounds. A name with a number is one entry of a row.
Unknowns = dict[str, tuple[float, float, float]]
UNPUBLISHED: Unknowns = {
    "wage_dispersion": (0.77, 0.5, 1.1),
    "largest_shock": (0.9, 0.6, 0.99),
    "emergency_loss 0": (0.03, 0.005, 0.2),
    "emergency_loss 1": (0.2, 0.05, 0.7),
    "emergency_bill 0": (0.04, 0.005, 0.1),
    "emergency_bill 1": (0.16, 0.1, 0.3),
    # The paper prints an annual 0.99, so these bounds keep to what rounds to it.
    "discount": (0.99**YEARS, 0.985**YEARS, 0.995**YEARS),
}
INTERNAL: Unknowns = {
    "discount": (0.9917**YEARS, 0.7, 1.05),
    "consumption_weight": (0.641, 0.3, 0.95),
    "substitution": (0.321, 0.15, 0.9),
    "value_of_life": (35.573, 5, 100),
    "persistence": (0.963**YEARS, 0.8, 0.95),
    "wage_dispersion": (0.725, 0.5, 1.1),
    "emergency_scale": (0.314, 0.1, 0.6),
    "shock_scale": (0.02, 0.002, 0.2),
    "shock_curvature": (0.54, 0.3, 1.2),
    "medicaid_income_limit": (0.104, 0.02, 0.2),
    "individual_markup": (0.02, 0, 0.5),
    "offer_shift": (0.156, -1, 2),
    "default_penalty": (0.137, 0.02, 0.6),
    "largest_expense": (0.043, 0.005, 0.06),
}


def with_values(economy: Economy, values: dict[str, float]) -> tuple[Economy, Policy]:
    changes: dict[str, Any] = {}
    for label, value in values.items():
        name, _, entry = label.partition(" ")
        if entry:
            changes.setdefault(name, list(getattr(economy, name)))[int(entry)] = value
        else:
            changes[name] = value
    limit = changes.pop("medicaid_income_limit", Policy().medicaid_income_limit)
    return replace(economy, **changes), Policy(medicaid_income_limit=limit)


class Trial(NamedTuple):
    """What a fit needs of an equilibrium, without the arrays that would be slow to send."""

    economy: Economy
    policy: Policy
    prices: Prices
    numbers: pd.Series
    age_groups: pd.DataFrame


def normalized(
    economy: Economy, policy: Policy, grid: Grid, like: Equilibrium | Trial | None
) -> Equilibrium:
    """Solve with z and Λ set, as in the paper, so that output and the price of care are one."""
    if like is not None:
        economy = replace(
            economy,
            productivity=like.economy.productivity,
            hospital_markup=like.economy.hospital_markup,
        )
    with one_thread():
        guess = like.prices if like else equilibrium.GUESS
        response = equilibrium.find_prices(
            build(economy, grid), policy, guess, normalize=True, tolerance=1e-4
        )
        return report_on(response, policy)


def _trial(grid: Grid, like: Trial | None, inputs: tuple[Economy, Policy]) -> Trial:
    result = normalized(*inputs, grid, like)
    numbers = benchmark_numbers(result)
    return Trial(result.economy, result.policy, result.prices, numbers, result.age_groups)


def _fit(
    economy: Economy, unknowns: Unknowns, targets: pd.Series, executor: Workers | None
) -> tuple[Economy, Policy]:
    last: Trial | None = None
    start, low, high = np.array(list(unknowns.values())).T

    def trials(positions: Array) -> list[Trial]:
        """All start from the same prices, so the order in which they are solved cannot matter."""
        rows = (low + positions * (high - low)).tolist()
        cases = [with_values(economy, dict(zip(unknowns, row, strict=True))) for row in rows]
        solved = sweep(partial(_trial, COARSE, last), cases, executor)
        bar.update(len(solved))
        return solved

    def scaled(trial: Trial) -> Array:
        # In units of the ledger's 7%. The loss is robust, so a moment out of reach bends no other.
        return (trial.numbers[targets.index] / targets - 1).to_numpy() / 0.07

    def misses(position: Array) -> Array:
        nonlocal last
        last = trials(position[None])[0]
        return scaled(last)

    def slopes(position: Array) -> Array:
        """Take steps of 4% of each range, which stand clear of the solver's noise."""
        here, steps = misses(position), np.where(position > 0.5, -0.04, 0.04)
        moved = trials(position + np.diag(steps))
        return np.transpose([scaled(each) - here for each in moved]) / steps

    with progress("Fitting the benchmark") as bar:
        fit = least_squares(
            misses,
            (start - low) / (high - low),
            slopes,
            bounds=(0, 1),
            loss="cauchy",
            f_scale=0.7,
            ftol=0.02,
            max_nfev=20,
        )
        misses(fit.x)
    if not fit.success or last is None:
        raise ConvergenceError("the fit to the benchmark", 0.07 * float(np.abs(fit.fun).max()))
    # The search ran on a coarser grid, so set output and the price of care again.
    result = one_task(partial(_trial, Grid(), last, (last.economy, last.policy)), executor)
    means = result.age_groups
    economy = replace(
        result.economy,
        mean_emergency_probability=tuple(means["emergency_probability"]),
        mean_dispersion=tuple(means["shock_dispersion"]),
    )
    return economy, result.policy


def calibrate(*, executor: Workers | None = None) -> Economy:
    """Fit the inputs that the paper leaves out to its model's moments in Tables 1 and 2.

    The defaults of :class:`Economy` are one run of this fit, rounded. The emergencies' losses and
    the severe bill are weakly identified, and differ between runs that start from other prices.
    It takes a few minutes. An ``executor``, as in :func:`hemodels.sweep`, solves seven trials at
    a time.
    """
    printed = read("jang", "published.csv").query("targeted and exhibit in ('Table 1', 'Table 2')")
    return _fit(Economy(), UNPUBLISHED, printed.set_index("row")["published"], executor)[0]


def recalibrate(*, executor: Workers | None = None) -> tuple[Economy, Policy]:
    """Fit 14 of the paper's internal parameters to the data in its Table 2.

    ``RECALIBRATED`` is one run of this fit, rounded. The parameters are weakly identified, so a run
    can end at others that fit about as well. It takes a few minutes. An ``executor`` solves 14
    trials at a time.
    """
    data = read("jang", "survey.csv").query("source == 'Table 2'").set_index("statistic")["value"]
    return _fit(Economy(), INTERNAL, data, executor)


def report(executor: Workers | None = None) -> str:
    def changed(economy: Economy, unknowns: Unknowns) -> str:
        names = {label.partition(" ")[0] for label in unknowns} - {"medicaid_income_limit"}
        names |= {
            "productivity",
            "hospital_markup",
            "mean_emergency_probability",
            "mean_dispersion",
        }
        return "\n".join(
            f"  {name} = {np.round(getattr(economy, name), 4).tolist()}" for name in sorted(names)
        )

    economy, policy = recalibrate(executor=executor)
    return (
        f"What the paper leaves out:\n{changed(calibrate(executor=executor), UNPUBLISHED)}\n"
        f"Recalibrated to its data:\n{changed(economy, INTERNAL)}\n"
        f"  medicaid_income_limit = {policy.medicaid_income_limit:.4f}"
    )
