"""The counting estimator of a Markov chain."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.numerics.arrays import Array
from hemodels.panels import _classes, _columns, _moves, _tally
from hemodels.panels.results import Transitions


def estimate_transitions(
    panel: pd.DataFrame,
    *,
    person: Hashable,
    date: Hashable,
    value: Hashable,
    group: Hashable | list[Hashable] | None = None,
    weight: Hashable | None = None,
    classes: Iterable[Any] | None = None,
    cuts: Iterable[float] | None = None,
    quantiles: int | None = None,
    step: int = 1,
    draws: int = 200,
    seed: int = 0,
) -> Transitions:
    """Estimate a Markov chain by the share of each class that moves to each other.

    A move is two rows of one person, ``step`` years apart. It takes its group and its weight from
    the earlier row. A row with a missing entry in any named column is left out.

    Parameters
    ----------
    panel
        One row for each person and year, in any order. It is not changed.
    person, date, value
        Names of columns. A date is a whole year, or a datetime of which only the year is used.
    group
        A column, or a list of them. Each group gets its own matrix.
    weight
        A column of survey weights.
    classes, cuts, quantiles
        At most one of these. ``classes`` lists the labels that ``value`` holds, in order; by
        default they are its different numbers, or its categories. ``cuts`` are the rising values
        at which one class ends and the next begins. ``quantiles`` is a number of classes of equal
        weight, formed within each group and year. Classes so formed are numbered from 1. A value
        at a boundary goes to the lower class, so equal values are never split.
    step
        The years that a move spans: 2 for a survey that is held every other year.
    draws, seed
        The number of bootstrap samples, 0 for none, and their seed. Each draws whole people, and
        forms the quantiles afresh. A survey's strata and clusters are not taken into account.

    Raises
    ------
    ValueError
        Naming the offender: a person with two rows in a year, text in a column of numbers, a
        negative weight, or a class from which nobody moves.

    Examples
    --------
    >>> panel = pd.DataFrame({"id": 1, "year": range(5), "sick": [0, 0, 1, 1, 0]})
    >>> estimate_transitions(panel, person="id", date="year", value="sick").matrices.loc[0, 1]
    np.float64(0.5)
    """
    _check_options(panel, classes, cuts, quantiles, step, draws, seed)
    edges = None if cuts is None else _classes.checked_cuts(cuts)
    people = _columns.column(panel, "person", person)
    years = _columns.years(_columns.column(panel, "date", date))
    entries = _columns.column(panel, "value", value)
    names = [] if group is None else group if isinstance(group, list) else [group]
    grouping = [_columns.column(panel, "group", name) for name in names]
    weights = np.ones(len(panel))
    if weight is not None:
        weights = _columns.weights(_columns.column(panel, "weight", weight))
    if given := edges is None and quantiles is None:
        values, labels = _classes.given(entries, classes)
    else:
        values = _columns.numbers(entries)
        labels = pd.RangeIndex(1, 1 + ((quantiles or 0) if edges is None else len(edges) + 1))

    missing = np.any([pd.isna(each) for each in (values, weights, *grouping)], axis=0)
    moves = _moves.pair(people, years, ~missing, step)
    values, weights = values[moves.rows], weights[moves.rows]
    groups, group_labels = _moves.number_groups(grouping, moves.rows)
    # A group that is only ever arrived at, such as the oldest age, has no matrix.
    move_groups, moving = pd.factorize(groups[moves.origins], sort=True)
    tally = _tally.Tally(moves, move_groups, (len(moving), len(labels), len(labels)))
    _tally.check_size(tally.shape, draws)

    if quantiles is not None:
        cells = groups * (np.ptp(moves.years) + 1) + moves.years
        ranking = _classes.Ranking(values, cells, int(quantiles))
        places, ties = ranking.classes(weights), ranking.ties(weights)
    elif edges is not None:
        places, ties = np.searchsorted(edges, values), int(np.isin(values, edges).sum())
    else:
        places, ties = values.astype(np.intp), 0

    index = _row_labels(group_labels.iloc[moving], labels)
    totals, counts = tally.add_up(places, weights), tally.add_up(places)
    _refuse_empty_classes(totals, index, entries.name, ties if quantiles else 0)
    classify = (lambda _: places) if quantiles is None else ranking.classes
    replicates = _tally.bootstrap(tally, classify, weights, draws, seed)

    def frame(array: Array) -> pd.DataFrame:
        return pd.DataFrame(array.reshape(len(index), -1), index, labels.rename("to"))

    def by_class(amounts: Array) -> Array:
        sums = np.bincount(groups * len(labels) + places, amounts, len(group_labels) * len(labels))
        return sums.reshape(-1, len(labels))[moving].ravel()

    means = pd.Series(by_class(weights * values) / by_class(weights), index, name=entries.name)
    sample = {
        "rows": len(panel),
        "missing_rows": len(panel) - len(moves.rows),
        "people": moves.people[-1] + 1,
        "moves": len(moves.origins),
        "gaps": moves.gaps,
        "ties": ties,
        "groups_without_moves": len(group_labels) - len(moving),
    }
    return Transitions(
        matrices=frame(_tally.shares(totals)),
        counts=frame(counts),
        errors=frame(_tally.spread(replicates)),
        means=None if given else means,
        sample=pd.Series(sample),
        replicates=replicates,
    )


def _check_options(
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


def _row_labels(groups: pd.DataFrame, classes: pd.Index) -> pd.Index:
    if groups.columns.empty:
        return classes.rename("from")
    levels = [groups[name].repeat(len(classes)) for name in groups]
    origins = classes[np.tile(np.arange(len(classes)), len(groups))]
    return pd.MultiIndex.from_arrays([*levels, origins], names=[*groups.columns, "from"])


def _refuse_empty_classes(totals: Array, index: pd.Index, value: Hashable, ties: int) -> None:
    if len(empty := index[totals.sum(axis=-1).ravel() == 0]):
        *group, label = empty[0] if index.nlevels > 1 else [empty[0]]
        parts = [f"{n}={_columns.quoted(g)}" for n, g in zip(index.names, group, strict=False)]
        where = f" in the group {', '.join(parts)}" if parts else ""
        cause = f" ({ties:,} rows are tied at a boundary)" if ties else ""
        raise ValueError(
            f"class {_columns.quoted(label)} of column {value!r} is empty{where}: no move with a "
            f"positive weight starts from it{cause}; use fewer classes or wider groups"
        )
