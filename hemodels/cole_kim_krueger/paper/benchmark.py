"""The model's counterparts of the moments in the paper's Table 11."""

import numpy as np
import pandas as pd

from hemodels.cole_kim_krueger.distribution import average, step_forward
from hemodels.cole_kim_krueger.economy import AGES, HEALTH, YOUNG_PERIODS
from hemodels.cole_kim_krueger.equilibrium import Equilibrium
from hemodels.cole_kim_krueger.primitives import expected_care, shock_probability, tail_moment

EDUCATION = {"no diploma": slice(0, 2), "diploma": slice(2, 4)}
GENERATION = {"young": slice(0, YOUNG_PERIODS), "old": slice(YOUNG_PERIODS, None)}


def wage_and_spending_moments(result: Equilibrium) -> dict[str, float]:
    economy, mass, (cutoff, wage, _) = result.economy, result.distribution, result.prices
    care = expected_care(economy, cutoff)

    def mean(values: np.ndarray, cells: tuple[slice | int, ...]) -> float:
        return float(average(values[cells], mass[cells]))

    # The printed ratios by health are matched only if the retired count, with no wage.
    retired = step_forward(economy, mass[:, -1], result.decisions.effort[:, -1]).sum(axis=0)
    by_health = (mass * wage).sum(axis=(0, 1)) / (mass.sum(axis=(0, 1)) + retired)
    young, old = (mean(wage, np.s_[:, ages]) for ages in GENERATION.values())
    young_fair = mean(wage, np.s_[:, GENERATION["young"], 0])

    moments = {
        f"log wage, {HEALTH[h]} over fair": np.log(by_health[h] / by_health[0]) for h in (1, 2, 3)
    }
    moments["log wage, old over young"] = np.log(old / young)
    for education, types in EDUCATION.items():
        for period, age in enumerate(AGES):
            ratio = mean(wage, (types, period)) / young_fair
            moments[f"log wage at {age}, {education}"] = np.log(ratio)
    for h, health in enumerate(HEALTH):
        moments[f"care over wage, {health}"] = mean(care, np.s_[:, :, h]) / mean(
            wage, np.s_[:, :, h]
        )
    for generation, ages in GENERATION.items():
        for education, types in EDUCATION.items():
            share = mean(care, (types, ages)) / mean(wage, (types, ages))
            moments[f"care over wage, {generation}, {education}"] = share
    tail = [tail_moment(economy, cutoff, power) for power in range(3)]
    squared = shock_probability(economy) * (tail[2] - 2 * cutoff * tail[1] + cutoff**2 * tail[0])
    moments["care over wage, all"] = average(care, mass) / average(wage, mass)
    moments["care, coefficient of variation"] = np.sqrt(
        average(squared, mass) / average(care, mass) ** 2 - 1
    )
    for health, bill, mean_wage in zip(HEALTH, economy.catastrophe_cost, by_health, strict=True):
        moments[f"catastrophic bills over wage, {health}"] = bill / mean_wage
    return moments


def effort_moments(result: Equilibrium) -> dict[str, float]:
    mass, effort = result.distribution, result.decisions.effort
    first = result.moments["initial_effort"]
    moments = {
        "effort at 24, mean": first,
        "effort at 24, standard deviation": np.sqrt(
            average((effort[:, 0] - first) ** 2, mass[:, 0])
        ),
        "share fair at 60": mass[:, -1, 0].sum(),
        "share excellent at 60": mass[:, -1, 3].sum(),
    }
    by_health = average(effort, mass, 0)
    moments |= {f"effort at 24, {health}": by_health[0, h] for h, health in enumerate(HEALTH)}
    for period in (0, -1):
        for education, types in EDUCATION.items():
            cells = (types, period)
            moments[f"effort at {AGES[period]}, {education}"] = average(effort[cells], mass[cells])
    return moments | {f"effort at 60, {HEALTH[h]}": by_health[-1, h] for h in (0, 1, 3)}


def benchmark_moments(result: Equilibrium) -> pd.Series:
    """Return Table 11's 47 moments, in its order."""
    return pd.Series(wage_and_spending_moments(result) | effort_moments(result), dtype=float)
