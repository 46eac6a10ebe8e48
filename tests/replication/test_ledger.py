import json
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest

from hemodels import facts, replication
from hemodels.jang.paper import alternatives
from hemodels.replication.records import ROLES
from hemodels.replication.standards import agrees

# How many figures and tables each paper has.
EXHIBITS = {
    "two_period": (4, 14),
    "cole_kim_krueger": (30, 17),
    "jeske_kitao": (3, 4),
    "vouchers": (8, 5),
    "aca": (6, 15),
    "jang": (20, 13),
}
BOOK = Path(__file__).parents[2] / "book"


def command(*arguments):
    line = [sys.executable, "-m", "hemodels", *arguments]
    return subprocess.run(line, capture_output=True, text=True)


def test_every_row_is_pinned():
    pinned = pd.read_csv(Path(__file__).with_name("pinned.csv")).fillna({"diagnosis": ""})
    found = replication.ledger().drop(columns="note").astype(pinned.dtypes)
    solved = ["ours", "diagnosed"]
    pd.testing.assert_frame_equal(found.drop(columns=solved), pinned.drop(columns=solved))
    for name in solved:
        ours, before = (each[name].fillna(0) for each in (found, pinned))
        # A solver's own tolerance may show on another machine, but no real drift can hide in this.
        allowed = pinned["tolerance"].fillna(0) / 50 + 1e-4 * before.abs()
        assert list(found["row"][(ours - before).abs() > allowed]) == []
    assert found["ours"].notna().all()


def test_every_row_is_distinct_and_every_difference_has_a_note():
    ledger = replication.ledger()
    assert not ledger.duplicated(["economy", "exhibit", "row", "column"]).any()
    assert ledger.query("verdict == 'differs' and note == ''").empty


def test_each_of_jangs_numbers_that_differs_was_solved_under_nine_other_specifications():
    differing = replication.ledger("jang").query("role == 'test' and verdict == 'differs'")
    key = ["exhibit", "row", "column"]
    counts = alternatives.tried().groupby(key).size().to_dict()
    for findings in alternatives.ALTERNATIVES.values():
        for each in findings().numbers:
            counts[each] = counts.get(each, 0) + 1
    numbers = differing.query("column != 'claim'")[key].itertuples(index=False, name=None)
    assert min(counts.get(each, 0) for each in numbers) >= 9


def test_every_row_has_a_role_and_no_number_is_tested_twice():
    ledger = replication.ledger()
    assert set(ledger["role"]) == set(ROLES)
    tests = ledger.query("role == 'test' and column != 'claim'")
    # The best of a short list of policies may be the same in two economies by chance.
    tests = tests[~tests["row"].str.startswith("best")]
    values = tests[["published", "ours"]].map("{:.8g}".format).assign(economy=tests["economy"])
    assert tests[values.duplicated(keep=False)].iloc[:, :4].to_numpy().tolist() == []


def test_the_readme_quotes_the_counts_of_tests():
    readme = (BOOK.parent / "README.md").read_text(encoding="utf-8")
    for economy, counts in replication.scorecard().iterrows():
        cells = " | ".join(map(str, counts))
        assert re.search(rf"^\| `{economy}` \|.* \| {re.escape(cells)} \|$", readme, re.M), cells


@pytest.mark.parametrize(
    ("published", "ours", "benchmark", "expected"),
    [
        (5.0, 5.9, None, True),
        (5.0, 6.1, None, False),
        (5.0, float("nan"), None, False),
        (5.5, 5.4, (5.0, 5.0), True),
        (5.5, 5.0, (5.0, 5.0), False),
        (5.5, 5.5, (5.0, 5.6), False),
        (5.1, 5.0, (5.0, 5.0), True),
        (5.1, 5.9, (5.0, 5.0), True),
        (5.1, 4.9, (5.0, 5.0), False),
        (5.1, 5.2, (5.0, 5.3), False),
        (5.1, 5.0 - 1e-9, (5.0, 5.0), True),
        (5.0, 4.5, (5.0, 5.0), True),
    ],
)
def test_a_reform_must_be_close_move_the_right_way_and_beat_doing_nothing(
    published, ours, benchmark, expected
):
    assert agrees(published, ours, 1.0, benchmark) is expected


@pytest.mark.parametrize("economy", replication.ECONOMIES)
def test_every_exhibit_is_made_or_accounted_for(economy):
    rows, (figures, tables) = replication.exhibit_map(economy), EXHIBITS[economy]
    expected = {f"Figure {n + 1}" for n in range(figures)} | {
        f"Table {n + 1}" for n in range(tables)
    }
    assert expected <= set(rows["exhibit"])
    for row in rows.itertuples():
        assert row.function or row.remark
        if row.function:
            names = vars(import_module(f"hemodels.{economy}")) | {"facts": facts}
            assert eval(row.function, names) is not None
            assert (BOOK / f"{row.chapter}.md").exists()


def test_compare_marks_what_differs():
    table = replication.compare("cole_kim_krueger", "Table 1", digits=2)
    assert replication.compare("jeske_kitao", "Table 2").iloc[0, 0].split() == ["2002", "(2002)"]
    assert table.loc["planner", "dynamic"].split()[1:] == ["(16.48)", "≠"]
    assert table.loc["both", "dynamic"].endswith("(8.17)")


def test_the_command_prints_json_with_the_promised_keys():
    rows = json.loads(command("replicate", "cole_kim_krueger", "--json").stdout)
    keys = "economy exhibit row column published ours targeted tolerance verdict note"
    keys += " role diagnosed diagnosis"
    assert {" ".join(row) for row in rows} == {keys}
    assert len(rows) == len(replication.ledger("cole_kim_krueger"))
    assert all(row["published"] is True for row in rows if row["column"] == "claim")


def test_the_commands_print_for_people():
    printed = command("replicate", "two_period").stdout
    assert "two_period: 7 rows, 6 match, 1 differ" in printed
    assert "6 test the model: 5 matched, 0 diagnosed, 1 unexplained" in printed
    assert "no_shock_probability, Table 7" in command("calibrate", "cole_kim_krueger").stdout
    refused = command("replicate", "typo")
    assert refused.returncode == 2 and "two_period" in refused.stderr
