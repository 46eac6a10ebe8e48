"""A solved steady state, and the statistics drawn from it."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels.jeske_kitao.economy import Prices
from hemodels.jeske_kitao.markets import Accounts
from hemodels.jeske_kitao.states import GENERATION, OFFERED, WORKING, Model, mix, years_left
from hemodels.numerics import lottery
from hemodels.numerics.arrays import Array
from hemodels.numerics.utility import equivalent_percent

AGES = ("20-34", "35-49", "50-64", "newly retired", "old")


class Decisions(NamedTuple):
    """Mean saving and consumption in each state, and the shares who buy each contract."""

    saving: Array
    consumption: Array
    group: Array
    individual: Array


def axes_of(model: Model) -> dict[str, pd.Index]:
    bins = np.where(WORKING.ravel(), np.arange(GENERATION.size) % 5 + 1, 0)
    kinds = pd.MultiIndex.from_arrays(
        [np.array(AGES)[GENERATION], OFFERED.ravel(), bins], names=["age", "offered", "income"]
    )
    return {
        "kind": kinds,
        "bill": pd.Index(range(1, 6)),
        "insured": pd.Index([False, True]),
        "assets": pd.Index(model.assets),
    }


def headline_moments(model: Model, prices: Prices, year: Accounts) -> dict[str, float]:
    workers, offered = (np.sum(model.population * kinds) for kinds in (WORKING, OFFERED))
    labor = np.sum(model.population * model.efficiency)
    return {
        "take_up": (year.group + year.individual) / workers,
        "take_up_offered": (year.group + year.individual_offered) / offered,
        "take_up_not_offered": (year.individual - year.individual_offered) / (workers - offered),
        "group_premium_dollars": prices.group_premium * model.economy.dollars,
        "interest_rate": prices.interest_rate,
        "capital_output": year.capital / year.output,
        "proportional_tax": prices.proportional_tax,
        "medical_share_of_output": year.medical_spending / year.output,
        "take_up_group": year.group / workers,
        "take_up_individual": year.individual / workers,
        "group_share_offered": year.group / offered,
        "break_even_premium_dollars": year.break_even_premium * model.economy.dollars,
        "output": year.output,
        "capital": year.capital,
        "consumption": year.consumption,
        "wage": (1 - model.economy.capital_share) * year.output / labor,
        "mean_salary": year.salary / workers,
        "pension_tax": prices.pension_tax,
        "medicare_tax": prices.medicare_tax,
        "average_tax_rate": year.income_tax / year.taxable_income,
        "share_on_floor": year.on_floor,
        "floor_spending": year.transfers,
    }


def wealth_moments(model: Model, mass: Array) -> dict[str, float]:
    people = mass.sum(axis=(0, 1, 2))
    held = np.cumsum(people * model.assets)
    gini = 1 - np.sum(people * (2 * held - people * model.assets)) / held[-1] if held[-1] else 0.0
    # A grid point stands for the stretch up to half-way to the next.
    borders = (model.assets[1:] + model.assets[:-1]) / 2
    poor = np.interp(5000 / model.economy.dollars, borders, np.cumsum(people)[:-1])
    return {"wealth_gini": gini, "share_under_5000_dollars": poor}


def profiles_of(model: Model, mass: Array, decisions: Decisions) -> pd.DataFrame:
    amounts = {
        "assets": model.assets,
        "consumption": decisions.consumption,
        "medical_spending": model.bill,
        "take_up": decisions.group + decisions.individual,
    }
    people = np.bincount(GENERATION, mass.sum(axis=(1, 2, 3)))
    means = {
        name: np.bincount(GENERATION, (mass * amount).sum(axis=(1, 2, 3))) / people
        for name, amount in amounts.items()
    }
    return pd.DataFrame({"population": people} | means, index=pd.Index(AGES, name="age"))


def euler_error(model: Model, mass: Array, cash: Array, saving: Array, shares: Array) -> float:
    """Return the mean relative difference between spending and what the Euler equation asks for."""
    sigma, spent = model.economy.risk_aversion, np.maximum(cash - saving, 1e-9)
    returns = np.gradient(cash, model.assets, axis=-1)
    marginal = mix(model.chain, np.sum(shares * returns * spent**-sigma, axis=2))
    rows = np.arange(marginal[..., 0].size).reshape(*marginal.shape[:-1], 1, 1)
    landing = lottery(model.assets, saving, row=rows, rows=rows.size)
    # Consumption is nearly linear in assets, and marginal utility is not.
    wanted = np.maximum(model.economy.discount * marginal, 1e-12) ** (-1 / sigma)
    errors = np.abs(landing.expect(wanted.reshape(rows.size, -1)) / spent - 1)
    savers = shares * mass[:, :, None] * ((saving > 0) & (saving < model.assets[-1]))
    return float(np.sum(savers * errors) / max(savers.sum(), 1e-300))


def entrants_gain(model: Model, new: Array, old: Array) -> float:
    new, old, years = (
        np.average(array[:, :, 0, 0], weights=model.entrants)
        for array in (new, old, years_left(model))
    )
    return float(equivalent_percent(new, old, model.economy.risk_aversion, years))
