from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hemodels import aca
from hemodels.aca import states
from hemodels.aca.paper import studies
from hemodels.replication.records import curve
from hemodels.replication.shipped import look_up


def excess_use(result):
    """The use of goods over their output less one, from the arrays and the two technologies."""
    level, mass, plan = result.moments, result.distribution, result.decisions
    model = states.build(result.economy, result.grid)
    rent = (1 + level["interest_rate"]) ** 5 - 0.9**5
    care, consumption = np.sum(mass * plan.care), np.sum(mass * plan.consumption)
    intensity = 0.26 / 0.74 * level["wage"] / rent
    medical_labor = care / (0.4 * intensity**0.26)
    wages = model.efficiency.reshape(9, 4, 5, 1, 1, 1, 1, 1, -1)
    # Efficiency is all but linear in health.
    share = (plan.health[:9] - model.health[0]) / (model.health[-1] - model.health[0])
    efficiency = wages[..., 0] + share * (wages[..., -1] - wages[..., 0])
    labor = np.sum(mass[:9] * efficiency * plan.weekly_hours[:9]) / 112
    goods = (level["capital"] - intensity * medical_labor) ** 0.33 * (labor - medical_labor) ** 0.67
    investment = (1.012**5 - 0.9**5) * level["capital"]
    return (consumption + level["government_spending"] + investment) / goods - 1


def test_the_goods_market_clears(base, reform):
    for result in (base, reform):
        assert abs(excess_use(result)) < 1e-4
        assert result.accuracy["max_residual"] < 1e-4


def test_the_default_hits_what_it_was_fitted_to():
    base = aca.baseline()
    ages = base.profiles
    for ours, name in [
        (100 * ages["medical_spending"] / ages["income"], "spending over income"),
        (ages.loc[:60, "weekly_hours"], "weekly hours"),
        (100 * ages.loc[25:60, "take_up_individual"], "individual"),
    ]:
        assert np.allclose(ours, curve("aca", "Figure 4", name), rtol=0.01)
    assert base.moments[
        ["interest_rate", "take_up_medicaid", "reform_tax"]
    ].tolist() == pytest.approx([0.042, 0.0962, 0], abs=2e-4)


def test_the_fit_finds_its_way_back(small):
    start = aca.Economy(discount=0.8, dollars=9000)
    fitted, _ = aca.calibrate(start, grid=small, keep=["work_cost"])
    assert fitted.work_cost == pytest.approx(start.work_cost)
    assert (fitted.discount, fitted.dollars) == pytest.approx((0.8432, 7683), rel=0.03)


def test_without_screening_there_is_one_premium_and_it_covers_the_pool(reform):
    assert np.ptp(reform.prices.individual_premiums) < 1e-3
    assert np.abs(reform.prices.premium_slopes).max() < 3e-3
    mass, level = reform.distribution, reform.moments
    claims = 0.5 * 1.25 * level["care_price"] * (mass * reform.decisions.care)[..., 1, :, :].sum()
    paid = reform.prices.individual_premiums[0] * (mass * reform.decisions.individual).sum()
    grown = ((1 + level["interest_rate"]) / 1.012) ** 5
    assert grown * paid == pytest.approx((1 + reform.economy.pooled_markup) * claims, rel=2e-3)


def test_partial_equilibrium_moves_only_the_tax(base):
    partial = aca.solve(
        policy=aca.POLICIES["aca"], grid=base.grid, prices=base.prices, balance_budget=True
    )
    assert partial.prices._replace(reform_tax=0) == base.prices._replace(reform_tax=0)
    assert abs(partial.accuracy["government_budget"]) < 5e-5 < partial.prices.reform_tax


def test_the_subsidy_is_equation_15():
    incomes = 8145 * np.array([1.32, 1.34, 1.51, 2.49, 3.99, 4.01])
    assert aca.POLICIES["aca"].subsidy(incomes, 100).tolist() == pytest.approx(
        [0, 94, 77, 62, 13, 0]
    )
    assert aca.Policy(subsidy_scale=1.5).subsidy(incomes, 100).max() == 100


def test_the_subsidy_can_stay_put_when_medicaids_line_moves():
    incomes = np.linspace(0, 40_000, 200)
    act = aca.POLICIES["aca"]
    moved = replace(act, poverty_line_dollars=6000)
    untied = replace(moved, subsidy_line_dollars=8145)
    assert np.array_equal(untied.subsidy(incomes, 100), act.subsidy(incomes, 100))
    assert not np.array_equal(moved.subsidy(incomes, 100), act.subsidy(incomes, 100))


def test_the_printed_rule_for_medicaid_gives_its_released_results():
    moments = look_up(studies.ALL_REFORMS["taxable income"])["aca"]
    released = {"take_up": 0.89974, "take_up_medicaid": 0.26144, "reform_tax": 0.00973}
    assert moments[list(released)].to_dict() == pytest.approx(released, abs=2e-4)


def test_a_minimum_of_care_is_bought(small):
    economy, policy, _ = aca.SPECIFICATIONS["minimum of care"]
    result = aca.solve(
        economy, policy, grid=replace(small, health_points=8), prices=aca.baseline().prices
    )
    least = np.outer(economy.minimum_care, (0, 0, 1, 1)).reshape(15, 1, 1, 1, 4, 1, 1, 1)
    above = (result.decisions.care - least)[result.distribution > 0]
    assert above.min() == pytest.approx(0, abs=1e-5)
    assert result.distribution.sum() == pytest.approx(1)


def test_a_subclass_can_change_a_schedule(base):
    @dataclass(frozen=True, kw_only=True)
    class FlatFine(aca.Policy):
        def fine(self, income):
            return np.full_like(income, 695)

    result = aca.solve(policy=FlatFine(), grid=base.grid)
    uninsured = np.sum(result.distribution[:8] * (1 - sum(result.decisions[-3:]))[:8])
    # The floor pays the fine of those who fall on it.
    fined = uninsured + result.profiles[["on_floor", "population"]].prod(axis=1).iloc[:8].sum()
    assert result.moments["fines"] * result.economy.dollars == pytest.approx(695 * fined, rel=1e-3)
    assert result.moments["take_up"] > base.moments["take_up"] + 0.05
    assert abs(excess_use(result)) < 1e-4


def test_nobody_gains_from_no_reform(base, reform):
    assert aca.welfare(base, base) == 0 and not aca.gains(base, base).any(axis=None)
    assert np.all(np.diff(aca.gains(reform, base)[[1, 2, 3]]) < 0)


def test_the_mean_gain_gives_no_credit_for_redistribution_between_skills(base):
    values = base.values.copy()
    values[:, 0] *= 1.01
    values[:, 3] *= 0.99
    moved = replace(base, values=values)
    assert abs(aca.mean_gain(moved, base)) < 0.05 < aca.welfare(moved, base)
    richer = replace(base, values=1.02 * base.values)
    assert aca.mean_gain(richer, base) == pytest.approx(aca.welfare(richer, base))


def test_shapley_values_are_the_mean_over_all_orders():
    worth, shares = aca.outcomes(studies.COALITIONS).loc["welfare"], aca.shapley().loc["welfare"]

    def of(members):
        return worth[" + ".join(each for each in aca.PROVISIONS if each in members) or "benchmark"]

    orders = pd.DataFrame(
        {name: of(order[: n + 1]) - of(order[:n]) for n, name in enumerate(order)}
        for order in permutations(aca.PROVISIONS)
    )
    assert shares.to_dict() == pytest.approx(orders.mean().to_dict())
    assert shares.sum() == pytest.approx(aca.outcomes().loc["welfare", "aca"])


def test_a_stored_reform_is_what_the_solver_gives():
    live, stored = aca.solve(policy=aca.POLICIES["penalty 5%"]), aca.outcomes()["penalty 5%"]
    assert np.allclose(live.moments, stored[live.moments.index], rtol=2e-3, atol=1e-4)
    assert aca.welfare(live, aca.baseline()) == pytest.approx(stored["welfare"], abs=0.01)


def test_bad_requests_are_named():
    for call, error, text in [
        (lambda: aca.Economy(wage_shocks=(5, 4, 3, 2, 1)), ValueError, "wage_shocks must rise"),
        (lambda: aca.solve(balance_budget=True), ValueError, "needs prices"),
        (lambda: aca.enact("vouchers"), ValueError, "mandate"),
        (lambda: aca.outcomes([aca.Policy()]), TypeError, "dict"),
        (lambda: aca.outcomes({"benchmark": aca.POLICIES["aca"]}), ValueError, "another"),
        (lambda: aca.calibrate(keep=["wages"]), ValueError, "keep"),
        (lambda: aca.Economy(lowest_health=3.45), ValueError, "initial_health"),
    ]:
        with pytest.raises(error, match=text):
            call()


@settings(max_examples=5)
@given(
    provisions=st.sets(st.sampled_from(list(aca.PROVISIONS))),
    financing=st.sampled_from(["payroll", "consumption", "lump_sum", "government_spending"]),
    risk_aversion=st.sampled_from([1, 2.5, 3.5]),
)
def test_any_reform_adds_up(provisions, financing, risk_aversion, small):
    policy = replace(aca.enact(*provisions), financing=financing)
    result = aca.solve(aca.Economy(risk_aversion=risk_aversion), policy, grid=small)
    assert abs(excess_use(result)) < 2e-4
    assert result.decisions.consumption[result.distribution > 1e-9].min() > 0
