"""The ledger: one verdict for every number and claim that a paper prints."""

from collections import ChainMap
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

import pandas as pd

from hemodels import _checks
from hemodels.replication.records import Diagnosis, Findings, Key
from hemodels.replication.standards import roles, standards

ECONOMIES = ("two_period", "cole_kim_krueger", "jeske_kitao", "vouchers", "aca", "jang")
# No paper prints a number for the two-period model.
CALIBRATED = tuple(name for name in ECONOMIES if name != "two_period")
WRONG_WAY = (
    "The printed effect of the reform is negligible, and our value is within the tolerance, but "
    "it moves from our benchmark in the opposite direction."
)


class Row(NamedTuple):
    economy: str
    exhibit: str
    row: str
    column: str
    published: float
    ours: float
    targeted: bool
    tolerance: float | None
    verdict: str
    note: str
    role: str
    diagnosed: float | None
    diagnosis: str


class Judged(NamedTuple):
    ours: Any
    matches: bool


@cache
def default_findings(economy: str) -> Findings:
    found: Findings = import_module(f"hemodels.{economy}.paper.findings").findings()
    return found


def judge(economy: str, found: Findings | Diagnosis) -> dict[Key, Judged]:
    """Judge the rows for which ``found`` has a value. A missing benchmark is the default's."""
    numbers = ChainMap(dict(found.numbers), dict(default_findings(economy).numbers))
    judged = {
        key: Judged(float(numbers[key]), standard.is_met_by(numbers))
        for key, standard in standards(economy).items()
        if key in found.numbers
    }
    return judged | {each.key: Judged(bool(each.holds), bool(each.holds)) for each in found.claims}


def judge_family(economy: str, diagnosis: Diagnosis) -> dict[Key, Judged]:
    """Judge every row of a diagnosis's family, and no other."""
    judged = judge(economy, diagnosis)
    if missing := [key for key in diagnosis.family if key not in judged]:
        raise ValueError(f"the diagnosis {diagnosis.name!r} has no value for the row {missing[0]}")
    return {key: judged[key] for key in diagnosis.family}


@cache
def _rows(economy: str) -> tuple[Row, ...]:
    found, printed = default_findings(economy), standards(economy)
    role = roles(economy, found.numbers) | {each.key: each.role for each in found.claims}
    notes = {key: each.note for key, each in printed.items()}
    notes |= {each.key: each.note for each in found.claims}
    diagnosed: dict[Key, tuple[float, str]] = {}
    for diagnosis in found.diagnoses:
        for key, (value, matches) in judge_family(economy, diagnosis).items():
            if matches:
                diagnosed.setdefault(key, (value, diagnosis.name))
    rows = []
    for key, (ours, matches) in judge(economy, found).items():
        value, name = (None, "") if matches else diagnosed.get(key, (None, ""))
        note = found.notes[notes[key]] if notes[key] else ""
        if not matches and (standard := printed.get(key)) and standard.no_change:
            is_close = abs(ours - standard.published) <= standard.tolerance
            note = WRONG_WAY if is_close else note
        rows.append(
            Row(
                economy,
                *key,
                published=printed[key].published if key in printed else True,
                ours=ours,
                targeted=role[key] == "fitted",
                tolerance=printed[key].tolerance if key in printed else None,
                verdict="matches" if matches else "differs",
                note=note,
                role=role[key],
                diagnosed=value,
                diagnosis=name,
            )
        )
    return tuple(rows)


def chosen(economy: str | None) -> tuple[str, ...]:
    if economy is None:
        return ECONOMIES
    _checks.one_of("economy", economy, ECONOMIES)
    return (economy,)


def ledger(economy: str | None = None) -> pd.DataFrame:
    """Solve the default economy, or all of them, and judge every printed number and claim.

    The columns are ``economy, exhibit, row, column, published, ours, targeted, tolerance,
    verdict, note, role, diagnosed, diagnosis``. For a claim, ``published`` is True and
    ``tolerance`` is None. Only rows whose ``role`` is ``"test"`` are evidence about a model.
    A row that differs, but would match under the one change that ``diagnosis`` names, has the
    value under that change in ``diagnosed``; every other row has None there.
    """
    rows = [row for name in chosen(economy) for row in _rows(name)]
    return pd.DataFrame(rows, columns=Row._fields, dtype=object).astype({"targeted": bool})


def status(rows: pd.DataFrame) -> pd.Series:
    """Say of each row of the ledger whether it is matched, diagnosed or unexplained."""
    differing = (rows["diagnosis"] != "").map({True: "diagnosed", False: "unexplained"})
    return differing.mask(rows["verdict"] == "matches", "matched")
