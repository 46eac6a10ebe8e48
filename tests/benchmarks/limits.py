"""Look for a jump in any economy's results as any of its numbers passes through zero or one.

    python tests/benchmarks/limits.py ECONOMY

Each field of `Economy` and `Policy` is set to zero and to one, and to a hair on either side, as far
as its range allows. Households are solved at the benchmark's prices, and the moments compared.
"""

import runpy
import sys
import warnings
from dataclasses import replace
from importlib import import_module
from itertools import product
from pathlib import Path

import numpy as np

from hemodels import ConvergenceError

DRAWS = runpy.run_path(str(Path(__file__).with_name("draws.py")))
HAIRS = {0: (0.0, 1e-15, -1e-15, 1e-12), 1: (1.0, 1 - 1e-16, 1 + 2e-16, 1 - 1e-12)}
TOLERANCE = 1e-4


def jumps(name):
    """Yield each field and limit at which two or more values solve, and the largest gap."""
    model = import_module(f"hemodels.{name}")
    grid = model.Grid(**DRAWS["GRIDS"].get(name, {}))
    defaults = {"economy": model.Economy(), "policy": model.Policy()}
    with warnings.catch_warnings(action="ignore"):
        prices = model.solve(grid=grid).prices
        for (side, inputs), limit in product(defaults.items(), HAIRS):
            for field, default in DRAWS["numbers_of"](inputs).items():
                found = []
                for value in HAIRS[limit]:
                    try:
                        case = {side: replace(inputs, **{field: np.full_like(default, value)})}
                        found.append(model.solve(**case, grid=grid, prices=prices).moments)
                    except (ValueError, ConvergenceError):
                        continue
                if len(found) > 1:
                    gaps = np.ptp(found, axis=0) / found[0].abs().clip(lower=1)
                    yield field, limit, gaps.idxmax(), gaps.max()


if __name__ == "__main__":
    results = list(jumps(sys.argv[1]))
    for field, limit, moment, gap in results:
        if not gap < TOLERANCE:
            print(f"{field} at {limit}: {moment} jumps by {gap:.1e}")
    smooth = sum(gap < TOLERANCE for *_, gap in results)
    print(f"{sys.argv[1]}: {smooth} of {len(results)} limits are continuous")
