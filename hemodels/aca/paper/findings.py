"""Our value for every number and claim that the paper prints, and why some differ."""

from collections.abc import Iterator

import numpy as np

from hemodels.aca.paper import studies
from hemodels.aca.paper.figures import life_cycle, take_up_by_age
from hemodels.aca.paper.tables import table
from hemodels.facts.claims import aca_paper
from hemodels.replication.records import Claim, Findings, cells, curve

NOTES = {
    "asset test": (
        "Ending the asset test brings far more people on to Medicaid here than in the paper, many "
        "of whom stop work, so it costs more output and tax and leaves fewer private buyers. Our "
        "fit needs a tight test under the printed income limit. Refitted with a limit of $6,000, "
        "Medicaid, output and the tax come close, but 5 points fewer are insured."
    ),
    "mandate": (
        "A fine or a ban on screening moves fewer people here, and the group premium less. The "
        "paper's mark-ups and its model's offers are in the lost appendix; ours are fitted and "
        "chosen on the benchmark. Doubling the grids moves take-up by under 0.3 points."
    ),
    "Medicaid": (
        "A wider Medicaid takes in more people here at high limits, with a smaller fall in output, "
        "and entrants keep gaining. The paper's fall in output comes with fewer hours, while ours "
        "hardly move. Our costs of work are fitted to mean hours alone; we found no other cause."
    ),
    "small": (
        "Within the tolerance, but our change from the benchmark is no closer to the printed one "
        "than no change would be. These are small effects, and we did not find their cause. It is "
        "not the grid: doubling it moves none of them by 0.05."
    ),
    "health": (
        "Our health lies within 8% of its top, where the paper's grid reaches to nothing, so we "
        "have nobody as sick as its lower rows, and health hardly falls in old age. Wider ranges "
        "(from 3.0 to 3.2, and as printed) unravel the group plan in the benchmark."
    ),
    "Table 11": (
        "This cell is far from the others in its row, although the text says that they differ by "
        "about 0.1. It is probably a misprint. Our own miss is that of the ACA's other columns."
    ),
    "top": (
        "Our highest incomes are lower than the paper's, and few are over $200,000. Our top skill "
        "is extrapolated from wages by third. It was not fitted."
    ),
    "budget": (
        "Medicare pays 80% of the spending that the paper's Figure 4 gives the old, to which we "
        "fit, and that is more than the printed share of output. Less is left for other spending. "
        "Medicaid's size follows from spending by age too. Neither was a target."
    ),
    "pensions": "The paper prints both 4.1% and 5.9% of output for pensions. We match the second.",
    "ages": (
        "Our entrants have no assets, while the paper's draw theirs from a survey, so more of our "
        "young pass the asset test. That is the likely cause; we have not added such a draw."
    ),
}


def claims() -> Iterator[Claim]:
    base, outcomes = studies.baseline(), studies.outcomes()
    ours, gain = life_cycle(base), outcomes.loc["welfare"]
    miss = {name: (ours[name] - curve("aca", "Figure 4", name)).abs().mean() for name in ours}
    yield Claim(
        "Figure 4", "Group cover is within 3 points of its curve, on average", miss["group"] < 3
    )
    holds: object = miss["Medicaid"] < 3
    yield Claim("Figure 4", "So is Medicaid", holds, "ages")
    holds = ours["health over entrants"].iloc[-1] < 0.7
    yield Claim("Figure 4", "Health falls by over 30% by age 90", holds, "health")
    holds = ours["spending distribution"].iloc[0] > 50
    yield Claim("Figure 4", "Most people spend under $2,000 a year", holds)
    holds = base.profiles["assets"].idxmax() in range(50, 75)
    yield Claim("Section 4.7", "Assets have a hump near retirement", holds)
    change = take_up_by_age(outcomes["aca"]) - take_up_by_age(outcomes["benchmark"])
    holds = change["individual"].loc[50:].min() > 5 and change["individual"].loc[25] < 0
    yield Claim("Figure 6", "Individual cover moves from the young to those of 50 and over", holds)
    holds = change["Medicaid"].idxmax() == 25
    yield Claim("Figure 6", "Medicaid grows most at 25", holds, "ages")
    holds = change["group"].abs().mean() < 3
    yield Claim("Figure 6", "Group cover moves by under 3 points, on average", holds, "asset test")
    holds = np.all(gain.filter(regex="^penalty") < 0)
    yield Claim("Section 5.1", "Every penalty alone lowers welfare", holds)
    skills = outcomes["penalty 2.5%"].filter(like="welfare of skill")
    yield Claim("Section 5.1", "The lowest skill loses most by it", skills.argmin() == 0)
    yield Claim(
        "Section 5.1",
        "Every subsidy alone raises welfare",
        np.all(gain.filter(regex="^subsidies") > 0),
    )
    holds = gain["Medicaid 133%"] > 0 > gain["Medicaid 300%"]
    yield Claim(
        "Section 5.1",
        "A small expansion of Medicaid raises welfare, and a large one lowers it",
        holds,
        "Medicaid",
    )
    partial, general = table(6).loc["welfare", ["partial", "aca"]].to_numpy()
    yield Claim(
        "Section 5.2",
        "The act raises welfare at given prices, and lowers it in equilibrium",
        partial > 0 > general,
    )
    by_group = table(7)
    holds = by_group["skill 1"].min() > 0 > by_group.loc["health 15", "skill 4"]
    yield Claim("Section 5.2", "The lowest skill gains, and the healthy of the highest lose", holds)
    holds = outcomes.loc["take_up_individual", "no screening"] < 0.01
    yield Claim("Section 5.3", "Without screening alone, under 1% hold individual cover", holds)
    holds = outcomes.loc["take_up", "aca, penalty 15%"] > 0.999
    yield Claim("Section 5.3", "With the act, a penalty of 15% insures everyone", holds)


def findings() -> Findings:
    numbers = cells("Section 4", table(15))
    for number in (*range(2, 12), 15):
        numbers |= cells(f"Table {number}", table(number))
    act = studies.outcomes()["aca"]
    rate = 100 * act["reform_revenue"] / act["top_interest"]
    numbers["Section 1", "tax on the interest of top incomes", "aca"] = rate
    about_data, notes = aca_paper()
    ours = [each._replace(note="") if each.holds else each for each in claims()]
    return Findings(numbers, [*ours, *about_data], NOTES | notes)
