"""One backward step: saving within health, and health within the options of cover and work."""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital.continuation import continuation
from hemodels.health_capital.lookups import POINTS, utility_tables
from hemodels.health_capital.options import (
    CARE,
    CEILING,
    CEILING_OF_FITTEST,
    HEALTH,
    RATIO,
    REACH,
    TRANSFER,
    VALUE,
    floor_value,
    mix,
    weigh,
)
from hemodels.health_capital.saving import IMPOSSIBLE, Tables
from hemodels.health_capital.stage import CLOSED, Stage, care_needed, own_payment
from hemodels.health_capital.treatment import Levels, Place
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import bare_kernel

SHARE = VALUE


class Choices(NamedTuple):
    """Values by state, and a row for each option that some in a state take.

    ``state`` is a flat index. The columns of ``plan`` are SHARE, SAVING, HEALTH, CARE and TRANSFER.
    """

    value: Array
    state: Array
    option: Array
    plan: Array


class Workspace(NamedTuple):
    """``care`` is by (shock, last health, health). No bill is lower under a ``dearer`` cover
    than under the next one.
    """

    care: Array
    dearer: Array
    table_of_menu: Array
    found: Array
    shares: Array
    weights: Array


@bare_kernel
def _choose(stage: Stage, tables: Tables, levels: Levels, space: Workspace, out: Choices) -> int:
    """Go from the fit and well covered to the sick and uninsured, so that values only fall.

    An option's last value is then a ceiling on its next, and most options need no search.
    """
    kinds, covers, points, assets = out.value.shape
    options, menus, found, count = stage.options, stage.menus, space.found, stage.options.cover.size
    rows, leader, level = 0, 0, 0
    for kind, asset, worse, sicker in np.ndindex(kinds, assets, covers, points):
        held, last, shock = covers - 1 - worse, points - 1 - sicker, stage.shock[kind]
        untreated, care = stage.care.untreated[shock, last], space.care[shock, last]
        person, passes = (shock * points + last) * points, float(options.passes[asset])
        bill = held * space.care.size + person
        full_price = bill + covers * space.care.size
        least_bill = min(levels.bill[bill], levels.bill[full_price])
        if not levels.bill[full_price] < levels.bill[bill]:
            full_price = -1
        first, cutoff = leader, -np.inf
        for turn in range(count):
            option = first if turn == 0 else 0 if turn == first else turn
            menu, known = options.menu[kind, option], found[option]
            known[VALUE] = IMPOSSIBLE
            if sicker == 0:
                known[RATIO] = np.nan
                known[CEILING] = known[CEILING_OF_FITTEST] if space.dearer[held] else np.inf
            if known[CEILING] < cutoff or menu == CLOSED or (options.tested[option] and not passes):
                continue
            paid_on, table = 0 if menus.by_new_health else last, space.table_of_menu[menu]
            place = Place(
                (menu * points + paid_on) * assets + asset,
                assets if menus.by_new_health else 0,
                bill,
                table * space.care.size + person,
                option * points,
                table * POINTS,
                (kind * tables.later.covers + options.cover[option]) * points * tables.outlay.size,
            )
            spare = menus.top[menu, paid_on, asset] - least_bill
            if option == count - 1:
                if spare < options.floor_cost:
                    known[VALUE] = floor_value(stage, tables, place, levels.factor, untreated)
                    known[HEALTH], known[CARE] = max(untreated, stage.health[0]), care[0]
                    known[TRANSFER] = options.floor_cost - spare
            elif spare > 0:
                patient = care, untreated, full_price
                peak = weigh(stage, tables, levels, place, patient, level, cutoff, known)
                unit = tables.now * max(1 + tables.power * known[VALUE], 0)
                bar = known[VALUE] - REACH * stage.smoothing * unit
                if bar > max(cutoff, IMPOSSIBLE) and (passes == 1 or not options.tested[option]):
                    leader, level, cutoff = option, peak, bar

        out.value[kind, held, last, asset] = mix(stage, found, passes, space.shares, space.weights)
        for option in range(count):
            if sicker == 0:
                found[option, CEILING_OF_FITTEST] = found[option, CEILING]
            if space.shares[option] > 0:
                out.state[rows] = ((kind * covers + held) * points + last) * assets + asset
                out.option[rows], out.plan[rows, SHARE] = option, space.shares[option]
                for column in range(1, TRANSFER + 1):
                    out.plan[rows, column] = found[option, column]
                rows, space.shares[option] = rows + 1, 0.0
    return rows


def step_back(stage: Stage, next_value: Array | None) -> Choices:
    """Solve one age, given the next age's values, or None at the last."""
    later, tastes, menus = continuation(stage, next_value), stage.tastes, stage.menus
    untreated, efficiency, curvature, *contract = stage.care
    care = care_needed(stage.health, untreated[..., None], efficiency, curvature)
    price, deductible, coinsurance = (each[:, None, None, None] for each in contract)
    bills = np.stack([deductible + coinsurance * (price * care - deductible), price * care])
    own = own_payment(price * care, deductible, coinsurance)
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
    value = np.empty((len(stage.shock), len(own), stage.health.size, stage.assets.size))
    # Memory is only claimed as rows are written, and most states take one or two.
    most = value.size * options
    out = Choices(value, np.empty(most, np.int32), np.empty(most, np.int8), np.empty((most, 5)))
    space = Workspace(
        care,
        np.append(np.all(own[:-1] >= own[1:], axis=(1, 2, 3)), False),
        np.array([exponents.index(each) for each in menus.exponent.tolist()]),
        np.zeros((options, CEILING_OF_FITTEST + 1)),
        *np.zeros((2, options)),
    )
    rows = _choose(stage, tables, levels, space, out)
    return Choices(value, *(each[:rows].copy() for each in out[1:]))
