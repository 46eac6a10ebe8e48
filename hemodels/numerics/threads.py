"""Our own threads, as many as the container may use, and one for the linear algebra."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from threading import Lock
from typing import Any

from threadpoolctl import ThreadpoolController

_IN_TASK = ContextVar("in_task", default=False)
# BLAS has one limit for the whole process, so the last thread to leave is the one to lift it.
_LOCK, _LIMIT, _holders = Lock(), ExitStack(), 0


@lru_cache(maxsize=1)
def _controller(_modules: int) -> ThreadpoolController:
    # A controller sees only what is loaded, and a later import can bring another BLAS.
    return ThreadpoolController()


def _let_go(controller: ThreadpoolController) -> None:
    """threadpoolctl 3.8 ignores every thread but the one that set a limit, until that lets go."""
    for library in controller.lib_controllers:
        if hasattr(library, "clear_controlling_thread"):
            library.clear_controlling_thread()


@contextmanager
def one_thread() -> Iterator[None]:
    """Our matrices are small, and in a container BLAS would start a thread per core of the host."""
    global _holders
    with _LOCK:
        controller = _controller(len(sys.modules)).select(user_api="blas")
        if any(each.num_threads != 1 for each in controller.lib_controllers):
            _LIMIT.callback(_let_go, controller)
            _LIMIT.callback(controller.limit(limits=1).restore_original_limits)
            _let_go(controller)
        _holders += 1
    try:
        yield
    finally:
        with _LOCK:
            _holders -= 1
            if not _holders:
                _LIMIT.close()


def in_one_thread(task: Callable[[], Any]) -> Any:
    """Run a task on one core, because its executor has given the others to other tasks."""
    before = _IN_TASK.set(True)
    try:
        with one_thread():
            return task()
    finally:
        _IN_TASK.reset(before)


def in_task() -> bool:
    """Say whether this code runs in an executor's task."""
    return _IN_TASK.get()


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
    """Return one in an executor's task; otherwise NUMBA_NUM_THREADS, or the cores we may use."""
    if in_task():
        return 1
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
