"""The household's closed forms: first the old, then the young, then the choice of insurance."""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hemodels import _checks
from hemodels.numerics.arrays import Array
from hemodels.numerics.utility import equivalent_percent, scaled_value, utility
from hemodels.two_period.budget import lifetime_wealth, net_health_price, old_income
from hemodels.two_period.economy import Economy


class Plan(NamedTuple):
    """What a unit of lifetime wealth buys. The first axis of the last three is (sick, well)."""

    value: Array
    claims: Array
    consumption_young: Array
    consumption_old: Array
    health: Array
    care: Array


def spend_when_old(economy: Economy, health_price: Array) -> tuple[Array, Array, Array]:
    """Return consumption and health for a unit of old-age wealth, and Ω."""
    sigma, chi = economy.risk_aversion, economy.health_weight
    goods_price = 1 + economy.consumption_tax
    health_per_good = (chi * goods_price / health_price) ** (1 / sigma)
    consumption = 1 / (goods_price + health_price * health_per_good)
    health = health_per_good * consumption
    return consumption, health, consumption ** (1 - sigma) + chi * health ** (1 - sigma)


def plan_life(economy: Economy, wage_old: Array, risk: Array, insured: bool) -> Plan:
    """Solve both periods for a unit of lifetime wealth. Every choice scales with wealth."""
    sigma, gross_return = economy.risk_aversion, economy.gross_return
    goods_price = 1 + economy.consumption_tax
    wage_old, risk = np.broadcast_arrays(wage_old, risk)
    efficiency = (economy.care_efficiency_sick, economy.care_efficiency_well)
    chance = np.stack([risk, 1 - risk])

    price = np.stack([net_health_price(economy, z, insured, wage_old) for z in efficiency])
    goods, health, omega = spend_when_old(economy, price)
    expected_omega = (chance * omega).sum(axis=0)
    growth = (goods_price * economy.discount * gross_return * expected_omega) ** (1 / sigma)
    young = 1 / (goods_price + growth / gross_return)

    goods, health = goods * growth * young, health * growth * young
    care = np.stack([health[0] / efficiency[0], health[1] / efficiency[1]])
    old = utility(goods, sigma) + economy.health_weight * utility(health, sigma)
    value = utility(young, sigma) + economy.discount * (chance * old).sum(axis=0)
    covered = insured * (1 - economy.coinsurance) * economy.care_price / gross_return
    return Plan(value, covered * (chance * care).sum(axis=0), young, goods, health, care)


def log_weight(economy: Economy) -> float:
    """Return the sum of the weights in lifetime utility."""
    return 1 + economy.discount * (1 + economy.health_weight)


def value_of(economy: Economy, plan: Plan, wealth: Array) -> Array:
    return scaled_value(plan.value, wealth, economy.risk_aversion, log_weight(economy))


def willingness_share(economy: Economy, covered: Plan, uninsured: Plan) -> Array:
    """Return the share of lifetime wealth that a person would give up to be insured."""
    weight = log_weight(economy)
    return -equivalent_percent(uninsured.value, covered.value, economy.risk_aversion, weight) / 100


@dataclass(frozen=True)
class Choice:
    """A household's plan. Each field is a number, or an array shaped like the wages.

    Attributes
    ----------
    insured
        Whether it buys insurance.
    saving
        The paper's s, which is negative for a loan against the old wage.
    consumption_young, consumption_sick, consumption_well
        cʸ, and cᵒ in each state.
    health_sick, health_well, care_sick, care_well
        h and m in each state.
    value
        Expected lifetime utility.
    willingness_to_pay
        The premium at which it is indifferent to insurance.
    expected_claims
        The present value of what the insurer expects to pay for it.
    """

    insured: Any
    saving: Any
    consumption_young: Any
    consumption_sick: Any
    consumption_well: Any
    health_sick: Any
    health_well: Any
    care_sick: Any
    care_well: Any
    value: Any
    willingness_to_pay: Any
    expected_claims: Any


def live(economy: Economy, plan: Plan, wealth: Array, wage_old: Array) -> dict[str, Array]:
    """Scale a plan up to a person's wealth, net of premium, penalty and levy."""
    young = plan.consumption_young * wealth
    unspent = wealth - (1 + economy.consumption_tax) * young
    outcomes = {
        "saving": unspent - old_income(economy, wage_old) / economy.gross_return,
        "consumption_young": young,
        "value": value_of(economy, plan, wealth),
        "expected_claims": plan.claims * wealth,
    }
    by_state = {"consumption": plan.consumption_old, "health": plan.health, "care": plan.care}
    for name, (sick, well) in by_state.items():
        outcomes |= {f"{name}_sick": sick * wealth, f"{name}_well": well * wealth}
    return outcomes


def choose(
    economy: Economy | None = None,
    *,
    wage_young: ArrayLike = 1.0,
    wage_old: ArrayLike = 0.1,
    insured: bool | None = None,
) -> Choice:
    """Solve one household's problem at the premium ``economy.premium``.

    Parameters
    ----------
    economy
        The default economy if None.
    wage_young, wage_old
        wʸ and wᵒ, as numbers or arrays.
    insured
        True or False imposes the insurance; None lets the household choose, and a tie stays
        uninsured.

    Raises
    ------
    ValueError
        If the household has nothing to live on, or if health pays for itself. Where it would pay
        for itself only under insurance, ``insured=False`` works and ``willingness_to_pay`` is
        infinite.
    """
    economy = _checks.or_default("economy", economy, Economy)
    if insured is not None:
        _checks.flag("insured", insured)
    young, old = np.broadcast_arrays(
        _checks.numbers("wage_young", wage_young, "[0, inf)", np.shape(wage_young)),
        _checks.numbers("wage_old", wage_old, "[0, inf)", np.shape(wage_old)),
    )
    wealth = lifetime_wealth(economy, young, old)
    risk = np.asarray(economy.sickness_probability)
    covered = uninsured = plan_life(economy, old, risk, insured=False)
    try:
        covered = plan_life(economy, old, risk, insured=True)
        willingness = willingness_share(economy, covered, uninsured) * wealth
    except ValueError:
        if insured is None or insured:
            raise
        willingness = np.full(wealth.shape, np.inf)

    buys = willingness > economy.premium if insured is None else np.full(wealth.shape, insured)
    left = wealth - buys * economy.premium
    if np.any(left <= 0):
        raise ValueError(
            f"lifetime wealth after taxes and premium must be positive, not {np.min(left):.4g}: "
            f"raise wage_young, or lower premium={economy.premium:g} or "
            f"lump_sum_tax={economy.lump_sum_tax:g}"
        )
    plan = Plan(*(np.where(buys, yes, no) for yes, no in zip(covered, uninsured, strict=True)))
    lived = live(economy, plan, left, old) | {"insured": buys, "willingness_to_pay": willingness}
    values = (np.asarray(lived[field.name]) for field in fields(Choice))
    return Choice(*(value if value.ndim else value.item() for value in values))
