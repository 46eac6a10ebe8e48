"""The same two policies in four economies. None of the papers does this: the results are ours."""

from hemodels.comparison.reforms import effects, reform
from hemodels.comparison.studies import mechanisms, results

__all__ = ["effects", "mechanisms", "reform", "results"]
