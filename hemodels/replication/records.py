"""What an economy hands to the ledger, and the reading of its data files."""

from collections.abc import Collection, Mapping, Sequence
from importlib.resources import files
from typing import Any, NamedTuple

import pandas as pd

Key = tuple[str, str, str]
ROLES = ("identity", "repeat", "fitted", "data", "no change", "test")


class Claim(NamedTuple):
    """A paper's claim in our words, and whether our solution bears it out."""

    exhibit: str
    text: str
    holds: Any
    note: str = ""
    role: str = "test"

    @property
    def key(self) -> Key:
        return self.exhibit, self.text, "claim"


class Diagnosis(NamedTuple):
    """One named change to our model, and what our code gives under it for a family of rows.

    The family includes those of its rows that already match, so that a report can show which
    of them the change would break. No constant of the change is fitted to the family.
    """

    name: str
    family: Collection[Key]
    numbers: Mapping[Key, float]
    claims: Sequence[Claim] = ()


class Findings(NamedTuple):
    """Our numbers by (exhibit, row, column), our claims, and the notes that rows name."""

    numbers: Mapping[Key, float]
    claims: list[Claim]
    notes: Mapping[str, str]
    diagnoses: Sequence[Diagnosis] = ()


def read(package: str, name: str, dtype: type | None = None) -> pd.DataFrame:
    """Read a table of ``facts``, or of an economy's paper. Empty cells stay empty strings."""
    folder = files(f"hemodels.{package}")
    if (folder / "paper").is_dir():
        folder = folder / "paper"
    with (folder / name).open(encoding="utf-8") as file:
        return pd.read_csv(file, keep_default_na=False, dtype=dtype)


def curve(package: str, exhibit: str, measure: str, series: str = "paper") -> pd.Series:
    """Return a curve that was read off one of a paper's figures, and so is approximate."""
    curves = read(package, "curves.csv")
    chosen = (curves[["exhibit", "measure", "series"]] == [exhibit, measure, series]).all(axis=1)
    return curves[chosen].set_index("position")["value"].sort_index()


def cells(exhibit: str, table: pd.DataFrame) -> dict[Key, float]:
    """Key each cell of a table as ``published.csv`` does."""

    def label(key: Any) -> str:
        return ", ".join(map(str, key)) if isinstance(key, tuple) else str(key)

    return {
        (exhibit, label(row), label(column)): float(value)
        for row, values in table.iterrows()
        for column, value in values.items()
    }
