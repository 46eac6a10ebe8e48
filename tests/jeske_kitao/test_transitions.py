import numpy as np
import pandas as pd
import pytest

from hemodels import ConvergenceError
from hemodels import jeske_kitao as model
from hemodels.jeske_kitao import transitions
from hemodels.jeske_kitao.paper import studies
from hemodels.replication import shipped, storage

CLOSED, COARSE = model.Economy(leaks=()), model.Grid(asset_points=50)


@pytest.fixture(scope="module")
def start():
    return model.solve(CLOSED, grid=COARSE)


@pytest.fixture(scope="module")
def path(start):
    return model.transition(model.solve(CLOSED, model.POLICIES["2-B"], grid=COARSE), start)


def test_no_reform_gives_a_flat_path(base):
    flat = model.transition(base, base, years=30)
    for name in ("take_up", "capital", "group_premium_dollars", "proportional_tax"):
        assert flat.path[name].to_numpy() == pytest.approx(base.moments[name], rel=1e-4)
    assert abs(model.welfare(flat, base)) < 1e-3
    assert model.gains(flat, base, "age")["gain"].abs().max() < 1e-3


def test_the_path_runs_from_the_old_capital_to_the_new_steady_state(path, start):
    assert path.path["capital"].iloc[0] == pytest.approx(start.moments["capital"], rel=5e-5)
    last = path.path.iloc[-1].drop("entrants_gain")
    pd.testing.assert_series_equal(
        last, path.reform.moments[last.index], rtol=1e-3, check_names=False
    )
    assert path.path["entrants_gain"].iloc[-1] == pytest.approx(
        model.welfare(path.reform, start), abs=2e-3
    )
    assert path.path["entrants_gain"].iloc[0] == pytest.approx(model.welfare(path, start))


def test_resources_add_up_at_every_date(path):
    assert path.accuracy["max_residual"] < 1e-4
    assert path.accuracy["leak"] == 0


def test_a_longer_horizon_changes_nothing(path, start):
    longer = model.transition(path.reform, start, years=180)
    assert np.abs(longer.prices.iloc[:120] - path.prices).max().max() < 3e-5
    gap = model.gains(longer, start, "age") - model.gains(path, start, "age")
    assert gap["gain"].abs().max() < 1e-3 and gap["winners"].abs().max() < 2e-3


def test_a_short_horizon_says_so(path, start):
    with pytest.warns(RuntimeWarning, match="raise years"):
        model.transition(path.reform, start, years=10)


def test_ends_that_do_not_belong_together_are_refused(path, start, base):
    with pytest.raises(ValueError, match="share their economy and grid"):
        model.transition(path.reform, base)
    partial = model.solve(CLOSED, model.POLICIES["2-B"], grid=COARSE, prices=start.prices)
    with pytest.raises(ValueError, match="must be an equilibrium"):
        model.transition(partial, start)
    with pytest.raises(ValueError, match="GB"):
        model.transition(path.reform, start, years=10**6)


def test_an_unfinished_path_raises(path, start, monkeypatch):
    monkeypatch.setattr(transitions, "MAX_ITERATIONS", 1)
    with pytest.raises(ConvergenceError, match="residual"):
        model.transition(path.reform, start, years=10)


def test_exactly_the_books_studies_are_stored_and_each_has_cleared():
    found = {path: storage.description_in(path) for path in shipped.PACKAGE.glob("**/stored/*/*")}
    wanted = {path: task.entry.description for path, task in shipped.tasks().items()}
    assert found == wanted, "run `make results`"
    paths, people = model.transition_tables()
    assert people["max_residual"].count() == 7 and people["max_residual"].max() < 1e-4
    assert paths.shape == (7 * 120, 5)


def test_a_stored_transition_is_what_the_solver_gives_today():
    study = studies.shipped()[0]
    stored, fresh = shipped.look_up(study)["1-A"], study.function(study.cases["1-A"])
    pd.testing.assert_frame_equal(stored, fresh, rtol=1e-4, atol=1e-3)


def test_other_inputs_are_solved_afresh():
    policy = {"small credit": model.Policy(individual_credit_dollars=100)}
    paths, _ = model.transition_tables(policies=policy, grid=model.Grid(asset_points=30))
    assert 0.7 < paths.loc["small credit", "take_up"].mean() < 0.9
