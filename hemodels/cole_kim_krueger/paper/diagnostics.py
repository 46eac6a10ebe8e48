"""Evidence on the planner's dynamic welfare, which does not replicate."""

from dataclasses import replace

import numpy as np
import pandas as pd

from hemodels.cole_kim_krueger.distribution import average
from hemodels.cole_kim_krueger.economy import AGES, TYPES
from hemodels.cole_kim_krueger.equilibrium import Equilibrium
from hemodels.cole_kim_krueger.primitives import disutility, transition
from hemodels.numerics.arrays import Array
from hemodels.numerics.utility import equivalent_percent, utility


def _gain(values: Array, base: Equilibrium) -> pd.Series:
    """Return each type's dynamic gain from lifetime values by type."""
    economy, old = base.economy, average(base.values[:, 0], base.distribution[:, 0], 1)
    weight = sum(economy.discount**age for age in range(len(AGES)))
    return pd.Series(equivalent_percent(values, old, economy.risk_aversion, weight), TYPES)


def _most(base: Equilibrium, prizes: Array, final: Array, charged: bool) -> Array:
    """Return, by type, the largest expected sum of prizes, by brute force over effort."""
    economy = base.economy
    efforts = np.tile(np.linspace(0, 1, 4000, endpoint=False)[:, None] ** 3, 4)
    moves, cost = transition(economy, efforts), disutility(economy, efforts[:, None]) * charged
    value = final
    for age in reversed(range(prizes.shape[1])):
        options = economy.discount * np.einsum("ehn,kn->ekh", moves, value) - cost
        value = prizes[:, age] + options.max(axis=0)
    return average(value, base.distribution[:, 0], 1)


def planner_bounds(base: Equilibrium) -> pd.DataFrame:
    """Return two gains by type, in percent, that no feasible allocation can pass.

    With "free effort", each date's pooled output is maximized on its own, at no cost. With
    "tangent", effort is charged, and utility is replaced by its tangent at the market's mean
    consumption, which lies above it. Neither uses the planner's solver.
    """
    economy, sigma = base.economy, base.economy.risk_aversion
    # Competitive cutoffs maximize net output, which is what a competitive worker consumes.
    net = base.decisions.consumption
    retired, nothing = np.tile(economy.terminal_value, (4, 1)), np.zeros_like(net)
    free = _most(base, nothing, retired, charged=False)
    for age in range(len(AGES)):
        discount = economy.discount**age
        best = _most(base, nothing[:, :age], net[:, age], charged=False) / discount
        free += discount * utility(best, sigma)
    mean = average(net, base.distribution, 2)[..., None]
    tangent = _most(base, utility(mean, sigma) + mean**-sigma * (net - mean), retired, charged=True)
    return pd.DataFrame({"free effort": _gain(free, base), "tangent": _gain(tangent, base)})


def revalued_planner(
    planner: Equilibrium, *, free_effort: bool = True, retires_as_entered: bool = True
) -> Equilibrium:
    """Return the planner's own allocation, with its values added up as we conjecture.

    With ``free_effort`` the disutility of effort is left out. With ``retires_as_entered`` a
    worker's retirement is valued at their present health, whatever effort does to it later.
    """
    economy, effort = planner.economy, planner.decisions.effort
    flow = utility(planner.decisions.consumption, economy.risk_aversion)
    retirement = np.tile(economy.terminal_value, (len(TYPES), 1))
    working, values = np.zeros_like(retirement), np.empty_like(flow)
    for age in reversed(range(len(AGES))):
        moves = economy.discount * transition(economy, effort[:, age])
        cost = 0 if free_effort else disutility(economy, effort[:, age])
        working = flow[:, age] - cost + np.einsum("khn,kn->kh", moves, working)
        if retires_as_entered:
            retirement = economy.discount * retirement
        else:
            retirement = np.einsum("khn,kn->kh", moves, retirement)
        values[:, age] = working + retirement
    return replace(planner, values=values)


def planner_as_conjectured(planner: Equilibrium, base: Equilibrium) -> pd.Series:
    """Return the gain by type if effort is not charged and retirement is valued at health at 24."""
    values = revalued_planner(planner).values[:, 0]
    return _gain(average(values, planner.distribution[:, 0], 1), base)
