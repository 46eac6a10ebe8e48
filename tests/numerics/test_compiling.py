import os
import subprocess
import sys

HEADER = "from hemodels.numerics.compiling import kernel\n"


def write_callee(folder, number):
    (folder / "callee.py").write_text(f"{HEADER}@kernel\ndef inner():\n    return {number}\n")


def run(folder, cache):
    caller = folder / "caller.py"
    if not caller.exists():
        caller.write_text(
            f"{HEADER}from callee import inner\n@kernel\ndef outer():\n    return inner()\n"
        )
    code = "from caller import outer; print(outer(), len(outer.stats.cache_hits))"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    command = [sys.executable, "-B", "-c", code]
    return subprocess.check_output(command, cwd=folder, env=environment, text=True).split()


def test_the_cache_is_used_until_a_callee_in_another_file_changes(tmp_path):
    write_callee(tmp_path, 1)
    assert run(tmp_path, tmp_path / "cache") == ["1", "0"]
    assert run(tmp_path, tmp_path / "cache") == ["1", "1"]
    write_callee(tmp_path, 2)
    assert run(tmp_path, tmp_path / "cache") == ["2", "0"]


def test_kernels_run_where_no_cache_can_be_written(tmp_path):
    write_callee(tmp_path, 1)
    (tmp_path / "file").touch()
    assert run(tmp_path, tmp_path / "file" / "cache") == ["1", "0"]


def test_a_change_in_a_households_folder_or_in_its_economy_is_noticed(tmp_path):
    (stages := tmp_path / "household").mkdir()
    (tmp_path / "caller.py").write_text(
        f"{HEADER}from household.rate import RATE\n@kernel\ndef outer():\n    return RATE\n"
    )
    for rate in ("1", "2"):
        (stages / "rate.py").write_text(f"RATE = {rate}")
        assert run(tmp_path, tmp_path / "cache") == [rate, "0"]

    (stages / "stage.py").write_text(
        f"{HEADER}from economy import RATE\n@kernel\ndef outer():\n    return RATE\n"
    )
    (tmp_path / "caller.py").write_text("from household.stage import outer")
    for rate in ("3", "4"):
        (tmp_path / "economy.py").write_text(f"RATE = {rate}")
        assert run(tmp_path, tmp_path / "cache") == [rate, "0"]
