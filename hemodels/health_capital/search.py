"""Market clearing for economies whose discrete choices leave a little noise in every total."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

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
# If all attempts fail, a pass within this is returned with a warning.
TOLERABLE = 3e-4
# Each attempt starts from the best pass so far, and is more wary: the length of its plain steps,
# the gap below which it extrapolates, and its passes.
ATTEMPTS = ((1.0, 0.1, 30), (0.6, 3e-3, 50), (0.3, 3e-4, 80))


class _Pass(NamedTuple):
    worst: float
    prices: Array
    gaps: Array
    found: Any


def search(
    trial: Callable[[Array], tuple[Found, Array]],
    guess: ArrayLike,
    step: ArrayLike,
    markets: Sequence[str],
    *,
    tolerance: float = TOLERANCE,
    memory: int = 8,
) -> Found:
    """Return what ``trial`` finds at the prices that clear its gaps.

    It may refuse absurd prices with a ValueError, which ends an attempt and not the search.
    """
    names = [f"the {name.replace('_', ' ')}" for name in markets]
    best, waited = _Pass(np.inf, np.asarray(guess, dtype=float), np.full(1, np.nan), None), 0

    def gaps(prices: Array) -> Array:
        nonlocal best, waited
        bar.update()
        found, gap = trial(prices)
        waited += 1
        if (worst := np.abs(gap).max()) < best.worst:
            best, waited = _Pass(worst, prices, gap, found), 0
        if waited >= PATIENCE and best.worst < PROMISED:
            return np.zeros_like(gap)
        # tanh keeps a far-off supply of capital from throwing the next prices out of all range.
        return np.tanh(gap)

    with one_thread(), progress("Clearing markets") as bar:
        for length, accelerate_below, passes in ATTEMPTS:
            try:
                clear_markets(
                    gaps,
                    best.prices,
                    length * np.asarray(step),
                    names,
                    tolerance=tolerance,
                    memory=memory,
                    accelerate_below=accelerate_below,
                    max_iterations=passes,
                )
            except ConvergenceError:
                continue
            except ValueError:
                if best.found is None:
                    raise
                continue
            return best.found
    market = names[np.abs(best.gaps).argmax() % len(names)]
    if not best.worst < TOLERABLE:
        raise ConvergenceError(market, best.worst)
    message = (
        f"choices jump across the clearing prices, so {market} clears only to {best.worst:.0e}"
    )
    warnings.warn(message, RuntimeWarning, stacklevel=4)
    return best.found
