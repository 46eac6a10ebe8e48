"""The middle choice: how much health to buy, for one option and one linear schedule of bills.

Health is h = untreated + efficiency × care^curvature. A *level* is a point of the grid of h, and
its value is that of the best a′ there. The search climbs from level to level until the value falls,
which finds the maximum if the value has one peak over health. That holds where the continuation
value is concave in health, since the cost of health is convex. It can fail near the consumption
floor, where staying sick and having the floor pay is a second peak.

Once the best level is known, the first-order condition places the peak between it and the next.
Under a minimum of care, every level that the minimum already reaches costs the same. The value then
has a kink at the health that the minimum gives, and a peak beside that kink is placed apart.
"""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital.saving import (
    IMPOSSIBLE,
    SHARP,
    SavingProblem,
    Tables,
    best_saving,
    in_utility,
)
from hemodels.health_capital.stage import Stage
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import inlined

# Marks a level whose value has not been computed.
UNKNOWN = 1e250
# Stands in place of a level, or of an offset, where there is none.
NOWHERE = -1


class Levels(NamedTuple):
    """Flat tables whose last axis is the level of health, and what the current search has found."""

    points_per_outlay: Array  # By (menu, health, assets), so levels are ``menu_step`` apart.
    bill: Array  # By (coinsured or full price, insurance held, shock, last health, level).
    health_factor: Array  # By (exponent, shock, last health, level).
    factor_at_minimum: Array  # The same, if each level took only the minimum of care.
    saving_point: Array  # By (option, level): where the last search for a′ ended.
    value: Array  # By level.
    saving: Array  # By level.


class Offsets(NamedTuple):
    """Where the lowest level of one state and option is, in each of the flat tables."""

    menu: int
    menu_step: int
    health_factor: int
    saving_point: int
    utility: int
    continuation: int


class Patient(NamedTuple):
    """A state's needs. The last two fields are offsets in ``Levels.bill``."""

    untreated: float  # Health without any care.
    minimum: float  # The care that they must buy.
    least_health: float  # Health with the least care allowed, within the grid's range.
    care: Array  # What it takes to reach each level.
    coinsured_bills: int
    full_price_bills: int  # NOWHERE if even the least care passes the deductible.


class Treatment(NamedTuple):
    """The best health, with its value, its a′ and its care."""

    value: float
    saving: float
    health: float
    care: float
    gain_over_cost: float  # The marginal value of health over that of care's cost; NaN if unknown.


@inlined
def _saving_problem(
    tables: Tables, levels: Levels, offsets: Offsets, level: int, bill: float, factors: Array
) -> SavingProblem:
    menu = offsets.menu + level * offsets.menu_step
    return SavingProblem(
        living_start=menu * tables.outlay_points,
        utility_start=offsets.utility,
        continuation_start=offsets.continuation + level * tables.saving_cost.size,
        points_per_outlay=levels.points_per_outlay[np.uint64(menu)],
        bill=bill,
        health_factor=factors[np.uint64(offsets.health_factor + level)],
    )


@inlined
def value_at(tables: Tables, levels: Levels, offsets: Offsets, bills: int, level: int) -> float:
    """Return the value of a level of health with the best a′, searching for that only once."""
    index = np.uint64(level)
    if levels.value[index] == UNKNOWN:
        bill = levels.bill[np.uint64(bills + level)]
        problem = _saving_problem(tables, levels, offsets, level, bill, levels.health_factor)
        start = np.uint64(offsets.saving_point + level)
        levels.value[index], levels.saving[index], levels.saving_point[start] = best_saving(
            tables, problem, levels.saving_point[start]
        )
    return levels.value[index]


@inlined
def best_level(
    tables: Tables,
    levels: Levels,
    offsets: Offsets,
    bills: int,
    level: int,
    give_up_below: float,
    is_corner: bool,
) -> int:
    """Climb from ``level``, first upward and then downward, and return the peak.

    Return NOWHERE if the first value is under ``give_up_below``. If ``level`` is known to be a
    corner solution and is affordable, only its own value is computed.
    """
    last, trial, highest, step = levels.value.size - 1, level, -np.inf, 1
    # Each call of value_at is a copy of its machine code, so one call serves both directions.
    while True:
        value = value_at(tables, levels, offsets, bills, trial) if 0 <= trial <= last else -np.inf
        if highest == -np.inf and IMPOSSIBLE < value < give_up_below:
            return NOWHERE
        if is_corner and value > IMPOSSIBLE:
            return level
        is_corner = False
        if value > highest or (step < 0 and value == IMPOSSIBLE == highest):
            level, highest = trial, value
        elif step > 0:
            step = -1
        else:
            # `between_levels` needs three values, even at an end of the grid.
            third = 2 if level == 0 else last - 2 if level == last else level
            if levels.value[third] != UNKNOWN:
                return level
            trial = third
            continue
        trial = level + step


@inlined
def between_levels(
    stage: Stage, tables: Tables, levels: Levels, patient: Patient, level: int
) -> Treatment:
    """Return the best treatment near the best ``level``.

    Near it, the value is close to a constant + gain × health − cost × care. Three levels give those
    three coefficients, and the first-order condition then has a closed form.
    """
    health, efficiency, curvature = stage.health, stage.care.efficiency, stage.care.curvature
    untreated, care, value, saving = patient.untreated, patient.care, levels.value, levels.saving
    middle = min(max(level, 1), health.size - 2)
    bend = 2 * value[middle] - value[middle - 1] - value[middle + 1]
    convexity = care[middle - 1] + care[middle + 1] - 2 * care[middle]
    gain_over_cost = 0.0 if level == 0 else np.nan
    if convexity > 0 and 0 < bend < in_utility(SHARP, tables, value[level]):
        cost, step = bend / convexity, health[1] - health[0]
        gain = (value[middle + 1] - value[middle] + cost * (care[middle + 1] - care[middle])) / step
        gain_over_cost = gain / cost
        # This has the sign of the value's slope in health, and needs no costly power.
        slope = gain * curvature * (health[level] - untreated) - cost * care[level]
        other = level + 1 if slope > 0 or care[level] == 0 else level - 1
        if gain > 0 and 0 <= other < health.size:
            bought = (gain * curvature * efficiency / cost) ** (1 / (1 - curvature))
            reached = untreated + bought * cost / (gain * curvature)
            if bought < patient.minimum:
                bought, reached = patient.minimum, patient.least_health
            if (reached - health[level]) * (reached - health[other]) < 0:
                share = (bought - care[level]) / (care[other] - care[level])
                return Treatment(
                    value[level] + gain * (reached - health[level]) - cost * (bought - care[level]),
                    saving[level] + share * (saving[other] - saving[level]),
                    reached,
                    bought,
                    gain_over_cost,
                )
    reached = max(health[level], patient.least_health)
    return Treatment(value[level], saving[level], reached, care[level], gain_over_cost)


@inlined
def level_below_kink(patient: Patient, peak: int) -> int:
    """Return the last level that the minimum of care reaches, if it is ``peak`` or the one below.

    Otherwise, or if it is the top level, return NOWHERE.
    """
    level = peak if patient.care[peak] == patient.minimum else peak - 1
    if patient.minimum == 0 or not 0 <= level < patient.care.size - 1:
        return NOWHERE
    return level if patient.care[level] == patient.minimum < patient.care[level + 1] else NOWHERE


@inlined
def above_kink(
    stage: Stage,
    tables: Tables,
    levels: Levels,
    offsets: Offsets,
    bills: int,
    patient: Patient,
    level: int,
) -> Treatment:
    """Return the best treatment from the minimum of care up to the level above ``level``.

    The upper level is solved once more, as if the minimum sufficed to reach it. That separates the
    gain from health from the cost of care, and nothing has to be extrapolated.
    """
    health, efficiency, curvature = stage.health, stage.care.efficiency, stage.care.curvature
    value, saving, above, step = levels.value, levels.saving, level + 1, health[1] - health[0]
    bill, start = levels.bill[bills + level], levels.saving_point[offsets.saving_point + level]
    problem = _saving_problem(tables, levels, offsets, above, bill, levels.factor_at_minimum)
    free_value, free_saving, _ = best_saving(tables, problem, start)
    if min(free_value, value[level]) == IMPOSSIBLE:
        return Treatment(value[level], saving[level], patient.least_health, patient.minimum, np.nan)

    most_extra = patient.care[above] - patient.minimum
    gain, cost = (free_value - value[level]) / step, (free_value - value[above]) / most_extra
    bought, reached = patient.minimum, patient.least_health
    if gain * curvature * (reached - patient.untreated) > cost * bought:
        bought, reached = patient.care[above], health[above]
        if gain * curvature * (reached - patient.untreated) < cost * bought:
            bought = (gain * curvature * efficiency / cost) ** (1 / (1 - curvature))
            reached = patient.untreated + bought * cost / (gain * curvature)
    healthier, extra = (reached - health[level]) / step, (bought - patient.minimum) / most_extra
    return Treatment(
        value[level]
        + healthier * (free_value - value[level])
        + extra * (value[above] - free_value),
        saving[level]
        + healthier * (free_saving - saving[level])
        + extra * (saving[above] - free_saving),
        reached,
        bought,
        np.nan,
    )


@inlined
def predicted_corner(stage: Stage, patient: Patient, gain_over_cost: float, margin: float) -> int:
    """Return the end of the grid at which this gain over cost puts health, or else NOWHERE.

    Health's marginal cost in care is care / (curvature × (h − untreated)). The top is predicted if
    the gain exceeds that by the factor ``margin``, and the bottom if it falls short there.
    """
    if margin == np.inf:
        return NOWHERE
    health, care, gain = stage.health, patient.care, gain_over_cost * stage.care.curvature
    if gain * (health[-1] - patient.untreated) > margin * care[-1]:
        return health.size - 1
    too_costly = care[0] > max(gain * (health[0] - patient.untreated), patient.minimum)
    return 0 if too_costly and gain_over_cost >= 0 else NOWHERE
