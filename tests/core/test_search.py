import numpy as np
import pytest

from hemodels import ConvergenceError
from hemodels.core.search import search
from hemodels.numerics import clear_markets


def jumping(size):
    """A market whose gap jumps from +size to −size at a price of one."""

    def trial(prices):
        gap = 1 - prices + np.where(prices < 1, size, -size)
        return prices[0], gap

    return trial


def test_a_search_that_stalls_close_by_warns_and_returns_its_best_pass():
    with pytest.warns(RuntimeWarning, match="the loan market clears only to 2e-04"):
        assert search(jumping(2e-4), [0.9], [0.7], ["loan_market"]) == pytest.approx(1, abs=5e-5)


def test_one_far_off_fails_unless_it_is_only_a_first_guess():
    with pytest.raises(ConvergenceError, match="the loan market"):
        search(jumping(0.05), [0.5], [0.7], ["loan_market"])
    assert search(jumping(0.05), [0.5], [0.7], ["loans"], rough=True) == pytest.approx(1, abs=0.05)


def test_a_first_guess_that_is_far_off_is_given_up():
    secants = [np.zeros((2, 1))]
    assert search(jumping(0.3), [0.5], [0.7], ["loans"], rough=True, secants=secants) == 0.5
    assert secants == []


def test_prices_that_are_refused_at_the_start_are_the_users_error():
    def trial(prices):
        raise ValueError("the floor is too low")

    with pytest.raises(ValueError, match="floor"):
        search(trial, [1.0], [1.0], ["loans"])


def test_secants_from_a_like_problem_solve_a_linear_one_in_a_step():
    slopes, secants = np.array([[1, 0.4, 0], [0.2, 1.3, 0.3], [0, -0.5, 0.6]]), []

    def passes(target):
        found = clear_markets(
            lambda prices: target - slopes @ prices, np.zeros(3), 0.5, "abc", secants=secants
        )
        assert found.prices == pytest.approx(np.linalg.solve(slopes, target), abs=1e-5)
        return len(found.history)

    assert (passes(np.ones(3)), passes(np.array([1, 2, 0.5]))) == (5, 2)


def test_a_search_that_stalls_short_of_a_root_can_escape():
    def trial(prices):
        # The excess demand jumps across zero at a price of 1, and has a true root only at 2.
        near_one = np.copysign(1e-4, 1 - prices) + 0.1 * (1 - prices)
        return prices[0], np.where(prices < 1.5, near_one, 2 - prices)

    def higher(prices, excess_demand):
        return prices + 0.9

    with pytest.warns(RuntimeWarning, match="clears only"):
        assert search(trial, [1.0], 1, ["goods"]) < 1.2
    assert search(trial, [1.0], 1, ["goods"], escape=higher) == pytest.approx(2, abs=0.05)
