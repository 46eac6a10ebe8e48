"""The ledger under each specification that we could have chosen instead.

Each one fits productivity and government spending to the benchmark again, as the default does.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from hemodels.jeske_kitao.economy import Economy
from hemodels.jeske_kitao.equilibrium import Equilibrium, solve
from hemodels.jeske_kitao.measures import take_up
from hemodels.jeske_kitao.paper.calibration import refit
from hemodels.jeske_kitao.paper.findings import evaluate
from hemodels.jeske_kitao.paper.tables import result_of
from hemodels.jeske_kitao.policy import POLICIES, Policy
from hemodels.replication.records import Findings, Key

HEADLINE: dict[str, Key] = {
    "CEV of 1-A, %": ("Table 2", "welfare", "1-A"),
    "take-up in 1-A, %": ("Table 2", "take-up", "1-A"),
    "CEV of 2-B, %": ("Table 3", "welfare", "2-B"),
}


class Specification(NamedTuple):
    economy: Economy = Economy()
    spending_share: float | None = None
    credit_with_deduction: bool = False
    by_known_bill: bool = False


AS_PRINTED = Economy(
    dollars=33_205,
    death_probability=0.1085,
    leaks=("wages", "payroll"),
    bounded_payroll_base=True,
    funds_credited_on_salary=True,
)
SPECIFICATIONS = {
    "the printed dollar unit": Specification(Economy(dollars=33_205)),
    "the printed government spending": Specification(spending_share=0.18),
    "the printed death probability": Specification(Economy(death_probability=0.1085)),
    "payroll base bounded at zero": Specification(Economy(bounded_payroll_base=True)),
    "wages cut for members only": Specification(Economy(leaks=("premiums", "payroll"))),
    "credit added to the deduction": Specification(credit_with_deduction=True),
    "take-up by the known bill": Specification(by_known_bill=True),
    "employer's contribution taxed": Specification(Economy(taxed_contribution=True)),
    "funds credited on salary": Specification(Economy(funds_credited_on_salary=True)),
    "premiums priced on claims paid": Specification(Economy(leaks=("wages", "payroll"))),
    "wage deduction per worker": Specification(Economy(deduction_per_worker=True)),
    "everything as printed": Specification(AS_PRINTED, 0.18, True, True),
    "resource constraint satisfied": Specification(Economy(leaks=())),
}


def _solve(economy: Economy, policy: Policy, name: str) -> Equilibrium:
    default = result_of(name, None)
    if (economy, policy) == (default.economy, default.policy):
        return default
    # 1-A may have several equilibria, so it starts near the benchmark, as the default does.
    return solve(economy, policy, guess=None if name == "1-A" else default.prices)


@cache
def findings_under(specification: Specification) -> Findings:
    economy, policies = refit(specification.economy, specification.spending_share), dict(POLICIES)
    if specification.credit_with_deduction:
        for name in ("2-B", "2-C"):
            policies[name] = replace(policies[name], individual_deduction=True)
    results = {name: _solve(economy, policy, name) for name, policy in policies.items()}
    found = evaluate(results)
    numbers = dict(found.numbers)
    if specification.by_known_bill:
        for name in ("benchmark", "2-A", "2-B", "2-C"):
            rates = take_up(results[name], ["offered", "bill"]).loc[False, "take_up"]
            for bill, rate in rates.items():
                numbers["Table 3", f"not offered, bill {bill}", name] = 100 * rate
    return found._replace(numbers=numbers)


ALTERNATIVES: dict[str, Callable[[], Findings]] = {
    name: partial(findings_under, each) for name, each in SPECIFICATIONS.items()
}
