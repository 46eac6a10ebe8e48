"""The command line: ``python -m hemodels.homework``."""

import argparse
import sys
from importlib.util import find_spec
from pathlib import Path


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m hemodels.homework")
    commands = parser.add_subparsers(dest="command", required=True)
    assign = commands.add_parser("assign", help="make the students' notebooks")
    assign.add_argument("masters", nargs="*", type=Path, help="default: homework/*.md")
    grade = commands.add_parser("grade", help="grade a folder of submissions; runs their code")
    grade.add_argument("master", type=Path, help="such as homework/part_1.md")
    grade.add_argument("submissions", type=Path, help="the folder of files handed in")
    grade.add_argument(
        "--time-limit", type=int, default=30, metavar="SECONDS", help="for each cell; default: 30"
    )
    for command, folder in [(assign, "assignments"), (grade, "grades")]:
        command.add_argument(
            "--seed", type=int, required=True, help="a whole number that sets the parameters"
        )
        command.add_argument("--output", type=Path, help=f"a folder; default: {folder}/SEED")
    return parser


def main(arguments: list[str] | None = None) -> None:
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.command == "grade" and options.time_limit < 1:
        parser.error(f"--time-limit must be at least 1, not {options.time_limit}")
    if not all(map(find_spec, ["jupytext", "nbgrader", "sphinx-mathjax-offline"])):
        sys.exit("error: this needs nbgrader and MathJax: pip install -r requirements-homework.txt")
    # Imported late, so that help and the message above need no nbgrader.
    from hemodels.homework import commands
    from hemodels.homework.masters import HomeworkError

    try:
        if options.command == "assign":
            masters = options.masters or sorted(Path("homework").glob("*.md"))
            if not masters:
                raise HomeworkError("no homework/*.md here: run this in the book's folder")
            output = options.output or Path("assignments", str(options.seed))
            commands.assign(masters, options.seed, output)
        else:
            output = options.output or Path("grades", str(options.seed))
            commands.grade(
                options.master, options.submissions, options.seed, output, options.time_limit
            )
    except (HomeworkError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    # A Windows pipe cannot encode every student's name.
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
