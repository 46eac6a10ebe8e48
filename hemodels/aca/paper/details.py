"""The statistics that the paper reports of its benchmark, and its Table 7."""

import numpy as np
import pandas as pd

from hemodels.aca.economy import WORKING_AGES
from hemodels.aca.equilibrium import Equilibrium
from hemodels.aca.measures import gains

COVERS = {"individual": "individual", "group": "group", "Medicaid": "medicaid"}
PERCENTAGES = {
    "insured": "take_up",
    "individual": "take_up_individual",
    "group": "take_up_group",
    "Medicaid": "take_up_medicaid",
    "spending / income": "spending_over_income",
    "consumption tax": "consumption_tax",
}
# The paper's line for Medicaid is this share of the federal poverty line.
MEDICAID_LINE = 0.7


def spending_distribution(result: Equilibrium) -> pd.Series:
    """Return the percent of people in bins of $2,000 of spending a year, by their upper ends."""
    markups = np.tile(result.economy.care_markups[:4], (len(result.profiles), 1))
    markups[WORKING_AGES:] = result.economy.care_markups[4]
    price = result.moments["care_price"] * result.economy.dollars / 1000 * (1 + markups)
    bills = np.einsum("jswoechi,jc->jswoechi", result.decisions.care, price.astype(np.float32))
    borders = np.arange(0, 41, 2)
    return pd.Series(
        100 * np.histogram(bills, borders, weights=result.distribution)[0], borders[1:]
    )


def life_cycle(result: Equilibrium) -> dict[str, pd.Series]:
    ages = result.profiles
    return {
        "spending over income": 100 * ages["medical_spending"] / ages["income"],
        "spending distribution": spending_distribution(result),
        "health over entrants": ages["health"] / ages["health"].iloc[0],
        **{name: 100 * ages.loc[25:60, f"take_up_{cover}"] for name, cover in COVERS.items()},
        "weekly hours": ages.loc[:60, "weekly_hours"],
    }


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


def details(base: Equilibrium, act: Equilibrium) -> pd.Series:
    """Return all of these as one series that can be stored, labeled "statistic: row"."""
    parts = {
        "moments": benchmark_moments(base),
        "quantiles": income_quantiles(base),
        "assets": base.profiles["assets"],
        **life_cycle(base),
        **dict(fifteen_levels(gains(act, base)).items()),
    }
    return pd.concat([rows.add_prefix(f"{name}: ") for name, rows in parts.items()])


def part(whole: pd.Series, name: str) -> pd.Series:
    """Return one statistic of :func:`details`, with its own row labels."""
    rows = whole[whole.index.str.startswith(f"{name}: ")]
    labels = rows.index.str.removeprefix(f"{name}: ")
    return rows.set_axis([int(label) if label.isdigit() else label for label in labels])


def gains_by_health(whole: pd.Series) -> pd.DataFrame:
    return pd.DataFrame({f"skill {n}": part(whole, f"skill {n}") for n in (1, 2, 3, 4)})
