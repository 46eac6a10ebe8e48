"""What a real kernel sends to the notebook."""

from hemodels.display import hide_answer

START = """
import time
import pandas as pd
from hemodels.display import canvas, hide_answer, show
from hemodels.display.progress import progress

def work():
    with progress("Outer") as outer, progress("Inner", 3) as inner:
        time.sleep(2.1)
        outer.update()
        inner.update()
"""
ANSWER = """
hide_answer()
print("first <b>")
show(canvas()[0], caption="second", alt="A figure")
display(canvas()[0])
print("third")
pd.DataFrame({"fourth": [1]})
"""


def test_an_answer_is_one_closed_fold_with_everything_in_order(run_cells):
    _, (fold,), quiet, failed, later = run_cells(
        START, ANSWER, "hide_answer()\n42;", "hide_answer()\nprint(42)\n1 / 0", "print(1)\n2"
    )
    html = fold.data["text/html"]
    assert html.startswith("<details><summary") and html.endswith("</details>")
    parts = ["first &lt;b&gt;", "second", "data:image/png;base64,iVBOR", "third", "<th>fourth"]
    assert sorted(parts, key=html.index) == parts
    assert fold.data["text/plain"] == "Show the answer" and quiet == []
    assert failed[0].ename == "ZeroDivisionError" and "42" in failed[1].data["text/html"]
    assert [each.output_type for each in later] == ["stream", "execute_result"]


def test_a_second_call_or_a_capture_loses_nothing_and_formulas_are_folded(run_cells):
    twice = "from IPython.display import Markdown, Math\nhide_answer()\nprint(41)\nhide_answer()\n"
    _, (fold,), captured, (later,) = run_cells(
        START,
        twice + "display(Math('x < 42'), Markdown('43'))",
        "%%capture kept\nhide_answer()\nprint(44)",
        "print(kept.stdout, end='')",
    )
    assert all(part in fold.data["text/html"] for part in ("41", "x &lt; 42$", "43"))
    assert captured == [] and later.text == "44\n"


def test_a_script_prints_its_answer(capsys):
    hide_answer()
    print(42)
    assert capsys.readouterr().out == "42\n"


def test_bars_show_while_they_run_and_leave_one_empty_output(run_cells):
    unfinished = "hide_answer()\nbar = progress('Unfinished', 3)\ntime.sleep(2.1)\nbar.update();"
    _, (ended,), (running,) = run_cells(START, "work()\nwork()", unfinished)
    assert ended.output_type == "display_data" and not any(ended.data.values())
    assert "Unfinished" in running.data["text/html"] and "1/3" in running.data["text/html"]
