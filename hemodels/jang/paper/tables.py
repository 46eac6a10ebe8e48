"""The paper's tables, from results."""

from functools import cache

import numpy as np
import pandas as pd

from hemodels import _checks, facts
from hemodels.jang.economy import AGE_GROUPS, CREDIT, WORKING_GROUPS, Economy, Prices
from hemodels.jang.equilibrium import Equilibrium, solve
from hemodels.jang.paper.specifications import ECONOMIES
from hemodels.jang.paper.studies import change_from_25_to_44, medicaid_sweep
from hemodels.replication.records import read

Results = dict[str, Equilibrium]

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


@cache
def _default(name: str) -> Equilibrium:
    """Search from the prices that ``solve`` last found: one pass, if they still clear."""
    start = read("jang", "starting_prices.csv").set_index("economy").loc[name].tolist()
    singles = len(Prices._fields) - 1
    return solve(ECONOMIES[name], guess=Prices._make([*start[:singles], tuple(start[singles:])]))


def result_of(name: str, results: Results | None) -> Equilibrium:
    if results is None:
        return _default(name)
    if not isinstance(results, dict) or name not in results:
        raise ValueError(f"results must be a dict of solved economies with the key {name!r}")
    return results[name]


def baseline(name: str = "benchmark") -> Equilibrium:
    """Return one of ``ECONOMIES`` under the baseline policy, solved once in each process.

    It is quicker than :func:`solve`, because its search starts at the equilibrium's known prices.
    """
    _checks.one_of("name", name, ECONOMIES)
    return _default(name)


def _column(result: Equilibrium, number: int) -> pd.Series:
    economy = result.economy
    levels = {"productivity": economy.productivity, "hospital_markup": economy.hospital_markup}
    values = result.moments.to_dict() | levels | {"wage_deduction": result.prices.wage_deduction}
    return pd.Series({row: scale * values[name] for row, (name, scale) in ROWS[number].items()})


def benchmark_numbers(result: Equilibrium) -> pd.Series:
    return pd.concat([_column(result, number) for number in (1, 2, 9)])


def _survey_table(number: int) -> pd.DataFrame:
    if number == 6:
        charges = facts.data("emergency_care")["charge"].unstack("ages")
        return charges.rename(columns={"77+": "77-91"}).rename_axis("income quintile")
    printed = read("jang", f"printed/table_{number}.csv")
    return printed.set_index(list(printed.columns[: 2 if number == 7 else 1]))


def table(number: int, *, results: Results | None = None) -> pd.DataFrame:
    """Return our version of the paper's Table 1 to 13.

    Of Table 1 these are the entries that an equilibrium determines; the rest are in
    :class:`Economy`. ``results`` are solved economies, by the keys of ``ECONOMIES``. Table 4 is
    always the default economy's: for another, see :func:`medicaid_sweep`. Tables 5 to 8, 10 and
    11 describe the paper's survey data, and are as printed, with charges in dollars of 2000.
    """
    _checks.one_of("number", number, tuple(range(1, 14)))
    if number in (5, 6, 7, 8, 10, 11):
        return _survey_table(number)
    if number == 3:
        rows = {"strategic default": [True, False, False], "borrowing": [True, True, False]}
        return pd.DataFrame(rows, CREDIT).T
    if number == 4:
        if results is not None:
            raise ValueError("Table 4 comes from stored sweeps, so results must be None")
        return pd.DataFrame({n: change_from_25_to_44(medicaid_sweep(ECONOMIES[n])) for n in CREDIT})
    if number == 12:
        economy = Economy() if results is None else result_of("benchmark", results).economy
        terms = ["constant", "earnings", "earnings²", "earnings³"]
        return pd.DataFrame(
            np.transpose(economy.offer_coefficients), terms, AGE_GROUPS[:WORKING_GROUPS]
        )
    if number != 13:
        return _column(result_of("benchmark", results), number).to_frame("benchmark")
    columns = pd.DataFrame({name: _column(result_of(name, results), 13) for name in CREDIT})
    columns.loc["output"] /= columns.loc["output", "benchmark"]
    columns.loc["loan rate, %", "no_borrowing"] = np.nan
    return columns
