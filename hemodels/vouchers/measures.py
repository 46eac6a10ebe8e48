"""The welfare gain from a reform: the paper's measure, and a new entrant's CEV."""

from hemodels.core.solving import check_comparable
from hemodels.vouchers.compensation import comparable_values, compensation, entrants_standard
from hemodels.vouchers.equilibrium import Equilibrium
from hemodels.vouchers.transitions import Transition


def steady_compensation(reform: Equilibrium, base: Equilibrium) -> float:
    """Return the first measure, in percent, for a generation that lives in the new steady state."""
    old, consumption = comparable_values(reform, base), reform.decisions.consumption
    owed = compensation(old, reform.values, consumption, reform.distribution)
    return float(100 * owed / reform.moments["consumption"])


PREFERENCES = ("risk_aversion", "discount", "consumption_weight", "mortality")


def welfare(reform: Equilibrium | Transition, base: Equilibrium) -> float:
    """Return the gain of a generation that lives wholly under ``reform``, by the paper's measure.

    It is in percent of consumption, and is minus the compensation of the supplement's section 3.
    For a transition the generation is the one that enters at date 0. The measure leaves out what
    a reform has already cost a person; :func:`entrants_gain` does not.
    """
    _check_pair(reform, base)
    if isinstance(reform, Equilibrium):
        return -steady_compensation(reform, base)
    return -float(reform.generations.loc[0, "compensation"])


def entrants_gain(reform: Equilibrium | Transition, base: Equilibrium) -> float:
    """Return a new entrant's consumption-equivalent variation (CEV) from ``reform``, in percent.

    It is the rise in consumption, at all ages of ``base``, that an entrant likes as well. The
    entrant does not yet know their wage, offer or shock. For a transition it is the gain of those
    who enter at date 0.
    """
    _check_pair(reform, base)
    if isinstance(reform, Equilibrium):
        return 100 * (entrants_standard(reform) / entrants_standard(base) - 1)
    return float(reform.generations.loc[0, "own_gain"])


def _check_pair(reform: Equilibrium | Transition, base: Equilibrium) -> None:
    check_comparable(reform, base, Equilibrium, PREFERENCES)
    if not getattr(reform, "base", base).moments.equals(base.moments):
        raise ValueError("base must be the steady state from which the transition starts")
