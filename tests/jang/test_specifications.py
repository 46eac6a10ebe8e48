"""Entrants' wages, the grids, the definitions of moments, and the named specifications."""

import ast
import inspect
from dataclasses import fields, replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hemodels import jang
from hemodels.jang.clearing import GUESS, Held, find_equilibrium
from hemodels.jang.economy import COARSE, GROUP_OF_PERIOD
from hemodels.jang.equilibrium import report
from hemodels.jang.paper import calibration, specifications
from hemodels.jang.states import build

TINY = jang.Grid(capital_points=3, health_points=3, care_points=3)


@settings(max_examples=10, deadline=None)
@given(st.floats(0, 1), st.floats(0.5, 0.95))
def test_wages_fan_out_as_an_autoregression_does(entry, persistence):
    economy = jang.Economy(entry_dispersion=entry, persistence=persistence)
    model = build(economy, TINY)
    by_age = np.array(
        [model.wage_shares @ np.linalg.matrix_power(model.wage_chain, n) for n in range(14)]
    )
    logs, kept = np.log(model.wages), persistence ** (2 * np.arange(14))
    variances = by_age @ logs**2 - (by_age @ logs) ** 2
    expected = kept * entry**2 + (1 - kept) * economy.wage_dispersion**2
    assert variances == pytest.approx(expected, abs=1e-9)
    assert np.mean(by_age @ model.wages) == pytest.approx(1)


@settings(max_examples=15, deadline=None)
@given(st.integers(3, 25), st.floats(0, 0.6), st.floats(0.01, 0.39))
def test_each_point_of_health_is_in_the_one_pool_that_its_level_says(points, low, width):
    economy = jang.Economy(health_pool_borders=(low, low + width))
    model = build(economy, replace(TINY, health_points=points))
    assert np.all(np.diff(model.health) > 0) and model.health[-1] == 1
    pools = np.searchsorted(economy.health_pool_borders, model.health, side="right")
    assert np.array_equal(model.pools, np.eye(3)[pools])
    assert model.pools.sum(axis=0)[1:].all() or low + width <= model.health[0]


def test_few_adaptive_loans_give_the_debt_of_many():
    def debt(layout, points):
        grid = replace(COARSE, wage_points=5, health_points=24, layout=layout, debt_points=points)
        return jang.solve(grid=grid, prices=GUESS).moments["debt_earnings"]

    errors = [abs(debt(layout, 24) / debt(layout, 160) - 1) for layout in ("adaptive", "fixed")]
    assert errors[0] < 0.08 and errors[0] < errors[1] / 2


def test_a_guess_with_unraveled_pools_finds_the_same_equilibrium():
    economy = jang.Economy(credit="costly_default")
    usual = jang.solve(economy, grid=COARSE)
    premiums = np.reshape(usual.prices.individual_premiums, (4, 3)) * [10, 10, 10]
    guess = usual.prices._replace(individual_premiums=tuple(premiums.ravel()))
    buyers = jang.solve(economy, grid=COARSE, guess=guess).individual_market["buyers"]
    assert buyers["23-34", "middle"] > 0.005
    assert np.allclose(buyers, usual.individual_market["buyers"], atol=1e-3)


def test_frozen_purchases_lose_no_goods_and_a_frozen_deduction_loses_the_employers_surplus():
    model, policy = build(jang.Economy(), COARSE), jang.POLICIES["0.44"]
    bought = report(find_equilibrium(model, policy, GUESS, Held(purchases=0.19)), policy)
    assert bought.economy.government_share * bought.moments["output"] == pytest.approx(0.19)
    assert bought.accuracy["max_residual"] < 1e-4
    held = Held(wage_deduction=0.024)
    docked = report(find_equilibrium(model, policy, bought.prices, held), policy)
    assert (
        docked.prices.wage_deduction == pytest.approx(0.024)
        and docked.accuracy["employers"] < -5e-3
    )
    assert docked.accuracy["goods_market"] == pytest.approx(-docked.accuracy["employers"], abs=1e-4)


def test_the_health_shock_counts_emergencies_and_a_percentile_at_no_assets_is_zero():
    result = jang.solve(grid=COARSE, prices=GUESS)
    entrants = result.profiles.loc[23]
    assert entrants["health_shock"] == pytest.approx(1 - entrants["health"], abs=1e-3)
    shares = result.distribution.sum(axis=(1, 2, 3, 4))
    shares /= shares.sum(axis=1, keepdims=True)
    owing, holding = (
        shares[:, test(result.axes["assets"], 0)].sum(axis=1) for test in (np.less, np.greater)
    )
    assert np.array_equal(
        result.profiles["assets_percentile_20"] == 0, (owing <= 0.2) & (holding <= 0.8)
    )
    assert np.all(result.profiles["assets_bottom_fifth"] <= result.profiles["assets_percentile_20"])


def test_liabilities_are_a_sum_over_expense_shocks():
    result = jang.solve(grid=COARSE, prices=GUESS)
    economy, model, total = result.economy, build(result.economy, COARSE), 0
    expenses = economy.largest_expense * np.arange(0.5, 200) / 200
    covered = 0, economy.individual_coverage[1], economy.group_coverage[1]
    for period, held, event in np.ndindex(14, 3, 3):
        odds = model.groups[GROUP_OF_PERIOD[period]].odds[:, event].sum(axis=1)
        bill = (1 - covered[held]) * [0, *economy.emergency_bill][event]
        owed = np.maximum(expenses[:, None] + bill - model.assets, 0).mean(axis=0)
        total += odds @ result.distribution[period, :, :, held].sum(axis=(0, 1)) @ owed
    workers = result.profiles.loc[:62]
    expected = 3 * total / (workers["earnings"] @ workers["population"])
    assert result.moments["liabilities_earnings"] == pytest.approx(expected, rel=1e-3)


def test_stationary_entrants_inherits_no_default_and_gives_its_published_numbers():
    spelled = {
        node.targets[0].id: {each.arg for each in node.value.keywords}
        for node in ast.parse(inspect.getsource(specifications)).body
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Call)
    }
    assert spelled["STATIONARY_ENTRANTS"] == {each.name for each in fields(jang.Economy)}
    assert spelled["FIXED_GRID"] == {each.name for each in fields(jang.Grid)}
    moments = jang.solve(jang.STATIONARY_ENTRANTS, grid=jang.FIXED_GRID).moments
    names = ["interest_rate", "bankruptcy_rate", "take_up_individual", "debt_earnings"]
    assert moments[names].tolist() == pytest.approx(
        [0.040274, 0.011839, 0.06455, 0.005791], rel=5e-3
    )


def test_every_start_of_the_fit_recovers_known_inputs(monkeypatch):
    truth, random = np.array([0.3, 0.7, 0.5, 0.4, 0.0]), np.random.default_rng(0)
    fit = calibration.Fit(
        jang.Economy(),
        calibration.UNPUBLISHED,
        pd.DataFrame({"value": np.zeros(12), "tolerance": 1}),
        None,
    )
    slopes, (low, high) = random.normal(0, 8, (12, 5)), np.array(list(fit.unknowns.values())).T

    def trial(grid, like, inputs):
        off = (calibration._values(*inputs, fit.unknowns).to_numpy() - low) / (high - low) - truth
        numbers = pd.Series(slopes @ (off + 0.3 * off**2) + random.normal(0, 0.01, 12))
        return calibration.Trial(*inputs, GUESS, numbers, None, [])

    monkeypatch.setattr(calibration, "_trial", trial)
    for start in calibration.STARTS:
        assert calibration._search(fit, np.array(start)).position == pytest.approx(truth, abs=0.03)
