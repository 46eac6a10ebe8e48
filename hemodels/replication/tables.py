"""The ledger arranged for reading: side by side, and as a map of the exhibits."""

import pandas as pd

from hemodels import _checks
from hemodels.replication.records import read
from hemodels.replication.scoring import chosen, ledger


def compare(economy: str, exhibit: str, digits: int | None = None) -> pd.DataFrame:
    """Return an exhibit's numbers as text: ours, then the paper's in brackets, ≠ if they differ.

    By default each has as many ``digits`` after the point as the paper prints.
    """
    rows = ledger(economy).query("column != 'claim'")
    _checks.one_of("exhibit", exhibit, rows["exhibit"].unique())
    printed = read(economy, "published.csv", str).set_index(["exhibit", "row", "column"])
    table: dict[str, dict[str, str]] = {}
    for row in rows[rows["exhibit"] == exhibit].itertuples():
        as_printed = printed["published"].to_dict()[exhibit, row.row, row.column]
        places = len(as_printed.partition(".")[2]) if digits is None else digits
        # The spaces do not break, so that a cell stays on one line.
        text = f"{row.ours:z.{places}f}\xa0({row.published:z.{places}f})"
        table.setdefault(row.row, {})[row.column] = text + "\xa0≠" * (row.verdict == "differs")
    return pd.DataFrame(list(table.values()), index=list(table)).fillna("")


def exhibit_map(economy: str | None = None) -> pd.DataFrame:
    """List every figure and table: the chapter and function that make it, or why none does."""
    maps = {name: read(name, "exhibits.csv") for name in chosen(economy)}
    return pd.concat(maps, names=["economy"]).reset_index(level=0).reset_index(drop=True)
