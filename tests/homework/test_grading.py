"""One class, with everything that students hand in, graded by the command line."""

import json
import os
import random

from hemodels.homework import running
from hemodels.homework.handouts import STAMP


def code(source):
    return {"cell_type": "code", "source": source}


def totals(rows):
    return {name: row["code_total (3)"] for name, row in rows.items()}


def test_code_that_stops_a_real_kernel_costs_only_its_own_question(grade, work):
    flood = "def premium(risk, bill):\n    while True:\n        print('x' * 10**6); display(1)"
    unruly = work(q1_answer="def premium(risk, bill:\n    return")
    unruly["cells"][3:3] = [
        code(
            "%time import os, sys\nprint('x' * 10**8, file=sys.stderr)\nos.write(1, b'x' * 10**7)"
        ),
        code("open('small.csv', 'w').close()\n'x' * 10**8"),
        code("input()"),
        code("exit()"),
    ]
    rows = grade(
        {"flood": work(q1_answer=flood), "crash": work(q1_answer="import os; os._exit(1)")}
        | {"unruly": unruly},
        "--time-limit=2",
    )
    assert totals(rows) == {"flood": "2", "crash": "2", "unruly": "2"}
    assert rows["flood"]["notes"] == "q1_premium: stopped after 2 s"
    assert "q1_answer: the kernel exited" in rows["crash"]["notes"]
    for error in ("q1_answer: SyntaxError", "SystemExit", "it calls input()"):
        assert error in rows["unruly"]["notes"]
    assert not os.path.exists("small.csv")


def test_the_grader_gives_up_on_a_notebook_that_keeps_stopping_its_kernel(monkeypatch):
    monkeypatch.setattr(running, "MOST_KERNELS", 1)
    steps = [running.Step("loop", "while True: pass"), running.Step("check", "", ("1",))]
    loop, check = running.run(steps, 1)
    assert loop.error == "stopped after 1 s"
    assert check.error.startswith("not run")


def test_untidy_notebooks_keep_their_marks(grade, work, no_kernel):
    shuffled, no_checks, no_metadata, new_ids, helped = (work() for _ in range(5))
    random.Random(0).shuffle(shuffled["cells"])
    answers = ("q1_answer", "q2_answer", "q3_why")
    no_checks["cells"] = [cell for cell in no_checks["cells"] if cell["id"] in answers]
    no_metadata["metadata"] = {}
    for cell, other in zip(no_metadata["cells"], new_ids["cells"], strict=True):
        cell["metadata"], other["id"] = {}, "renewed"
    helped["cells"][5]["source"] = "premium = times\nrisk = 0.9"
    helped["cells"].insert(3, code("def times(one, other): return one * other"))
    text = json.dumps(work(student="Zoë"), indent=1, ensure_ascii=False).replace("\n", "\r\n")
    files = {
        "shuffled.ipynb": shuffled,
        "no checks.ipynb": no_checks,
        "no metadata.ipynb": no_metadata,
        "new ids.ipynb": new_ids,
        "helped.ipynb": helped,
        "Zoë Ñúñez, final (2).IPYNB": text.encode("utf-8-sig"),
        "Moodle folder/notepad.ipynb.txt": text.encode("utf-16"),
    }
    rows = grade(files)
    assert totals(rows) == dict.fromkeys(files, "3")
    assert {row["q3_why (4)"] for row in rows.values()} == {""}
    assert rows["Zoë Ñúñez, final (2).IPYNB"]["student"] == "Zoë"


def test_editing_what_was_given_earns_nothing(grade, work, no_kernel):
    zero = {"q1_answer": "premium = lambda *_: 0", "q2_answer": "variance = lambda *_: 0"}
    generous = work(answers=zero)
    for cell in generous["cells"]:
        cell["metadata"].get("nbgrader", {}).update(points=100, solution=True, locked=False)
    deleted = work()
    del deleted["cells"][5]
    files = {
        "parameters": work(answers=zero, parameters="risk = 0"),
        "rebound": work(answers={name: f"{each}; risk = 0" for name, each in zero.items()}),
        "checks": work(answers=zero, q1_premium="pass", q2_variance="2"),
        "check replaced": work(answers=zero, q1_answer="premium = check = lambda *_: True"),
        "visible figures": work(q1_answer="premium = lambda *_: 2", q2_answer="variance = premium"),
        "points": generous,
        "not a number": work(answers=zero, q1_answer="premium = lambda *_: float('nan')"),
        "untouched": work(answers={}),
    }
    rows = grade(files | {"deleted": deleted})
    assert totals(rows) == dict.fromkeys(files, "0") | {"deleted": "2"}
    assert "parameters was changed" in rows["parameters"]["notes"]
    assert "q1_answer was deleted" in rows["deleted"]["notes"]
    assert rows["untouched"]["q3_why (4)"] == "0"


def test_a_file_that_cannot_be_graded_gets_a_reason(grade, work, no_kernel):
    other, later = work(), work()
    other["metadata"][STAMP]["assignment"] = "part_2"
    later["metadata"][STAMP]["format"] = 2
    cases = {
        "empty.ipynb": (b"", "an empty file"),
        "blank.ipynb": ({"cells": [], "metadata": {}}, "none of this assignment's answer cells"),
        "odd.ipynb": ({"cells": [1, None, {"id": [], "metadata": 3}]}, "none of this"),
        "cut.ipynb": (json.dumps(work()).encode()[:500], "damaged"),
        "deep.ipynb": (b"[" * 100_000, "damaged"),
        "list.json": ([1, 2], "not a notebook"),
        "essay.pdf": (b"%PDF-1.7\n\xe2\xe3\xcf\xd3", "not a notebook"),
        "last year.ipynb": (work(seed=0), "made for seed 0, not 1"),
        "other.ipynb": (other, "made for assignment part_2, not small"),
        "later.ipynb": (later, "format 2"),
        ".ipynb_checkpoints/work-checkpoint.ipynb": (work(), "a backup"),
    }
    rows = grade({name: content for name, (content, _) in cases.items()} | {"z.ipynb": work()})
    assert totals(rows) == dict.fromkeys(cases, "") | {"z.ipynb": "3"}
    for name, (_, reason) in cases.items():
        assert rows[name]["status"] == "not graded"
        assert reason in rows[name]["notes"]


def test_two_files_from_one_student_are_both_graded_and_pointed_out(grade, work, no_kernel):
    rows = grade(
        {
            "first.ipynb": work(student="Ann Lee", q1_answer=""),
            "second.ipynb": work(student=" ann  lee\n"),
            "bo.ipynb": work(),
            "bo (1).ipynb": work(),
            "cy.ipynb": work(),
        }
    )
    assert (totals(rows)["first.ipynb"], totals(rows)["second.ipynb"]) == ("2", "3")
    assert "same student as second.ipynb" in rows["first.ipynb"]["notes"]
    assert "same student as bo.ipynb" in rows["bo (1).ipynb"]["notes"]
    assert rows["cy.ipynb"]["notes"] == ""


def test_text_that_looks_like_a_formula_stays_text(grade, work, no_kernel):
    rows = grade({f"{sign}1.ipynb": work(student=f'\t{sign}A1,"x"') for sign in "=+-@"})
    names = {name: row["student"] for name, row in rows.items()}
    assert names == {f"'{sign}1.ipynb": f'\'{sign}A1,"x"' for sign in "=+-@"}


def test_the_instructor_can_read_every_written_answer(grade, work, no_kernel, tmp_path):
    below, picture = work(q3_why="YOUR ANSWER HERE"), work(q3_why="")
    below["cells"].append({"cell_type": "markdown", "source": ["In a ", "new cell \ud83d."]})
    picture["cells"][-1]["attachments"] = {"proof.png": {"image/png": "AAAA"}}
    rows = grade({"a": work(q3_why="<b>σ</b> > 1"), "below": below, "picture": picture})
    assert {row["q3_why (4)"] for row in rows.values()} == {""}
    page = (tmp_path / "out" / "small.html").read_text(encoding="utf-8")
    for part in ("Why insure?", "utility is concave", "&lt;b&gt;σ", "In a new cell", "base64,AAAA"):
        assert part in page
