"""Our value for every number that the paper prints, and why some differ."""

from hemodels.cole_kim_krueger.distribution import average
from hemodels.cole_kim_krueger.economy import AGES, HEALTH
from hemodels.cole_kim_krueger.measures import subsidies
from hemodels.cole_kim_krueger.paper.claims import claims
from hemodels.cole_kim_krueger.paper.tables import Results, or_default, table
from hemodels.replication.records import Findings, Key, cells

NOTES = {
    "planner": (
        "The planner's printed dynamic gains exceed an upper bound for every type; for low-cost "
        "workers with a diploma, even if effort is free. Our planner agrees with a direct "
        "optimiser. Table 7's probabilities and the text's measure both widen the gap. Leaving out "
        "the cost of effort and valuing retirement at health at 24 comes close to the printed "
        "numbers; that this is the cause is a conjecture."
    ),
    "effort": (
        "Our planner asks for a little less effort than workers choose in the market, where effort "
        "is also their only insurance against bad health. A direct optimiser agrees, and so does "
        "the economy with Table 7's probabilities. The planner's printed welfare differs too."
    ),
    "fit": (
        "Two of the 16 probabilities miss by 0.06. The threshold of 0.05 is ours, and the test is "
        "rough: the paper compares by bins of activity, which it does not print, and Q at mean "
        "effort is not the mean of Q."
    ),
    "spending": (
        "We did not recover this statistic's definition. We tried conditioning on a shock, "
        "averaging within cells, dividing by the wage first, counting the retired, and the root "
        "mean square; none is within the tolerance. Nothing else depends on it."
    ),
    "rounded": "The text rounds to 6. The paper's own Table 1 has 5.65 and 6.98, which we match.",
    "range": (
        "The text gives a range of 37 to 60%. Table 12, which we match, implies this higher upper "
        "end on the base that gives the text's other three percentages for the fair."
    ),
    "dispersion": (
        "We average the coefficient of variation within types, then over ages. It falls by more "
        "than the text says at every age, also when health states or types are not weighted. "
        "The axis of Figure 6 runs far above any such coefficient here, so the paper probably "
        "uses another measure."
    ),
}


def quoted(results: Results) -> dict[Key, float]:
    """Return the numbers that the paper's text quotes. Ranges run from both laws to one."""
    base = results["competitive"]
    consumption = average(base.decisions.consumption, base.distribution, 0)
    ratio = results["no prior conditions"].profiles / base.profiles
    numbers = {
        ("Section 6.1", "fall in dispersion, percent", "no prior conditions"): 100
        * (1 - ratio["consumption_dispersion"].mean())
    }
    for health, age in (("excellent", 24), ("excellent", 42), ("fair", 24)):
        own = consumption[AGES.index(age), HEALTH.index(health)]
        numbers["Section 6.1", f"consumption, {health} at {age}", "competitive"] = own
        for kind, law in (("premium", "no prior conditions"), ("wage", "no wage discrimination")):
            for regime in (law, "both"):
                amount = abs(subsidies(results[regime])[kind].loc[age, health])
                row = f"{kind} transfer, {health} at {age}, percent of consumption"
                numbers["Section 6.1", row, regime] = 100 * amount / own
    gain, by_health = table(1)["dynamic"], table(2).loc["both"]
    best = gain["no wage discrimination"]
    for row, value in {
        "static gain from full insurance": table(1).loc["both", "static"],
        "smallest dynamic gain from a law": gain.drop(["planner", "competitive"]).min(),
        "largest dynamic gain from a law": gain.drop("planner").max(),
        "loss from adding the second law": best - gain["both"],
        "planner's lead over the best law": gain["planner"] - best,
        "gain of the fair from both laws": by_health["fair"],
        "loss of the excellent from both laws": -by_health["excellent"],
    }.items():
        numbers["Section 6.3", row, "percent"] = value
    return numbers


def findings() -> Findings:
    results = or_default(None)
    numbers = quoted(results)
    for number in (1, 2, 11, 12, 13, 14, 15, 16):
        numbers |= cells(f"Table {number}", table(number))
    return Findings(numbers, claims(results), NOTES)
