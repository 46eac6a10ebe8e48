"""The base classes of every ``Economy``, ``Policy`` and ``Grid``, and the table of their fields."""

import dataclasses
import difflib
import inspect
import math
import re
import sys
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.core.declarations import Declaration, short

INPUTS = ("Economy", "Policy", "Grid")


class Parameters:
    """A frozen dataclass whose fields are declared with ``declarations.parameter``.

    A subclass checks what involves several fields in its own ``__post_init__``, after this one's.
    """

    _declared: ClassVar[dict[str, Declaration]] = {}

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        own = {
            name: field.metadata["declaration"]
            for name, field in vars(cls).items()
            if isinstance(field, dataclasses.Field) and "declaration" in field.metadata
        }
        # A reader's subclass that gives a field a new default keeps that field's checks.
        cls._declared = cls._declared | own
        if own:
            entries = (f"{name}\n    {each.documentation()}" for name, each in own.items())
            summary = inspect.cleandoc(cls.__doc__ or "")
            cls.__doc__ = "\n".join([summary, "", "Attributes", "----------", *entries])

    def __new__(cls, *_: Any, **given: Any) -> Self:
        # This runs before the dataclass's __init__, whose own message would suggest nothing.
        known = _keywords(cls.__init__)
        for name in given:
            if known is not None and name not in known:
                raise unknown_keyword(cls.__name__, name, known, inputs_of(cls.__module__), cls)
        return super().__new__(cls)

    def __post_init__(self) -> None:
        for name, each in self._declared.items():
            object.__setattr__(self, name, each.check(name, getattr(self, name)))
        for name, each in self._declared.items():
            if each.plausible is not None:
                _checks.fraction(name, getattr(self, name), each.plausible)


class GridParameters(Parameters):
    """Numerical settings, which are refused if a solve would not fit in memory."""

    def __post_init__(self) -> None:
        super().__post_init__()
        _checks.fits_in_memory(self, self._floats())

    def _floats(self) -> int:
        """Return about how many numbers a solve holds at once."""
        raise NotImplementedError

    def refined(self, factor: float) -> Self:
        """Return a grid with ``factor`` times the points."""
        factor = _checks.numbers("factor", factor, "(0, inf)")
        names = [name for name, each in self._declared.items() if each.refine]
        counts = {name: math.ceil(getattr(self, name) * factor) for name in names}
        return dataclasses.replace(self, **counts)  # type: ignore[type-var]


@lru_cache(maxsize=64)
def _keywords(initializer: Any) -> tuple[str, ...] | None:
    """Return the keywords that an ``__init__`` takes, or None if it takes any."""
    _, *arguments = inspect.signature(initializer).parameters.values()
    takes_any = any(each.kind is each.VAR_KEYWORD for each in arguments)
    return None if takes_any else tuple(each.name for each in arguments)


def inputs_of(module: str) -> list[type[Parameters]]:
    """Return the ``Economy``, ``Policy`` and ``Grid`` of the economy that a module belongs to."""
    package = sys.modules.get(".".join(module.split(".")[:2]))
    kinds: list[Any] = [getattr(package, name, None) for name in INPUTS]
    return [each for each in kinds if isinstance(each, type) and issubclass(each, Parameters)]


def _letters(text: str) -> str:
    """Spell a name or symbol in plain small letters, so that τ_c, tau_c and tauC are the same."""
    spelled = (
        unicodedata.name(each).split()[-1] if "α" <= each <= "ω" else each
        for each in unicodedata.normalize("NFKD", text).lower()
    )
    # Unicode spells λ without its b.
    return re.sub("[^a-z0-9]", "", "".join(spelled).replace("LAMDA", "lambda").lower())


def _meant(name: str, known: Iterable[str], declared: Mapping[str, Declaration]) -> dict[str, str]:
    """Return the fields that ``name`` spells, or whose symbol it is, each with the reason."""
    typed = _letters(name)
    meant = {field: "" for field in known if _letters(field) == typed}
    for field, each in declared.items():
        for whose, symbol in (("paper", each.printed_as), ("book", each.symbol)):
            if symbol and _letters(symbol) == typed:
                meant[field] = f" (the {whose}'s {symbol})"
    return meant


def unknown_keyword(
    called: str,
    name: str,
    known: Iterable[str],
    others: Iterable[type[Parameters]],
    kind: type[Parameters] = Parameters,
) -> TypeError:
    """Return the error for a keyword that ``called`` lacks, with what was probably meant."""
    known, refusal = list(known), f"{called}() got an unexpected keyword argument {name!r}."
    meant = [f"{field!r}{why}" for field, why in _meant(name, known, kind._declared).items()]
    if not meant:
        for other in others:
            elsewhere = _meant(name, other._declared, other._declared)
            meant += [f"{other.__name__}({field}=...){why}" for field, why in elsewhere.items()]
    if not meant:
        overlapping = [field for field in known if name in field.split("_") or field in name]
        meant = list(map(repr, difflib.get_close_matches(name, known, 3, 0.75) or overlapping[:4]))
    advice = f"Did you mean {' or '.join(meant)}?" if meant else f"It takes {', '.join(known)}."
    return TypeError(f"{refusal} {advice}")


def parameters(obj: Any) -> pd.DataFrame:
    """Return a table of the fields of any ``Economy``, ``Policy`` or ``Grid``, one row for each.

    The columns are ``value``, ``symbol``, ``meaning``, ``unit``, ``range`` and ``source``. Symbols
    are the book's, or the paper's where the book has none. A table or section in ``source`` is that
    of the economy's paper. If a value is not the default, its source says so. A class stands for
    its defaults.
    """
    if isinstance(obj, type) and issubclass(obj, Parameters):
        obj = obj()
    if not isinstance(obj, Parameters) or not dataclasses.is_dataclass(obj):
        hint = ": pass its economy, policy or grid" * hasattr(obj, "economy")
        raise TypeError(f"expected an Economy, a Policy or a Grid, not {type(obj).__name__}{hint}")
    rows = {}
    for field in dataclasses.fields(obj):
        value, declared = getattr(obj, field.name), obj._declared.get(field.name)
        if declared is None:
            rows[field.name] = value, "", "", "", "", f"added by {type(obj).__name__}"
            continue
        source = declared.source
        if not np.array_equal(value, declared.default):
            source = f"changed from the default, {short(declared.default)} ({source})"
        rows[field.name] = (
            *(value, declared.symbol, declared.meaning),
            *(declared.unit, declared.range(), source),
        )
    columns = ["value", "symbol", "meaning", "unit", "range", "source"]
    return pd.DataFrame(list(rows.values()), pd.Index(rows, name="name"), columns, dtype=object)
