"""Send a task to another process, and its result back, even if a notebook defined it.

pickle sends a function or a class as its name, for the worker to import. A new process cannot
import what a notebook's cell defined, so for such a task cloudpickle sends the code itself.
"""

import pickle
import sys
import traceback
from collections.abc import Callable
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from io import BytesIO
from operator import attrgetter
from types import FunctionType
from typing import Any

import cloudpickle


class WorkerTraceback(Exception):
    """Where an error arose in a worker, as text."""


@dataclass(frozen=True)
class _Reply:
    """A pickled result, or a pickled error with its traceback."""

    contents: bytes
    traceback: str | None = None


def _shares_main(executor: Executor) -> bool:
    """Say whether the workers have a main module like ours, whose variables they may have set."""
    initializer = getattr(executor, "_initializer", None)
    return isinstance(executor, ProcessPoolExecutor) and (
        hasattr(sys.modules["__main__"], "__file__")
        or getattr(initializer, "__module__", None) == "__main__"
    )


class Portable:
    """A task that a thread calls as it is, and that chooses how to travel if it is pickled."""

    def __init__(self, task: Callable[[], Any], executor: Executor) -> None:
        self.task, self.prefer_names = task, _shares_main(executor)

    def __call__(self) -> Any:
        return self.task()

    def __reduce__(self) -> tuple[Any, ...]:
        names = code = None
        # Pickling runs the user's own classes, which can raise anything.
        with suppress(Exception):
            names = pickle.dumps(self.task)
        if names is None or b"__main__" in names:
            try:
                code = cloudpickle.dumps(self.task)
            except Exception:
                # A forked worker can still find by name a function that uses, say, an open file.
                if names is None:
                    raise
        return partial, (_run, names if self.prefer_names or code is None else None, code)


def _loaded(task: bytes) -> Callable[[], Any]:
    try:
        return pickle.loads(task)
    except (AttributeError, ImportError) as error:
        error.add_note(
            "The worker cannot import this, and its code cannot be sent either. Put it in a "
            "module, or keep locks, open files and cached functions out of the variables it uses."
        )
        raise


def _run(names: bytes | None, code: bytes | None) -> Any:
    """Run a task in a worker. Unpickling it any earlier would break the whole pool on failure."""
    if names is not None:
        try:
            task = _loaded(names)
        except (AttributeError, ImportError):
            if code is None:
                raise
        else:
            return task()
    assert code is not None
    try:
        return _Reply(_pickled_for_sender(_loaded(code)()))
    except Exception as error:
        return _Reply(_pickled_for_sender(error), traceback.format_exc())


def _in_main(name: str) -> Any:
    return attrgetter(name)(sys.modules["__main__"])


class _ReplyPickler(cloudpickle.Pickler):
    """Send the notebook's own classes back by name: as code, they would replace its methods."""

    def reducer_override(self, obj: Any) -> Any:
        from_main = isinstance(obj, type | FunctionType) and obj.__module__ == "__main__"
        if from_main and "<" not in obj.__qualname__:
            return _in_main, (obj.__qualname__,)
        return super().reducer_override(obj)


def _pickled_for_sender(outcome: Any) -> bytes:
    _ReplyPickler(buffer := BytesIO()).dump(outcome)
    return buffer.getvalue()


def received(future: Future[Any]) -> Any:
    """Wait for a portable task, and return its result or raise its error."""
    reply = future.result()
    if not isinstance(reply, _Reply):
        return reply
    outcome = pickle.loads(reply.contents)
    if reply.traceback is not None:
        raise outcome from WorkerTraceback(reply.traceback)
    return outcome
