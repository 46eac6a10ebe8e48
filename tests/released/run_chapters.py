"""Run the chapters and homework masters of an earlier release, unchanged, on today's package.

They are read from the repository's history. RELEASE names the commit.
"""

import os
import re
import subprocess
from pathlib import Path

import jupytext
import pytest
from nbclient import NotebookClient

RELEASE = os.environ.get("RELEASE") or "8490094"


def git(*arguments):
    return subprocess.check_output(
        ["git", *arguments], cwd=Path(__file__).parents[2], encoding="utf-8"
    )


FILES = git("ls-tree", "-r", "--name-only", RELEASE, "book", "homework").splitlines()
PAGES = {name: git("show", f"{RELEASE}:{name}") for name in FILES if name.endswith(".md")}
NOTEBOOKS = [name for name, text in PAGES.items() if re.search(r"(?m)^kernelspec", text)]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_it_runs(name, tmp_path):
    notebook = jupytext.reads(PAGES[name], "myst")
    # The numbers in the prose are code too.
    quoted = re.findall(r"\{eval\}`([^`]+)`", PAGES[name])
    notebook.cells += jupytext.reads("# %%\n" + "\n".join(quoted), "py:percent").cells
    NotebookClient(notebook, timeout=900, kernel_name="python3").execute(cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [each.text for each in outputs if "Warning" in each.get("text", "")] == []
