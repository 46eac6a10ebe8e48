import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from hemodels.cole_kim_krueger import POLICIES, Economy, Grid, solve
from hemodels.cole_kim_krueger.household import choose_effort, value_of
from hemodels.cole_kim_krueger.primitives import disutility, transition

EFFORTS = np.tile(np.linspace(0, 1, 20000, endpoint=False)[:, None] ** 2, 4)


def test_transitions_follow_the_printed_formula():
    boost = 1.1063 * 0.6**0.0193
    up = [0.2547 * (1 + boost), 0.0609 * (1 + boost**12.8747), 0.0249 * (1 + boost**5.8693)]
    assert transition(Economy(), np.full(4, 0.6))[1] == pytest.approx([1 - sum(up), *up], abs=3e-4)


def test_transitions_are_probabilities_that_effort_improves():
    moves = transition(Economy(), EFFORTS)
    assert moves.min() > 0
    assert np.allclose(moves.sum(axis=-1), 1)
    assert np.diff(moves.cumsum(axis=-1), axis=0).max() < 1e-12


@settings(max_examples=60)
@given(st.lists(st.floats(-20, 20), min_size=16, max_size=16), st.sampled_from([0, 2]))
@example([0.0] * 12 + [1.0, 2.0, -2.0, -1.0], 0)
def test_effort_is_as_good_as_brute_force_even_with_several_peaks(values, enjoyment):
    economy, next_value = Economy(effort_enjoyment=enjoyment), np.reshape(values, (4, 4))
    expected = np.einsum("ehn,kn->ekh", transition(economy, EFFORTS), next_value)
    brute = (economy.discount * expected - disutility(economy, EFFORTS[:, None])).max(axis=0)
    ours = value_of(economy, 0, choose_effort(economy, Grid(), next_value), next_value)
    assert np.all(ours >= brute - 1e-7)


@pytest.mark.parametrize("level", [0, 0.3])
def test_both_laws_end_effort_when_retirement_does_not_reward_it(level):
    result = solve(Economy(terminal_value=[level] * 4), POLICIES["both"])
    assert result.decisions.effort.max() == 0


@given(st.floats(0.01, 50))
def test_enjoyment_sets_effort_where_marginal_cost_equals_it(enjoyment):
    result = solve(Economy(terminal_value=[0] * 4, effort_enjoyment=enjoyment), POLICIES["both"])
    assert np.allclose(result.decisions.effort, 1 - (1 + enjoyment) ** -0.5)


def test_impossible_probabilities_are_refused():
    with pytest.raises(ValueError, match="effort_scale"):
        Economy(effort_scale=(9, 9, 9, 9))
    with pytest.raises(ValueError, match="no_shock_probability"):
        Economy(no_shock_probability=(0.9, 0.3, 0.3, 0.3))
    with pytest.raises(ValueError, match=r"no_shock_probability .* shape \(4,\)"):
        Economy(no_shock_probability=(0.3, 0.3, 0.3))
