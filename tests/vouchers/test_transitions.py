from dataclasses import replace

import numpy as np
import pytest

from hemodels import vouchers
from hemodels.replication.records import curve, read
from hemodels.vouchers.economy import YEARS


@pytest.fixture(scope="module")
def path(results):
    return vouchers.transition(results["payroll"], results["benchmark"])


def test_no_reform_is_no_transition(results):
    base = results["benchmark"]
    still = vouchers.transition(base, base, dates=14)
    assert np.allclose(still.path["capital"], base.moments["capital"], rtol=1e-4)
    assert still.generations.abs().max().max() < 0.01


def test_resources_add_up_at_every_date(path):
    dates = path.path
    output = dates["capital"] ** 0.36 * dates["labor"] ** 0.64
    later = dates["capital"].shift(-1)
    investment = (1.015 * 1.012) ** YEARS * later - 0.85**YEARS * dates["capital"]
    uses = dates["consumption"] + dates["medical_spending"] + investment + 0.1786 * output
    assert (uses / output - 1).abs().max() < 1e-4


def test_the_path_joins_the_steady_states(path, results):
    base, reform = results["benchmark"], results["payroll"]
    assert path.moments[["capital", "take_up"]].tolist() == pytest.approx(
        base.moments[["capital", "take_up"]].tolist()
    )
    last = path.generations.iloc[-1]
    assert last["compensation"] == pytest.approx(-vouchers.welfare(reform, base), abs=0.02)
    assert last["own_gain"] == pytest.approx(vouchers.entrants_gain(reform, base), abs=0.02)
    assert vouchers.welfare(path, base) == -path.generations.loc[0, "compensation"]


def test_the_medicare_tax_pays_the_claims_of_those_who_were_retired_at_the_reform(path, results):
    assert path.path["medicare_tax"][0] > 0.5 * results["benchmark"].prices.medicare_tax
    assert path.path["medicare_tax"][1:].abs().max() < 1e-5


def test_the_voucher_tax_can_pay_those_claims_instead(path, results):
    base = results["benchmark"]
    policy = replace(results["payroll"].policy, last_medicare_claims="financing")
    other = vouchers.transition(vouchers.solve(policy=policy, grid=base.grid), base).path
    assert other["medicare_tax"].abs().max() < 1e-5
    both = path.path["voucher_tax"] + path.path["medicare_tax"]
    assert np.allclose(other["voucher_tax"], both, atol=1e-4)


def test_a_stored_transition_is_what_the_solver_gives():
    results = vouchers.experiments()
    live = vouchers.transition(results["lump_sum"], results["benchmark"])
    dates, generations = (each.loc["lump_sum"] for each in vouchers.transition_tables())
    assert np.allclose(dates, live.path[dates.columns], atol=2e-3)
    assert np.allclose(generations, live.generations, atol=5e-3)


def test_the_ledger_scores_the_points_by_date_that_the_figures_draw():
    printed = read("vouchers", "published.csv").query("row.str.startswith('date')")
    assert len(printed) == 166
    for (exhibit, series), rows in printed.groupby(["exhibit", "column"]):
        drawn = curve("vouchers", exhibit, "compensation by date", series).add_prefix("date ")
        assert rows.set_index("row")["published"].to_dict() == drawn.to_dict()


def test_ends_that_do_not_belong_together_are_refused(results):
    base, reform = results["benchmark"], results["payroll"]
    with pytest.raises(ValueError, match="economy and grid"):
        vouchers.transition(reform, vouchers.solve())
    with pytest.raises(ValueError, match="vouchers only if"):
        vouchers.transition(base, reform)
    with pytest.raises(ValueError, match="dates"):
        vouchers.transition(reform, base, dates=3)
    with pytest.raises(ValueError, match="must be an equilibrium"):
        vouchers.transition(
            vouchers.solve(policy=reform.policy, grid=base.grid, prices=base.prices), base
        )
