"""Fingerprints, which show whether today's code would still give a stored result.

A case's fingerprint comes from its study's own function, run on a tiny grid with each search for
prices cut to one pass. It therefore moves with the model's equations and parameters, the case's
policy, and the statistics that are stored. It does not see the later steps of a search.
"""

import dataclasses
import hashlib
import math
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hemodels.core.parameters import GridParameters
from hemodels.numerics.single_pass import single_pass
from hemodels.numerics.threads import in_one_thread

FILE = "fingerprints.csv"
FEWEST_POINTS = 4
# Each number counts by its logarithm above this size, and by its level below.
SMALL = 1e-3
# Rounding differs between processors, so a fingerprint is a few sums and not a hash.
TOLERANCE = 1e-6
SUMS = ["first", "second", "third"]


class Fingerprint(NamedTuple):
    """Three weighted sums of all that one pass finds, and a digest of the inputs and result."""

    sums: tuple[float, ...]
    digest: str

    def matches(self, other: "Fingerprint") -> bool:
        same = np.allclose(self.sums, other.sums, rtol=0, atol=TOLERANCE)
        return same and self.digest == other.digest


def miniature(case: Any) -> Any:
    """Return a case with every grid in it cut to a few points."""
    if isinstance(case, GridParameters):
        counts = {
            name: min(getattr(case, name), max(FEWEST_POINTS, math.isqrt(2 * getattr(case, name))))
            for name, declared in case._declared.items()
            if declared.unit == "points"
        }
        return dataclasses.replace(case, **counts)  # type: ignore[type-var]
    if isinstance(case, tuple):
        return getattr(case, "_make", tuple)(map(miniature, case))
    return case


def sums_of(function: Callable[[Any], Any], case: Any) -> tuple[float, ...]:
    """Return a case's sums. One that has no grid to cut has NaNs, and so is always stale."""
    small = miniature(case)
    if small == case:
        return (np.nan,) * len(SUMS)
    with single_pass() as excess_demands, warnings.catch_warnings(action="ignore"):
        # On so small a grid, threads spend more time waiting for each other than they save.
        result = np.asarray(in_one_thread(lambda: function(small)), dtype=float)
    numbers = np.concatenate([each.ravel() for each in (result, *excess_demands)])
    # A table's empty cells count too, as an arbitrary number.
    scaled = np.nan_to_num(np.arcsinh(numbers / SMALL), nan=1.0)
    weights = np.cos(np.outer(np.sqrt([2, 3, 5]), np.arange(1, scaled.size + 1)))
    return tuple((weights @ scaled).tolist())


def digest_of(path: Path, inputs: str) -> str:
    """Return a short hash of a case's inputs and its file's text, whatever the line endings."""
    text = path.read_text(encoding="utf-8") if path.exists() else ""
    return hashlib.sha256((inputs + text).encode()).hexdigest()[:12]


def read(folder: Path) -> dict[Path, Fingerprint]:
    """Return the fingerprints recorded in a folder of stored results, by each result's path."""
    if not (folder / FILE).exists():
        return {}
    table = pd.read_csv(folder / FILE, index_col="file", dtype={"digest": str})
    return {
        folder / str(name): Fingerprint(tuple(row[SUMS]), row["digest"])
        for name, row in table.iterrows()
    }


def write(folder: Path, fingerprints: Mapping[Path, Fingerprint]) -> None:
    rows = [
        [path.relative_to(folder).as_posix(), *each.sums, each.digest]
        for path, each in fingerprints.items()
    ]
    table = pd.DataFrame(sorted(rows), columns=["file", *SUMS, "digest"])
    table.to_csv(folder / FILE, index=False, float_format="%.8f", lineterminator="\n")
