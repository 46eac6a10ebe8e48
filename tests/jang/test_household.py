"""The household against a brute force that is written from the paper's budgets."""

from itertools import product

import numpy as np
import pytest

from hemodels import jang
from hemodels.jang import equilibrium, primitives
from hemodels.jang.economy import AGES, GROUP_OF_PERIOD
from hemodels.jang.states import build

# Few states of health and wages, but money is fine enough that interpolation hardly matters.
GRID = jang.Grid(
    wage_points=3, health_points=5, capital_points=9, care_points=4, cash_points=900,
    saving_points=180, debt_points=150, choice_smoothing=1e-6,
)  # fmt: skip
PRICES = equilibrium.GUESS


def brute_force(result, period, wage, history, cover, capital, assets):
    """Return the value of one state and its chance of repaying, given next period's results."""
    economy, policy, rate = result.economy, result.policy, PRICES.interest_rate
    model, group = build(economy, GRID), GROUP_OF_PERIOD[period]
    working, costly = period < 14, economy.credit != "benchmark"
    chain = model.wage_chain[wage] if period < 13 else np.eye(3)[wage]
    later = np.tensordot(chain, result.values[period + 1], 1)
    repaid = np.tensordot(chain, result.decisions.repays[period + 1, :, 0], 1)
    share, rent = economy.capital_share, rate + economy.depreciation
    pay = (1 - share) * economy.productivity
    pay *= (share * economy.productivity / rent) ** (share / (1 - share))
    rates = [(0, 0), economy.individual_coverage, economy.group_coverage][cover]
    own_care, own_bill = 1 - np.array(rates if working else economy.medicare_coverage)
    final = pay * primitives.age_efficiency(economy, 62) * PRICES.final_health * model.wages[wage]
    pension = economy.pension_base * PRICES.mean_earnings + economy.pension_slope * final
    pension *= not working
    gifts = PRICES.bequest + pension - economy.medicare_premium * (not working)
    lent = working and history == 0 and economy.credit != "no_borrowing"
    choices = np.sinh(np.linspace(-lent * 4.8, 7.5, 500)) * 0.03
    choices, expenses = np.append(choices, 0), economy.largest_expense * np.arange(0.5, 12) / 12

    def at(table, capital, assets):
        rows = [np.interp(assets, model.assets, row) for row in table]
        weights = [np.interp(-1 / capital, -1 / model.capital, row) for row in np.eye(len(table))]
        return np.dot(weights, rows)

    def felt(consumption, health):
        eaten = primitives.felicity(economy, np.maximum(consumption, 1e-9), health)
        return np.where(consumption > 2e-3, eaten, -np.inf)

    def options(health, labor, offered, wealth, punished, penalty):
        """Yield each new cover, with the cash that it leaves."""
        earnings = (pay - offered * PRICES.wage_deduction) * labor
        kept = earnings * (1 - punished * (1 if costly else economy.default_penalty))
        income = (kept if costly else earnings) + pension + rate / (1 + rate) * max(wealth, 0)
        worker = (1 - economy.employer_share) * PRICES.group_premium
        menu = [(0, penalty * income * working, 0)]
        if working:
            premiums = np.reshape(PRICES.individual_premiums, (4, 3))[GROUP_OF_PERIOD[period + 1]]
            menu += [(1, model.pools[health] @ premiums, 0)] + [(2, worker, worker)] * offered
            menu += [(2, 0, 0)] * (policy.medicaid_income_limit > 0)
        for new, premium, deducted in menu:
            taxed = max(income - deducted, 0)
            tax = policy.progressive_tax(taxed) + PRICES.proportional_tax * taxed
            yield new, kept * (1 - economy.payroll_tax) + wealth + gifts - tax - premium

    value = repays = 0
    for (index, health), offered in product(enumerate(model.health), range(1 + working)):
        labor = working * primitives.age_efficiency(economy, AGES[period]) * model.wages[wage]
        labor *= health**economy.health_elasticity
        offer = primitives.offer_probability(economy, min(group, 3), pay * labor) * working
        weight = economy.discount * primitives.survival(economy, group, health)
        bills = own_bill * np.array([0, *economy.emergency_bill])[:, None] + expenses
        repay, default = np.full(bills.shape, -np.inf), -np.inf
        for care in model.groups[group].care[wage, index]:
            reached = min(health + primitives.health_gain(economy, group, care), 1)
            for new, cash in options(
                index, labor, offered, model.assets[assets], history, policy.penalty
            ):
                clears = economy.record_clearing if history else 1
                future = at(clears * later[0, new] + (1 - clears) * later[1, new], reached, choices)
                price = np.where(choices < 0, at(repaid[new], reached, choices), 1) / (1 + rate)
                left = cash - bills[..., None] - own_care * care - price * choices
                repay = np.maximum(repay, (felt(left, health) + weight * future).max(axis=-1))
            for new, cash in options(index, labor, offered, 0, history or costly, 0):
                future = at(later[1, new], reached, 0)
                if working:
                    default = max(default, felt(cash - own_care * care, health) + weight * future)
        odds = model.groups[group].odds[capital, :, index] * (offer if offered else 1 - offer)
        value += odds @ np.maximum(repay, default).mean(axis=1)
        repays += odds @ (repay > default).mean(axis=1)
    return value, repays


@pytest.mark.parametrize(
    ("credit", "limit", "penalty"),
    [("benchmark", 0, 0.03), ("costly_default", 1e9, 0), ("no_borrowing", 0, 0)],
)
def test_values_and_default_match_brute_force(credit, limit, penalty):
    policy = jang.Policy(medicaid_income_limit=limit, medicaid_asset_limit=None, penalty=penalty)
    result = jang.solve(jang.Economy(credit=credit), policy, grid=GRID, prices=PRICES)
    owing = 0 if credit == "no_borrowing" else 60
    for state in [
        (0, 1, 0, 0, 8, 150),
        (2, 0, 0, 0, 6, 150),
        (3, 1, 0, 1, 7, 150 - owing),
        (6, 1, 1, 2, 5, 160),
        (10, 2, 0, 2, 6, 250),
        (17, 1, 0, 0, 5, 230),
    ]:
        value, repays = brute_force(result, *state)
        # The error is measured against the disutility of a life, not against B_u.
        scale = abs(result.values[state] - result.values[state[0]].max())
        # With costly default the poorest borrow up to a cliff in q, which a grid resolves slowly.
        allowed = 0.015 if (credit, state[1]) == ("costly_default", 0) else 0.004
        assert abs(result.values[state] - value) < allowed * scale, state
        # Twelve points of ζ place a threshold only to within 1/24.
        assert result.decisions.repays[state] == pytest.approx(repays, abs=1 / 24), state
