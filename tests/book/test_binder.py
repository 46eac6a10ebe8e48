"""Binder's recipe, and a chapter in a real JupyterLab that is set up as Binder's is."""

import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time

import pytest

CHAPTER = "book/small_models/who_buys_insurance.md"


@pytest.fixture
def checkout(root, tmp_path):
    ignored = shutil.ignore_patterns(".*", "_build", "*.egg-info", "__pycache__")
    return shutil.copytree(root, tmp_path / "checkout", ignore=ignored)


def test_repo2docker_installs_the_pins_and_the_package(checkout, unavailable):
    program = shutil.which("repo2docker", path=os.path.dirname(sys.executable))
    if not program:
        unavailable("repo2docker is missing: install requirements-dev.txt")
    command = [program, "--no-build", "--user-id", "1000", "--user-name", "reader", checkout]
    recipe = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "py-2d3-2e11" in recipe, "the lock file, whose name is escaped, is not Python 3.11's"
    assert re.search(r"pip install .*-r \"requirements.txt\"", recipe)
    assert re.search(r"pip install --no-cache-dir \.", recipe)
    assert "./postBuild" in recipe


@pytest.fixture
def lab(checkout, tmp_path):
    (home := tmp_path / "home").mkdir()
    inherited = {
        k: v for k, v in os.environ.items() if not k.startswith(("XDG", "JUPYTER", "NUMBA"))
    }
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    environment = inherited | {"HOME": str(home), "PATH": path}
    subprocess.run(["bash", "postBuild"], cwd=checkout, env=environment, check=True)
    assert list(home.glob(".cache/hemodels/*/*/*.nbc")), "postBuild compiled no kernel"

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    options += [f"--IdentityProvider.token={token}", "--LabApp.news_url=None"]
    options += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    options += ["--LabApp.extension_manager=readonly"]
    with subprocess.Popen(["jupyter-lab", *options], cwd=checkout, env=environment) as server:
        try:
            for _ in range(300):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}/lab/tree/{CHAPTER}?token={token}"
        finally:
            server.terminate()


def test_a_chapter_opens_reads_and_runs_in_jupyterlab(tab, lab):
    from playwright.sync_api import expect

    # JupyterLab draws only the cells that are on the screen.
    tab.set_viewport_size({"width": 1280, "height": 16000})
    tab.set_default_timeout(120_000)
    tab.goto(lab)
    notebook = tab.locator(".jp-Notebook")
    # A cell that is run before it is drawn does not get its numbers.
    notebook.get_by_text("Solution to").nth(3).wait_for()
    tab.get_by_text("| Idle").wait_for()
    tab.get_by_role("menuitem", name="Run", exact=True).click()
    tab.locator(".lm-Menu [data-command='runmenu:run-all']").click()

    figure = notebook.locator(".widget-html img")
    before = figure.get_attribute("src")
    notebook.locator(".noUi-handle").first.press("ArrowRight")
    expect(figure).not_to_have_attribute("src", before, timeout=120_000)
    expect(notebook).to_contain_text(re.compile(r"The net\s+gain\s+is\s+\d\.\d%"), timeout=60_000)

    prose = "\n".join(notebook.locator(".jp-MarkdownCell").all_inner_texts())
    assert re.findall(r"\\[a-z]+|\$\$|```|\{(?:eval|eq|cite|exercise)\}|market-[a-z]+", prose) == []
    assert "Jung and Tran (2010)" in prose
    assert "Who votes for a mandate?" in prose
    assert "Free cover is worth having" not in prose
    assert notebook.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
