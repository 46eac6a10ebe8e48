"""The codes by which a survey says that it has no answer."""

import re
from collections.abc import Hashable, Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.panels import _columns

# MEPS has −1, −7, −8, −9 and −15, and the National Longitudinal Surveys have −1 to −5.
USUAL_CODES = {-1, -2, -3, -4, -5, -7, -8, -9, -15, -99, -999, -9999}
# A label that a Stata file gives to a code, such as "-9 NOT ASCERTAINED".
_LABELLED_CODE = re.compile(r"(-\d+) +[A-Za-z].*")


def _listed(codes: Any) -> list[Any]:
    if pd.api.types.is_list_like(codes) and all(map(pd.api.types.is_scalar, codes := list(codes))):
        return codes
    raise ValueError(f"missing must be a list of codes, such as [-1, -7, -8, -9], not {codes!r}")


def codes_by_column(missing: Any, value: Hashable, others: list[Hashable]) -> dict[Any, list[Any]]:
    """Return the codes of the value's column, and of the ``others``: groups and weights."""
    if isinstance(missing, Mapping):
        for name in missing:
            if name not in [value, *others]:
                raise ValueError(f"missing names {name!r}, which is no value, group or weight")
        return {name: _listed(codes) for name, codes in missing.items()}
    codes = _listed([] if missing is None else missing)
    # 0 or 9 may well be a real group or weight.
    shared = [code for code in codes if not (isinstance(code, Real) and float(code) >= 0)]
    return dict.fromkeys(others, shared) | {value: codes}


def _code_in(entry: Any) -> Any:
    """Return the number for which a piece of text stands, or else the entry itself."""
    if not isinstance(entry, str):
        return entry
    labelled = _LABELLED_CODE.fullmatch(entry)
    try:
        return float(labelled[1] if labelled else entry)
    except ValueError:
        return entry


def _matching(labels: pd.Index, codes: list[Any]) -> list[Any]:
    return [each for each in labels if each in codes or _code_in(each) in codes]


def masked(entries: pd.Series, codes: list[Any], *, to_numbers: bool) -> pd.Series:
    """Return a column without its codes, and as numbers if only the codes had made it text."""
    if not codes:
        return entries
    if pd.api.types.is_numeric_dtype(entries):
        typed = [code for code in map(_code_in, codes) if isinstance(code, Real)]
        is_code = np.isin(
            entries.to_numpy(float, na_value=np.nan), _columns.as_stored(typed, entries)
        )
        # NaN would turn whole numbers into floats, and class 1 into class 1.0.
        whole = pd.api.types.is_integer_dtype(entries)
        return (entries.astype("Int64") if whole else entries).mask(is_code)
    coded = _matching(_columns.codes(entries)[1], codes)
    entries = entries.mask(entries.isin(coded))
    if coded and to_numbers and not isinstance(entries.dtype, pd.CategoricalDtype):
        numbers = pd.to_numeric(entries.astype(object), errors="coerce")
        if numbers.count() == entries.count():
            return numbers
    return entries


def warn_of_unmatched_labels(entries: pd.Series, codes: list[Any]) -> None:
    """Warn if a column's labels have replaced its codes, as "Refused" may have replaced −9."""
    if codes and isinstance(entries.dtype, pd.CategoricalDtype):
        labels = entries.cat.categories
        if any(isinstance(each, str) for each in labels) and not _matching(labels, codes):
            _checks.warn(
                f"missing={codes} matches none of the labels of column {entries.name!r}, which "
                f"are {labels.tolist()[:20]}. If one stands for a missing answer, pass that label"
            )


def warn_of_codes(entries: pd.Series) -> None:
    """Warn if the only negative values are ones that surveys use for a missing answer."""
    seen = entries.dropna().unique()
    if not pd.api.types.is_numeric_dtype(entries):
        seen = [code for code in map(_code_in, seen) if isinstance(code, Real)]
    values = np.unique(np.asarray(seen, dtype=float))
    negative = values[values < 0]
    if not 0 < len(negative) <= len(USUAL_CODES) or not set(negative) <= USUAL_CODES:
        return
    # A scale such as −1, 0, 1 or −2, −1, 0, 1, 2, 3 is meant as it stands.
    unbroken = len(negative) > 1 and values[-1] > 0 and np.all(np.diff(values) == 1)
    if not (unbroken or np.array_equal(values, -values[::-1])):
        codes = negative[::-1].astype(int).tolist()
        _checks.warn(
            f"the only negative values in column {entries.name!r} are {codes}, which look like a "
            f"survey's codes for a missing answer, and are being counted as values. Pass "
            f"missing={codes} to leave them out, or missing=[] if they are real"
        )
