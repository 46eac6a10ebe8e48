"""The ledger under the specifications that we did not choose. Nothing is fitted again."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from hemodels.cole_kim_krueger.economy import PRINTED_NO_SHOCK_PROBABILITY, Economy
from hemodels.cole_kim_krueger.equilibrium import regimes
from hemodels.cole_kim_krueger.paper.claims import claims, insurance_claims
from hemodels.cole_kim_krueger.paper.findings import NOTES, numbers
from hemodels.cole_kim_krueger.paper.tables import or_default
from hemodels.replication.records import Findings, Key

HEADLINE: dict[str, Key] = {
    "gain from no prior conditions (%)": ("Table 1", "no prior conditions", "dynamic"),
    "gain from the wage law (%)": ("Table 1", "no wage discrimination", "dynamic"),
    "gain from both laws (%)": ("Table 1", "both", "dynamic"),
    "planner's gain (%)": ("Table 1", "planner", "dynamic"),
}

TABLE_7 = "No-shock probabilities as in Table 7"
_DEFAULT = Economy()
_AS_DEVIATION = replace(_DEFAULT, shock_variance=_DEFAULT.shock_variance**2)
_ONE_STEP, _TWO_STEPS = _DEFAULT.transition_exponents[0][2:]

PARAMETERS = {
    TABLE_7: replace(_DEFAULT, no_shock_probability=PRINTED_NO_SHOCK_PROBABILITY),
    "Shock parameters as a mean and a standard deviation in levels": _AS_DEVIATION,
    "Shock parameters as a mean and a standard deviation in logs": replace(
        _AS_DEVIATION, shock_in_logs=True
    ),
    "Retirement values as differences": replace(
        _DEFAULT, terminal_value=np.cumsum(_DEFAULT.terminal_value).tolist()
    ),
    "Exponents from fair health on moves of one and two steps": replace(
        _DEFAULT,
        transition_exponents=((0, _ONE_STEP, _TWO_STEPS, 0), *_DEFAULT.transition_exponents[1:]),
    ),
}


def _solved(economy: Economy, measure: str = "dynamic") -> Findings:
    results = regimes(economy)
    return Findings(numbers(results, measure), claims(results, measure), NOTES)


def _subsidies_by_type_shares() -> Findings:
    """Average the types' subsidies with their shares of the cohort, not of each state of health."""
    results = or_default(None)
    shares = results["competitive"].distribution.sum(axis=2, keepdims=True)
    reweighted = results | {
        name: replace(result, distribution=np.broadcast_to(shares, result.distribution.shape))
        for name, result in results.items()
        if name != "competitive"
    }
    subsidies = {
        (exhibit, row, column): value
        for (exhibit, row, column), value in numbers(reweighted).items()
        if exhibit in ("Table 12", "Table 13") or "transfer" in row
    }
    judged = {claim.key: claim for claim in (*claims(results), *insurance_claims(reweighted))}
    return Findings(numbers(results) | subsidies, list(judged.values()), NOTES)


ALTERNATIVES: dict[str, Callable[[], Findings]] = {
    "The text's welfare formula": partial(_solved, _DEFAULT, "consumption"),
    "Subsidies averaged with the types' population shares": _subsidies_by_type_shares,
    **{name: partial(_solved, economy) for name, economy in PARAMETERS.items()},
    "Table 7 and the text's welfare formula together": partial(
        _solved, PARAMETERS[TABLE_7], "consumption"
    ),
}
