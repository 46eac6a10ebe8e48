"""The compensation of the supplement's section 3, which compares values at equal states."""

import numpy as np

from hemodels.health_capital.moments import mean_standard
from hemodels.health_capital.stage import INDIVIDUAL, PUBLIC
from hemodels.numerics.arrays import Array
from hemodels.vouchers.economy import WORKING_AGES
from hemodels.vouchers.equilibrium import Equilibrium
from hemodels.vouchers.primitives import power


def check_states(reform: Equilibrium, base: Equilibrium) -> None:
    """Check that every state of the reform has a counterpart in the base."""
    if not all(reform.axes[name].equals(base.axes[name]) for name in ("health", "assets")):
        raise ValueError("reform and base must share their grids of health and assets")
    if base.policy.vouchers and not reform.policy.vouchers:
        raise ValueError("base may have vouchers only if reform has them too")


def comparable_values(reform: Equilibrium, base: Equilibrium) -> Array:
    """Return the base's values at the reform's states.

    A voucher's holder is compared with an insured person, whose offer of group insurance is drawn
    as it is among those of their age and wage.
    """
    check_states(reform, base)
    if reform.policy.vouchers == base.policy.vouchers:
        return base.values
    people = base.distribution.sum(axis=(3, 4, 5, 6), keepdims=True) + 1e-300
    values = np.sum(base.values * people / people.sum(axis=2, keepdims=True), axis=2, keepdims=True)
    values[1:WORKING_AGES, ..., PUBLIC, :, :] = values[1:WORKING_AGES, ..., INDIVIDUAL, :, :]
    return values


def compensation(
    old: Array, new: Array, consumption: Array, mass: Array, log_scale: float = 1
) -> float:
    """Return the sum of φ × c. Values are standards of living, so φ is their ratio less one."""
    share = (old / np.where(new > 0, new, 1)) ** log_scale - 1
    return float(np.sum(mass * share * consumption))


def entrants_standard(result: Equilibrium) -> float:
    return mean_standard(result.values[0], result.distribution[0], power(result.economy))
