"""The estimator against a plain loop, and its bootstrap against known answers."""

import pickle
from collections import Counter
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hemodels

NAMES = {"person": "id", "date": "year", "value": "wage"}


def estimate(panel, **options):
    return hemodels.estimate_transitions(panel, **NAMES | {"draws": 0} | options)


def ragged(seed, people=120):
    """A shuffled panel with gaps, ties, missing entries and people who change group."""
    generator = np.random.default_rng(seed)
    panel = pd.MultiIndex.from_product([range(people), range(2000, 2005)], names=["id", "year"])
    panel = panel.to_frame(index=False).sample(frac=0.85, random_state=generator)
    for name, low, high in (("wage", 1, 13), ("weight", 0, 5), ("age", 0, 2)):
        panel[name] = generator.integers(low, high, len(panel))
        panel[name] = panel[name].mask(generator.random(len(panel)) < 0.03)
    return panel


def by_loop(panel, step=1, cuts=None, quantiles=None):
    """Count in exact fractions, with each quantile found by its definition."""
    complete = {(row.id, row.year): row for row in panel.dropna().itertuples()}
    rows = dict(complete)
    for row in panel.dropna(subset="wage").itertuples():
        if earlier := complete.get((row.id, row.year - step)):
            blank = [name for name in ("age", "weight") if pd.isna(getattr(row, name))]
            rows[row.id, row.year] = row._replace(**{n: getattr(earlier, n) for n in blank})
    edges, ties = {}, 0
    for cell in {(row.age, row.year) for row in rows.values()}:
        peers = [row for row in rows.values() if (row.age, row.year) == cell]
        wages, total = [row.wage for row in peers], int(sum(row.weight for row in peers))
        up_to = {x: int(sum(row.weight for row in peers if row.wage <= x)) for x in wages}
        edges[cell] = cuts or [
            min(x for x in wages if Fraction(up_to[x], total) >= Fraction(k, quantiles))
            for k in range(1, quantiles)
        ]
        ties += sum(x in edges[cell] and (bool(cuts) or wages.count(x) > 1) for x in wages)
    place = {k: 1 + sum(r.wage > x for x in edges[r.age, r.year]) for k, r in rows.items()}
    counts, weights, gaps = Counter(), Counter(), 0
    for (person, year), row in rows.items():
        later = [other for who, other in rows if who == person and other > year]
        gaps += bool(later) and min(later) > year + step
        if year + step in later and (person, year) in complete:
            key = row.age, place[person, year], place[person, year + step]
            counts[key] += 1
            weights[key] += row.weight
    return counts, weights, {"gaps": gaps, "ties": ties, "missing_rows": len(panel) - len(rows)}


@given(
    seed=st.integers(0, 10**6),
    step=st.integers(1, 2),
    way=st.sampled_from([{"cuts": [4, 8.5]}, {"quantiles": 2}, {"quantiles": 3}]),
)
def test_it_agrees_with_a_plain_loop(seed, step, way):
    panel = ragged(seed)
    found = estimate(panel, group="age", weight="weight", step=step, **way)
    counts, weights, sample = by_loop(panel, step, **way)
    for key, share in found.matrices.stack().items():
        total = sum(weight for other, weight in weights.items() if other[:2] == key[:2])
        assert share == pytest.approx(weights[key] / total)
        assert found.counts.loc[key[:2], key[2]] == counts[key]
    assert found.sample[list(sample)].to_dict() == sample
    assert found.sample["moves"] == counts.total()


@given(seed=st.integers(0, 10**6), scale=st.sampled_from([1e-200, 0.1, 1e300]))
def test_row_order_and_the_unit_of_weights_change_nothing(seed, scale):
    panel = ragged(seed).assign(id=lambda each: "p" + each["id"].astype(str))
    other = panel.sample(frac=1, random_state=1).assign(weight=lambda each: scale * each["weight"])
    other.index = [0] * len(other)
    before = other.copy()
    first, second = (estimate(p, weight="weight", quantiles=3, draws=5) for p in (panel, other))
    np.testing.assert_allclose(first.replicates, second.replicates)
    pd.testing.assert_frame_equal(other, before)


def test_a_draw_is_the_estimate_from_people_drawn_with_replacement():
    panel, options = ragged(1).dropna(), {"group": "age", "weight": "weight", "quantiles": 3}
    people = np.unique(panel["id"])
    drawn = people[np.random.default_rng(7).integers(len(people), size=len(people))]
    copies = pd.concat(panel[panel["id"] == who].assign(id=new) for new, who in enumerate(drawn))
    found = estimate(panel, draws=2, seed=7, **options).replicates
    np.testing.assert_allclose(found[0].reshape(6, 3), estimate(copies, **options).matrices)
    assert not np.allclose(found, estimate(panel, draws=2, seed=8, **options).replicates)


def test_errors_are_binomial_and_repeating_a_move_does_not_shrink_them():
    states = (np.random.default_rng(0).random((2000, 2)) < 0.3).astype(int)
    once = pd.DataFrame(states).rename_axis(index="id", columns="year").stack().rename("wage")
    once = once.reset_index()
    twice = pd.concat([once, once.assign(year=once["year"] + 10)])
    found = estimate(once, draws=600)
    binomial = np.sqrt(
        (found.matrices * (1 - found.matrices)).div(found.counts.sum(axis=1), axis=0)
    )
    np.testing.assert_allclose(found.errors, binomial, rtol=0.1)
    np.testing.assert_allclose(estimate(twice, draws=600).errors, found.errors)


@pytest.mark.parametrize(
    "convert",
    [
        lambda dates: dates,
        lambda dates: dates.dt.tz_localize("Asia/Tokyo"),
        lambda dates: dates.dt.to_period("Y"),
        lambda dates: dates.dt.date,
        lambda dates: dates.astype("category"),
        lambda dates: dates.dt.year.astype("Int16"),
        lambda dates: dates.dt.year.astype(object),
    ],
)
def test_dates_of_any_kind_count_as_their_year(convert):
    panel = ragged(2)
    panel["year"] = panel["year"].mask(panel["id"] == 5)
    dates = pd.to_datetime(panel[["year"]].assign(month=1 + panel["id"] % 12, day=1))
    found = estimate(panel.assign(year=convert(dates)), cuts=[6])
    pd.testing.assert_frame_equal(found.counts, estimate(panel, cuts=[6]).counts)


def test_given_classes_may_be_numbers_flags_labels_or_categories():
    panel = ragged(3).dropna()
    high = panel["wage"] > 6
    words = high.map({False: "low", True: "high"})
    for values, classes in [
        (high, None),
        (high, [0, 1]),
        (10 * high.astype("Int64"), None),
        (words, ["low", "high"]),
        (words.astype(pd.CategoricalDtype(["low", "high"])), None),
    ]:
        found = estimate(panel.assign(wage=values), classes=classes)
        np.testing.assert_array_equal(found.counts, estimate(panel, cuts=[6]).counts)
        assert found.means is None


def test_several_groups_and_the_means_of_their_classes():
    panel = ragged(4).dropna().assign(sex=lambda each: np.where(each["id"] % 2, "f", "m"))
    found = estimate(panel, group=["sex", "age"], weight="weight", cuts=[6])
    women = panel[panel["sex"] == "f"]
    alone = estimate(women, group="age", weight="weight", cuts=[6])
    pd.testing.assert_frame_equal(found.matrices.loc["f"], alone.matrices)
    top = women.query("age == 1 and wage > 6")
    assert found.means["f", 1, 2] == pytest.approx(np.average(top["wage"], weights=top["weight"]))


def test_a_group_that_is_only_arrived_at_is_counted_and_has_no_matrix():
    found = estimate(ragged(5), group="year", quantiles=2)
    assert found.matrices.index.unique("year").tolist() == [2000, 2001, 2002, 2003]
    assert found.sample["groups_without_moves"] == 1


def test_a_rare_class_has_an_error_from_the_draws_that_hold_it():
    panel = ragged(6).dropna()
    rare = pd.DataFrame({"id": [-1, -1, -2, -2], "year": [0, 1, 0, 1], "wage": [99, 99, 99, 1]})
    found = estimate(pd.concat([panel, rare]), cuts=[50], draws=100)
    assert np.isnan(found.replicates).any()
    assert (found.errors.loc[2] > 0.2).all()


def test_a_result_pickles_and_shows_labels_as_text():
    found = estimate(ragged(7).assign(tag="<b>"), group="tag", quantiles=2, draws=3)
    assert repr(pickle.loads(pickle.dumps(found))) == repr(found)
    assert "&lt;b&gt;" in found._repr_html_() and "<b>" not in found._repr_html_()
    assert "nan" not in repr(estimate(ragged(7), quantiles=2))
