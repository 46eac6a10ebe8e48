"""The outermost choice: among the options of cover and work, and the floor."""

import numpy as np

from hemodels.health_capital.lookups import look_up
from hemodels.health_capital.saving import IMPOSSIBLE, Tables
from hemodels.health_capital.stage import Stage
from hemodels.health_capital.treatment import (
    UNKNOWN,
    Levels,
    Place,
    between_levels,
    climb_levels,
    corner,
)
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined

# An option that trails by this many scales of smoothing has no takers.
REACH = 8.0
# Choosing health anew gains an option less than this share of a period's living.
HOPELESS = 0.15
# What is known of an option. CEILING bounds its value, and CEILING_OF_FITTEST did at top health.
VALUE, SAVING, HEALTH, CARE, TRANSFER, RATIO, CEILING, CEILING_OF_FITTEST = range(8)


@inlined
def weigh(
    stage: Stage,
    tables: Tables,
    levels: Levels,
    place: Place,
    patient: tuple[Array, float, int],
    level: int,
    cutoff: float,
    found: Array,
) -> int:
    """Fill in ``found`` for one option, unless it cannot reach ``cutoff``. Return its level.

    ``patient`` is the care for each level, untreated health, and where the bills at full price are,
    or −1 if even the least care passes the deductible. A patient pays the less of two bills that
    are linear in care, so each is a smooth problem, and the better of the two is the answer.
    """
    (care, untreated, full_price), health, curvature = patient, stage.health, stage.care.curvature
    slack = HOPELESS * tables.now * max(1 + tables.power * max(cutoff, -1e100), 0)
    settled = corner(found[RATIO], health, care, untreated, curvature)
    start, least = level if settled < 0 else settled, cutoff - slack if full_price < 0 else -np.inf
    for side in range(1 + (full_price >= 0)):
        if side:
            place, settled = (
                Place(place[0], place[1], full_price, place[3], place[4], place[5], place[6]),
                -1,
            )
            start = int(min(max(untreated - health[0], 0) / (health[1] - health[0]) + 1, start))
        for each in range(health.size):
            levels.value[each] = UNKNOWN
        peak = climb_levels(tables, levels, place, start, least, settled >= 0)
        if peak < 0:
            found[CEILING] = levels.value[start] + slack
            return level
        best = levels.value[peak], levels.saving[peak], health[peak], care[peak], found[RATIO]
        if peak != settled:
            technology = untreated, stage.care.efficiency, curvature
            best = between_levels(tables, levels, health, care, peak, technology)
        # Two peaks of all but equal height are blended, so that demand has no jump.
        band = 2 * stage.smoothing * tables.now * max(1 + tables.power * best[0], 1e-300)
        share = min(max(0.5 + (best[0] - found[VALUE]) / band, 0.0), 1.0) if side else 1.0
        for column in (SAVING, HEALTH, CARE):
            found[column] = (1 - share) * found[column] + share * best[column]
        found[VALUE] = max(best[0], found[VALUE])
        if not side:
            found[RATIO], level, start = best[4], peak, peak
    found[CEILING] = found[VALUE]
    return level


@inlined
def floor_value(
    stage: Stage, tables: Tables, place: Place, factors: Array, untreated: float
) -> float:
    """Return the value of the floor: the least care, no saving, and the guaranteed living."""
    health, later = stage.health, tables.later.value
    position = max(untreated - health[0], 0.0) / (health[1] - health[0])
    level = min(int(position), health.size - 2)
    row = place.later + level * tables.outlay.size
    future = later[row] + (position - level) * (later[row + tables.outlay.size] - later[row])
    living = stage.options.floor_living * factors[place.factor]
    living *= (max(untreated, health[0]) / health[0]) ** stage.tastes.health_exponent
    return tables.now * look_up(tables.utility, 0, living) + future


@inlined
def mix(stage: Stage, found: Array, passes: float, shares: Array, weights: Array) -> float:
    """Add each option's share of a state, much as a logit would. Return the best value."""
    value, tested = 0.0, stage.options.tested
    for eligible in range(int(passes == 1), 1 + (passes > 0)):
        group, best, total = passes if eligible else 1 - passes, IMPOSSIBLE, 0.0
        for option in range(tested.size):
            if found[option, VALUE] > best and (eligible or not tested[option]):
                best = found[option, VALUE]
        scale = stage.smoothing * stage.tastes.now * max(1 + stage.tastes.power * best, 1e-300)
        for option in range(tested.size):
            lag, weights[option] = best - found[option, VALUE], 0.0
            if lag < REACH * scale and (eligible or not tested[option]):
                # A power of this ramp is all but the exponential, and ends at zero without a jump.
                ramp = 1 - lag / (REACH * scale)
                weights[option] = ramp**8
                total += weights[option]
        total = group / total
        for option in range(tested.size):
            shares[option] += total * weights[option]
        value += group * best
    return value
