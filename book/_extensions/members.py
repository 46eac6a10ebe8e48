"""Tidy what autodoc shows of the package's named tuples and classes of parameters."""

from typing import Any

from sphinx.application import Sphinx

from hemodels.core.parameters import Parameters


def skip_alias(_app: Sphinx, _what: str, _name: str, member: Any, *_: Any) -> bool | None:
    """Leave out a named tuple's fields, each of which would read "Alias for field"."""
    return True if str(member.__doc__).startswith("Alias for field number") else None


def keywords_only(_app: Sphinx, _what: str, _name: str, kind: Any, *_: Any) -> Any:
    """Shorten a signature whose every keyword is listed below it, with its default."""
    declared = isinstance(kind, type) and issubclass(kind, Parameters)
    return ("(**fields)", None) if declared else None


def setup(app: Sphinx) -> None:
    app.connect("autodoc-skip-member", skip_alias)
    app.connect("autodoc-process-signature", keywords_only)
