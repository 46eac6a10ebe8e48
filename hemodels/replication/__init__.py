"""The papers' printed numbers and claims, beside ours."""

from hemodels.replication.scoring import ECONOMIES, ledger, tolerances
from hemodels.replication.tables import compare, exhibit_map

__all__ = ["ECONOMIES", "compare", "exhibit_map", "ledger", "tolerances"]
