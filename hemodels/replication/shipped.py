"""The results that ship with the package, because they would take a chapter too long."""

import shutil
from collections.abc import Callable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from hemodels.replication import storage
from hemodels.replication.executors import Workers
from hemodels.replication.sweeps import Task, run, sweep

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


def _tasks(economy: str | None, folder: Path) -> dict[str, Task]:
    """Key every case by its file's name, so that one which two studies share is solved once."""
    tasks = {}
    for function, cases, version in studies(economy):
        for name, case in cases.items():
            entry = storage.entry(folder, function, case, version)
            tasks[entry.path.name] = Task(name, function, case, entry)
    return tasks


def file_names(economy: str | None = None) -> set[str]:
    return set(_tasks(economy, FOLDER))


def rewrite(economy: str | None = None, executor: Workers | None = None) -> int:
    """Solve the studies anew, and only then replace what ships. Return the number of files."""
    draft = FOLDER.with_suffix(".part")
    draft.mkdir(exist_ok=True)
    # All studies go at once, so that no worker waits for the slowest case of one of them.
    names, error = run(_tasks(economy, draft), executor)
    if error is not None:
        raise error
    FOLDER.mkdir(exist_ok=True)
    for name in names:
        (draft / name).replace(FOLDER / name)
    for name in {path.name for path in FOLDER.glob("*.csv")} - file_names():
        (FOLDER / name).unlink()
    shutil.rmtree(draft)
    return len(names)
