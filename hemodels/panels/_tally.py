"""Weighted counts of moves, and their bootstrap."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hemodels import _checks
from hemodels.display.progress import progress
from hemodels.numerics.arrays import Array
from hemodels.panels._moves import Moves


class Tally(NamedTuple):
    """Moves, the matrix that each counts toward, and the shape (group, from, to) of all."""

    moves: Moves
    groups: Any
    shape: tuple[int, int, int]

    def add_up(self, classes: Any, weights: Array | None = None) -> Array:
        origins, size = self.moves.origins, self.shape[-1]
        cells = (self.groups * size + classes[origins]) * size + classes[self.moves.destinations]
        chosen = None if weights is None else weights[origins]
        return np.bincount(cells, chosen, minlength=np.prod(self.shape)).reshape(self.shape)


def shares(totals: Array) -> Array:
    with np.errstate(invalid="ignore"):
        return totals / totals.sum(axis=-1, keepdims=True)


def check_size(shape: tuple[int, int, int], draws: int) -> None:
    # The draws are held three times over while their spread is taken.
    size = 8 * (3 * int(draws) + 6) * shape[0] * shape[1] * shape[2]
    if size > _checks.LARGEST_SOLVE_BYTES:
        raise ValueError(
            f"draws={draws:,} of {shape[0]:,} group(s) and {shape[1]} classes need about "
            f"{size / 1e9:,.1f} GB; use fewer draws, groups or classes"
        )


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
            replicates[draw] = shares(tally.add_up(classify(drawn), drawn))
            bar.update()
    return replicates


def spread(replicates: Array) -> Array:
    """Return the standard deviation over the draws in which an entry exists."""
    errors = np.full(replicates.shape[1:], np.nan)
    enough = np.isfinite(replicates).sum(axis=0) > 1
    if enough.any():
        errors[enough] = np.nanstd(replicates[:, enough], axis=0, ddof=1)
    return errors
