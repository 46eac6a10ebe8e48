"""The package in a new environment outside the checkout. It needs a package index and minutes.

INSTALL_FROM is "wheel" (the default) or "git", which installs the last commit by its local URL.
INSTALL_VERSIONS is "pinned" (the default), as in requirements.txt, or "lowest".
"""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pandas as pd
import pytest

from hemodels.replication import ECONOMIES

ROOT = Path(__file__).parents[2]


def setting(name, *allowed):
    if (value := os.environ.get(name, allowed[0])) not in allowed:
        raise ValueError(f"{name} must be one of {allowed}, not {value!r}")
    return value


SOURCE = setting("INSTALL_FROM", "wheel", "git")
VERSIONS = setting("INSTALL_VERSIONS", "pinned", "lowest")


def run(*command, folder):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment |= {"NUMBA_CACHE_DIR": str(folder / "cache"), "PYTHONUTF8": "1"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-4000:]
    return done.stdout


def files(package):
    found = (path for path in package.rglob("[!.]*") if path.is_file())
    kept = (path.relative_to(package) for path in found if path.suffix != ".pyc")
    return {path for path in kept if ".part" not in str(path)}


def lowest_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    floors = (re.match(r"([\w-]+)>=([\d.]+)", each) for each in project["dependencies"])
    return [f"{floor[1]}=={floor[2]}" for floor in floors]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    assert not folder.is_relative_to(ROOT)
    run(sys.executable, "-m", "venv", "environment", folder=folder)
    pip = [folder / "environment/bin/python", "-m", "pip"]
    if SOURCE == "git":
        package = f"git+{ROOT.as_uri()}"
    else:
        # From a copy, because leftovers of an earlier build could supply a file that is not listed.
        shutil.copytree(ROOT / "hemodels", folder / "source/hemodels")
        for name in ("pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(ROOT / name, folder / "source")
        run(*pip, "wheel", "--no-deps", "./source", folder=folder)
        shutil.rmtree(folder / "source")
        (package,) = folder.glob("hemodels-*.whl")
    pinned = ["--constraint", ROOT / "requirements.txt"]
    versions = lowest_versions() if VERSIONS == "lowest" else pinned
    run(*pip, "install", "--no-compile", package, *versions, folder=folder)
    return folder


@pytest.fixture(scope="module")
def printed(folder):
    shutil.copy(Path(__file__).with_name("tour.py"), folder)
    return run(folder / "environment/bin/python", "tour.py", folder=folder)


def test_every_module_and_data_file_is_installed(folder):
    (package,) = folder.glob("environment/lib/*/site-packages/hemodels")
    assert Path("jang/paper/published.csv") in files(package) == files(ROOT / "hemodels")


@pytest.mark.parametrize("economy", ECONOMIES)
def test_an_economy_solves_draws_and_prints_its_ledger(folder, printed, economy):
    assert Path(printed.splitlines()[0]).is_relative_to(folder / "environment")
    assert float(re.search(rf"^{economy} solved to (.+)$", printed, re.M)[1]) < 1e-3
    assert (folder / f"{economy}.png").read_bytes().startswith(b"\x89PNG")
    pinned = pd.read_csv(ROOT / "tests/replication/pinned.csv").query("economy == @economy")
    matching = (pinned["verdict"] == "matches").sum()
    assert f"\n{economy}: {len(pinned)} rows, {matching} match," in printed
