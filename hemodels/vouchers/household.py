"""One backward step, by the solver that this economy shares with ``aca``."""

from typing import NamedTuple

import numpy as np

from hemodels.health_capital import household
from hemodels.health_capital.stage import (
    CLOSED,
    GROUP,
    INDIVIDUAL,
    NONE,
    PUBLIC,
    Care,
    Menus,
    Options,
    Stage,
    Tastes,
)
from hemodels.numerics.arrays import Array
from hemodels.vouchers.budget import Budget, build_budget, shops
from hemodels.vouchers.economy import AGES, Prices
from hemodels.vouchers.policy import Policy
from hemodels.vouchers.primitives import power
from hemodels.vouchers.states import Model


class Plan(NamedTuple):
    """One age, solved. ``held`` and ``bought`` list the insurance of this age and the next."""

    held: list[int]
    bought: list[int]
    budget: Budget
    stage: Stage
    choices: household.Choices


def covers_held(policy: Policy, age: int) -> list[int]:
    if age == 0:
        return [NONE]
    return [NONE, INDIVIDUAL, GROUP] if shops(policy, age - 1) else [PUBLIC]


def _care(model: Model, policy: Policy, prices: Prices, age: int, held: list[int]) -> Care:
    economy = model.economy
    private = economy.insured_price, policy.deductible * prices.median_income, policy.coinsurance
    deductible = policy.medicare_deductible * prices.median_income
    medicare = economy.insured_price, deductible, policy.medicare_coinsurance
    contracts = (economy.uninsured_price, 0, 1), private, private
    terms = np.array([*contracts, private if policy.vouchers else medicare])
    price, deductibles, coinsurance = terms[held].T.copy()
    return Care(
        untreated=model.untreated[age],
        efficiency=economy.care_efficiency,
        curvature=economy.care_curvature,
        price=price,
        deductible=deductibles,
        coinsurance=coinsurance,
        minimum=economy.minimum_care[age] * np.array(economy.minimum_care_by_shock),
    )


def _options(model: Model, prices: Prices, floor: float, age: int, covers: int) -> Options:
    tercile, offer, _ = np.indices(model.kinds[age]).reshape(3, -1)
    # Last comes the floor, which buys nothing.
    cover = np.append(np.arange(covers), 0)
    menu = cover * model.kinds[age][0] + tercile[:, None]
    menu[(offer[:, None] == 0) & (cover == GROUP)] = CLOSED
    untested, everyone = np.zeros(cover.size, dtype=bool), np.ones(model.assets.size)
    return Options(menu, cover, untested, everyone, floor * (1 + prices.consumption_tax), floor)


def step_back(
    model: Model,
    policy: Policy,
    prices: Prices,
    age: int,
    held: list[int],
    next_value: Array | None,
) -> Plan:
    """Solve one age at one date's prices, given the next age's values at the next date."""
    budget, weight = build_budget(model, policy, prices, age), model.economy.consumption_weight
    top = np.empty((*budget.cash.shape[:2], model.health.size, model.assets.size))
    top[:] = budget.cash
    top = top.reshape(-1, *top.shape[2:])
    # With no choice of hours, living is consumption: a straight line in the outlay.
    living = np.zeros((*top.shape, 2))
    living[..., 0] = top / (1 + prices.consumption_tax)
    floor = policy.consumption_floor * prices.median_income
    stage = Stage(
        assets=model.assets,
        health=model.health,
        shock=np.arange(len(model.chains[age])) % 2,
        chain=model.chains[age],
        growth=model.growth,
        smoothing=model.grid.choice_smoothing,
        tastes=Tastes(power(model.economy), (1 - weight) / weight, 0.0, model.current_weight[age]),
        care=_care(model, policy, prices, age, held),
        menus=Menus(top, living, np.ones(len(top)), by_new_health=False),
        options=_options(model, prices, floor, age, len(budget.cash)),
    )
    return Plan(
        held, covers_held(policy, age + 1), budget, stage, household.step_back(stage, next_value)
    )


def solve_life(model: Model, policy: Policy, prices: Prices) -> list[Plan]:
    """Step back from the last age to the first, at constant prices."""
    plans: list[Plan] = []
    for age in reversed(range(AGES)):
        next_value = plans[-1].choices.value if plans else None
        plans.append(step_back(model, policy, prices, age, covers_held(policy, age), next_value))
    return plans[::-1]
