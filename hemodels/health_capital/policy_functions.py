"""What one household chooses, as a table that is cut out of a result's arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from hemodels import _checks
from hemodels.numerics.arrays import Array


def place(name: str, value: Any, axis: pd.Index) -> int:
    """Check that a user's value is one of the labels of an axis, and return its position."""
    labels = tuple(axis.tolist())
    _checks.one_of(name, value, labels)
    return labels.index(value)


def nearest_health(result: Any, health: float | None) -> int:
    """Return the level of the grid that is nearest to ``health``; by default, to an entrant's."""
    levels = result.axes["health"].to_numpy()
    health = result.economy.initial_health if health is None else health
    health = _checks.numbers("health", health, f"[{levels[0]}, {levels[-1]}]")
    return int(np.abs(levels - health).argmin())


def tabulate(
    result: Any, state: tuple[int, ...], care_price: float, contracts: Mapping[str, Array | float]
) -> pd.DataFrame:
    """Return a row for each level of assets. ``state`` has a position on each of the other axes.

    ``contracts`` has the share who take each kind of insurance for the next period.
    """
    chosen = {
        name: array[state].astype(float) for name, array in result.decisions._asdict().items()
    }
    assets = result.axes["assets"].rename("assets")
    shares = pd.DataFrame(dict(contracts), assets, dtype=float)
    insured = shares.sum(axis=1)
    table = pd.DataFrame(
        {
            "consumption": chosen["consumption"],
            "next_assets": chosen["saving"],
            "medical_spending": care_price * chosen["care"],
            "insurance": shares.assign(none=1 - insured).idxmax(axis=1),
            "share_insured": insured,
            **{name: chosen[name] for name in ("care", "health", "weekly_hours") if name in chosen},
            "value": result.values[state],
        },
        assets,
    )
    table.attrs = {"health": result.axes["health"][state[-1]]}
    return table
