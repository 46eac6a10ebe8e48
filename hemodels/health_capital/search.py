"""Market clearing for economies whose discrete choices leave a little noise in every total."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from hemodels import ConvergenceError
from hemodels.display.progress import progress
from hemodels.numerics import clear_markets
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import one_thread

Found = TypeVar("Found")

TOLERANCE = 1e-5
# A state that jumps between two peaks can keep a gap from closing. After this many passes with no
# progress, the best is accepted if it is within the promised accuracy.
PATIENCE, PROMISED = 3, 5e-5
MAX_ITERATIONS = 80


def search(
    trial: Callable[[Array], tuple[Found, Array]],
    guess: ArrayLike,
    step: ArrayLike,
    markets: Sequence[str],
    *,
    tolerance: float = TOLERANCE,
    memory: int = 8,
) -> Found:
    """Return what ``trial`` finds at the prices that clear its gaps. It may refuse absurd prices."""
    names = [f"the {name.replace('_', ' ')}" for name in markets]
    best: tuple[Found, Array] | None = None
    waited = 0

    def gaps(prices: Array) -> Array:
        nonlocal best, waited
        bar.update()
        try:
            found, gap = trial(prices)
        except ValueError as problem:
            if best is None:
                raise
            worst = np.abs(best[1]).argmax()
            raise ConvergenceError(names[worst % len(names)], abs(best[1].flat[worst])) from problem
        waited += 1
        if best is None or np.abs(gap).max() < np.abs(best[1]).max():
            best, waited = (found, gap), 0
        if waited >= PATIENCE and np.abs(best[1]).max() < PROMISED:
            return 0 * gap
        # tanh keeps a far-off supply of capital from throwing the next prices out of all range.
        return np.tanh(gap)

    with one_thread(), progress("Clearing markets") as bar:
        clear_markets(
            gaps,
            guess,
            step,
            names,
            tolerance=tolerance,
            memory=memory,
            accelerate_below=0.1,
            max_iterations=MAX_ITERATIONS,
        )
    assert best is not None
    return best[0]
