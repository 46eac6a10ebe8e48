"""Results are accurate and continuous through log utility and every other removable singularity."""

import runpy
from decimal import Decimal, localcontext
from functools import cache
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hemodels import cole_kim_krueger, jang, life_cycle, two_period
from hemodels.core.schedules import progressive_tax
from hemodels.jang import primitives
from hemodels.numerics import best_saving, power_grid
from hemodels.numerics.chains import rouwenhorst
from hemodels.numerics.utility import NEAR_LOG, ces, equivalent_percent, scaled_value, utility

ALMOST_ONE = np.arange(0.5, 2, 0.1)[5]
hairs = st.builds(lambda sign, size: sign * 10**size, st.sampled_from([-1, 1]), st.floats(-16, -1))
amounts = st.floats(0.05, 20)
COARSE = runpy.run_path(Path(__file__).parent / "benchmarks" / "draws.py")["GRIDS"]


def exactly(formula, *numbers):
    with localcontext(prec=60):
        return float(formula(*map(Decimal, numbers)))


def gain(model, policy, sigma):
    economy = model.Economy(risk_aversion=sigma)
    return model.welfare(model.solve(economy, model.POLICIES[policy]), model.solve(economy))


@pytest.mark.parametrize("sigma", [ALMOST_ONE, 1, 1 + 1e-12, 1 - 1e-9, 1 + NEAR_LOG, 1 - NEAR_LOG])
def test_the_values_at_log_utility(sigma):
    assert ALMOST_ONE != 1
    assert gain(two_period, "mandate", sigma) == pytest.approx(-0.2956, abs=1e-4)
    assert gain(cole_kim_krueger, "both", sigma) == pytest.approx(2.1516, abs=1e-4)
    grid = power_grid(0, 10, 25)
    saving = best_saving([6.0], grid, np.log1p(grid) + 0.5 * (grid > 3), sigma)[0][0]
    assert saving == pytest.approx(3.4028, abs=1e-4)


@given(hair=hairs, low=amounts, high=amounts)
def test_differences_in_utility_are_those_of_sixty_digits(hair, low, high):
    def difference(sigma, a, b):
        return (b / a).ln() if sigma == 1 else (b ** (1 - sigma) - a ** (1 - sigma)) / (1 - sigma)

    found = np.diff(utility(np.array([low, high]), 1 + hair))[0]
    assert found == pytest.approx(exactly(difference, 1 + hair, low, high), abs=1e-9)


@given(hair=hairs, path=st.tuples(amounts, amounts), percent=st.floats(-50, 100))
def test_a_rise_in_all_consumption_is_its_own_equivalent(hair, path, percent):
    sigma, weights, factor = 1 + hair, np.array([1, 0.6]), 1 + percent / 100
    old, new = (weights @ utility(scale * np.array(path), sigma) for scale in (1, factor))
    assert equivalent_percent(new, old, sigma, 1.6) == pytest.approx(percent, abs=1e-6)
    assert scaled_value(old, factor, sigma, 1.6) == pytest.approx(new, abs=1e-9)


@given(power=hairs, first=amounts, second=amounts)
def test_a_ces_bundle_near_cobb_douglas(power, first, second):
    def bundle(p, a, b):
        return (a**p / 4 + 3 * b**p / 4) ** (1 / p)

    expected = exactly(bundle, power, first, second)
    assert ces(first, second, 0.25, power) == pytest.approx(expected, rel=1e-12)
    assert ces(first, second, 0.25, 0) == pytest.approx(first**0.25 * second**0.75)


@given(curvature=hairs.map(abs), scale=hairs.map(abs), income=amounts)
def test_the_progressive_tax_at_a_small_curvature_and_scale(curvature, scale, income):
    expected = exactly(lambda y, p, s: y - (y**-p + s) ** (-1 / p), income, curvature, scale)
    assert progressive_tax(income, 1, curvature, scale) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("persistence", [0.5, 1 - 1e-7, 1 - 1e-12])
def test_a_very_persistent_chain_keeps_its_binomial_shares(persistence):
    levels, matrix, shares = rouwenhorst(5, persistence, 0.5 * np.sqrt(1 - persistence**2))
    np.testing.assert_allclose(shares, np.array([1, 4, 6, 4, 1]) / 16)
    np.testing.assert_allclose(shares @ matrix, shares)
    assert shares @ levels == pytest.approx(1)


def test_a_very_wide_health_shock_is_uniform():
    economy = jang.Economy(shock_by_age=[1e-15] * 7)
    _, odds = primitives.shock_distribution(economy, 0, np.array([0.5]))
    np.testing.assert_allclose(odds[0, :-1], economy.largest_shock / 399, rtol=1e-9)


@cache
def benchmark_prices(model, grid):
    return model.solve(grid=grid).prices


@pytest.mark.parametrize(
    ("name", "field"),
    [(name, "risk_aversion") for name in ("jeske_kitao", "vouchers", "aca", "jang")]
    + [("jang", "substitution")],
)
def test_a_large_economy_is_continuous_through_one(name, field):
    model = import_module(f"hemodels.{name}")
    grid = model.Grid(**COARSE.get(name, {}))
    prices = benchmark_prices(model, grid)
    found = []
    for value in (1, ALMOST_ONE, 1 + 1e-10):
        economy = model.Economy(**{field: value})
        found.append(model.solve(economy, grid=grid, prices=prices).moments)
    for moments in found[1:]:
        pd.testing.assert_series_equal(moments, found[0], rtol=1e-5, atol=1e-7)


@pytest.mark.parametrize("curvature", [0.2, 1])
def test_a_rounding_error_in_jangs_technology_of_care_moves_nothing(curvature):
    grid = jang.Grid(**COARSE["jang"])
    at, near = (
        jang.solve(
            jang.Economy(care_curvature=[each] * 7), grid=grid, prices=benchmark_prices(jang, grid)
        ).moments
        for each in (curvature, np.nextafter(curvature, 0))
    )
    pd.testing.assert_series_equal(near, at, rtol=1e-7, atol=1e-8)


def test_the_life_cycle_model_is_continuous_through_log_utility():
    at, near = (
        life_cycle.solve_household(
            life_cycle.Economy(risk_aversion=sigma), life_cycle.Prices(), power_grid(0, 20, 30)
        )
        for sigma in (1, ALMOST_ONE)
    )
    np.testing.assert_allclose(near.saving, at.saving, atol=1e-8)


def test_jang_warns_where_the_constant_in_utility_outweighs_the_value_of_life():
    with pytest.warns(UserWarning, match="constant term -100, .* pass risk_aversion=1$"):
        jang.Economy(risk_aversion=1.01)
    economy = jang.Economy(risk_aversion=2, substitution=0.5, consumption_weight=0.5)
    bundle = 1 / (0.5 / 2 + 0.5 / 0.4)
    assert primitives.felicity(economy, 2, 0.4) == pytest.approx(economy.value_of_life - 1 / bundle)
