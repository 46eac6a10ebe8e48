"""The paper's tables, for the default economy."""

from functools import cache

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.aca.economy import WORKING_AGES, Economy
from hemodels.aca.equilibrium import Equilibrium, solve
from hemodels.aca.measures import gains
from hemodels.aca.paper import studies
from hemodels.aca.policy import POLICIES, SUBSIDIES, Policy
from hemodels.replication.records import read
from hemodels.replication.shipped import look_up

STRONGER = (
    "penalty 5%",
    "penalty 15%",
    "subsidies 120%",
    "subsidies 150%",
    "Medicaid 150%",
    "Medicaid 300%",
)
COLUMNS = {
    3: [name for name in POLICIES if name.startswith("penalty")],
    4: [name for name in POLICIES if name.startswith("subsidies")],
    5: [name for name in POLICIES if name.startswith("Medicaid")],
    6: ["partial", "aca"],
    8: ["no screening", "no asset test"],
    9: ["aca", *(f"aca, {name}" for name in STRONGER)],
    10: ["aca", "aca, government_spending", "aca, consumption", "aca, lump_sum"],
}
PERCENTAGES = {
    "insured": "take_up",
    "individual": "take_up_individual",
    "group": "take_up_group",
    "Medicaid": "take_up_medicaid",
    "spending / income": "spending_over_income",
    "consumption tax": "consumption_tax",
}
INDICES = {
    "individual premium": "individual_premium_dollars",
    "group premium": "group_premium_dollars",
    "care": "care",
    "medical spending": "medical_spending",
    "output": "output",
    "capital in goods": "goods_capital",
    "capital in care": "medical_capital",
    "health": "health",
    "consumption": "consumption",
}
# The paper's line for Medicaid is this share of the federal poverty line.
MEDICAID_LINE = 0.7


def column(outcome: pd.Series, base: pd.Series, financing: str = "payroll") -> dict[str, float]:
    """Put a column of ``outcomes`` in the paper's units."""
    return {
        **{row: 100 * outcome[name] for row, name in PERCENTAGES.items()},
        **{row: 100 * outcome[name] / base[name] for row, name in INDICES.items()},
        "payroll tax": 100 * outcome["reform_tax"] * (financing == "payroll"),
        "lump-sum tax": 100 * outcome["reform_tax"] / outcome["income"] * (financing == "lump_sum"),
        "government spending": 100 * outcome["government_spending"] / outcome["output"],
        "weekly hours": outcome["weekly_hours"],
        "welfare": outcome["welfare"],
    }


@cache
def reforms() -> pd.DataFrame:
    """Return every row of every reform, with the ACA in partial equilibrium."""
    partial = pd.DataFrame(look_up(studies.PARTIAL))
    outcomes = studies.outcomes().join(
        studies.with_welfare(partial, studies.summarise(studies.baseline()))
    )
    laws = POLICIES | {"partial": POLICIES["aca"]}
    return pd.DataFrame(
        {name: column(outcomes[name], outcomes["benchmark"], laws[name].financing) for name in laws}
    )


def refits() -> pd.DataFrame:
    """Return the benchmark and the ACA in each economy that was fitted anew, and as printed."""
    columns: dict[tuple[str, str], dict[str, float]] = {}
    pairs = look_up(studies.REFITTED) | {
        "printed technology": pd.DataFrame(look_up(studies.PRINTED))
    }
    for name, pair in pairs.items():
        outcomes = studies.with_welfare(pair, pair["benchmark"])
        columns |= {
            (name, law): column(outcomes[law], outcomes["benchmark"]) for law in outcomes.columns
        }
    return pd.DataFrame(columns)


def on_a_finer_grid() -> pd.DataFrame:
    """Return ``outcomes`` for nine of the reforms, with twice the points in every grid."""
    summaries = pd.DataFrame(look_up(studies.FINER))
    return studies.with_welfare(summaries, summaries["benchmark"])


def income_quantiles(result: Equilibrium) -> pd.Series:
    """Return Table 2, in thousands of dollars. The top is that of all but one in a million."""
    ranks = 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1 - 1e-6
    borders = result.incomes.index + result.incomes.index[1]
    quantiles = np.interp(ranks, result.incomes.cumsum(), borders) / 1000
    return pd.Series(quantiles, [f"{rank:.0%}" for rank in ranks])


def benchmark_moments(result: Equilibrium) -> pd.Series:
    percent, share = 100 * result.moments, 100 * result.moments / result.moments["output"]
    line, incomes = result.policy.poverty_line_dollars / MEDICAID_LINE, result.incomes
    return pd.Series(
        {
            **{row: percent[name] for row, name in PERCENTAGES.items()},
            "capital / output": result.moments["capital_output"],
            "interest rate": percent["interest_rate"],
            "pension tax": percent["pension_tax"],
            "Medicare tax": 100 * result.policy.medicare_tax,
            "pensions / output": share["pensions"],
            "Medicare / output": share["medicare_spending"],
            "Medicaid / output": share["medicaid_spending"],
            "all taxes / output": share["tax_revenue"],
            "government spending": share["government_spending"],
            "share retired": 100 * result.profiles["population"].iloc[WORKING_AGES:].sum(),
            "workers under the poverty line": 100
            * np.interp(line, incomes.index + incomes.index[1], incomes.cumsum()),
        }
    )


def fifteen_levels(by_health: pd.DataFrame) -> pd.DataFrame:
    """Put the gains by health and skill on the rows of Table 7, the healthiest first."""
    levels = np.linspace(by_health.index[-1], by_health.index[0], 15)
    columns = {
        f"skill {n}": np.interp(levels, by_health.index, by_health[n]) for n in by_health.columns
    }
    return pd.DataFrame(columns, [f"health {15 - n}" for n in range(15)])


@cache
def _gains_from_the_act() -> pd.DataFrame:
    return gains(solve(policy=POLICIES["aca"]), studies.baseline())


def _inputs(number: int) -> pd.DataFrame:
    rows, ours = (
        read("aca", "inputs.csv").query("table == @number"),
        vars(Economy()) | vars(Policy()),
    )

    def shown(field: str) -> str:
        ends = dict.fromkeys([np.min(ours[field]), np.max(ours[field])])
        return " to ".join(f"{end:.3g}" if end < 1000 else f"{end:.0f}" for end in ends)

    return rows.assign(ours=rows["field"].map(shown))[["input", "printed", "ours", "status"]]


def table(number: int) -> pd.DataFrame:
    """Return our version of the paper's Table 1 to 15, for the default economy.

    Indices are 100 in the benchmark, and rates and shares are in percent. Table 12 is the paper's
    own summary of its survey data, with shares as fractions. Tables 13 and 14 list each input with
    its source. For another economy, see :func:`outcomes` and :func:`gains`.
    """
    _checks.one_of("number", number, tuple(range(1, 16)))
    if number == 12:
        return read("aca", "printed/table_12.csv").set_index("statistic").apply(pd.to_numeric)
    if number == 1:
        lines = pd.Index(list(SUBSIDIES), name="income from, in poverty lines")
        return pd.DataFrame({"share of the premium paid": list(SUBSIDIES.values())}, lines)
    if number in (13, 14):
        return _inputs(number)
    if number in (2, 15):
        moments = income_quantiles if number == 2 else benchmark_moments
        return moments(studies.baseline()).to_frame("benchmark")
    if number == 7:
        return fifteen_levels(_gains_from_the_act())
    if number == 11:
        others = refits().loc[:, (slice(None), "aca")].droplevel(1, axis=1).filter(like=" = ")
        return reforms()[["aca"]].join(others)
    return reforms()[["benchmark", *COLUMNS[number]]]
