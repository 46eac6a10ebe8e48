import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hemodels import ConvergenceError
from hemodels.numerics import clear_markets


@given(st.integers(0, 2**32 - 1))
def test_linear_markets_clear_at_the_solution_in_a_few_steps(seed):
    random = np.random.default_rng(seed)
    slopes, demand = np.eye(4) + random.uniform(-0.2, 0.2, (4, 4)), random.random(4)
    found = clear_markets(lambda p: demand - slopes @ p, np.zeros(4), 0.5, "abcd", tolerance=1e-9)
    assert found.prices == pytest.approx(np.linalg.solve(slopes, demand), abs=1e-8)
    assert len(found.history) <= 12


def test_without_memory_it_is_damped_iteration():
    found = clear_markets(lambda p: 1 - p, [0], 0.5, ["x"], memory=0, tolerance=0.1)
    assert found.history == [1, 0.5, 0.25, 0.125, 0.0625]


def test_plain_steps_keep_to_the_stable_equilibrium():
    assert clear_markets(np.sin, [0.3], 0.5, ["x"], accelerate_below=0.01).prices == pytest.approx(
        np.pi
    )


@pytest.mark.parametrize("stuck", [1.0, np.nan])
def test_the_market_that_fails_is_named_at_any_date(stuck):
    def gaps(prices):
        gap = -prices
        gap[2, 1] = stuck
        return gap

    with pytest.raises(ConvergenceError, match="labour"):
        clear_markets(gaps, np.full((4, 2), 0.1), 0.5, ["goods", "labour"], max_iterations=20)
