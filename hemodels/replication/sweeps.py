"""Many solves, on any executor, with the finished ones kept."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import as_completed
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from hemodels.display.progress import progress
from hemodels.replication import storage
from hemodels.replication.executors import Workers, as_executor, submit
from hemodels.replication.sending import received


class Task(NamedTuple):
    """A case, with its name for messages and the place where its result is stored, if any."""

    name: Any
    function: Callable[[Any], Any]
    case: Any
    entry: storage.Entry | None


def sweep(
    function: Callable[[Any], Any],
    cases: Iterable[Any] | Mapping[Any, Any],
    executor: Workers | None = None,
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
        Any ``concurrent.futures.Executor``, or a Dask ``Client``. Each case then keeps to one
        thread. The function, and the classes of its cases, may be defined in a notebook. By
        default the cases run here, one after another.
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
    executor = as_executor(executor)
    named = dict(cases) if isinstance(cases, Mapping) else dict(enumerate(cases))
    tasks = {}
    for name, case in named.items():
        entry = None if store is None else storage.entry(Path(store), function, case, version)
        tasks[name] = Task(name, function, case, entry)
    if store is not None:
        Path(store).mkdir(parents=True, exist_ok=True)
    results, error = run(tasks, executor)
    found = results if isinstance(cases, Mapping) else list(results.values())
    if error is not None:
        error.results = found  # type: ignore[attr-defined]
        raise error
    return found


def run(
    tasks: Mapping[Any, Task], workers: Workers | None
) -> tuple[dict[Any, Any], Exception | None]:
    """Return each task's result or None, and the first error with a note for every failure."""
    executor = as_executor(workers)
    results = {
        key: storage.read(task.entry.path)
        for key, task in tasks.items()
        if task.entry and task.entry.path.exists()
    }
    waiting = {key: partial(t.function, t.case) for key, t in tasks.items() if key not in results}
    failures: dict[Any, Exception] = {}

    def collect(key: Any, outcome: Callable[[], Any]) -> None:
        try:
            results[key] = outcome()
        except Exception as error:
            failures[key] = error
        else:
            # Only this process writes, so workers need no shared disk and can die at any moment.
            if entry := tasks[key].entry:
                storage.write(entry, results[key])
                results[key] = storage.read(entry.path)
        bar.update()

    with progress("Sweeping", len(waiting)) as bar:
        if executor is None:
            for key, call in waiting.items():
                collect(key, call)
        else:
            futures = {}
            try:
                for key, call in waiting.items():
                    futures[submit(executor, call)] = key
                for future in as_completed(futures):
                    collect(futures[future], partial(received, future))
            finally:
                for future in futures:
                    future.cancel()

    failed = [(task, failures[key]) for key, task in tasks.items() if key in failures]
    first = failed[0][1] if failed else None
    for task, error in failed:
        failed[0][1].add_note(f"case {task.name!r}, {task.case!r}, failed: {error}")
    return {key: results.get(key) for key in tasks}, first
