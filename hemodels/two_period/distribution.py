"""The population of wages and risks: who buys at given prices, and what that adds up to."""

from typing import NamedTuple

import numpy as np

from hemodels.numerics.arrays import Array
from hemodels.two_period.economy import Economy, Grid, Policy, Prices, lifetime_wealth
from hemodels.two_period.household import Plan, live, plan_life, worth_of_cover


class People(NamedTuple):
    """Equally large groups, on axes (wage, risk)."""

    wage: Array
    wage_old: Array
    risk: Array
    wealth: Array
    bare: Plan
    covered: Plan
    worth: Array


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
        bare, covered = (plan_life(economy, old, risk, insured) for insured in (False, True))
        worth = worth_of_cover(economy, covered, bare)
        return People(wage, old, risk, lifetime_wealth(economy, wage, old), bare, covered, worth)

    borders = np.linspace(0, 1, grid.wage_points + 1)
    return Population(people_at((borders[1:] + borders[:-1]) / 2), people_at(borders))


def wealth_by_cover(people: People, policy: Policy, prices: Prices) -> tuple[Array, Array]:
    """Return lifetime wealth without and with insurance."""
    wealth = people.wealth - prices.levy * policy.tax_base(people.wage)
    price = prices.premium - policy.subsidy(prices.premium, people.wage)
    return wealth - policy.fine(people.wage), wealth - price


def buying_share(population: Population, policy: Policy, prices: Prices) -> Array:
    """Return the share of each group that buys.

    The gain from buying is taken as linear across a wage group, so that demand has no steps.
    """
    if policy.mandate:
        return np.ones_like(population.middles.worth)
    bare, covered = wealth_by_cover(population.borders, policy, prices)
    gain = covered - bare * (1 - population.borders.worth)
    best, worst = np.maximum(gain[1:], gain[:-1]), np.minimum(gain[1:], gain[:-1])
    all_or_none = (best > 0).astype(float)
    return np.divide(best, best - worst, out=all_or_none, where=(best > 0) & (worst < 0))


def cost_of_pool(
    economy: Economy, population: Population, policy: Policy, prices: Prices
) -> tuple[float, float]:
    """Return take-up, and the premium at which the insurer would break even on those who buy."""
    people = population.middles
    share = buying_share(population, policy, prices)
    claims = people.covered.claims * wealth_by_cover(people, policy, prices)[1]
    # With no buyers left, quote the cost of the keenest group, which is the last to leave.
    keenest = np.argmax(people.worth * people.wealth)
    average = np.average(claims, weights=share) if share.any() else claims.flat[keenest]
    return float(share.mean()), float((1 + economy.insurance_markup) * average)


def deficit(population: Population, policy: Policy, prices: Prices) -> float:
    """Return vouchers less fines less the levy, per person."""
    wage = population.middles.wage
    share = buying_share(population, policy, prices)
    spending = share * policy.subsidy(prices.premium, wage) - (1 - share) * policy.fine(wage)
    return float(np.mean(spending - prices.levy * policy.tax_base(wage)))


def outcomes(
    economy: Economy, people: People, policy: Policy, prices: Prices, mass: Array
) -> dict[str, Array]:
    """Return every choice on axes (insured, wage, risk), with old age in expectation."""
    wealth = np.broadcast_to(np.stack(wealth_by_cover(people, policy, prices)), mass.shape)
    if np.any(wealth[mass > 0] <= 0):
        raise ValueError(
            f"{policy!r} leaves the poorest nothing to live on at the premium "
            f"{prices.premium:.4g}: lower wage_spread, or raise voucher"
        )
    lives = [
        live(economy, plan, np.where(own > 0, own, 1.0), people.wage_old)
        for plan, own in zip((people.bare, people.covered), wealth, strict=True)
    ]
    found = {name: np.stack([life[name] for life in lives]) * (wealth > 0) for name in lives[0]}
    found["value"][wealth <= 0] = -np.inf
    for name in ("consumption", "health", "care"):
        found[name] = people.risk * found[f"{name}_sick"]
        found[name] += (1 - people.risk) * found[f"{name}_well"]
    found["consumption_old"] = found.pop("consumption")
    found["earnings_old"] = people.wage_old * found["health"] ** economy.productivity_exponent
    return found


def excess_supply(economy: Economy, people: People, mean: dict[str, float]) -> float:
    """Return earnings less all their uses, in present value. No solver imposes that it is zero."""
    earnings = people.wage.mean() + mean["earnings_old"] / economy.gross_return
    consumption = mean["consumption_young"] + mean["consumption_old"] / economy.gross_return
    care = economy.care_price * mean["care"] / economy.gross_return
    taxes = economy.labor_tax * earnings + economy.consumption_tax * consumption
    taxes += economy.lump_sum_tax * (1 + 1 / economy.gross_return)
    running_costs = economy.insurance_markup * mean["expected_claims"]
    return float(earnings - consumption - care - taxes - running_costs)
