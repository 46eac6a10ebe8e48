import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import cluster_cases as cases
import pandas as pd
import pytest

import hemodels
from hemodels.replication import executors

SPREADS = [0.0, 0.1, 0.2, 0.3, 0.4, 0.5]
# The same sweep as `logged_sweep`, from a process that a test can stop.
SCRIPT = f"""
import os, signal, sys
import cluster_cases, hemodels
from hemodels.replication import executors

folder, scheduler, crash = sys.argv[1:]
signal.signal(signal.SIGINT, signal.default_int_handler)
if crash:
    def fsync(file):
        os.ftruncate(file, os.fstat(file).st_size // 2)
        os.kill(os.getpid(), signal.SIGKILL)
    os.fsync = fsync
with executors.opened(2, scheduler or None) as workers:
    cases = [(folder, each) for each in {SPREADS}]
    hemodels.sweep(cluster_cases.logged, cases, workers, store=folder)
"""


def logged_sweep(folder, workers):
    named = [(str(folder), each) for each in SPREADS]
    return hemodels.sweep(cases.logged, named, workers, store=folder)


def started(folder):
    return list(map(float, (folder / "started").read_text().split()))


def assert_as_serial(found):
    serial = hemodels.sweep(cases.moments, SPREADS)
    pd.testing.assert_frame_equal(
        pd.DataFrame(found).reset_index(drop=True),
        pd.DataFrame(serial).reset_index(drop=True),
        check_exact=True,
    )


def test_a_client_and_its_executor_give_the_numbers_of_a_serial_run(client):
    assert_as_serial(hemodels.sweep(cases.moments, SPREADS, client))
    assert_as_serial(hemodels.sweep(cases.moments, SPREADS, client.get_executor()))


def test_a_case_reaches_its_function_unchanged(client):
    """Dask would read the first as a call of len."""
    odd = [(len, "abc"), {"a": (1, 2)}, two := [2], two]
    assert hemodels.sweep(lambda case: case, odd, client) == odd


def test_a_task_has_one_thread_and_gives_the_rest_back(client, monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", "4")
    with executors.opened(1, None) as processes, ThreadPoolExecutor(3) as threads:
        before = cases.threads(None)
        for workers in (client, processes, threads):
            assert hemodels.sweep(cases.threads, range(9), workers) == [(1, {1})] * 9
    assert cases.threads(None) == before
    assert client.submit(cases.threads, None).result()[0] == 4


def test_a_worker_killed_in_mid_sweep_loses_nothing(client, worker, tmp_path):
    (tmp_path / "kill 0.3").touch()
    with worker("--name", "doomed") as doomed:
        client.wait_for_workers(3, timeout=120)
        # Cases go to this worker for as long as it lives.
        preferring = client.get_executor(workers=["doomed"], allow_other_workers=True)
        found = logged_sweep(tmp_path, preferring)
        assert doomed.wait(120) == -signal.SIGKILL
    assert_as_serial(found)
    assert started(tmp_path).count(0.3) == 2


def test_a_case_that_does_not_converge_is_named_and_spares_the_rest(client, tmp_path):
    numbers = [{"number": each} for each in (4, -7.25, 9)]
    with pytest.raises(hemodels.ConvergenceError, match="the root") as caught:
        hemodels.sweep(cases.square_root, numbers, client, store=tmp_path)
    assert caught.value.results == [pytest.approx(2), None, pytest.approx(3)]
    assert ["{'number': -7.25}" in note for note in caught.value.__notes__] == [True]
    assert len(list(tmp_path.glob("*.csv"))) == 2


@pytest.mark.parametrize("on_dask", [True, False])
def test_an_interrupted_sweep_resumes(client, address, environment, tmp_path, on_dask):
    (hold := tmp_path / "hold 0.5").touch()
    command = [sys.executable, "-c", SCRIPT, tmp_path, address * on_dask, ""]
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as job:
        try:
            cases.wait_until(lambda: list(tmp_path.glob("*.csv")) and 0.5 in started(tmp_path))
            job.send_signal(signal.SIGINT)
            # The case is still held, so the sweep must end without waiting for it.
            assert "KeyboardInterrupt" in job.communicate(timeout=100)[1]
        finally:
            hold.unlink()
            job.kill()
    stored = {path: path.stat().st_mtime_ns for path in tmp_path.glob("*.csv")}
    cases.wait_until(lambda: not any(client.processing().values()))
    before = len(started(tmp_path))
    assert_as_serial(logged_sweep(tmp_path, client))
    assert 0 < len(started(tmp_path)) - before == len(SPREADS) - len(stored) < len(SPREADS)
    assert stored == {path: path.stat().st_mtime_ns for path in stored}


def test_a_half_written_result_is_never_read(client, address, environment, tmp_path):
    command = [sys.executable, "-c", SCRIPT, tmp_path, address, "crash"]
    assert subprocess.run(command, env=environment, timeout=120).returncode == -signal.SIGKILL
    (half,) = tmp_path.glob("*.part")
    assert half.read_text().startswith("hemodels sweep") and not list(tmp_path.glob("*.csv"))
    assert_as_serial(logged_sweep(tmp_path, client))
