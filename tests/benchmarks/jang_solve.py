"""One measurement of Jang's economy for run.py: `jang_solve.py speed|grid=NAME|fits CORE...`."""

import os
import resource
import sys
import timeit
from concurrent.futures import ProcessPoolExecutor
from dataclasses import astuple

import numpy as np

from hemodels import jang
from hemodels.jang import equilibrium, household, states
from hemodels.numerics.threads import one_thread


def speed():
    jang.solve(grid=jang.Grid().refined(0.6), prices=equilibrium.GUESS)
    model = states.build(jang.Economy(), jang.Grid())
    with one_thread():
        back = timeit.repeat(
            lambda: household.solve_households(model, jang.Policy(), equilibrium.GUESS),
            number=1,
            repeat=3,
        )
    seconds = timeit.timeit(jang.solve, number=1)
    return min(back), seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def grid(name):
    base = jang.baseline(name)
    finer = jang.solve(base.economy, grid=jang.Grid().refined(2), guess=base.prices)
    before, after = (
        jang.table(2, results={"benchmark": each})["benchmark"] for each in (base, finer)
    )
    small = ["take-up, individual", "take-up, Medicaid"]
    debt = (finer.moments - base.moments)["debt_earnings"] / (base.moments["debt_earnings"] + 1e-9)
    relative, in_points = (after / before - 1).drop(small), (after - before)[small]
    return 100 * relative.abs().max(), 100 * in_points.abs().max(), 100 * abs(debt)


def fits():
    """Return how far each fit ends from what ships, at worst, in percent."""

    def numbers(*inputs):
        values = (value for each in inputs for value in astuple(each))
        return np.hstack([np.ravel(value) for value in values if not isinstance(value, str)])

    with ProcessPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        pairs = [
            ([jang.calibrate(executor=pool)], [jang.Economy()]),
            (jang.recalibrate(executor=pool), jang.RECALIBRATED),
        ]
    return [
        100
        * np.max(np.abs(numbers(*found) - numbers(*shipped)) / (np.abs(numbers(*shipped)) + 1e-3))
        for found, shipped in pairs
    ]


if __name__ == "__main__":
    os.sched_setaffinity(0, map(int, sys.argv[2:]))
    task, _, economy = sys.argv[1].partition("=")
    print(*grid(economy) if economy else {"speed": speed, "fits": fits}[task]())
