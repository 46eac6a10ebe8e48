"""The unnumbered tables of inputs that the paper estimates from survey records, as printed."""

from collections.abc import Callable
from importlib.resources import files

import pandas as pd

from hemodels.jeske_kitao.economy import Economy, Matrix
from hemodels.jeske_kitao.moments import AGES

BILL_BINS = ["lowest 40%", "next 40%", "next 15%", "next 4%", "top 1%"]
QUINTILES = [f"quintile {number}" for number in range(1, 6)]
JOBS = [f"{offer} {number}" for offer in ("offer", "no offer") for number in range(1, 6)]


def _by_generation(rows: Matrix, columns: list[str]) -> pd.DataFrame:
    generations = pd.Index([*AGES[:3], "old"][: len(rows)], name="generation")
    return pd.DataFrame(list(rows), generations, columns)


def _medicare() -> pd.DataFrame:
    return _by_generation((Economy().medicare_coverage,), BILL_BINS).rename({AGES[0]: "old"})


def _transitions(name: str, states: list[str]) -> pd.DataFrame:
    with (files("hemodels.jeske_kitao") / name).open(encoding="utf-8") as file:
        printed = pd.read_csv(file, index_col=[0, 1])
    rows = pd.MultiIndex.from_product([printed.index.unique(0), states])
    return pd.DataFrame(printed.to_numpy(), rows.rename(["generation", "this year"]), states)


INPUTS: dict[str, Callable[[], pd.DataFrame]] = {
    "efficiency": lambda: _by_generation(Economy().efficiency, QUINTILES),
    "bills": lambda: _by_generation(Economy().bills, BILL_BINS),
    # The last row of the economy's coverage rates is ours, not the paper's.
    "coverage": lambda: _by_generation(Economy().coverage[:3], BILL_BINS),
    "medicare": _medicare,
    "bill transitions": lambda: _transitions("bill_transitions.csv", BILL_BINS),
    "income transitions": lambda: _transitions("income_transitions.csv", JOBS),
}
