"""Run cells with nbgrader's executor, and outlive those that hang or kill their kernel."""

import json
import logging
import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat.v4 import new_code_cell, new_notebook
from nbgrader.preprocessors import Execute

from hemodels.homework._kernel import VALUES

MOST_KERNELS = 6
NOT_RUN = "not run"
# Enough for a first run, which compiles the package's solvers.
SECONDS_FOR_GIVEN_CELLS = 300
ENVIRONMENT = {
    "MPLBACKEND": "agg",
    # A student's `%pip install` must not change the instructor's packages.
    "PIP_DRY_RUN": "1",
    "PIP_NO_INDEX": "1",
    # Each thread reserves memory, which counts toward the kernel's limit.
    "NUMBA_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
}
_KERNEL = "__import__('importlib').import_module('hemodels.homework._kernel')"
# What goes wrong is reported in the student's row.
_SILENT = logging.Logger(__name__, logging.CRITICAL + 1)


class Step(NamedTuple):
    """Code to run, and then expressions to evaluate. ``given`` code is the master's own."""

    name: str
    code: str
    expressions: tuple[str, ...] = ()
    given: bool = False


class Outcome(NamedTuple):
    error: str = ""
    values: tuple[list[float], ...] = ()


@contextmanager
def _new_kernel() -> Iterator[Execute]:
    executor = Execute(interrupt_on_timeout=False, shutdown_kernel="immediate", iopub_timeout=60)
    executor.log = _SILENT
    executor.extra_arguments = ["--IPKernelApp.capture_fd_output=False"]
    # With no folders to search, the kernel is this Python, whatever else is installed.
    executor.km = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        environment = os.environ | ENVIRONMENT | {"IPYTHONDIR": folder}
        nowhere = subprocess.DEVNULL
        with executor.setup_kernel(cwd=folder, env=environment, stdout=nowhere, stderr=nowhere):
            ready = _execute(executor, Step("", f"{_KERNEL}.prepare()"), SECONDS_FOR_GIVEN_CELLS)
            if ready.error:
                raise OSError(f"a kernel could not be prepared: {ready.error}")
            yield executor


def _execute(executor: Execute, step: Step, seconds: int) -> Outcome:
    report = f"\n{_KERNEL}.report({', '.join(step.expressions)})" if step.expressions else ""
    cell = new_code_cell(step.code + report)
    executor.nb, executor.timeout = new_notebook(cells=[cell]), seconds
    executor.execute_cell(cell, 0, store_history=False)
    for output in cell.outputs:
        if output.output_type == "error":
            message = " ".join(output.evalue[:200].split())
            return Outcome(f"{output.ename}: {message}" if message else output.ename)
        if VALUES in output.get("data", {}):
            return Outcome(values=tuple(json.loads(output.data[VALUES])))
    return Outcome()


def run(steps: list[Step], seconds: int) -> list[Outcome]:
    """Run the steps in order. One that stops its kernel is left out, and the rest start again."""
    outcomes: dict[int, Outcome] = {}
    left_out: set[int] = set()
    while len(outcomes) < len(steps) and len(left_out) < MOST_KERNELS:
        with _new_kernel() as executor:
            for index, step in enumerate(steps):
                if index in left_out or (step.expressions and index in outcomes):
                    continue
                limit = max(seconds, SECONDS_FOR_GIVEN_CELLS) if step.given else seconds
                try:
                    outcomes[index] = _execute(executor, step, limit)
                    continue
                except CellTimeoutError:
                    outcomes[index] = Outcome(f"stopped after {limit} s")
                except DeadKernelError:
                    outcomes[index] = Outcome("the kernel exited")
                left_out.add(index)
                break
    abandoned = Outcome(f"{NOT_RUN}, after {MOST_KERNELS} cells had stopped the kernel")
    return [outcomes.get(index, abandoned) for index in range(len(steps))]
