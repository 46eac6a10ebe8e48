"""Our value for every number that the paper prints, and why some differ."""

from hemodels.cole_kim_krueger.distribution import average
from hemodels.cole_kim_krueger.economy import AGES, HEALTH
from hemodels.cole_kim_krueger.measures import subsidies
from hemodels.cole_kim_krueger.paper.claims import claims
from hemodels.cole_kim_krueger.paper.diagnostics import revalued_planner
from hemodels.cole_kim_krueger.paper.tables import MODEL_TABLES, Results, model_table, or_default
from hemodels.replication.records import Diagnosis, Findings, Key, cells, read

NOTES = {
    "planner": (
        "The planner's printed lifetime gain exceeds, for every type, an upper bound on what any "
        "allocation can achieve in our model. Most of the printed numbers are reproduced if the "
        "planner's welfare leaves out the disutility of effort and values retirement at each "
        "worker's health at 24. That the authors computed it so is our conjecture. It leaves "
        "several rows outside the tolerance, most of them for high-cost workers without a diploma."
    ),
    "effort": (
        "The paper says that the planner chooses the most effort. Our planner chooses slightly "
        "less than workers do under competition. A direct numerical optimizer confirms our "
        "solution, and the order is the same with the shock probabilities of Table 7. We do not "
        "know why the paper finds otherwise."
    ),
    "fit": (
        "Two of the 16 transition probabilities miss the survey's by 0.06, against a threshold of "
        "0.05 that we chose. The comparison is rough, because the paper compares them within bins "
        "of physical activity that it does not print, and we can compare them only at the mean."
    ),
    "spending": (
        "We could not recover the definition of this statistic. We tried conditioning on a shock, "
        "averaging within cells, dividing by the wage first, counting retirees, and the root mean "
        "square, and none of these is within the tolerance. No other result depends on it."
    ),
    "rounded": (
        "The text rounds both of these gains to 6 percent. The paper's own Table 1 has 5.65 and "
        "6.98, and we match those values."
    ),
    "range": (
        "The text puts the premium subsidy of workers in fair health at 37 to 60 percent of their "
        "consumption. Table 12, which we match, implies a higher upper end when it is divided by "
        "the level of consumption that gives the text's other three percentages for these workers."
    ),
    "dispersion": (
        "We average the coefficient of variation of consumption over types and then over ages. It "
        "falls by more than the text says at every age, and it still does if health states or "
        "types are left unweighted. The axis of Figure 6 extends far above any such coefficient "
        "in our model, so the paper may use another measure, which we have not identified."
    ),
}


def quoted(results: Results, measure: str = "dynamic") -> dict[Key, float]:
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
    gains, by_health = (
        model_table(1, results, measure),
        model_table(2, results, measure).loc["both"],
    )
    gain = gains["dynamic"]
    best = gain["no wage discrimination"]
    for row, value in {
        "static gain from full insurance": gains.loc["both", "static"],
        "smallest dynamic gain from a law": gain.drop(["planner", "competitive"]).min(),
        "largest dynamic gain from a law": gain.drop("planner").max(),
        "loss from adding the second law": best - gain["both"],
        "planner's lead over the best law": gain["planner"] - best,
        "gain of the fair from both laws": by_health["fair"],
        "loss of the excellent from both laws": -by_health["excellent"],
    }.items():
        numbers["Section 6.3", row, "percent"] = value
    return numbers


def numbers(results: Results, measure: str = "dynamic") -> dict[Key, float]:
    """Return every number of the ledger, with lifetime gains by this measure of welfare."""
    found = quoted(results, measure)
    for number in MODEL_TABLES:
        found |= cells(f"Table {number}", model_table(number, results, measure))
    return found


def planner_diagnosis(
    results: Results, *, free_effort: bool = True, retires_as_entered: bool = True
) -> Diagnosis:
    """Add up the planner's welfare in another way, for every row that reports its lifetime gain."""
    rows = read("cole_kim_krueger", "published.csv").query("note == 'planner'")
    planner = revalued_planner(
        results["planner"], free_effort=free_effort, retires_as_entered=retires_as_entered
    )
    return Diagnosis(
        "The planner's welfare leaves out effort: both its disutility and its effect on health at "
        "retirement",
        list(zip(rows["exhibit"], rows["row"], rows["column"], strict=True)),
        numbers(results | {"planner": planner}),
    )


def findings() -> Findings:
    results = or_default(None)
    return Findings(numbers(results), claims(results), NOTES, (planner_diagnosis(results),))
