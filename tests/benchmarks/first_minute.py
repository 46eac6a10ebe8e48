"""Measure what a new user waits for: the import, and each economy's compiling. Linux only."""

import os
import subprocess
import sys
import tempfile

# A cheap solve: at given prices, on a small grid. The vouchers' prices depend on their model.
SOLVES = {
    "two_period": "model.solve(grid=grid, prices=model.Prices(0.1))",
    # Its contracts have a closed form, so there is no search to skip.
    "cole_kim_krueger": "model.solve(grid=grid)",
    "jeske_kitao": "model.solve(grid=grid, prices=model.equilibrium.GUESS)",
    "vouchers": (
        "model.solve(grid=grid, prices=model.equilibrium.first_guess("
        "model.states.build(model.Economy(), grid, True), model.Policy()))"
    ),
    "aca": "model.solve(grid=grid, prices=model.equilibrium.GUESS)",
    "jang": "model.solve(grid=grid, prices=model.equilibrium.GUESS)",
}


def seconds(statement, setup="", **settings):
    """Time a statement in a new process."""
    code = f"{setup}\nimport timeit\nprint(timeit.timeit({statement!r}, number=1, globals=vars()))"
    # A small grid at prices that do not clear may warn of its accuracy.
    command = [sys.executable, "-W", "ignore::RuntimeWarning", "-c", code]
    environment = os.environ | {"HEMODELS_STATIC": "1"} | settings
    return float(subprocess.check_output(command, env=environment))


def first_minute():
    from run import report

    yield report("import hemodels", min(seconds("import hemodels") for _ in range(3)), 0.2, "s")
    for name, solve in SOLVES.items():
        setup = f"from hemodels import {name} as model; grid = model.Grid().refined(0.6)"
        with tempfile.TemporaryDirectory() as folder:
            cold, warm = (seconds(solve, setup, NUMBA_CACHE_DIR=folder) for _ in range(2))
        yield report(f"{name}: compiling, from an empty cache", cold - warm, 25, "s")


if __name__ == "__main__":
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])
    sys.exit(not all(list(first_minute())))
