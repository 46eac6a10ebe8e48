"""Our own threads, as many as the container may use, and one for the linear algebra."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from threadpoolctl import ThreadpoolController


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    """Our matrices are small, and in a container BLAS would start a thread per core of the host."""
    with _controller().limit(limits=1, user_api="blas"):
        yield


@cache
def _quota(folder: Path = Path("/sys/fs/cgroup")) -> float:
    """Return the cores that a container may use, under either version of Linux's control groups."""
    for names in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        try:
            allowed, period = " ".join((folder / name).read_text() for name in names).split()
            return int(allowed) / int(period) if int(allowed) > 0 else float("inf")
        except (OSError, ValueError):
            continue
    return float("inf")


def thread_count() -> int:
    """Return NUMBA_NUM_THREADS if it is set, and otherwise the cores that this process may use."""
    if (setting := os.environ.get("NUMBA_NUM_THREADS", "")).isdigit():
        return max(int(setting), 1)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(int(min(cores or 1, _quota())), 1)


@cache
def _pool(threads: int, _process: int) -> ThreadPoolExecutor:
    # A forked child inherits the pool but not its threads, so each process has its own.
    return ThreadPoolExecutor(threads)


def each_in_threads(function: Callable[..., Any], *arguments: Iterable[Any]) -> list[Any]:
    """Map a function over independent tasks. Results are in order, whatever the threads."""
    threads = thread_count()
    return list((map if threads == 1 else _pool(threads, os.getpid()).map)(function, *arguments))
