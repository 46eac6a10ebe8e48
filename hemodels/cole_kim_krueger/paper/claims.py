"""What the paper says of its figures and proves in its propositions, in our words and computed."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from hemodels.cole_kim_krueger.distribution import average
from hemodels.cole_kim_krueger.equilibrium import regimes, solve
from hemodels.cole_kim_krueger.measures import subsidies, welfare
from hemodels.cole_kim_krueger.paper.data import survey, surveyed_transitions
from hemodels.cole_kim_krueger.paper.diagrams import SHOCKS, produced
from hemodels.cole_kim_krueger.paper.tables import Results
from hemodels.cole_kim_krueger.policy import POLICIES
from hemodels.cole_kim_krueger.primitives import transition
from hemodels.replication.records import Claim

PRIOR, WAGE = "no prior conditions", "no wage discrimination"


def _rises(values: object) -> bool:
    """Say whether values rise strictly along their last axis."""
    return bool(np.all(np.diff(np.asarray(values)) > 0))


def _by_age(results: Results, column: str) -> pd.DataFrame:
    return pd.DataFrame({name: result.profiles[column] for name, result in results.items()})


def contract_claims(results: Results) -> Iterator[Claim]:
    base = results["competitive"]
    fair, excellent = (np.diff(produced(results, SHOCKS, health)) for health in (0, 3))
    holds: object = np.all((fair < excellent) & (excellent < 0))
    yield Claim(
        "Figure 1",
        "An untreated shock cuts output, more so in worse health",
        holds,
        role="identity",
    )
    holds = np.ptp(produced(results, -SHOCKS, 0)) == 0
    yield Claim("Figure 2", "Care beyond the shock adds no output", holds, role="identity")
    yield Claim("Figure 4", "The efficient cutoff rises with health", _rises(base.prices.cutoff))
    yield Claim(
        "Proposition 16", "The competitive wage rises with health", _rises(base.prices.wage)
    )

    cutoff = {n: average(r.prices.cutoff, r.distribution, 0) for n, r in results.items()}
    prior, wage = (cutoff[law] - cutoff["competitive"] for law in (PRIOR, WAGE))
    holds = all(
        np.allclose(results[n].prices.cutoff, base.prices.cutoff) for n in ("planner", "both")
    )
    yield Claim(
        "Figure 11",
        "The planner, the market and both laws share their cutoffs",
        holds,
        role="identity",
    )
    text = "No prior conditions gives the fair and good too much care, and the others too little"
    yield Claim("Figure 11", text, np.all(prior[0, :2] < 0) and np.all(prior[0, 2:] > 0))
    text = "The wage law gives the fair too little care, and the excellent too much"
    yield Claim("Figure 11", text, wage[0, 0] > 0 > wage[0, 3])
    holds = np.abs(wage[0]).max() < np.abs(prior[0]).max()
    yield Claim("Figure 11", "The wage law distorts care less than no prior conditions", holds)
    holds = np.all((prior[:, 0] < 0) & (prior[:, 3] > 0) & (wage[:, 0] > 0) & (wage[:, 3] < 0))
    yield Claim(
        "Figure 11", "For the fair and the excellent, older ages show the same signs", holds
    )


def fit_claims(results: Results) -> Iterator[Claim]:
    base, printed = results["competitive"], survey()
    miss = abs(base.moments["initial_effort"] - printed["effort at 24, mean"])
    text = "At 24, where the survey's band is printed, mean effort lies inside it"
    yield Claim("Figure 5", text, miss < printed["effort at 24, standard deviation"], role="fitted")
    moves = transition(base.economy, np.full(4, printed["light activity, mean"]))
    holds = np.abs(moves - surveyed_transitions()).max() < 0.05
    yield Claim(
        "Figures 23 to 26", "At mean activity, Q is within 0.05 of the survey", holds, "fit"
    )
    effort = average(base.decisions.effort, base.distribution, 0)
    yield Claim(
        "Figure 27", "The fair's mean effort rises from 24 to 30", effort[1, 0] > effort[0, 0]
    )


def insurance_claims(results: Results) -> Iterator[Claim]:
    spread = _by_age(results, "consumption_dispersion")
    holds = spread[["planner", "both"]].to_numpy().max() < 1e-12
    yield Claim("Figure 6", "The planner and both laws leave no dispersion", holds, role="identity")
    holds = _rises(spread[[WAGE, PRIOR, "competitive"]])
    yield Claim("Figure 6", "Either law cuts dispersion, and the wage law by more", holds)

    both = subsidies(results["both"])
    premium, wage = subsidies(results[PRIOR])["premium"], subsidies(results[WAGE])["wage"]
    every = np.array([premium, both["premium"], wage, both["wage"]])
    yield Claim("Figure 7", "The excellent pay at every age", np.all(every[..., 3] < 0))
    holds = np.all(every[2:, :, 3] < every[:2, :, 3])
    yield Claim("Figure 7", "They pay more through wages than through premiums", holds)
    yield Claim("Figure 8", "The fair receive at every age", np.all(every[..., 0] > 0))
    base = results["competitive"]
    share = every[..., 0] / average(base.decisions.consumption, base.distribution, 0)[:, 0]
    text = "Their subsidies are a smaller share of consumption at 60 than at 24"
    yield Claim("Figure 8", text, np.all(share[:, -1] < share[:, 0]))
    holds = np.all(every[[0, 2], :, 0] > every[[1, 3], :, 0])
    yield Claim(
        "Figure 8", "Each of their subsidies is larger under one law than under both", holds
    )
    holds = np.all((every[..., 3] < every[..., 2]) & (every[..., 2] < 0))
    yield Claim("Footnote 31", "The very good pay too, but less than the excellent", holds)
    holds = np.all(every[:, 0, 1] > 0) and np.all(every[:2, -1, 1:] < 0)
    yield Claim(
        "Footnote 31", "The good receive at 24; at 60 all but the fair overpay premiums", holds
    )


def incentive_claims(results: Results) -> Iterator[Claim]:
    effort, health, spending, made, consumed = (
        _by_age(results, column)
        for column in ("effort", "health", "medical_spending", "output", "consumption")
    )
    order = ["both", WAGE, PRIOR, "competitive"]
    text = "Before 60, no prior conditions cuts effort, the wage law cuts more, and both most"
    yield Claim("Figure 9", text, _rises(effort[order].loc[:54]))
    holds: object = np.all(effort.loc[:54].idxmax(axis=1) == "planner")
    yield Claim("Figure 9", "Before 60, the planner asks for the most effort", holds, "effort")
    yield Claim("Figure 9", "Effort is positive under every regime", effort.to_numpy().min() > 0)
    gap = effort.max(axis=1) - effort.min(axis=1)
    yield Claim("Figure 9", "The regimes converge from 42 to retirement", _rises(-gap.loc[42:]))
    holds = np.all(health.loc[30:] < health.loc[24])
    yield Claim("Figure 10", "Mean health falls from its level at 24 in every regime", holds)
    holds = _rises(health[order].loc[30:])
    yield Claim("Figure 10", "From 30, health ranks the laws as effort does", holds)
    yield Claim(
        "Figure 12", "Spending is higher at 60 than at 24", _rises(spending.loc[[24, 60]].T)
    )
    holds = np.all(spending.idxmax(axis=1) == PRIOR)
    yield Claim("Figure 12", "Spending is highest under no prior conditions", holds)
    holds = _rises(made[["both", WAGE, "competitive"]].loc[30:])
    yield Claim("Figure 13", "From 30, the wage law cuts output, and both laws cut it more", holds)
    holds = _rises(made[["competitive", PRIOR]])
    yield Claim("Figure 13", "No prior conditions raises output above the market's", holds)
    holds = np.abs(consumed[PRIOR] / consumed[WAGE] - 1).max() < 0.02
    yield Claim("Figure 14", "Consumption under the two single laws is within 2%", holds)
    holds = all(_rises(consumed[["both", law, "competitive"]].loc[30:]) for law in (PRIOR, WAGE))
    yield Claim("Figure 14", "From 30, either law cuts consumption, and both cut it more", holds)


def variant_claims(results: Results, measure: str) -> Iterator[Claim]:
    base = results["competitive"]
    plain = regimes(replace(base.economy, terminal_value=(0, 0, 0, 0)))
    text = "If health has no value at retirement, both laws end all effort"
    yield Claim("Proposition 13", text, plain["both"].decisions.effort.max() == 0)
    effort = _by_age(plain, "effort")
    gap = (effort["competitive"] - effort["both"]).loc[:54]
    text = "Without that value, the effort lost to both laws stays above half its peak until 54"
    yield Claim("Footnote 33", text, gap.min() > gap.max() / 2)
    prices = results[WAGE].prices
    costly = solve(base.economy, POLICIES[WAGE], prices=prices._replace(wage=0.97 * prices.wage))
    text = "If the wage law used up 3% of output, no prior conditions would be the better law"
    holds: object = welfare(costly, base, measure) < welfare(results[PRIOR], base, measure)
    yield Claim("Footnote 41", text, holds)
    keen = regimes(replace(base.economy, effort_enjoyment=1))
    holds = all(np.all(keen[n].decisions.effort > r.decisions.effort) for n, r in results.items())
    yield Claim(
        "Appendix H.2", "Enjoying effort (θ = 1) raises it in every state and regime", holds
    )


def claims(results: Results, measure: str = "dynamic") -> list[Claim]:
    groups = (contract_claims, fit_claims, insurance_claims, incentive_claims)
    found = [claim for group in groups for claim in group(results)]
    return [*found, *variant_claims(results, measure)]
