"""The paper's tables, from results."""

from functools import cache

import pandas as pd

from hemodels import _checks
from hemodels.cole_kim_krueger.economy import AGES, HEALTH, TYPES, YOUNG_PERIODS
from hemodels.cole_kim_krueger.equilibrium import Equilibrium, regimes
from hemodels.cole_kim_krueger.measures import subsidies, welfare_table
from hemodels.cole_kim_krueger.paper.benchmark import benchmark_moments
from hemodels.cole_kim_krueger.paper.data import survey_table
from hemodels.cole_kim_krueger.policy import POLICIES

Results = dict[str, Equilibrium]
REGIMES = ("planner", *POLICIES)
MODEL_TABLES = (1, 2, 11, 12, 13, 14, 15, 16)


@cache
def _default_results() -> Results:
    return regimes()


def or_default(results: Results | None) -> Results:
    if results is None:
        return _default_results()
    if not isinstance(results, dict) or set(results) != set(REGIMES):
        raise ValueError(f"results must be what regimes() returns: a dict with keys {REGIMES}")
    return results


def _subsidy_table(results: Results, ages: tuple[int, ...]) -> pd.DataFrame:
    both = subsidies(results["both"])
    alone = {
        "premium": subsidies(results["no prior conditions"])["premium"],
        "wage": subsidies(results["no wage discrimination"])["wage"],
    }
    rows = {
        (health, laws): {
            (age, kind): amounts[kind].loc[age, health] for age in ages for kind in both
        }
        for health in HEALTH
        for laws, amounts in (("one law", alone), ("both", both))
    }
    return pd.DataFrame(rows).T


def table(number: int, *, results: Results | None = None) -> pd.DataFrame:
    """Return our version of the paper's Table 1, 2 or 11 to 16. Welfare is in percent.

    ``results`` come from :func:`regimes`; by default they are the default economy's. Tables 3 to
    10 and 17 describe the authors' survey data, and are returned as the paper prints them.
    """
    _checks.one_of("number", number, range(1, 18))
    if number not in MODEL_TABLES:
        return survey_table(number)
    return model_table(number, or_default(results), "dynamic")


def model_table(number: int, results: Results, lifetime_measure: str) -> pd.DataFrame:
    """Return one of ``MODEL_TABLES``, with lifetime gains by this measure of :func:`welfare`."""
    base = results["competitive"]
    if number == 11:
        return benchmark_moments(base).to_frame("model")
    if number in (12, 13):
        return _subsidy_table(
            results, AGES[:YOUNG_PERIODS] if number == 12 else AGES[YOUNG_PERIODS:]
        )

    def gains(measure: str) -> pd.DataFrame:
        return pd.concat({name: welfare_table(results[name], base, measure) for name in REGIMES})

    if number == 1:
        measures = {"static": "static", "dynamic": lifetime_measure}
        return pd.DataFrame({n: gains(m)["all"].xs("all", level=1) for n, m in measures.items()})
    by_type = gains("static" if number == 14 else lifetime_measure)
    if number == 2:
        return by_type.xs("all", level=1)[list(HEALTH)]
    if number == 16:
        return by_type.swaplevel().loc[list(TYPES), list(HEALTH)]
    return by_type["all"].unstack().loc[list(REGIMES), [*TYPES, "all"]]
