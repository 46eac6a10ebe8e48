"""What one household chooses, as a table.

A result keeps only means over the contracts, so the household's year is solved again.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.jeske_kitao.budget import build_budget, cash_on_hand
from hemodels.jeske_kitao.economy import Prices
from hemodels.jeske_kitao.household import in_consumption, in_spending, step_back
from hemodels.jeske_kitao.moments import AGES
from hemodels.jeske_kitao.policy import Policy
from hemodels.jeske_kitao.states import GENERATIONS, WORKING, Model, mix
from hemodels.numerics.arrays import Array

INSURANCE, BINS = ("none", "individual", "group"), (1, 2, 3, 4, 5)


class State(NamedTuple):
    """A household after the year's shocks, as places on the axes of a result's arrays."""

    kind: int
    bill: int
    insured: int


def read_state(age: str, income: int, bill: int, insurance: str, offer: bool) -> State:
    """Check a user's description of a household, and find it on the axes."""
    _checks.one_of("age", age, AGES)
    for name, value in {"income": income, "bill": bill}.items():
        _checks.one_of(name, value, BINS)
        _checks.count(name, value, 1)
    _checks.one_of("insurance", insurance, INSURANCE)
    _checks.flag("offer", offer)
    kind = GENERATIONS[AGES.index(age)].start
    if WORKING[kind].item():
        kind += len(BINS) * (not offer) + BINS.index(income)
    return State(kind, BINS.index(bill), int(insurance != "none"))


def tabulate(
    model: Model, policy: Policy, prices: Prices, values: Array, state: State
) -> pd.DataFrame:
    """Return the choices of a household in this state, at each level of assets."""

    def own(array: Array) -> Array:
        return np.broadcast_to(array, values.shape)[state]

    budget = build_budget(model, policy, prices, prices.interest_rate)
    cash, next_value = cash_on_hand(model, budget), mix(model.chain, in_spending(model, values))
    choices = step_back(model, cash, next_value)
    uninsured, insured = (
        own(in_consumption(model, choices.value_by_insurance[:, :, bought])) for bought in (0, 1)
    )
    working = WORKING[state.kind].item()
    insured = np.where(working, insured, -np.inf)
    buys = insured > uninsured
    contract = buys * (1 + (own(budget.prefers_group) > 0.5))

    def chosen(*by_contract: Array) -> Array:
        return np.choose(contract, [own(each) for each in by_contract])

    terms = budget.uninsured, budget.individual, budget.group
    costs = chosen(*(each.cost for each in terms))
    own_group_premium = (1 - model.economy.employer_share) * prices.group_premium
    premium = chosen(np.zeros(1), budget.individual_premium, np.array(own_group_premium))
    premium -= chosen(*(each.credit for each in terms))
    next_assets = np.where(buys, own(choices.saving[:, :, 1]), own(choices.saving[:, :, 0]))
    spent = own(budget.resources) - costs - next_assets
    return pd.DataFrame(
        {
            "consumption": spent / (1 + model.economy.consumption_tax),
            "next_assets": next_assets,
            "insurance": np.array(INSURANCE)[contract] if working else "medicare",
            "premium": premium,
            "taxes": costs - premium,
            "medical_spending": own(model.bill),
            "out_of_pocket": own(model.out_of_pocket),
            "transfer": own(budget.transfer),
            "cash_on_hand": own(budget.resources) - costs + premium,
            "value": np.maximum(uninsured, insured),
            "value_of_insurance": insured,
            "value_of_no_insurance": uninsured,
        },
        index=pd.Index(model.assets, name="assets"),
    )
