"""How one pass of households and their distribution grows with ten times the asset points.

Each measurement is a new process, for its own peak memory: `scaling.py ECONOMY FACTOR`.
"""

import importlib
import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

from run import report

ASSET_POINTS = {
    "jeske_kitao": ["asset_points"],
    "vouchers": ["asset_points"],
    "aca": ["asset_points"],
    "jang": ["saving_points", "debt_points", "cash_points"],
}
# Twice what linear growth would give, and a fifth of quadratic growth.
LIMIT = 20


def megabytes(name):
    """Read this process's memory. Unlike getrusage's peak, it does not count the parent's."""
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return int(status[name].split()[0]) / 1024


def first_guess(economy):
    if economy.__name__.endswith("vouchers"):
        model = economy.states.build(economy.Economy(), economy.Grid(), has_offers=True)
        return economy.equilibrium.first_guess(model, economy.Policy())
    return economy.equilibrium.GUESS


def one_pass(name, factor):
    """Return CPU seconds, the peak memory, and the part of it that the pass added."""
    economy = importlib.import_module(f"hemodels.{name}")
    prices = first_guess(economy)
    grid = economy.Grid()

    def scaled(by):
        return replace(grid, **{each: int(by * getattr(grid, each)) for each in ASSET_POINTS[name]})

    economy.solve(grid=scaled(0.5), prices=prices)  # Load the kernels.
    before, start = megabytes("VmRSS"), time.process_time()
    economy.solve(grid=scaled(factor), prices=prices)
    return time.process_time() - start, megabytes("VmHWM"), megabytes("VmHWM") - before


def growth(names=ASSET_POINTS):
    for name in names:
        # A first process may have to compile, which takes memory of its own.
        command, environment = [sys.executable, __file__, name], {"NUMBA_NUM_THREADS": "1"}
        outputs = [
            subprocess.check_output([*command, factor], env=os.environ | environment)
            for factor in ("1", "1", "10")
        ]
        small, large = (list(map(float, each.split())) for each in outputs[1:])
        yield report(f"{name}: time at ten times the points", large[0] / small[0], LIMIT, "×")
        yield report(f"{name}: peak memory", large[1] / small[1], LIMIT, "×")
        for seconds, peak, added in (small, large):
            print(f"    {seconds:.2f} s, {peak:.0f} MB, of which the pass added {added:.0f} MB")


if __name__ == "__main__":
    os.environ["HEMODELS_STATIC"] = "1"
    if sys.argv[1:]:
        print(*one_pass(sys.argv[1], int(sys.argv[2])))
    else:
        sys.exit(not all([*growth()]))
