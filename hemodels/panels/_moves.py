"""Putting a panel in order, and pairing each row with the same person's later row."""

from typing import Any, NamedTuple, Self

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

    def only(self, kept: Any) -> Self:
        return self._replace(origins=self.origins[kept], destinations=self.destinations[kept])

    def sources(self, entries: pd.Series) -> Any:
        """Return the panel's row to read for each: itself, or its move's origin if it is blank."""
        rows = self.rows.copy()
        blank = entries.isna().to_numpy()[rows[self.destinations]]
        rows[self.destinations[blank]] = self.rows[self.origins[blank]]
        return rows


def pair(people: pd.Series, years: Array, observed: Any, complete: Any, step: int) -> Moves:
    """Pair each ``complete`` row with a later one, of which only the value need be ``observed``."""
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
    rows, keys = rows[observed[rows]], keys[observed[rows]]
    later = np.minimum(np.searchsorted(keys, keys + step), len(keys) - 1)
    used = complete[rows]
    origins = np.flatnonzero(used & (keys[later] == keys + step))
    if not len(origins):
        raise ValueError(
            f"the panel has no moves: of its {len(people):,} rows {used.sum():,} are complete, and "
            f"none of those has a value for the same person step={step} year(s) later"
        )
    used[later[origins]] = True
    rows, keys, place = rows[used], keys[used], np.cumsum(used) - 1
    same = np.diff(codes[rows]) == 0
    gaps = int(np.sum(same & (np.diff(keys) > step)))
    numbers = np.r_[0, np.cumsum(~same)]
    return Moves(rows, numbers, years[rows], place[origins], place[later[origins]], gaps)


def number_groups(columns: list[pd.Series], moves: Moves) -> tuple[Any, pd.DataFrame]:
    """Return the number of each row's group, and the groups' labels in that order."""
    filled = [each.iloc[moves.sources(each)] for each in columns]
    numbers = np.zeros(len(moves.rows), dtype=np.int64)
    for entries in filled:
        codes, labels = _columns.codes(entries)
        numbers = pd.factorize(numbers * len(labels) + codes, sort=True)[0]
    examples = np.empty(numbers.max() + 1, dtype=np.intp)
    examples[numbers] = np.arange(len(numbers))
    named = {each.name: each.iloc[examples].reset_index(drop=True) for each in filled}
    return numbers, pd.DataFrame(named, index=range(len(examples)))
