"""One backward step: saving within health, and health within the options of cover and work."""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital.continuation import continuation
from hemodels.health_capital.lookups import POINTS, look_up, utility_tables
from hemodels.health_capital.saving import IMPOSSIBLE, Tables
from hemodels.health_capital.stage import CLOSED, Stage, care_needed, own_payment
from hemodels.health_capital.treatment import UNKNOWN, Levels, Place, between_levels, climb_levels
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import bare_kernel, inlined

# An option that trails by this many scales of smoothing has no takers.
REACH = 8.0
# Choosing health anew gains an option less than this share of a period's living.
HOPELESS = 0.15
VALUE, SAVING, HEALTH, CARE, TRANSFER = range(5)
SHARE = VALUE


class Choices(NamedTuple):
    """Values by state, and a row for each option that some in a state take.

    ``state`` is a flat index. The columns of ``plan`` are SHARE, SAVING, HEALTH, CARE and TRANSFER.
    """

    value: Array
    state: Array
    option: Array
    plan: Array


@inlined
def _floor(stage: Stage, tables: Tables, place: Place, bills: Array, untreated: float) -> float:
    """Return the value of the floor: the least care, no saving, and the guaranteed living."""
    health, later = stage.health, tables.later.value
    position = max(untreated - health[0], 0.0) / (health[1] - health[0])
    level = min(int(position), health.size - 2)
    row = place.later + level * tables.outlay.size
    future = later[row] + (position - level) * (later[row + tables.outlay.size] - later[row])
    living = stage.options.floor_living * bills[place.factor]
    living *= (max(untreated, health[0]) / health[0]) ** stage.tastes.health_exponent
    return tables.now * look_up(tables.utility, 0, living) + future


@inlined
def _mix(stage: Stage, found: Array, passes: float, shares: Array, weights: Array) -> float:
    """Split a state among its options by a logit, and return the value of the best."""
    shares[:], value = 0.0, 0.0
    for group, eligible in ((passes, True), (1 - passes, False)):
        if group == 0:
            continue
        for option in range(len(found)):
            allowed = eligible or not stage.options.tested[option]
            weights[option] = found[option, VALUE] if allowed else IMPOSSIBLE
        best, total = IMPOSSIBLE, 0.0
        for option in range(len(found)):
            best = max(best, weights[option])
        scale = stage.smoothing * stage.tastes.now * max(1 + stage.tastes.power * best, 1e-300)
        for option in range(len(found)):
            lag = (best - weights[option]) / scale
            odds = 1.0 if lag == 0 else np.exp(-lag) if lag < REACH else 0.0
            weights[option] = max(odds - np.exp(-REACH), 0.0)
            total += weights[option]
        for option in range(len(found)):
            shares[option] += group * weights[option] / total
        value += group * best
    return value


@bare_kernel
def _choose(
    stage: Stage,
    tables: Tables,
    levels: Levels,
    care: Array,
    table_of: Array,
    scratch: tuple[Array, Array, Array],
    out: Choices,
) -> int:
    kinds, covers, points, assets = out.value.shape
    options, menus, count = stage.options, stage.menus, stage.options.cover.size
    found, shares, weights = scratch
    rows, leader, level, floor = 0, 0, 0, count - 1
    for kind, asset, held, count_up in np.ndindex(kinds, assets, covers, points):
        # Each search starts where the last ended, so go back and forth over health.
        last = points - 1 - count_up if (asset * covers + held) % 2 else count_up
        shock = stage.shock[kind]
        untreated, needed = stage.care.untreated[shock, last], care[shock, last]
        technology = untreated, stage.care.efficiency, stage.care.curvature
        person = (shock * points + last) * points
        bill, passes, cutoff = held * care.size + person, options.passes[asset], -np.inf
        # Under a deductible, care is dear and then cheap, so there may be a peak on either side.
        kink = -1
        while kink < points - 1 and 0 < stage.care.deductible[held] >= levels.bill[bill + kink + 1]:
            kink += 1
        first = leader
        for turn in range(count):
            option = first if turn == 0 else 0 if turn == first else turn
            menu = options.menu[kind, option]
            found[option, VALUE] = IMPOSSIBLE
            if menu == CLOSED or (options.tested[option] and passes == 0):
                continue
            place = Place(
                (menu * points + (0 if menus.by_new_health else last)) * assets + asset,
                assets if menus.by_new_health else 0,
                bill,
                table_of[menu] * care.size + person,
                option * points,
                table_of[menu] * POINTS,
                (kind * tables.later.covers + options.cover[option]) * points * tables.outlay.size,
            )
            spare = menus.top[menu, 0 if menus.by_new_health else last, asset] - levels.bill[bill]
            if option == floor:
                if spare < options.floor_cost:
                    found[option, VALUE] = _floor(stage, tables, place, levels.factor, untreated)
                    found[option, HEALTH] = max(untreated, stage.health[0])
                    found[option, CARE], found[option, TRANSFER] = (
                        needed[0],
                        options.floor_cost - spare,
                    )
                continue
            if spare <= 0:
                continue
            levels.value[:] = UNKNOWN
            for side in range(1 + (kink >= 0)):
                start = (
                    level if kink < 0 else kink if side else min(max(level, kink + 2), points - 1)
                )
                peak = climb_levels(tables, levels, place, start, cutoff if kink < 0 else -np.inf)
                if peak < 0:
                    break
                best = between_levels(tables, levels, stage.health, needed, peak, technology)
                if best[0] > found[option, VALUE]:
                    found[option, 0], found[option, 1], found[option, 2], found[option, 3] = best
                    unit = tables.now * (1 + tables.power * best[0])
                    bar = best[0] - unit * (HOPELESS + REACH * stage.smoothing)
                    if bar > cutoff and (passes == 1 or not options.tested[option]):
                        leader, level, cutoff = option, peak, bar
        out.value[kind, held, last, asset] = _mix(stage, found, passes, shares, weights)
        for option in range(count):
            if shares[option] > 0:
                out.state[rows] = ((kind * covers + held) * points + last) * assets + asset
                out.option[rows], out.plan[rows, SHARE] = option, shares[option]
                for column in range(1, 5):
                    out.plan[rows, column] = found[option, column]
                rows += 1
    return rows


def step_back(stage: Stage, next_value: Array | None) -> Choices:
    """Solve one age, given the next age's values, or None at the last."""
    later, tastes, menus = continuation(stage, next_value), stage.tastes, stage.menus
    untreated, efficiency, curvature, *contract = stage.care
    care = care_needed(stage.health, untreated[..., None], efficiency, curvature)
    price, deductible, coinsurance = (each[:, None, None, None] for each in contract)
    bills = own_payment(price * care, deductible, coinsurance)
    factor = stage.health**tastes.health_exponent / (1 + care) ** tastes.time_exponent

    exponents = (1.0, *sorted(set(menus.exponent.tolist()) - {1.0}))
    points, options = menus.living.shape[-1], stage.options.cover.size
    tables = Tables(
        menus.living.ravel(),
        utility_tables(tastes.power, exponents),
        stage.growth * later.saving,
        later,
        points,
        tastes.now,
        tastes.power,
    )
    levels = Levels(
        (points - 1) / np.maximum(menus.top.ravel(), 1e-300),
        bills.ravel(),
        np.concatenate([factor.ravel() ** exponent for exponent in exponents]),
        np.zeros(options * stage.health.size, dtype=np.int64),
        *np.empty((2, stage.health.size)),
    )
    value = np.empty((len(stage.shock), len(bills), stage.health.size, stage.assets.size))
    # Memory is only claimed as rows are written, and most states take one or two.
    most = value.size * options
    out = Choices(value, np.empty(most, np.int32), np.empty(most, np.int8), np.empty((most, 5)))
    table_of = np.array([exponents.index(each) for each in menus.exponent.tolist()])
    scratch = np.zeros((options, 5)), np.empty(options), np.empty(options)
    rows = _choose(stage, tables, levels, care, table_of, scratch, out)
    return Choices(value, out.state[:rows], out.option[:rows], out.plan[:rows])
