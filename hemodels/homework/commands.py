"""Assign and grade: which files are read and written. No file is ever overwritten."""

import tempfile
from pathlib import Path

import nbformat

from hemodels.homework import grading, marking_page, reports
from hemodels.homework.handouts import student_copy
from hemodels.homework.masters import HomeworkError, read_master


def _refuse_to_overwrite(path: Path) -> None:
    if path.exists() or path.is_symlink():
        raise HomeworkError(f"{path} exists already: move it, or give another folder as --output")


def _prepare(folder: Path) -> None:
    """Find out now, and not after the whole class has run, if nothing can be written."""
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()


def _write(path: Path, content: bytes) -> None:
    with path.open("xb") as file:
        file.write(content)
    print(f"wrote {path}", flush=True)


def assign(masters: list[Path], seed: int, output: Path) -> None:
    """Write the students' copy of each master, once the master has run with this seed."""
    pending = []
    for master in masters:
        assignment = read_master(master, seed)
        path = output / f"{assignment.name}.ipynb"
        content = (nbformat.writes(student_copy(assignment)) + "\n").encode()
        if path.is_file() and path.read_bytes() == content:
            print(f"{path} is up to date")
        else:
            _refuse_to_overwrite(path)
            pending.append((assignment, path, content))
    _prepare(output)
    for assignment, path, content in pending:
        grading.answer_key(assignment)
        _write(path, content)


def grade(master: Path, folder: Path, seed: int, output: Path, seconds: int) -> None:
    """Grade every file under ``folder``, and write the marks and the written answers."""
    assignment = read_master(master, seed)
    handout = student_copy(assignment)
    if not folder.is_dir():
        raise HomeworkError(f"{folder} is not a folder; if it is an archive, unpack it first")
    paths = [path for path in folder.rglob("*") if not path.is_dir()]
    if not paths:
        raise HomeworkError(f"{folder} has no files")
    if output.resolve().is_relative_to(folder.resolve()):
        raise HomeworkError(f"{output} is among the submissions: give another folder as --output")
    table, page = (output / f"{assignment.name}.{suffix}" for suffix in ("csv", "html"))
    _refuse_to_overwrite(table)
    _refuse_to_overwrite(page)
    _prepare(output)

    key, grades = grading.answer_key(assignment), []
    for count, path in enumerate(sorted(paths, key=lambda path: str(path).casefold()), start=1):
        name = path.relative_to(folder).as_posix()
        result = grading.grade_file(path, name, assignment, handout, key, seconds)
        grades.append(result)
        summary = f"{sum(result.marks.values())} for code" if result.work else result.notes[0]
        print(f"{count}/{len(paths)} {name}: {summary}", flush=True)
    grading.note_repeats(grades)

    graded = sum(each.work is not None for each in grades)
    _write(table, reports.marks_table(assignment, grades))
    _write(page, marking_page.written_answers(assignment, key, grades))
    print(f"{graded} graded, {len(grades) - graded} not graded")
    if not graded:
        print("Are the master, the seed and the folder the right ones?")
