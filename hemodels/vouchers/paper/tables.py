"""The voucher paper's tables: its parameters, and our version of its results."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.core.solving import read_policy
from hemodels.replication.records import read
from hemodels.vouchers.economy import WORKING_AGES, Economy, Grid
from hemodels.vouchers.equilibrium import Equilibrium, solve
from hemodels.vouchers.policy import POLICIES, TAXES, Policy

Results = dict[str, Equilibrium]


def reforms_of(policy: Policy) -> dict[str, Policy]:
    return {tax: replace(policy, vouchers=True, financing=tax) for tax in TAXES}


def experiments(
    economy: Economy | None = None, policy: Policy | str | None = None, *, grid: Grid | None = None
) -> Results:
    """Solve a benchmark ``policy``, and vouchers under each of the three taxes."""
    policy = read_policy(policy, Policy, POLICIES)
    policies = {"benchmark": policy} | reforms_of(policy)
    return {name: solve(economy, each, grid=grid) for name, each in policies.items()}


@lru_cache(maxsize=2)
def solved_once(economy: Economy, policy: Policy, grid: Grid) -> Results:
    return experiments(economy, policy, grid=grid)


def default_results(productivity_exponent: float) -> Results:
    return solved_once(Economy(productivity_exponent=productivity_exponent), Policy(), Grid())


def checked(results: Results | None, productivity_exponent: float = 0) -> Results:
    if results is None:
        return default_results(productivity_exponent)
    if not isinstance(results, dict) or "benchmark" not in results:
        raise ValueError(f"results must be a dict like that of experiments(), over {[*POLICIES]}")
    return results


def column(result: Equilibrium, base: Equilibrium) -> dict[str, float]:
    level, percent = result.moments, 100 * result.moments
    index, share = percent / base.moments, percent / level["output"]
    return {
        "output": index["output"],
        "capital": index["capital"],
        "medical spending": index["medical_spending"],
        "medical spending / output": share["medical_spending"],
        "consumption": index["consumption"],
        "consumption / output": share["consumption"] / 100,
        "human capital": index["labor"],
        "gross income": level["income"],
        "capital / output": level["capital_output"],
        "interest rate": percent["interest_rate"],
        "wage": index["wage"],
        "vouchers / output": share["vouchers"],
        "consumption tax": percent["consumption_tax"],
        "voucher payroll tax": percent["voucher_tax"],
        "lump-sum tax / income": percent["lump_sum_tax"] / level["income"],
        "pension tax": percent["pension_tax"],
        "Medicare tax": percent["medicare_tax"],
        "income tax / output": share["income_tax_revenue"],
        "all taxes / output": share["tax_revenue"],
        "floor spending / output": share["floor_spending"] / 100,
    }


def benchmark_moments(base: Equilibrium) -> dict[str, float]:
    level, policy, prices = base.moments, base.policy, base.prices
    share, retired = 100 * level / level["output"], base.profiles.iloc[WORKING_AGES:]
    buyers = (base.distribution * (base.decisions.individual + base.decisions.group)).sum()
    return column(base, base) | {
        "workers insured": 100 * level["take_up"],
        "retirees insured": 100 * retired["take_up"].mean(),
        "private deductible / premium": (
            policy.deductible * prices.median_income * buyers / max(level["premiums"], 1e-12)
        ),
        "Medicare deductible / premium": (
            policy.medicare_deductible * prices.median_income / max(prices.medicare_premium, 1e-12)
        ),
        "government spending / output": 100 * policy.government_spending,
        "pensions / output": share["pensions"],
        "Medicare / output": share["public_claims"],
        "share retired": 100 * retired["population"].sum(),
        "income Gini": level["income_gini"],
    }


def _parameters(number: int, inputs: dict[str, Any]) -> pd.DataFrame:
    """Set printed parameters beside ours. One with no field is built into our model as printed."""
    printed = read("vouchers", f"printed/table_{number}.csv", str).set_index("parameter")
    ours = [
        ", ".join(f"{each:g}" for each in np.atleast_1d(inputs[field])) if field else value
        for value, field in zip(printed["printed"], printed["field"], strict=True)
    ]
    return printed[["printed"]].assign(ours=ours)


def table(number: int, *, results: Results | None = None) -> pd.DataFrame:
    """Return our version of the voucher paper's Table 1, 2, 3, 4 or 5.

    Tables 1 and 2 set the printed parameters beside ours, as text. Table 3 is the benchmark's
    moments, and Tables 4 and 5 are the reforms at θ = 0 and θ = 1.
    Indices are 100 in the benchmark, and rates and most shares are in percent. ``results`` come
    from :func:`experiments`; by default they are the default economy's, at the table's θ.
    """
    _checks.one_of("number", number, (1, 2, 3, 4, 5))
    results = checked(results, float(number == 5))
    base = results["benchmark"]
    if number <= 2:
        return _parameters(number, vars(base.economy) | vars(base.policy))
    if number == 3:
        moments = pd.Series(benchmark_moments(base))
        indices = ["output", "capital", "medical spending", "consumption", "human capital", "wage"]
        return moments.drop(indices).to_frame("benchmark")
    return pd.DataFrame({name: column(each, base) for name, each in results.items()})
