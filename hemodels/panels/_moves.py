"""Putting a panel in order, and pairing each row with the same person's later row."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hemodels.numerics.arrays import Array
from hemodels.panels import _columns


class Moves(NamedTuple):
    """The usable ``rows`` by person and year. The other arrays follow, or point into, these."""

    rows: Any
    people: Any
    years: Any
    origins: Any
    destinations: Any
    gaps: int


def pair(people: pd.Series, years: Array, complete: Any, step: int) -> Moves:
    codes, labels = _columns.codes(people)
    rows = np.flatnonzero((codes >= 0) & ~np.isnan(years))
    # One key orders by person and then year, and no step reaches from one person to the next.
    stride = 4 * _columns.LAST_YEAR
    keys = codes[rows].astype(np.int64) * stride + years[rows].astype(np.int64)
    order = np.argsort(keys)
    rows, keys = rows[order], keys[order]
    if len(repeats := rows[1:][np.diff(keys) == 0]):
        raise ValueError(
            f"person {_columns.quoted(labels[codes[repeats[0]]])} (column {people.name!r}) has "
            f"more than one row in {years[repeats[0]]:.0f}; the panel needs one row for each "
            f"person and year, and has {len(repeats):,} too many"
        )
    rows, keys = rows[complete[rows]], keys[complete[rows]]
    later = np.minimum(np.searchsorted(keys, keys + step), len(keys) - 1)
    origins = np.flatnonzero(keys[later] == keys + step)
    if not len(origins):
        raise ValueError(
            f"the panel has no moves: of its {len(people):,} rows {len(rows):,} are complete, and "
            f"no two of those are of one person and step={step} year(s) apart"
        )
    same = np.diff(codes[rows]) == 0
    gaps = int(np.sum(same & (np.diff(keys) > step)))
    return Moves(rows, np.r_[0, np.cumsum(~same)], years[rows], origins, later[origins], gaps)


def number_groups(columns: list[pd.Series], rows: Any) -> tuple[Any, pd.DataFrame]:
    """Return the number of each row's group, and the groups' labels in that order."""
    numbers = np.zeros(len(rows), dtype=np.int64)
    for entries in columns:
        codes, labels = _columns.codes(entries.iloc[rows])
        numbers = pd.factorize(numbers * len(labels) + codes, sort=True)[0]
    examples = np.empty(numbers.max() + 1, dtype=np.intp)
    examples[numbers] = rows
    named = {each.name: each.iloc[examples].reset_index(drop=True) for each in columns}
    return numbers, pd.DataFrame(named, index=range(len(examples)))
