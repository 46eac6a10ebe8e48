"""Rewrite the values to which the tests hold the ledger. Review the diff before committing it."""

from pathlib import Path

from hemodels.replication import ledger

rows = ledger().drop(columns="note")
rows = rows.astype(dict.fromkeys(["published", "ours", "tolerance", "diagnosed"], float))
rows.to_csv(Path(__file__).with_name("pinned.csv"), index=False, float_format="%.7g")
