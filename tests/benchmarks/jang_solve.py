"""One measurement of Jang's economy for run.py: `jang_solve.py speed|grid CORE...`."""

import os
import resource
import sys
import timeit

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


def grid():
    base = jang.solve()
    finer = jang.solve(grid=jang.Grid().refined(2), guess=base.prices)
    before, after = (
        jang.table(2, results={"benchmark": each})["benchmark"] for each in (base, finer)
    )
    small = ["take-up, individual", "take-up, Medicaid"]
    return 100 * (after / before - 1).drop(small).abs().max(), 100 * (after - before)[
        small
    ].abs().max()


if __name__ == "__main__":
    os.sched_setaffinity(0, map(int, sys.argv[2:]))
    print(*{"speed": speed, "grid": grid}[sys.argv[1]]())
