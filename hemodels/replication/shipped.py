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
ECONOMIES = ("jeske_kitao", "vouchers", "aca", "jang", "comparison")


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


def studies(economy: str | None = None) -> list[Study]:
    names = ECONOMIES if economy is None else [economy]
    return [each for name in names for each in import_module(f"hemodels.{name}.studies").shipped()]


def file_names(economy: str | None = None) -> set[str]:
    return {
        storage.entry(FOLDER, function, case, version).path.name
        for function, cases, version in studies(economy)
        for case in cases.values()
    }


def rewrite(economy: str | None = None, executor: Executor | None = None) -> int:
    """Solve the studies anew, and only then replace what ships. Return the number of files."""
    draft, names = FOLDER.with_suffix(".part"), file_names(economy)
    for function, cases, version in studies(economy):
        sweep(function, cases, executor, store=draft, version=version)
    FOLDER.mkdir(exist_ok=True)
    for name in names:
        (draft / name).replace(FOLDER / name)
    for name in {path.name for path in FOLDER.glob("*.csv")} - file_names():
        (FOLDER / name).unlink()
    shutil.rmtree(draft)
    return len(names)
