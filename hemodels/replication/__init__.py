"""The papers' printed numbers and claims, beside ours."""

from hemodels.replication.figures import agreement_figure
from hemodels.replication.pages import show_report
from hemodels.replication.reports import alternatives, scorecard
from hemodels.replication.scoring import ECONOMIES, ledger
from hemodels.replication.standards import tolerances
from hemodels.replication.tables import compare, exhibit_map, published

__all__ = [
    "ECONOMIES",
    "agreement_figure",
    "alternatives",
    "compare",
    "exhibit_map",
    "ledger",
    "published",
    "scorecard",
    "show_report",
    "tolerances",
]
