"""What the tests send to workers, which import it from here."""

import os
import signal
import time
from pathlib import Path

import pandas as pd
import scipy.linalg  # noqa: F401 (its BLAS must be limited too)
from threadpoolctl import threadpool_info

from hemodels import two_period
from hemodels.numerics import clear_markets
from hemodels.numerics.threads import thread_count
from hemodels.replication.records import read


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


def jang_trial(grid, like, inputs):
    """Stand in for a solve that takes seconds. As in that, its start leaves a little noise."""
    from hemodels.jang.paper.calibration import MEAN_BILL, Trial

    economy, policy = inputs
    printed = read("jang", "published.csv").query("targeted and exhibit in ('Table 1', 'Table 2')")
    level = economy.largest_shock / 0.88 + (1e-6 * like.prices if like else 0)
    numbers = level * printed.set_index("row")["published"]
    numbers[MEAN_BILL] = 2352 * level
    means = pd.DataFrame(
        {
            "emergency_probability": economy.mean_emergency_probability,
            "shock_dispersion": economy.mean_dispersion,
        }
    )
    return Trial(economy, policy, economy.largest_shock, numbers, means, [])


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
