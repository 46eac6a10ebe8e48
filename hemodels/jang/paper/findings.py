"""Our value for every number and claim that the paper prints, and why some differ."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hemodels.jang.economy import CREDIT, DOLLARS, YEARS
from hemodels.jang.equilibrium import solve
from hemodels.jang.paper.figures import WORKING, meps_by_age
from hemodels.jang.paper.specifications import ECONOMIES
from hemodels.jang.paper.studies import medicaid_sweep, penalty_sweep
from hemodels.jang.paper.tables import Results, baseline, table
from hemodels.jang.policy import Policy
from hemodels.replication.records import Claim, Findings, Key, cells

NOTES = {
    "fit": (
        "Our seven fitted inputs cannot meet all 18 targets, and these are the ones that the fit "
        "gives up. The average tax rates are not targets, but they include the proportional tax, "
        "which is too low. The fit has several local optima, and another that we found comes "
        "closer on medical spending and individual insurance but misses the bankruptcy rate."
    ),
    "debt": (
        "Our benchmark lends freely to workers with high wages and hardly at all to those with low "
        "wages, and it has about a tenth of the printed debt. With costly default our households "
        "borrow more than in the benchmark, whereas the paper's borrow less. A harsher penalty "
        "raises our debt only by making default rare. We do not know the cause."
    ),
    "wage state": (
        "The paper quotes this price for a state of productivity that it calls z = 10, and does "
        "not say how many states it has. This row takes it to be our highest state, which is "
        "probably not what the paper means."
    ),
    "filings": (
        "Over half of our filings come in the first period of life. Our entrants have no assets, "
        "and their wages are already as dispersed as those of older workers, but we have not "
        "established the cause."
    ),
    "untargeted": (
        "These moments were not fitted, and we do not know why they differ. They depend on the "
        "emergency bills and health shocks that the paper does not print, and on the dispersion "
        "of earnings, which is lower in our model."
    ),
    "bequest": (
        "Our bequest is all that the dead leave, shared among the living, and the goods market "
        "clears with it. We found no definition that gives the printed amount."
    ),
    "asset limit": (
        "When Medicaid's asset limit is $10,000, almost all of our older holders have less than "
        "that, so the share rises. The paper's share falls, and we do not know why."
    ),
    "spending": (
        "Without strategic default our workers are healthier, as in the paper, but they spend a "
        "little less on medical care and not more. Healthier workers have smaller shocks to "
        "repair, which may be the reason."
    ),
    "medicaid": (
        "Our welfare curves flatten where the paper's fall, and our consumption hardly changes as "
        "Medicaid grows. Keeping the asset test, moving the largest health shock and recalibrating "
        "all leave this so. Holding the wage deduction fixed, which wastes goods, gives a hump."
    ),
}


def quoted(results: Results, gains: pd.DataFrame) -> dict[Key, float]:
    base, dollars = results["benchmark"], YEARS * DOLLARS
    stricter = solve(policy=Policy(medicaid_asset_limit=10_000 / dollars), guess=base.prices)
    holders, share = "older Medicaid holders with under $10,000", "older_medicaid_poor_share"
    numbers: dict[Key, float] = {
        ("Footnote 20", holders, "benchmark"): base.moments[share],
        ("Footnote 20", holders, "asset limit of $10,000"): stricter.moments[share],
        ("Footnote 21", "bequest, $ a year", "benchmark"): base.prices.bequest * DOLLARS,
        ("Footnote 25", "best default penalty", "benchmark"): float(
            penalty_sweep()["welfare"].idxmax()
        ),
        ("Section 3", "progressive tax's share of the income tax", "benchmark"): base.moments[
            "progressive_share"
        ],
    }
    for name in CREDIT:
        result = results[name]
        numbers["Figure 11", "welfare at a limit of 0.2", name] = gains[name][0.2]
        numbers["Figure 11", "best limit", name] = float(gains[name].idxmax())
        net_worth = dollars * result.profiles["assets_percentile_20"][32]
        numbers["Section 4.1", "20th percentile of net worth at 32, $", name] = net_worth
        price = np.interp(
            -20_000 / dollars, result.axes["assets"], result.decisions.loan_price[0, -1, 0, 0, -1]
        )
        numbers["Section 4.1", "price of a $20,000 loan to the top wage at 23", name] = float(price)
    return numbers


def benchmark_claims(results: Results) -> Iterator[Claim]:
    profiles = results["benchmark"].profiles
    working = profiles.loc[WORKING]
    holds: object = np.all(np.diff(results["benchmark"].age_groups["medical_spending"][:6]) > 0)
    yield Claim(
        "Figure 3", "Mean medical spending rises from one age group to the next, to 91", holds
    )
    peaks = profiles[["earnings", "assets"]].idxmax()
    holds = 41 <= peaks["earnings"] <= 50 and 59 <= peaks["assets"] <= 65
    yield Claim("Figure 15", "Earnings peak in the forties, and assets at retirement", holds)
    filers = working["bankruptcy_rate"] * working["population"]
    yield Claim("Figure 16", "Filings are hump-shaped in age", filers.idxmax() > 23, "filings")
    holds = filers.loc[26:41].sum() > filers.sum() / 2
    yield Claim("Figure 16", "Over half of filers are aged 26 to 43", holds, "filings")
    holds = working["take_up_group"].idxmax() not in (23, 62)
    yield Claim("Figure 17", "Group take-up is hump-shaped in age", holds)
    for exhibit, name in (("Figure 18", "emergency_use"), ("Figure 19", "health_shock")):
        holds = np.all((working[f"{name}_bottom_fifth"] > working[f"{name}_top_fifth"]).loc[26:])
        yield Claim(
            exhibit,
            f"At 26 to 64 the poorest fifth have more {name.replace('_', ' ')} than the richest",
            holds,
        )


def survey_claims() -> Iterator[Claim]:
    """Judge Appendix B's claims on MEPS 2004, with the SF-12 score for medical conditions."""
    gaps = meps_by_age().xs(1) - meps_by_age().xs(5)
    health, visits = -gaps["mean_pcs12"], gaps["share_er_visit"]
    claims = [
        ("Figure 13", "The poorest are in worse health at every age", health.min() > 0),
        ("Figure 13", "The gap is widest in the fifties", 50 <= float(health.idxmax()) < 60),
        ("Figure 14", "The poorest visit emergency rooms more at every age", visits.min() > 0),
        (
            "Figure 14",
            "The gap is wider before retirement than after",
            visits.loc[:65].mean() > visits.loc[65:].mean(),
        ),
    ]
    return (Claim(*each, role="data") for each in claims)


def credit_claims(results: Results) -> Iterator[Claim]:
    def mean(name: str, column: str, last_age: int = 62) -> float:
        ages = results[name].profiles.loc[:last_age]
        return float(np.average(ages[column], weights=ages["population"]))

    def cover(name: str) -> float:
        return mean(name, "take_up_individual") + mean(name, "take_up_group")

    costly, strategic = (
        results[name].decisions.loan_price[:13, :, 0] for name in ("costly_default", "benchmark")
    )
    holds: object = np.all(costly.mean(axis=(2, 3, 4)) > strategic.mean(axis=(2, 3, 4)))
    yield Claim("Figure 5", "Costly default makes loans cheaper at every age and wage", holds)
    for name in CREDIT[1:]:
        label, exogenous = name.replace("_", " "), f"{name}, exogenous"
        holds = all(
            mean(name, f"assets_percentile_{p}") > mean("benchmark", f"assets_percentile_{p}")
            for p in (20, 40, 60, 80)
        )
        yield Claim("Figure 6", f"With {label}, workers at all four percentiles hold more", holds)
        holds = mean(name, "good_medical_spending") > mean("benchmark", "medical_spending")
        yield Claim(
            "Figure 7",
            f"With {label}, workers with a good record spend more on care",
            holds,
            "spending",
        )
        holds = mean(name, "good_health") > mean("benchmark", "health")
        holds &= mean(name, "good_log_health_deviation") < mean("benchmark", "log_health_deviation")
        yield Claim("Figure 7", f"With {label}, they are healthier, and more equally so", holds)
        holds = mean(exogenous, "good_medical_spending", 32) < mean(
            name, "good_medical_spending", 32
        )
        yield Claim(
            "Figure 8", f"With {label}, exogenous shocks lower the spending of the young", holds
        )
        holds = mean(name, "take_up_individual", 32) > mean("benchmark", "take_up_individual", 32)
        yield Claim("Figure 9", f"With {label}, more of the young buy individual cover", holds)
        holds = (
            cover(name) - cover(exogenous)
            < (cover("benchmark") - cover("benchmark, exogenous")) / 2
        )
        yield Claim(
            "Figure 10",
            f"With {label}, exogenous shocks cut cover by under half the benchmark's fall",
            holds,
        )
    holds = cover("benchmark") - cover("benchmark, exogenous") > 0.05
    yield Claim(
        "Figure 10", "Exogenous shocks lower the benchmark's private cover by over 5 points", holds
    )


def medicaid_claims(gains: pd.DataFrame) -> Iterator[Claim]:
    best, others = gains.idxmax(), list(CREDIT[1:])
    holds: object = np.all(gains.max()[list(CREDIT)] - gains.iloc[-1][list(CREDIT)] > 0.3)
    yield Claim(
        "Figure 11", "Each curve is a hump, and falls over 0.3 points by 0.8", holds, "medicaid"
    )
    holds = np.all(gains.loc[0.2, others] > gains["benchmark"][0.2])
    yield Claim("Figure 11", "A limit of 0.2 is worth more without strategic default", holds)
    holds = np.all(best[others] < best["benchmark"])
    yield Claim("Figure 11", "The best limit is highest with strategic default", holds)
    further = gains.loc[0.44] - gains.loc[0.25]
    holds = np.all(further[others] < further["benchmark"])
    yield Claim("Table 4", "Going from 0.25 to 0.44 is worth most with strategic default", holds)
    holds = best["benchmark, exogenous"] <= 0.104
    yield Claim(
        "Figure 12",
        "With exogenous shocks no expansion is best in the benchmark",
        holds,
        "medicaid",
    )
    holds = all(0.104 < best[f"{name}, exogenous"] < best[name] for name in others)
    yield Claim(
        "Figure 12", "Without strategic default a smaller expansion is then best", holds, "medicaid"
    )


def findings() -> Findings:
    results = {name: baseline(name) for name in ECONOMIES}
    gains = pd.DataFrame(
        {name: medicaid_sweep(each)["welfare"] for name, each in ECONOMIES.items()}
    )
    numbers = quoted(results, gains)
    for number in (1, 2, 4, 9, 13):
        numbers |= cells(f"Table {number}", table(number))
    claims = [*benchmark_claims(results), *credit_claims(results), *medicaid_claims(gains)]
    return Findings(numbers, [*claims, *survey_claims()], NOTES)
