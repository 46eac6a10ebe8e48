"""What one household chooses, as a table. A result keeps too little, so its age is solved again."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.jang import primitives
from hemodels.jang.budget import Budget, build_budget
from hemodels.jang.economy import AGES, GROUP_OF_PERIOD, WORKING_PERIODS, Prices
from hemodels.jang.household import Choices, Outlook, over_wages, step_back
from hemodels.jang.household.insurance import GROUP, MEDICAID
from hemodels.jang.policy import Policy
from hemodels.jang.states import GOOD, Model
from hemodels.numerics import lottery
from hemodels.numerics.arrays import Array
from hemodels.numerics.tabulated import IMPOSSIBLE

HISTORIES, EMERGENCIES = ("good", "bad"), ("none", "mild", "severe")
INSURANCE = ("none", "individual", "group", "medicaid")


class State(NamedTuple):
    """A household after the period's shocks. All but the expense are places on their axes."""

    period: int
    wage: int
    history: int
    health: int
    offer: int
    held: int
    event: int
    expense: float


def read_state(
    model: Model,
    age: int,
    productivity: float | None,
    health: float,
    history: str,
    insurance: str,
    offer: bool,
    emergency: str,
    expense: float | None,
) -> State:
    """Check a user's description of a household, and find it on the grids."""
    _checks.one_of("age", age, AGES)
    _checks.one_of("history", history, HISTORIES)
    _checks.one_of("insurance", insurance, INSURANCE)
    _checks.one_of("emergency", emergency, EMERGENCIES)
    _checks.flag("offer", offer)
    health, largest = _checks.numbers("health", health, "(0, 1]"), model.economy.largest_expense
    expense = largest / 2 if expense is None else _checks.numbers("expense", expense, "[0, inf)")
    wage = model.wages.size // 2
    if productivity is not None:
        productivity = _checks.numbers("productivity", productivity, "(0, inf)")
        wage = int(np.abs(np.log(model.wages / productivity)).argmin())
    working = AGES.index(age) < WORKING_PERIODS
    return State(
        period=AGES.index(age),
        wage=wage,
        history=working * HISTORIES.index(history),
        health=int(np.abs(model.health - health).argmin()),
        offer=int(working and offer),
        # Medicaid pays what the group plan pays.
        held=working * min(INSURANCE.index(insurance), GROUP),
        event=EMERGENCIES.index(emergency),
        expense=expense,
    )


def _solve_again(
    model: Model, policy: Policy, prices: Prices, by_age: Outlook, state: State
) -> tuple[Budget, Choices]:
    period = state.period
    if period == len(AGES) - 1:
        nothing = np.zeros_like(by_age.value[0, :, :1, :1])
        outlook = Outlook(nothing, nothing)
    else:
        # Retirees have one history and one contract.
        used = slice(None if period + 1 < WORKING_PERIODS else 1)
        outlook = Outlook(*(each[period + 1, :, used, used].astype(float) for each in by_age))
    budget = build_budget(model, policy, prices, period, 0.0)
    expected = over_wages(model, period + 1, outlook)
    return budget, step_back(model, prices, budget, period, state.wage, expected)[0]


def _spending(model: Model, state: State, care_choice: Array) -> tuple[Array, Array]:
    """Return the medical care at these places on the menu, and the health capital that it gives."""
    group = GROUP_OF_PERIOD[state.period]
    care = model.groups[group].care[state.wage, state.health, care_choice]
    gain = primitives.health_gain(model.economy, group, care)
    return care, np.minimum(model.health[state.health] + gain, 1)


def _if_repaying(model: Model, budget: Budget, choices: Choices, state: State) -> pd.DataFrame:
    terms, cell = budget.repaying, (state.wage, state.history, state.health, state.offer)
    # A state of productivity stands for a band of incomes, and this household is at its middle.
    on_medicaid, contracts = terms.eligible[cell] >= 0.5, len(choices.next_assets)
    individual = np.full(model.assets.size, budget.individual_premium[state.health])
    group = np.where(on_medicaid, 0, terms.group_cost[cell])
    costs = np.stack([terms.penalty[cell], individual, group])[:contracts]
    cash = terms.resources[cell] - budget.own_bill[state.held, state.event] - state.expense
    plans = state.history * contracts + np.arange(contracts)
    tables = choices.situation.value_of_repaying[state.health, state.held, plans]
    values = np.array(
        [
            np.interp(cash - cost, model.cash, table, left=IMPOSSIBLE)
            for cost, table in zip(costs, tables, strict=True)
        ]
    )
    bought, rows = values.argmax(axis=0), np.arange(cash.size)
    premium, plan = costs[bought, rows], plans[bought]

    # The distribution splits people between neighboring points of cash, and then of outlay.
    left = np.clip(cash - premium, model.cash[0], model.cash[-1])
    outlays = choices.outlay[state.health, state.held, plan]
    by_outlay = _spending(model, state, choices.care_choice[state.health, state.held, :, plan])
    by_cash = [outlays, *map(lottery(choices.bonds, outlays).expect, by_outlay)]
    outlay, care, capital = (lottery(model.cash, left[:, None]).expect(x)[:, 0] for x in by_cash)
    bonds = outlay - budget.own_care[state.held] * care
    return pd.DataFrame(
        {
            "value": values.max(axis=0),
            "cash_on_hand": cash,
            "insurance": np.where(on_medicaid & (bought == GROUP), MEDICAID, bought),
            "premium": premium,
            "consumption": left - outlay,
            "care": care,
            "next_health_capital": capital,
            "bonds": bonds,
            "next_assets": _next_assets(model, choices, bought, capital, bonds),
        }
    )


def _next_assets(
    model: Model, choices: Choices, bought: Array, capital: Array, bonds: Array
) -> Array:
    """Return the a′ behind each sum saved or raised, at the health capital that is reached."""
    weights = lottery(-1 / model.capital, -1 / np.maximum(capital, model.capital[0])[:, None])
    by_capital = np.zeros((bonds.size, model.capital.size))
    for row, point in np.ndindex(by_capital.shape):
        schedule = choices.next_assets[bought[row], point]
        offered = schedule > -np.inf
        by_capital[row, point] = np.interp(bonds[row], choices.bonds[offered], schedule[offered])
    return weights.expect(by_capital)[:, 0]


def _if_defaulting(
    model: Model, budget: Budget, choices: Choices, state: State
) -> dict[str, float]:
    terms, cell = budget.defaulting, (state.wage, state.history, state.health, state.offer, 0)
    on_medicaid = int(terms.eligible[cell] >= 0.5)
    place = state.history, state.health, state.offer, on_medicaid, state.held
    bought = int(choices.default.share[place].argmax())
    care, capital = _spending(model, state, choices.default.care_choice[(*place, bought)])
    consumption = choices.default.consumption[(*place, bought)]
    return {
        "value": choices.default.value[place],
        "insurance": MEDICAID if on_medicaid and bought == GROUP else bought,
        "premium": terms.resources[cell] - consumption - budget.own_care[state.held] * care,
        "consumption": consumption,
        "care": float(care),
        "next_health_capital": float(capital),
        "bonds": 0.0,
        "next_assets": 0.0,
    }


def tabulate(
    model: Model, policy: Policy, prices: Prices, by_age: Outlook, state: State
) -> pd.DataFrame:
    """Return the choices of a household in this state, at each level of assets that it can have."""
    budget, choices = _solve_again(model, policy, prices, by_age, state)
    working = state.period < WORKING_PERIODS
    repaying = _if_repaying(model, budget, choices, state)
    defaulting = _if_defaulting(model, budget, choices, state)
    defaults = working & (defaulting["value"] >= repaying["value"])
    chosen = repaying.assign(**{n: repaying[n].mask(defaults, x) for n, x in defaulting.items()})
    values = {"value_of_repaying": repaying["value"], "value_of_default": defaulting["value"]}
    insuring = state.period < WORKING_PERIODS - 1
    table = pd.DataFrame(
        {
            "default": defaults,
            "consumption": chosen["consumption"],
            "next_assets": chosen["next_assets"],
            "medical_spending": prices.care_price * chosen["care"],
            "insurance": np.array(INSURANCE)[chosen["insurance"]] if insuring else "medicare",
            **chosen[["next_health_capital", "premium", "bonds", "cash_on_hand"]],
            **{name: np.where(x > IMPOSSIBLE / 1e20, x, -np.inf) for name, x in values.items()},
        }
    ).set_axis(pd.Index(model.assets, name="assets"))
    starving = table[list(values)].max(axis=1) == -np.inf
    table.loc[starving, "consumption":"bonds"] = np.nan
    table.attrs = {"productivity": model.wages[state.wage], "health": model.health[state.health]}
    in_debt = working and state.history == GOOD and primitives.loans_allowed(model.economy)
    return table.iloc[0 if in_debt else model.zero :]
