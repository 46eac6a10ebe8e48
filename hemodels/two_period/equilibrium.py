"""The premium at which the insurer breaks even, and welfare."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from hemodels import ConvergenceError, _checks
from hemodels._results import Summary
from hemodels.numerics.arrays import Array
from hemodels.numerics.utility import equivalent_percent
from hemodels.two_period import distribution as market
from hemodels.two_period.economy import Economy, Grid, Policy, Prices
from hemodels.two_period.household import log_weight

TOLERANCE = 1e-9
SCAN_POINTS = 200


class Decisions(NamedTuple):
    """Choices on axes (insured, wage, risk). Care is its expected quantity."""

    saving: Array
    consumption_young: Array
    care: Array


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium(Summary):
    """A solved insurance market.

    Attributes
    ----------
    economy, policy, grid, prices
        What was solved. In a market that has unravelled, the premium is the one at which the
        last buyer leaves.
    unravelled
        True if nobody buys.
    moments
        ``take_up``, ``premium``, ``levy``, and ``saving``, ``medical_spending`` and
        ``consumption_young`` per person.
    profiles
        Mean consumption and medical spending of the young and the old.
    decisions, values, distribution
        Arrays on axes (insured, wage, risk), whose labels are in ``axes``. A contract that a
        group cannot afford has value −∞ and no mass.
    accuracy
        The residuals of the ``insurer``, the ``government`` and the ``goods_market`` over mean
        wealth, and the worst of them. ``edge_mass`` is zero, since saving is on no grid.
    """

    economy: Economy
    policy: Policy
    grid: Grid
    prices: Prices
    unravelled: bool
    moments: pd.Series
    profiles: pd.DataFrame
    decisions: Decisions
    values: Array
    distribution: Array
    axes: dict[str, pd.Index]
    accuracy: pd.Series

    def _title(self) -> str:
        return "Two-period market" + (": unravelled, nobody buys" if self.unravelled else "")


def balance_budget(population: market.Population, policy: Policy, premium: float) -> Prices:
    """Find the levy that pays for the policy at this premium."""
    wage = population.middles.wage
    largest = np.abs([policy.subsidy(premium, wage), policy.fine(wage)]).max()
    if largest == 0:
        return Prices(premium, 0.0)
    base = policy.tax_base(wage).mean()
    _checks.numbers("the mean of Policy.tax_base", base, "(0, inf)")
    levy = brentq(
        lambda levy: market.deficit(population, policy, Prices(premium, levy)),
        -2 * largest / base,
        2 * largest / base,
        xtol=1e-15,
    )
    return Prices(premium, levy)


def find_premium(economy: Economy, population: market.Population, policy: Policy) -> Prices:
    """Return the lowest premium that covers its buyers' cost, or that leaves no buyers."""

    def margin(premium: float) -> float:
        prices = balance_budget(population, policy, premium)
        take_up, cost = market.cost_of_pool(economy, population, policy, prices)
        return premium - cost if take_up > 0 else 1.0

    # No pool costs more than its dearest member, even one who is handed all the fines.
    people = population.borders
    dearest = np.max(people.covered.claims * (people.wealth + policy.fine(people.wage)))
    ceiling = 2 * (1 + economy.insurance_markup) * dearest
    low = 0.0
    for high in np.linspace(0, ceiling, SCAN_POINTS).tolist():
        if margin(high) >= 0:
            premium = brentq(margin, low, high, xtol=1e-15, maxiter=500) if high > low else low
            # Where the last buyer leaves, the margin jumps: take the side with no buyers.
            if margin(premium) < -TOLERANCE:
                premium += 1e-13
            return balance_budget(population, policy, premium)
        low = high
    raise ConvergenceError("the insurance market", margin(low))


def _inputs(
    economy: Economy | None, policy: Policy | None, grid: Grid | None
) -> tuple[Economy, Policy, Grid, market.Population]:
    economy = _checks.or_default("economy", economy, Economy)
    grid = _checks.or_default("grid", grid, Grid)
    population = market.populate(economy, grid)
    if population.borders.wealth.min() <= 0:
        raise ValueError(
            f"lump_sum_tax must leave the poorest some wealth, and {economy.lump_sum_tax:g} "
            f"leaves them {population.borders.wealth.min():.4g}"
        )
    return economy, _checks.or_default("policy", policy, Policy), grid, population


def solve(
    economy: Economy | None = None,
    policy: Policy | None = None,
    *,
    grid: Grid | None = None,
    prices: Prices | None = None,
) -> Equilibrium:
    """Find the lowest premium at which the insurer breaks even on those who buy.

    A market in which nobody buys is a result, with ``unravelled`` set. Given ``prices``, nothing
    is cleared, and ``accuracy`` shows the gaps.
    """
    economy, policy, grid, population = _inputs(economy, policy, grid)
    if prices is not None:
        _checks.numbers("premium", _checks.instance("prices", prices, Prices).premium, "[0, inf)")
        _checks.numbers("levy", prices.levy, "(-inf, inf)")
        _checks.fractions(prices, premium=2, levy=1)
        return _report(economy, policy, grid, population, prices)
    result = _report(economy, policy, grid, population, find_premium(economy, population, policy))
    gaps = result.accuracy[["insurer", "government"]].abs()
    if not gaps.max() < TOLERANCE:
        raise ConvergenceError(f"the {gaps.idxmax()}'s budget", gaps.max())
    return result


def break_even_curve(
    premiums: ArrayLike,
    economy: Economy | None = None,
    policy: Policy | None = None,
    *,
    grid: Grid | None = None,
) -> pd.DataFrame:
    """Return ``take_up`` and the ``break_even_premium`` of the buyers, by the premium charged."""
    charged = _checks.numbers("premiums", np.ravel(premiums), "[0, inf)", (np.size(premiums),))
    economy, policy, grid, population = _inputs(economy, policy, grid)
    prices = (balance_budget(population, policy, premium) for premium in charged)
    rows = [market.cost_of_pool(economy, population, policy, each) for each in prices]
    index = pd.Index(charged, name="premium")
    return pd.DataFrame(rows, index=index, columns=["take_up", "break_even_premium"])


def welfare(reform: Equilibrium, base: Equilibrium) -> float:
    """Return the percent rise in everyone's wealth in ``base`` that is as good as ``reform``.

    People are compared before they learn their wage and their risk.
    """
    results = [_checks.instance("a result", each, Equilibrium) for each in (reform, base)]
    _checks.same_preferences(
        reform.economy, base.economy, ("risk_aversion", "discount", "health_weight")
    )
    new, old = (np.sum(r.distribution * np.where(r.distribution > 0, r.values, 0)) for r in results)
    return float(equivalent_percent(new, old, base.economy.risk_aversion, log_weight(base.economy)))


def _report(
    economy: Economy, policy: Policy, grid: Grid, population: market.Population, prices: Prices
) -> Equilibrium:
    people = population.middles
    share = market.buying_share(population, policy, prices)
    mass = np.stack([1 - share, share]) / share.size
    outcomes = market.outcomes(economy, people, policy, prices, mass)
    mean = {name: float(np.sum(mass * each)) for name, each in outcomes.items() if name != "value"}
    take_up, medical = share.mean(), economy.care_price * mean["care"]
    scale = people.wealth.mean()
    cost = (1 + economy.insurance_markup) * mean["expected_claims"]
    gaps = {
        "insurer": (take_up * prices.premium - cost) / scale,
        "government": market.deficit(population, policy, prices) / scale,
        "goods_market": market.excess_supply(economy, people, mean) / scale,
    }
    return Equilibrium(
        economy=economy,
        policy=policy,
        grid=grid,
        prices=prices,
        unravelled=bool(take_up == 0),
        moments=pd.Series(
            {"take_up": take_up, "premium": prices.premium, "levy": prices.levy}
            | {"saving": mean["saving"], "medical_spending": medical}
            | {"consumption_young": mean["consumption_young"]}
        ),
        profiles=pd.DataFrame(
            [[mean["consumption_young"], 0.0], [mean["consumption_old"], medical]],
            index=pd.Index(["young", "old"], name="age"),
            columns=["consumption", "medical_spending"],
        ),
        decisions=Decisions(*(outcomes[name] for name in Decisions._fields)),
        values=outcomes["value"],
        distribution=mass,
        axes={
            "insured": pd.Index([False, True]),
            "wage": pd.Index(people.wage.ravel()),
            "risk": pd.Index(people.risk),
        },
        accuracy=pd.Series(gaps | {"max_residual": max(map(abs, gaps.values())), "edge_mass": 0.0}),
    )
