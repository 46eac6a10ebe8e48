"""What each printed number asks of ours: its tolerance, its benchmark and its role."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import pandas as pd

from hemodels.replication.records import Key, read

# A reform's row names its benchmark's column, unless it is itself a change or an index.
UNCHANGED = {"zero": 0.0, "hundred": 100.0}


def tolerances() -> pd.DataFrame:
    """Return the tolerance of each kind of quantity. No cell has one of its own.

    A ``relative`` tolerance is a fraction of the published number, but ``at_least`` that much.
    """
    return read("replication", "tolerances.csv").set_index(["economy", "kind"])


def negligible(change: float, tolerance: float) -> bool:
    """Say whether a published change is so small that a model which ignored it would pass."""
    return abs(change) <= tolerance / 5


def agrees(
    published: float, ours: float, tolerance: float, benchmark: tuple[float, float] | None
) -> bool:
    """Judge a number. A reform's row comes with the (published, our) benchmark.

    Our change from the benchmark must never oppose the published one, and unless that is
    negligible, it must be closer to it than no change is.
    """
    if not abs(ours - published) <= tolerance:
        return False
    if benchmark is None:
        return True
    change, our_change = published - benchmark[0], ours - benchmark[1]
    if negligible(change, tolerance):
        # A change of a millionth of the tolerance is the solver's noise, and has no direction.
        return change * our_change >= 0 or abs(our_change) < 1e-6 * tolerance
    return abs(our_change - change) < abs(change)


class Standard(NamedTuple):
    """A printed number. ``before`` is its printed benchmark, and ``benchmark`` the row of that."""

    key: Key
    published: float
    tolerance: float
    before: float | None
    benchmark: Key | None
    targeted: bool
    stated_role: str
    note: str

    def benchmarks(self, numbers: Mapping[Key, float]) -> tuple[float, float] | None:
        """Return the published benchmark and ours, if this is a reform's row."""
        if self.before is None:
            return None
        return self.before, self.before if self.benchmark is None else numbers[self.benchmark]

    @property
    def no_change(self) -> bool:
        """Whether this is a reform's row that a model which ignored the reform would pass."""
        if self.before is None:
            return False
        return negligible(self.published - self.before, self.tolerance)

    def is_met_by(self, numbers: Mapping[Key, float]) -> bool:
        ours = float(numbers[self.key])
        return bool(agrees(self.published, ours, self.tolerance, self.benchmarks(numbers)))


@cache
def standards(economy: str) -> dict[Key, Standard]:
    """Read an economy's ``published.csv``."""
    table = read(economy, "published.csv")
    entries = {(each["exhibit"], each["row"], each["column"]): each for _, each in table.iterrows()}
    limits, found = tolerances(), {}
    for key, entry in entries.items():
        published, limit = float(entry["published"]), limits.loc[economy, entry["kind"]]
        tolerance = float(limit["tolerance"]) * (abs(published) if limit["relative"] else 1)
        before, benchmark = UNCHANGED.get(entry["benchmark"]), None
        if entry["benchmark"] and before is None:
            benchmark = (*key[:2], entry["benchmark"])
            if benchmark not in entries:
                # A table that prints no benchmark takes it from the first table that does.
                benchmark = next(other for other in entries if other[1:] == benchmark[1:])
            before = float(entries[benchmark]["published"])
        found[key] = Standard(
            key,
            published,
            max(tolerance, float(limit["at_least"])),
            before,
            benchmark,
            bool(entry["targeted"]),
            entry["role"],
            entry["note"],
        )
    return found


def roles(economy: str, numbers: Mapping[Key, float]) -> dict[Key, str]:
    """Give each printed number its role: by rule, unless ``published.csv`` states one."""
    found, seen = {}, set()
    for key, standard in standards(economy).items():
        # The same labels and the same value, in an earlier exhibit, are the same quantity.
        quantity = (*key[1:], f"{numbers[key]:.9g}")
        if standard.targeted:
            found[key] = "fitted"
        elif standard.stated_role:
            found[key] = standard.stated_role
        elif quantity in seen:
            found[key] = "repeat"
        elif standard.no_change:
            found[key] = "no change"
        else:
            found[key] = "test"
        seen.add(quantity)
    return found
