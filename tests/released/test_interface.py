"""What earlier releases offered is still there."""

import pkgutil
import re
import runpy
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import hemodels
from hemodels import _moved
from hemodels.replication import storage

HERE = Path(__file__).parent


def test_the_interface_only_grows():
    record = runpy.run_path(HERE / "record.py")
    recorded, offered = record["recorded"](), record["interface"]()
    assert sorted(recorded - offered) == [], "these were released, and must stay"
    assert sorted(offered - recorded) == [], "to keep these for good, run tests/released/record.py"


def test_what_released_chapters_import_is_there():
    # In a new process, so that no import works only because another test came first.
    done = subprocess.run([sys.executable, HERE / "imports.txt"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_store_of_commit_8490094_is_found_whole(tmp_path, monkeypatch):
    cases = runpy.run_path(HERE / "store_cases.py")
    store = shutil.copytree(cases["STORE"], tmp_path / "store")
    opened, read = set(), storage.read
    monkeypatch.setattr(storage, "read", lambda path: opened.add(path) or read(path))
    monkeypatch.setattr(storage, "write", lambda entry, _: pytest.fail(f"solved {entry} again"))
    for function, inputs in cases["SWEEPS"].values():
        for case, found in zip(inputs, hemodels.sweep(function, inputs, store=store), strict=True):
            assert np.allclose(found, function(case), atol=1e-6)
    assert opened == set(store.iterdir())


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        ("hemodels replicate", "--json"),
        ("hemodels calibrate", "--processes --scheduler"),
        ("hemodels results", "--processes --scheduler"),
        ("hemodels.homework assign", "--seed --output"),
        ("hemodels.homework grade", "--seed --output --time-limit"),
    ],
)
def test_commands_keep_their_flags(command, flags):
    usage = subprocess.check_output([sys.executable, "-m", *command.split(), "--help"], text=True)
    assert set(flags.split()) <= set(re.findall(r"--[a-z-]+", usage))


def test_every_old_path_leads_to_the_same_object_as_the_new():
    for old, new in _moved.MOVED.items():
        if ":" in old:
            assert pkgutil.resolve_name(old) is pkgutil.resolve_name(new)
        else:
            forwarding, home = import_module(old), import_module(new)
            names = [name for name in vars(home) if not name.startswith("__")]
            assert all(getattr(forwarding, name) is getattr(home, name) for name in names), old
            assert set(forwarding.__all__) == {name for name in names if name[0] != "_"}
            assert not hasattr(forwarding, "no_such_name")
