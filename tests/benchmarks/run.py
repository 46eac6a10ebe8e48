"""Measure speed and memory on one core, against the targets. Linux only; see `make bench`."""

import os
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

ROOT = Path(__file__).parents[2]
CORES = sorted(os.sched_getaffinity(0))
CHAPTER_SECONDS = {
    "small_models": 30,
    "incentives": 30,
    "tools": 180,
    "general_equilibrium": 180,
    "default": 180,
    "onward": 180,
}


def report(name, value, target, unit):
    print(f"{name:62}{value:9.3f} {unit:3} target {target:<5g}{'' if value < target else 'MISSED'}")
    sys.stdout.flush()
    return value < target


def solves():
    from hemodels import cole_kim_krueger, jeske_kitao, two_period

    abolition = jeske_kitao.POLICIES["1-A"]
    for name, function, target in [
        ("two_period: a market", two_period.solve, 0.5),
        ("cole_kim_krueger: five regimes", cole_kim_krueger.regimes, 0.5),
        ("jeske_kitao: the benchmark", jeske_kitao.solve, 1),
        ("jeske_kitao: 1-A, the slowest", lambda: jeske_kitao.solve(policy=abolition), 1),
        ("jeske_kitao: all eight", jeske_kitao.experiments, 8),
    ]:
        function()
        yield report(name, min(timeit.repeat(function, number=1, repeat=3)), target, "s")

    results, finer = (
        jeske_kitao.experiments(),
        jeske_kitao.experiments(grid=jeske_kitao.Grid().refined(2)),
    )
    moves = [
        (finer[name].moments - results[name].moments).filter(like="take_up") for name in results
    ]
    largest = 100 * max(each.abs().max() for each in moves)
    yield report("jeske_kitao: largest move in take-up on doubling the grid", largest, 0.2, "pt")
    base = results.pop("benchmark")
    for name, reform in results.items():
        seconds = timeit.timeit(partial(jeske_kitao.transition, reform, base), number=1)
        yield report(f"jeske_kitao: the transition of {name}", seconds, 15, "s")


def voucher_solves():
    from panel_scaling import seconds

    from hemodels import vouchers

    results, finer = vouchers.experiments(), vouchers.experiments(grid=vouchers.Grid().refined(2))
    for name, policy in vouchers.POLICIES.items():
        taken = min(timeit.repeat(partial(vouchers.solve, policy=policy), number=1, repeat=3))
        yield report(f"vouchers: {name}", taken, 0.6 if policy.vouchers else 2, "s")
        if policy.vouchers:
            path = partial(vouchers.transition, results[name], results["benchmark"])
            yield report("vouchers: its transition", timeit.timeit(path, number=1), 10, "s")
    moves = vouchers.table(4, results=finer) - vouchers.table(4, results=results)
    indices = moves.loc[["output", "capital", "medical spending", "consumption", "wage"]]
    yield report(
        "vouchers: largest move in an index on doubling the grid",
        indices.abs().max(axis=None),
        0.15,
        "pt",
    )
    yield report(
        "estimate_transitions: a million rows over a tenth of that",
        seconds(10**6) / seconds(10**5),
        15,
        "",
    )


def aca_solves():
    command = [sys.executable, Path(__file__).with_name("aca_solve.py")]
    subprocess.check_output(command)  # Compile.
    household, before, after, memory = map(float, subprocess.check_output(command).split())
    yield report("aca: a household solve", household, 1, "s")
    yield report("aca: the benchmark", before, 10, "s")
    yield report("aca: the full act", after, 10, "s")
    yield report("aca: peak memory", memory, 0.5, "GB")


def aca_grid():
    """Compare the stored reforms on both grids; `make results` solves them anew."""
    from hemodels.aca import outcomes
    from hemodels.aca.paper import tables

    moves = (tables.on_a_finer_grid() - outcomes()).abs()
    take_up = 100 * moves.filter(like="take_up", axis=0).max(axis=None)
    yield report("aca: largest move in take-up on doubling the grid", take_up, 0.3, "pt")
    yield report("aca: largest move in welfare", moves.loc["welfare"].max(), 0.05, "pt")


def measure_jang(task, threads):
    """Run each measurement in a new process, for its own count of threads and peak memory."""
    script = Path(__file__).with_name("jang_solve.py")
    environment = os.environ | {"NUMBA_NUM_THREADS": str(threads)}
    command = [sys.executable, script, task, *map(str, CORES[:threads])]
    return map(float, subprocess.check_output(command, env=environment).split())


def jang_solves():
    measure_jang("speed", 1)  # Compile.
    household, seconds, memory = measure_jang("speed", 1)
    yield report("jang: a household solve", household, 1, "s")
    yield report("jang: the benchmark", seconds, 12, "s")
    yield report("jang: the benchmark, peak memory", memory, 0.5, "GB")
    if len(CORES) > 1:
        _, shared, _ = measure_jang("speed", 2)
        yield report(
            "jang: time with two threads over time with one", shared / seconds, 1 / 1.6, ""
        )


def jang_grid():
    for name in ("benchmark", "costly_default", "no_borrowing"):
        moment, take_up, debt = measure_jang(f"grid={name}", len(CORES))
        yield report(f"jang, {name}: largest move in Table 2 on doubling the grid", moment, 3, "%")
        yield report(f"jang, {name}: largest move in a small take-up rate", take_up, 0.3, "pt")
        yield report(f"jang, {name}: move in debt over earnings", debt, 5, "%")


def jang_fits():
    default, recalibrated = measure_jang("fits", len(CORES))
    yield report("jang: largest distance of calibrate from the default", default, 1, "%")
    yield report("jang: largest distance of recalibrate from RECALIBRATED", recalibrated, 1, "%")


def chapters():
    """Run each chapter in a new process, with an empty compile cache and every slider frame.

    The instructor's guide shows the table that this writes.
    """
    import jupytext

    rows = ["chapter,seconds,gigabytes"]
    for part, seconds in CHAPTER_SECONDS.items():
        for path in sorted((ROOT / "book" / part).glob("*.md")):
            with tempfile.TemporaryDirectory() as folder:
                script = Path(folder, "chapter.py")
                cells = jupytext.read(path).cells
                script.write_text("\n".join(c.source for c in cells if c.cell_type == "code"))
                environment = os.environ | {"NUMBA_CACHE_DIR": folder}
                start = time.perf_counter()
                command = [sys.executable, script]
                child = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL)
                _, status, usage = os.wait4(child.pid, 0)
            if status:
                sys.exit(f"{path.name} failed")
            taken, memory = time.perf_counter() - start, usage.ru_maxrss / 2**20
            rows.append(f"{path.stem},{taken:.0f},{memory:.2f}")
            yield report(f"chapter {path.stem}", taken, seconds, "s")
            yield report(f"chapter {path.stem}, peak memory", memory, 1, "GB")
    (ROOT / "book/reference/chapter_costs.csv").write_text("\n".join(rows) + "\n")


def beyond_solves():
    from first_minute import first_minute
    from peers import races
    from scaling import growth

    return {"first_minute": first_minute, "peers": races, "scaling": growth}


if __name__ == "__main__":
    os.sched_setaffinity(0, CORES[:1])
    os.environ["HEMODELS_STATIC"] = "1"  # No progress bars among the figures.
    # Children go first: a child's peak memory counts its parent's at the fork.
    parts = {"chapters": chapters, "jang": jang_solves, "aca": aca_solves, "aca_grid": aca_grid}
    parts |= {"jang_grid": jang_grid, "jang_fits": jang_fits}
    parts |= {"small": solves, "vouchers": voucher_solves} | beyond_solves()
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"the parts are {', '.join(parts)}, and not {', '.join(unknown)}")
    sys.exit(not all([met for name in sys.argv[1:] or parts for met in parts[name]()]))
