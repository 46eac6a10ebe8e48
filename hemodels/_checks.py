"""Checks of users' input, with messages that name the field, the value and the range."""

import dataclasses
import math
from collections.abc import Collection, Iterable, Mapping
from numbers import Integral
from typing import Any, TypeVar

import numpy as np

Kind = TypeVar("Kind")

# Binder's whole allowance is 1 GB, and a laptop's is seldom more than a few times that.
LARGEST_SOLVE_BYTES = 4e9


def numbers(name: str, value: Any, interval: str, shape: tuple[int, ...] = ()) -> Any:
    """Return ``value`` as a float or nested tuples, if it lies in an interval like "(0, 1]"."""
    wanted = f"an array of shape {shape} with entries" if shape else "a number"
    error = ValueError(f"{name} must be {wanted} in {interval}, not {value!r}")
    try:
        array = np.asarray(value)
    except ValueError:
        raise error from None
    if array.dtype.kind not in "iuf" or array.shape != shape:
        raise error
    low, high = (float(end) for end in interval[1:-1].split(","))
    above = array >= low if interval[0] == "[" else array > low
    below = array <= high if interval[-1] == "]" else array < high
    if not np.all(above & below):
        raise error
    return _frozen(array.astype(float).tolist())


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def field(owner: object, name: str, interval: str, shape: tuple[int, ...] = ()) -> None:
    """Check a numeric field of a frozen dataclass, and store it in a hashable form."""
    object.__setattr__(owner, name, numbers(name, getattr(owner, name), interval, shape))


def fields(owner: object, ranges: Mapping[str, tuple[str, tuple[int, ...]]]) -> None:
    """Check each named field against its interval and shape."""
    for name, (interval, shape) in ranges.items():
        field(owner, name, interval, shape)


def added(default: Any) -> Any:
    """Declare a field that is newer than its class. At its default, stored results ignore it."""
    return dataclasses.field(default=default, metadata={"added": True})


def count(name: str, value: Any, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")


def flag(name: str, value: Any) -> None:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False, not {value!r}")


def one_of(name: str, value: Any, options: Collection[Any]) -> None:
    if not np.isscalar(value) or value not in list(options):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")


def instance(name: str, value: Any, kind: type[Kind]) -> Kind:
    if not isinstance(value, kind):
        economy = kind.__module__.split(".")[1]
        given = f"{type(value).__module__}.{type(value).__name__}".removeprefix("builtins.")
        raise TypeError(f"{name} must be a {economy}.{kind.__name__}, not a {given}")
    return value


def or_default(name: str, value: Any, kind: type[Kind]) -> Kind:
    """Return ``value``, or the default of its class for None."""
    return kind() if value is None else instance(name, value, kind)


def same_preferences(first: object, second: object, names: Iterable[str]) -> None:
    for name in names:
        if getattr(first, name) != getattr(second, name):
            raise ValueError(f"welfare needs the same preferences in both, but {name} differs")


def fits_in_memory(grid: object, floats: int) -> None:
    if 8 * int(floats) > LARGEST_SOLVE_BYTES:
        raise ValueError(
            f"{grid!r} needs about {8 * floats / 1e9:,.1f} GB; "
            f"the limit is {LARGEST_SOLVE_BYTES / 1e9:g} GB, so use fewer points"
        )


def scaled(points: int, factor: Any) -> int:
    """Return the number of points in a grid refined by ``factor``."""
    return math.ceil(points * numbers("factor", factor, "(0, inf)"))


def rows_sum_to_one(name: str, value: Any) -> None:
    # Printed matrices are rounded.
    if not np.allclose(np.sum(value, axis=-1), 1, rtol=0, atol=1e-4):
        raise ValueError(f"each row of {name} must sum to one, but it is {value!r}")
