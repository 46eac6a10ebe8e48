from dataclasses import replace

import numpy as np
import pytest

from hemodels.jeske_kitao import POLICIES, Economy, Grid, solve, table
from hemodels.jeske_kitao.budget import build_budget
from hemodels.jeske_kitao.equilibrium import GUESS
from hemodels.jeske_kitao.paper import diagnoses
from hemodels.jeske_kitao.paper.calibration import refit
from hemodels.jeske_kitao.states import OFFERED, build

COARSE = Grid(asset_points=40)
HALF_PAYROLL = (GUESS.pension_tax + GUESS.medicare_tax) / 2


def budget_of(economy, policy):
    return build_budget(build(economy, COARSE), POLICIES[policy], GUESS, GUESS.interest_rate)


def test_footnote_9_withholds_the_refund_on_a_premium_above_the_salary():
    free, bounded = (budget_of(Economy(bounded_payroll_base=b), "2-A") for b in (False, True))
    excess = np.maximum(free.individual_premium * ~OFFERED - free.salary, 0)
    assert excess.max() > 0.5
    assert np.allclose(bounded.individual.cost - free.individual.cost, HALF_PAYROLL * excess)


def test_funds_credited_on_salary_satisfy_condition_7_as_printed():
    result = solve(Economy(funds_credited_on_salary=True), grid=COARSE)
    salary, members = result.moments[["mean_salary", "take_up_group"]]
    base = salary - 0.5 * members * result.prices.group_premium * 0.15
    assert result.prices.pension_tax * 0.8 * base == pytest.approx(0.2 * 0.45 * salary, rel=3e-4)
    assert result.accuracy["max_residual"] < 1e-4 < result.accuracy["leak_payroll"]


def test_a_taxed_contribution_puts_the_employers_tax_on_the_whole_wage():
    economy = Economy(taxed_contribution=True)
    budget = budget_of(economy, "1-A")
    rate = (1 - HALF_PAYROLL) * budget.firm.wage - OFFERED * GUESS.wage_deduction
    assert np.allclose(budget.salary, rate * build(economy, COARSE).efficiency)
    assert np.array_equal(budget_of(economy, "1-B").salary, budget_of(Economy(), "1-B").salary)


@pytest.mark.parametrize("leaks", [(), ("payroll",)])
def test_the_goods_market_accounts_for_a_taxed_contribution(leaks):
    result = solve(Economy(taxed_contribution=True, leaks=leaks), "1-A", grid=COARSE)
    assert abs(result.accuracy["goods_market"]) < 1e-4
    assert (result.accuracy["leak"] == 0) == (leaks == ())


def test_a_deduction_per_worker_is_equation_3_without_its_denominator():
    result = solve(Economy(deduction_per_worker=True), grid=COARSE)
    offered = result.distribution[OFFERED.ravel()]
    cost = 0.85 * result.prices.group_premium * offered[:, :, 1].sum() / offered.sum()
    assert result.prices.wage_deduction == pytest.approx(cost, rel=1e-3)
    assert result.accuracy["max_residual"] < 1e-4


def test_the_printed_prices_are_imposed_and_the_other_markets_clear():
    result = diagnoses.at_printed_prices()["1-A"]
    assert result.prices[:2] == pytest.approx((0.06074, 0.04164))
    cleared = ["group_insurer", "bequests", "employers", "pensions", "medicare"]
    assert result.accuracy[cleared].abs().max() < 1e-5
    assert not any(
        "tax" in row and "pension" not in row for _, row, _ in diagnoses.responses_to_prices()
    )


def test_a_refit_hits_the_share_of_spending_and_keeps_the_specification():
    economy = Economy(dollars=33_205)
    fitted = refit(economy, 0.18)
    moments = solve(fitted).moments
    assert fitted.government_spending / moments["output"] == pytest.approx(0.18, abs=1e-4)
    assert moments["mean_salary"] == pytest.approx(1, abs=1e-4)
    levels = {name: getattr(economy, name) for name in ("productivity", "government_spending")}
    assert replace(fitted, **levels) == economy


def test_the_tables_of_inputs_are_as_printed():
    assert table("income transitions").loc[("20-34", "no offer 2"), "offer 3"] == 0.052
    assert table("bill transitions").loc[("old", "top 1%"), "lowest 40%"] == 0.141
    assert table("medicare").loc["old", "next 4%"] == 0.713
    assert table("efficiency").loc["50-64", "quintile 1"] == 0.004
    # Appendix B's polynomial, whose coefficients are rounded, gives its table to within 0.01.
    log_bill = np.log(33_205 * table("bills").iloc[:3])
    assert np.allclose(0.832 - 0.110 * log_bill + 0.011 * log_bill**2, table("coverage"), atol=0.01)
