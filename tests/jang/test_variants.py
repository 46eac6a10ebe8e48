"""The switches that isolate a mechanism, and the record of what we tried for rows that differ."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hemodels import jang, replication
from hemodels.jang.clearing import GUESS, Held, for_pools_of
from hemodels.jang.economy import CREDIT
from hemodels.jang.equilibrium import solve_holding
from hemodels.jang.paper import rows
from hemodels.jang.paper.definitions import ANNUAL_UNIT, definitions
from hemodels.jang.paper.sensitivity import ACCOUNTS, PRINTED_BEQUEST, sensitivity

SMALL = replace(jang.COARSE, wage_points=5)
SINGLE_AGES = jang.Economy(age_rating="single_age")


def at_guess(**changes):
    return jang.solve(jang.Economy(**changes), grid=SMALL, prices=GUESS)


def test_costly_default_without_lending_is_the_economy_with_no_borrowing():
    banned = at_guess(credit="costly_default", lending=False)
    assert np.array_equal(banned.values, at_guess(credit="no_borrowing").values)


def test_without_lending_people_still_default_on_bills_and_are_worse_off():
    banned, usual = at_guess(lending=False), at_guess()
    assert banned.moments["debt_earnings"] < 1e-12 and banned.moments["bankruptcy_rate"] > 0.005
    assert banned.moments["entrants_value"] < usual.moments["entrants_value"]
    assert banned.policy_functions(35).index.min() == 0


@settings(max_examples=3, deadline=None)
@given(st.lists(st.floats(0.01, 0.2), min_size=12, max_size=12))
def test_single_ages_at_their_groups_premiums_choose_as_the_groups_do(premiums):
    by_age = np.repeat(np.reshape(premiums, (4, 3)), [3, 4, 3, 3], axis=0)
    grouped, single = (
        jang.solve(economy, grid=SMALL, prices=GUESS._replace(individual_premiums=tuple(each)))
        for economy, each in [(jang.Economy(), premiums), (SINGLE_AGES, by_age.ravel())]
    )
    assert np.array_equal(single.values, grouped.values)
    buyers = single.individual_market["buyers"].to_numpy().reshape(13, 3)
    pooled = np.add.reduceat(buyers, [0, 3, 7, 10]).ravel()
    assert pooled == pytest.approx(grouped.individual_market["buyers"].to_numpy())


def test_pools_for_single_ages_clear_from_a_guess_for_age_groups():
    result = jang.solve(SINGLE_AGES, grid=SMALL, guess=GUESS)
    assert result.accuracy["max_residual"] < 1e-4
    ages = result.individual_market.index.unique("ages")
    assert ages.tolist() == [str(age) for age in range(26, 63, 3)]
    assert len(for_pools_of(jang.Economy(), result.prices).individual_premiums) == 12
    with pytest.raises(ValueError, match="individual_premiums"):
        jang.solve(SINGLE_AGES, grid=SMALL, prices=GUESS)
    with pytest.raises(ValueError, match="individual_premiums"):
        jang.solve(grid=SMALL, guess=GUESS._replace(individual_premiums=(0.1,) * 5))


def test_the_same_mean_shocks_take_as_much_health_as_the_benchmarks():
    exogenous = jang.solve(jang.SAME_MEAN_SHOCKS, grid=SMALL, prices=GUESS).age_groups
    columns = ["health_shock", "emergency_probability"]
    pd.testing.assert_frame_equal(
        exogenous[columns], jang.baseline().age_groups[columns], rtol=2e-3
    )


@pytest.mark.parametrize("taxed", [False, True])
def test_a_fixed_bequest_loses_the_rest_of_the_estates_unless_they_are_taxed(taxed):
    held = Held(bequest=0.04, estate_tax=taxed)
    result = solve_holding(held, jang.Economy(), jang.Policy(), SMALL, GUESS)
    left = result.accuracy["bequests"]
    assert result.prices.bequest == pytest.approx(0.04) and left > 0.01
    assert result.accuracy["goods_market"] == pytest.approx(0 if taxed else left, abs=2e-4)


def test_only_the_variant_that_withholds_estates_loses_goods():
    for name, numbers in sensitivity().items():
        for credit in CREDIT:
            lost = numbers[ACCOUNTS, "estates not paid out", credit] * (name == PRINTED_BEQUEST)
            assert numbers[ACCOUNTS, "goods lost", credit] == pytest.approx(lost, abs=1e-4), name


def test_an_annual_unit_makes_net_worth_a_third_as_large():
    key = "Section 4.1", rows.NET_WORTH, "benchmark"
    usual = 3 * 36_432.5 * jang.baseline().profiles["assets_bottom_fifth"][32]
    assert definitions()[ANNUAL_UNIT][key] == pytest.approx(usual / 3, rel=1e-3)


def test_the_printed_numbers_and_the_data_have_the_labels_of_our_tables():
    printed = replication.published("jang", "Table 4")
    assert printed.loc["welfare"].tolist() == [0.33, -0.55, -0.74]
    assert printed.index.equals(jang.table(4).index)
    assert printed.columns.equals(jang.table(4).columns)
    assert jang.data_moments().index.tolist() == [*jang.table(2).index, *jang.table(9).index]
    with pytest.raises(ValueError, match="exhibit"):
        replication.published("jang", "Table 99")
