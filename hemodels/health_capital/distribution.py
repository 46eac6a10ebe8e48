"""One forward step: people follow their plans, and what they do is added up."""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital.household import SHARE, Choices
from hemodels.health_capital.options import CARE, HEALTH, SAVING, TRANSFER
from hemodels.health_capital.stage import Stage, own_payment
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel

TOTALS = ("people", "care", "bills", "own_payments", "health", "saving", "transfers", "on_floor")


class Flows(NamedTuple):
    """Where a cohort goes, and what it does.

    ``landed`` is on (kind, next cover, health, assets), before the shocks. ``ordered`` is the mass
    at each point of the menus, and ``totals`` is on (TOTALS, cover held).
    """

    landed: Array
    ordered: Array
    totals: Array


@kernel
def _follow(stage: Stage, choices: Choices, mass: Array, out: Flows) -> None:
    _, covers, points, assets = mass.shape
    grid, care, menus, people = stage.assets, stage.care, stage.menus, mass.ravel()
    outlays, point = menus.living.shape[-1] - 1, 0
    for row, state in enumerate(choices.state):
        if people[state] == 0:
            continue
        rest, asset = divmod(state, assets)
        rest, last = divmod(rest, points)
        kind, held = divmod(rest, covers)
        option, plan = choices.option[row], choices.plan[row]
        weight, saving, bill = (
            people[state] * plan[SHARE],
            plan[SAVING],
            care.price[held] * plan[CARE],
        )
        own = min(
            bill, care.deductible[held] + care.coinsurance[held] * (bill - care.deductible[held])
        )
        amounts = 1.0, plan[CARE], bill, own, plan[HEALTH], saving, plan[TRANSFER]
        for total in range(7):
            out.totals[total, held] += weight * amounts[total]
        out.totals[7, held] += weight * (plan[TRANSFER] > 0)

        while point > 0 and grid[point] > saving:
            point -= 1
        while point < assets - 2 and grid[point + 1] < saving:
            point += 1
        richer = (saving - grid[point]) / (grid[point + 1] - grid[point])
        position = (plan[HEALTH] - stage.health[0]) / (stage.health[1] - stage.health[0])
        level = min(int(position), points - 2)
        healthier = min(position - level, 1.0)
        menu, cover = stage.options.menu[kind, option], stage.options.cover[option]
        for step, share in enumerate((weight * (1 - healthier), weight * healthier)):
            out.landed[kind, cover, level + step, point] += share * (1 - richer)
            out.landed[kind, cover, level + step, point + 1] += share * richer
            paid_on = level + step if menus.by_new_health else last
            top = max(menus.top[menu, paid_on, asset], 1e-300)
            place = min((own + stage.growth * saving) / top, 1.0) * outlays
            below = min(int(place), outlays - 1)
            out.ordered[menu, paid_on, asset, below] += share * (below + 1 - place)
            out.ordered[menu, paid_on, asset, below + 1] += share * (place - below)


def step_forward(stage: Stage, choices: Choices, mass: Array, covers: int) -> tuple[Flows, Array]:
    """Return a cohort's flows, and its survivors' distribution over the next age's ``covers``."""
    landed = np.zeros((len(mass), covers, *mass.shape[2:]))
    flows = Flows(
        landed, np.zeros(stage.menus.living.shape), np.zeros((len(TOTALS), mass.shape[1]))
    )
    _follow(stage, choices, np.ascontiguousarray(mass), flows)
    return flows, (stage.chain.T @ landed.reshape(len(mass), -1)).reshape(-1, *landed.shape[1:])


def by_state(choices: Choices, amounts: Array) -> Array:
    """Average an amount for each row of the plans over the options that a state takes."""
    means = np.bincount(choices.state, choices.plan[:, SHARE] * amounts, choices.value.size)
    return means.reshape(choices.value.shape)


def outlays(stage: Stage, choices: Choices) -> Array:
    """Return what each row of the plans spends on bills and saving."""
    held = np.unravel_index(choices.state, choices.value.shape)[1]
    price, deductible, coinsurance = (each[held] for each in stage.care[3:])
    own = own_payment(price * choices.plan[:, CARE], deductible, coinsurance)
    return own + stage.growth * choices.plan[:, SAVING]


def read_menus(stage: Stage, choices: Choices, outlay: Array, *tables: Array) -> list[Array]:
    """Interpolate tables that are shaped like the menus' ``living``, at each row of the plans."""
    kind, _, last, asset = np.unravel_index(choices.state, choices.value.shape)
    menu = stage.options.menu[kind, choices.option]
    position = np.interp(choices.plan[:, HEALTH], stage.health, np.arange(stage.health.size))
    position = position if stage.menus.by_new_health else last.astype(float)
    level = np.minimum(position.astype(int), stage.health.size - 2)
    found, end = [np.zeros(len(outlay)) for _ in tables], tables[0].shape[-1] - 1
    for paid_on, share in ((level, level + 1 - position), (level + 1, position - level)):
        top = np.maximum(stage.menus.top[menu, paid_on, asset], 1e-300)
        place = np.minimum(outlay / top, 1) * end
        below = np.minimum(place.astype(int), end - 1)
        for total, table in zip(found, tables, strict=True):
            low, high = (table[menu, paid_on, asset, below + step] for step in (0, 1))
            total += share * (low + (place - below) * (high - low))
    return found
