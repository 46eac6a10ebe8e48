"""Our value for every number and claim that the paper prints, and why some differ."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hemodels.jang.economy import CREDIT
from hemodels.jang.equilibrium import solve
from hemodels.jang.paper.definitions import ANNUAL_UNIT, definitions
from hemodels.jang.paper.figures import WORKING, meps_by_age
from hemodels.jang.paper.rows import STRICTER_ASSET_LIMIT, Results, baseline_numbers
from hemodels.jang.paper.sensitivity import PRINTED_BEQUEST, sensitivity
from hemodels.jang.paper.specifications import ECONOMIES
from hemodels.jang.paper.studies import change_from_25_to_44, medicaid_sweep, penalty_sweep
from hemodels.jang.paper.tables import baseline
from hemodels.jang.policy import Policy
from hemodels.replication.records import Claim, Diagnosis, Findings, Key, cells
from hemodels.replication.standards import standards

NOTES = {
    "fit": (
        "Our five fitted inputs cannot meet all 19 targets, and these are the ones that the fit "
        "gives up. We keep the printed penalty for default, with which the paper targets the "
        "bankruptcy rate. The recalibration lowers it to 0.11."
    ),
    "debt": (
        "Our loans are about a fifth of the printed debt, and no penalty that we tried brings them "
        "to a third of it. Our poorest young workers nevertheless owe more than the paper's. "
        "Counting bills and expense shocks as debt mends the benchmark's ratio, but not the others."
    ),
    "wage state": (
        "The paper quotes this price for a state of productivity that it calls z = 10, and does "
        "not say how many states it has. Whatever the row's label says, we take our median state. "
        "The state below it gives prices close to the printed ones. The tolerance is relative, so "
        "only an exact zero would match the benchmark's row, and no variant mends the other."
    ),
    "dispersion": (
        "Our consumption is less unequal than the paper's, and does not fall under costly default. "
        "Our bequest, which is all that a ruined household lives on, is two thirds larger. The "
        "printed bequest mends the inequality. It gives the fall in consumption only in sign."
    ),
    "emergencies": (
        "Our emergencies may do too little harm. If they take 10% and 40% of health, all four rows "
        "move toward the printed values and one matches, but medical spending is then a quarter "
        "too high. Definitions may matter as much. Weighting bills by their size, and taking "
        "income in logs, close about half or more of three of the gaps, without mending a row."
    ),
    "near": (
        "Each of these misses by less than a tenth of its tolerance, and several of the small "
        "changes that we tried tip it over, so a diagnosis is weak evidence here."
    ),
    "peak": (
        "Our assets peak at retirement, but our earnings peak at 50. So does the printed age "
        "profile of efficiency, if its origin is 22. The paper does not give the origin, and one "
        "of 20 moves the peak of earnings into the forties."
    ),
    "bequest": (
        "Our bequest is all that the dead leave, shared among the living, and the goods market "
        "clears with it. The footnote is about costly default, where ours is within 1% of the "
        "benchmark's. No variant that pays out the estates brings it below $1,800."
    ),
    "asset limit": (
        "When Medicaid's asset limit is $10,000, almost all of our older holders have less than "
        "that, so the share rises. It does so in every variant that we solved. The paper's share "
        "falls, and we do not know why."
    ),
    "first step": (
        "As in the paper, a first expansion is worth more without strategic default, but our "
        "difference is smaller. It is over twice as large in the specification whose entrants are "
        "as unequal as older workers, which also has a much larger bill for a mild emergency, and "
        "which matches both rows. We have not isolated which of its inputs is responsible."
    ),
    "medicaid": (
        "Our welfare curves flatten where the paper's fall, and our consumption hardly changes as "
        "Medicaid grows. Keeping the asset test, moving the largest health shock and recalibrating "
        "all leave this so. Frozen accounts, which lose goods, give a hump and the fall in "
        "consumption, but not the paper's differences between the economies."
    ),
    "exogenous": (
        "With exogenous shocks our entrants still gain from an expansion, in all three economies. "
        "We tried two changes, and neither removes the gains. Frozen accounts lower the best "
        "limits to 0.30 or 0.35, and shocks with the benchmark's mean make the gains smaller."
    ),
}


def benchmark_claims(results: Results) -> Iterator[Claim]:
    profiles = results["benchmark"].profiles
    working = profiles.loc[WORKING]
    holds: object = np.all(np.diff(results["benchmark"].age_groups["medical_spending"][:6]) > 0)
    yield Claim(
        "Figure 3", "Mean medical spending rises from one age group to the next, to 91", holds
    )
    peaks = profiles[["earnings", "assets"]].idxmax()
    holds = 41 <= peaks["earnings"] < 50 and 59 <= peaks["assets"] <= 65
    yield Claim(
        "Figure 15", "Earnings peak in the forties, and assets at retirement", holds, "peak"
    )
    filers = working["bankruptcy_rate"] * working["population"]
    yield Claim("Figure 16", "Filings are hump-shaped in age", filers.idxmax() > 23)
    holds = filers.loc[26:41].sum() > filers.sum() / 2
    yield Claim("Figure 16", "Over half of filers are aged 26 to 43", holds)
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
    holds: object = np.all(gains.max()[list(CREDIT)] - gains.loc[0.8, list(CREDIT)] > 0.3)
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
        "exogenous",
    )
    holds = all(0.104 < best[f"{name}, exogenous"] < best[name] for name in others)
    yield Claim(
        "Figure 12",
        "Without strategic default a smaller expansion is then best",
        holds,
        "exogenous",
    )


def of_sweeps(sweeps: dict[str, pd.DataFrame]) -> dict[Key, float]:
    """Return Table 4 and the numbers quoted from Figure 11, for the economies that were swept."""
    changes = pd.DataFrame({name: change_from_25_to_44(each) for name, each in sweeps.items()})
    gains = pd.DataFrame({name: each["welfare"] for name, each in sweeps.items()})
    rows = {"best limit": gains.idxmax()}
    if 0.2 in gains.index:
        rows["welfare at a limit of 0.2"] = gains.loc[0.2]
    return cells("Table 4", changes) | cells("Figure 11", pd.DataFrame(rows).T)


def medicaid_findings(frozen_accounts: bool) -> tuple[dict[Key, float], list[Claim]]:
    sweeps = {
        name: medicaid_sweep(economy, frozen_accounts=frozen_accounts)
        for name, economy in ECONOMIES.items()
    }
    gains = pd.DataFrame({name: each["welfare"] for name, each in sweeps.items()})
    return of_sweeps({name: sweeps[name] for name in CREDIT}), list(medicaid_claims(gains))


def diagnoses(results: Results) -> list[Diagnosis]:
    def over_its_rows(name: str, numbers: dict[Key, float]) -> Diagnosis:
        return Diagnosis(name, [key for key in standards("jang") if key in numbers], numbers)

    numbers, claims = medicaid_findings(frozen_accounts=True)
    owed = {
        ("Table 13", "debt / earnings", name): results[name].moments["liabilities_earnings"]
        for name in CREDIT
    }
    owed["Table 9", "debt / earnings", "benchmark"] = owed[
        "Table 13", "debt / earnings", "benchmark"
    ]
    return [
        Diagnosis(
            "Government purchases and the wage deduction keep their baseline levels",
            [*numbers, *(each.key for each in claims)],
            numbers,
            claims,
        ),
        Diagnosis("Debt includes emergency bills and expense shocks", list(owed), owed),
        over_its_rows("The bequest is the printed one", sensitivity()[PRINTED_BEQUEST]),
        over_its_rows("A unit of assets is one year's output", definitions()[ANNUAL_UNIT]),
    ]


def findings() -> Findings:
    results = {name: baseline(name) for name in ECONOMIES}
    numbers, on_medicaid = medicaid_findings(frozen_accounts=False)
    stricter = Policy(medicaid_asset_limit=STRICTER_ASSET_LIMIT)
    numbers |= baseline_numbers(results, solve(policy=stricter, guess=results["benchmark"].prices))
    best_penalty = float(penalty_sweep()["welfare"].idxmax())
    numbers["Footnote 25", "best default penalty", "benchmark"] = best_penalty
    claims = [*benchmark_claims(results), *credit_claims(results), *on_medicaid, *survey_claims()]
    return Findings(numbers, claims, NOTES, diagnoses(results))
