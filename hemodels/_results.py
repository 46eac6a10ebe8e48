"""What the results of all economies share: how they show in a notebook."""

from html import escape

import pandas as pd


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
