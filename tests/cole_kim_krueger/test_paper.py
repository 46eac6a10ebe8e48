"""The planner's diagnosis, the alternative specifications, the printed data and the appendices."""

import numpy as np
import pytest
from scipy import integrate, stats

from hemodels import cole_kim_krueger as model
from hemodels import replication
from hemodels.cole_kim_krueger import primitives
from hemodels.cole_kim_krueger.paper import alternatives, appendices, calibration
from hemodels.cole_kim_krueger.paper.data import survey
from hemodels.cole_kim_krueger.paper.diagnostics import revalued_planner
from hemodels.cole_kim_krueger.paper.findings import numbers, planner_diagnosis


def fair_contract(economy, shock, cutoff):
    """The wage and premium at 24 in fair health with no diploma, written from appendix F.1."""

    def output(untreated):
        return 1.0472 * 0.074 + (1 - untreated) ** 0.4727 / 0.074**0.0103

    def expect(function):
        def weighted(e):
            return function(e) * np.exp(shock.logpdf(e) - shock.logcdf(1))

        return integrate.quad(weighted, 0, 1, points=[cutoff, 0.9])[0]

    calm = economy.no_shock_probability[0]
    wage = (calm + 0.4235 * 0.21) * output(0)
    wage += (0.79 - calm) * expect(lambda e: output(min(e, cutoff)))
    return wage, (0.79 - calm) * expect(lambda e: max(e - cutoff, 0)) + 0.3657


@pytest.mark.parametrize("cutoff", [0.5, 0.97, 0.995])
@pytest.mark.parametrize(("mean", "deviation"), [(0.9239, 0.1048), (0.1, 0.5), (2, 0.1)])
def test_a_shock_in_logs_has_the_printed_density(mean, deviation, cutoff):
    economy = model.Economy(shock_in_logs=True, shock_mean=mean, shock_variance=deviation**2)
    wage, premium = fair_contract(economy, stats.lognorm(deviation, scale=np.exp(mean)), cutoff)
    cutoffs = np.full((4, 7, 4), cutoff)
    found = primitives.expected_output(economy, cutoffs, model.Grid())
    assert found[0, 0, 0] == pytest.approx(wage, abs=1e-5)
    assert primitives.expected_claims(economy, cutoffs)[0, 0, 0] == pytest.approx(premium, abs=1e-7)


def test_without_either_departure_the_revalued_planner_is_the_planner(results):
    same = revalued_planner(results["planner"], free_effort=False, retires_as_entered=False)
    assert np.allclose(same.values, results["planner"].values, rtol=0, atol=1e-12)


def test_the_conjecture_is_discounted_consumption_and_retirement_in_entering_health(results):
    planner, beta = results["planner"], 0.96**6
    consumed = -1 / planner.decisions.consumption[:, :, 0] @ beta ** np.arange(7)
    expected = consumed[:, None] + beta**7 * np.array([0, 0.0015, 2.0313, 3.1129])
    assert np.allclose(revalued_planner(planner).values[:, 0], expected, rtol=0, atol=1e-12)


def test_the_diagnosis_answers_for_every_row_that_it_moves(results):
    diagnosis, default = planner_diagnosis(results), numbers(results)
    moved = {key for key, value in default.items() if abs(diagnosis.numbers[key] - value) > 1e-9}
    assert moved == set(diagnosis.family)


def test_the_texts_formula_reaches_the_tables_and_leaves_static_gains_alone(results, base):
    found = alternatives.ALTERNATIVES["The text's welfare formula"]().numbers
    both = results["both"]
    assert found["Table 15", "both", "all"] == model.welfare(both, base, "consumption")
    assert found["Table 1", "both", "static"] == model.welfare(both, base, "static")


def test_every_alternative_is_judged_on_all_tests_and_keeps_the_ranking_of_the_laws():
    table = replication.alternatives("cole_kim_krueger")
    assert table["tests"].nunique() == 1
    assert np.all(np.diff(table.iloc[:, [0, 2, 1]]) > 0)


def test_a_refit_can_hold_the_printed_probabilities():
    printed, targets = alternatives.PARAMETERS[alternatives.TABLE_7], calibration.printed_targets()
    refitted = calibration.refit(printed, hold_table_7=True)
    assert refitted.no_shock_probability == model.PRINTED_NO_SHOCK_PROBABILITY
    before, after = (np.sum(calibration.misses(each, targets) ** 2) for each in (printed, refitted))
    assert after < before


def test_the_printed_tables_agree_with_one_another_and_with_the_parameters():
    by_health = model.table(7).drop("all")
    assert np.allclose(1 - by_health["any shock"], model.PRINTED_NO_SHOCK_PROBABILITY)
    assert tuple(by_health["catastrophic shock"]) == model.Economy().catastrophe_probability
    assert model.table(5).sum().tolist() == [1960, 3502, 3569, 1991]
    spending = model.table(6).loc[["no shock", "catastrophic shock (z)", "treatable shock (ε)"]]
    assert spending["observations"].sum() == 4226
    mean = np.average(spending["mean"], weights=spending["observations"])
    assert mean == pytest.approx(model.table(4).loc["medical spending", "mean"], abs=1)
    targets = np.concatenate([model.table(9)["target"], model.table(10)["target"]])
    assert targets == pytest.approx(survey().iloc[:47].to_numpy(), abs=3e-4)
    assert sorted(model.table(17)["all"]) == sorted(model.table(9)["target"].iloc[4:])


def test_unregulated_insurance_undoes_the_wage_law(base):
    economy = base.economy
    lowest, highest = appendices.common_wages(economy)
    prices = appendices.unregulated_contracts(economy, (lowest + highest) / 2)
    mean, deviation = primitives.log_shock_moments(economy)
    shock = stats.lognorm(deviation, scale=np.exp(mean))
    cutoff, *terms = (each[0, 0, 0] for each in prices)
    assert terms == pytest.approx(fair_contract(economy, shock, cutoff), abs=1e-6)
    interior = (lowest < highest)[..., 0]
    assert np.all((prices.wage - prices.premium < base.decisions.consumption)[interior])
    # Where no common wage exists, the fair buy full coverage and the excellent buy none.
    assert np.allclose(prices.cutoff[~interior][:, [0, 3]], [0, 1])


def test_a_subsample_moves_the_wage_moments_as_table_17_does():
    economy, _ = appendices.subsample_economy("men")
    moved = model.table(11, results=model.regimes(economy)) - model.table(11)
    change = moved.loc["log wage at 60, diploma", "model"]
    assert change == pytest.approx(0.3376 - 0.2406, abs=1e-4)
