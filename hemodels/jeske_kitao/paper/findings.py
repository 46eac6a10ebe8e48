"""Our value for every number and claim that the paper prints, and why some differ."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hemodels.jeske_kitao.measures import take_up, welfare
from hemodels.jeske_kitao.paper import diagnoses
from hemodels.jeske_kitao.paper.figures import take_up_by_assets
from hemodels.jeske_kitao.paper.tables import Results, result_of, table
from hemodels.jeske_kitao.policy import POLICIES
from hemodels.replication.records import Claim, Diagnosis, Findings, Key, cells

NOTES = {
    "1-A": (
        "Abolishing the exclusion unravels the group plan about as far as in the paper, but our "
        "salaries, capital and welfare fall less, and our tax falls more. The printed premium and "
        "group share are an equilibrium of our model at the printed interest rate and tax. Levying "
        "the employer's payroll tax on its contribution closes part of the remaining difference. "
        "No single change that we tried gives the whole column."
    ),
    "leavers": (
        "Fewer of the workers who leave the group plan in 1-A buy an individual contract than in "
        "the paper. Many of them are within a few dollars of indifference, so that a small error "
        "in either solution could account for the difference, but we cannot show that it does."
    ),
    "1-B": (
        "Our value is within the tolerance, but our change from the benchmark is no closer to the "
        "printed change than zero is. The paper's own Tables 3 and 4 imply a different effect of "
        "this reform from the one in its Table 2. The cause is unknown."
    ),
    "indifferent": (
        "This rate is just outside the tolerance. Many workers in this bin are within a dollar of "
        "indifference, and narrowing the smoothing of choices to 25 cents brings the rate inside. "
        "We keep one dollar, which fits the benchmark better."
    ),
    "winners": (
        "Our shares of winners are all above the paper's. Many people's gains are within a few "
        "hundredths of a percent of zero, so that small differences in prices move the share. At "
        "the printed interest rate and tax, every share falls, and most are within the tolerance."
    ),
    "rounding": (
        "The paper prints its transition matrices to three decimals, and that rounding can move "
        "these small premiums by more than they differ. Without the unrounded matrices we cannot "
        "confirm that it is the cause."
    ),
    "budget": (
        "With government spending at the printed 18% of output, our budget needs a proportional "
        "tax more than a point above the printed one. We fit spending to the printed tax instead, "
        "so that spending is lower and the progressive tax is a larger share of it. The cause of "
        "the shortfall is unknown."
    ),
}


def quoted(results: Results) -> dict[Key, float]:
    base, abolished = results["benchmark"], results["1-A"].moments
    percent = pd.DataFrame({name: 100 * each.moments for name, each in results.items()})
    change = percent.sub(percent["benchmark"], axis=0)
    people = base.profiles["population"]
    bills = base.profiles["medical_spending"] * people
    spending, year = base.economy.government_spending, base._accounts
    progressive = year.income_tax - base.prices.proportional_tax * year.taxable_income
    numbers: dict[Key, float] = {
        ("Section 3", name, "benchmark"): value
        for name, value in {
            "share of the old": 100 * people[3:].sum(),
            "workers' mean bill, percent of salary": 100 * bills[:3].sum() / people[:3].sum(),
            "mean bill of the old, percent of salary": 100 * bills[3:].sum() / people[3:].sum(),
            "capital over output": base.moments["capital_output"],
            "share with under $5,000": percent.loc["share_under_5000_dollars", "benchmark"],
            "government spending, percent of output": 100 * spending / year.output,
            "progressive tax, percent of government spending": 100 * progressive / spending,
        }.items()
    }
    rise = abolished["group_premium_dollars"] / base.moments["group_premium_dollars"] - 1
    stay = abolished["group_share_offered"] / abolished["take_up_offered"]
    numbers["Section 4.2", "rise in the premium, percent", "1-A"] = 100 * rise
    numbers["Section 4.2", "share of the insured with an offer who opt out", "1-A"] = 100 * (
        1 - stay
    )
    for name in results:
        for row in ("take_up", "take_up_not_offered", "proportional_tax"):
            label = row.replace("take_up", "take-up").replace("_", " ")
            numbers["Section 4.2", f"change in {label}", name] = change.loc[row, name]
        floor = change.loc["share_on_floor", name] / percent.loc["share_on_floor", "benchmark"]
        numbers["Section 4.2", "change in the number on the floor, percent", name] = 100 * floor
    return numbers


def claims(results: Results) -> Iterator[Claim]:
    base = results["benchmark"]
    by_income = take_up(base, ["age", "income"])["take_up"].unstack()
    holds: object = np.all(np.diff(by_income) > 0)
    yield Claim("Figure 1", "Take-up rises with income in each generation", holds)
    rates = take_up(base, ["offered", "age", "income"])["take_up"].unstack()
    holds = rates.loc[True].to_numpy()[:, 2:].min() > 0.99
    yield Claim("Figure 2", "With an offer, over 99% of the top three income bins insure", holds)
    holds = np.all(rates.loc[False][1] < rates.loc[False][5] / 2)
    yield Claim(
        "Figure 2", "With none, the poorest insure at under half the rate of the richest", holds
    )
    by_assets = take_up_by_assets(base)
    hump = by_assets["not offered"]
    holds = hump.max() > max(hump.iloc[0], hump.iloc[-1]) + 0.1
    yield Claim(
        "Figure 3", "Without an offer, take-up first rises with assets and then falls", holds
    )
    holds = by_assets["offered"].loc[1:].min() > 0.95
    yield Claim("Figure 3", "With an offer it stays above 95% from one salary of assets up", holds)
    holds = take_up(base, "offered").loc[True, "individual"] < 1e-6
    yield Claim(
        "Footnote 10", "Nobody with an offer buys an individual contract", holds, role="repeat"
    )

    def lower_among_leavers(by: str) -> bool:
        rows = take_up(results["1-A"], ["offered", by]).loc[True]
        left, stayed = (
            np.average(range(len(rows)), weights=rows["population"] * rows[contract])
            for contract in ("individual", "group")
        )
        return bool(left < stayed)

    holds = lower_among_leavers("age") and lower_among_leavers("bill")
    yield Claim("Section 4.2", "In 1-A those who opt out are younger and healthier", holds)
    holds = take_up(results["1-B"], ["offered", "income"]).loc[(True, 1), "take_up"] > 0.995
    yield Claim("Section 4.2", "In 1-B even the poorest with an offer all insure", holds)
    gain = {name: welfare(each, base) for name, each in results.items()}
    yield Claim("Section 4.2", "Abolishing the deduction lowers welfare", gain["1-A"] < 0)
    holds = gain["3-A"] > gain["2-B"] > 0 and gain["3-B"] > gain["2-C"] > 0
    yield Claim("Section 4.2", "Credits raise welfare, more so if the deduction becomes one", holds)


def evaluate(results: Results) -> Findings:
    """Return every number and claim of the ledger, from a benchmark and its seven reforms."""
    numbers = quoted(results) | cells("Table of premiums", table("premiums", results=results))
    for number in (1, 2, 3, 4):
        numbers |= cells(f"Table {number}", table(number, results=results))
    return Findings(numbers, list(claims(results)), NOTES)


def findings() -> Findings:
    results = {name: result_of(name, None) for name in POLICIES}
    imposed = evaluate(diagnoses.at_printed_prices())
    taxed = evaluate(results | {"1-A": diagnoses.with_taxed_contribution()})
    return evaluate(results)._replace(
        diagnoses=(
            Diagnosis(
                "The paper's interest rate and proportional tax are imposed",
                diagnoses.responses_to_prices() + [each.key for each in imposed.claims],
                imposed.numbers,
                imposed.claims,
            ),
            Diagnosis(
                "In 1-A the employer also pays payroll tax on its contribution",
                diagnoses.rows_of("1-A"),
                taxed.numbers,
            ),
        )
    )
