"""What we tried for the rows that differ: other definitions, in the default economy.

The paper says that it turns three-year moments into annual ones, and gives no formulas.
"""

from dataclasses import replace

import pandas as pd

from hemodels.jang import moments
from hemodels.jang.economy import AGES, CREDIT, DOLLARS, WORKING_PERIODS, YEARS, Economy, Grid
from hemodels.jang.equilibrium import Equilibrium, solve
from hemodels.jang.joint_moments import Survey, take_survey
from hemodels.jang.markets import Response, respond
from hemodels.jang.paper import rows
from hemodels.jang.paper.specifications import mean_bill
from hemodels.jang.policy import Policy
from hemodels.jang.states import build
from hemodels.replication.records import Key
from hemodels.replication.shipped import Study, look_up

# Raise this whenever a change to the solver changes a result.
VERSION = 1
ANNUAL_UNIT = "a unit of assets is one year's output"
Definitions = dict[str, dict[Key, float]]


def _surveyed(result: Equilibrium) -> tuple[Response, Survey]:
    response = respond(build(result.economy, result.grid), result.policy, result.prices)
    return response, take_survey(response)


def _older_holders(response: Response, survey: Survey) -> float:
    return moments.older_medicaid_below(response.model, survey, 10_000 / DOLLARS)


def _table_9(response: Response, survey: Survey) -> Definitions:
    def keyed(numbers: dict[str, float]) -> dict[Key, float]:
        names = rows.ROWS[9].items()
        return {("Table 9", row, "benchmark"): numbers[n] for row, (n, _) in names if n in numbers}

    def in_logs(correlations: dict[str, float]) -> dict[Key, float]:
        return keyed({n.removeprefix("log_"): x for n, x in correlations.items() if "log_" in n})

    cells, unpaid = moments.health_by_income(response, survey), "emergency_default_share"
    everyone, workers = response.totals.sum(), response.totals[:WORKING_PERIODS].sum()
    at_work = moments.income_correlations(cells[cells["age"] < AGES[WORKING_PERIODS]])
    billed = everyone["emergencies"] * mean_bill(response.model.economy)
    return {
        "workers only": keyed(
            at_work | {unpaid: workers["emergency_defaults"] / workers["emergencies"]}
        ),
        "bills are weighted by their size": keyed({unpaid: everyone["unpaid_bills"] / billed}),
        "income is in logs": in_logs(moments.income_correlations(cells)),
        "workers only, with income in logs": in_logs(at_work),
    }


def redefine(case: tuple[Economy, Grid]) -> pd.DataFrame:
    """Return rows of the ledger, with a column for each other way of defining them."""
    economy, grid = case
    results = {credit: solve(replace(economy, credit=credit), grid=grid) for credit in CREDIT}
    base, tested = results["benchmark"], Policy(medicaid_asset_limit=10_000 / DOLLARS)
    stricter = solve(economy, tested, grid=grid, guess=base.prices)
    surveyed = _surveyed(base)
    found = _table_9(*surveyed)
    found["a period's interest is divided by three"] = {
        ("Table 13", "loan rate, %", name): 100
        * ((1 + results[name].moments["loan_rate"]) ** YEARS - 1)
        / YEARS
        for name in CREDIT[:2]
    }
    found["net worth is the percentile itself"] = {
        ("Section 4.1", rows.NET_WORTH, name): rows.PERIOD_DOLLARS
        * result.profiles["assets_percentile_20"][32]
        for name, result in results.items()
    }
    found[ANNUAL_UNIT] = rows.quoted_in_dollars(results, DOLLARS) | {
        rows.OLDER_HOLDERS: _older_holders(*surveyed),
        rows.OLDER_HOLDERS_IF_STRICTER: _older_holders(*_surveyed(stricter)),
    }
    return pd.DataFrame({name: rows.to_labels(numbers) for name, numbers in found.items()})


DEFINITIONS = Study(redefine, {"default": (Economy(), Grid())}, VERSION, "definitions")


def definitions() -> Definitions:
    """Return the numbers under each other definition, by the keys of the ledger."""
    stored = look_up(DEFINITIONS)["default"]
    return {name: rows.from_labels(column) for name, column in stored.items()}
