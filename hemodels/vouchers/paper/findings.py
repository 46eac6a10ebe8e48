"""Our value for every number and claim that the voucher paper prints, and why some differ."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from hemodels.facts.claims import supplement
from hemodels.replication.records import Claim, Diagnosis, Findings, Key, cells, curve
from hemodels.replication.standards import standards
from hemodels.vouchers.economy import Economy, Grid
from hemodels.vouchers.equilibrium import solve
from hemodels.vouchers.paper.figures import TAX_OF_FIGURE, life_cycle
from hemodels.vouchers.paper.studies import SCALED, stored_tables
from hemodels.vouchers.paper.tables import Results, default_results, reforms_of, solved_once, table
from hemodels.vouchers.policy import Policy

NOTES = {
    "tax base": (
        "With the printed tax base, vouchers end the deduction of payroll taxes. Our income tax "
        "then raises much more than the paper's, our consumption tax is much lower, and capital "
        "and output fall further. Keeping the deduction mends most of these rows, but not the "
        "consumption tax under the other two taxes, nor the income tax under the payroll tax."
    ),
    "consumption": (
        "Our vouchers mostly raise consumption, and the paper's lower it. Ours end the higher "
        "price that the uninsured pay for care, which we count as a use of goods. With one price "
        "for everybody, our consumption falls too, but the benchmark then no longer fits."
    ),
    "spending": (
        "Our vouchers raise medical spending only under the consumption tax, and by less than the "
        "paper's. Much of the care that our uninsured buy is compulsory, and vouchers only lower "
        "its price. With half the workers' minimum of care spending rises, but the benchmark then "
        "no longer fits."
    ),
    "capital": (
        "The printed ratio of capital to output and the printed interest rate do not fit together: "
        "at the printed capital share and depreciation, a ratio of 2.61 implies 2.6%, not 3.98%. "
        "We fit the interest rate, and so we miss the ratio."
    ),
    "welfare": (
        "The printed effects vary about twice as much as ours across generations and taxes, and "
        "are less favorable to vouchers throughout. Multiplying our compensations by (1 − σ)² in "
        "logs accounts for the first difference, but it magnifies the second, and so it mends no "
        "row."
    ),
    "table 3": (
        "The paper's Table 3 disagrees with its Table 4 here, and we are close to Table 4."
    ),
    "productive health": (
        "When health raises earnings, our workers buy more care than the paper's and the "
        "individual market closes, so that vouchers cost more. We did not fit this case."
    ),
    "small": (
        "Our value is near the printed one, but the printed change from the benchmark is small, "
        "and ours is no closer to it than no change would be, or has the other sign."
    ),
    "ratios": (
        "The paper does not say which premium or which incomes it uses. We use the mean premium "
        "paid and the median of everyone's gross income. Neither ratio was fitted."
    ),
    "profile": (
        "Our coverage falls with age, and the printed curve rises. The fit keeps coverage near 60% "
        "by pricing older workers out of the individual market. With flatter premiums coverage "
        "rises with age, but it is then far above 60%."
    ),
}


def claims(results: Results, generations: pd.DataFrame) -> Iterator[Claim]:
    ours = life_cycle(results["benchmark"])
    reforms = table(4, results=results).drop(columns="benchmark")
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
    owed = generations["compensation"].unstack("tax")
    yield Claim(
        "Figure 4", "Under the payroll tax every generation gains", np.all(owed["payroll"] < 0)
    )
    holds = np.all(owed.idxmin(axis=1) == "payroll")
    yield Claim("Figure 4", "Every generation does best under the payroll tax", holds)
    for number in (6, 8):
        holds = np.all(owed.loc[0:, TAX_OF_FIGURE[number]] > 0)
        yield Claim(f"Figure {number}", "Those who enter after the reform lose", holds, "welfare")


def _steady_states(results: Results, theta: int) -> dict[Key, float]:
    numbers: dict[Key, float] = {}
    for number in [(3, 4), (5,)][theta]:
        numbers |= cells(f"Table {number}", table(number, results=results))
    return numbers


def _welfare(economy: Economy, policy: Policy, grid: Grid, measure: str) -> dict[Key, float]:
    numbers: dict[Key, float] = {}
    for theta in (0, 1):
        tables = stored_tables(replace(economy, productivity_exponent=theta), policy, grid)
        for number, tax in TAX_OF_FIGURE.items():
            for by, welfare in zip(("date ", "generation "), tables, strict=True):
                owed = welfare.loc[tax, [measure]].set_axis([f"θ = {theta}"], axis=1)
                numbers |= cells(f"Figure {number}", owed.add_prefix(by, axis=0))
    return numbers


def findings_of(economy: Economy, policy: Policy, grid: Grid) -> Findings:
    """Return the model's rows under one specification, which is solved at both values of θ."""
    numbers = _welfare(economy, policy, grid, "compensation")
    for theta in (1, 0):
        results = solved_once(replace(economy, productivity_exponent=theta), policy, grid)
        numbers |= _steady_states(results, theta)
    generations = stored_tables(economy, policy, grid)[1]
    return Findings(numbers, list(claims(results, generations)), NOTES)


def with_deduction() -> dict[Key, float]:
    """Return Tables 3 to 5 if half of payroll taxes still comes off income under vouchers."""
    numbers: dict[Key, float] = {}
    for theta in (0, 1):
        base = default_results(theta)["benchmark"]
        laws = reforms_of(Policy(vouchers_keep_deduction=True))
        results = {tax: solve(base.economy, law) for tax, law in laws.items()}
        numbers |= _steady_states({"benchmark": base} | results, theta)
    return numbers


def diagnoses() -> list[Diagnosis]:
    printed = standards("vouchers")
    welfare = [key for key in printed if key[0].startswith("Figure")]
    reforms = [key for key in printed if key[0].startswith("Table") and key[2] != "benchmark"]
    scaled = _welfare(Economy(), Policy(), Grid(), SCALED)
    return [
        Diagnosis("compensations multiplied by (1 − σ)² in logs", welfare, scaled),
        Diagnosis("the deduction of payroll taxes kept under vouchers", reforms, with_deduction()),
    ]


def findings() -> Findings:
    ours, (about_data, notes) = findings_of(Economy(), Policy(), Grid()), supplement()
    about_data = [each._replace(exhibit=f"Supplement, {each.exhibit}") for each in about_data]
    return Findings(ours.numbers, [*ours.claims, *about_data], NOTES | notes, diagnoses())
