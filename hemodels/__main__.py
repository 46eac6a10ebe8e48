"""The command line: ``python -m hemodels``."""

import argparse
import json
import os
import sys
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import ExitStack
from importlib import import_module
from typing import Any

from hemodels import ConvergenceError, replication
from hemodels.replication import executors, shipped

FITTED = ("cole_kim_krueger", "jeske_kitao", "vouchers", "aca", "jang")
# Each trial of these fits starts from the last one's result, so there is nothing to spread.
SEQUENTIAL = ("jeske_kitao", "aca")


def _text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else f"{value:z.5g}"


def replicate(economy: str | None, as_json: bool) -> None:
    ledger = replication.ledger(economy)
    if as_json:
        print(json.dumps(ledger.to_dict("records"), indent=1, allow_nan=False))
        return
    notes = {note: n for n, note in enumerate(filter(None, ledger["note"].unique()), start=1)}
    for name, rows in ledger.groupby("economy", sort=False):
        print(f"{name}\n{'verdict':8}{'published':>10}{'ours':>11}{'tolerance':>10}  quantity")
        for row in rows.itertuples():
            tolerance = "" if row.tolerance is None else _text(row.tolerance)
            marks = " (targeted)" if row.targeted else f" ({row.role})" * (row.role != "test")
            if row.diagnosis:
                marks += f" (diagnosed: {_text(row.diagnosed)} with {row.diagnosis})"
            marks += f" [{notes[row.note]}]" if row.note else ""
            print(
                f"{row.verdict:8}{_text(row.published):>10}{_text(row.ours):>11}{tolerance:>10}  "
                f"{row.exhibit}: {row.row}; {row.column}{marks}"
            )
        differing = (rows["verdict"] == "differs").sum()
        print(f"{name}: {len(rows)} rows, {len(rows) - differing} match, {differing} differ")
        tests, matched, diagnosed, unexplained = replication.scorecard(str(name)).iloc[0]
        print(
            f"Of these rows {tests} test the model: {matched} matched, {diagnosed} diagnosed, "
            f"{unexplained} unexplained\n"
        )
    for note, number in notes.items():
        print(f"[{number}] {note}")
    print("The tests were in view while specifications were chosen, so they are not blind.")


def calibrate(economy: str, executor: executors.Workers | None = None) -> None:
    report = import_module(f"hemodels.{economy}.paper.calibration").report
    print(executors.one_task(report, executor) if economy in SEQUENTIAL else report(executor))


def _add_workers(command: argparse.ArgumentParser) -> None:
    where = command.add_mutually_exclusive_group()
    where.add_argument("--processes", type=int, metavar="N", help="solve in N local processes")
    where.add_argument("--scheduler", metavar="ADDRESS", help="solve on this Dask scheduler")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m hemodels")
    commands = parser.add_subparsers(dest="command", required=True)
    command = commands.add_parser("replicate", help="print the papers' numbers beside ours")
    command.add_argument("economy", nargs="?", choices=replication.ECONOMIES)
    command.add_argument("--json", action="store_true", help="print a JSON list of rows")
    command = commands.add_parser("calibrate", help="refit the inputs that a paper leaves out")
    command.add_argument("economy", choices=FITTED)
    _add_workers(command)
    command = commands.add_parser("results", help="solve anew the results that ship")
    command.add_argument("economy", nargs="?", choices=shipped.ECONOMIES)
    command.add_argument(
        "--stale", action="store_true", help="solve only the cases whose fingerprints have changed"
    )
    _add_workers(command)
    options = parser.parse_args(arguments)
    if options.command == "replicate":
        replicate(options.economy, options.json)
        return
    with ExitStack() as stack:
        try:
            executor = stack.enter_context(executors.opened(options.processes, options.scheduler))
        except (ValueError, ImportError, OSError) as error:
            parser.exit(2, f"error: {error}\n")
        if options.command == "calibrate":
            calibrate(options.economy, executor)
        else:
            count = shipped.rewrite(options.economy, executor, only_stale=options.stale)
            print(f"wrote {count} files to the folders named stored in {shipped.PACKAGE}")


if __name__ == "__main__":
    # A Windows pipe cannot encode the Greek letters in the notes.
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        main()
        sys.stdout.flush()
    except (ConvergenceError, BrokenExecutor, CancelledError, PermissionError) as error:
        # The notes name each failed case, with its parameters.
        reason = str(error) or "the work was cancelled, or the scheduler has gone"
        sys.exit("\n".join([f"error: {reason}", *getattr(error, "__notes__", ())]))
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
