"""The statistics of the Panel Study of Income Dynamics that the paper prints."""

import numpy as np
import pandas as pd

from hemodels.cole_kim_krueger.economy import HEALTH
from hemodels.numerics.arrays import Array
from hemodels.replication.records import read


def survey() -> pd.Series:
    """Return the survey's values of Table 11's moments, mean activity, and Table 5's counts."""
    return read("cole_kim_krueger", "survey.csv").set_index("statistic")["value"]


def _transition_counts() -> pd.DataFrame:
    printed = survey()
    counts = [[int(printed[f"moves from {a} to {b}"]) for b in HEALTH] for a in HEALTH]
    return pd.DataFrame(counts, pd.Index(HEALTH, name="health"), list(HEALTH))


def surveyed_transitions() -> Array:
    counts = _transition_counts().to_numpy()
    return np.asarray(counts / counts.sum(axis=1, keepdims=True))


def survey_table(number: int) -> pd.DataFrame:
    """Return Table 3 to 10 or 17, with the paper's values under our labels."""
    if number == 5:
        return _transition_counts()
    if number == 9:
        return survey().loc[:"care over wage, old, diploma"].to_frame("target")
    printed = read("cole_kim_krueger", f"printed/table_{number}.csv")
    return printed.set_index(printed.columns[0])
