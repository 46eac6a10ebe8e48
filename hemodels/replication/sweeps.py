"""Many solves, on any executor, with the finished ones kept."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor, as_completed
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

from hemodels.display.progress import progress
from hemodels.replication import storage


def sweep(
    function: Callable[[Any], Any],
    cases: Iterable[Any] | Mapping[Any, Any],
    executor: Executor | None = None,
    *,
    store: str | PathLike[str] | None = None,
    version: int | str = 1,
) -> Any:
    """Return ``function(case)`` for every case: a list in order, or a dict if ``cases`` is one.

    A case that fails does not stop the others. The first error is raised at the end, with a note
    for each failed case, and with the rest in its ``results`` attribute (None where one failed).

    Parameters
    ----------
    executor
        Any ``concurrent.futures.Executor``. By default the cases run here, one after another.
    store
        A folder. Each result is written there as it arrives, and is not solved again, so an
        interrupted sweep resumes. Results must then be numbers: a float, a dict or Series, or a
        DataFrame. A dict comes back as a Series.
    version
        Stored results are keyed by the function's name, the whole case and this. Raise it when
        you change what the function does, or a method of a subclass in the cases.
    """
    if not callable(function):
        raise TypeError(f"function must be callable, not {function!r}")
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
    named = dict(cases) if isinstance(cases, Mapping) else dict(enumerate(cases))
    results: dict[Any, Any] = {}
    entries: dict[Any, storage.Entry] = {}
    if store is not None:
        entries = {
            n: storage.entry(Path(store), function, case, version) for n, case in named.items()
        }
        Path(store).mkdir(parents=True, exist_ok=True)
        results = {n: storage.read(each.path) for n, each in entries.items() if each.path.exists()}
    waiting = {name: case for name, case in named.items() if name not in results}
    failures: dict[Any, Exception] = {}

    def collect(name: Any, outcome: Callable[[], Any]) -> None:
        try:
            results[name] = outcome()
        except Exception as error:
            failures[name] = error
        else:
            if entries:
                storage.write(entries[name], results[name])
                results[name] = storage.read(entries[name].path)
        bar.update()

    with progress("Sweeping", len(waiting)) as bar:
        if executor is None:
            for name, case in waiting.items():
                collect(name, partial(function, case))
        else:
            futures = {executor.submit(function, case): name for name, case in waiting.items()}
            try:
                for future in as_completed(futures):
                    collect(futures[future], future.result)
            finally:
                for future in futures:
                    future.cancel()

    ordered = {name: results.get(name) for name in named}
    found = ordered if isinstance(cases, Mapping) else list(ordered.values())
    if failed := [name for name in named if name in failures]:
        first = failures[failed[0]]
        for name in failed:
            first.add_note(f"case {name!r}, {named[name]!r}, failed: {failures[name]}")
        first.results = found  # type: ignore[attr-defined]
        raise first
    return found
