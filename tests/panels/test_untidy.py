"""What real panels have: blanks in the later row, codes for missing, deaths, and long series."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import hemodels

NAMES = {"person": "id", "date": "year", "value": "state"}
CODES = [-1, -7, -8, -9]
MORTAL = [[0.8, 0.15, 0.05], [0.3, 0.5, 0.2], [0, 0, 1]]


def estimate(panel, **options):
    return hemodels.estimate_transitions(panel, **NAMES | {"draws": 0} | options)


def long(paths):
    wide = pd.DataFrame(paths).rename_axis(index="id", columns="year")
    return wide.stack().rename("state").reset_index()


def simulate(matrix, people, years, seed=0):
    generator, cumulative = np.random.default_rng(seed), np.cumsum(matrix, axis=1)
    paths = [generator.integers(2, size=people)]
    for _ in range(years - 1):
        paths.append((generator.random((people, 1)) > cumulative[paths[-1]]).sum(axis=1))
    return long(np.transpose(paths))


def survey(seed=0):
    panel = long(np.random.default_rng(seed).integers(1, 7, (300, 2)))
    return panel.assign(sex=panel["id"] % 2, weight=1.0 + panel["id"] % 9)


def test_those_who_fall_ill_and_stop_reporting_their_group_are_counted():
    panel = long([[0, 0]] * 4 + [[0, 1]] * 4 + [[1, 1]]).assign(cover="private")
    panel.loc[[9, 11, 13], "cover"] = None
    found = estimate(panel, group="cover")
    assert found.matrices.loc[("private", 0), 1] == 0.5
    assert found.sample[["moves", "missing_rows"]].tolist() == [9, 0]


@given(
    seed=st.integers(0, 1000),
    share=st.sampled_from([0.3, 1]),
    way=st.sampled_from([{}, {"cuts": [3]}, {"quantiles": 2}]),
)
def test_blanks_in_later_rows_change_nothing_if_groups_and_weights_last(seed, share, way):
    panel, generator = survey(seed), np.random.default_rng(seed)
    blanked = panel.copy()
    for name in ("sex", "weight"):
        blanked[name] = panel[name].mask((panel["year"] == 1) & (generator.random(600) < share))
    whole, found = (
        estimate(each, group="sex", weight="weight", draws=3, **way) for each in (panel, blanked)
    )
    np.testing.assert_allclose(found.matrices, whole.matrices)
    np.testing.assert_allclose(found.replicates, whole.replicates)


def test_a_move_that_ends_with_nobody_to_be_ranked_among_is_left_out_aloud():
    panel = survey().assign(age=lambda each: 20.0 + each["year"])
    panel.loc[1, "age"] = np.nan
    with pytest.warns(UserWarning, match=r"1 move\(s\) are left out"):
        assert estimate(panel, group="age", quantiles=2).sample["moves"] == 299
    with pytest.raises(ValueError, match="with any weight"):
        estimate(survey().assign(w=lambda each: 1 - each["year"]), weight="w", quantiles=2)


def coded():
    panel = survey()
    panel.loc[::15, "state"] = np.resize(CODES, 40)
    return panel, panel.assign(state=panel["state"].mask(panel["state"] < 0))


@pytest.mark.parametrize("way", [{}, {"cuts": [3]}, {"quantiles": 3}])
@pytest.mark.parametrize("kind", [int, float, "Int64", object, str, "category"])
def test_codes_count_as_missing(way, kind):
    panel, clean = coded()
    panel = panel.astype({"state": kind})
    before, found = panel.copy(), estimate(panel, missing=iter(CODES), **way)
    np.testing.assert_array_equal(found.counts, estimate(clean, **way).counts)
    assert found.sample["missing_rows"] == 40
    assert_frame_equal(panel, before)


def test_whole_numbers_stay_whole_without_their_codes():
    found = estimate(long([[1, 2, -9], [2, 1, 1]]), missing=[-9])
    assert list(map(str, found.matrices.columns)) == ["1", "2"]


@pytest.mark.parametrize("kind", ["float32", "Float32"])
def test_cuts_and_codes_are_compared_at_the_precision_of_the_column(kind):
    panel = long([[0.7, 10.1, 0.7, 10.1, 12, 0.7, -9.9, 12, 10.1, 10.1]])
    options = {"cuts": [0.7, 10.1], "missing": [-9.9]}
    found = estimate(panel.astype({"state": kind}), **options)
    assert found.counts.to_numpy().tolist() == [[0, 2, 0], [1, 1, 1], [1, 1, 0]]


def test_codes_typed_as_text_match_numbers():
    panel = long([[1, 2, -9], [2, 1, 1]])
    assert_frame_equal(estimate(panel, missing=["-9"]).counts, estimate(panel, missing=[-9]).counts)


def test_codes_that_labels_have_replaced_earn_a_warning():
    panel = long([["good", "poor", "Refused", "good"]] * 2).astype({"state": "category"})
    with pytest.warns(UserWarning, match="matches none of the labels .*'Refused'"):
        estimate(panel, missing=[-9])


def test_a_word_for_missing_does_not_leave_a_column_of_numbers_as_text():
    _, clean = coded()
    words = clean.assign(state=clean["state"].astype(object).fillna(".").astype(str))
    assert_frame_equal(
        estimate(words, missing=["."], cuts=[3]).counts, estimate(clean, cuts=[3]).counts
    )


def test_only_negative_codes_reach_groups_and_weights_unless_named():
    panel, options = survey(), {"group": "sex", "weight": "weight", "cuts": [3]}
    panel.loc[0, "sex"], panel.loc[2, "weight"] = -9, -1
    found = estimate(panel, missing=[-1, -9, 0, 9], **options)
    np.testing.assert_array_equal(found.counts, estimate(panel.iloc[4:], **options).counts)
    named = estimate(panel, missing={"sex": [-9, 0], "weight": [-1]}, **options)
    assert named.matrices.index.unique("sex").tolist() == [1]


def test_codes_that_were_not_declared_earn_a_warning_at_the_callers_line():
    panel, _ = coded()
    with pytest.warns(UserWarning, match=r"missing=\[-1, -7, -8, -9\]") as caught:
        estimate(panel, quantiles=3)
    assert caught[0].filename == __file__
    assert estimate(panel, quantiles=3, missing=[]).sample["missing_rows"] == 0


@pytest.mark.parametrize(
    "scale", [[-1, 0, 1], [-1, 1], [-2, -1, 0, 1, 2, 3], [-1, -0.5, 2], [-6, 1]]
)
def test_real_negative_values_earn_none(scale):
    panel = long(np.random.default_rng(0).choice(scale, (200, 2)))
    assert estimate(panel).matrices.columns.tolist() == scale


def test_a_stata_file_with_labelled_codes_and_unused_categories(tmp_path):
    panel, clean = coded()
    labels = {code: f"{code} NO ANSWER" for code in CODES} | {n: f"level {n}" for n in range(1, 7)}
    panel.to_stata(tmp_path / "panel.dta", value_labels={"state": labels}, write_index=False)
    read = pd.read_stata(tmp_path / "panel.dta")
    masked = read.assign(state=read["state"].mask(read["state"].str.startswith("-")))
    for found in (estimate(masked), estimate(read, missing=CODES)):
        assert found.matrices.columns.tolist() == [f"level {n}" for n in range(1, 7)]
        np.testing.assert_array_equal(found.counts, estimate(clean).counts)
    # In this panel nobody is seen again after a code, so the codes' classes are empty too.
    with pytest.warns(UserWarning, match="codes for a missing answer"), pytest.raises(ValueError):
        estimate(read)


@pytest.mark.parametrize("dead_stay", [False, True])
def test_a_chain_with_death_is_recovered(dead_stay):
    panel = simulate(MORTAL, 4000, 6)
    dead = panel["state"] == 2
    # The dead have no weight, and are in a group of their own.
    panel = panel.assign(weight=np.where(dead, np.nan, 1), where=np.where(dead, "gone", "home"))
    if dead_stay:
        panel["weight"] = 1
    else:
        panel = panel[dead.groupby(panel["id"]).cumsum() <= 1]
    found = estimate(panel, group="where", weight="weight", absorbing=[2], draws=50)
    assert found.matrices.index.unique("where").tolist() == ["home"]
    assert np.all(np.abs(found.matrices - np.array(MORTAL)) <= 3 * found.errors)
    assert found.errors.iloc[2].tolist() == [0, 0, 0] and (found.errors.iloc[:2] > 0).all(axis=None)
    assert (found.replicates[:, 0, 2] == [0, 0, 1]).all()


def test_an_absorbing_class_may_be_a_band_or_hold_nobody():
    panel = long([[0, 0], [0, 1], [1, 0], [1, 9]] * 2).assign(sex=np.repeat([0, 1], 8))
    found = estimate(panel.iloc[:-1], group="sex", cuts=[0, 5], absorbing=[3])
    assert found.matrices[3].tolist() == [0, 0.5, 1, 0, 0, 1]
    listed = estimate(panel.iloc[:6], classes=[0, 1, "dead"], absorbing=["dead"])
    assert listed.matrices.loc["dead"].tolist() == [0, 0, 1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, r"class 2 .* pass absorbing=\[2\]"),
        ({"absorbing": [1]}, "class 1 is absorbing, but 2 move.* person 2 after 0"),
        ({"absorbing": ["dead"]}, r"'dead', which is not one of the classes \[0, 1, 2\]"),
        ({"absorbing": 2}, "absorbing must be a list"),
        ({"absorbing": [[2]]}, "absorbing must be a list"),
        ({"missing": -1}, "missing must be a list"),
        ({"missing": "n/a"}, "missing must be a list"),
        ({"missing": {"wage": [-1]}}, "missing names 'wage'"),
    ],
)
def test_what_is_refused_comes_with_the_right_advice(options, message):
    with pytest.raises(ValueError, match=message):
        estimate(long([[0, 0], [0, 1], [1, 0], [1, 2]]), **options)


def test_the_errors_of_one_series_are_the_spread_of_its_estimates_over_many():
    matrix = [[0.7, 0.3], [0.4, 0.6]]
    many = simulate(matrix, 400, 500)
    spread = estimate(many, group="id").matrices.groupby("from").std()
    np.testing.assert_allclose(estimate(many.query("id == 0"), draws=500).errors, spread, rtol=0.15)
    # So are those of a group of one, beside a large one.
    mixed = many.query("id == 0 or year < 5").assign(alone=lambda each: each["id"] == 0)
    found = estimate(mixed, group="alone", draws=500)
    np.testing.assert_allclose(found.errors.loc[True], spread, rtol=0.15)


def test_errors_that_cannot_be_trusted_are_not_given_silently():
    with pytest.warns(UserWarning, match="errors of 1 row.* are NaN"):
        found = estimate(long([[0, 0, 1, 0, 0, 1, 0]]), draws=50)
    assert found.errors.loc[1].isna().all() and (found.errors.loc[0] > 0.1).all()
    with pytest.warns(UserWarning, match="about 3 long series"):
        estimate(simulate([[0.7, 0.3], [0.4, 0.6]], 3, 100), draws=50)
