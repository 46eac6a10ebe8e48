import numpy as np
import pytest

from hemodels import ConvergenceError
from hemodels.numerics import lottery, power_grid
from hemodels.numerics.stationary import HOWARD_STEPS, howard_steps, settle_mass

GRID, CHAIN = power_grid(0, 4, 6), np.array([[0.9, 0.1], [0.3, 0.7]])
LANDING = lottery(GRID, 0.6 * GRID + [[0], [1.5]])
# From each state to each of next period's.
ODDS = np.array([(CHAIN.T @ LANDING.push(unit.reshape(2, 6))).ravel() for unit in np.eye(12)])


def test_howard_steps_sum_the_discounted_echoes():
    change, value = np.random.default_rng(0).random((2, 6)), np.zeros((2, 6))
    powers = [np.linalg.matrix_power(0.9 * ODDS, step + 1) for step in range(HOWARD_STEPS)]
    howard_steps(value, change, LANDING, 0.9 * CHAIN)
    assert value.ravel() == pytest.approx(sum(powers) @ change.ravel())


@pytest.mark.parametrize("gap", [np.add, np.maximum])
def test_mass_settles_at_the_limit_of_the_chain(gap):
    even = np.full((2, 6), 1 / 12)
    mass = settle_mass(lambda mass: CHAIN.T @ LANDING.push(mass), even, 1e-13, gap)
    assert mass.ravel() == pytest.approx(np.linalg.matrix_power(ODDS, 1024)[0], abs=1e-11)


def test_mass_that_cycles_is_refused():
    with pytest.raises(ConvergenceError, match="distribution"):
        settle_mass(lambda mass: mass[::-1], np.array([1.0, 0.0]), 1e-9)
