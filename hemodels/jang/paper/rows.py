"""The numbers that the paper prints about its three baselines, from solved economies."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from hemodels.jang.economy import CREDIT, DOLLARS, YEARS
from hemodels.jang.equilibrium import Equilibrium
from hemodels.replication.records import Key, cells

Results = dict[str, Equilibrium]

PERIOD_DOLLARS = YEARS * DOLLARS
# Footnote 20's stricter asset test for Medicaid.
STRICTER_ASSET_LIMIT = 10_000 / PERIOD_DOLLARS
BEQUEST = "Footnote 21", "bequest, $ a year", "benchmark"
OLDER_HOLDERS = "Footnote 20", "older Medicaid holders with under $10,000", "benchmark"
OLDER_HOLDERS_IF_STRICTER = *OLDER_HOLDERS[:2], "asset limit of $10,000"
NET_WORTH = "20th percentile of net worth at 32, $"
SEPARATOR = " | "
# Each row of a table: the moment behind it, and its scale.
ROWS: dict[int, dict[str, tuple[str, float]]] = {
    1: {
        "proportional tax": ("proportional_tax", 1),
        "wage deduction": ("wage_deduction", 1),
        "productivity": ("productivity", 1),
        "hospital mark-up": ("hospital_markup", 1),
    },
    2: {
        "interest rate, %": ("interest_rate", 100),
        "bankruptcy rate, %": ("bankruptcy_rate", 100),
        "value of a life year / consumption": ("value_of_life_year", 1),
        "filers with a medical bill": ("medical_filer_share", 1),
        "medical spending / output": ("medical_share_of_output", 1),
        "variation of medical spending": ("medical_variation", 1),
        "its correlation with consumption": ("consumption_medical_correlation", 1),
        "autocorrelation of earnings": ("earnings_autocorrelation", 1),
        "deviation of log earnings": ("log_earnings_deviation", 1),
        "emergency use at 23-34": ("young_emergency_use", 1),
        "health shock at 23-34": ("young_health_shock", 1),
        "take-up, individual": ("take_up_individual", 1),
        "take-up, group": ("take_up_group", 1),
        "take-up, Medicaid": ("take_up_medicaid", 1),
    },
    9: {
        "debt / earnings": ("debt_earnings", 1),
        "emergency bills unpaid": ("emergency_default_share", 1),
        "correlation of income with emergencies": ("income_emergency_correlation", 1),
        "correlation of income with shocks": ("income_shock_correlation", 1),
    },
    13: {
        "output": ("output", 1),
        "capital / output": ("capital_output", 1),
        "interest rate, %": ("interest_rate", 100),
        "loan rate, %": ("loan_rate", 100),
        "debt / earnings": ("debt_earnings", 1),
        "bankruptcy rate, %": ("bankruptcy_rate", 100),
        "filers with a medical bill": ("medical_filer_share", 1),
        "consumption": ("consumption", 1),
        "deviation of log consumption": ("log_consumption_deviation", 1),
        "average tax rate, %": ("average_tax_rate", 100),
    },
}


def column(result: Equilibrium, number: int) -> pd.Series:
    economy = result.economy
    levels = {"productivity": economy.productivity, "hospital_markup": economy.hospital_markup}
    values = result.moments.to_dict() | levels | {"wage_deduction": result.prices.wage_deduction}
    return pd.Series({row: scale * values[name] for row, (name, scale) in ROWS[number].items()})


def benchmark_numbers(result: Equilibrium) -> pd.Series:
    return pd.concat([column(result, number) for number in (1, 2, 9)])


def aggregates(results: Results) -> pd.DataFrame:
    """Return Table 13."""
    columns = pd.DataFrame({name: column(results[name], 13) for name in CREDIT})
    columns.loc["output"] /= columns.loc["output", "benchmark"]
    columns.loc["loan rate, %", "no_borrowing"] = np.nan
    return columns


def baseline_numbers(results: Results, stricter: Equilibrium) -> dict[Key, float]:
    """Return the ledger's rows. ``stricter`` is the benchmark at ``STRICTER_ASSET_LIMIT``."""
    base, numbers = results["benchmark"], cells("Table 13", aggregates(results))
    for number in (1, 2, 9):
        numbers |= cells(f"Table {number}", column(base, number).to_frame("benchmark"))
    share = "older_medicaid_poor_share"
    progressive = "progressive tax's share of the income tax"
    numbers |= {
        OLDER_HOLDERS: base.moments[share],
        OLDER_HOLDERS_IF_STRICTER: stricter.moments[share],
        BEQUEST: base.prices.bequest * DOLLARS,
        ("Section 3", progressive, "benchmark"): base.moments["progressive_share"],
    }
    return numbers | quoted_in_dollars(results, PERIOD_DOLLARS)


def quoted_in_dollars(results: Results, dollars: float) -> dict[Key, float]:
    """Return the stocks that section 4.1 quotes, if a unit of assets is so many dollars."""
    numbers: dict[Key, float] = {}
    for name in CREDIT:
        result = results[name]
        # The text gives this group's average net worth, so the group is the bottom quintile.
        numbers["Section 4.1", NET_WORTH, name] = (
            dollars * result.profiles["assets_bottom_fifth"][32]
        )
        # The row's label says the top wage, but the text names only "z = 10". We take the median.
        schedule = result.decisions.loan_price[0, len(result.axes["wage"]) // 2, 0, 0, -1]
        price = np.interp(-20_000 / dollars, result.axes["assets"], schedule)
        numbers["Section 4.1", "price of a $20,000 loan to the top wage at 23", name] = float(price)
    return numbers


def to_labels(numbers: Mapping[Key, float]) -> pd.Series:
    """Join each key into one piece of text, as a stored result needs."""
    return pd.Series({SEPARATOR.join(key): value for key, value in numbers.items()}).dropna()


def from_labels(stored: pd.Series) -> dict[Key, float]:
    parts = (str(label).split(SEPARATOR) for label in stored.dropna().index)
    return {(a, b, c): value for (a, b, c), value in zip(parts, stored.dropna(), strict=True)}
