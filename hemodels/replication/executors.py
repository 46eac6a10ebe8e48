"""Where solves run: here, in local processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from typing import Any, Protocol

from hemodels import _checks
from hemodels.numerics.threads import in_one_thread
from hemodels.replication.sending import Portable, received


class Client(Protocol):
    """What we use of a Dask client, so that Dask need not be installed."""

    def get_executor(self, **options: Any) -> Executor: ...


Workers = Executor | Client


def as_executor(workers: Any) -> Executor | None:
    if hasattr(workers, "get_executor"):
        # Dask would otherwise hash each task, and take two that look alike for one.
        return workers.get_executor(pure=False)
    if workers is not None and not hasattr(workers, "submit"):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor or a Dask Client, not {workers!r}"
        )
    return workers


def submit(executor: Executor, task: Callable[[], Any]) -> Future[Any]:
    """Start a task, whose result ``sending.received`` takes from the future."""
    # Dask searches arguments for tasks of its own, and would rebuild a tuple or dict among them.
    return executor.submit(Portable(partial(in_one_thread, task), executor))


def one_task(task: Callable[[], Any], workers: Workers | None) -> Any:
    """Return what ``task`` does, from a worker if there are any."""
    executor = as_executor(workers)
    if executor is None:
        return task()
    future = submit(executor, task)
    try:
        return received(future)
    finally:
        future.cancel()


def opened(processes: int | None, scheduler: str | None) -> AbstractContextManager[Workers | None]:
    """Return the workers that a command's options ask for."""
    if scheduler is not None:
        return _dask(scheduler)
    return nullcontext() if processes is None else _local(processes)


def _start_worker() -> None:
    # The parent alone answers an interrupt and shows progress.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ["HEMODELS_STATIC"] = "1"


@contextmanager
def _local(processes: int) -> Iterator[Executor]:
    _checks.count("--processes", processes, 1)
    others = set(multiprocessing.active_children())
    # A fork could copy a lock that another thread holds.
    with ProcessPoolExecutor(
        processes, multiprocessing.get_context("spawn"), _start_worker
    ) as pool:
        try:
            yield pool
        except BaseException:
            # Leaving the pool waits for the running solves, which can take minutes.
            workers = set(multiprocessing.active_children()) - others
            pool.shutdown(wait=False, cancel_futures=True)
            for worker in workers:
                worker.terminate()
            raise


@contextmanager
def _dask(address: str) -> Iterator[Client]:
    if not address.rpartition(":")[2].isdigit() or ":" not in address:
        raise ValueError(f"--scheduler must be an address like tcp://HOST:8786, not {address!r}")
    try:
        import distributed
    except ImportError as error:
        raise ImportError(
            "--scheduler needs Dask: install the cluster extra, or run pip install distributed"
        ) from error
    # Dask's own limit, half a minute, is long to wait on a mistyped address.
    patience = os.environ.get("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "10s")
    try:
        client = distributed.Client(address, timeout=patience, set_as_default=False)
    except OSError as error:
        raise ConnectionError(f"no Dask scheduler answered at {address}: {error}") from error
    with client:
        if not client.nthreads():
            print(f"The scheduler at {address} has no workers yet. Waiting.", file=sys.stderr)
        yield client
