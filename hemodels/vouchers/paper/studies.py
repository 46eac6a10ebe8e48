"""The transitions that the book stores."""

from dataclasses import replace
from itertools import product

import pandas as pd

from hemodels import _checks
from hemodels.core.solving import read_policy
from hemodels.replication.shipped import Study, look_up
from hemodels.vouchers.economy import Economy, Grid
from hemodels.vouchers.equilibrium import solve
from hemodels.vouchers.paper.specifications import READINGS, grid_of
from hemodels.vouchers.paper.tables import reforms_of
from hemodels.vouchers.policy import POLICIES, Policy
from hemodels.vouchers.transitions import DATES, find_path, report

# Raise this whenever a change to the solver changes a result.
SOLVER_VERSION = 3

PATH = [
    *("output", "capital", "consumption", "medical_spending", "interest_rate"),
    *("voucher_tax", "consumption_tax", "lump_sum_tax", "compensation"),
]
SCALED = "scaled compensation"


def summarise(case: tuple[Economy, Policy, Policy, Grid, int]) -> pd.DataFrame:
    """Solve a transition, and return its dates and its generations as one table.

    The ``scaled compensation`` has each state's log(1 + φ) multiplied by (1 − σ)².
    """
    economy, before, after, grid, dates = case
    ends = solve(economy, after, grid=grid), solve(economy, before, grid=grid)
    last_pass = find_path(*ends, dates)
    solved, scaled = (report(*ends, last_pass, n) for n in (1, (1 - economy.risk_aversion) ** 2))
    path = solved.path[PATH].assign(**{SCALED: scaled.path["compensation"]})
    people = solved.generations.assign(**{SCALED: scaled.generations["compensation"]})
    return path.join(people.add_prefix("generation "), how="outer")


def _study(economy: Economy, policy: Policy, grid: Grid, name: str = "") -> Study:
    cases = {tax: (economy, policy, each, grid, DATES) for tax, each in reforms_of(policy).items()}
    return Study(summarise, cases, SOLVER_VERSION, name)


def shipped() -> list[Study]:
    studies = []
    for name, exponent in product(("minimum of care", "losses paid", "closest"), (0, 1)):
        economy, policy = READINGS[name]
        economy, label = replace(economy, productivity_exponent=exponent), f"θ = {exponent}"
        studies.append(_study(economy, policy, grid_of(name), f"transitions, {name}, {label}"))
    return studies


def stored_tables(
    economy: Economy, policy: Policy, grid: Grid
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return :func:`transition_tables`, each with the column ``SCALED`` as well."""
    stored = pd.concat(look_up(_study(economy, policy, grid)))
    people = stored.filter(like="generation ").dropna().rename_axis(["tax", "generation"])
    people.columns = people.columns.str.removeprefix("generation ")
    return stored[[*PATH, SCALED]].dropna().rename_axis(["tax", "date"]), people


def transition_tables(
    economy: Economy | None = None, policy: Policy | str | None = None, *, grid: Grid | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the paths by (tax, date), and the welfare by (tax, generation), of the three reforms.

    Those of the default economy ship with the package at θ = 0 and 1, as do those of "losses paid"
    and "closest" on ``SHARP_GRID``. Any other inputs are solved afresh.
    """
    economy = _checks.or_default("economy", economy, Economy)
    policy = read_policy(policy, Policy, POLICIES)
    dates, people = stored_tables(economy, policy, _checks.or_default("grid", grid, Grid))
    return dates.drop(columns=SCALED), people.drop(columns=SCALED)
