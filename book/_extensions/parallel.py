"""Run two pages at a time. Sphinx can, but Jupyter Book has no option that asks it to."""

import os
import sys

import sphinx.builders
from sphinx.application import Sphinx

# A chapter may take a gigabyte.
MOST_PAGES = 2


def start(app: Sphinx, *_: object) -> None:
    # Sphinx forks, which is safe only on Linux.
    if sys.platform == "linux":
        app.parallel = min(len(os.sched_getaffinity(0)), MOST_PAGES)
    # These keep nothing from one page to the next, but do not say so.
    for name in ("sphinx-mathjax-offline", "costs", "download", "launch", "members", "offline"):
        app.extensions[name].parallel_read_safe = True


def stop(app: Sphinx, *_: object) -> None:
    app.parallel = 1


def setup(app: Sphinx) -> dict[str, bool]:
    # In Sphinx's batches of a dozen pages, one core would get all the slow chapters.
    vars(sphinx.builders)["make_chunks"] = lambda pages, _cores: [[page] for page in pages]
    app.connect("env-before-read-docs", start)
    app.connect("env-updated", stop)
    return {"parallel_read_safe": True}
