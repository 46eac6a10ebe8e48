"""The comparisons that the book stores."""

from typing import Any, NamedTuple

import pandas as pd

from hemodels import aca, jang, jeske_kitao, vouchers
from hemodels.comparison.reforms import effects, model_of, reform
from hemodels.replication.shipped import Study, look_up

# Raise this whenever a change to any of the four solvers changes a result.
SOLVER_VERSION = 1

PENALTY, LIMIT = 0.025, 0.44
# Each reform's penalty and income limit.
CENTRAL = {"mandate": (PENALTY, None), "public cover": (0.0, LIMIT)}
REFORMS = {
    **{f"mandate {each:.1%}": (each, None) for each in (0.01, PENALTY, 0.05)},
    **{f"public cover {each}": (0.0, each) for each in (0.25, LIMIT, 0.6)},
    "both": (PENALTY, LIMIT),
}


class Case(NamedTuple):
    economy: Any
    policy: Any
    grid: Any
    reforms: dict[str, tuple[float, float | None]]


def compare(case: Case) -> pd.DataFrame:
    """Solve a benchmark and its reforms, and return a row of effects for each."""
    solve = model_of(case.economy).solve
    base, rows = solve(case.economy, case.policy, grid=case.grid), {}
    for name, (penalty, limit) in case.reforms.items():
        policy = reform(base, penalty=penalty, income_limit=limit)
        after = solve(case.economy, policy, grid=case.grid)
        rows[name] = effects(after, base)
        rows[name]["insured_before"] = 100 * base.moments["take_up"]
        rows[name]["max_residual"] = after.accuracy["max_residual"]
    return pd.DataFrame(rows).T


CASES = {
    "jeske_kitao": Case(jeske_kitao.Economy(), jeske_kitao.Policy(), jeske_kitao.Grid(), REFORMS),
    # A flat tax on wages pays, so that all four economies use much the same tax.
    "vouchers": Case(
        vouchers.Economy(), vouchers.Policy(financing="payroll"), vouchers.Grid(), REFORMS
    ),
    "aca": Case(aca.Economy(), aca.Policy(), aca.Grid(), REFORMS),
    "jang": Case(jang.Economy(), jang.Policy(), jang.Grid(), REFORMS),
}
# Each economy with one mechanism turned off, and nothing fitted anew.
TURNED_OFF = {
    "jeske_kitao: leaks": jeske_kitao.Economy(leaks=()),
    "vouchers: dear care": vouchers.Economy(uninsured_price=1.15),
    "aca: mark-ups": aca.Economy(individual_markups=(0,) * 8),
    "aca: leisure": aca.Economy(consumption_weight=0.9),
    "jang: default": jang.Economy(credit="costly_default"),
    "jang: prevention": jang.Economy(exogenous_shocks=True),
}


def shipped() -> list[Study]:
    variants = {
        name: CASES[name.partition(":")[0]]._replace(economy=economy, reforms=CENTRAL)
        for name, economy in TURNED_OFF.items()
    }
    sets = {"reforms": CASES, "mechanisms turned off": variants}
    return [Study(compare, cases, SOLVER_VERSION, name) for name, cases in sets.items()]


def results() -> pd.DataFrame:
    """Return the stored :func:`effects` of each policy at three sizes, by (economy, reform)."""
    return pd.concat(look_up(shipped()[0]), names=["economy", "reform"])


def mechanisms() -> pd.DataFrame:
    """Return those of the middle size with a mechanism off, by (economy, without, reform)."""
    tables = {tuple(name.split(": ")): each for name, each in look_up(shipped()[1]).items()}
    return pd.concat(tables, names=["economy", "without", "reform"])
