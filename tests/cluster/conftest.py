"""A real Dask scheduler and workers, each a process of its own on the loopback address."""

import json
import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from distributed import Client

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE))
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(scope="session")
def environment():
    """Four threads by default, so that a task which keeps to one has been made to."""
    threads = dict.fromkeys(["NUMBA_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "4")
    path = {"PYTHONPATH": os.pathsep.join(map(str, [HERE, HERE.parents[1]]))}
    # Without stealing, a test can choose the worker that is to die.
    return os.environ | threads | path | {"DASK_DISTRIBUTED__SCHEDULER__WORK_STEALING": "False"}


@pytest.fixture(scope="session")
def start(environment, tmp_path_factory):
    @contextmanager
    def start(program, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *arguments, *LOOPBACK]
        with subprocess.Popen(
            command, env=environment, cwd=tmp_path_factory.mktemp(program)
        ) as job:
            try:
                yield job
            finally:
                job.kill()

    return start


@pytest.fixture(scope="session")
def address(start, tmp_path_factory):
    from cluster_cases import wait_until

    file = tmp_path_factory.mktemp("address") / "scheduler.json"
    with start("scheduler", "--port", "0", "--scheduler-file", file):
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        yield json.loads(file.read_text())["address"]


@pytest.fixture(scope="session")
def worker(start, address):
    # With no nanny, nothing restarts a worker that has been killed.
    options = ["--nthreads", "1", "--no-nanny", "--local-directory", "."]
    return lambda *more: start("worker", address, *options, *more)


@pytest.fixture(scope="session")
def client(address, worker):
    with worker(), worker(), Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        yield client
