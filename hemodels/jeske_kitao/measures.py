"""Who gains from a reform, and who is insured."""

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.core.solving import check_comparable
from hemodels.jeske_kitao.equilibrium import Equilibrium
from hemodels.jeske_kitao.moments import entrants_gain
from hemodels.jeske_kitao.states import WORKING, Model, build, years_left
from hemodels.jeske_kitao.transitions import Transition
from hemodels.numerics.arrays import Array
from hemodels.numerics.utility import equivalent_percent

PREFERENCES = ("risk_aversion", "discount", "ageing_probability", "death_probability")
GROUPS = ("age", "offered", "income", "bill", "insured", "assets")


def _model_of(reform: Equilibrium | Transition, base: Equilibrium) -> Model:
    check_comparable(reform, base, Equilibrium, PREFERENCES)
    return build(base.economy, base.grid)


def welfare(reform: Equilibrium | Transition, base: Equilibrium) -> float:
    """Return a new entrant's consumption-equivalent variation (CEV) from ``reform``, in percent.

    For a transition it is the gain of those who enter in year 0.
    """
    return entrants_gain(_model_of(reform, base), reform.values, base.values)


def _means(
    base: Equilibrium, by: str | list[str] | None, mass: Array, **amounts: Array
) -> pd.DataFrame:
    """Average amounts over the states in each group, beside the group's share of the mass."""
    groups = [] if by is None else [by] if isinstance(by, str) else list(by)
    for group in groups:
        _checks.one_of("by", group, GROUPS)
    cells = np.indices(mass.shape).reshape(4, -1)
    labels = {name: base.axes[name][cells[axis]] for axis, name in enumerate(base.axes) if axis}
    labels |= {name: base.axes["kind"].get_level_values(name)[cells[0]] for name in GROUPS[:3]}
    retired = ~np.broadcast_to(WORKING, mass.shape).astype(bool).ravel()
    if mass.ravel()[retired].any():
        # The retired have no offer either, but would swamp the workers who have none.
        labels["offered"] = labels["offered"].astype(object).where(~retired, "retired")
    totals = {"population": mass} | {name: mass * amount for name, amount in amounts.items()}
    frame = pd.DataFrame({name: amount.ravel() for name, amount in totals.items()})
    keys = [labels[group].rename(group) for group in groups] or [np.full(mass.size, "all")]
    sums = frame.groupby(keys).sum().query("population > 0")
    return sums.div(sums["population"], axis=0).assign(population=sums["population"] / mass.sum())


def gains(
    reform: Equilibrium | Transition, base: Equilibrium, by: str | list[str] | None = None
) -> pd.DataFrame:
    """Return the mean ``gain`` in percent and the share of ``winners``, among the base's people.

    Given a transition, these are the gains of those alive at the reform, and their votes. Given a
    steady state, each person is moved there with their assets, as in the paper's tables.

    Parameters
    ----------
    by
        None for everyone, or any of ``"age"``, ``"offered"`` (``True``, ``False`` or
        ``"retired"``), ``"income"`` (0 for the retired), ``"bill"``, ``"insured"`` (last year) and
        ``"assets"``.
    """
    model = _model_of(reform, base)
    if (reform if isinstance(reform, Equilibrium) else reform.reform).grid != base.grid:
        raise ValueError("gains compares state by state, so both results need the same grid")
    gain = equivalent_percent(
        reform.values, base.values, base.economy.risk_aversion, years_left(model)
    )
    return _means(base, by, base.distribution, gain=gain, winners=gain > 0)


def take_up(result: Equilibrium, by: str | list[str] | None = None) -> pd.DataFrame:
    """Return workers' ``take_up``, with its ``group`` and ``individual`` parts, ``by`` group."""
    group, individual = _checks.instance("result", result, Equilibrium).decisions[2:]
    mass = result.distribution * WORKING
    return _means(result, by, mass, take_up=group + individual, group=group, individual=individual)
