"""Promises that hold for every economy."""

import dataclasses
import pickle
import subprocess
import sys
from functools import cache
from importlib import import_module

import pandas as pd
import pytest

import hemodels
from hemodels.replication import ECONOMIES


@pytest.fixture(params=ECONOMIES)
def model(request):
    return import_module(f"hemodels.{request.param}")


@cache
def solved(model):
    return model.baseline() if hasattr(model, "baseline") else model.solve()


def loaded_by(statement):
    code = f"{statement}; import sys; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", code], text=True).split())


def test_importing_the_package_loads_nothing():
    assert not loaded_by("import hemodels") & {"numpy", "numba", "hemodels.two_period"}


def test_an_economy_loads_no_plotting_and_no_other_economy(model):
    others = {f"hemodels.{name}" for name in ECONOMIES} - {model.__name__}
    assert not loaded_by(f"import {model.__name__}") & {"matplotlib", "ipywidgets", *others}


@pytest.mark.parametrize("bad", [float("nan"), float("inf"), "high", [[1], [2, 3]], 1j])
def test_every_field_names_itself_when_it_refuses_a_value(model, bad):
    for kind in (model.Economy, model.Policy, model.Grid):
        for field in dataclasses.fields(kind):
            with pytest.raises(ValueError, match=field.name):
                kind(**{field.name: bad})


def test_inputs_are_frozen_keyword_only_and_documented(model):
    for kind in (model.Economy, model.Policy, model.Grid):
        with pytest.raises(TypeError):
            kind(1)
        for field in dataclasses.fields(kind):
            assert field.name in kind.__doc__
            with pytest.raises(dataclasses.FrozenInstanceError):
                setattr(kind(), field.name, 1)


def test_a_huge_grid_is_refused_with_its_size(model):
    with pytest.raises(ValueError, match="GB"):
        model.Grid().refined(1e7)


def test_a_policy_in_the_place_of_an_economy_is_explained(model):
    with pytest.raises(TypeError, match=r"economy must be a \w+\.Economy"):
        model.solve(model.Policy())


def test_results_pickle_and_show(model):
    result = solved(model)
    copy = pickle.loads(pickle.dumps(result))
    pd.testing.assert_series_equal(copy.moments, result.moments)
    assert model.welfare(copy, result) == pytest.approx(0, abs=1e-9)
    assert "max_residual" in repr(result)
    assert "<table" in result._repr_html_()
    assert result.distribution.shape == tuple(map(len, result.axes.values()))
    # In Jang's economy a few of the most productive reach the top of the grid.
    assert result.accuracy["edge_mass"] < (2e-5 if model.__name__.endswith("jang") else 1e-6)


def test_equilibrium_prices_reproduce_the_equilibrium(model):
    result = solved(model)
    again = model.solve(prices=result.prices)
    pd.testing.assert_series_equal(again.moments, result.moments, rtol=2e-4)


def test_welfare_refuses_to_compare_different_preferences(model):
    base = solved(model)
    with pytest.raises(ValueError, match="risk_aversion differs"):
        model.welfare(model.solve(model.Economy(risk_aversion=2.2), prices=base.prices), base)


def test_a_convergence_error_survives_the_trip_from_a_worker():
    error = pickle.loads(pickle.dumps(hemodels.ConvergenceError("the capital market", 0.25)))
    assert (error.market, error.residual) == ("the capital market", 0.25)
    assert "the capital market" in str(error) and "0.25" in str(error)
