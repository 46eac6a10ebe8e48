"""Utility from a table. The search needs it some 10⁸ times, and a power would be most of its cost.

The leading bits of a float are its exponent and then its leading digits, so they index a table
whose points are about 0.2% apart, whatever the size of the number.
"""

from functools import lru_cache

import numpy as np

from hemodels.health_capital.stage import utility
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined

SMALLEST, LARGEST = 2.0**-20, 2.0**20
DROPPED_BITS = 43
FIRST, LAST = (int(np.float64(end).view(np.int64)) >> DROPPED_BITS for end in (SMALLEST, LARGEST))
POINTS = LAST - FIRST + 2


@lru_cache(maxsize=8)
def utility_tables(power: float, exponents: tuple[float, ...]) -> Array:
    """Return the utility of Q at the points Q^exponent, for one exponent after another."""
    points = ((FIRST + np.arange(POINTS, dtype=np.int64)) << DROPPED_BITS).view(np.float64)
    with np.errstate(over="ignore"):
        tables = [utility(points, power / exponent) / exponent for exponent in exponents]
    return np.clip(np.concatenate(tables), -1e200, 1e200)


@inlined
def look_up(tables: Array, start: int, number: float) -> float:
    bits = np.float64(min(max(number, SMALLEST), LARGEST)).view(np.int64)
    point = np.uint64(start + (bits >> DROPPED_BITS) - FIRST)
    step = (bits & (2**DROPPED_BITS - 1)) * 2.0**-DROPPED_BITS
    return tables[point] + step * (tables[point + np.uint64(1)] - tables[point])
