"""What the estimator refuses, with messages that name the offender and the remedy."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.numerics.arrays import Array
from hemodels.panels import _classes, _columns, _moves


def check_options(
    panel: Any, classes: Any, cuts: Any, quantiles: Any, step: Any, draws: Any, seed: Any
) -> None:
    if not isinstance(panel, pd.DataFrame):
        raise TypeError(f"panel must be a pandas DataFrame, not a {type(panel).__name__}")
    ways = {"classes": classes, "cuts": cuts, "quantiles": quantiles}
    if len(chosen := [name for name, way in ways.items() if way is not None]) > 1:
        raise ValueError(f"pass one of classes, cuts and quantiles, not {' and '.join(chosen)}")
    if quantiles is not None:
        _checks.count("quantiles", quantiles, 2)
        _checks.numbers("quantiles", quantiles, f"[2, {_classes.MOST_CLASSES}]")
    _checks.count("step", step, 1)
    _checks.numbers("step", step, f"[1, {_columns.LAST_YEAR}]")
    _checks.count("seed", seed, 0)
    _checks.count("draws", draws, 0)
    if draws == 1:
        raise ValueError("draws must be 0, for no errors, or at least 2, not 1")


def refuse_escapes(
    moves: _moves.Moves, places: Any, absorbs: Any, labels: pd.Index, people: pd.Series
) -> None:
    starts = places[moves.origins]
    if len(escapes := moves.origins[absorbs[starts] & (starts != places[moves.destinations])]):
        first = escapes[0]
        raise ValueError(
            f"class {_columns.quoted(labels[places[first]])} is absorbing, but {len(escapes):,} "
            f"move(s) leave it, such as that of person "
            f"{_columns.quoted(people.iloc[moves.rows[first]])} after {moves.years[first]:.0f}"
        )


def refuse_empty_classes(
    totals: Array, absorbs: Any, index: pd.Index, value: Hashable, ties: int
) -> None:
    if not len(empty := np.flatnonzero((totals.sum(axis=-1) == 0) & ~absorbs)):
        return
    # Name first a class that people enter and never leave in any group, as with death.
    final = (totals.sum(axis=(0, 2)) == 0) & (totals.sum(axis=(0, 1)) > 0)
    row = max(empty, key=lambda each: final[each % len(final)])
    *group, label = index[row] if index.nlevels > 1 else [index[row]]
    parts = [f"{n}={_columns.quoted(g)}" for n, g in zip(index.names, group, strict=False)]
    where = f" in the group {', '.join(parts)}" if parts else ""
    cause = f" ({ties:,} rows are tied at a boundary)" if ties else ""
    advice = "use fewer classes or wider groups"
    if final[row % len(final)]:
        advice = (
            "people do move into it, so if it cannot be left, as with death, keep its rows and "
            f"pass absorbing=[{_columns.quoted(label)}]. If it is only rare, merge it with another"
        )
    raise ValueError(
        f"class {_columns.quoted(label)} of column {value!r} is empty{where}: no move with a "
        f"positive weight starts from it{cause}; {advice}"
    )
