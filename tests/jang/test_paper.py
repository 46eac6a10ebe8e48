from dataclasses import replace

import numpy as np
import pytest

from hemodels import facts, jang
from hemodels.jang.budget import build_budget
from hemodels.jang.economy import COARSE
from hemodels.jang.equilibrium import GUESS
from hemodels.jang.paper.figures import meps_by_age
from hemodels.jang.paper.studies import FILERS_SPARED
from hemodels.jang.states import BAD, GOOD, build
from hemodels.replication.shipped import look_up


def defaulters_resources(economy):
    return build_budget(build(economy, COARSE), jang.Policy(), GUESS, 5, 0).defaulting.resources


def test_a_filer_who_keeps_earnings_has_the_benchmarks_budget_for_that_period_only():
    costly = jang.Economy(credit="costly_default")
    spared = defaulters_resources(replace(costly, filers_keep_earnings=True))
    assert np.allclose(spared[:, GOOD], defaulters_resources(jang.Economy())[:, GOOD])
    assert np.allclose(spared[:, BAD], GUESS.bequest)
    assert np.allclose(defaulters_resources(costly), GUESS.bequest)


def test_the_last_workers_file_if_they_keep_their_earnings_and_no_goods_are_lost():
    spared = jang.Economy(credit="costly_default", filers_keep_earnings=True)
    result = jang.solve(spared, grid=COARSE, prices=GUESS)
    default = jang.solve(replace(spared, filers_keep_earnings=False), grid=COARSE, prices=GUESS)
    extra = (result.profiles - default.profiles)["bankruptcy_rate"]
    # Retirement ends the penalty, so filing is free in the last working period.
    assert extra[62] > 5 * extra.drop(62).abs().max()
    assert look_up(FILERS_SPARED)["costly_default"]["max_residual"].max() < 5e-4


def test_the_survey_tables_agree_with_what_the_text_says_of_them():
    charges, by_age = jang.table(5)["mean charge"], jang.table(6)
    assert 150 < np.ptp(charges.to_numpy()) < 200
    assert ((by_age.min(axis=1) < charges) & (charges < by_age.max(axis=1))).all()
    assert jang.table(7).xs("log income", level="regressor")["p-value"].min() > 0.1
    assert jang.table(8)["correlation with income"].tolist() == [-0.146, -0.078]
    assert jang.table(10).index[[0, -1]].tolist() == ["2000-2001", "2010-2011"]
    weights = jang.table(11)["disability weight"]
    assert weights.index.is_unique and weights.between(0, 1).all()


@pytest.mark.parametrize("fifth", [1, 5])
def test_the_finer_age_groups_average_to_the_coarser_ones(fifth):
    fine = meps_by_age().xs(fifth).loc[:34].mean()
    coarse = facts.data("emergency_care").loc["23-34", fifth]
    assert fine["mean_pcs12"] == pytest.approx(coarse["physical_health"], abs=0.3)
    assert fine["share_er_visit"] == pytest.approx(coarse["visited"], abs=0.01)
