"""A mode in which every search for prices stops after one pass, for cheap fingerprints of code."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from hemodels.numerics.arrays import Array

# A reform's tax is often guessed at zero, where a fault in levying it would not show.
NUDGE = 0.002

_excess_demands: ContextVar[list[Array] | None] = ContextVar("excess_demands", default=None)


@contextmanager
def single_pass() -> Iterator[list[Array]]:
    """Stop each search just beside its guess, and collect the excess demands found there.

    What a solver returns in this mode is no equilibrium, and is not checked for being one.
    """
    collected: list[Array] = []
    token = _excess_demands.set(collected)
    try:
        yield collected
    finally:
        _excess_demands.reset(token)


def in_single_pass() -> bool:
    return _excess_demands.get() is not None


def collect(excess_demand: Array) -> None:
    if (collected := _excess_demands.get()) is not None:
        collected.append(excess_demand)
