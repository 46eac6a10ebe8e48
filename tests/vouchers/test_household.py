"""The household against brute force, with its budget written out anew from the paper."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator, make_interp_spline

from hemodels import vouchers
from hemodels.vouchers.budget import build_budget
from hemodels.vouchers.economy import YEARS
from hemodels.vouchers.states import build, shock_chains


def lifetime_weight(result, age):
    survival = (1 - np.array(result.economy.mortality[age:])) ** YEARS
    return 1 + np.cumprod(result.economy.discount * survival).sum()


def brute_force(result, age, third, offered, shock, cover, last, asset):
    economy, policy, prices = result.economy, result.policy, result.prices
    sigma, eta = economy.risk_aversion, economy.consumption_weight
    power, gross = eta * (1 - sigma), (1 + prices.interest_rate) ** YEARS
    rent = gross - (1 - economy.depreciation) ** YEARS
    wage = 0.64 * (0.36 / rent) ** (0.36 / 0.64)
    grid, levels = (result.axes[name].to_numpy() for name in ("assets", "health"))
    skills = economy.efficiency_unit * np.array(economy.wages) ** 0.9
    exponent = 0.1 * economy.productivity_exponent
    earnings = wage * skills[age, third] * levels[last] ** exponent
    top = policy.top_income * wage * skills.max() * levels[[0, -1]].mean() ** exponent

    untreated = (1 - np.linspace(0.0675, 0.52, 14)[age]) * levels[last] + (-0.01, -0.91)[shock]
    least = economy.minimum_care[age] * shock
    health = np.linspace(*np.clip([untreated + least**0.32, np.inf], *levels[[0, -1]]), 300)
    care = np.maximum((health - untreated) ** (1 / 0.32), least)
    deductible = 0.017 * prices.median_income
    bill = 1.55 * care
    if cover:
        bill = np.minimum(1.15 * care, deductible + 0.34 * (1.15 * care - deductible))
    odds = np.einsum(
        "w,o,s->wos",
        economy.wage_transitions[age][third],
        economy.offer_transitions[third][offered],
        shock_chains(economy)[age, shock],
    )
    saving, best = np.linspace(0, 1, 900) ** 2 * grid[-1], 0
    individual = prices.individual_premium * economy.premium_growth ** (age / 7)
    for bought, premium in enumerate([0, individual, prices.group_premium][: 2 + offered]):
        deducted = premium * (bought == 2)
        payroll_tax = (prices.pension_tax + prices.medicare_tax) * (earnings - deducted)
        wealth = grid[asset] + prices.bequest
        taxable = earnings + (gross - 1) * wealth - deducted - payroll_tax / 2
        tax = taxable * np.clip(0.3411 + 0.0659 * np.log(taxable / top), 0, 0.35)
        cash = earnings + gross * wealth - tax - payroll_tax - premium - prices.lump_sum_tax
        if bought == 0:
            cash -= policy.penalty * taxable
        if bought == 1 and policy.medicaid_income_limit:
            under = np.log(policy.medicaid_income_limit * prices.median_income / taxable)
            cash += premium * np.clip(0.5 + under / 0.2, 0, 1)
        spent = cash - bill[:, None] - 1.015**YEARS * saving
        consumption = np.maximum(spent, 1e-9) / (1 + prices.consumption_tax)
        later = np.tensordot(odds, result.values[age + 1, :, :, :, bought] ** power, 3) ** (
            1 / power
        )
        later = make_interp_spline(levels, PchipInterpolator(grid, later, axis=1)(saving))(health)
        weight = lifetime_weight(result, age)
        felt = (consumption**eta * health[:, None] ** (1 - eta)) ** (1 - sigma)
        lived = ((felt + (weight - 1) * later**power) / weight) ** (1 / power)
        best = max(best, lived.max())
        # On the floor a person has the least care, and neither saves nor insures.
        floor = policy.consumption_floor * prices.median_income
        if bought == 0 and consumption[0, 0] < floor:
            felt = (floor**eta * health[0] ** (1 - eta)) ** (1 - sigma)
            best = max(best, ((felt + (weight - 1) * later[0, 0] ** power) / weight) ** (1 / power))
    return best


@pytest.mark.parametrize(
    ("reading", "theta", "reform"),
    [
        ("minimum of care", 0, {}),
        ("break-even", 0, {}),
        ("closest", 1, {"penalty": 0.01, "medicaid_income_limit": 0.6}),
    ],
)
def test_values_are_those_of_exhaustive_search(reading, theta, reform):
    economy, policy = vouchers.READINGS[reading]
    policy = replace(policy, **reform)
    prices = vouchers.solve().prices if any(economy.minimum_care) else None
    economy = replace(economy, productivity_exponent=theta)
    result = vouchers.solve(economy, policy, grid=vouchers.SHARP_GRID, prices=prices)
    states = list(product((1, 4, 7), range(3), range(2), range(2), range(3), range(14), range(22)))
    errors = [
        result.values[states[pick]] / brute_force(result, *states[pick]) - 1
        for pick in np.random.default_rng(0).choice(len(states), 60)
    ]
    assert np.abs(errors).max() < 1e-3
    assert np.abs(errors).mean() < 1.5e-4


def test_the_last_period_meets_its_first_order_condition():
    economy = vouchers.Economy(minimum_care=(0,) * 14, initial_health=2)
    result = vouchers.solve(
        economy, grid=vouchers.Grid(health_points=40), prices=vouchers.solve().prices
    )
    state = 13, 0, 0, 1, 3, slice(10, 25), slice(12, 20)
    consumption, saving, health, care = (each[state] for each in result.decisions[:4])
    gain = 0.1 / health * 0.32 * care ** (0.32 - 1)
    price = np.where(1.15 * care > 0.06 * result.prices.median_income, 0.3, 1) * 1.15
    cost = 0.9 / consumption * price / (1 + result.prices.consumption_tax)
    assert np.median(np.abs(gain / cost - 1)) < 0.01
    assert not saving.any()


def test_an_entrants_value_is_the_utility_that_the_cohort_goes_on_to_get():
    """This also settles the sign of an entrant's own gain, and the order of the taxes."""
    lived = {}
    results = vouchers.experiments()
    for name, result in results.items():
        economy, plan = result.economy, result.decisions
        model = build(economy, result.grid, not result.policy.vouchers)
        weights = np.cumprod([1, *economy.discount * model.survival[:-1]]) / model.population
        felt = (
            np.maximum(plan.consumption, 1e-9) ** 0.9 * np.maximum(plan.health, 1e-9) ** 0.1
        ) ** -1.5
        lived[name] = weights @ (felt * result.distribution).reshape(14, -1).sum(axis=1)
    for tax in ("payroll", "consumption", "lump_sum"):
        direct = 100 * ((lived[tax] / lived["benchmark"]) ** (-1 / 1.35) - 1)
        assert vouchers.entrants_gain(results[tax], results["benchmark"]) == pytest.approx(
            direct, abs=0.1
        )


@pytest.mark.parametrize("kept", [True, False])
def test_the_printed_tax_base_has_no_deduction_under_vouchers(results, kept):
    def income_tax(result, **changes):
        model = build(result.economy, result.grid, not result.policy.vouchers)
        return build_budget(model, replace(result.policy, **changes), result.prices, 3).income_tax

    base, reform = results["benchmark"], results["payroll"]
    assert np.array_equal(income_tax(base, vouchers_keep_deduction=kept), income_tax(base))
    # With no deduction, the income tax cannot depend on the payroll taxes.
    untaxed = replace(reform, prices=reform.prices._replace(pension_tax=0, voucher_tax=0))
    same = np.allclose(income_tax(reform, vouchers_keep_deduction=kept), income_tax(untaxed))
    assert same is not kept
