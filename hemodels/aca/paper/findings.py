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
from hemodels.replication.records import Claim, Diagnosis, Findings, cells, curve

NOTES = {
    "mandate": (
        "A penalty moves coverage and the group premium less in our model than in the paper, and "
        "it does not draw workers out of Medicaid. A minimum of care mends several of these "
        "rows. The paper's markups and offer probabilities are in a technical appendix that we "
        "could not find, so ours may differ from them."
    ),
    "Medicaid": (
        "At the highest income limits we move too many workers from private insurance to Medicaid, "
        "and welfare keeps rising where the paper's gain turns into a loss. We do not know the "
        "cause."
    ),
    "asset test": (
        "Ending the asset test adds about four points to our Medicaid and two to the paper's, and "
        "it lowers our hours, output and welfare more. Under the printed rule for Medicaid's "
        "income it adds ten points."
    ),
    "pooled premium": (
        "Under the act our pooled premium rises by about 15%, and the paper's by about 40%. Ours "
        "carries the benchmark's mean markup. The paper does not print its markup, and its average "
        "premium may be weighted in another way."
    ),
    "welfare": (
        "These welfare effects are a few tenths of a percent, and ours are mostly higher than the "
        "paper's, by about that much. They depend on how the skills are weighted, which the paper "
        "does not say."
    ),
    "small": (
        "Our value is near the printed one, but the printed change from the benchmark is small, "
        "and ours is no closer to it than no change would be, or has the other sign. We do not "
        "know why."
    ),
    "health": (
        "Health in our default stays within 8% of its highest level, whereas the paper's grid "
        "reaches almost to zero, so none of our workers is as sick as those in the lower rows of "
        "Table 7. With a minimum of care the sick gain much more. Under both, our higher skills "
        "lose less than the paper's."
    ),
    "Table 11": (
        "The printed number is far from the others in its row, although the text describes the row "
        "as nearly constant, so it may be a misprint."
    ),
    "top": (
        "Our incomes are less spread out than the paper's. Fewer of our workers are under the "
        "poverty line, and very little income is above $200,000. We extrapolate wages from "
        "terciles, and fit only the median."
    ),
    "budget": (
        "We fit medical spending by age to the paper's Figure 4 and apply its coinsurance rates. "
        "Medicare then costs more than the printed share of output, which leaves less revenue for "
        "government purchases. None of these shares was a target."
    ),
    "pensions": (
        "The paper gives pensions as 4.1% of output in section 4.6 and as 5.9% in Table 15. We "
        "match the second number."
    ),
    "ages": (
        "Under the act, the paper's Medicaid grows mostly among the youngest workers, and ours "
        "grows at every age, while our group coverage rises among the young and falls among the "
        "old. Our entrants have no assets, whereas the paper draws theirs from a survey, but we "
        "have not established that this is the cause."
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
    yield Claim("Figure 6", "Group cover moves by under 3 points, on average", holds, "ages")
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
    by_health = cells("Table 7", gains_by_health(studies.details_under("minimum of care")))
    wide = Diagnosis("the full range of health, with a minimum of care", by_health, by_health)
    return Findings(ours.numbers, [*ours.claims, *about_data], NOTES | notes, [wide])
