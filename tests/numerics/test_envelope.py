import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hemodels.numerics import best_saving, power_grid
from hemodels.numerics.utility import utility

seeds, aversions = st.integers(0, 2**32 - 1), st.sampled_from([0.5, 1, 2, 3.5])


def random_problem(seed):
    """An uneven grid that may allow debt, and a value with kinks, flat and falling stretches."""
    random = np.random.default_rng(seed)
    size = random.integers(2, 25)
    grid = random.uniform(-2, 0.5) + np.cumsum(random.uniform(0.01, 0.6, size))
    rises = random.exponential(0.4, size) * random.choice([1, 1, 1, 0, -0.3, 5], size)
    return grid, np.cumsum(rises), grid[0] + random.uniform(0.02, 12, 40)


@settings(max_examples=200)
@given(seeds, aversions)
def test_the_envelope_is_the_global_maximum(seed, sigma):
    grid, later, cash = random_problem(seed)
    saving, value = best_saving(cash, grid, later, sigma, curved=False)
    choices = np.union1d(grid, np.linspace(grid[0], grid[-1], 5000))
    spent = cash[:, None] - choices
    felt = np.where(spent > 0, utility(np.maximum(spent, 1e-9), sigma), -np.inf)
    assert np.all(value >= (felt + np.interp(choices, grid, later)).max(axis=1) - 1e-10)
    # It cannot be above the maximum either, because its choice is feasible and has this value.
    assert np.all((grid[0] <= saving) & (saving <= grid[-1] + 1e-12) & (saving < cash))
    assert value == pytest.approx(utility(cash - saving, sigma) + np.interp(saving, grid, later))


@settings(max_examples=200)
@given(seeds, aversions)
def test_bending_never_loses_a_candidate_and_never_invents_a_peak(seed, sigma):
    grid, later, cash = random_problem(seed)
    saving, value = best_saving(cash, grid, later, sigma)
    straight = best_saving(cash, grid, later, sigma, curved=False)[1]
    # Saving is interpolated within a bent interval, so it may fall short by a little of the bend.
    assert np.all(value >= straight - 0.02 * np.abs(np.diff(later)).max())
    above = np.clip(np.searchsorted(grid, saving), 1, len(grid) - 1)
    assert np.all(
        value - utility(cash - saving, sigma) <= np.maximum(later[above], later[above - 1]) + 1e-9
    )


def test_the_curved_envelope_is_of_third_order():
    cash = np.linspace(0.2, 20, 500)
    saving = np.maximum((3 * cash - 1) / 4, 0)
    exact = -1 / (cash - saving) - 9 / (1 + saving)
    grids = [power_grid(0, 30, points) for points in (100, 200)]
    coarse, fine = (np.abs(best_saving(cash, g, -9 / (1 + g), 2)[1] - exact).mean() for g in grids)
    assert fine < 1e-5 and coarse / fine > 7


def test_many_problems_at_once_give_what_each_gives_alone():
    random, grid = np.random.default_rng(0), power_grid(0, 5, 12)
    later, cash = random.random((2, 3, 12)).cumsum(axis=-1), random.uniform(-1, 6, (2, 3, 4, 7))
    kept = cash.copy()
    saving, value = best_saving(cash, grid, later, 2)
    for index in np.ndindex(cash.shape):
        assert (saving[index], value[index]) == best_saving(cash[index], grid, later[index[:2]], 2)
    assert np.array_equal(np.isneginf(value), cash <= 0)
    assert np.array_equal(cash, kept)


@pytest.mark.parametrize(
    ("cash", "grid", "later", "message"),
    [
        ([1], [0, 0], [0, 1], "strictly rising"),
        ([1], [0, 1], [0, 1, 2], "shape"),
        ([1], [0, 1], 3, "shape"),
        ([[1]] * 3, [0, 1], [[0, 1]] * 2, "shape"),
        ([np.nan], [0, 1], [0, 1], "finite"),
        ([1], [0, 1], [-np.inf, 1], "finite"),
    ],
)
def test_bad_problems_are_refused(cash, grid, later, message):
    with pytest.raises(ValueError, match=message):
        best_saving(cash, grid, later, 2)
