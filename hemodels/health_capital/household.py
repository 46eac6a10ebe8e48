"""One backward step: the Bellman equation of one age, solved at every state.

A standard of living is read from a table for each *menu*, which an economy draws up beforehand: how
well one can live after each outlay on medical bills and a′, with the best hours of work. What is
left to choose is an option, health and a′. ``options`` says which shortcuts that search takes, and
when they are valid.
"""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital.continuation import continuation
from hemodels.health_capital.lookups import POINTS, utility_tables
from hemodels.health_capital.options import (
    OPTION,
    REACH,
    Shortcuts,
    split_among_options,
    value_of_floor,
    value_of_option,
)
from hemodels.health_capital.saving import IMPOSSIBLE, Tables, in_utility
from hemodels.health_capital.stage import CLOSED, Stage, care_needed, own_payment
from hemodels.health_capital.treatment import NOWHERE, Levels, Offsets, Patient
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import bare_kernel, inlined

ALL_SHORTCUTS = Shortcuts()
# A range of health is wide if its bottom is under this share of its top.
WIDE = 0.25


class Choices(NamedTuple):
    """The value function, and the policy functions: one row for each option taken in a state."""

    value: Array  # By (kind, insurance held, last health, assets).
    state: Array  # A flat index into ``value``.
    option: Array
    share: Array  # Of the state's people.
    saving: Array  # Next period's assets.
    health: Array
    care: Array
    transfer: Array  # What the consumption floor pays.


class Workspace(NamedTuple):
    """What the loop over states needs besides the tables."""

    care: Array  # By (shock, last health, level of health).
    least_health: Array  # By (shock, last health): what the least care allowed gives.
    pays_more: Array  # By insurance held: whether no bill is lower than under the next insurance.
    exponent_of_menu: Array  # Which of the tables of utility and of health factors a menu uses.
    options: Array  # One OPTION record for each.
    shortcuts: Shortcuts


@inlined
def _offsets(
    stage: Stage, tables: Tables, space: Workspace, state: tuple[int, int, int], option: int
) -> Offsets:
    """Locate an option at a (kind, last health, assets) in the flat tables."""
    (kind, last, asset), levels, assets = state, stage.health.size, stage.assets.size
    menu, by_new_health = stage.options.menu[kind, option], stage.menus.by_new_health
    exponent, need = space.exponent_of_menu[menu], (stage.shock[kind] * levels + last) * levels
    next_state = kind * tables.continuation.covers + stage.options.cover[option]
    return Offsets(
        menu=(menu * levels + (0 if by_new_health else last)) * assets + asset,
        menu_step=assets if by_new_health else 0,
        health_factor=exponent * space.care.size + need,
        saving_point=option * levels,
        utility=exponent * POINTS,
        continuation=next_state * levels * tables.saving_cost.size,
    )


@inlined
def _patient(
    stage: Stage, levels: Levels, space: Workspace, held: int, shock: int, last: int
) -> tuple[Patient, float]:
    """Return the needs of an (insurance, shock, last health), and its bill for the least care."""
    healths, covers = stage.health.size, stage.care.price.size
    coinsured_offset = held * space.care.size + (shock * healths + last) * healths
    full_price_offset = coinsured_offset + covers * space.care.size
    coinsured, full_price = levels.bill[coinsured_offset], levels.bill[full_price_offset]
    patient = Patient(
        untreated=stage.care.untreated[shock, last],
        minimum=stage.care.minimum[shock],
        least_health=space.least_health[shock, last],
        care=space.care[shock, last],
        coinsured_bills=coinsured_offset,
        full_price_bills=full_price_offset if full_price < coinsured else NOWHERE,
    )
    return patient, min(coinsured, full_price)


@bare_kernel
def _choose(stage: Stage, tables: Tables, levels: Levels, space: Workspace, out: Choices) -> int:
    """Fill ``out``, and return its number of rows.

    For each kind and level of assets, states run from the healthy and well insured to the sick and
    uninsured. Values then only fall, so that an option's last value is a ceiling on its next.
    """
    kinds, covers, healths, assets = out.value.shape
    offered, menus, options, shortcuts = stage.options, stage.menus, space.options, space.shortcuts
    # The leader is the best option so far, and other searches start at its level of health.
    floor, rows, leader, leaders_level = options.size - 1, 0, 0, 0
    for kind, asset, less_insured, less_healthy in np.ndindex(kinds, assets, covers, healths):
        held, last = covers - 1 - less_insured, healths - 1 - less_healthy
        patient, least_bill = _patient(stage, levels, space, held, int(stage.shock[kind]), last)
        is_healthiest, passing = less_healthy == 0, float(offered.passes[asset])

        # An option worth less than the cutoff has no takers. The last state's leader is tried
        # first, in exchange with option 0, since it is the likeliest to raise the cutoff.
        first, cutoff = leader, -np.inf
        for turn in range(options.size):
            index = first if turn == 0 else 0 if turn == first else turn
            menu, option = offered.menu[kind, index], options[index]
            option.value = IMPOSSIBLE
            if is_healthiest:
                option.gain_over_cost = np.nan
                option.ceiling = option.ceiling_at_best_health if space.pays_more[held] else np.inf
            if option.ceiling < cutoff and shortcuts.ceilings:
                continue
            if menu == CLOSED or (offered.tested[index] and not passing):
                continue
            offsets = _offsets(stage, tables, space, (kind, last, asset), index)
            spare_cash = menus.top[menu, 0 if menus.by_new_health else last, asset] - least_bill
            if index == floor:
                if spare_cash < offered.floor_cost:
                    option.value = value_of_floor(stage, tables, levels, offsets, patient)
                    option.health, option.care = patient.least_health, patient.care[0]
                    option.transfer = offered.floor_cost - spare_cash
            elif spare_cash > 0:
                its_level = value_of_option(
                    stage,
                    tables,
                    levels,
                    offsets,
                    patient,
                    shortcuts,
                    leaders_level,
                    cutoff,
                    option,
                )
                its_cutoff = option.value - in_utility(
                    REACH * stage.smoothing, tables, option.value
                )
                # Only an option that is open to everyone can rule others out.
                if its_cutoff > max(cutoff, IMPOSSIBLE) and (
                    passing == 1 or not offered.tested[index]
                ):
                    leader, leaders_level, cutoff = index, its_level, its_cutoff

        out.value[kind, held, last, asset] = split_among_options(stage, tables, options, passing)
        for index in range(options.size):
            option = options[index]
            if is_healthiest:
                option.ceiling_at_best_health = option.ceiling
            if option.share > 0:
                out.state[rows] = ((kind * covers + held) * healths + last) * assets + asset
                out.option[rows], out.share[rows] = index, option.share
                out.saving[rows], out.health[rows] = option.saving, option.health
                out.care[rows], out.transfer[rows] = option.care, option.transfer
                rows, option.share = rows + 1, 0.0
    return rows


def step_back(
    stage: Stage, next_value: Array | None, shortcuts: Shortcuts = ALL_SHORTCUTS
) -> Choices:
    """Solve one age, given the next age's value function, or None at the last age."""
    tastes, menus, terms = stage.tastes, stage.menus, stage.care
    if terms.minimum.any() or stage.health[0] < WIDE * stage.health[-1]:
        shortcuts = shortcuts._replace(hopeless=np.inf, clearly=np.inf)
    minimum = terms.minimum[:, None]
    care = care_needed(stage.health, terms.untreated[..., None], terms.efficiency, terms.curvature)
    care = np.maximum(care, minimum[..., None])
    least_health = terms.untreated + terms.efficiency * minimum**terms.curvature
    price, deductible, coinsurance = (
        by_insurance[:, None, None, None]
        for by_insurance in (terms.price, terms.deductible, terms.coinsurance)
    )
    bills = np.stack([deductible + coinsurance * (price * care - deductible), price * care])
    out_of_pocket = own_payment(price * care, deductible, coinsurance)
    exponents = (1.0, *sorted(set(menus.exponent.tolist()) - {1.0}))
    outlay_points, options = menus.living.shape[-1], stage.options.cover.size

    def health_factors(used: Array) -> Array:
        factor = stage.health**tastes.health_exponent / (1 + used) ** tastes.time_exponent
        return np.concatenate([np.broadcast_to(factor, care.shape).ravel() ** n for n in exponents])

    expected = continuation(stage, next_value)
    tables = Tables(
        living=menus.living.ravel(),
        utility=utility_tables(tastes.power, exponents),
        saving_cost=stage.growth * expected.saving,
        continuation=expected,
        outlay_points=outlay_points,
        current_weight=tastes.current_weight,
        power=tastes.power,
    )
    levels = Levels(
        points_per_outlay=(outlay_points - 1) / np.maximum(menus.top.ravel(), 1e-300),
        bill=bills.ravel(),
        health_factor=health_factors(care),
        factor_at_minimum=health_factors(minimum[..., None]),
        saving_point=np.zeros(options * stage.health.size, dtype=np.int64),
        value=np.empty(stage.health.size),
        saving=np.empty(stage.health.size),
    )
    space = Workspace(
        care=care,
        least_health=np.clip(least_health, stage.health[0], stage.health[-1]),
        pays_more=np.append(np.all(out_of_pocket[:-1] >= out_of_pocket[1:], axis=(1, 2, 3)), False),
        exponent_of_menu=np.array([exponents.index(power) for power in menus.exponent.tolist()]),
        options=np.zeros(options, OPTION),
        shortcuts=shortcuts,
    )

    value = np.empty((len(stage.shock), len(price), stage.health.size, stage.assets.size))
    # Memory is claimed only as rows are written, and most states take one or two.
    most_rows = value.size * options
    state, option = np.empty(most_rows, np.int32), np.empty(most_rows, np.int8)
    amounts = {
        name: np.empty(most_rows) for name in ("share", "saving", "health", "care", "transfer")
    }
    choices = Choices(value, state, option, **amounts)
    rows = _choose(stage, tables, levels, space, choices)
    return Choices(value, *(column[:rows].copy() for column in choices[1:]))
