"""Make a site that needs no network and no kernel."""

import os
from typing import Any

from sphinx.application import Sphinx


def drop_thebe(_app: Sphinx, _page: str, _template: str, context: dict[str, Any], _: Any) -> None:
    """Remove a script that is declared twice, and so raises an error on every page."""
    scripts = context["script_files"]
    scripts[:] = [each for each in scripts if "THEBE_JS_URL" not in each.attributes.get("body", "")]


def setup(app: Sphinx) -> None:
    # The chapters' kernels inherit this, and so draw their sliders in advance.
    os.environ["HEMODELS_STATIC"] = "1"
    # On a new machine this builds the font cache, whose notice would otherwise fail a chapter.
    import matplotlib.font_manager  # noqa: F401

    app.connect("html-page-context", drop_thebe)
