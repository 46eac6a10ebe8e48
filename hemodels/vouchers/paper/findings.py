"""Our value for every number and claim that the voucher paper prints, and why some differ."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hemodels.facts.claims import supplement
from hemodels.replication.records import Claim, Findings, Key, cells, curve
from hemodels.vouchers.economy import Economy
from hemodels.vouchers.paper.figures import TAX_OF_FIGURE, life_cycle
from hemodels.vouchers.paper.studies import transition_tables
from hemodels.vouchers.paper.tables import default_results, table

NOTES = {
    "losses": (
        "Our insurers lose money, and by default a lump-sum tax pays for it. Vouchers end that "
        "tax, which raises consumption and welfare. Left unpaid, as in the closest reading, the "
        "loss brings consumption to the printed values, but resources then do not add up."
    ),
    "spending": (
        "Vouchers lower the price of care by a quarter for those who had no cover, and our least "
        "health makes much of care a need, so spending does not rise. With the printed range of "
        "health it rises by a third. None of our four readings lies between."
    ),
    "capital": (
        "The printed ratio of capital to output and the printed interest rate do not fit together: "
        "at the printed share and depreciation, 2.61 implies 2.6%, not 3.98%. We are close to the "
        "interest rate, and so miss the ratio."
    ),
    "welfare": (
        "Our gains are larger than the paper's for most generations, mainly because vouchers end "
        "the tax that pays insurers' losses. With the losses unpaid, late entrants match under the "
        "payroll tax alone. Among the old we gain less than the paper under that tax; it does not "
        "say how date 0 is paid for. We found no reading that matches all three taxes."
    ),
    "table 3": "Table 3 disagrees with Table 4 on this number, and we follow Table 4.",
    "small": (
        "The printed change from the benchmark is so small that ours does not beat doing nothing, "
        "though it is within the tolerance. Doubling the grid does not close the gap."
    ),
    "ratios": (
        "The paper does not say which premium or which incomes it uses. We use the mean premium "
        "paid, and the median of everyone's gross income. "
        "Neither ratio was fitted."
    ),
    "profile": (
        "The printed curve is jagged, as a coarse grid or unprinted shocks by age would make it. "
        "Ours is smoother. It was a target, and "
        " no path of the shocks that we tried fitted it better."
    ),
}


def _generations() -> dict[int, pd.DataFrame]:
    return {theta: transition_tables(Economy(productivity_exponent=theta))[1] for theta in (0, 1)}


def claims() -> Iterator[Claim]:
    results = default_results(0.0)
    ours, reforms = life_cycle(results["benchmark"]), table(4).drop(columns="benchmark")
    miss = {
        name: (ours[name] - curve("vouchers", "Figure 2", name)).abs() for name in map(str, ours)
    }
    holds: object = miss["take-up"].loc[:60].mean() < 2
    yield Claim(
        "Figure 2",
        "Workers' cover is within 2 points of its curve, on average",
        holds,
        "profile",
        "fitted",
    )
    holds = miss["spending over income"].loc[:60].mean() < 2
    yield Claim("Figure 2", "So is their spending over income", holds, role="fitted")
    holds = miss["assets over their peak"].mean() < 0.05
    yield Claim("Figure 2", "Assets are within 5% of their peak of its curve, on average", holds)
    holds = ours["assets over their peak"].idxmax() == 65
    yield Claim("Figure 2", "Assets peak on retirement", holds)
    holds = reforms.loc["capital"].idxmin() == "payroll"
    yield Claim("Table 4", "The payroll tax costs the most capital", holds)
    holds = list(reforms.loc["medical spending"].sort_values().index) == [
        "payroll",
        "lump_sum",
        "consumption",
    ]
    yield Claim(
        "Table 4",
        "Spending is lowest under the payroll tax, and highest under the consumption tax",
        holds,
    )
    holds = reforms.loc["medical spending"].min() > 100
    yield Claim("Table 4", "Vouchers raise medical spending", holds, "spending")
    owed = _generations()[0]["compensation"].unstack("tax")
    yield Claim(
        "Figure 4", "Under the payroll tax every generation gains", np.all(owed["payroll"] < 0)
    )
    holds = np.all(owed.idxmin(axis=1) == "payroll")
    yield Claim("Figure 4", "Every generation does best under the payroll tax", holds)
    for number in (6, 8):
        holds = np.all(owed.loc[0:, TAX_OF_FIGURE[number]] > 0)
        yield Claim(f"Figure {number}", "Those who enter after the reform lose", holds, "welfare")


def findings() -> Findings:
    numbers: dict[Key, float] = {}
    for number in (3, 4, 5):
        numbers |= cells(f"Table {number}", table(number))
    for theta, people in _generations().items():
        for number, tax in TAX_OF_FIGURE.items():
            owed = people.loc[tax, ["compensation"]].set_axis([f"θ = {theta}"], axis=1)
            numbers |= cells(f"Figure {number}", owed.add_prefix("generation ", axis=0))
    about_data, notes = supplement()
    about_data = [each._replace(exhibit=f"Supplement, {each.exhibit}") for each in about_data]
    return Findings(numbers, [*claims(), *about_data], NOTES | notes)
