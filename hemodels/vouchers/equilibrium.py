"""The steady state, and an entrant's gain from a reform."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from hemodels import _checks, _results
from hemodels.health_capital import reports
from hemodels.health_capital.stage import standard
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import one_thread
from hemodels.vouchers import accounts, clearing, results
from hemodels.vouchers.economy import Economy, Grid, Prices
from hemodels.vouchers.household import power
from hemodels.vouchers.policy import Policy
from hemodels.vouchers.results import Equilibrium
from hemodels.vouchers.states import Model, build

if TYPE_CHECKING:
    from hemodels.vouchers.transitions import Transition

PREFERENCES = ("risk_aversion", "discount", "consumption_weight", "mortality")


def solve(
    economy: Economy | None = None,
    policy: Policy | None = None,
    *,
    grid: Grid | None = None,
    prices: Prices | None = None,
    guess: Prices | None = None,
) -> Equilibrium:
    """Solve for a steady state; by default, the benchmark.

    Parameters
    ----------
    prices
        If given, households face these and nothing is cleared: ``accuracy`` shows the gaps.
    guess
        Where the search starts. By default premiums start low, so that where adverse selection
        allows several equilibria, the search ends at the one with the most buyers.
    """
    economy = _checks.or_default("economy", economy, Economy)
    policy = _checks.or_default("policy", policy, Policy)
    model = build(economy, _checks.or_default("grid", grid, Grid), not policy.vouchers)
    if prices is not None and guess is not None:
        raise ValueError("prices fixes every price, so guess must be None")
    start = prices or guess or clearing.first_guess(model, policy)
    clearing.check(model, _checks.instance("prices or guess", start, Prices))
    with one_thread():
        period = (clearing.clear if prices is None else clearing.respond)(model, policy, start)
        return _results.vouched(_report(model, policy, period), cleared=prices is None)


def _report(model: Model, policy: Policy, period: clearing.Period) -> Equilibrium:
    prices, plans, masses, date, books = period

    def stack(by_age: "list[Array] | tuple[Array, ...]", mass: bool = False) -> Array:
        return reports.stack(by_age, model.kinds, [plan.held for plan in plans], mass)

    distribution = stack(list(map(np.multiply, model.population, masses)), mass=True)
    errors = [
        reports.euler_error(plan.stage, plan.choices, mass, later.choices.value)
        for plan, mass, later in zip(plans, masses, plans[1:], strict=False)
    ]
    accuracy = accounts.residuals(books) | {
        "euler_error": np.average(errors, weights=model.population[:-1]),
        "edge_mass": distribution[..., -1].sum(),
    }
    moments = pd.Series(results.moments_of(model, prices, date, books))
    markets = () if policy.vouchers else ("individual", "group")
    decisions = zip(*(results.decisions_of(plan, prices) for plan in plans), strict=True)
    return Equilibrium(
        economy=model.economy,
        policy=policy,
        grid=model.grid,
        prices=prices,
        unravelled=tuple(each for each in markets if moments[f"take_up_{each}"] < 1e-3),
        moments=moments,
        profiles=results.profiles_of(model, date),
        decisions=results.Decisions(*map(stack, decisions)),
        values=stack([standard(plan.choices.value, power(model.economy)) for plan in plans]),
        distribution=distribution,
        axes=results.axes_of(model),
        accuracy=pd.Series(accuracy),
        _carried=accounts.carry(model, date.totals, books.vouchers),
    )


def entrants_standard(result: Equilibrium) -> float:
    return reports.mean_standard(result.values[0], result.distribution[0], power(result.economy))


def welfare(reform: "Equilibrium | Transition", base: Equilibrium) -> float:
    """Return the gain of a generation that lives wholly under ``reform``, by the paper's measure.

    It is in percent of consumption, and is minus the compensation of the supplement's section 3.
    For a transition the generation is the one that enters at date 0. The measure leaves out what
    a reform has already cost a person; :func:`entrants_gain` does not.
    """
    from hemodels.vouchers.measures import steady_compensation

    _check_pair(reform, base)
    if isinstance(reform, Equilibrium):
        return -steady_compensation(reform, base)
    return -float(reform.generations.loc[0, "compensation"])


def entrants_gain(reform: "Equilibrium | Transition", base: Equilibrium) -> float:
    """Return the rise in consumption, at all ages of ``base``, that an entrant likes as well.

    It is in percent, and the entrant does not yet know their wage, offer or shock. For a
    transition it is the gain of those who enter at date 0.
    """
    _check_pair(reform, base)
    if isinstance(reform, Equilibrium):
        return 100 * (entrants_standard(reform) / entrants_standard(base) - 1)
    return float(reform.generations.loc[0, "own_gain"])


def _check_pair(reform: "Equilibrium | Transition", base: Equilibrium) -> None:
    _checks.instance("base", base, Equilibrium)
    end = _checks.instance("reform", getattr(reform, "reform", reform), Equilibrium)
    _checks.same_preferences(end.economy, base.economy, PREFERENCES)
    if not getattr(reform, "base", base).moments.equals(base.moments):
        raise ValueError("base must be the steady state from which the transition starts")
