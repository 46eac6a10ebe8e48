"""The paper's measure of welfare, a lump sum (its section 4.2), and the other economies'."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from hemodels import ConvergenceError
from hemodels.core.solving import check_comparable
from hemodels.display.progress import progress
from hemodels.jang.distribution import entrants_value
from hemodels.jang.equilibrium import Equilibrium
from hemodels.jang.household import solve_households
from hemodels.jang.joint_moments import SCALES
from hemodels.jang.states import build
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import one_thread

PREFERENCES = ("risk_aversion", "discount", "consumption_weight", "substitution", "value_of_life")


def lump_sums(values: Array, base: Equilibrium) -> Array:
    """Return the gifts, in percent of consumption, that give the base's entrants these values."""
    model, start = build(base.economy, base.grid), base.moments["entrants_value"]

    def value_with(gift: float) -> float:
        bar.update()
        return entrants_value(model, solve_households(model, base.policy, base.prices, gift)[0])

    if np.all(values == start):
        return np.zeros_like(values)
    with one_thread(), progress("Valuing lump sums") as bar:
        gifts = np.array([0, 0.002])
        reached = np.array([start, value_with(gifts[1])])
        # Value is smooth and concave in the gift: tabulate it until it brackets every target.
        for _ in range(12):
            slopes = np.diff(reached) / np.diff(gifts)
            if values.max() > reached[-1]:
                gift = gifts[-1] + min(
                    1.3 * (values.max() - reached[-1]) / slopes[-1], 0.003 + gifts[-1]
                )
                gifts, reached = np.append(gifts, gift), np.append(reached, value_with(gift))
            elif values.min() < reached[0]:
                gift = gifts[0] - min(1.05 * (reached[0] - values.min()) / slopes[0], 0.004)
                gifts, reached = np.append(gift, gifts), np.append(value_with(gift), reached)
            else:
                return 100 * PchipInterpolator(reached, gifts)(values) / base.moments["consumption"]
    raise ConvergenceError("the equivalent lump sum", float(np.abs(values - start).max()))


def welfare(reform: Equilibrium, base: Equilibrium) -> float:
    """Return the lump sum that makes an entrant to ``base`` as well off as one to ``reform``.

    It is given to everyone in every period at the base's prices, and is in percent of the base's
    mean consumption. Utility is not homothetic, so this takes a few more household solves.
    """
    _check_pair(reform, base)
    return float(lump_sums(np.array([reform.moments["entrants_value"]]), base)[0])


def entrants_gain(reform: Equilibrium, base: Equilibrium) -> float:
    """Return a new entrant's consumption-equivalent variation (CEV) from ``reform``, in percent.

    It is the rise in consumption, at all ages of ``base``, that an entrant likes as well, and is
    the measure of the other economies. Utility is summed at the base's consumption and 5% to either
    side, and a curve through those sums gives the rest.
    """
    _check_pair(reform, base)
    gain = reform.moments["entrants_value"] - base.moments["entrants_value"]
    curve = np.polyfit(np.subtract(base._utilities, base._utilities[0]), np.log(SCALES), 2)
    return float(100 * np.expm1(np.polyval(curve, gain)))


def _check_pair(reform: Equilibrium, base: Equilibrium) -> None:
    check_comparable(reform, base, Equilibrium, PREFERENCES)
    if reform.grid != base.grid:
        raise ValueError("welfare needs the same grid in both: its error is as large as a reform")
