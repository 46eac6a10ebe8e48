"""The ledger's rows under specifications that we did not adopt.

``ALTERNATIVES`` has Table 4 and the best Medicaid limits. Those are stored sweeps on the coarse
grid, so the default on that grid is listed with them. ``tried`` has the other rows.
"""

from collections.abc import Callable
from functools import partial

import pandas as pd

from hemodels.jang.economy import CREDIT
from hemodels.jang.paper.definitions import definitions
from hemodels.jang.paper.findings import of_sweeps
from hemodels.jang.paper.sensitivity import sensitivity
from hemodels.jang.paper.studies import FILERS_SPARED, robustness
from hemodels.replication.records import Findings, Key
from hemodels.replication.scoring import judge, ledger
from hemodels.replication.shipped import look_up

HEADLINE: dict[str, Key] = {
    "best limit, benchmark": ("Figure 11", "best limit", "benchmark"),
    "best limit, costly default": ("Figure 11", "best limit", "costly_default"),
    "gain from 0.25 to 0.44, benchmark": ("Table 4", "welfare", "benchmark"),
    "gain from 0.25 to 0.44, costly default": ("Table 4", "welfare", "costly_default"),
}


def _findings(sweeps: dict[str, pd.DataFrame]) -> Findings:
    return Findings(of_sweeps(sweeps), [], {})


def _sweeps(specification: str) -> dict[str, pd.DataFrame]:
    stored = robustness().loc[specification]
    return {credit: stored.loc[credit] for credit in CREDIT}


def _swept(specification: str) -> Findings:
    return _findings(_sweeps(specification))


def _filers_spared() -> Findings:
    return _findings({"benchmark": _sweeps("as stated")["benchmark"], **look_up(FILERS_SPARED)})


ALTERNATIVES: dict[str, Callable[[], Findings]] = {
    "our default on the coarse grid": partial(_swept, "as stated"),
    "filers keep that period's earnings": _filers_spared,
    "the asset test kept in reforms": partial(_swept, "asset test kept"),
    "a largest health shock of 0.7": partial(_swept, "largest shock 0.7"),
    "a largest health shock of 0.95": partial(_swept, "largest shock 0.95"),
    "recalibrated to the paper's data": partial(_swept, "recalibrated"),
    "entrants as unequal as older workers": partial(_swept, "stationary entrants"),
    "premiums rated at the age of purchase": partial(_swept, "rated at purchase"),
    "government purchases held fixed": partial(_swept, "purchases frozen"),
    "the wage deduction held fixed": partial(_swept, "deduction frozen"),
}


def tried() -> pd.DataFrame:
    """Return the ledger with a line for each variant or definition under which a row was solved.

    ``change`` names it and ``kind`` says which of the two it is. ``value`` is the row's number
    under that change, and ``passes`` says whether it matches.
    """
    lines = [
        (*key, kind, change, *judged)
        for kind, changes in {"variant": sensitivity(), "definition": definitions()}.items()
        for change, numbers in changes.items()
        for key, judged in judge("jang", Findings(numbers, [], {})).items()
    ]
    key_names = ["exhibit", "row", "column"]
    changed = pd.DataFrame(lines, columns=[*key_names, "kind", "change", "value", "passes"])
    return ledger("jang").merge(changed, on=key_names)
