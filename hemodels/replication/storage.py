"""The stored results of sweeps: one small CSV file a case, named after all of its inputs.

Format 1: a row ``hemodels sweep, 1, kind, description``; a header row; the labeled rows of
numbers; and a row ``end``. The kind is number, series or table. A text label that a spreadsheet
could take for a number or a formula has an apostrophe before it.
"""

import csv
import dataclasses
import hashlib
import inspect
import os
import secrets
from collections.abc import Callable, Mapping
from functools import partial
from numbers import Integral, Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hemodels import _moved

MARK, FORMAT = "hemodels sweep", "1"


class Entry(NamedTuple):
    path: Path
    description: str


def describe(value: Any) -> str:
    """Spell out an input in full, in a way that is the same in every process."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if value is None or isinstance(value, bool | int | float | str):
        return repr(value)
    if isinstance(value, partial):
        return f"partial{describe((value.func, value.args, value.keywords))}"
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        fields = {
            each.name: getattr(value, each.name)
            for each in dataclasses.fields(value)
            if not any(
                getattr(value, each.name) == old for old in each.metadata.get("unstored", ())
            )
        }
        return f"{describe(type(value))}{describe(fields)}"
    if isinstance(value, Mapping):
        return (
            "{" + ", ".join(sorted(f"{describe(k)}: {describe(v)}" for k, v in value.items())) + "}"
        )
    if isinstance(value, tuple | list):
        return "(" + ", ".join(map(describe, value)) + ")"
    # Two lambdas, or two closures of one function, share a name and so would share results.
    name = getattr(value, "__qualname__", "<unnamed>")
    owner = getattr(value, "__self__", None)
    if "<" not in name and (owner is None or inspect.ismodule(owner)):
        return _moved.released_path(value.__module__, name)
    raise TypeError(
        f"a stored sweep cannot tell {value!r} from others of its kind: use numbers, text, tuples, "
        "dicts, dataclasses, and functions defined at the top level, or partials of them"
    )


def entry(folder: Path, function: Callable[[Any], Any], case: Any, version: int | str) -> Entry:
    description = f"version {version}: {describe(function)} of {describe(case)}"
    return Entry(
        folder / f"{hashlib.sha256(description.encode()).hexdigest()[:20]}.csv", description
    )


def _cell(label: Any) -> str:
    if isinstance(label, str):
        plain = (
            label[:1].isalpha() and label.strip() == label and label not in ("nan", "inf", "None")
        )
        return label if plain and label not in ("True", "False") else f"'{label}"
    if isinstance(label, bool | np.bool_) or label is None:
        return str(label)
    if isinstance(label, Real):
        return repr(int(label) if isinstance(label, Integral) else float(label))
    raise TypeError(f"a stored result's labels must be text or numbers, not {label!r}")


def _label(cell: str) -> Any:
    words = {"None": None, "True": True, "False": False, "nan": np.nan, "inf": np.inf}
    if cell in words or cell[:1].isalpha():
        return words.get(cell, cell)
    return cell[1:] if cell[0] == "'" else int(cell) if cell.lstrip("-").isdigit() else float(cell)


def write(target: Entry, result: Any) -> None:
    """Write beside the target and then rename, so that half a file is never seen."""
    try:
        if isinstance(result, pd.DataFrame):
            kind, table = "table", result
        elif isinstance(result, pd.Series | Mapping):
            kind, table = "series", pd.Series(result).to_frame("value")
        else:
            kind, table = "number", pd.DataFrame({"value": [float(result)]})
        numbers = table.to_numpy(dtype=float).tolist()
    except (TypeError, ValueError) as error:
        raise TypeError(
            "a stored sweep's function must return a number, or a dict, Series or DataFrame of "
            f"numbers, such as result.moments; it returned a {type(result).__name__}"
        ) from error
    rows = [[MARK, FORMAT, kind, target.description], [*map(_cell, [table.index.name, *table])]]
    for label, values in zip(table.index, numbers, strict=True):
        rows.append([_cell(label), *("" if np.isnan(each) else repr(each) for each in values)])
    draft = target.path.with_suffix(f".{secrets.token_hex(4)}.part")
    try:
        with draft.open("w", encoding="utf-8", newline="") as file:
            for row in [*rows, ["end"]]:
                # The writer would not quote a lone carriage return.
                quoting: Any = csv.QUOTE_ALL if "\r" in "".join(row) else csv.QUOTE_MINIMAL
                csv.writer(file, lineterminator="\n", quoting=quoting).writerow(row)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target.path)
    finally:
        draft.unlink(missing_ok=True)


def description_in(path: Path) -> str:
    """Return the inputs of a stored result, from its first row."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        return "".join(next(csv.reader(file), [])[3:])


def read(path: Path) -> Any:
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            (mark, number, kind, *_), header, *rows, last = filter(any, csv.reader(file))
        if (mark, number) != (MARK, FORMAT) or last[0] != "end" or any(last[1:]):
            raise ValueError("its first or last row is not that of format 1")
        # A spreadsheet pads every row to the longest.
        name, *columns = map(_label, filter(None, header))
        if any(any(row[len(columns) + 1 :]) or len(row) <= len(columns) for row in rows):
            raise ValueError("a row does not fit the header")
        values = [[float(cell or "nan") for cell in row[1 : len(columns) + 1]] for row in rows]
        table = pd.DataFrame(values, pd.Index([_label(row[0]) for row in rows], name=name), columns)
        if kind == "number":
            return float(table["value"].item())
        return table if kind == "table" else table["value"].rename(None)
    except (ValueError, IndexError, KeyError, csv.Error) as error:
        raise ValueError(
            f"{path} is not a stored result that this release can read ({error}). "
            "It has not been changed: move it away, and its case will be solved again"
        ) from error
