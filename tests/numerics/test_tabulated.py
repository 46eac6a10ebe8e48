import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hemodels.numerics.chains import rouwenhorst, tilt
from hemodels.numerics.grids import find, finder
from hemodels.numerics.tabulated import IMPOSSIBLE, split_cash

SEEDS = st.integers(0, 10_000)


@given(SEEDS)
def test_the_split_is_the_best_of_all_corners(seed):
    random = np.random.default_rng(seed)
    grid, spend = np.sort(random.uniform(-1, 3, 12)), np.geomspace(0.01, 8, 60)
    later, felt = np.cumsum(random.exponential(size=12) ** 2), -1 / spend
    later[: (first := random.integers(4))] = IMPOSSIBLE
    cash = np.linspace(grid[first] + 0.02, 5, 40)
    _, value = split_cash(cash, spend, felt[None], grid, later[None])
    for have, found in zip(cash, value[0], strict=True):
        # Both parts are linear between their points, so a maximum is at a point of one of them.
        saving = np.append(grid, have - spend)
        saving = saving[(saving >= grid[first]) & (saving <= min(grid[-1], have - spend[0]))]
        worth = np.interp(have - saving, spend, felt) + np.interp(
            saving, grid[first:], later[first:]
        )
        assert found == pytest.approx(worth.max(), abs=1e-9)


@given(SEEDS)
def test_a_tilt_meets_its_means(seed):
    random = np.random.default_rng(seed)
    odds, target = random.dirichlet(np.full(8, 20), size=2)
    features = np.stack([np.linspace(0.1, 1, 8), np.linspace(0.1, 1, 8) ** -2], axis=-1)
    tilted = tilt(odds[None], features, (target @ features)[None])[0]
    assert tilted.sum() == pytest.approx(1) and tilted.min() >= 0
    assert tilted @ features == pytest.approx(target @ features, rel=1e-3)


@given(st.floats(0.1, 0.95), st.floats(0.05, 0.5))
def test_a_chain_has_the_moments_of_its_process(persistence, deviation):
    levels, chain, shares = rouwenhorst(7, persistence, deviation)
    logs = np.log(levels) - shares @ np.log(levels)
    assert shares @ levels == pytest.approx(1)
    assert shares @ logs**2 == pytest.approx(deviation**2 / (1 - persistence**2))
    assert chain @ logs == pytest.approx(persistence * logs, abs=1e-9)


@given(st.floats(-0.99, 30))
def test_find_agrees_with_a_search(number):
    grid = np.sinh(np.linspace(np.arcsinh(-1), 3, 30))
    assert find(grid, finder(grid), number) == min(np.searchsorted(grid, number, "right") - 1, 28)
