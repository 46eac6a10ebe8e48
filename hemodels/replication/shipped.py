"""The results that ship with the package, because they would take a chapter too long."""

import shutil
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from hemodels.replication import storage
from hemodels.replication.sweeps import sweep

FOLDER = Path(__file__).with_name("stored")
ECONOMIES = ("jeske_kitao",)


class Study(NamedTuple):
    """A sweep whose results ship. Raise the version whenever a solver's results change."""

    function: Callable[[Any], Any]
    cases: Mapping[str, Any]
    version: int


def look_up(study: Study) -> dict[str, Any]:
    """Return the shipped result of each case, and solve afresh those that have none."""
    found = {}
    for name, case in study.cases.items():
        try:
            path = storage.entry(FOLDER, study.function, case, study.version).path
        except TypeError:
            # A policy class defined inside a function has no key, and so nothing shipped.
            continue
        if path.exists():
            found[name] = storage.read(path)
    found |= sweep(study.function, {n: case for n, case in study.cases.items() if n not in found})
    return {name: found[name] for name in study.cases}


def studies() -> list[Study]:
    return [
        each for name in ECONOMIES for each in import_module(f"hemodels.{name}.studies").shipped()
    ]


def rewrite(executor: Executor | None = None) -> int:
    """Solve every study anew, and only then replace what ships. Return the number of files."""
    draft, names = FOLDER.with_suffix(".part"), set()
    for function, cases, version in studies():
        sweep(function, cases, executor, store=draft, version=version)
        names |= {
            storage.entry(draft, function, case, version).path.name for case in cases.values()
        }
    FOLDER.mkdir(exist_ok=True)
    for name in names:
        shutil.copyfile(draft / name, copy := FOLDER / f"{name}.part")
        copy.replace(FOLDER / name)
    for path in FOLDER.glob("*.csv"):
        if path.name not in names:
            path.unlink()
    shutil.rmtree(draft)
    return len(names)
