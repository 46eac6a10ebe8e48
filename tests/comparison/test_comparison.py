from dataclasses import replace
from functools import partial

import pandas as pd
import pytest

from hemodels import aca, comparison, jang, jeske_kitao, vouchers
from hemodels.comparison import studies
from hemodels.jang import joint_moments
from hemodels.jeske_kitao.budget import build_budget
from hemodels.jeske_kitao.equilibrium import GUESS
from hemodels.jeske_kitao.states import WORKING, build
from hemodels.replication import storage

GRIDS = {
    jeske_kitao: jeske_kitao.Grid(),
    vouchers: vouchers.Grid(),
    aca: aca.Grid(asset_points=16, health_points=3, earnings_points=14, outlay_points=14),
    jang: jang.Grid(wage_points=5).refined(0.6),
}


@pytest.mark.parametrize("model", GRIDS)
def test_the_government_pays_for_both_policies(model):
    """No solver imposes the goods market, so a fine or a premium that went astray would show."""
    base = model.solve(grid=GRIDS[model])
    policy = comparison.reform(base, penalty=0.01, income_limit=0.3)
    after = model.solve(policy=policy, grid=GRIDS[model])
    assert abs(after.accuracy["goods_market"]) < 2e-4
    assert comparison.effects(after, base)["insured"] > 3
    assert comparison.reform(base) == base.policy
    assert comparison.effects(base, base).abs().max() < 1e-6


def test_a_stored_comparison_is_what_the_solver_gives():
    case = studies.CASES["jeske_kitao"]._replace(reforms={"both": studies.REFORMS["both"]})
    stored = comparison.results().loc["jeske_kitao", "both"]
    pd.testing.assert_series_equal(
        studies.compare(case).loc["both"], stored, atol=2e-3, check_names=False
    )
    assert max(comparison.results()["max_residual"]) < 4e-4


def test_jeske_and_kitaos_fine_spares_the_retired_and_the_floor():
    model = build(jeske_kitao.Economy(), jeske_kitao.Grid(asset_points=12))
    policies = jeske_kitao.Policy(), jeske_kitao.Policy(penalty=0.05, medicaid_income_limit=0.5)
    before, after = (build_budget(model, each, GUESS, GUESS.interest_rate) for each in policies)
    fine, income = after.uninsured.cost - before.uninsured.cost, before.uninsured.taxable_income
    assert not (fine * (~WORKING | (before.transfer > 0))).any()
    assert fine[4, 0] == pytest.approx(0.05 * income[4, 0])
    paid = (before.individual.cost - after.individual.cost) / before.individual_premium.clip(1e-9)
    assert paid[0, :, 0, 0] == pytest.approx(1) and not paid[4].any()


def test_jangs_entrants_gain_finds_a_known_rise_in_consumption(monkeypatch):
    """Utility summed with 3% more consumption is a value whose gain must be 3%."""
    solve = partial(jang.solve, grid=GRIDS[jang], prices=jang.equilibrium.GUESS)
    base = solve()
    monkeypatch.setattr(joint_moments, "SCALES", (1.0, 0.97, 1.03))
    plain, less, more = solve()._utilities
    for total, expected in ((less, -3), (more, 3)):
        moments = base.moments.copy()
        moments["entrants_value"] += total - plain
        found = jang.entrants_gain(replace(base, moments=moments), base)
        assert found == pytest.approx(expected, abs=0.01)


def test_the_new_fields_keep_the_keys_of_results_stored_before_them():
    for policy in (jeske_kitao.Policy(), vouchers.Policy(), jang.Policy()):
        assert "penalty" not in storage.describe(policy)
        assert "'penalty': 0.01" in storage.describe(replace(policy, penalty=0.01))


def test_bad_input_is_named():
    base = jeske_kitao.solve(prices=GUESS)
    with pytest.raises(TypeError, match="solved economy"):
        comparison.reform(jeske_kitao.Policy())
    with pytest.raises(ValueError, match="income_limit"):
        comparison.reform(base, income_limit=-1)
    with pytest.raises(ValueError, match="penalty"):
        comparison.reform(base, penalty=2.5)
