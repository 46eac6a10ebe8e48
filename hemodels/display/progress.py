"""Progress bars for work that takes longer than two seconds."""

from typing import Any

from tqdm import tqdm

from hemodels.display.views import building_site


def progress(description: str, total: int | None = None) -> "tqdm[Any]":
    """Return a bar that appears after two seconds, and never during a build of the site."""
    return tqdm(desc=description, total=total, delay=2, leave=False, disable=building_site())
