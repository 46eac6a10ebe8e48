"""The claims made of the two-period model. No paper prints a number for it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hemodels.replication.records import Claim, Findings
from hemodels.two_period.economy import Economy
from hemodels.two_period.equilibrium import solve
from hemodels.two_period.household import Choice, choose

MAIN_PAPER = "Main paper"
NOTES = {
    "level": (
        "The authors give no values, and at ours health is below one, so that θ = 1 also cuts "
        "old-age earnings from w to w·h. That loss of wealth outweighs the lower net price of "
        "health. At equal wealth the claim holds."
    )
}


def claims(economy: Economy) -> Iterator[Claim]:
    old = choose(economy, wage_old=[0.0, 0.5], insured=False)
    text = "With θ = 0, the old wage does not change how the old divide their wealth"
    yield Claim(
        "Section 1", text, np.isclose(*(old.health_sick / old.consumption_sick)), role="identity"
    )

    wages = np.linspace(0.7, 1.4, 8)
    uninsured, covered = (choose(economy, wage_young=wages, insured=each) for each in (False, True))
    holds: object = np.all(np.diff(uninsured.willingness_to_pay) > 0)
    yield Claim(MAIN_PAPER, "Willingness to pay rises with income", holds)
    yield Claim(
        MAIN_PAPER, "Insurance crowds out saving", np.all(covered.saving < uninsured.saving)
    )

    def care(choice: Choice) -> float:
        risk = economy.sickness_probability
        return risk * choice.care_sick + (1 - risk) * choice.care_well

    yield Claim(MAIN_PAPER, "The insured buy more care", np.all(care(covered) > care(uninsured)))
    invested = choose(replace(economy, productivity_exponent=1), wage_young=wages, insured=False)
    holds = np.all(care(invested) > care(uninsured))
    yield Claim(MAIN_PAPER, "θ = 1 raises medical spending, at equal wages", holds, "level")
    # With θ = 0 and no old wage, lifetime wealth is what it is with θ = 1.
    holds = np.all(care(invested) > care(choose(wage_young=wages, wage_old=0, insured=False)))
    yield Claim(MAIN_PAPER, "θ = 1 raises medical spending, at equal wealth", holds)

    alike, market = solve(replace(economy, risk_spread=0)), solve(economy)
    risk = np.average(market.axes["risk"], weights=market.distribution[1].sum(axis=0))
    holds = risk > economy.sickness_probability and market.prices.premium > alike.prices.premium
    yield Claim(MAIN_PAPER, "Hidden risks select sicker buyers and raise the premium", holds)


def findings() -> Findings:
    return Findings({}, list(claims(Economy())), NOTES)
