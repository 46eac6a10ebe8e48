"""The two changes under which the ledger solves again the rows that differ, and their families."""

from functools import cache

from hemodels.jeske_kitao.economy import Economy, Grid
from hemodels.jeske_kitao.equilibrium import GUESS, Equilibrium, find_prices, report, solve
from hemodels.jeske_kitao.paper.tables import Results
from hemodels.jeske_kitao.policy import POLICIES
from hemodels.jeske_kitao.states import build
from hemodels.numerics.threads import one_thread
from hemodels.replication.records import Key
from hemodels.replication.standards import standards

IMPOSED = ("interest_rate", "proportional_tax")
# These follow from the imposed prices, wholly or through the wage, and so would prove nothing.
IMPLIED = ("interest rate", "proportional tax", "output", "capital", "wage", "mean salary")


def _at_printed_prices(name: str) -> Equilibrium:
    model, policy = build(Economy(), Grid()), POLICIES[name]
    printed = {
        row: each.published
        for (_, row, column), each in standards("jeske_kitao").items()
        if column == name
    }
    # The premium is free to move. In 1-A it has several equilibria, and we ask for the nearest.
    start = GUESS._replace(
        interest_rate=printed["interest rate"] / 100,
        proportional_tax=printed["proportional tax"] / 100,
        group_premium=printed["group premium, $"] / model.economy.dollars,
    )
    with one_thread():
        return report(model, policy, find_prices(model, policy, start, IMPOSED))


@cache
def at_printed_prices() -> Results:
    """Solve each experiment at its printed r and τ_y, and clear the other five markets."""
    return {name: _at_printed_prices(name) for name in POLICIES}


def responses_to_prices() -> list[Key]:
    """Return all rows of the experiments' tables and text that the imposed prices leave free."""
    return [
        (exhibit, row, column)
        for exhibit, row, column in standards("jeske_kitao")
        if exhibit in ("Table 2", "Table 3", "Table 4", "Section 4.2")
        and row.removeprefix("change in ") not in IMPLIED
    ]


@cache
def with_taxed_contribution() -> Equilibrium:
    """Solve 1-A with the employer's payroll tax on its contribution. No other column moves."""
    return solve(Economy(taxed_contribution=True), POLICIES["1-A"])


def rows_of(experiment: str) -> list[Key]:
    return [key for key in standards("jeske_kitao") if key[2] == experiment]
