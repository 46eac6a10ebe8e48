import numpy as np
import pandas as pd
import pytest

from hemodels import jang
from hemodels.jang import clearing, equilibrium
from hemodels.jang.economy import COARSE
from hemodels.jang.household import solve_households
from hemodels.jang.markets import respond
from hemodels.jang.measures import lump_sums
from hemodels.jang.paper import studies
from hemodels.jang.states import build
from hemodels.replication import shipped


@pytest.mark.parametrize("name", jang.ECONOMIES)
def test_everyone_breaks_even_and_the_identities_hold(name):
    result = jang.baseline(name)
    assert result.accuracy.drop("edge_mass").abs().max() < 1e-4
    assert abs(result.accuracy["lenders"]) < 1e-6
    assert result.distribution.sum() == pytest.approx(1, abs=2e-5)


def test_the_benchmark_is_normalised_and_gives_the_exogenous_shocks():
    result = jang.baseline()
    assert result.moments["output"] == pytest.approx(1, abs=2e-3)
    assert result.prices.care_price == pytest.approx(1, abs=2e-3)
    groups, economy = result.age_groups, result.economy
    assert np.allclose(
        groups["emergency_probability"], economy.mean_emergency_probability, rtol=0.01
    )
    assert np.allclose(groups["shock_dispersion"], economy.mean_dispersion, rtol=0.01)


def test_the_known_starting_prices_lead_to_the_equilibrium_that_a_search_finds():
    searched = jang.solve(jang.ECONOMIES["costly_default"]).moments
    pd.testing.assert_series_equal(
        jang.baseline("costly_default").moments, searched, atol=1e-3, rtol=1e-3
    )


def test_a_guess_that_clears_costs_one_pass_and_a_close_one_skips_the_coarse_grid(monkeypatch):
    base, grids = jang.baseline(), []

    def counted(model, *arguments):
        grids.append(model.grid)
        return respond(model, *arguments)

    monkeypatch.setattr(clearing, "respond", counted)
    assert jang.solve(guess=base.prices).prices == base.prices and len(grids) == 1
    taxed = base.prices._replace(proportional_tax=base.prices.proportional_tax + 1e-4)
    close = jang.solve(guess=taxed)
    assert set(grids) == {jang.Grid()} and 3 <= len(grids) < 9
    pd.testing.assert_series_equal(close.moments, base.moments, atol=1e-3, rtol=1e-3)


def test_nobody_borrows_when_it_is_banned_or_with_a_bad_record():
    owing = jang.baseline().axes["assets"] < 0
    assert jang.baseline("no_borrowing").distribution[..., owing].sum() < 1e-12
    assert jang.baseline().distribution[:, :, 1][..., owing].sum() < 1e-12
    assert jang.baseline().distribution[14:][..., owing].sum() < 1e-12


def test_a_loan_never_costs_less_than_a_safe_bond():
    result = jang.baseline()
    safe = result.decisions.loan_price * (1 + result.prices.interest_rate)
    assert safe.min() >= 0 and safe.max() == pytest.approx(1)


@pytest.mark.parametrize("gift", [-0.003, 0.007])
def test_the_welfare_measure_recovers_a_gift(gift):
    base = jang.solve(grid=COARSE, prices=equilibrium.GUESS)
    richer = equilibrium.GUESS._replace(bequest=equilibrium.GUESS.bequest + gift)
    found = jang.welfare(jang.solve(grid=COARSE, prices=richer), base)
    assert found == pytest.approx(100 * gift / base.moments["consumption"], abs=0.01)
    assert lump_sums(np.array([base.moments["entrants_value"]]), base) == 0


def test_threads_change_no_number(monkeypatch):
    values = []
    for threads in (1, 2):
        monkeypatch.setattr("hemodels.numerics.threads.thread_count", lambda count=threads: count)
        ages = solve_households(build(jang.Economy(), COARSE), jang.Policy(), equilibrium.GUESS)
        values.append(ages[0].outlook.value)
    assert np.array_equal(*values)


def test_a_stored_point_is_what_the_solver_gives_today():
    stored, base = jang.medicaid_sweep().loc[0.25], jang.baseline()
    fresh = jang.solve(policy=jang.POLICIES["0.25"], guess=base.prices)
    assert jang.welfare(fresh, base) == pytest.approx(stored["welfare"], abs=0.02)
    columns = studies.COLUMNS
    pd.testing.assert_series_equal(
        fresh.moments[columns], stored[columns], atol=1e-3, check_names=False
    )


def test_every_stored_equilibrium_has_cleared():
    sweeps = (studies.expand, studies.penalise)
    for study in (each for each in studies.shipped() if each.function in sweeps):
        for name, rows in shipped.look_up(study).items():
            case = study.cases[name]
            if getattr(case, "frozen_deduction", False):
                assert rows["goods_market"].max() > 1e-3, name
            else:
                on_default_grid = getattr(case, "grid", jang.Grid()) == jang.Grid()
                assert rows["max_residual"].max() < (1e-4 if on_default_grid else 5e-4), name


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: jang.Economy(credit="cheap"), "no_borrowing"),
        (lambda: jang.Economy(largest_shock=1), "largest_shock"),
        (lambda: jang.Economy(entry_dispersion=1.5), "entry_dispersion"),
        (lambda: jang.medicaid_sweep(frozen_accounts="yes"), "frozen_accounts"),
        (lambda: jang.medicaid_sweep(limits=(-1,)), "limits"),
        (lambda: jang.solve(prices=equilibrium.GUESS, guess=equilibrium.GUESS), "guess"),
        (
            lambda: jang.solve(prices=equilibrium.GUESS._replace(individual_premiums=(1,))),
            "individual_premiums",
        ),
        (lambda: jang.figure(20), "number"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
