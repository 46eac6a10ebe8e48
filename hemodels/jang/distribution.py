"""One forward step: the household's decisions in the order that they are taken (equation 41)."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from hemodels.jang import states
from hemodels.jang.economy import GROUP_OF_PERIOD, WORKING_PERIODS
from hemodels.jang.household import Age, Choices, insurance, repayment
from hemodels.jang.household.care import buy_care
from hemodels.jang.household.insurance import OPTIONS
from hemodels.jang.household.repayment import EVENTS
from hemodels.jang.states import BAD, COVER_OF_HOLDING, GOOD, HOLDINGS, AgeGroup, Model
from hemodels.numerics import lottery
from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import kernel
from hemodels.numerics.threads import each_in_threads


class Flows(NamedTuple):
    """Where the people of one age and wage go. Each field is a mass, unless it says otherwise."""

    after_shocks: Array  # By (holding, event, health).
    by_cash: Array  # Repayers, by (history, health, holding, option, cash).
    counts: repayment.Counts
    defaulters: Array  # By (history, health, offer, holding, event).
    default_choices: Array  # By (history, health, offer, eligible, held, bought).
    care: Array  # By (holding, health, choice of care).
    options: Array  # By (health, option).
    expenses: float  # The sum of the expense shocks that are paid.
    estates: float  # The sum of the bonds of those who die.
    bonds: Array  # The sum of q·a′ over repayers who survive, by the point of their grid.
    next_mass: Array  # By (history, holding, capital, assets), before wages move.


def entrants(model: Model) -> Array:
    """Return a unit of newcomers: full health, no assets, and the best paid in the group plan."""
    individual, medicaid, group = model.economy.entrants_cover
    top = np.cumsum(model.wage_shares)
    bottom = top - model.wage_shares
    shares = np.zeros((model.wages.size, len(HOLDINGS)))
    shares[:, states.HOLDS_MEDICAID] = np.clip(medicaid, bottom, top) - bottom
    shares[:, states.HOLDS_GROUP] = top - np.clip(1 - group, bottom, top)
    rest = np.maximum(model.wage_shares - shares.sum(axis=1), 0)
    shares[:, -1] = rest * individual / max(1 - medicaid - group, 1e-12)
    shares[:, states.HOLDS_NOTHING] = np.maximum(rest - shares[:, -1], 0)
    mass = np.zeros((model.wages.size, 2, len(HOLDINGS), model.capital.size, model.assets.size))
    mass[:, GOOD, :, -1, model.zero] = shares
    return mass


def entrants_value(model: Model, first: Age) -> float:
    """Return the social welfare function of equation 30."""
    return float(np.sum(entrants(model) * first.outlook.value[:, :, COVER_OF_HOLDING]))


@kernel
def _spend(
    by_cash: Array,
    cover_of_holding: Array,
    outlay: Array,
    care_choice: Array,
    bonds: Array,
    by_outlay: Array,
    care: Array,
) -> None:
    """Move repayers from cash to outlay, and count their care by holding."""
    contracts = outlay.shape[2] // len(by_cash)
    for history, health, holding, option in np.ndindex(by_cash.shape[:4]):
        # Medicaid shares the group's plan, and retirees have only one.
        plan = history * contracts + min(option, contracts - 1)
        held, j = cover_of_holding[holding], 0
        for point in range(by_cash.shape[4]):
            people = by_cash[history, health, holding, option, point]
            if people > 0:
                spent = outlay[health, held, plan, point]
                while j > 0 and spent < bonds[j]:
                    j -= 1
                while j < bonds.size - 2 and spent >= bonds[j + 1]:
                    j += 1
                upper = people * min((spent - bonds[j]) / (bonds[j + 1] - bonds[j]), 1.0)
                by_outlay[history, health, held, option, j] += people - upper
                by_outlay[history, health, held, option, j + 1] += upper
                care[holding, health, care_choice[health, held, j, plan]] += people - upper
                care[holding, health, care_choice[health, held, j + 1, plan]] += upper


def _destinations(model: Model, holdings: int) -> Array:
    """Return the holding that each option leads to, by (health, option, holding)."""
    if holdings == 1:
        return np.ones((model.health.size, OPTIONS, 1))
    shares = np.zeros((model.health.size, OPTIONS, holdings))
    shares[:, insurance.NONE, states.HOLDS_NOTHING] = shares[
        :, insurance.GROUP, states.HOLDS_GROUP
    ] = 1
    shares[:, insurance.MEDICAID, states.HOLDS_MEDICAID] = 1
    shares[:, insurance.INDIVIDUAL, states.HOLDS_INDIVIDUAL :] = model.pools
    return shares


@kernel
def _sort_defaulters(
    people: Array,
    share: Array,
    care_choice: Array,
    cover_of_holding: Array,
    care: Array,
    by_option: Array,
    choices: Array,
) -> None:
    """Sort defaulters into ``by_option``, which is by (health, option, choice of care)."""
    for history, health, offer, eligible, holding in np.ndindex(people.shape):
        for bought in range(share.shape[5]):
            state = (history, health, offer, eligible, cover_of_holding[holding], bought)
            part = people[history, health, offer, eligible, holding] * share[state]
            care[holding, health, care_choice[state]] += part
            option = insurance.MEDICAID if eligible and bought == insurance.GROUP else bought
            by_option[health, option, care_choice[state]] += part
            choices[state] += part


def _defaulters_next(age_group: AgeGroup, wage: int, destination: Array, by_option: Array) -> Array:
    """Return the defaulters who survive, by (holding, capital), after the care that they chose."""
    points = np.eye(len(age_group.odds))
    below, weight = age_group.capital_below[wage], age_group.capital_weight[wage][..., None]
    next_capital = points[below] * (1 - weight) + points[below + 1] * weight
    next_holding = (age_group.survival[:, None, None] * destination).swapaxes(1, 2)
    return (next_holding @ by_option @ next_capital).sum(axis=0)


def step_forward(
    model: Model,
    age_group: AgeGroup,
    own_care: Array,
    choices: Choices,
    wage: int,
    mass: Array,
) -> Flows:
    """Follow one wage through a period. ``mass`` is by (history, holding, capital, assets)."""
    (histories, holdings, capitals, points), bonds = mass.shape, choices.bonds
    healths, held, situation = model.health.size, COVER_OF_HOLDING[:holdings], choices.situation

    # Shocks turn health capital into an event and a health.
    shocked = age_group.odds.reshape(capitals, -1).T @ mass
    shocked = shocked.reshape(histories, holdings, EVENTS, healths, points)

    # People repay or default, and those who repay choose their insurance.
    by_cash = np.zeros((histories, healths, holdings, OPTIONS, model.cash.size))
    defaulters = np.zeros((*situation.resources.shape[:3], 2, holdings, EVENTS))
    counts = repayment.Counts(*np.zeros((4, *situation.resources.shape)))
    expenses = repayment.sort_people(
        situation, choices.thresholds, shocked, held, by_cash, defaulters, counts
    )

    # Repayers consume, and split the rest between care and bonds. Then some die.
    by_outlay = np.zeros((histories, healths, len(own_care), OPTIONS, points))
    care = np.zeros((holdings, *age_group.care.shape[1:]))
    _spend(by_cash, held, choices.outlay, choices.care_choice, bonds, by_outlay, care)
    next_holdings = holdings if len(choices.next_assets) > 1 else 1
    destination = _destinations(model, next_holdings)
    alive = np.zeros((histories, next_holdings, capitals, points))
    menu = age_group.care[wage], age_group.capital_below[wage], age_group.capital_weight[wage]
    survival, care_choice = age_group.survival, choices.care_choice
    estates = buy_care(by_outlay, bonds, *menu, own_care, care_choice, survival, destination, alive)

    # Defaulters choose insurance and care.
    default, filers = choices.default, defaulters.sum(axis=-1)
    by_option = np.zeros((healths, OPTIONS, care.shape[2]))
    default_choices = np.zeros_like(default.share)
    _sort_defaulters(
        filers, default.share, default.care_choice, held, care, by_option, default_choices
    )

    # Bonds become next period's assets. A bad history may be cleared, and defaulters get one.
    next_mass, next_assets = np.zeros_like(alive), choices.next_assets[held[:next_holdings]]
    next_mass[GOOD] = lottery(model.assets, next_assets).push(alive[GOOD])
    if histories > 1:
        next_mass[GOOD] += model.economy.record_clearing * alive[BAD]
        next_mass[BAD] = (1 - model.economy.record_clearing) * alive[BAD]
        next_mass[BAD, ..., model.zero] += _defaulters_next(age_group, wage, destination, by_option)
    return Flows(
        after_shocks=shocked.sum(axis=(0, 4)),
        by_cash=by_cash,
        counts=counts,
        defaulters=defaulters.sum(axis=3),
        default_choices=default_choices,
        care=care,
        options=by_outlay.sum(axis=(0, 2, 4)) + by_option.sum(axis=2),
        expenses=expenses,
        estates=estates,
        bonds=bonds * alive.sum(axis=(0, 1, 2)),
        next_mass=next_mass,
    )


def grow_older(model: Model, period: int, survivors: Array) -> Array:
    """Move wages, or on retiring forget credit history. An older cohort was smaller at birth."""
    mass = survivors / (1 + model.economy.population_growth)
    if period < WORKING_PERIODS - 1:
        return np.tensordot(model.wage_chain.T, mass, 1)
    return mass.sum(axis=1, keepdims=True)


def follow_cohort(model: Model, ages: list[Age]) -> Iterator[list[Flows]]:
    """Follow a unit of entrants through life, and yield each age's flows, by wage."""
    mass = entrants(model)
    for period, age in enumerate(ages):
        age_group = model.groups[GROUP_OF_PERIOD[period]]
        step = partial(step_forward, model, age_group, age.budget.own_care)
        by_wage = each_in_threads(step, age.choices, range(len(mass)), mass)
        yield by_wage
        mass = grow_older(model, period, np.stack([flows.next_mass for flows in by_wage]))
