"""One backward step of appendix C, from the last decision of a period to the first."""

from functools import partial
from typing import NamedTuple

import numpy as np

from hemodels.jang import repayment
from hemodels.jang.budget import Budget, draw_up
from hemodels.jang.care import choose_care
from hemodels.jang.default import Default, choose_in_default
from hemodels.jang.economy import AGES, GROUP_OF_PERIOD, WORKING_PERIODS, Prices
from hemodels.jang.loans import promises
from hemodels.jang.policy import Policy
from hemodels.jang.states import BAD, GOOD, Group, Model
from hemodels.numerics import lottery
from hemodels.numerics.arrays import Array
from hemodels.numerics.tabulated import IMPOSSIBLE, split_cash
from hemodels.numerics.threads import each_in_threads


class Outlook(NamedTuple):
    """Value and chance of repaying, by (wage, record, cover, capital, assets), before shocks."""

    value: Array
    repays: Array


class Choices(NamedTuple):
    """What those of one age and wage do."""

    promise: Array  # The a′ that buys each amount of bonds, by (new cover, capital, bonds).
    pick: Array  # The care at each outlay, by (health, cover, outlay, plan).
    outlay: Array  # By (health, cover, plan, cash).
    default: Default
    situation: repayment.Situation
    limits: Array


class Age(NamedTuple):
    budget: Budget
    choices: list[Choices]
    outlook: Outlook


def bond_grid(model: Model, prices: Prices) -> Array:
    return model.assets / (1 + prices.interest_rate)


def value_by_bonds(model: Model, period: int, value: Array, repays: Array) -> tuple[Array, Array]:
    """Return next period's value by (record, new cover, capital, bonds), and the debt behind it.

    A good record may borrow at the lenders' prices. A bad one may not, and clears with chance λ.
    """
    economy = model.economy
    lending = economy.credit != "no_borrowing" and period < WORKING_PERIODS - 1
    promise = promises(model, lending * repays[GOOD])
    good = np.where(
        promise > -np.inf, lottery(model.assets, promise).expect(value[GOOD]), IMPOSSIBLE
    )
    if period >= WORKING_PERIODS:
        return good[None], promise
    bad = economy.record_clearing * value[GOOD] + (1 - economy.record_clearing) * value[-1]
    return np.stack([good, np.where(model.assets >= 0, bad, IMPOSSIBLE)]), promise


def step_back(
    model: Model, bonds: Array, budget: Budget, period: int, wage: int, later: Outlook
) -> tuple[Choices, Outlook]:
    """Solve one age and wage. ``later`` is next period's outlook, in expectation over wages."""
    group = model.groups[GROUP_OF_PERIOD[period]]
    value, promise = value_by_bonds(model, period, later.value[wage], later.repays[wage])
    continuation, pick = _care(model, group, bonds, budget, wage, value)
    outlay, worth = split_cash(model.cash, model.consumption, model.felicity, bonds, continuation)
    default = choose_in_default(model, group, budget, wage, later.value[wage, -1, :, :, model.zero])
    if period >= WORKING_PERIODS:
        default.value[:] = IMPOSSIBLE  # Retirees cannot default (equation 37).
    situation = _situation(model, budget, wage, worth, default)
    limits = repayment.thresholds(worth, default.value, model.cash)

    records, healths, _, assets = situation.means.shape
    after_shocks = np.empty((2, records, len(budget.own_care), 3, healths, assets))
    repayment.decide(situation, limits, *after_shocks)
    odds = group.odds.reshape(model.capital.size, -1)
    before_shocks = odds @ after_shocks.reshape(2, records, -1, odds.shape[1], assets)
    return Choices(promise, pick, outlay, default, situation, limits), Outlook(*before_shocks)


def _care(
    model: Model, group: Group, bonds: Array, budget: Budget, wage: int, value: Array
) -> tuple[Array, Array]:
    """Return the discounted value of each outlay by (health, cover, plan, outlay), and its care."""
    later = np.ascontiguousarray(np.moveaxis(value.reshape(-1, *value.shape[2:]), 0, -1))
    best = np.empty((model.health.size, len(budget.own_care), *later.shape[1:]))
    pick = np.empty(best.shape, dtype=np.int16)
    menu = group.care[wage], group.capital_below[wage], group.capital_weight[wage]
    choose_care(later, bonds, *menu, budget.own_care, best, pick)
    weight = model.economy.discount * group.survival[:, None, None, None]
    return np.where(best > IMPOSSIBLE / 1e20, weight * best, IMPOSSIBLE).swapaxes(2, 3), pick


def _situation(
    model: Model, budget: Budget, wage: int, worth: Array, default: Default
) -> repayment.Situation:
    first_assets = np.full(BAD + 1, model.zero)
    if len(default.value) > 1 and model.economy.credit != "no_borrowing":
        first_assets[GOOD] = 0
    return repayment.Situation(
        worth=worth,
        default_value=default.value,
        means=budget.repaying.means[wage],
        group_cost=budget.repaying.group_cost[wage],
        fine=budget.repaying.fine[wage],
        eligible=budget.repaying.eligible[wage],
        eligible_in_default=budget.defaulting.eligible[wage],
        offer=budget.offer[wage, 0, :, :, 0].copy(),
        premium=budget.individual_premium,
        own_bill=budget.own_bill,
        cash=model.cash,
        finder=model.cash_finder,
        first_assets=first_assets,
        largest_expense=model.economy.largest_expense,
        smoothing=model.grid.choice_smoothing,
    )


def solve_households(model: Model, policy: Policy, prices: Prices, gift: float = 0.0) -> list[Age]:
    """Step back through all ages. Loan prices need no iteration: each age's come from the next."""
    bonds, ages = bond_grid(model, prices), []
    nothing = np.zeros((model.wages.size, 1, 1, model.capital.size, model.assets.size))
    later = Outlook(nothing, nothing)
    for period in reversed(range(len(AGES))):
        budget = draw_up(model, policy, prices, period, gift)
        step = partial(step_back, model, bonds, budget, period, later=later)
        choices, outlooks = zip(*each_in_threads(step, range(model.wages.size)), strict=True)
        now = Outlook(*(np.stack(each) for each in zip(*outlooks, strict=True)))
        ages.append(Age(budget, list(choices), now))
        # From the last working period on, the wage is fixed: it sets the pension.
        moves = period < WORKING_PERIODS
        later = (
            Outlook(*(np.tensordot(model.wage_chain, each, 1) for each in now)) if moves else now
        )
    return ages[::-1]
