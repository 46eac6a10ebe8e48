"""The statistics reported of a solved cohort."""

import numpy as np
import pandas as pd

from hemodels.cole_kim_krueger.distribution import average
from hemodels.cole_kim_krueger.economy import AGES, HEALTH
from hemodels.numerics.arrays import Array


def age_profiles(mass: Array, outcomes: dict[str, Array]) -> pd.DataFrame:
    """Return each outcome's mean by age, the dispersion of consumption and the health shares."""
    columns = {name: average(values, mass, (0, 2)) for name, values in outcomes.items()}
    mean = average(outcomes["consumption"], mass, 2)
    variance = average((outcomes["consumption"] - mean[..., None]) ** 2, mass, 2)
    columns["consumption_dispersion"] = average(np.sqrt(variance) / mean, mass.sum(axis=2), 0)
    for name, share in zip(HEALTH, mass.sum(axis=0).T, strict=True):
        columns[f"share_{name.replace(' ', '_')}"] = share
    return pd.DataFrame(columns, index=pd.Index(AGES, name="age"))
