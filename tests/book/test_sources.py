"""Rules that make the chapters one book, and keep them readable in JupyterLab."""

import ast
import re
import runpy
import symtable
from itertools import pairwise

import jupytext
import pandas as pd
import pytest


def test_no_later_cell_rebinds_a_name_that_the_prose_quotes(root, name):
    quoted = set()
    for cell in jupytext.read(root / f"{name}.md").cells:
        if cell.cell_type == "markdown":
            for expression in re.findall(r"\{eval\}`(.+?)`", cell.source):
                quoted |= {n.id for n in ast.walk(ast.parse(expression)) if isinstance(n, ast.Name)}
        elif cell.cell_type == "code" and quoted:
            symbols = symtable.symtable(cell.source, name, "exec").get_symbols()
            assert not quoted & {each.get_name() for each in symbols if each.is_assigned()}


def test_every_equation_is_labelled_and_no_cite_role_is_used(root, name):
    text = (root / f"{name}.md").read_text(encoding="utf-8")
    assert len(re.findall(r"^\$\$$", text, re.M)) == len(re.findall(r"^\$\$ \(", text, re.M))
    assert "{cite" not in text


def test_no_cell_is_removed_because_the_build_would_not_run_its_assertions(root, name):
    cells = jupytext.read(root / f"{name}.md").cells
    assert not any("remove-cell" in cell.metadata.get("tags", []) for cell in cells)


def test_every_page_names_a_kernel_so_that_jupyterlab_asks_for_none(root, name):
    assert jupytext.read(root / f"{name}.md").metadata["kernelspec"]["name"] == "python3"


def exercise_titles(root, page):
    text = (root / f"{page}.md").read_text(encoding="utf-8")
    return re.findall(r"^```\{exercise\}(.*)$", text, re.M)


def test_every_exercise_has_a_level_and_a_time(root, chapter):
    titles = exercise_titles(root, chapter)
    assert len(titles) >= 4
    for title in titles:
        assert re.fullmatch(r" \S.* \((warm-up|core|research), [1-9]\d* minutes\)", title)


def test_every_solutions_code_folds_its_answer(root, chapter):
    cells = jupytext.read(root / f"{chapter}.md").cells
    solutions = [cell for before, cell in pairwise(cells) if "```{solution}" in before.source]
    assert len(solutions) == len(exercise_titles(root, chapter))
    for cell in solutions:
        assert re.match(r"((from|import) .*\n+)*hide_answer\(\)\n", cell.source)
        assert cell.metadata["jupyter"]["source_hidden"]


def test_the_bibliography_page_is_up_to_date(root):
    tool = runpy.run_path(root / "tools/bibliography.py")
    assert tool["PAGE"].read_text(encoding="utf-8") == tool["page"](), "run tools/bibliography.py"


def test_the_book_has_at_least_72_exercises(root, chapters):
    assert sum(len(exercise_titles(root, each)) for each in chapters) >= 72


def linked_pages(root, page):
    source = root / f"{page}.md"
    targets = re.findall(r"\]\(([\w./]+)\.md", source.read_text(encoding="utf-8"))
    return {(source.parent / each).resolve().relative_to(root).as_posix() for each in targets}


def test_each_chapter_leads_to_the_next(root, chapters):
    for this, following in pairwise(chapters):
        assert following in linked_pages(root, this), this


@pytest.mark.parametrize("page", ["book/welcome", "book/reference/instructors_guide"])
def test_the_overviews_link_to_every_chapter(root, chapters, page):
    assert set(chapters) <= linked_pages(root, page)


def test_every_measured_cost_belongs_to_a_chapter(root, chapters):
    costs = pd.read_csv(root / "book/reference/chapter_costs.csv", index_col="chapter")
    assert list(costs) == ["seconds", "gigabytes"]
    assert set(costs.index) <= {each.rpartition("/")[2] for each in chapters}
