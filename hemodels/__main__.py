"""The command line: ``python -m hemodels``."""

import argparse
import json
import os
import sys
from importlib import import_module
from typing import Any

from hemodels import ConvergenceError, replication
from hemodels.replication import shipped

FITTED = ("cole_kim_krueger", "jeske_kitao", "vouchers", "aca", "jang")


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
            marks = " (targeted)" * row.targeted + (f" [{notes[row.note]}]" if row.note else "")
            print(
                f"{row.verdict:8}{_text(row.published):>10}{_text(row.ours):>11}{tolerance:>10}  "
                f"{row.exhibit}: {row.row}; {row.column}{marks}"
            )
        differing = (rows["verdict"] == "differs").sum()
        print(f"{name}: {len(rows)} rows, {len(rows) - differing} match, {differing} differ\n")
    for note, number in notes.items():
        print(f"[{number}] {note}")
    print("Rows that were not targeted were in view while readings of the papers were chosen.")


def calibrate(economy: str) -> None:
    print(import_module(f"hemodels.{economy}.calibration").report())


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m hemodels")
    commands = parser.add_subparsers(dest="command", required=True)
    command = commands.add_parser("replicate", help="print the papers' numbers beside ours")
    command.add_argument("economy", nargs="?", choices=replication.ECONOMIES)
    command.add_argument("--json", action="store_true", help="print a JSON list of rows")
    command = commands.add_parser("calibrate", help="refit the inputs that a paper leaves out")
    command.add_argument("economy", choices=FITTED)
    command = commands.add_parser("results", help="solve anew the results that ship")
    command.add_argument("economy", nargs="?", choices=shipped.ECONOMIES)
    options = parser.parse_args(arguments)
    if options.command == "replicate":
        replicate(options.economy, options.json)
    elif options.command == "calibrate":
        calibrate(options.economy)
    else:
        print(f"wrote {shipped.rewrite(options.economy)} files to {shipped.FOLDER}")


if __name__ == "__main__":
    # A Windows pipe cannot encode the Greek letters in the notes.
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        main()
        sys.stdout.flush()
    except ConvergenceError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
