"""Our value for every number and claim that the paper prints, and why some differ."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hemodels.aca.paper import studies
from hemodels.aca.paper.details import gains_by_health, part
from hemodels.aca.paper.figures import take_up_by_age
from hemodels.aca.paper.specifications import DEFAULT
from hemodels.aca.paper.tables import COLUMNS, other_preferences, reforms
from hemodels.facts.claims import aca_paper
from hemodels.replication.records import Claim, Findings, cells, curve

NOTES = {
    "asset test": (
        "Ending the asset test brings several times as many workers onto Medicaid in our model as "
        "in the paper, and it lowers hours and output much more. Every reform that includes this "
        "provision inherits the error, with too much Medicaid, too little private insurance and "
        "too high a tax. A lower income limit for Medicaid, with the benchmark fitted again, "
        "brings Medicaid and output close to the paper's, but it insures too few workers."
    ),
    "mandate": (
        "A penalty, or a ban on medical underwriting, moves coverage and the group premium less in "
        "our model than in the paper, and a penalty does not draw workers out of Medicaid. We do "
        "not know the cause. The paper's markups and offer probabilities are in a technical "
        "appendix that we could not find, so ours may differ from them."
    ),
    "Medicaid": (
        "A higher income limit for Medicaid raises welfare more in our model than in the paper, "
        "and the gain keeps growing where the paper's turns into a loss. At the highest limit we "
        "also move too many workers from group insurance to Medicaid. We do not know the cause."
    ),
    "small": (
        "Our value is within the tolerance, but our change from the benchmark is no closer to the "
        "printed change than zero is. These effects are small, and we do not know why they differ."
    ),
    "health": (
        "Health in our model stays within 8% of its highest level, whereas the paper's grid "
        "reaches almost to zero. None of our workers is therefore as sick as those in the lower "
        "rows of Table 7, and health cannot fall as far in old age as it does in Figure 4."
    ),
    "Table 11": (
        "The printed number is far from the others in its row, although the text describes the "
        "row as nearly constant, so it may be a misprint."
    ),
    "top": (
        "Our highest incomes are lower than the paper's, so that very little income is above "
        "$200,000. We extrapolate the wages of the top skill group from wages by tercile, and we "
        "did not fit the top of the distribution."
    ),
    "budget": (
        "We fit medical spending by age to the paper's Figure 4 and apply its coinsurance rates. "
        "Medicare then costs more than the printed share of output, which leaves less revenue for "
        "government purchases, and Medicaid costs less. None of these shares was a target."
    ),
    "pensions": (
        "The paper gives pensions as 4.1% of output in section 4.6 and as 5.9% in Table 15. We "
        "match the second number."
    ),
    "ages": (
        "Under the act, the paper's Medicaid grows mostly among the youngest workers, and ours "
        "grows at every age. Our entrants have no assets, whereas the paper draws theirs from a "
        "survey, but we have not established that this is the cause."
    ),
}


def claims(whole: pd.Series, outcomes: pd.DataFrame, gain: pd.Series) -> Iterator[Claim]:
    curves = "group", "Medicaid", "health over entrants", "spending distribution"
    ours = {name: part(whole, name) for name in curves}
    miss = {name: (ours[name] - curve("aca", "Figure 4", name)).abs().mean() for name in ours}
    # Two of this curve's points are targets, and its level guided our range of health.
    text = "Group cover is within 3 points of its curve, on average"
    yield Claim("Figure 4", text, miss["group"] < 3, role="fitted")
    holds: object = miss["Medicaid"] < 3
    yield Claim("Figure 4", "So is Medicaid", holds, "ages")
    holds = ours["health over entrants"].iloc[-1] < 0.7
    yield Claim("Figure 4", "Health falls by over 30% by age 90", holds, "health")
    holds = ours["spending distribution"].iloc[0] > 50
    yield Claim("Figure 4", "Most people spend under $2,000 a year", holds)
    holds = part(whole, "assets").idxmax() in range(50, 75)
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
    yield Claim(
        "Section 5.2",
        "The act raises welfare at given prices, and lowers it in equilibrium",
        gain["partial"] > 0 > gain["aca"],
    )
    by_group = gains_by_health(whole)
    holds = by_group["skill 1"].min() > 0 > by_group.loc["health 15", "skill 4"]
    yield Claim("Section 5.2", "The lowest skill gains, and the healthy of the highest lose", holds)
    holds = outcomes.loc["take_up_individual", "no screening"] < 0.01
    yield Claim("Section 5.3", "Without screening alone, under 1% hold individual cover", holds)
    holds = outcomes.loc["take_up", "aca, penalty 15%"] > 0.999
    yield Claim("Section 5.3", "With the act, a penalty of 15% insures everyone", holds)


def findings_under(specification: str, welfare: str = "welfare") -> Findings:
    """Return the model's rows under one of ``SPECIFICATIONS``, with this row as its welfare."""
    outcomes, whole = studies.outcomes_under(specification), studies.details_under(specification)
    solved = reforms(specification)
    tables = {number: solved[["benchmark", *names]] for number, names in COLUMNS.items()}
    if specification in studies.REFITTED:
        tables[11] = other_preferences(specification)
    tables = {
        n: table.drop("welfare").T.assign(welfare=table.loc[welfare]).T
        for n, table in tables.items()
    }
    tables[2], tables[15] = (
        part(whole, name).to_frame("benchmark") for name in ("quantiles", "moments")
    )
    tables[7] = gains_by_health(whole)
    numbers = cells("Section 4", tables[15])
    for number, table in tables.items():
        numbers |= cells(f"Table {number}", table)
    rate = 100 * outcomes["aca"]["reform_revenue"] / outcomes["aca"]["top_interest"]
    numbers["Section 1", "tax on the interest of top incomes", "aca"] = rate
    ours = claims(whole, outcomes, solved.loc[welfare])
    return Findings(numbers, [x._replace(note="") if x.holds else x for x in ours], NOTES)


def findings() -> Findings:
    ours, (about_data, notes) = findings_under(DEFAULT), aca_paper()
    return Findings(ours.numbers, [*ours.claims, *about_data], NOTES | notes)
