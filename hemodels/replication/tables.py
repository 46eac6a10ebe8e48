"""The ledger arranged for reading: side by side, and as a map of the exhibits."""

import pandas as pd

from hemodels import _checks
from hemodels.replication.records import read
from hemodels.replication.scoring import CALIBRATED, chosen, ledger

ROLE_MARKS = {
    "fitted": "[f]",
    "identity": "[i]",
    "repeat": "[r]",
    "no change": "[n]",
    "data": "[d]",
}


def _arrange(economy: str, exhibit: str, digits: int | None, annotated: bool) -> pd.DataFrame:
    rows = ledger(economy).query("column != 'claim'")
    _checks.one_of("exhibit", exhibit, rows["exhibit"].unique())
    printed = read(economy, "published.csv", str).set_index(["exhibit", "row", "column"])
    as_printed = printed["published"].to_dict()
    table: dict[str, dict[str, str]] = {}
    for _, row in rows[rows["exhibit"] == exhibit].iterrows():
        decimals = as_printed[exhibit, row["row"], row["column"]].partition(".")[2]
        places = len(decimals) if digits is None else digits
        ours, theirs = (f"{row[name]:z.{places}f}" for name in ("ours", "published"))
        if annotated and row["verdict"] == "differs" and ours == theirs:
            ours = f"{row['ours']:z.{places + 2}f}"
        # Only a page's wide tables may break a cell, and only between its two numbers.
        text = ours + (" " if annotated else "\xa0") + f"({theirs})"
        if row["verdict"] == "differs":
            text += "\xa0≠" + "†" * (annotated and row["diagnosis"] != "")
        if annotated and row["role"] != "test":
            text += f"\xa0{ROLE_MARKS[row['role']]}"
        table.setdefault(row["row"], {})[row["column"]] = text
    return pd.DataFrame(list(table.values()), index=list(table)).fillna("")


def compare(economy: str, exhibit: str, digits: int | None = None) -> pd.DataFrame:
    """Return an exhibit's numbers as text: ours, then the paper's in brackets, ≠ if they differ.

    By default each has as many ``digits`` after the point as the paper prints.
    """
    return _arrange(economy, exhibit, digits, annotated=False)


def side_by_side(economy: str, exhibit: str) -> pd.DataFrame:
    """Return :func:`compare`'s table, with † on a diagnosed row and a mark on each non-test."""
    return _arrange(economy, exhibit, None, annotated=True)


def published(economy: str, exhibit: str) -> pd.DataFrame:
    """Return the model numbers that a paper prints in an exhibit. Nothing is solved."""
    _checks.one_of("economy", economy, CALIBRATED)
    rows = read(economy, "published.csv")
    _checks.one_of("exhibit", exhibit, rows["exhibit"].unique())
    rows = rows[rows["exhibit"] == exhibit]
    table = rows.pivot(index="row", columns="column", values="published").astype(float)
    in_order = table.reindex(index=rows["row"].unique(), columns=rows["column"].unique())
    return in_order.rename_axis(index=None, columns=None)


def exhibit_map(economy: str | None = None) -> pd.DataFrame:
    """List every figure and table: the chapter and function that make it, or why none does."""
    maps = {name: read(name, "exhibits.csv") for name in chosen(economy)}
    return pd.concat(maps, names=["economy"]).reset_index(level=0).reset_index(drop=True)
