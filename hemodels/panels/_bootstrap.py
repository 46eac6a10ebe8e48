"""Standard errors, from drawing people, or from drawing moves where there is only one person."""

from collections.abc import Callable
from typing import Any

import numpy as np

from hemodels import _checks
from hemodels.display.progress import progress
from hemodels.numerics.arrays import Array
from hemodels.panels._tally import Tally

# Fewer people than this, with at least this many moves each, are a handful of long series.
FEW_PEOPLE, LONG_SERIES = 10, 20


def check_size(shape: tuple[int, int, int], draws: int) -> None:
    # The draws are held three times over while their spread is taken.
    size = 8 * (3 * int(draws) + 6) * shape[0] * shape[1] * shape[2]
    if size > _checks.LARGEST_SOLVE_BYTES:
        raise ValueError(
            f"draws={draws:,} of {shape[0]:,} group(s) and {shape[1]} classes need about "
            f"{size / 1e9:,.1f} GB; use fewer draws, groups or classes"
        )


def _effective_people(labels: Any, people: Any, size: int) -> Array:
    """Return for each label the number of equally long histories that its moves amount to."""
    pairs, moves = np.unique(people * size + labels, return_counts=True)
    total, squares = (np.bincount(pairs % size, each, size) for each in (moves, moves**2))
    return total**2 / np.maximum(squares, 1)


def bootstrap(
    tally: Tally, classify: Callable[[Array], Any], weights: Array, draws: int, seed: int
) -> Array:
    """Draw people with replacement. One who is drawn twice gets twice the weight."""
    generator, people = np.random.default_rng(seed), tally.moves.people
    size, replicates = people[-1] + 1, np.empty((draws, *tally.shape))
    with progress("bootstrap", draws) as bar:
        for draw in range(draws):
            times = np.bincount(generator.integers(size, size=size), minlength=size)
            drawn = weights * times[people]
            replicates[draw] = tally.shares(tally.add_up(classify(drawn), drawn))
            bar.update()
    if draws:
        counted = weights[tally.moves.origins] > 0
        tally = tally._replace(moves=tally.moves.only(counted), groups=tally.groups[counted])
        movers = _effective_people(tally.groups, people[tally.moves.origins], tally.shape[0])
        _redraw_lone_rows(tally, classify(weights), weights, movers == 1, replicates, generator)
        _warn_of_few_series(movers, np.bincount(tally.groups, minlength=tally.shape[0]))
    return replicates


def _redraw_lone_rows(
    tally: Tally,
    classes: Any,
    weights: Array,
    lone_groups: Any,
    replicates: Array,
    generator: np.random.Generator,
) -> None:
    """Draw the moves of each row that one person made alone, which is alike in any draw of people.

    In a Markov chain the moves from one class are independent, so this is valid for one series.
    """
    moves, rows, size = tally.moves, tally.rows(classes), tally.shape[-1]
    lone = _effective_people(rows, moves.people[moves.origins], tally.shape[0] * size) == 1
    ends, amounts, unknown = classes[moves.destinations], weights[moves.origins], 0
    for row in np.flatnonzero(lone & ~np.tile(tally.absorbing, tally.shape[0])):
        own, (group, origin) = np.flatnonzero(rows == row), divmod(row, size)
        if np.ptp(ends[own]) > 0:
            for replicate in replicates:
                drawn = generator.choice(own, len(own))
                totals = np.bincount(ends[drawn], amounts[drawn], size)
                replicate[group, origin] = totals / totals.sum()
        elif lone_groups[group]:
            replicates[:, group, origin], unknown = np.nan, unknown + 1
    if unknown:
        _checks.warn(
            f"the errors of {unknown} row(s) are NaN, because they come from one person, who "
            "always made the same move"
        )


def _warn_of_few_series(people: Array, moves: Any) -> None:
    if np.any(few := (people > 1) & (people < FEW_PEOPLE) & (moves >= LONG_SERIES * people)):
        _checks.warn(
            f"most of a matrix's moves come from about {people[few].min():.0f} long series. The "
            "bootstrap draws whole people, so its errors are unreliable, and probably too small. "
            "If all follow one Markov chain, an entry p on a row of n moves has the error "
            "sqrt(p(1 − p)/n)"
        )


def spread(replicates: Array) -> Array:
    """Return the standard deviation over the draws in which an entry exists."""
    errors = np.full(replicates.shape[1:], np.nan)
    enough = np.isfinite(replicates).sum(axis=0) > 1
    if enough.any():
        errors[enough] = np.nanstd(replicates[:, enough], axis=0, ddof=1)
    return errors
