import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hemodels
from hemodels import two_period
from hemodels.replication import shipped, storage

CALLS, STOP_AT = [], []

# A file as format 1 writes it. Every later release must read it.
FORMAT_1 = """hemodels sweep,1,table,version 1: some.function of 3
year,gain,'=1+1
0,0.1,
'0,-inf,2.5
1.5,3.0,1e-07
end
"""


def square(number):
    if number in STOP_AT:
        raise KeyboardInterrupt
    CALLS.append(number)
    if number < 0:
        raise hemodels.ConvergenceError("the test market", number)
    return number**2


@pytest.fixture(autouse=True)
def fresh_lists():
    CALLS.clear()
    STOP_AT.clear()


def test_results_keep_the_order_or_the_names_of_the_cases():
    assert hemodels.sweep(square, iter([3, 1, 3])) == [9, 1, 9]
    assert hemodels.sweep(square, []) == []
    with ThreadPoolExecutor(2) as pool:
        assert hemodels.sweep(square, {"b": 2, "a": 1}, pool) == {"b": 4, "a": 1}


def test_processes_give_the_same_numbers():
    cases = [two_period.Economy(risk_spread=each) for each in (0, 0.5)]
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        parallel = hemodels.sweep(two_period.solve, cases, pool)
    assert [each.prices for each in parallel] == [two_period.solve(each).prices for each in cases]


def test_an_interrupted_sweep_keeps_its_points_and_resumes(tmp_path):
    STOP_AT.append(3)
    with pytest.raises(KeyboardInterrupt):
        hemodels.sweep(square, [1, 2, 3, 4], store=tmp_path)
    STOP_AT.clear()
    assert hemodels.sweep(square, [1, 2, 3, 4], store=tmp_path) == [1, 4, 9, 16]
    assert CALLS == [1, 2, 3, 4]
    hemodels.sweep(square, [1], store=tmp_path, version=2)
    assert CALLS == [1, 2, 3, 4, 1]


def test_a_failure_names_its_case_and_spares_the_rest(tmp_path):
    with pytest.raises(hemodels.ConvergenceError) as caught:
        hemodels.sweep(square, [1, -2, 3, -4], store=tmp_path)
    assert caught.value.results == [1, None, 9, None]
    assert ["-2" in note for note in caught.value.__notes__] == [True, False]
    assert len(list(tmp_path.iterdir())) == 2


def test_every_input_is_in_the_key(tmp_path):
    class Renamed(two_period.Policy):
        pass

    Renamed.__qualname__ = "Renamed"
    economy = two_period.Economy()
    cases = [
        economy,
        replace(economy, discount=0.6 + 1e-15),
        two_period.Policy(),
        Renamed(),
        1,
        "1",
    ]
    cases += [np.arange(2000), np.arange(2000) * (np.arange(2000) != 1000)]
    paths = {storage.entry(tmp_path, square, case, 1).path for case in cases}
    paths |= {storage.entry(tmp_path, partial(square, x), 1, 1).path for x in (1, 2)}
    assert len(paths) == len(cases) + 2


@pytest.mark.parametrize(("function", "case"), [(lambda x: x, 1), (square, object()), ({}.get, 1)])
def test_what_cannot_be_keyed_is_refused_before_any_work(tmp_path, function, case):
    with pytest.raises(TypeError, match="cannot tell"):
        hemodels.sweep(function, [1, case], store=tmp_path)
    assert CALLS == []


def test_a_result_that_cannot_be_stored_is_explained(tmp_path):
    with pytest.raises(TypeError, match=r"result\.moments"):
        hemodels.sweep(two_period.solve, [None], store=tmp_path)
    assert not list(tmp_path.iterdir())


labels = st.text(st.characters(codec="utf-8", exclude_characters="\0")) | st.integers(-99, 99)
labels |= st.sampled_from(["=1+1", "nan", "None", "True", "end", "'", "1e3", "a\rb", 0.5])


@settings(max_examples=200)
@given(st.dictionaries(labels, st.floats(), min_size=1, max_size=4))
def test_labels_and_numbers_come_back_exactly(tmp_path_factory, result):
    entry = storage.Entry(tmp_path_factory.getbasetemp() / "case.csv", "a case")
    storage.write(entry, result)
    pd.testing.assert_series_equal(storage.read(entry.path), pd.Series(result), check_exact=True)


@pytest.mark.parametrize("resaved", [False, True])
def test_format_1_is_read_and_written(tmp_path, resaved):
    path = tmp_path / "case.csv"
    padded = "\ufeff" + FORMAT_1.replace("\n", ",\r\n")
    path.write_bytes((padded if resaved else FORMAT_1).encode())
    table = storage.read(path)
    assert table.index.tolist() == [0, "0", 1.5] and list(table) == ["gain", "=1+1"]
    storage.write(storage.Entry(path, "version 1: some.function of 3"), table)
    assert path.read_text() == FORMAT_1


@pytest.mark.parametrize(
    "text", ["", FORMAT_1[:-8], FORMAT_1.replace(",1,", ",2,"), FORMAT_1.replace(",", ";")]
)
def test_a_damaged_or_newer_file_is_named_and_left_alone(tmp_path, text):
    path = storage.entry(tmp_path, square, 1, 1).path
    path.write_text(text)
    with pytest.raises(ValueError, match=path.name):
        hemodels.sweep(square, [1], store=tmp_path)
    assert path.read_text() == text


def test_rewriting_what_ships_resumes_and_only_then_replaces(tmp_path, monkeypatch):
    folder = tmp_path / "stored" / "squares"
    monkeypatch.setattr(shipped, "folder_of", lambda _: folder.parent)
    monkeypatch.setattr(
        shipped,
        "studies",
        lambda economy=None: [shipped.Study(square, {"a": 1, "σ = 2%": 2}, 1, "Squares")],
    )
    folder.mkdir(parents=True)
    (stale := folder / "stale.csv").touch()
    STOP_AT.append(2)
    with pytest.raises(KeyboardInterrupt):
        shipped.rewrite()
    assert stale.exists()
    STOP_AT.clear()
    assert shipped.rewrite() == 2 and not stale.exists()
    assert shipped.look_up(shipped.studies()[0]) == {"a": 1, "σ = 2%": 4}
    assert CALLS == [1, 2]
    assert {path.name for path in folder.iterdir()} == {"a.csv", "sigma_2_percent.csv"}
    # A file's name is not its key: the same label with another input is solved afresh.
    assert shipped.look_up(shipped.Study(square, {"a": 3}, 1, "Squares")) == {"a": 9}


def test_two_cases_may_not_ship_in_one_file(monkeypatch):
    study = shipped.Study(square, {"A b": 1, "a, b": 2}, 1, "squares")
    monkeypatch.setattr(shipped, "studies", lambda economy=None: [study])
    with pytest.raises(ValueError, match="name of its own"):
        shipped.tasks()
