"""A solved steady state, and the statistics drawn from it."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels._results import Summary
from hemodels.health_capital.distribution import by_state, outlays
from hemodels.health_capital.options import CARE, HEALTH, SAVING, TRANSFER
from hemodels.health_capital.stage import COVERS, GROUP, INDIVIDUAL
from hemodels.numerics.arrays import Array
from hemodels.numerics.quantiles import gini
from hemodels.vouchers.accounts import Accounts, Carried
from hemodels.vouchers.distribution import Date, Totals
from hemodels.vouchers.economy import AGES, WORKING_AGES, YEARS, Economy, Grid, Prices
from hemodels.vouchers.household import Plan
from hemodels.vouchers.policy import POLICIES, Policy
from hemodels.vouchers.states import Model, firms

AGE_LABELS = pd.RangeIndex(20, 20 + 5 * AGES, 5, name="age")


class Decisions(NamedTuple):
    """Means in each state, and the shares who buy each contract for the next period."""

    consumption: Array
    saving: Array
    health: Array
    care: Array
    individual: Array
    group: Array


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium(Summary):
    """A steady state.

    Attributes
    ----------
    economy, policy, grid, prices
        What was solved, and the prices that clear it.
    unravelled
        The private markets that have no buyers left, of "individual" and "group".
    moments
        Take-up is the cover held by workers after their first period. Levels are per head and
        for a period; the interest rate and ``capital_output`` are for a year.
    profiles
        Means by age, which is labelled as if periods were five years long.
    decisions, values, distribution
        Arrays on axes (age, wage, offered, shock, cover, health, assets), labelled in ``axes``.
        Health is last period's, and public cover is Medicare or a voucher. A value is the constant
        c × h^((1 − η)/η) that is as good as the rest of life. The retired are counted at the first
        wage and offer, and a cover that nobody of an age can hold has zeros.
    accuracy
        Each market's gap over output (capital's over itself), and ``max_residual``, the worst;
        ``leak``, which ``goods_market`` is net of; savers' mean ``euler_error``; ``edge_mass``.
    """

    economy: Economy
    policy: Policy
    grid: Grid
    prices: Prices
    unravelled: tuple[str, ...]
    moments: pd.Series
    profiles: pd.DataFrame
    decisions: Decisions
    values: Array
    distribution: Array
    axes: dict[str, pd.Index]
    accuracy: pd.Series
    _carried: Carried = field(repr=False)

    def _title(self) -> str:
        name = next((name for name, each in POLICIES.items() if each == self.policy), "a reform")
        lost = "".join(f"; the {market} market has unravelled" for market in self.unravelled)
        return f"Jung and Tran's voucher economy: {name}{lost}"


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
    spent = cash + choices.plan[:, TRANSFER] - outlays(stage, choices)
    return by_state(choices, spent / (1 + prices.consumption_tax))


def decisions_of(plan: Plan, prices: Prices) -> Decisions:
    choices = plan.choices
    bought = np.array(plan.bought)[plan.stage.options.cover[choices.option]]
    amounts = *choices.plan.T[[SAVING, HEALTH, CARE]], bought == INDIVIDUAL, bought == GROUP
    return Decisions(consumption_of(plan, prices), *(by_state(choices, each) for each in amounts))


def moments_of(model: Model, prices: Prices, date: Date, books: Accounts) -> dict[str, float]:
    now, output, shoppers = date.totals, books.output, slice(1, WORKING_AGES)
    workers = Totals(*np.average(date.by_age[shoppers], 0, model.population[shoppers]))
    payroll_taxes = prices.pension_tax + prices.medicare_tax + prices.voucher_tax
    revenue = now.income_tax + prices.consumption_tax * now.consumption + prices.lump_sum_tax
    return {
        "take_up": workers.take_up,
        "take_up_individual": workers.take_up_individual,
        "take_up_group": workers.take_up_group,
        "output": output,
        "capital": books.capital,
        "interest_rate": prices.interest_rate,
        "capital_output": YEARS * books.capital / output,
        "medical_share_of_output": now.medical_spending / output,
        "medical_spending": now.medical_spending,
        "consumption": now.consumption,
        "health": now.health,
        "labor": now.labor,
        "wage": firms(model, prices.interest_rate)[1],
        "income": now.income,
        "income_gini": gini(*date.incomes),
        "next_capital": books.next_capital,
        "vouchers": books.vouchers,
        "premiums": now.individual_premiums + now.group_premiums,
        "private_claims": now.individual_claims + now.group_claims,
        "public_claims": now.public_claims,
        "pensions": now.pensions,
        "consumption_tax": prices.consumption_tax,
        "pension_tax": prices.pension_tax,
        "medicare_tax": prices.medicare_tax,
        "voucher_tax": prices.voucher_tax,
        "lump_sum_tax": prices.lump_sum_tax,
        "income_tax_revenue": now.income_tax,
        "tax_revenue": revenue + payroll_taxes * now.payroll,
        "floor_spending": now.transfers,
        "share_on_floor": now.on_floor,
    }


def profiles_of(model: Model, date: Date) -> pd.DataFrame:
    shown = [*Totals._fields[: Totals._fields.index("saving")], "on_floor"]
    profiles = pd.DataFrame(date.by_age, AGE_LABELS, Totals._fields)[shown]
    return profiles.assign(population=model.population)
