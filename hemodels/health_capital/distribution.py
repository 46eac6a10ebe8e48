"""One forward step: people follow their policy functions, and what they do is added up."""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital.household import Choices
from hemodels.health_capital.stage import COVERS, Stage, own_payment
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel


class Sums(NamedTuple):
    """Sums over a cohort, each by the insurance held."""

    people: Array
    care: Array
    bills: Array
    out_of_pocket: Array
    health: Array
    saving: Array
    transfers: Array
    on_floor: Array


class Flows(NamedTuple):
    """Where a cohort goes, and what it does."""

    before_shocks: Array  # Its next mass, by (kind, next insurance, health, assets).
    by_outlay: Array  # Its mass at each point of the menus: by (menu, health, assets, outlay).
    sums: Sums


@kernel
def _follow(stage: Stage, choices: Choices, mass: Array, held_as: Array, out: Flows) -> None:
    """Split each row of choices between the neighboring grid points, so as to keep its means."""
    _, covers, healths, assets = mass.shape
    grid, terms, menus, sums, people = stage.assets, stage.care, stage.menus, out.sums, mass.ravel()
    last_outlay, point = menus.living.shape[-1] - 1, 0
    for row, state in enumerate(choices.state):
        if people[state] == 0:
            continue
        rest, asset = divmod(state, assets)
        rest, last_health = divmod(rest, healths)
        kind, held = divmod(rest, covers)
        weight, saving = people[state] * choices.share[row], choices.saving[row]
        bill, deductible = terms.price[held] * choices.care[row], terms.deductible[held]
        out_of_pocket = min(bill, deductible + terms.coinsurance[held] * (bill - deductible))

        column = held_as[held]
        sums.people[column] += weight
        sums.care[column] += weight * choices.care[row]
        sums.bills[column] += weight * bill
        sums.out_of_pocket[column] += weight * out_of_pocket
        sums.health[column] += weight * choices.health[row]
        sums.saving[column] += weight * saving
        sums.transfers[column] += weight * choices.transfer[row]
        sums.on_floor[column] += weight * (choices.transfer[row] > 0)

        # Successive rows save much the same, so the search starts at the last row's point.
        while point > 0 and grid[point] > saving:
            point -= 1
        while point < assets - 2 and grid[point + 1] < saving:
            point += 1
        richer = (saving - grid[point]) / (grid[point + 1] - grid[point])
        position = (choices.health[row] - stage.health[0]) / (stage.health[1] - stage.health[0])
        level = min(int(position), healths - 2)
        healthier = min(position - level, 1.0)
        option = choices.option[row]
        menu, bought = stage.options.menu[kind, option], stage.options.cover[option]
        for step, part in enumerate((weight * (1 - healthier), weight * healthier)):
            out.before_shocks[kind, bought, level + step, point] += part * (1 - richer)
            out.before_shocks[kind, bought, level + step, point + 1] += part * richer
            menu_health = level + step if menus.by_new_health else last_health
            top = max(menus.top[menu, menu_health, asset], 1e-300)
            outlay = min((out_of_pocket + stage.growth * saving) / top, 1.0) * last_outlay
            below = min(int(outlay), last_outlay - 1)
            out.by_outlay[menu, menu_health, asset, below] += part * (below + 1 - outlay)
            out.by_outlay[menu, menu_health, asset, below + 1] += part * (outlay - below)


def step_forward(
    stage: Stage, choices: Choices, mass: Array, held: list[int], bought: list[int]
) -> tuple[Flows, Array]:
    """Return a cohort's flows, and its survivors' distribution at the next age.

    ``held`` and ``bought`` list the insurance, of ``COVERS``, that this age and the next may hold.
    """
    moved = np.zeros((len(mass), len(bought), *mass.shape[2:]))
    sums = Sums(*np.zeros((len(Sums._fields), len(COVERS))))
    flows = Flows(moved, np.zeros(stage.menus.living.shape), sums)
    _follow(stage, choices, np.ascontiguousarray(mass), np.array(held), flows)
    return flows, (stage.chain.T @ moved.reshape(len(mass), -1)).reshape(-1, *moved.shape[1:])


def by_state(choices: Choices, amounts: Array) -> Array:
    """Average an amount for each row of the choices over the options that a state takes."""
    means = np.bincount(choices.state, choices.share * amounts, choices.value.size)
    return means.reshape(choices.value.shape)


def outlays(stage: Stage, choices: Choices) -> Array:
    """Return what each row of the choices spends on medical bills and next period's assets."""
    held, terms = np.unravel_index(choices.state, choices.value.shape)[1], stage.care
    bill = terms.price[held] * choices.care
    out_of_pocket = own_payment(bill, terms.deductible[held], terms.coinsurance[held])
    return out_of_pocket + stage.growth * choices.saving


def read_menus(stage: Stage, choices: Choices, outlay: Array, *tables: Array) -> list[Array]:
    """Interpolate tables that are shaped like the menus' ``living``, at each row of the choices."""
    kind, _, last_health, asset = np.unravel_index(choices.state, choices.value.shape)
    menu = stage.options.menu[kind, choices.option]
    health = np.interp(choices.health, stage.health, np.arange(stage.health.size))
    health = health if stage.menus.by_new_health else last_health.astype(float)
    lower = np.minimum(health.astype(int), stage.health.size - 2)
    amounts, last_outlay = [np.zeros(len(outlay)) for _ in tables], tables[0].shape[-1] - 1
    for level, weight in ((lower, lower + 1 - health), (lower + 1, health - lower)):
        top = np.maximum(stage.menus.top[menu, level, asset], 1e-300)
        position = np.minimum(outlay / top, 1) * last_outlay
        below = np.minimum(position.astype(int), last_outlay - 1)
        for amount, table in zip(amounts, tables, strict=True):
            low, high = (table[menu, level, asset, below + step] for step in (0, 1))
            amount += weight * (low + (position - below) * (high - low))
    return amounts
