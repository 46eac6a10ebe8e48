"""The transitions that the book stores."""

from dataclasses import replace
from itertools import product

import pandas as pd

from hemodels import _checks
from hemodels.core.solving import read_policy
from hemodels.replication.shipped import Study, look_up
from hemodels.vouchers.economy import Economy, Grid
from hemodels.vouchers.equilibrium import solve
from hemodels.vouchers.paper.specifications import PRINTED_TAX_BASE, READINGS
from hemodels.vouchers.paper.tables import reforms_of
from hemodels.vouchers.policy import POLICIES, Policy
from hemodels.vouchers.transitions import DATES, transition

# Raise this whenever a change to the solver changes a result.
SOLVER_VERSION = 2

PATH = [
    *("output", "capital", "consumption", "medical_spending", "interest_rate"),
    *("voucher_tax", "consumption_tax", "lump_sum_tax", "compensation"),
]


def summarise(case: tuple[Economy, Policy, Policy, Grid, int]) -> pd.DataFrame:
    """Solve a transition, and return its dates and its generations as one table."""
    economy, before, after, grid, dates = case
    solved = transition(*(solve(economy, each, grid=grid) for each in (after, before)), dates=dates)
    return solved.path[PATH].join(solved.generations.add_prefix("generation "), how="outer")


def _study(economy: Economy, policy: Policy, grid: Grid, name: str = "") -> Study:
    cases = {tax: (economy, policy, each, grid, DATES) for tax, each in reforms_of(policy).items()}
    return Study(summarise, cases, SOLVER_VERSION, name)


def shipped() -> list[Study]:
    studies, stored = [], {name: READINGS[name] for name in ("losses paid", "closest")}
    stored["printed tax base"] = PRINTED_TAX_BASE
    for (name, (economy, policy)), exponent in product(stored.items(), (0, 1)):
        economy = replace(economy, productivity_exponent=exponent)
        studies.append(_study(economy, policy, Grid(), f"transitions, {name}, θ = {exponent}"))
    return studies


def transition_tables(
    economy: Economy | None = None, policy: Policy | str | None = None, *, grid: Grid | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the paths by (tax, date), and the welfare by (tax, generation), of the three reforms.

    Those of the default and closest specifications, and of the printed tax base, ship with the
    package at θ = 0 and 1. Any other inputs are solved afresh.
    """
    economy = _checks.or_default("economy", economy, Economy)
    policy = read_policy(policy, Policy, POLICIES)
    stored = pd.concat(look_up(_study(economy, policy, _checks.or_default("grid", grid, Grid))))
    people = stored.drop(columns=PATH).dropna().rename_axis(["tax", "generation"])
    people.columns = people.columns.str.removeprefix("generation ")
    return stored[PATH].dropna().rename_axis(["tax", "date"]), people
