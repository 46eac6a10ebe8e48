"""The ledger's rows under other specifications of the voucher economy."""

from collections.abc import Callable
from functools import partial

from hemodels.replication.records import Findings, Key, cells
from hemodels.vouchers.economy import Prices
from hemodels.vouchers.equilibrium import solve
from hemodels.vouchers.paper.findings import findings_of
from hemodels.vouchers.paper.specifications import DEAR_COVER, PRINTED_TAX_BASE, READINGS
from hemodels.vouchers.paper.tables import reforms_of, table

HEADLINE: dict[str, Key] = {
    "workers insured before, %": ("Table 3", "workers insured", "benchmark"),
    "capital": ("Table 4", "capital", "payroll"),
    "consumption": ("Table 4", "consumption", "payroll"),
    "medical spending": ("Table 4", "medical spending", "payroll"),
    "income tax, % of output": ("Table 4", "income tax / output", "payroll"),
}


def _steady_states(name: str, guess: Prices | None = None) -> Findings:
    """Return Tables 3 and 4 alone, for a specification whose transitions are not stored."""
    economy, policy = READINGS[name]
    results = {"benchmark": solve(economy, policy, guess=guess)}
    results |= {tax: solve(economy, each) for tax, each in reforms_of(policy).items()}
    numbers = cells("Table 3", table(3, results=results))
    return Findings(numbers | cells("Table 4", table(4, results=results)), [], {})


ALTERNATIVES: dict[str, Callable[[], Findings]] = {
    "the printed tax base": partial(findings_of, *PRINTED_TAX_BASE),
    'losses unpaid ("closest")': partial(findings_of, *READINGS["closest"]),
    'a narrow range of health ("break-even")': partial(_steady_states, "break-even", DEAR_COVER),
    'the printed inputs ("printed")': partial(_steady_states, "printed"),
}
