"""What the results of all economies share: a last check, and how they show in a notebook."""

import warnings
from html import escape
from typing import TypeVar

import numpy as np
import pandas as pd

from hemodels._errors import ConvergenceError

MOST_EDGE_MASS = 1e-4
# Beyond these, an identity that no solver imposes earns a warning, and then an error.
SUSPECT_RESIDUAL, MOST_RESIDUAL = 5e-4, 1e-2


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


Result = TypeVar("Result", bound=Summary)


def vouched(result: Result, cleared: bool, edge_fields: str = "largest_assets") -> Result:
    """Return a result that passes its own checks, or warn or raise. Gaps count if ``cleared``."""
    numbers, accuracy = pd.concat([result.moments, result.accuracy]), result.accuracy
    if len(undefined := numbers.index[~np.isfinite(numbers)]):
        raise ValueError(f"{undefined[0]} is undefined here: move the inputs toward the defaults")
    if (edge := accuracy["edge_mass"]) > MOST_EDGE_MASS:
        message = f"{edge:.2%} of people are at an end of the asset grid: raise {edge_fields}"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    elif cleared and (worst := accuracy["max_residual"]) > SUSPECT_RESIDUAL:
        name = accuracy.drop("max_residual").abs().sub(worst).abs().idxmin().replace("_", " ")
        if worst > MOST_RESIDUAL:
            raise ConvergenceError(f"the {name}", worst)
        message = f"the {name} holds only to {worst:.0e}: a finer grid may do better"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    return result
