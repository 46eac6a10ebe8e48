"""The shortcuts in the decision to default against exhaustive search, at random parameters."""

from itertools import product

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from hemodels import jang
from hemodels.jang import primitives, states
from hemodels.jang.budget import build_budget
from hemodels.jang.equilibrium import GUESS
from hemodels.jang.household import default, repayment, solve_households

GRID = jang.Grid(wage_points=3, capital_points=6, health_points=6, choice_smoothing=1e-9)


@given(st.floats(0.5, 6), st.floats(0.15, 5), st.floats(0.2, 0.9), st.integers(0, 99))
@example(1, 0.321, 0.641, 0)
@example(3, 1, 0.641, 0)
@example(3, 1.005, 0.641, 0)
@pytest.mark.filterwarnings("ignore:at risk_aversion")
def test_a_defaulters_tangents_rule_out_no_best_choice(risk_aversion, substitution, weight, seed):
    economy = jang.Economy(
        risk_aversion=risk_aversion, substitution=substitution, consumption_weight=weight
    )
    random, model = np.random.default_rng(seed), states.build(economy, GRID)
    wage, held = random.integers(3, size=2)
    group, budget = model.groups[0], build_budget(model, jang.Policy(), GUESS, 0, 0)
    # Values that are neither concave nor monotone in health.
    next_value = 10 ** random.uniform(-1, 2) * random.random((3, model.capital.size))
    solved = default.choose_in_default(model, group, budget, wage, next_value)

    below, above = group.capital_below[wage], group.capital_weight[wage]
    future = (1 - above) * next_value[0, below] + above * next_value[0, below + 1]
    left = budget.defaulting.resources[wage, 0, :, 0] - budget.own_care[held] * group.care[wage]
    total = primitives.felicity(economy, np.maximum(left, 1e-9), model.health[:, None])
    total += economy.discount * group.survival[:, None] * future
    total[left <= model.consumption[0]] = -np.inf
    chosen = total[np.arange(len(total)), solved.care_choice[0, :, 0, 0, held, 0]]
    assert chosen == pytest.approx(total.max(axis=1), rel=1e-12)


def summed_over_expenses(situation, history, held, event, health, asset):
    """Return the value and the probability of repaying, by comparing both at each of 2,000 ζ."""
    expenses = situation.largest_expense * np.arange(0.5, 2000) / 2000
    # One rank in income settles Medicaid both on repaying and on defaulting.
    value = repays = 0
    for offer in range(2):
        cell = history, health, offer, asset
        limits = situation.eligible[cell], situation.eligible_in_default[history, health, offer, 0]
        borders = np.unique([0, *limits, 1])
        cash = situation.resources[cell] - situation.emergency_bill[held, event] - expenses
        for rank, width in zip(borders[:-1], np.diff(borders), strict=True):
            group = 0 if rank < limits[0] else situation.group_cost[cell]
            costs = situation.penalty[cell], situation.individual_premium[health], group
            plans = situation.value_of_repaying[health, held, 3 * history : 3 * history + 3]
            repaying = np.max(
                [
                    np.interp(cash - cost, situation.cash, plan, left=-np.inf)
                    for cost, plan in zip(costs, plans, strict=True)
                ],
                axis=0,
            )
            filing = situation.value_of_default[history, health, offer, int(rank < limits[1]), held]
            odds = width * situation.offer_probability[health, offer]
            value += odds * np.maximum(repaying, filing).mean()
            repays += odds * np.mean(repaying > filing)
    return value, repays


@pytest.mark.parametrize("seed", range(6))
def test_the_threshold_and_quadrature_match_a_fine_sum_over_expenses(seed):
    random = np.random.default_rng(seed)
    economy = jang.Economy(
        credit=("benchmark", "costly_default")[seed % 2],
        risk_aversion=random.uniform(1.5, 4),
        discount=random.uniform(0.8, 1),
        substitution=random.uniform(0.25, 1.5),
        default_penalty=random.uniform(0.02, 0.4),
        largest_expense=random.uniform(0.01, 0.06),
        emergency_bill=tuple(np.sort(random.uniform(0.02, 0.4, 2))),
    )
    policy = jang.Policy(
        medicaid_income_limit=random.uniform(0, 0.8), penalty=random.uniform(0, 0.05)
    )
    ages, errors = solve_households(states.build(economy, GRID), policy, GUESS), []
    for period, wage in product((0, 5, 11), range(3)):
        choices = ages[period].choices[wage]
        situation = choices.situation
        value, repays = np.empty((2, 2, 3, 3, *situation.resources.shape[1::2]))
        repayment.decide(situation, choices.thresholds, value, repays)
        # Half of the states are drawn from those in which the decision is in doubt.
        possible, doubtful = np.argwhere(value != 0), np.argwhere((repays > 0.01) & (repays < 0.99))
        for state in map(tuple, [*random.choice(possible, 15), *random.choice(doubtful, 15)]):
            exact, probability = summed_over_expenses(situation, *state)
            # The error is measured against the range of values over assets.
            scale = np.ptp(value[state[:-1]][situation.first_asset_index[state[0]] :])
            errors.append((abs(value[state] - exact) / scale, abs(repays[state] - probability)))
    in_value, in_probability = np.transpose(errors)
    assert in_probability.max() < 1e-3
    # Two nodes do worst under costly default, for those who repay with almost nothing left.
    assert in_value.mean() < (1e-3 if seed % 2 else 5e-4)
    assert in_value.max() < (0.02 if seed % 2 else 0.002)
