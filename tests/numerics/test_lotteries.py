import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hemodels.numerics import lottery, power_grid


@settings(max_examples=100)
@given(st.integers(0, 2**32 - 1), st.integers(2, 30))
def test_mass_is_kept_and_never_negative_even_beyond_the_grid(seed, points):
    random, grid = np.random.default_rng(seed), power_grid(-1, 4, points)
    choices, mass = random.uniform(-3, 9, (3, 20)), random.random((3, 20))
    choices[:, :3] = grid[0], grid[-1], np.inf
    landing = lottery(grid, choices)
    landed = landing.push(mass)
    assert landed.min() >= 0
    assert landed.sum(axis=1) == pytest.approx(mass.sum(axis=1))
    assert landed @ grid == pytest.approx((mass * np.clip(choices, -1, 4)).sum(axis=1))
    values = random.random((3, points))
    assert landing.expect(values)[1] == pytest.approx(np.interp(choices[1], grid, values[1]))


def test_choices_can_change_rows():
    landed = lottery([0, 1], [0.25, 1], row=[2, 0], rows=3).push([4, 1])
    assert landed.tolist() == [[0, 1], [0, 0], [3, 1]]


def test_nothing_can_reach_outside_an_array():
    with pytest.raises(ValueError, match="NaN"):
        lottery([0, 1], [np.nan])
    for row in (-1, 2, 0.5):
        with pytest.raises(ValueError, match="row"):
            lottery([0, 1], [0.5], row=[row], rows=2)
    with pytest.raises(ValueError, match="shape"):
        lottery([0, 1], [0.5]).expect([1.0])
    with pytest.raises(ValueError, match="shape"):
        lottery([0, 1], [0.5]).push([1.0, 2.0])
