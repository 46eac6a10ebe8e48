"""The population of wages and risks: who buys at given prices, and what that adds up to."""

from typing import NamedTuple

import numpy as np

from hemodels.numerics.arrays import Array
from hemodels.two_period.budget import lifetime_wealth
from hemodels.two_period.economy import Economy, Grid, Prices
from hemodels.two_period.household import Plan, live, plan_life, willingness_share
from hemodels.two_period.policy import Policy


class People(NamedTuple):
    """Equally large groups, on axes (wage, risk)."""

    wage: Array
    wage_old: Array
    risk: Array
    wealth: Array
    uninsured: Plan
    covered: Plan
    willingness: Array


class Population(NamedTuple):
    """The middle of each wage group, and the borders between the groups."""

    middles: People
    borders: People


def populate(economy: Economy, grid: Grid) -> Population:
    mean = economy.sickness_probability
    ranks = (np.arange(grid.risk_points) + 0.5) / grid.risk_points
    risk = mean + economy.risk_spread * min(mean, 1 - mean) * (2 * ranks - 1)

    def people_at(wage_ranks: Array) -> People:
        wage = economy.wage_spread ** (wage_ranks[:, None] - 0.5)
        old = economy.old_wage_ratio * wage
        uninsured, covered = (plan_life(economy, old, risk, insured) for insured in (False, True))
        willingness = willingness_share(economy, covered, uninsured)
        return People(
            wage, old, risk, lifetime_wealth(economy, wage, old), uninsured, covered, willingness
        )

    borders = np.linspace(0, 1, grid.wage_points + 1)
    return Population(people_at((borders[1:] + borders[:-1]) / 2), people_at(borders))


def wealth_by_insurance(people: People, policy: Policy, prices: Prices) -> tuple[Array, Array]:
    """Return lifetime wealth without and with insurance."""
    wealth = people.wealth - prices.levy * policy.tax_base(people.wage)
    price = prices.premium - policy.subsidy(prices.premium, people.wage)
    return wealth - policy.fine(people.wage), wealth - price


def buying_share(population: Population, policy: Policy, prices: Prices) -> Array:
    """Return the share of each group that buys.

    The gain from buying is taken as linear across a wage group, so that demand has no steps.
    """
    if policy.mandate:
        return np.ones_like(population.middles.willingness)
    uninsured, covered = wealth_by_insurance(population.borders, policy, prices)
    gain = covered - uninsured * (1 - population.borders.willingness)
    best, worst = np.maximum(gain[1:], gain[:-1]), np.minimum(gain[1:], gain[:-1])
    all_or_none = (best > 0).astype(float)
    return np.divide(best, best - worst, out=all_or_none, where=(best > 0) & (worst < 0))


def outcomes(
    economy: Economy, people: People, policy: Policy, prices: Prices, mass: Array
) -> dict[str, Array]:
    """Return every choice on axes (insured, wage, risk), with old age in expectation."""
    wealth = np.broadcast_to(np.stack(wealth_by_insurance(people, policy, prices)), mass.shape)
    if np.any(wealth[mass > 0] <= 0):
        raise ValueError(
            f"{policy!r} leaves the poorest nothing to live on at the premium "
            f"{prices.premium:.4g}: lower wage_spread, or raise voucher"
        )
    lives = [
        live(economy, plan, np.where(own > 0, own, 1.0), people.wage_old)
        for plan, own in zip((people.uninsured, people.covered), wealth, strict=True)
    ]
    lived = {name: np.stack([life[name] for life in lives]) * (wealth > 0) for name in lives[0]}
    lived["value"][wealth <= 0] = -np.inf
    for name in ("consumption", "health", "care"):
        lived[name] = people.risk * lived[f"{name}_sick"]
        lived[name] += (1 - people.risk) * lived[f"{name}_well"]
    lived["consumption_old"] = lived.pop("consumption")
    lived["earnings_old"] = people.wage_old * lived["health"] ** economy.productivity_exponent
    return lived
