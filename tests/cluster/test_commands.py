import runpy
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import cluster_cases as cases
import pytest
from scipy.optimize import least_squares

from hemodels import __main__ as command
from hemodels import jang, vouchers
from hemodels.jang.paper import calibration as jang_fit
from hemodels.replication import fitting, shipped

STUDIES = [
    shipped.Study(cases.moments, {"none": 0.0, "some": 0.2}, 1, "first"),
    shipped.Study(cases.moments, {"the same": 0.2, "more": 0.4}, 1, "second"),
    shipped.Study(cases.square_root, {"four": {"number": 4}}, 1, "third"),
]


@pytest.fixture
def options(client, address):
    return [[], ["--processes", "2"], ["--scheduler", address]]


def substitute(monkeypatch, folder, studies):
    monkeypatch.setattr(shipped, "folder_of", lambda _: folder)
    monkeypatch.setattr(shipped, "studies", lambda economy=None: studies)


def test_results_are_the_same_files_wherever_they_are_solved(options, monkeypatch, tmp_path):
    written = []
    for number, where in enumerate(options):
        substitute(monkeypatch, folder := tmp_path / str(number), STUDIES)
        command.main(["results", *where])
        written.append({path.name: path.read_bytes() for path in folder.glob("*/*")})
    assert len(written[0]) == 4 and written[0] == written[1] == written[2]


def test_results_names_a_failed_case_and_keeps_the_later_studies(options, monkeypatch, tmp_path):
    failing = shipped.Study(cases.square_root, {"negative": {"number": -7.25}}, 1, "failing")
    substitute(monkeypatch, tmp_path / "stored", [failing, *STUDIES])
    monkeypatch.setattr(sys, "argv", ["hemodels", "results", *options[2]])
    with pytest.raises(SystemExit, match=r"case 'negative', {'number': -7.25}, failed: the root"):
        runpy.run_path(command.__file__, run_name="__main__")
    assert len(list((tmp_path / "stored.part").iterdir())) == 4
    assert not (tmp_path / "stored").exists()


@pytest.mark.parametrize("economy", ["cole_kim_krueger", "jeske_kitao"])
def test_a_calibration_prints_the_same_wherever_it_is_solved(options, economy, capsys):
    printed = []
    for where in options:
        command.main(["calibrate", economy, *where])
        printed.append(capsys.readouterr().out)
    assert printed[0] and printed[0] == printed[1] == printed[2]


def test_a_fit_sends_every_trial_away_and_takes_the_steps_that_scipy_would():
    def residuals(trial):
        return [trial[0] ** 2 - 2, trial[0] * trial[1] - 1, trial[1]]

    class Counting(ThreadPoolExecutor):
        tasks = 0

        def submit(self, task):
            self.tasks += 1
            return super().submit(task)

    with Counting(2) as pool:
        fit = fitting.fit_in_parallel("", residuals, [1, 1], pool, bounds=(0, 1.2))
    assert fit.x.tolist() == least_squares(residuals, [1, 1], bounds=(0, 1.2)).x.tolist()
    assert pool.tasks == fit.nfev + 2 * fit.njev


def test_a_step_of_the_voucher_fit_is_the_same_on_dask(client, monkeypatch):
    def one_step(*arguments, **options):
        return least_squares(*arguments, **options | {"max_nfev": 2})

    monkeypatch.setattr(fitting, "least_squares", one_step)
    fit = partial(vouchers.calibrate, grid=vouchers.Grid(asset_points=16, health_points=8))
    assert fit(executor=client) == fit()


def test_the_fit_of_jang_is_the_same_on_dask(client, monkeypatch):
    monkeypatch.setattr(jang_fit, "_trial", cases.jang_trial)
    fitted = jang.calibrate(executor=client)
    assert fitted == jang.calibrate()
    assert fitted.largest_shock == pytest.approx(0.88, abs=0.005)


@pytest.mark.parametrize(
    ("where", "message"),
    [
        (["--processes", "0"], "--processes"),
        (["--processes", "many"], "--processes"),
        (["--processes", "2", "--scheduler", "tcp://127.0.0.1:1"], "not allowed with"),
        (["--scheduler", ""], "an address like"),
        (["--scheduler", "tcp://127.0.0.1:1"], "cluster extra"),
    ],
)
def test_bad_options_and_a_missing_dask_are_explained(where, message, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(SystemExit, match="2"):
        command.main(["calibrate", "cole_kim_krueger", *where])
    assert message in capsys.readouterr().err


def test_an_address_without_a_scheduler_is_explained(monkeypatch, capsys):
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "0.2s")
    with socket.socket() as deaf, pytest.raises(SystemExit, match="2"):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        command.main(["calibrate", "cole_kim_krueger", "--scheduler", address])
    assert f"no Dask scheduler answered at {address}" in capsys.readouterr().err
