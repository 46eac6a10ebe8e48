"""What Jung and Tran say of their data, in our words and computed, for the ledger."""

from fractions import Fraction

import numpy as np
import pandas as pd
from scipy.linalg import fractional_matrix_power

from hemodels.facts.tables import OFFER_TABLES, WAGE_TABLES, data, table
from hemodels.numerics.arrays import Array
from hemodels.replication.records import Claim

# The ledger's tolerances for a share with insurance, and for other levels.
COVER, LEVEL = 0.02, 0.05
# The matrices are printed to eight places, and the other tables to three.
MATRIX_ROUNDING, TABLE_ROUNDING = 1e-7, 5e-4


def _noted(claims: list[Claim], notes: dict[str, str]) -> tuple[list[Claim], dict[str, str]]:
    """Mark claims as being about data, and keep a note only where its claim fails."""
    kept = [
        each._replace(holds=bool(each.holds), note="" if each.holds else each.note, role="data")
        for each in claims
    ]
    return kept, {each.note: notes[each.note] for each in kept if each.note}


def _agrees(printed: pd.Series, values: Array, counts: pd.Series) -> bool:
    mean = np.average(values, weights=counts)
    deviation = np.sqrt(np.cov(values, fweights=counts))
    return np.allclose([mean, deviation], printed[["mean", "deviation"]], 0, TABLE_ROUNDING)


def _sample_claims() -> list[Claim]:
    survey, counts, wages = table(1), table(2), table(3)
    flags = survey[survey["most"] == 1]
    implied = np.sqrt(flags["mean"] * (1 - flags["mean"]))
    cells = counts.drop(index="total", columns="total")
    by_age, by_class = cells.sum(axis=1), cells.sum()
    return [
        Claim(
            "Table 1",
            "The deviation of each yes-or-no variable follows from its mean",
            # Both are rounded, and the deviation is steep in a small mean.
            np.allclose(implied, flags["deviation"], 0, 4 * TABLE_ROUNDING),
        ),
        Claim(
            "Table 2",
            "Rows and columns add up to their totals",
            by_age.equals(counts["total"].drop("total"))
            and [*by_class, by_class.sum()] == counts.loc["total"].tolist(),
        ),
        Claim(
            "Table 2",
            "Each wage class holds a third of the sample, within two points",
            np.allclose(by_class / by_class.sum(), 1 / 3, 0, COVER),
        ),
        Claim(
            "Table 3",
            "The mean and deviation of the age group are those of Table 2",
            _agrees(wages.loc["age group"], 1 + np.arange(len(by_age)), by_age),
        ),
        Claim(
            "Table 3",
            "The mean and deviation of the wage class are those of Table 2",
            _agrees(wages.loc["wage class"], 1 + np.arange(len(by_class)), by_class),
        ),
        Claim(
            "Table 3",
            "Table 2 has two observations for each move",
            by_class.sum() == 2 * wages.loc["next wage", "observations"],
        ),
    ]


def _is_counted(row: Array, most: int) -> bool:
    """Say whether a row is made of whole counts, out of one total of at most ``most``."""
    fractions = [Fraction(share).limit_denominator(most) for share in row]
    total = np.lcm.reduce([each.denominator for each in fractions])
    return total <= most and np.allclose(row, [*map(float, fractions)], 0, MATRIX_ROUNDING / 10)


def _matrix_claims(number: int) -> list[Claim]:
    matrix = table(number).to_numpy()
    root = fractional_matrix_power(matrix, 1 / 5)
    totals = table(2)["total"]
    most = totals.iloc[WAGE_TABLES.index(number) if number in WAGE_TABLES else -1] // 2
    return [
        Claim(
            f"Table {number}",
            "Each row sums to one",
            np.allclose(matrix.sum(axis=1), 1, 0, MATRIX_ROUNDING),
        ),
        Claim(
            f"Table {number}",
            "It is the fifth power of an annual matrix of counted shares",
            np.isrealobj(root)
            and root.min() > -MATRIX_ROUNDING
            and all(_is_counted(row, int(most)) for row in root),
        ),
    ]


def supplement() -> tuple[list[Claim], dict[str, str]]:
    """Return the claims on Tables 1 to 14 of the 2009 supplement, and the notes that they name."""
    claims = _sample_claims()
    for number in (*WAGE_TABLES, *OFFER_TABLES):
        claims += _matrix_claims(number)
    shares = [np.full(3, 1 / 3)]
    for number in WAGE_TABLES:
        shares.append(shares[-1] @ table(number).to_numpy())
    offers = [table(number)["offer"] for number in OFFER_TABLES]
    claims += [
        Claim(
            "Tables 4-11",
            "Classes formed as thirds stay at thirds, within two points",
            np.allclose(shares, 1 / 3, 0, COVER),
            "thirds",
        ),
        Claim(
            "Tables 12-14",
            "The chance of an offer rises with the wage class",
            (np.diff(offers, axis=0) > 0).all(),
        ),
    ]
    note = (
        f"A cohort that starts in thirds has up to {np.max(shares, axis=0)[0]:.0%} in the lowest "
        "class. More people move down than up in the annual matrices, and the fifth power repeats "
        "that. Without the survey records we cannot find the cause. We use the matrices as printed."
    )
    return _noted(claims, {"thirds": note})


def aca_paper() -> tuple[list[Claim], dict[str, str]]:
    """Return the claims on Figures 2 and 3 of the 2014 paper, and the notes that they name."""
    groups, ages = data("payments_by_age"), data("take_up")
    decades = groups.index // 10 * 10
    totals = (
        groups[["spending", "out_of_pocket"]].mul(groups["share"], axis=0).groupby(decades).sum()
    )
    spending = totals["spending"] / groups["share"].groupby(decades).sum()
    own, oldest = totals["out_of_pocket"] / totals["spending"], groups["spending"].iloc[-1]
    cover, uninsured = ages.mean(), 1 - ages.sum(axis=1)

    def near(ours: float, printed: float) -> bool:
        return abs(ours / printed - 1) <= LEVEL

    payments = [
        ("Spending rises with each decade of age", spending.is_monotonic_increasing),
        ("People in their twenties spend about 1,500 dollars", near(spending[20], 1500)),
        ("People in their fifties spend about 4,000 dollars", near(spending[50], 4000)),
        ("The oldest spend about 12,000 dollars", near(oldest, 12000)),
        ("The share paid out of pocket rises with age", np.polyfit(own.index, own, 1)[0] > 0),
    ]
    take_up = [
        ("Group plans cover about 60% at working age", abs(cover["group"] - 0.6) <= COVER),
        ("Individual plans cover less than 6%", cover["individual"] < 0.06),
        ("Medicaid covers less than 10%", cover["medicaid"] < 0.1),
        ("About 25% have no cover", abs(uninsured.mean() - 0.25) <= COVER),
        (
            "Those under 35 are the most often uninsured",
            uninsured.loc[:34].mean() > uninsured.loc[35:].max(),
        ),
    ]
    claims = [Claim("Figure 2", *each, "other years") for each in payments]
    claims += [Claim("Figure 3", *each, "own table") for each in take_up]
    notes = {
        "other years": (
            "The paper pools MEPS 1996-2007, and our extract is of 2004 and stops at age 85, so "
            f"this is no evidence of an error. We find {spending[50]:,.0f} dollars in the fifties "
            f"and {oldest:,.0f} for the oldest. The share paid out of pocket is {own[20]:.0%} in "
            f"the twenties and {own[80]:.0%} in the eighties."
        ),
        "own table": (
            f"The survey lines of the paper's Figure 4 average {cover['individual']:.1%} with "
            f"individual cover and {uninsured.mean():.1%} with none, at ages 25 to 64. Its Table "
            "12 prints 7.2% and 21.1%. Figure 3 may cover other ages; we do not have its points."
        ),
    }
    return _noted(claims, notes)
