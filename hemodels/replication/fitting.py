"""Least squares whose trial solves run on an executor."""

from collections.abc import Callable, Iterable
from typing import Any

from scipy.optimize import OptimizeResult, least_squares

from hemodels.display.progress import progress
from hemodels.numerics.arrays import Array
from hemodels.replication.executors import Workers
from hemodels.replication.sweeps import sweep


def fit_in_parallel(
    description: str,
    residuals: Callable[[Array], Array],
    start: Array,
    executor: Workers | None,
    **options: Any,
) -> OptimizeResult:
    """Run scipy's ``least_squares``, with the trials of each Jacobian as one sweep."""

    def solve_all(trials: Iterable[Array]) -> list[Array]:
        found = sweep(residuals, [trial.copy() for trial in trials], executor)
        bar.update(len(found))
        return found

    with progress(description) as bar:
        return least_squares(
            lambda trial: solve_all([trial])[0],
            start,
            # scipy offers its wrapper of the function above, which could not be sent to a worker.
            workers=lambda _, trials: solve_all(trials),
            **options,
        )
