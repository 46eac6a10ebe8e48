"""Checks of users' input, with messages that name the field, the value and the range."""

import inspect
import warnings
from collections.abc import Collection
from numbers import Integral
from typing import Any, TypeVar

import numpy as np

Kind = TypeVar("Kind")

# Binder's whole allowance is 1 GB, and a laptop's is seldom more than a few times that.
LARGEST_SOLVE_BYTES = 4e9
# Nobody means a percentage by an income limit of this or more: it is how one says "everyone".
NO_LIMIT = 1000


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
        if not shape and high <= 2 and high < array and low < array / 100 < high:
            raise ValueError(f"{error}. If that is a percentage, pass {array / 100:g}")
        raise error
    return _frozen(array.astype(float).tolist())


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def warn(message: str, kind: type[Warning] = UserWarning) -> None:
    """Warn at the user's own line, however deep in the package the cause is found."""
    frame, level = inspect.currentframe(), 1
    while frame is not None:
        module = str(frame.f_globals.get("__name__")).partition(".")[0]
        # A dataclass's __init__ is compiled from text, and so has no file.
        generated = frame.f_code.co_name == "__init__" and frame.f_code.co_filename == "<string>"
        if module not in ("hemodels", "dataclasses") and not generated:
            break
        frame, level = frame.f_back, level + 1
    warnings.warn(message, kind, stacklevel=level)


class PercentageWarning(UserWarning):
    """A value that is allowed, but is likelier to be a percentage typed for a fraction."""


def fraction(name: str, value: Any, largest: float) -> None:
    """Warn if a checked fraction or ratio is further from zero than the largest plausible one."""
    if value is None:
        return
    furthest = max(np.ravel(value).tolist(), key=abs)
    if abs(furthest) > largest and not (name.endswith("limit") and furthest >= NO_LIMIT):
        warn(
            f"{name} is not in percent, so {furthest:g} means {100 * furthest:,.0f}%. "
            f"For {furthest:g}%, pass {furthest / 100:g}",
            PercentageWarning,
        )


def fractions(owner: object, **largest: float) -> None:
    """Apply ``fraction`` to each named field."""
    for name, bound in largest.items():
        fraction(name, getattr(owner, name), bound)


def count(name: str, value: Any, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")


def flag(name: str, value: Any) -> None:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False, not {value!r}")


def one_of(name: str, value: Any, options: Collection[Any]) -> None:
    if not np.isscalar(value) or value not in list(options):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")


def subset(name: str, value: Any, options: tuple[Any, ...]) -> tuple[Any, ...]:
    """Return those of ``options`` that a collection holds, in their own order."""
    if not isinstance(value, tuple | list | set | frozenset):
        raise ValueError(f"{name} must be a tuple drawn from {options}, not {value!r}")
    for each in value:
        one_of(f"each of {name}", each, options)
    return tuple(each for each in options if each in value)


def instance(name: str, value: Any, kind: type[Kind]) -> Kind:
    if not isinstance(value, kind):
        economy = kind.__module__.split(".")[1]
        given = f"{type(value).__module__}.{type(value).__name__}".removeprefix("builtins.")
        raise TypeError(f"{name} must be a {economy}.{kind.__name__}, not a {given}")
    return value


def or_default(name: str, value: Any, kind: type[Kind]) -> Kind:
    """Return ``value``, or the default of its class for None."""
    return kind() if value is None else instance(name, value, kind)


def fits_in_memory(grid: object, floats: int) -> None:
    if 8 * int(floats) > LARGEST_SOLVE_BYTES:
        raise ValueError(
            f"{grid!r} needs about {8 * floats / 1e9:,.1f} GB; "
            f"the limit is {LARGEST_SOLVE_BYTES / 1e9:g} GB, so use fewer points"
        )


def rows_sum_to_one(name: str, value: Any) -> None:
    # Printed matrices are rounded.
    if not np.allclose(np.sum(value, axis=-1), 1, rtol=0, atol=1e-4):
        raise ValueError(f"each row of {name} must sum to one, but it is {value!r}")
