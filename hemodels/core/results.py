"""The base classes of every result: what was solved, and how it shows in a notebook."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from typing import Generic, TypeVar

import pandas as pd

Economy = TypeVar("Economy")
Policy = TypeVar("Policy")
Grid = TypeVar("Grid")
Prices = TypeVar("Prices")


class Summary:
    """Shows a result as a short table of its leading moments and its worst residual."""

    moments: pd.Series
    accuracy: pd.Series

    def _title(self) -> str:
        raise NotImplementedError

    def _summary(self) -> pd.DataFrame:
        rows = pd.concat([self.moments.head(8), self.accuracy[["max_residual"]]])
        return rows.map("{:.4g}".format).to_frame("value")

    def __repr__(self) -> str:
        return f"{self._title()}\n{self._summary().to_string(header=False)}"

    def _repr_html_(self) -> str:
        return f"<p><b>{escape(self._title())}</b></p>{self._summary().to_html(border=0)}"


@dataclass(frozen=True, eq=False, repr=False)
class Result(Summary, Generic[Economy, Policy, Grid, Prices]):
    """What was solved, and at which prices. Each economy adds, and documents, what it found."""

    economy: Economy
    policy: Policy
    grid: Grid
    prices: Prices

    def _policy_name(self, policies: Mapping[str, Policy], otherwise: str = "a reform") -> str:
        return next((name for name, each in policies.items() if each == self.policy), otherwise)


def max_residual(residuals: Mapping[str, float]) -> dict[str, float]:
    """Return the entry of ``accuracy`` that holds the worst of these markets and identities."""
    return {"max_residual": max(map(abs, residuals.values()))}
