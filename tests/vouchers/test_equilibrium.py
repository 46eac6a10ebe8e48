from dataclasses import dataclass, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hemodels import vouchers
from hemodels.vouchers.economy import YEARS
from hemodels.vouchers.paper.calibration import misses
from hemodels.vouchers.paper.specifications import grid_of


def excess_use(result):
    """Uses over output less one, from the arrays alone."""
    economy, mass, plan = result.economy, result.distribution, result.decisions
    prices = np.array([economy.uninsured_price, *[economy.insured_price] * 3])[:, None, None]
    capital, labor = result.moments[["capital", "labor"]]
    output = capital**0.36 * labor**0.64
    investment = ((1.015 * 1.012) ** YEARS - 0.85**YEARS) * capital
    private = np.sum(mass * (plan.consumption + prices * plan.care))
    return (private + investment) / output + result.policy.government_spending - 1


def test_resources_add_up_under_every_tax(results):
    for result in results.values():
        assert abs(excess_use(result)) < 1e-4
        assert result.accuracy["max_residual"] < 1e-4
        assert result.distribution.sum() == pytest.approx(1)


@pytest.mark.parametrize("reading", ["minimum of care", "break-even"])
def test_insurers_break_even(reading, small):
    moments = vouchers.solve(*vouchers.READINGS[reading], grid=small).moments
    returns = ((1 + moments["interest_rate"]) / (1.015 * 1.012)) ** YEARS
    assert returns * moments["premiums"] == pytest.approx(moments["private_claims"], rel=1e-3)


def test_unpaid_losses_are_the_whole_leak(small):
    leaky = vouchers.solve(*vouchers.READINGS["closest"], grid=small)
    assert excess_use(leaky) == pytest.approx(leaky.accuracy["leak"], abs=1e-4)
    assert leaky.accuracy["leak"] > 0.005
    assert abs(excess_use(vouchers.solve(*vouchers.READINGS["losses paid"], grid=small))) < 1e-4


def test_vouchers_cover_all_but_entrants_and_only_one_tax_pays(results):
    for tax, column in [("payroll", "voucher_tax"), ("lump_sum", "lump_sum_tax")]:
        reform = results[tax]
        assert list(reform.profiles["take_up"]) == pytest.approx([0] + [1] * 13)
        taxes = reform.moments[["voucher_tax", "lump_sum_tax", "medicare_tax"]]
        assert list(taxes.index[taxes.abs() > 1e-3]) == [column]


def test_nobody_buys_less_than_the_minimum_of_care(results):
    for result in results.values():
        least = np.outer(result.economy.minimum_care, (0, 1)).reshape(14, 1, 1, 2, 1, 1, 1)
        above = (result.decisions.care - least)[result.distribution > 0]
        assert above.min() == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize(("reading", "distance"), [("minimum of care", 45), ("losses paid", 20)])
def test_a_fitted_specification_is_close_to_its_targets(reading, distance):
    missed = misses(vouchers.solve(*vouchers.READINGS[reading], grid=grid_of(reading)))
    assert missed.iloc[:6].abs().max() < 3
    assert missed @ missed < distance


def test_log_utility_is_the_limit(small):
    at, near = (
        vouchers.solve(vouchers.Economy(risk_aversion=each), grid=small) for each in (1, 1.001)
    )
    assert at.moments["capital"] == pytest.approx(near.moments["capital"], rel=2e-3)
    assert vouchers.entrants_gain(at, at) == 0


def test_a_market_that_unravels_says_so(small):
    result = vouchers.solve(vouchers.Economy(cost_recovery=4), grid=small)
    assert "individual" in result.unravelled and "unraveled" in repr(result)
    assert abs(excess_use(result)) < 1e-4


def test_a_subclass_can_end_the_deduction(results, small):
    @dataclass(frozen=True, kw_only=True)
    class Taxed(vouchers.Policy):
        def deduction(self, group_premium):
            return 0 * group_premium

    result = vouchers.solve(policy=Taxed(), grid=small)
    assert result.moments["take_up_group"] < results["benchmark"].moments["take_up_group"] - 0.02
    assert abs(excess_use(result)) < 1e-4


def test_a_short_asset_grid_warns(small):
    with pytest.warns(RuntimeWarning, match="raise largest_assets"):
        vouchers.solve(grid=replace(small, largest_assets=15))


@pytest.mark.parametrize(
    ("fields", "name"),
    [
        ({"initial_health": 4}, "initial_health"),
        ({"highest_health": 0.005}, "highest_health"),
        ({"offer_transitions": np.full((3, 2, 2), 0.6)}, "offer_transitions"),
    ],
)
def test_inconsistent_inputs_are_named(fields, name):
    with pytest.raises(ValueError, match=name):
        vouchers.Economy(**fields)


@settings(max_examples=8)
@given(
    risk_aversion=st.floats(1.5, 4),
    discount=st.floats(0.85, 1.1),
    coinsurance=st.floats(0.1, 0.6),
    floor=st.floats(0.05, 0.4),
    name=st.sampled_from(list(vouchers.POLICIES)),
)
def test_any_economy_adds_up(risk_aversion, discount, coinsurance, floor, name, small):
    economy = vouchers.Economy(risk_aversion=risk_aversion, discount=discount)
    policy = replace(vouchers.POLICIES[name], coinsurance=coinsurance, consumption_floor=floor)
    result = vouchers.solve(economy, policy, grid=small)
    assert abs(excess_use(result)) < 2e-4
    assert result.decisions.consumption[result.distribution > 0].min() > 0
