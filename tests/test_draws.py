"""A few of the draws that `tests/benchmarks/draws.py` runs by the hundred."""

import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from hemodels import ConvergenceError, jang, jeske_kitao
from hemodels.core.solving import check_accuracy

DRAWS = runpy.run_path(Path(__file__).parent / "benchmarks" / "draws.py")
COUNTS = {
    "two_period": 18,
    "cole_kim_krueger": 20,
    "jeske_kitao": 4,
    "vouchers": 6,
    "aca": 3,
    "jang": 2,
}


@pytest.mark.parametrize("name", COUNTS)
def test_a_draw_ends_in_a_checked_equilibrium_or_a_clear_error(name):
    # Jang's retirees have no floor, and in his first near draws the poorest cannot pay a bill.
    numbers = range(8, 8 + COUNTS[name]) if name == "jang" else range(COUNTS[name])
    ends = [DRAWS["outcome"](name, *DRAWS["draw"](name, n))[0] for n in numbers]
    assert set(ends[::2]) == {"solved"}


def test_a_result_that_fails_its_own_checks_is_not_passed_off():
    base = jeske_kitao.solve(grid=jeske_kitao.Grid(asset_points=30))

    def with_gap(size):
        accuracy = base.accuracy.copy()
        accuracy[["goods_market", "max_residual"]] = -size, size
        return replace(base, accuracy=accuracy)

    with pytest.warns(RuntimeWarning, match="the goods market holds only to 1e-03"):
        check_accuracy(with_gap(1e-3), cleared=True)
    with pytest.raises(ConvergenceError, match="the goods market"):
        check_accuracy(with_gap(0.1), cleared=True)
    assert check_accuracy(with_gap(0.1), cleared=False).accuracy["max_residual"] == 0.1
    with pytest.raises(ValueError, match="take_up is undefined"):
        check_accuracy(replace(base, moments=base.moments * float("nan")), cleared=False)


@pytest.mark.parametrize("chance", [0, 1])
def test_jangs_moments_are_defined_when_emergencies_are_certain(chance):
    economy = jang.Economy(exogenous_shocks=True, mean_emergency_probability=(chance,) * 7)
    grid = jang.Grid(**DRAWS["GRIDS"]["jang"])
    result = jang.solve(economy, grid=grid, prices=jang.equilibrium.GUESS)
    assert result.moments["income_emergency_correlation"] == 0


def test_pay_that_would_overflow_is_refused_by_name():
    with pytest.raises(ValueError, match="age_earnings"):
        jang.Economy(age_earnings=(0.75, 0.75))
