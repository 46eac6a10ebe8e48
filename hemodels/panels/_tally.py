"""Weighted counts of moves, and the shares that they give."""

from typing import Any, NamedTuple

import numpy as np

from hemodels.numerics.arrays import Array
from hemodels.panels._moves import Moves


class Tally(NamedTuple):
    """Moves, the matrix that each counts toward, and the shape (group, from, to) of all.

    ``absorbing`` says of each class whether nobody can leave it.
    """

    moves: Moves
    groups: Any
    shape: tuple[int, int, int]
    absorbing: Any

    def rows(self, classes: Any) -> Any:
        """Return each move's row among those of all the matrices."""
        return self.groups * self.shape[-1] + classes[self.moves.origins]

    def add_up(self, classes: Any, weights: Array | None = None) -> Array:
        cells = self.rows(classes) * self.shape[-1] + classes[self.moves.destinations]
        chosen = None if weights is None else weights[self.moves.origins]
        return np.bincount(cells, chosen, minlength=np.prod(self.shape)).reshape(self.shape)

    def shares(self, totals: Array) -> Array:
        with np.errstate(invalid="ignore"):
            matrices = totals / totals.sum(axis=-1, keepdims=True)
        matrices[:, self.absorbing] = np.eye(self.shape[-1])[self.absorbing]
        return matrices
