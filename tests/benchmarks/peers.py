"""Race the peers of the `bench` extra on one core. Each figure is our CPU time over theirs."""

import os
import resource
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from importlib.metadata import version
from pathlib import Path

import income_race
import numpy as np
from run import report

PACKAGES = ("sequence-jacobian", "ConSav", "EconModel", "quantecon", "numba", "numpy")


def note(text):
    print(f"    {text}", flush=True)


def agree(name, gap, limit):
    if not gap < limit:
        raise AssertionError(f"{name} differs from the peer's by {gap:.1e}, over {limit:.0e}")


def best_times(*calls, rounds, number=1, timer=time.process_time):
    """Return each call's least seconds. They take turns, so that a busy spell slows them all."""
    times = [[timeit.timeit(f, number=number, timer=timer) for f in calls] for _ in range(rounds)]
    return np.min(times, axis=0) / number


def income_fluctuations(risk_aversion):
    problem = income_race.example(risk_aversion)
    calls = [partial(side, **problem) for side in (income_race.ours, income_race.theirs)]
    (saving, mass), (their_saving, their_mass) = found = [call() for call in calls]
    # We interpolate values and they interpolate choices, so the two differ by the grid's error.
    cash = (1 + problem["interest_rate"]) * problem["assets"] + problem["income"][:, None]
    gap = np.abs((saving - their_saving) / (cash - saving)).max()
    wealth_gap = abs(np.vdot(saving, mass) / np.vdot(their_saving, their_mass) - 1)
    agree("consumption", gap, 5e-3)
    agree("the cumulative distribution", np.abs((mass - their_mass).cumsum(axis=1)).max(), 5e-3)
    agree("mean wealth", wealth_gap, 1e-3)
    left = [
        np.abs(call(tighter=100)[0] - each[0]).max()
        for call, each in zip(calls, found, strict=True)
    ]
    if left[0] > left[1]:
        raise AssertionError(f"we stop further from convergence than the peer: {left}")
    ours, theirs = best_times(*calls, rounds=20)
    name = f"income fluctuations, σ = {risk_aversion}: time over sequence-jacobian's"
    yield report(name, ours / theirs, 1 / 2, "")
    note(f"{1e3 * ours:.1f} ms against {1e3 * theirs:.1f} ms")
    note(f"consumption agrees within {gap:.1e}, and mean wealth within {wealth_gap:.1e}")
    note(f"saving stops {left[0]:.0e} from its limit, against {left[1]:.0e}")


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def new_process():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem.npz")
        np.savez(path, **income_race.example(1))
        calls = [
            partial(subprocess.check_output, [sys.executable, income_race.__file__, side, path])
            for side in ("ours", "theirs")
        ]
        wealth, their_wealth = (float(call()) for call in calls)  # This also fills the caches.
        agree("mean wealth", abs(wealth / their_wealth - 1), 1e-3)
        ours, theirs = best_times(*calls, rounds=2, timer=children_seconds)
    yield report("the same from a new process, σ = 1", ours / theirs, 1 / 2, "")
    note(f"{ours:.2f} s against {theirs:.2f} s")


def envelope_times(points):
    """Time ConSav on so many points, and us on as many more as make us no less accurate."""
    import envelope_race

    from hemodels.numerics import power_grid

    cash = 0.3 + power_grid(0, 30, points)
    errors = partial(envelope_race.errors, cash, envelope_race.searched(cash))
    their_call, their_answer = envelope_race.theirs(cash, points)
    gap = np.abs(envelope_race.ours(cash, points)[1][1] / their_answer[1] - 1).max()
    agree("the value", gap, 10 / points**2)  # The error of a straight line between points.
    for our_points in range(points, 4 * points, points // 10):
        call, answer = envelope_race.ours(cash, our_points)
        if (errors(*answer) <= errors(*their_answer)).all():
            break
    else:
        raise AssertionError("our envelope does not reach the peer's accuracy")
    ours, theirs = best_times(call, their_call, rounds=25, number=100)
    sides = [(ours, our_points, *errors(*answer)), (theirs, points, *errors(*their_answer))]
    return ours / theirs, " against ".join(
        f"{1e6 * seconds:.1f} µs ({size} points, errors {spent:.1e} and {value:.0e})"
        for seconds, size, spent, value in sides
    )


def envelope():
    ratio, details = envelope_times(500)
    yield report("upper envelope, 500 points: time over ConSav's", ratio, 1 / 1.5, "")
    note(details)
    # The peer's work grows with the square of the points, so small grids suit it best.
    for points in (150, 50):
        ratio, details = envelope_times(points)
        note(f"at {points} points, {ratio:.2f}: {details}")


def life_cycle_household(their_points=200):
    """DiscreteDP cannot reach our usual error, so we come down to its error instead."""
    from life_race import PRICES, discrete_plan, euler_error

    from hemodels import life_cycle
    from hemodels.numerics import power_grid

    economy, their_grid = life_cycle.Economy(), power_grid(0, 30, their_points)
    solve = partial(life_cycle.solve_household, economy, PRICES)
    truth = solve(power_grid(0, 30, 2000)).worth[0, :, :, 0, 0, 0].max(axis=1)

    def errors(grid, plan, on_grid=False):
        miss = np.abs(plan.worth[0, :, :, 0, 0, 0].max(axis=1) / truth - 1).max()
        return np.array([euler_error(economy, grid, plan, on_grid=on_grid), miss])

    discrete_plan(economy, power_grid(0, 30, 5))  # Compile.
    plans, seconds = zip(*(discrete_plan(economy, their_grid) for _ in range(2)), strict=True)
    their_errors, theirs = errors(their_grid, plans[0], on_grid=True), min(seconds)
    agree("a new worker's value", their_errors[1], 5e-3)
    for points in range(10, their_points + 1, 10):
        grid = power_grid(0, 30, points)
        if ((our_errors := errors(grid, solve(grid))) <= their_errors).all():
            break
    else:
        raise AssertionError("we do not reach the peer's accuracy")
    ours, same = best_times(partial(solve, grid), partial(solve, their_grid), rounds=15)
    yield report("life-cycle household: time over DiscreteDP's", ours / theirs, 1 / 50, "")
    for name, size, taken, (euler, value) in [
        ("ours", points, ours, our_errors),
        ("ours", their_points, same, errors(their_grid, solve(their_grid))),
        ("theirs", their_points, theirs, their_errors),
    ]:
        note(f"{name}, {size} points: {1e3 * taken:.1f} ms, Euler {euler:.1e}, value {value:.1e}")


def races():
    from hemodels.numerics.threads import one_thread

    print(", ".join(f"{name} {version(name)}" for name in PACKAGES))
    with one_thread():
        # The peer's example has log utility, which spares it two powers; our economies have σ = 2.
        yield from income_fluctuations(1)
        yield from income_fluctuations(2)
        yield from new_process()
        yield from envelope()
        yield from life_cycle_household()


if __name__ == "__main__":
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])
    sys.exit(not all([*races()]))
