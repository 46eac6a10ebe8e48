"""Reading the columns of a user's panel, with errors that name the column and the entry."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from hemodels.numerics.arrays import Array

NUMERIC = {"integer", "floating", "mixed-integer-float", "decimal", "boolean", "empty"}
LAST_YEAR = 9999


def quoted(entry: Any) -> str:
    """Return an entry as the user would type it, and not as ``np.int64(3)``."""
    if isinstance(entry, tuple):
        return f"({', '.join(map(quoted, entry))})"
    return repr(entry.item() if isinstance(entry, np.generic) else entry)


def column(panel: pd.DataFrame, role: str, name: Any) -> pd.Series:
    if not isinstance(name, Hashable) or name not in panel.columns:
        if name is not None and name in list(panel.index.names):
            raise ValueError(f"{role}={name!r} is in the index: pass panel.reset_index()")
        names = ", ".join(map(quoted, panel.columns[:20])) + ", ..." * (panel.shape[1] > 20)
        raise ValueError(f"{role}={name!r} is not a column; the panel has {names or 'none'}")
    if isinstance(found := panel[name], pd.DataFrame):
        raise ValueError(f"{role}={name!r} names {found.shape[1]} columns, and must name one")
    return found


def refuse(entries: pd.Series, bad: Any, wanted: str) -> None:
    """Raise an error about the first entry that is ``bad``, if there is one."""
    if np.any(bad):
        row = int(np.argmax(bad))
        raise ValueError(
            f"column {entries.name!r} must hold {wanted}, "
            f"but row {quoted(entries.index[row])} has {quoted(entries.iloc[row])}"
        )


def _plain(entries: pd.Series) -> pd.Series:
    return entries.astype(object) if isinstance(entries.dtype, pd.CategoricalDtype) else entries


def numbers(entries: pd.Series, wanted: str = "numbers") -> Array:
    """Return finite floats, with NaN for what is missing."""
    entries = _plain(entries)
    present = entries.notna().to_numpy()
    if pd.api.types.infer_dtype(entries[present]) not in NUMERIC:
        # One stray word turns a whole column of a CSV file into text: point to that word.
        words = pd.to_numeric(entries.astype(str), errors="coerce").isna().to_numpy()
        refuse(entries, present & words, wanted)
        refuse(entries, entries.map(lambda each: isinstance(each, str)), f"{wanted}, not text")
    values = np.full(len(entries), np.nan)
    values[present] = entries[present].to_numpy(dtype=float)
    refuse(entries, np.isinf(values), "finite numbers")
    return values


def as_stored(typed: Any, entries: pd.Series) -> Array:
    """Round typed numbers as a column has rounded its own. Stata's 10.1 is 10.100000381."""
    kind = getattr(entries.dtype, "numpy_dtype", entries.dtype)
    with np.errstate(over="ignore"):
        return np.array(typed, dtype=kind if kind.kind == "f" else float).astype(float)


def years(entries: pd.Series) -> Array:
    """Return calendar years, from whole numbers or from dates."""
    entries = _plain(entries)
    if pd.api.types.infer_dtype(entries.dropna()) in {"datetime64", "datetime", "date", "period"}:
        if entries.dtype == object:
            entries = entries.map(lambda date: date.year, na_action="ignore")
        else:
            # A missing period has the year -1.
            entries = entries.dt.year.where(entries.notna())
    wanted = "whole years or dates (see pandas.to_datetime)"
    values = numbers(entries, wanted)
    refuse(entries, (values % 1 > 0) | (np.abs(values) > LAST_YEAR), wanted)
    return values


def weights(entries: pd.Series) -> Array:
    values = numbers(entries)
    refuse(entries, values < 0, "weights of zero or more")
    # Only ratios matter, and sums of these cannot overflow.
    return values / (np.nanmax(values, initial=0) or 1)


def codes(entries: pd.Series) -> tuple[Any, pd.Index]:
    """Number the labels in sorted order, whatever the order of the rows. Missing is -1."""
    try:
        return pd.factorize(entries, sort=True)
    except TypeError:
        raise ValueError(
            f"column {entries.name!r} must hold labels that can be sorted, such as numbers or text"
        ) from None
