"""A solved steady state, and the statistics drawn from it."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels.health_capital.distribution import by_state, outlays
from hemodels.health_capital.stage import COVERS, GROUP, INDIVIDUAL
from hemodels.numerics.arrays import Array
from hemodels.numerics.quantiles import gini
from hemodels.vouchers.distribution import Date, Totals
from hemodels.vouchers.economy import AGES, WORKING_AGES, YEARS, Prices
from hemodels.vouchers.household import Plan
from hemodels.vouchers.markets import Accounts
from hemodels.vouchers.primitives import firms
from hemodels.vouchers.states import Model

AGE_LABELS = pd.RangeIndex(20, 20 + 5 * AGES, 5, name="age")


class Decisions(NamedTuple):
    """Means in each state, and the shares who buy each contract for the next period."""

    consumption: Array
    saving: Array
    health: Array
    care: Array
    individual: Array
    group: Array


def axes_of(model: Model) -> dict[str, pd.Index]:
    return {
        "age": AGE_LABELS,
        "wage": pd.Index([1, 2, 3]),
        "offered": pd.Index([False, True][: model.kinds[0][1]]),
        "shock": pd.Index(["small", "large"]),
        "cover": pd.Index(COVERS),
        "health": pd.Index(model.health),
        "assets": pd.Index(model.assets),
    }


def consumption_of(plan: Plan, prices: Prices) -> Array:
    stage, choices = plan.stage, plan.choices
    kind, _, last, asset = np.unravel_index(choices.state, choices.value.shape)
    cash = stage.menus.top[stage.options.menu[kind, choices.option], last, asset]
    spent = cash + choices.transfer - outlays(stage, choices)
    return by_state(choices, spent / (1 + prices.consumption_tax))


def decisions_of(plan: Plan, prices: Prices) -> Decisions:
    choices = plan.choices
    bought = np.array(plan.bought)[plan.stage.options.cover[choices.option]]
    amounts = choices.saving, choices.health, choices.care, bought == INDIVIDUAL, bought == GROUP
    return Decisions(
        consumption_of(plan, prices), *(by_state(choices, amount) for amount in amounts)
    )


def moments_of(model: Model, prices: Prices, date: Date, accounts: Accounts) -> dict[str, float]:
    totals, output, shoppers = date.totals, accounts.output, slice(1, WORKING_AGES)
    workers = Totals(*np.average(date.by_age[shoppers], 0, model.population[shoppers]))
    payroll_taxes = prices.pension_tax + prices.medicare_tax + prices.voucher_tax
    revenue = totals.income_tax + prices.consumption_tax * totals.consumption + prices.lump_sum_tax
    return {
        "take_up": workers.take_up,
        "take_up_individual": workers.take_up_individual,
        "take_up_group": workers.take_up_group,
        "output": output,
        "capital": accounts.capital,
        "interest_rate": prices.interest_rate,
        "capital_output": YEARS * accounts.capital / output,
        "medical_share_of_output": totals.medical_spending / output,
        "medical_spending": totals.medical_spending,
        "consumption": totals.consumption,
        "health": totals.health,
        "labor": totals.labor,
        "wage": firms(model.economy, prices.interest_rate).wage,
        "income": totals.income,
        "income_gini": gini(*date.incomes),
        "next_capital": accounts.next_capital,
        "vouchers": accounts.vouchers,
        "premiums": totals.individual_premiums + totals.group_premiums,
        "private_claims": totals.individual_claims + totals.group_claims,
        "public_claims": totals.public_claims,
        "pensions": totals.pensions,
        "consumption_tax": prices.consumption_tax,
        "pension_tax": prices.pension_tax,
        "medicare_tax": prices.medicare_tax,
        "voucher_tax": prices.voucher_tax,
        "lump_sum_tax": prices.lump_sum_tax,
        "income_tax_revenue": totals.income_tax,
        "tax_revenue": revenue + payroll_taxes * totals.payroll,
        "floor_spending": totals.transfers,
        "share_on_floor": totals.on_floor,
    }


def profiles_of(model: Model, date: Date) -> pd.DataFrame:
    shown = [*Totals._fields[: Totals._fields.index("saving")], "on_floor"]
    profiles = pd.DataFrame(date.by_age, AGE_LABELS, Totals._fields)[shown]
    return profiles.assign(population=model.population)
