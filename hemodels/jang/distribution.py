"""One forward step: the household's decisions in the order that they are taken (equation 41)."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from hemodels.jang import cover, repayment, states
from hemodels.jang.care import buy_care
from hemodels.jang.economy import GROUP_OF_PERIOD, WORKING_PERIODS
from hemodels.jang.household import Age, Choices
from hemodels.jang.states import BAD, COVER_OF_HOLDING, GOOD, HOLDINGS, Group, Model
from hemodels.numerics import lottery
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel
from hemodels.numerics.threads import each_in_threads


class Flows(NamedTuple):
    """Where one age and wage goes, or all wages stacked. ``next_mass`` is before wages move."""

    after_shocks: Array  # By (holding, event, health).
    by_cash: Array  # Repayers, by (record, health, holding, option, cash).
    by_assets: (
        Array  # Repayers, members, defaulters, the fined, by (record, health, offer, assets).
    )
    defaulters: Array  # By (record, health, offer, holding, event).
    default_choices: Array  # By (record, health, offer, qualifies, cover, new cover).
    care: Array  # By (holding, health, choice of care).
    options: Array  # By (health, option).
    expenses: Array
    estates: Array
    bonds: Array
    next_mass: Array  # By (record, holding, capital, assets).


def entrants(model: Model) -> Array:
    """Return a unit of newcomers: full health, no assets, and the best paid in the group plan."""
    individual, medicaid, group = model.economy.entrants_cover
    top = np.cumsum(model.wage_shares)
    bottom = top - model.wage_shares
    shares = np.zeros((model.wages.size, len(HOLDINGS)))
    shares[:, states.MEDICAID] = np.clip(medicaid, bottom, top) - bottom
    shares[:, states.GROUP] = top - np.clip(1 - group, bottom, top)
    rest = np.maximum(model.wage_shares - shares.sum(axis=1), 0)
    shares[:, -1] = rest * individual / max(1 - medicaid - group, 1e-12)
    shares[:, states.UNINSURED] = np.maximum(rest - shares[:, -1], 0)
    mass = np.zeros((model.wages.size, 2, len(HOLDINGS), model.capital.size, model.assets.size))
    mass[:, GOOD, :, -1, model.zero] = shares
    return mass


def entrants_value(model: Model, first: Age) -> float:
    """Return the social welfare function of equation 30."""
    return float(np.sum(entrants(model) * first.outlook.value[:, :, COVER_OF_HOLDING]))


@kernel
def _spend(
    by_cash: Array,
    cover_of: Array,
    outlay: Array,
    pick: Array,
    bonds: Array,
    by_outlay: Array,
    care: Array,
) -> None:
    """Move repayers from cash to outlay, and count their care by holding."""
    covers = outlay.shape[2] // len(by_cash)
    for record, health, holding, option in np.ndindex(by_cash.shape[:4]):
        old, plan, j = cover_of[holding], record * covers + min(option, covers - 1), 0
        for x in range(by_cash.shape[4]):
            people = by_cash[record, health, holding, option, x]
            if people > 0:
                spent = outlay[health, old, plan, x]
                while j > 0 and spent < bonds[j]:
                    j -= 1
                while j < bonds.size - 2 and spent >= bonds[j + 1]:
                    j += 1
                upper = people * min((spent - bonds[j]) / (bonds[j + 1] - bonds[j]), 1.0)
                by_outlay[record, health, old, option, j] += people - upper
                by_outlay[record, health, old, option, j + 1] += upper
                care[holding, health, pick[health, old, j, plan]] += people - upper
                care[holding, health, pick[health, old, j + 1, plan]] += upper


def _destinations(model: Model, holdings: int) -> Array:
    """Return the holding that each option leads to, by (health, option, holding)."""
    if holdings == 1:
        return np.ones((model.health.size, 4, 1))
    shares = np.zeros((model.health.size, 4, holdings))
    shares[:, cover.NONE, states.UNINSURED] = shares[:, cover.GROUP, states.GROUP] = 1
    shares[:, cover.MEDICAID, states.MEDICAID] = 1
    shares[:, cover.INDIVIDUAL, states.INDIVIDUAL :] = model.pools
    return shares


@kernel
def _default(
    people: Array,
    share: Array,
    pick: Array,
    cover_of: Array,
    care: Array,
    by_option: Array,
    choices: Array,
) -> None:
    """Sort defaulters by cover and care, into ``by_option`` (health, option, choice of care)."""
    for record, health, offer, qualifies, holding in np.ndindex(people.shape):
        for new in range(share.shape[5]):
            state = (record, health, offer, qualifies, cover_of[holding], new)
            part = people[record, health, offer, qualifies, holding] * share[state]
            care[holding, health, pick[state]] += part
            by_option[health, new + qualifies * (new == cover.GROUP), pick[state]] += part
            choices[state] += part


def step_forward(
    model: Model,
    group: Group,
    bonds: Array,
    own_care: Array,
    choices: Choices,
    wage: int,
    mass: Array,
) -> Flows:
    """Follow one wage through a period. ``mass`` is by (record, holding, capital, assets)."""
    records, holdings, capitals, points = mass.shape
    healths, cover_of, now = model.health.size, COVER_OF_HOLDING[:holdings], choices.situation
    shocked = (group.odds.reshape(capitals, -1).T @ mass).reshape(
        records, holdings, 3, healths, points
    )

    by_cash = np.zeros((records, healths, holdings, 4, model.cash.size))
    defaulters = np.zeros((*now.means.shape[:3], 2, holdings, 3))
    by_assets = np.zeros((4, *now.means.shape))
    expenses = repayment.sort_people(
        now, choices.limits, shocked, cover_of, by_cash, defaulters, by_assets
    )

    by_outlay = np.zeros((records, healths, len(own_care), 4, points))
    care = np.zeros((holdings, *group.care.shape[1:]))
    _spend(by_cash, cover_of, choices.outlay, choices.pick, bonds, by_outlay, care)
    next_holdings = holdings if len(choices.promise) > 1 else 1
    destination = _destinations(model, next_holdings)
    alive = np.zeros((records, next_holdings, capitals, points))
    below, weight = group.capital_below[wage], group.capital_weight[wage]
    estates = buy_care(
        by_outlay,
        bonds,
        group.care[wage],
        below,
        weight,
        own_care,
        choices.pick,
        group.survival,
        destination,
        alive,
    )

    by_option, default_choices = (
        np.zeros((healths, 4, care.shape[2])),
        np.zeros_like(choices.default.share),
    )
    _default(
        defaulters.sum(axis=-1),
        choices.default.share,
        choices.default.pick,
        cover_of,
        care,
        by_option,
        default_choices,
    )
    flagged = (group.survival[:, None, None] * destination).swapaxes(1, 2) @ by_option
    landing = (
        np.eye(capitals)[below] * (1 - weight[..., None])
        + np.eye(capitals)[below + 1] * weight[..., None]
    )

    next_mass = np.zeros_like(alive)
    next_mass[GOOD] = lottery(model.assets, choices.promise[COVER_OF_HOLDING[:next_holdings]]).push(
        alive[GOOD]
    )
    if records > 1:
        next_mass[GOOD] += model.economy.record_clearing * alive[BAD]
        next_mass[BAD] = (1 - model.economy.record_clearing) * alive[BAD]
        next_mass[BAD, :, :, model.zero] += (flagged @ landing).sum(axis=0)
    return Flows(
        after_shocks=shocked.sum(axis=(0, 4)),
        by_cash=by_cash,
        by_assets=by_assets,
        defaulters=defaulters.sum(axis=3),
        default_choices=default_choices,
        care=care,
        options=by_outlay.sum(axis=(0, 2, 4)) + by_option.sum(axis=2),
        expenses=np.array(expenses),
        estates=np.array(estates),
        bonds=alive.sum(axis=(0, 1, 2)),
        next_mass=next_mass,
    )


def grow_older(model: Model, period: int, survivors: Array) -> Array:
    """Move wages, or on retiring forget the record. An older cohort was smaller at birth."""
    mass = survivors / (1 + model.economy.population_growth)
    if period < WORKING_PERIODS - 1:
        return np.tensordot(model.wage_chain.T, mass, 1)
    return mass.sum(axis=1, keepdims=True)


def follow_cohort(
    model: Model, bonds: Array, ages: list[Age]
) -> Iterator[tuple[Array, list[Flows]]]:
    """Yield each age's mass, by (wage, record, holding, capital, assets), and its flows by wage."""
    mass = entrants(model)
    for period, age in enumerate(ages):
        step = partial(
            step_forward, model, model.groups[GROUP_OF_PERIOD[period]], bonds, age.budget.own_care
        )
        flows = each_in_threads(step, age.choices, range(len(mass)), mass)
        yield mass, flows
        mass = grow_older(model, period, np.stack([each.next_mass for each in flows]))
