"""The steady state, and the gains from a reform."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from hemodels import _checks, _results
from hemodels.aca import accounts, clearing, results
from hemodels.aca.economy import AGES, WORKING_AGES, Economy, Grid, Prices
from hemodels.aca.household import HELD, tastes
from hemodels.aca.policy import Policy
from hemodels.aca.results import Equilibrium
from hemodels.aca.states import KINDS, Model, build
from hemodels.health_capital import reports
from hemodels.health_capital.stage import standard
from hemodels.numerics.arrays import Array
from hemodels.numerics.threads import one_thread

PREFERENCES = (
    *("risk_aversion", "discount", "consumption_weight", "goods_weight"),
    *("care_time_cost", "work_cost", "survival"),
)


def solve(
    economy: Economy | None = None,
    policy: Policy | None = None,
    *,
    grid: Grid | None = None,
    prices: Prices | None = None,
    guess: Prices | None = None,
    balance_budget: bool = False,
) -> Equilibrium:
    """Solve for a steady state; by default, the economy before the ACA.

    Parameters
    ----------
    prices
        If given, households face these and nothing is cleared: ``accuracy`` shows the gaps. They
        include the premiums by age and health, so ``Policy.screening`` then has no effect.
    guess
        Where the search starts; by default near the benchmark. Adverse selection can give several
        equilibria, and the search ends at one near its start.
    balance_budget
        With ``prices``, let the reform's tax move and nothing else: a partial equilibrium.
    """
    economy = _checks.or_default("economy", economy, Economy)
    policy = _checks.or_default("policy", policy, Policy)
    model = build(economy, _checks.or_default("grid", grid, Grid))
    _checks.flag("balance_budget", balance_budget)
    if balance_budget and prices is None:
        raise ValueError("balance_budget needs prices; without them every market is cleared")
    if prices is not None and guess is not None:
        raise ValueError("prices fixes every price, so guess must be None")
    start = _checks.instance("prices or guess", prices or guess or clearing.GUESS, Prices)
    clearing.check(model, start)
    with one_thread():
        if prices is None:
            secants: list[Array] = []
            start = guess or _sketch(model, policy, start, secants)
            period = clearing.clear(model, policy, start, secants=secants)
        elif balance_budget:
            period = clearing.clear(model, policy, start, only_budget=True)
        else:
            period = clearing.respond(model, policy, start)
        return _results.vouched(_report(model, policy, period), cleared=prices is None)


def _sketch(model: Model, policy: Policy, start: Prices, secants: list[Array]) -> Prices:
    """Do most of the search on a grid where a pass is cheap."""
    if model.grid.asset_points > 20:
        coarse = replace(
            model.grid, asset_points=16, health_points=3, earnings_points=14, outlay_points=14
        )
        rough = build(model.economy, coarse)
        return clearing.clear(rough, policy, start, secants=secants, rough=True).prices
    return start


def _report(model: Model, policy: Policy, period: clearing.Period) -> Equilibrium:
    prices, plans, masses, _, books = period

    def stack(by_age: Iterable[Array], mass: bool = False) -> Array:
        return reports.stack(by_age, KINDS, HELD, mass)

    distribution = stack(map(np.multiply, model.population, masses), mass=True)
    errors = [
        reports.euler_error(plan.stage, plan.choices, mass, later.choices.value)
        for plan, mass, later in zip(plans, masses, plans[1:], strict=False)
    ]
    accuracy = accounts.residuals(books) | {
        "euler_error": np.average(errors, weights=model.population[:-1]),
        "edge_mass": distribution[..., -1].sum(),
    }
    moments = pd.Series(results.moments_of(model, policy, prices, books))
    incomes, power = results.income_table(model, period), tastes(model.economy).power
    values = stack(standard(plan.choices.value, power) for plan in plans)
    # Each plan is dropped once it is read, which keeps the peak of memory down.
    decisions = [results.decisions_of(policy, prices, age, plans.pop(0)) for age in range(AGES)]
    return Equilibrium(
        economy=model.economy,
        policy=policy,
        grid=model.grid,
        prices=prices,
        unravelled=tuple(
            each for each in ("individual", "group") if moments[f"take_up_{each}"] < 1e-3
        ),
        moments=moments,
        profiles=results.profiles_of(model, books),
        incomes=incomes,
        decisions=results.Decisions(*map(stack, zip(*decisions, strict=True))),
        values=values,
        distribution=distribution,
        axes=results.axes_of(model),
        accuracy=pd.Series(accuracy),
    )


def entrants_standard(result: Equilibrium, skill: int | slice = slice(None)) -> float:
    values, mass = result.values[0, skill], result.distribution[0, skill]
    return reports.mean_standard(values, mass, tastes(result.economy).power)


def _check_pair(reform: Equilibrium, base: Equilibrium) -> None:
    _checks.instance("reform", reform, Equilibrium)
    _checks.instance("base", base, Equilibrium)
    _checks.same_preferences(reform.economy, base.economy, PREFERENCES)


def welfare(reform: Equilibrium, base: Equilibrium) -> float:
    """Return an entrant's gain from ``reform``, in percent of consumption at all ages of ``base``.

    The entrant does not yet know their skill, wage, offer or shock.
    """
    _check_pair(reform, base)
    return 100 * (entrants_standard(reform) / entrants_standard(base) - 1)


def gains(reform: Equilibrium, base: Equilibrium) -> pd.DataFrame:
    """Return workers' mean gains by health and skill, in percent of consumption, as in Table 7.

    A person is moved to the new steady state with all that they have. At each level of health,
    the other states are those of all the workers of that skill in ``base``.
    """
    _check_pair(reform, base)
    if not all(reform.axes[name].equals(base.axes[name]) for name in ("health", "assets")):
        raise ValueError("reform and base must share their grids of health and assets")
    old, new = base.values[:WORKING_AGES], reform.values[:WORKING_AGES]
    people = base.distribution[:WORKING_AGES].sum(axis=-2, keepdims=True)
    others = (0, 2, 3, 4, 5, 7)
    mean = np.sum(people * (new / np.where(old > 0, old, 1) - 1), others) / people.sum(others)
    health, skill = (base.axes[name].rename(name) for name in ("health", "skill"))
    return pd.DataFrame(100 * mean.T, health, skill)
