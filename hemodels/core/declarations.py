"""Declaring a parameter once. Its checks, its documentation and its row in a table follow."""

import dataclasses
from typing import Any, NamedTuple

import numpy as np

from hemodels import _checks

FITTED, CHOSEN = "fitted by us", "chosen by us"
# The unit of an elasticity, an exponent or a weight.
NUMBER = "pure number"


class Declaration(NamedTuple):
    """All that is known of one field of an ``Economy``, a ``Policy`` or a ``Grid``."""

    default: Any
    allowed: str | tuple[Any, ...]
    symbol: str
    meaning: str
    unit: str
    source: str
    printed_as: str
    plausible: float | None
    optional: bool
    refine: bool

    def check(self, name: str, value: Any) -> Any:
        """Return ``value`` in a hashable form, or raise a ValueError that names the field."""
        if value is None and self.optional:
            return None
        if isinstance(self.default, bool):
            _checks.flag(name, value)
        elif isinstance(self.allowed, tuple):
            if isinstance(self.default, tuple):
                return _checks.subset(name, value, self.allowed)
            _checks.one_of(name, value, self.allowed)
        elif isinstance(self.default, int):
            _checks.count(name, value, int(self.allowed[1:].partition(",")[0]))
        else:
            return _checks.numbers(name, value, self.allowed, np.shape(self.default))
        return value

    def range(self) -> str:
        """Return the allowed values as text."""
        if isinstance(self.allowed, tuple):
            return "any of " * isinstance(self.default, tuple) + ", ".join(map(repr, self.allowed))
        return self.allowed + " or None" * self.optional

    def documentation(self) -> str:
        heading = "; ".join(filter(None, [self.symbol, self.unit]))
        return (
            f"{self.meaning[0].upper()}{self.meaning[1:]}{f' ({heading})' * bool(heading)}. "
            f"Default ``{short(self.default)}``; range ``{self.range()}``. Source: {self.source}."
        )


def short(value: Any) -> str:
    """Return a default as text, with at most six digits, and a matrix by its shape alone."""
    if np.ndim(value) > 1:
        return f"array of shape {np.shape(value)}"
    if isinstance(value, tuple):
        return f"({', '.join(map(short, value))})"
    return f"{value:.6g}" if isinstance(value, float) else repr(value)


def parameter(
    default: Any,
    allowed: str | tuple[Any, ...],
    symbol: str,
    meaning: str,
    *,
    unit: str,
    source: str,
    printed_as: str = "",
    plausible: float | None = None,
    optional: bool = False,
    added: bool | tuple[Any] = False,
    refine: bool = False,
) -> Any:
    """Declare a field of a dataclass that derives from ``Parameters``.

    Parameters
    ----------
    default
        It also sets the kind of value: a float, an int for a count, or nested tuples for an array.
    allowed
        An interval such as ``"(0, 1]"``, which holds for every entry of an array, or a tuple of
        options.
    symbol
        The book's symbol, or else the paper's. It is empty if neither has one.
    source
        Where the economy's paper prints the default, from whom we take it, or that we fitted or
        chose it.
    printed_as
        The paper's symbol, if it is not the book's.
    plausible
        A larger value is allowed, but earns a warning that it looks like a percentage.
    optional
        Whether None is allowed too.
    added
        True for a field that is newer than its released class. At its default it is left out of a
        stored result's key, so that results stored earlier are still found. If another value
        gives the released behavior, pass it in a tuple of one, and it is the one left out.
    refine
        Whether ``Grid.refined`` multiplies it.
    """
    source += f"; the paper's {printed_as}" * bool(printed_as)
    declaration = Declaration(
        default, allowed, symbol, meaning, unit, source, printed_as, plausible, optional, refine
    )
    unstored = (default,) if added is True else added or ()
    return dataclasses.field(
        default=default, metadata={"declaration": declaration, "unstored": unstored}
    )


def switch(default: bool, meaning: str, *, source: str, added: bool | tuple[bool] = False) -> Any:
    """Declare a field that is True or False."""
    return parameter(default, (False, True), "", meaning, unit="switch", source=source, added=added)


def points(default: int, least: int, meaning: str, *, refine: bool = True) -> Any:
    """Declare the number of points in a grid."""
    allowed = f"[{least}, inf)"
    return parameter(default, allowed, "", meaning, unit="points", source=CHOSEN, refine=refine)
