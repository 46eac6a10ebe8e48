"""What the tests send to workers, which import it from here."""

import os
import signal
import time
from pathlib import Path

import scipy.linalg  # noqa: F401 (its BLAS must be limited too)
from threadpoolctl import threadpool_info

from hemodels import two_period
from hemodels.numerics import clear_markets
from hemodels.numerics.threads import thread_count


def wait_until(condition, seconds=120):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


def moments(spread):
    grid = two_period.Grid(wage_points=8, risk_points=8)
    return two_period.solve(two_period.Economy(risk_spread=spread), grid=grid).moments


def threads(_):
    blas = {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}
    return thread_count(), blas


def square_root(case):
    """A negative number has none, and so its market cannot clear."""
    found = clear_markets(lambda x: case["number"] - x**2, 1, 0.1, ["the root"], max_iterations=12)
    return found.prices[0]


def logged(case):
    """Note each start. A file in the folder can make a case wait, or kill its worker once."""
    folder, spread = Path(case[0]), case[1]
    with (folder / "started").open("a") as log:
        log.write(f"{spread}\n")
    if (order := folder / f"kill {spread}").exists():
        order.unlink()
        os.kill(os.getpid(), signal.SIGKILL)
    wait_until(lambda: not (folder / f"hold {spread}").exists())
    return moments(spread)
