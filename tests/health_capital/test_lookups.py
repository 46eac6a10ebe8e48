import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hemodels.health_capital.continuation import SUBDIVISIONS, asset_grid, subdivide
from hemodels.health_capital.lookups import POINTS, look_up, utility_tables
from hemodels.health_capital.stage import current_weights, standard, utility
from hemodels.numerics.quantiles import gini, mean_between


@given(st.floats(0.01, 100), st.sampled_from([-3.0, -0.645, 0.0, 0.4]))
def test_the_table_is_utility_to_a_few_millionths_of_living(living, power):
    tables = utility_tables(power, (1.0, 0.43))
    for start, number in ((0, living), (POINTS, living**0.43)):
        assert standard(look_up(tables, start, number), power) == pytest.approx(living, rel=2e-5)


def test_utility_is_continuous_at_the_log():
    assert utility(3.0, 1e-9) == pytest.approx(utility(3.0, 0))


def test_the_subdivided_grid_is_the_finer_grid():
    finer = asset_grid(80, 3, 9 * SUBDIVISIONS + 1)
    assert subdivide(asset_grid(80, 3, 10)) == pytest.approx(finer)


def test_the_weight_of_now_is_one_over_an_annuity():
    weights = current_weights(0.9, np.array([0.5, 1, 0]))
    assert weights == pytest.approx([1 / (1 + 0.45 + 0.405), 1 / 1.9, 1])


def test_quantile_means_and_the_gini_of_two_groups():
    values, weights = np.array([3.0, 1.0]), np.array([2.0, 2.0])
    assert mean_between(values, weights, [0, 0.45, 0.55, 1]) == pytest.approx([1, 2, 3])
    assert gini(values, weights) == pytest.approx(0.25)
