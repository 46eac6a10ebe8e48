"""Three ways of putting rows into classes: as given, at fixed cuts, and by quantile."""

from typing import Any

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.numerics.arrays import Array
from hemodels.panels import _columns

MOST_CLASSES = 100


def _listed(name: str, entries: Any, most: int, least: int = 1) -> list[Any]:
    if not pd.api.types.is_list_like(entries, allow_sets=False):
        raise ValueError(f"{name} must be a list, not {entries!r}")
    if not least <= len(entries := list(entries)) <= most:
        raise ValueError(f"{name} must have {least} to {most} entries, not {len(entries)}")
    return entries


def checked_classes(classes: Any) -> list[Any] | None:
    if classes is None:
        return None
    classes = _listed("classes", classes, MOST_CLASSES)
    scalars = all(map(pd.api.types.is_scalar, classes))
    if not scalars or (labels := pd.Index(classes)).has_duplicates or labels.hasnans:
        raise ValueError(f"classes must be different labels, none missing, not {classes!r}")
    return classes


def given(
    entries: pd.Series, classes: list[Any] | None, absorbing: list[Any]
) -> tuple[Array, pd.Index]:
    """Return each row's place among the classes, NaN if it is missing, and the classes."""
    if classes is not None:
        labels = pd.Index(classes)
    elif isinstance(entries.dtype, pd.CategoricalDtype):
        # Masking or selecting rows leaves behind categories that nobody is in.
        labels = entries.cat.categories
        labels = labels[labels.isin(entries.dropna().unique()) | labels.isin(absorbing)]
    else:
        _columns.numbers(entries, "numbers, unless its labels are listed in classes=[...]")
        labels = _columns.codes(entries)[1]
    if len(labels) > MOST_CLASSES:
        raise ValueError(
            f"column {entries.name!r} has {len(labels):,} different values, too many to be "
            "classes: pass quantiles=3, say, or cuts=[...]"
        )
    found, seen = _columns.codes(entries)
    # A dict, unlike an Index, takes 1, 1.0 and True to be one label.
    place = {label: index for index, label in enumerate(labels)}
    places = np.array([*(place.get(label, -1) for label in seen), np.nan], dtype=float)[found]
    _columns.refuse(entries, places < 0, f"one of the classes {labels.tolist()}")
    return places, labels


def checked_absorbing(absorbing: Any) -> list[Any]:
    labels = [] if absorbing is None else _listed("absorbing", absorbing, MOST_CLASSES, least=0)
    if not all(map(pd.api.types.is_scalar, labels)):
        raise ValueError(f"absorbing must be a list of classes, not {labels!r}")
    return labels


def are_absorbing(labels: pd.Index, absorbing: list[Any]) -> Any:
    for label in absorbing:
        if label not in labels.tolist():
            raise ValueError(
                f"absorbing names {_columns.quoted(label)}, which is not one of the classes "
                f"{labels.tolist()}"
            )
    return np.array([label in absorbing for label in labels], dtype=bool)


def checked_cuts(cuts: Any) -> Array:
    cuts = _listed("cuts", cuts, MOST_CLASSES - 1)
    edges = np.array(_checks.numbers("cuts", cuts, "(-inf, inf)", (len(cuts),)))
    if np.any(np.diff(edges) <= 0):
        raise ValueError(f"cuts must rise, not {edges.tolist()}")
    return edges


class Ranking:
    """Rows sorted once within their cells, so that each new set of weights needs no sort."""

    def __init__(self, values: Array, cells: Any, quantiles: int) -> None:
        order = np.lexsort((values, cells))
        values, cells = values[order], cells[order]
        new_cell = np.r_[True, cells[1:] != cells[:-1]]
        # A run is the rows of a cell that have one value. They always share a class.
        new_run = new_cell | np.r_[True, values[1:] != values[:-1]]
        self.runs = np.empty(len(order), dtype=np.intp)
        self.runs[order] = np.cumsum(new_run) - 1
        self.starts = np.flatnonzero(new_cell[new_run])
        self.lengths = np.diff(self.starts, append=new_run.sum())
        self.quantiles = quantiles

    def _ends(self, weights: Array) -> tuple[Array, Array]:
        """Return the weight below each run, and its own, in units of one class of its cell."""
        own: Array = np.bincount(self.runs, weights)
        totals = np.add.reduceat(own, self.starts)
        own /= np.repeat(np.where(totals > 0, totals, 1) / self.quantiles, self.lengths)
        below = np.cumsum(own) - own
        below -= np.repeat(below[self.starts], self.lengths)
        return below, own

    def _class_at(self, position: Array) -> Any:
        # Rounding must not hold back a row that has exactly a third of the weight below it.
        return np.minimum((position + 1e-9).astype(np.int8), self.quantiles - 1)

    def classes(self, weights: Array) -> Any:
        return self._class_at(self._ends(weights)[0])[self.runs]

    def ties(self, weights: Array) -> int:
        """Count the rows that share with another the value at which a class ends."""
        below, own = self._ends(weights)
        rows = np.bincount(self.runs)
        return int(rows[(rows > 1) & (self._class_at(below + own) > self._class_at(below))].sum())
