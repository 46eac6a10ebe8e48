"""Equilibrium under each law, and the planner's allocation."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from hemodels import ConvergenceError, _checks
from hemodels.cole_kim_krueger import markets
from hemodels.cole_kim_krueger.distribution import follow_cohort, step_forward, within_type
from hemodels.cole_kim_krueger.economy import AGES, HEALTH, TYPES, Economy, Grid, Prices
from hemodels.cole_kim_krueger.household import solve_life
from hemodels.cole_kim_krueger.moments import age_profiles
from hemodels.cole_kim_krueger.policy import POLICIES, Policy
from hemodels.cole_kim_krueger.primitives import disutility, expected_claims, expected_output
from hemodels.core.results import Result, max_residual
from hemodels.core.solving import explains_keywords, read_inputs
from hemodels.numerics.arrays import Array
from hemodels.numerics.utility import box_cox, utility

SHAPE = (len(TYPES), len(AGES), len(HEALTH))
TOLERANCE = 1e-10
MAX_ITERATIONS = 100


class Decisions(NamedTuple):
    """Each worker's effort and consumption, and their expected output and medical claims."""

    effort: Array
    consumption: Array
    output: Array
    medical_spending: Array


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium(Result[Economy, Policy | None, Grid, Prices]):
    """One cohort's working life under one regime.

    Attributes
    ----------
    economy, policy, grid
        What was solved. ``policy`` is None for the planner.
    prices
        ``cutoff``, ``wage`` and ``premium``.
    decisions, values, distribution
        ``effort``, ``consumption``, ``output`` and ``medical_spending``; lifetime utility; and
        mass, which sums to one at each age. Like prices, they are arrays on axes
        (type, age, health), whose labels are in ``axes``.
    moments
        ``initial_effort`` and ``final_effort``, ``final_share_fair``, and means over all ages.
    profiles
        Means by age. ``consumption_dispersion`` is the mean coefficient of variation within types.
    accuracy
        The worst residuals of ``firms``, ``insurers`` and the ``goods_market`` over output, and
        the error in the ``bellman_identity``: utility summed over the cohort against its value at
        entry. ``edge_mass`` is zero, since no state is on a truncated grid.
    """

    decisions: Decisions
    values: Array
    distribution: Array
    axes: dict[str, pd.Index]
    moments: pd.Series
    profiles: pd.DataFrame
    accuracy: pd.Series

    def _title(self) -> str:
        regime = self._policy_name({"planner": None, **POLICIES}, repr(self.policy))
        return f"Cole, Kim and Krueger: {regime}"


def find_prices(
    economy: Economy, policy: Policy, grid: Grid, reward: Callable[[Prices], Array]
) -> tuple[Prices, Array]:
    """Iterate from distribution to contracts to effort and back. Return contracts and effort."""
    shares = within_type(follow_cohort(economy, np.full(SHAPE, 0.5)))
    log_return = np.zeros_like(shares)
    weight, last_residual = 1.0, np.inf
    for _ in range(MAX_ITERATIONS):
        prices, log_return = markets.write_contracts(economy, policy, grid, shares, log_return)
        effort, _values = solve_life(economy, grid, reward(prices))
        change = within_type(follow_cohort(economy, effort)) - shares
        residual = float(np.abs(change).max())
        if residual < TOLERANCE:
            return prices, effort
        if residual >= last_residual:
            weight *= 0.7
        shares, last_residual = shares + weight * change, residual
    raise ConvergenceError("the distribution of health", residual)


@explains_keywords
def solve(
    economy: Economy | None = None,
    policy: Policy | str | None = None,
    *,
    grid: Grid | None = None,
    prices: Prices | None = None,
) -> Equilibrium:
    """Solve for contracts, effort and the health distribution; by default, under no law.

    Given ``prices``, workers face those contracts and nothing is cleared: ``accuracy`` shows the
    residuals. The policy is then only a label, because laws act through contracts alone. Age 24
    of any result is the paper's static model.
    """
    economy, policy, grid = read_inputs((economy, policy, grid), (Economy, Policy, Grid), POLICIES)

    def flow(prices: Prices) -> Array:
        # Effort turns on differences in utility, which are exact without its constant term.
        return box_cox(prices.wage - prices.premium, 1 - economy.risk_aversion)

    if prices is None:
        return _report(economy, policy, grid, *find_prices(economy, policy, grid, flow))
    given = _checks.instance("prices", prices, Prices)._asdict()
    ranges = {"cutoff": "[0, 1]", "wage": "(0, inf)", "premium": "(-inf, inf)"}
    prices = Prices(*(np.array(_checks.numbers(n, given[n], ranges[n], SHAPE)) for n in ranges))
    effort, _ = solve_life(economy, grid, flow(markets.require_consumption(prices)))
    return _report(economy, policy, grid, prices, effort)


def planner(economy: Economy | None = None, *, grid: Grid | None = None) -> Equilibrium:
    """Solve the problem of a planner who pools consumption within each type and dictates effort."""
    economy = _checks.or_default("economy", economy, Economy)
    grid = _checks.or_default("grid", grid, Grid)

    def shadow_value(prices: Prices) -> Array:
        """The paper's u′(c)·Ψ(h): a worker's net output, valued at the pool's marginal utility."""
        net = expected_output(economy, prices.cutoff, grid) - expected_claims(
            economy, prices.cutoff
        )
        return (prices.wage - prices.premium) ** -economy.risk_aversion * net

    # Within a period the planner's allocation is that of both laws (Corollary 12).
    return _report(economy, None, grid, *find_prices(economy, POLICIES["both"], grid, shadow_value))


def regimes(economy: Economy | None = None, *, grid: Grid | None = None) -> dict[str, Equilibrium]:
    """Solve the paper's five regimes: ``"planner"``, then each of ``POLICIES``."""
    laws = {name: solve(economy, policy, grid=grid) for name, policy in POLICIES.items()}
    return {"planner": planner(economy, grid=grid)} | laws


def _report(
    economy: Economy, policy: Policy | None, grid: Grid, prices: Prices, effort: Array
) -> Equilibrium:
    mass = follow_cohort(economy, effort)
    output = expected_output(economy, prices.cutoff, grid)
    claims = expected_claims(economy, prices.cutoff)
    decisions = Decisions(effort, prices.wage - prices.premium, output, claims)
    flow = utility(decisions.consumption, economy.risk_aversion)
    _, values = solve_life(economy, grid, flow, effort)
    lost = markets.penalties(policy or Policy(), prices)
    extras = {"health": np.array(economy.health_levels), "penalties": lost}
    profiles = age_profiles(mass, decisions._asdict() | extras)

    def worst(surplus: Array) -> float:
        return float(np.max(np.abs((mass * surplus).sum(axis=2)) / (mass * output).sum(axis=2)))

    lived = sum(
        economy.discount**age
        * np.sum(mass[:, age] * (flow[:, age] - disutility(economy, effort[:, age])))
        for age in range(len(AGES))
    )
    retired = step_forward(economy, mass[:, -1], effort[:, -1]) @ economy.terminal_value
    lived += economy.discount ** len(AGES) * retired.sum()
    residuals = {
        "firms": worst(output - prices.wage - lost),
        "insurers": worst(prices.premium - claims),
        "goods_market": worst(output - decisions.consumption - claims - lost),
        "bellman_identity": abs(lived - np.sum(mass[:, 0] * values[:, 0])) / max(abs(lived), 1),
    }
    means = profiles[["output", "consumption", "medical_spending", "health", "penalties"]].mean()
    ends = {
        "initial_effort": profiles["effort"].iloc[0],
        "final_effort": profiles["effort"].iloc[-1],
        "final_share_fair": profiles["share_fair"].iloc[-1],
    }
    share = {"medical_share_of_output": means["medical_spending"] / means["output"]}
    return Equilibrium(
        economy=economy,
        policy=policy,
        grid=grid,
        prices=prices,
        decisions=decisions,
        values=values,
        distribution=mass,
        axes={"type": pd.Index(TYPES), "age": pd.Index(AGES), "health": pd.Index(HEALTH)},
        moments=pd.Series(ends | share | dict(means)),
        profiles=profiles,
        accuracy=pd.Series(residuals | max_residual(residuals) | {"edge_mass": 0.0}),
    )
