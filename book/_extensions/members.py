"""Leave the fields of a named tuple out of the API, where each would read "Alias for field"."""

from typing import Any

from sphinx.application import Sphinx


def skip_alias(_app: Sphinx, _what: str, _name: str, member: Any, *_: Any) -> bool | None:
    return True if str(member.__doc__).startswith("Alias for field number") else None


def setup(app: Sphinx) -> None:
    app.connect("autodoc-skip-member", skip_alias)
