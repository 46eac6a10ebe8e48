"""The welfare gains from a reform."""

import numpy as np
import pandas as pd

from hemodels.aca.economy import SKILLS, WORKING_AGES
from hemodels.aca.equilibrium import Equilibrium
from hemodels.aca.primitives import tastes
from hemodels.core.solving import check_comparable
from hemodels.health_capital.moments import mean_standard

PREFERENCES = (
    *("risk_aversion", "discount", "consumption_weight", "goods_weight"),
    *("care_time_cost", "work_cost", "survival"),
)


def entrants_standard(result: Equilibrium, skill: int | slice = slice(None)) -> float:
    values, mass = result.values[0, skill], result.distribution[0, skill]
    return mean_standard(values, mass, tastes(result.economy).power)


def welfare(reform: Equilibrium, base: Equilibrium) -> float:
    """Return a new entrant's consumption-equivalent variation (CEV) from ``reform``, in percent.

    The entrant does not yet know their skill, wage, offer or shock.
    """
    check_comparable(reform, base, Equilibrium, PREFERENCES)
    return 100 * (entrants_standard(reform) / entrants_standard(base) - 1)


def mean_gain(reform: Equilibrium, base: Equilibrium) -> float:
    """Return the mean, over the four skills, of a new entrant's CEV from ``reform``, in percent.

    This is the measure by which we score the paper's rows of welfare. Each entrant knows their
    skill, so it gives no credit for insuring them against being born with a low one.
    """
    check_comparable(reform, base, Equilibrium, PREFERENCES)
    ratios = [entrants_standard(reform, n) / entrants_standard(base, n) for n in range(SKILLS)]
    return 100 * (float(np.mean(ratios)) - 1)


def gains(reform: Equilibrium, base: Equilibrium) -> pd.DataFrame:
    """Return workers' mean gains by health and skill, in percent of consumption, as in Table 7.

    A person is moved to the new steady state with all that they have. At each level of health,
    the other states are those of all the workers of that skill in ``base``.
    """
    check_comparable(reform, base, Equilibrium, PREFERENCES)
    if not all(reform.axes[name].equals(base.axes[name]) for name in ("health", "assets")):
        raise ValueError("reform and base must share their grids of health and assets")
    old, new = base.values[:WORKING_AGES], reform.values[:WORKING_AGES]
    people = base.distribution[:WORKING_AGES].sum(axis=-2, keepdims=True)
    others = (0, 2, 3, 4, 5, 7)
    mean = np.sum(people * (new / np.where(old > 0, old, 1) - 1), others) / people.sum(others)
    health, skill = (base.axes[name].rename(name) for name in ("health", "skill"))
    return pd.DataFrame(100 * mean.T, health, skill)
