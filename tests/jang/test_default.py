"""The defaulter's pruned search, against one that evaluates every choice of care."""

import numpy as np
import pytest

from hemodels import jang
from hemodels.jang import budget, clearing, default, primitives, states


@pytest.mark.parametrize(
    "tastes", [{}, {"substitution": 1}, {"substitution": 2}, {"risk_aversion": 1}], ids=str
)
def test_pruning_loses_no_choice(tastes):
    economy, wage, cover = jang.Economy(**tastes), 4, 1
    model = states.build(economy, jang.Grid(capital_points=8, health_points=8))
    group, terms = model.groups[0], budget.draw_up(model, jang.Policy(), clearing.GUESS, 0, 0)
    # Values that are neither concave nor monotone in health.
    later = 30 * np.random.default_rng(0).random((3, model.capital.size))
    found = default.choose_in_default(model, group, terms, wage, later)

    below, weight = group.capital_below[wage], group.capital_weight[wage]
    future = (1 - weight) * later[0, below] + weight * later[0, below + 1]
    eaten = terms.defaulting.means[wage, 0, :, 0] - terms.own_care[cover] * group.care[wage]
    felt = primitives.felicity(economy, np.maximum(eaten, 1e-9), model.health[:, None])
    total = felt + economy.discount * group.survival[:, None] * future
    best = np.where(eaten > model.consumption[0], total, -np.inf).argmax(axis=1)
    assert len(set(best)) > 2
    assert np.array_equal(found.pick[0, :, 0, 0, cover, 0], best)
