"""The build's guards, tried on a one-page book with the real configuration."""

import os
import re
import runpy
import shutil
import subprocess
import sys

import pytest

HEADER = "---\njupytext: {text_representation: {format_name: myst}}\n"
HEADER += "kernelspec: {display_name: Python 3, name: python3}\n---\n# Page\n\n"


def cell(code):
    return f"```{{code-cell}} python\n{code}\n```\n"


@pytest.fixture
def build(root, tmp_path):
    for folder in ("_extensions", "_static"):
        shutil.copytree(root / "book" / folder, tmp_path / "book" / folder)
    shutil.copy(root / "book/references.bib", tmp_path / "book")
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: book/page\n")
    recipe = next(
        line for line in (root / "Makefile").read_text().splitlines() if "book build" in line
    )
    program = shutil.which("jupyter-book", path=os.path.dirname(sys.executable))

    def run(body, repository="", timeout=600):
        settings = (root / "_config.yml").read_text().replace("timeout: 600", f"timeout: {timeout}")
        (tmp_path / "_config.yml").write_text(settings)
        page = tmp_path / "book/page.md"
        if not page.exists():
            page.write_text(HEADER + body)
        environment = os.environ | {"HEMODELS_REPOSITORY": repository}
        command = [program, *recipe.split()[1:]]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        if done.returncode:
            return False, done.stdout + done.stderr
        return True, (tmp_path / "_build/html/book/page.html").read_text(encoding="utf-8")

    return run


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (cell("1 / 0"), "ZeroDivisionError"),
        (cell("import warnings; warnings.warn('edge of the grid')"), "stderr was found"),
        (cell("import time; time.sleep(60)"), "CellTimeoutError"),
        ("See {eq}`nowhere` and [this](missing.md).", "nowhere"),
        (cell("1") + "A number, {eval}`undefined_name`.", "undefined_name"),
    ],
    ids=["error", "warning", "time-out", "reference", "number"],
)
def test_a_fault_fails_the_build(build, body, reason):
    built, log = build(body, timeout=5)
    assert not built
    assert reason in log


def test_a_fault_fails_a_build_whose_pages_run_at_once(build, tmp_path):
    # Sphinx reads a book of five pages or fewer in one process.
    names = [f"book/other_{number}" for number in range(6)]
    for name in names:
        (tmp_path / f"{name}.md").write_text("# Another page\n")
    chapters = "chapters:\n" + "".join(f"- file: {name}\n" for name in names)
    (tmp_path / "_toc.yml").write_text(f"format: jb-book\nroot: book/page\n{chapters}")
    built, log = build(cell("import warnings; warnings.warn('edge of the grid')"))
    assert not built
    assert "stderr was found" in log and "doing serial read" not in log


def test_a_change_in_imported_code_runs_the_page_again(build, tmp_path):
    for word in ("before", "afterwards"):
        (tmp_path / "book/library.py").write_text(f"WORD = '{word}-change'")
        built, page = build(cell("import library; print(library.WORD)"))
        assert built and f"{word}-change" in page
    assert "mybinder" not in page and "colab.research" not in page and "github.com" not in page


def git(folder, *arguments):
    return subprocess.check_output(["git", "-C", folder, *arguments], text=True).strip()


def test_the_buttons_open_what_the_workflow_publishes(build, root, tmp_path):
    git(tmp_path, "init", "-q")
    git(tmp_path, "init", "-q", "--bare", "remote.git")
    git(tmp_path, "remote", "add", "origin", str(tmp_path / "remote.git"))
    git(tmp_path, "config", "user.name", "Test")
    git(tmp_path, "config", "user.email", "test@example.org")
    git(tmp_path, "commit", "-q", "--allow-empty", "-m", "A commit")
    built, page = build(cell("1"), repository="https://github.com/some/fork")
    assert built
    assert "https://mybinder.org/v2/gh/some/fork/main?urlpath=lab/tree/book/page.md" in page
    colab = r'"https://colab\.research\.google\.com/github/some/fork/blob/([^/]+)/([^"]+)"'
    branch, path = re.search(colab, page).groups()

    before = git(tmp_path, "status", "--short")
    # The second time, the branch exists.
    for _ in range(2):
        script = ["bash", root / "tools/publish_notebooks.sh", "_build/html"]
        subprocess.run(script, cwd=tmp_path, check=True)
    assert git(tmp_path, "status", "--short") == before
    assert git(tmp_path / "remote.git", "ls-tree", "-r", "--name-only", branch) == path
    notebook = git(tmp_path / "remote.git", "show", f"{branch}:{path}")
    assert f"git+https://github.com/some/fork@{git(tmp_path, 'rev-parse', 'HEAD')}" in notebook


def test_colab_gets_no_button_for_a_host_that_it_cannot_read(build):
    built, page = build(cell("1"), repository="https://gitlab.com/some/fork")
    assert built and "mybinder.org/v2/gl/" in page and "colab.research" not in page


@pytest.mark.parametrize("repository", ["", "https://github.com/some/fork"])
def test_the_download_has_the_numbers_of_the_site(build, tmp_path, repository):
    built, page = build(cell("price = 6 * 7") + "It costs {eval}`price`.", repository=repository)
    assert built and "_sources/book/page.ipynb" in page
    notebook = (tmp_path / "_build/html/_sources/book/page.ipynb").read_text(encoding="utf-8")
    assert "It costs 42." in notebook
    assert (f"git+{repository}" if repository else ".[notebook]") in notebook


@pytest.mark.parametrize(
    ("remote", "address"),
    [
        ("git@github.com:some/fork.git", "https://github.com/some/fork"),
        ("https://name:secret@github.com/some/my.fork/", "https://github.com/some/my.fork"),
        ("ssh://git@gitlab.com/some/fork.git", "https://gitlab.com/some/fork"),
        ("/home/someone/book.git", None),
        ('https://github.com/some/fork"><script>', None),
    ],
)
def test_the_git_remote_is_the_default_address(root, tmp_path, monkeypatch, remote, address):
    monkeypatch.delenv("HEMODELS_REPOSITORY", raising=False)
    subprocess.run(["git", "init", "-q", tmp_path], check=True)
    subprocess.run(["git", "-C", tmp_path, "remote", "add", "origin", remote], check=True)
    assert runpy.run_path(root / "book/_extensions/launch.py")["repository"](tmp_path) == address
