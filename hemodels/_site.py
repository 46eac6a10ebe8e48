"""Whether the code runs for the static site, which shows no sliders, bars or notices."""

import os


def building_site() -> bool:
    """Say whether this code runs inside the build of the static site."""
    return os.environ.get("HEMODELS_STATIC") == "1"
