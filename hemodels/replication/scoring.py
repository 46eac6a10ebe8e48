"""The ledger: one verdict for every number and claim that a paper prints."""

from functools import cache
from importlib import import_module
from typing import Any

import pandas as pd

from hemodels import _checks
from hemodels.replication.records import Findings, read

ECONOMIES = ("two_period", "cole_kim_krueger", "jeske_kitao", "vouchers", "aca", "jang")
# A reform's row names its benchmark's column, unless it is itself a change or an index.
UNCHANGED = {"": None, "zero": (0.0, 0.0), "hundred": (100.0, 100.0)}
COLUMNS = [
    "economy",
    "exhibit",
    "row",
    "column",
    "published",
    "ours",
    "targeted",
    "tolerance",
    "verdict",
    "note",
]


def tolerances() -> pd.DataFrame:
    """Return the tolerance of each kind of quantity. No cell has one of its own.

    A ``relative`` tolerance is a fraction of the published number, but ``at_least`` that much.
    """
    return read("replication", "tolerances.csv").set_index(["economy", "kind"])


def agrees(
    published: float, ours: float, tolerance: float, benchmark: tuple[float, float] | None
) -> bool:
    """Judge a number. A reform's row, given the (published, our) benchmark, must beat no change."""
    if not abs(ours - published) <= tolerance:
        return False
    if benchmark is None:
        return True
    change, our_change = published - benchmark[0], ours - benchmark[1]
    return abs(change) <= tolerance / 5 or abs(our_change - change) < abs(change)


@cache
def _rows(economy: str) -> tuple[tuple[Any, ...], ...]:
    found: Findings = import_module(f"hemodels.{economy}.paper.findings").findings()
    printed = read(economy, "published.csv").set_index(["exhibit", "row", "column"])
    limits = tolerances()
    rows = []

    def add(key: tuple[str, ...], *values: Any, matches: bool, note: str) -> None:
        verdict = "matches" if matches else "differs"
        rows.append((economy, *key, *values, verdict, found.notes[note] if note else ""))

    for key, entry in printed.to_dict("index").items():
        published, ours = float(entry["published"]), float(found.numbers[key])
        limit = limits.loc[economy, entry["kind"]]
        tolerance = float(limit["tolerance"]) * (abs(published) if limit["relative"] else 1)
        tolerance = max(tolerance, float(limit["at_least"]))
        benchmark = UNCHANGED.get(entry["benchmark"])
        if entry["benchmark"] not in UNCHANGED:
            other = (*key[:2], entry["benchmark"])
            benchmark = float(printed["published"].to_dict()[other]), found.numbers[other]
        matches = agrees(published, ours, tolerance, benchmark)
        add(key, published, ours, entry["targeted"], tolerance, matches=matches, note=entry["note"])
    for exhibit, text, holds, note in found.claims:
        add((exhibit, text, "claim"), True, bool(holds), False, None, matches=holds, note=note)
    return tuple(rows)


def chosen(economy: str | None) -> tuple[str, ...]:
    if economy is None:
        return ECONOMIES
    _checks.one_of("economy", economy, ECONOMIES)
    return (economy,)


def ledger(economy: str | None = None) -> pd.DataFrame:
    """Solve the default economy, or all of them, and judge every printed number and claim.

    The columns are ``economy, exhibit, row, column, published, ours, targeted, tolerance,
    verdict, note``. For a claim, ``published`` is True and ``tolerance`` is None.
    """
    rows = [row for name in chosen(economy) for row in _rows(name)]
    return pd.DataFrame(rows, columns=COLUMNS, dtype=object).astype({"targeted": bool})
