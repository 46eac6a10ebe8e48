from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from hemodels import ConvergenceError
from hemodels.cole_kim_krueger import POLICIES, Economy, Grid, Policy, markets, primitives, solve

CELL = (2, 4)


def shock_distribution(economy):
    variance = np.log(1 + economy.shock_variance / economy.shock_mean**2)
    return stats.lognorm(np.sqrt(variance), scale=economy.shock_mean * np.exp(-variance / 2))


def output(economy, health, untreated):
    """F for a worker with a diploma at 48, written from the paper."""
    return economy.health_return[1][4] * health + (1 - untreated) ** 0.6326 / health**0.0085


@given(cutoff=st.floats(0, 0.99), mean=st.floats(0.3, 1.5), variance=st.floats(0.05, 1))
def test_integrals_agree_with_adaptive_quadrature(cutoff, mean, variance):
    economy = Economy(shock_mean=mean, shock_variance=variance)
    shock, cutoffs = shock_distribution(economy), np.full((4, 7, 4), cutoff)

    def expect(function):
        total = integrate.quad(lambda e: function(e) * shock.pdf(e), 0, 1, points=[cutoff])[0]
        return total / shock.cdf(1)

    chance = 1 - economy.no_shock_probability[0] - 0.21
    wage = (economy.no_shock_probability[0] + 0.4235 * 0.21) * output(economy, 0.074, 0)
    wage += chance * expect(lambda e: output(economy, 0.074, min(e, cutoff)))
    premium = chance * expect(lambda e: max(e - cutoff, 0)) + 0.3657
    found = primitives.expected_output(economy, cutoffs, Grid())[CELL][0]
    assert found == pytest.approx(wage, abs=1e-5)
    assert primitives.expected_claims(economy, cutoffs)[CELL][0] == pytest.approx(premium, abs=1e-7)


@pytest.mark.parametrize("name", POLICIES)
def test_a_free_schedule_of_care_comes_out_as_our_cutoffs(results, name):
    """Propositions 5 to 12: the optimiser picks care shock by shock, knowing of no cutoff."""
    result, policy = results[name], POLICIES[name]
    economy, shares = result.economy, result.distribution[CELL] / result.distribution[CELL].sum()
    shock, health = shock_distribution(economy), np.array(economy.health_levels)
    shocks = shock.ppf(shock.cdf(1) * (np.arange(40)[:, None] + 0.5) / 40)
    calm, dire = np.array(economy.no_shock_probability), np.array(economy.catastrophe_probability)

    def loss(treated_share):
        care = treated_share.reshape(40, 4) * shocks
        wage = (calm + 0.4235 * dire) * output(economy, health, 0)
        wage += (1 - calm - dire) * output(economy, health, shocks - care).mean(axis=0)
        premium = (1 - calm - dire) * care.mean(axis=0) + economy.catastrophe_cost
        wage = shares @ wage if policy.no_wage_discrimination else wage
        premium = shares @ premium if policy.no_prior_conditions else premium
        return 1e3 * np.sum(shares / (wage - premium))

    options = {"ftol": 1e-15, "maxfun": 10**6}
    best = optimize.minimize(loss, np.full(160, 0.3), bounds=[(0, 1)] * 160, options=options)
    expected = np.maximum(shocks - result.prices.cutoff[CELL], 0)
    assert best.x.reshape(40, 4) * shocks == pytest.approx(expected, abs=3e-3)


def test_no_prior_conditions_overtreats_exactly_those_with_high_marginal_utility(results, base):
    result = results["no prior conditions"]
    marginal = result.decisions.consumption**-2
    mean = np.average(marginal, weights=result.distribution, axis=2, keepdims=True)
    assert np.array_equal(result.prices.cutoff < base.prices.cutoff, marginal > mean)
    assert np.all(np.diff(result.prices.cutoff) > 0)
    assert result.prices.cutoff[2, 3:6, 0].tolist() == [0, 0, 0]


@pytest.mark.parametrize("no_prior_conditions", [False, True])
@given(penalty=st.floats(0, 1e4))
def test_penalties_that_are_paid_leave_no_profit_on_any_worker(base, no_prior_conditions, penalty):
    law = Policy(
        no_prior_conditions=no_prior_conditions,
        no_wage_discrimination=True,
        discrimination_penalty=penalty,
    )
    result = solve(policy=law)
    paid = result.decisions.consumption if no_prior_conditions else result.prices.wage
    worth = base.decisions.consumption if no_prior_conditions else base.prices.wage
    assert paid + penalty * (paid - paid[..., :1]) ** 2 == pytest.approx(worth)
    assert result.accuracy["max_residual"] < 1e-9


def test_a_huge_penalty_levels_everyone_down(base):
    result = solve(policy=replace(POLICIES["both"], discrimination_penalty=1e12))
    assert np.abs(result.decisions.consumption - base.decisions.consumption[..., :1]).max() < 1e-5


def test_a_penalty_needs_the_law_that_it_enforces():
    with pytest.raises(ValueError, match="no_wage_discrimination"):
        Policy(discrimination_penalty=1)


@pytest.mark.parametrize("name", POLICIES)
def test_bills_beyond_wages_are_refused(name):
    with pytest.raises(ValueError, match="consumption must be positive"):
        solve(Economy(catastrophe_cost=(3, 3, 3, 3)), POLICIES[name])


def test_an_unfinished_contract_raises(monkeypatch):
    monkeypatch.setattr(markets, "MAX_ITERATIONS", 2)
    with pytest.raises(ConvergenceError, match="insurance contract"):
        solve(policy=POLICIES["no prior conditions"])
