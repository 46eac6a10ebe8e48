"""Find a household that a user describes among a result's states."""

from typing import Any

import pandas as pd

from hemodels import _checks
from hemodels.health_capital.policy_functions import nearest_health, place, tabulate
from hemodels.health_capital.stage import COVERS, NONE, PUBLIC
from hemodels.vouchers.budget import shops
from hemodels.vouchers.household import covers_held


def policy_functions(
    result: Any,
    age: int,
    wage: int,
    health: float | None,
    shock: str,
    insurance: str,
    offer: bool,
) -> pd.DataFrame:
    axes, economy, policy = result.axes, result.economy, result.policy
    period = place("age", age, axes["age"])
    held = place("insurance", insurance, pd.Index(COVERS[:PUBLIC]))
    _checks.flag("offer", offer)
    possible = covers_held(policy, period)
    held = held if held in possible else possible[0]
    state = (
        *(period, place("wage", wage, axes["wage"]), int(offer and not policy.vouchers)),
        *(place("shock", shock, axes["shock"]), held, nearest_health(result, health)),
    )
    contracts = {name: getattr(result.decisions, name)[state] for name in ("individual", "group")}
    if not shops(policy, period):
        contracts = {"voucher" if policy.vouchers else "medicare": 1.0}
    price = economy.uninsured_price if held == NONE else economy.insured_price
    return tabulate(result, state, price, contracts)
